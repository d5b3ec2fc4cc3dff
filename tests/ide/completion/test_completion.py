import re

import pytest

from atn_core.frontends.registry import DIALECTS
from atn_core.ide.completion.candidates import arc_snippet
from atn_core.ide.completion.complete import MOST_OFFERS, complete
from atn_core.ide.completion.templates import with_defaults
from atn_core.lint.runner import check_grammar
from tests.ide.marked import Marked
from tests.support import grammar_from

REST = "\n\n(np/det (cat n t (setr head *) (hold * 'gap) (to np/det)))\n(defun tidy () t)"
LEXICON = "(the det *)\n(plane n -s features (big))"


def labels(*sources):
    return [offer.label for offer in complete(Marked(*sources).cursor).offers]


@pytest.mark.parametrize("closing", ["", "))))"])
@pytest.mark.parametrize(
    ("typed", "wanted", "unwanted"),
    [
        ("(s (", "cat", "setr"),
        ("(s (pop t) (pu", "push", "setr"),
        ("(s (and (", "wrd", "setr"),
        ("(defatn a ((s (", "cat", "setr"),
        ("(defstate s (", "cat", "setr"),
        ("(s (cat ", "det", "the"),
        ("(s (cat (n ", "det", "the"),
        ("(s (wrd ", "the", "det"),
        ("(s (phrase (a {.", "det", "the"),
        ("(s (push ", "np/det", "det"),
        ("(s (push np/d", "np/det", "det"),
        ("(s (fail ", "top", "det"),
        ("(s (vir ", "gap", "det"),
        ("(s (cat n (", "getf", "vir"),
        ("(s (cat n t (", "tidy", "vir"),
        ("(s (cat n (getf ", "big", "det"),
        ("(s (cat n t (to ", "np/det", "head"),
        ("(s (cat n t (cond ((null 1) (jump ", "np/det", "head"),
        ("(s (cat n t (setr ", "head", "np/det"),
        ("(s (cat n t (setr he", "head", "he"),
        ("(s (cat n t (setr x ", "$head", "np/det"),
        ("(s (pop $", "head", "t"),
        ("(s (pop $h", "head", "t"),
        ("(s (pop (buildq (a +) ", "head", "t"),
        ("(s (to (", "np/det", "setr"),
        ("(defun f () (getr ", "head", "t"),
        ("(s (pop t))\n;>> the pl", "plane", "the"),
        (";; atn: dialect=", "gatn", "the"),
        (";; atn: start=", "np/det", "the"),
        ("(s (pop t)) ; atn: ignore ", "undefined-state", "the"),
    ],
)
def test_what_is_offered_depends_on_the_place(typed, wanted, unwanted, closing):
    closing = ")" * (typed.count("(") - typed.count(")")) if closing else ""
    dialect = ";; atn: dialect=gatn\n" * typed.endswith("(to (")
    found = labels(f"{dialect}{typed}¦{closing}{REST}", LEXICON)
    assert wanted in found
    assert unwanted not in found


def test_nothing_is_offered_in_prose_or_quoted_data():
    assert labels("; the ¦\n(s (pop t))", LEXICON) == []
    assert labels("(s (pop '(a (¦))))", LEXICON) == []


def test_a_name_with_a_slash_is_replaced_whole():
    completion = complete(Marked("(s (jump np/d¦x t))" + REST).cursor)
    assert (completion.typed.text, completion.whole.text) == ("np/d", "np/dx")


def test_offers_follow_the_case_of_the_file():
    assert "CAT" in labels("(S (POP T) (¦))")


def test_gatn_has_its_own_arcs_strings_and_bare_registers():
    lexicon = '("Lucy" ((ctgy . npr)))'
    assert "rcall" in labels("(s (¦))", lexicon)
    assert labels("(s (wrd ¦))", lexicon) == ['"Lucy"']
    assert labels('(s (wrd "L¦"))', lexicon) == ["Lucy"]
    assert "subj" in labels("(s (jump s t (setr subj *)) (pop ¦))", lexicon)


def test_hgsl():
    rest = "\nNET-DEF #NP { - DET N }"
    assert labels("NET-DEF #START { #¦ }" + rest, LEXICON) == ["#START", "#NP"]
    assert {"DET", "#NP"} <= set(labels("NET-DEF #START { N ¦ }" + rest, LEXICON))
    assert labels("NET-DEF #START { !t¦ }" + rest, LEXICON) == ["the"]
    assert "getf" in labels("NET-DEF #START { < get¦ > }" + rest, LEXICON)
    assert "DET" in labels("NET-DEF #START { < getf a > ¦ }" + rest, LEXICON)


def test_a_lexicon():
    grammar = "(s (cat adv (getf wh) (to s)))"
    assert {"det", "adv", "features"} <= set(labels(grammar, LEXICON + "\n(soon ¦)"))
    assert {"-s", "s-ed", "irr"} <= set(labels(grammar, LEXICON + "\n(jet n ¦)"))
    assert {"big", "wh"} <= set(labels(grammar, LEXICON + "\n(jet n -s features (¦))"))
    assert labels(grammar, LEXICON + "\n(planen n (pl¦))") == ["plane", "planen"]
    assert "adv" in labels(grammar, '("a" ((ctgy . ¦)))')


def test_a_long_list_is_narrowed_and_says_so():
    states = "".join(f"(s{number} (pop t))\n" for number in range(1000))
    completion = complete(Marked("(top (jump s¦))\n" + states).cursor)
    assert (len(completion.offers), completion.is_partial) == (MOST_OFFERS, True)
    assert labels("(s (jump 999¦))\n" + states) == ["s999"]


@pytest.mark.parametrize("dialect", ["woods", "gatn"])
def test_every_arc_snippet_is_a_well_formed_arc(dialect):
    for arc_type in DIALECTS[dialect].arc_types.values():
        text = re.sub(r"\$\{\d:([^}]*)\}", r"\1", arc_snippet(arc_type))
        (arc,) = grammar_from(f"(s ({text}))", dialect=dialect).definitions[0].arcs
        assert (arc.type, arc.fault) == (arc_type, None)
    assert (
        arc_snippet(DIALECTS[dialect].arc_types["CAT"])
        == "cat ${1:category} ${2:t} (to ${3:state})"
    )


@pytest.mark.parametrize(
    "typed",
    [
        "(s (cat n t¦))",
        "(s (cat det¦))",
        "(s (cat n¦))",
        "(s (cat n t (setr x *¦)))",
        "(s¦)",
        "(s (push np¦))\n(np (pop t t))",
        "(np¦)",
        "(de¦)",
        "(s (cat n t (setr x *) ¦))",
    ],
)
@pytest.mark.parametrize("lexicon", [None, LEXICON])
def test_nothing_is_offered_that_enter_would_wrongly_accept(typed, lexicon):
    found = labels(typed + REST.replace("np/det", "x/det"), lexicon)
    assert found == []


def test_the_top_level_offers_only_definitions():
    found = labels("(¦)")
    assert {"defatn", "defun", "defw"} <= set(found)
    assert not {"member", "subst", "cat"} & set(found)
    assert labels("(s (jump s/det t))\n(s/¦)") == ["s/det"]
    assert "defatn" not in labels("(s (cat de¦))")


@pytest.mark.parametrize(
    "sources",
    [
        ("¦\n(s (pop t t))",),
        ("NET-DEF #START N\n¦",),
        *(
            ("(s (pop t t))", f"{entry}\n¦")
            for entry in ["(a det *)", "(dw a det)", '("a" ((ctgy . det)))']
        ),
    ],
)
def test_every_template_is_well_formed(sources):
    templates = [o for o in complete(Marked(*sources).cursor).offers if o.kind == "snippet"]
    assert len(templates) >= 4
    for offer in templates:
        filled = (source.replace("¦", with_defaults(offer.snippet)) for source in sources)
        rules = {each.rule for each in check_grammar(Marked(*filled).cursor.grammar)}
        assert not rules & {"syntax-error", "malformed-arc", "malformed-entry"}, offer
        assert "${1" in offer.snippet
