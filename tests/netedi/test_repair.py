import asyncio

import pytest

from atn_core.base.errors import AtnError
from atn_core.cli.extend import _test
from atn_core.frontends.registry import DIALECTS
from atn_core.lint.runner import check_grammar
from atn_core.netedi.extend import new_network
from atn_core.netedi.repair import is_sentence, repair
from atn_core.parsing.parser import Parser
from atn_core.project.formatting import format_edits
from atn_core.project.loader import load_grammar
from atn_core.project.new_project import create_starter
from atn_core.project.snapshot import snapshot_of
from tests.ide.marked import Marked
from tests.support import GRAMMARS, TUTORIAL_GRAMMAR, TUTORIAL_LEXICON, all_parses

LEXICON = TUTORIAL_LEXICON + "(often adv *)\n(very adv *)\n"
PILOT, PLANE = "(NP THE PILOT)", "(NP THE PLANE)"


def tutorial(examples=""):
    return Marked((TUTORIAL_GRAMMAR + examples).rstrip() + "\n", LEXICON).cursor.grammar


def repaired(grammar, sentence, network=None):
    """The grammar after the repair, which must leave it clean, and the sentence's parse."""
    found, parse = asyncio.run(repair(grammar, sentence, None, network, _test))
    after = snapshot_of(grammar).edited(found.edits).load()
    assert check_grammar(after) == []
    assert Parser(after).run(sentence).parses == [parse]
    return after, parse


@pytest.mark.parametrize(
    ("sentence", "parse"),
    [
        ("the pilot landed on the plane", f"(S {PILOT} (V LAND) (PP (PREP ON) {PLANE}))"),
        ("the pilot repaired on the plane", f"(S {PILOT} (V REPAIR) (PP (PREP ON) {PLANE}))"),
        ("the pilot often landed", f"(S {PILOT} (V LAND) (ADV OFTEN))"),
        ("the very old pilot landed", "(S (NP THE VERY OLD PILOT) (V LAND))"),
        ("the pilot repaired it", f"(S {PILOT} (V REPAIR) (NP IT))"),
        ("pilots of the plane land", f"(S (NP PILOT (PP (PREP OF) {PLANE})) (V LAND))"),
        ("repair the plane", f"(S (V REPAIR) {PLANE})"),
        ("the pilot landed.", f"(S {PILOT} (V LAND))"),
    ],
)
def test_what_parses_is_kept_and_so_is_its_tree(sentence, parse):
    after, found = repaired(tutorial(), sentence)
    assert found == parse
    old = "the pilot repaired the plane"
    assert all_parses(Parser(after), old) == [f"(S {PILOT} (V REPAIR) {PLANE})"]
    assert format_edits(after, after.documents[0]) == []


def test_the_new_arcs_take_other_words_too():
    after, _ = repaired(tutorial(), "the pilot landed on the plane")
    assert all_parses(Parser(after), "planes land on a old pilot")


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [
        ("pilot the landed", "too far"),
        ("landed landed", "too far"),
        ("the the pilot landed", "too far"),
        ("the pilot landed on", "too far"),
        ("the pilot landed the plane", "a test rejects"),
        ("a pilots landed", "a test rejects"),
        ("the pilot landed on the runway", "runway is not in the lexicon"),
        ("", "no words"),
    ],
)
def test_nothing_is_done_where_nothing_is_sensible(sentence, reason):
    with pytest.raises(AtnError, match=reason):
        repaired(tutorial(), sentence)


def test_no_example_may_be_broken():
    with pytest.raises(AtnError, match=r"would break the example \*pilots often land"):
        repaired(tutorial(";>> *pilots often land"), "the pilot often landed")


def test_an_example_that_is_known_to_fail_may_be_mended():
    grammar = tutorial(";>> pilots often land\n;?> known to fail")
    assert repaired(grammar, "pilots often land")[1] == "(S (NP PILOT) (V LAND) (ADV OFTEN))"


def test_a_sentence_that_parses_needs_nothing():
    assert asyncio.run(repair(tutorial(), "pilots land", None, None, _test)) is None


@pytest.mark.parametrize("dialect", ["planes", "ant", "woods", "gatn", "hgsl"])
def test_each_starter_grows(tmp_path, dialect):
    grammar = load_grammar(create_starter(str(tmp_path / "g"), DIALECTS[dialect])[0])
    for sentence, network, part in [
        ("the pilot slept on the plane", "pp", "PP (PREP ON) ("),
        ("he will like planes", None, None),
        ("he slept", None, " HE)"),
        ("the pilot will like planes", None, "(AUX WILL)"),
    ]:
        if part is None:
            with pytest.raises(AtnError, match="too far"):
                repaired(grammar, sentence)
        else:
            grammar, parse = repaired(grammar, sentence, network)
            assert part in parse.upper().replace('"', "")


def test_english_grows():
    grammar = load_grammar(str(GRAMMARS / "english.atn"))
    _, parse = repaired(grammar, "the pilot landed; the mechanic slept")
    assert "(VERB LAND PAST)" in parse and "(VERB SLEEP PAST)" in parse


@pytest.mark.parametrize(
    ("text", "parse"),
    [
        (";; new", "(S (N PILOT) (V LAND))"),
        (";; atn: dialect=hgsl", "(#START (N PILOTS) (V LAND))"),
    ],
)
def test_a_first_network_is_made_from_a_sentence(text, parse):
    assert repaired(Marked(text, LEXICON).cursor.grammar, "pilots land")[1] == parse


def test_a_pattern_can_start_a_network():
    grammar = tutorial()
    after = snapshot_of(grammar).edited(new_network(grammar, "pp", "(on &np)")).load()
    assert Parser(after).run("on the plane", "pp").parses == [f"(PP {PLANE})"]
    for name, reason in [("np", "already"), ("a b", "cannot be the name")]:
        with pytest.raises(AtnError, match=reason):
            new_network(grammar, name, "(on &np)")


def test_bare_words_are_a_sentence_if_the_lexicon_has_most():
    texts = ["the pilot landed on the runway", "(the pilot landed)", "the &np", "show me"]
    assert [is_sentence(tutorial(), text) for text in texts] == [True, False, False, False]


def test_a_repair_never_brings_an_error():
    """`the pilots landed` is an S, but S may not begin by pushing to itself."""
    text = """(s (cat det t (to s/det)))
              (s/det (cat n t (to s/n)))
              (s/n (cat v t (to s/v)))
              (s/v (pop 'sentence t))
              """
    grammar = Marked(text, LEXICON + "(today n *)\n").cursor.grammar
    with pytest.raises(AtnError, match=r"would be an error \(left-recursion\)"):
        asyncio.run(repair(grammar, "the pilots landed today", None, None, _test))
