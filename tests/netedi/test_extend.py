import textwrap

import pytest

from atn_core.base.errors import AtnError
from atn_core.model.state_names import find_state
from atn_core.netedi.extend import extend
from atn_core.project.formatting import format_edits
from atn_core.syntax.source import apply_edits
from tests.support import all_parses, grammar_from, parser_from

LEXICON = "(the det *) (plane n -s)"
GRAMMAR = """\
(s (wrd (show list) t (to s/show)))
(s/show (jump s/what t))
(s/what (wrd all t (to s/end)))
(s/end (pop 'done t))
(np (cat n t (setr n *) (to np/end)))
(np/end (pop (getr n) t))
"""


def extended(text, pattern, network=None, dialect=None):
    """Also checks that the result has nothing left to add."""
    text = textwrap.dedent(text)
    grammar = grammar_from(text, LEXICON, dialect)
    state = network and find_state(grammar, network)
    result = apply_edits(text, extend(grammar, pattern, state))
    assert extend(grammar_from(result, LEXICON, dialect), pattern, state) == []
    return result


def test_only_what_is_lacking_is_added(engine):
    text = extended(GRAMMAR, "(show me (:cat det) &np)")
    assert text == GRAMMAR.replace(
        "(s/show (jump s/what t))\n",
        textwrap.dedent("""\
            (s/show (jump s/what t)
                    (wrd me t (to s/me)))

            (s/me (cat det t (to s/det)))

            (s/det (push np t (setr np *) (to s/np)))

            (s/np (pop (buildq (s +) np) t))
        """),
    )
    parser = parser_from(text, LEXICON, engine=engine)
    assert all_parses(parser, "show me the planes") == ["(S PLANE)"]
    assert all_parses(parser, "list all") == ["DONE"]
    assert all_parses(parser, "show me the") == []
    assert format_edits(parser.grammar, parser.grammar.documents[0]) == []


@pytest.mark.parametrize("pattern", ["(LIST all)", "show all", "((:wrd (list show)) all)"])
def test_a_pattern_that_is_there_changes_nothing(pattern):
    assert extended(GRAMMAR, pattern) == GRAMMAR


@pytest.mark.parametrize(
    ("pattern", "arc"),
    [
        ("(help)", "(wrd help t (to s/end))"),
        ("(show)", "(pop (buildq (s)) t)"),
        ("(show (:pop 'shown))", "(pop 'shown t)"),
        ("(show (:wrd more (to s/show)))", "(wrd more t (to s/show))"),
        ("((:wrd show (getr polite)))", "(wrd show (getr polite) (to s/end))"),
    ],
)
def test_one_arc_can_be_enough(pattern, arc):
    assert "".join(extended(GRAMMAR, pattern).replace(arc, "").split()) == "".join(GRAMMAR.split())


@pytest.mark.parametrize("hindrance", ["nil", "t (hold * 'np)"])
def test_an_arc_that_might_block_the_pattern_is_not_shared(parses, hindrance):
    text = extended(f"(s (wrd a {hindrance} (to e)))\n(e (pop t t))", "(a)")
    assert parses(text, "a") == ["T"]


def test_an_and_arc_is_shared_only_as_a_whole(parses):
    text = "(s (and (wrd a) (wrd b t (to e))))\n(e (pop t t))"
    assert extended(text, "(a b)") == text
    assert parses(extended(text, "(a c)"), "a c") == ["T"]


def test_patterns_share_their_endings():
    once = extended(GRAMMAR, "(give me &np)")
    added = "\n   (wrd get t (to s/give))"
    assert extended(once, "(get me &np)").replace(added, "") == once


def test_names_and_registers_are_not_used_twice(parses):
    text = extended(GRAMMAR, "(&np and &np end)")
    assert parses(text, "plane and planes end", LEXICON) == ["(S PLANE PLANE)"]
    assert parses(text, "show all", LEXICON) == ["DONE"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "(defatn top\n  ((s: (jump e))\n   (e (pop t))))",
            "(defatn top\n  ((s: (jump e)\n       (wrd a t (to s:a)))\n"
            "   (s:a (wrd b t (to e)))\n   (e (pop t))))",
        ),
        (
            "(DS S\r\n  (JUMP E))\r\n(DS E (POP T))",
            "(DS S\r\n  (JUMP E)\r\n  (WRD a T (TO S/A)))\r\n\r\n"
            "(DS S/A\r\n  (WRD b T (TO E)))\r\n(DS E (POP T))",
        ),
        (
            "(DEFINEG\n (S// (JUMP E T))\n (E (POP T T)))",
            "(DEFINEG\n (S// (JUMP E T)\n      (WRD a T (TO S//A)))\n"
            " (S//A (WRD b T (TO E)))\n (E (POP T T)))",
        ),
        (
            "(s (jump e t)) ; skip\n(e (pop t t))",
            "(s (jump e t)  ; skip\n   (wrd a t (to s/a)))\n\n"
            "(s/a (wrd b t (to e)))\n(e (pop t t))",
        ),
        (
            "(s (jump e t)\n   (fail top))\n(e (pop t t))",
            "(s (jump e t)\n   (wrd a t (to s/a))\n   (fail top))\n\n"
            "(s/a (wrd b t (to e)))\n(e (pop t t))",
        ),
    ],
)
def test_new_text_is_in_the_manner_of_the_old(before, after):
    assert extended(before, "(a b)") == after


def test_gatn_words_are_strings(parses):
    text = extended(GRAMMAR, "(Find &np |.|)", dialect="gatn")
    assert '(wrd "Find" t' in text
    assert parses(text, "Find plane.", LEXICON, "gatn") == ['(S "plane")']


@pytest.mark.parametrize(
    ("before", "pattern", "after"),
    [
        ("{ !a !b }", "(a b)", "{ !a !b }"),
        ("{ !a - { !b } }", "(a)", "{ !a - { !b } }"),
        ("{ !a !b }", "(a (:cat n))", "{ !a { !b / n } }"),
        ("{ !a !b }", "(a)", "{ !a - { !b } }"),
        ("{ !A !B }", "(a b &np)", "{ !A !B - { #NP } }"),
        ("{ !a !b }", "(c |,|)", "{ !a !b / !c !, }"),
        ("!a", "(c)", "{ !a / !c }"),
        ("{ !x / { !a { !b / !c } } }", "(a d)", "{ !x / { !a { !b / !c / !d } } }"),
        ("{ !a /\n  !b }", "(c)", "{ !a /\n  !b /\n  !c }"),
    ],
)
def test_hgsl(before, pattern, after):
    frame = "NET-DEF #START {}\nNET-DEF #NP N\nEND-GRAMMAR"
    assert extended(frame.format(before), pattern) == frame.format(after)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("(show", "cannot be read"),
        ("()", "empty"),
        ("(&npp)", "did you mean NP"),
        ("((:cta det))", "did you mean :cat"),
        ("(a (cat det))", "did you mean :cat"),
        ("((:cat))", "incomplete"),
        ("((:cat (a (b))))", "cannot stand second"),
        ("((:wrd a t (to s/ned)))", "did you mean S/END"),
        ("((:pop t) a)", "must come last"),
        ("(a . b)", "full stop"),
    ],
)
def test_a_bad_pattern_is_refused(pattern, message):
    with pytest.raises(AtnError, match=message):
        extend(grammar_from(GRAMMAR), pattern)


def test_hgsl_has_no_actions():
    with pytest.raises(AtnError, match="HGSL has no term"):
        extend(grammar_from("NET-DEF #START N"), "((:cat v t (setr v *)))")
