# ruff: noqa: E501
import pytest

from atn_core.frontends.registry import DIALECTS
from atn_core.ide.english.arcs import read_arc
from tests.support import grammar_from


def reading(arc, dialect="woods"):
    grammar = grammar_from(f"(defstate s {arc})", dialect=dialect)
    return read_arc(grammar.definitions[0].arcs[0], grammar.dialect)


WOODS = """
(cat det t (setr det *) (to np:det))
If the word is a DET, set DET to it and go to NP:DET.
(cat (adj n) (getf plural) (addr mods *) (jump b))
If the word is an ADJ or an N and the word has the feature PLURAL, add it to the end of MODS and go to B without consuming the word.
(mem (who which that) (or $a (not (nullr b))) (to b))
If the word is WHO, WHICH or THAT and either A is set or B is set, go to B.
(root be (not (and (cat aux) (eq $v 'have))) (to b))
If the word is a form of BE and either the word is not an AUX or the value of V is not HAVE, go to B.
(phrase (please ({give} {.v}) (me nil)) t (to b))
If the next words are PLEASE, then a form of GIVE or a V, then perhaps ME, go to B.
(push np t (setr subj *) (sendr role 'subject) (to b))
Send SUBJECT down as ROLE, parse a phrase from NP, set SUBJ to it and go to B.
(vir np t (hold * 'pp) (liftr gap) (to b))
If an NP is on the hold list, take it off, put it on the hold list as a PP, lift GAP to the level above and go to B.
(pop (buildq (np + +) det n) (nullr gap))
If GAP is empty, return (np + +) filled from DET, N to the level above.
(to b t)
Consume the word and go to B.
(jump b (agrees $a))
If (agrees $a) is true, go to B without consuming a word.
(fail push (not (cat prep)))
If the word is not a PREP, give up this network.
(do defaults t (setr mood 'plain))
Set MOOD to PLAIN and try the next arc.
(tst year (numberp *) (cond ((getf old) (to a)) (t (note) (to b))))
If it is a number, (if the word has the feature OLD, go to A; otherwise run (note) and go to B).
(wrd a t (if $x (to a) (to b)))
If the word is A, (if X is set, go to A; otherwise go to B).
(and (wrd more) (cat adj t (to b)))
If the word is MORE, go on; then, if the word is an ADJ, go to B.
(select (wrd a t (to a)) (jump b))
Take only the first of these that works: if the word is A, go to A; or, go to B without consuming a word.
"""
GATN = """
(call np (geta agent) done words (addr string words "is") (jump b))
If DONE is set, run NP on the node's AGENT, put the result in WORDS, add the value of WORDS followed by "is" to the end of STRING and go to B without consuming the word.
(to (b subj) (overlap * "?"))
If it overlaps "?", consume the word, put the value of SUBJ on the input and go to B.
"""


def pairs(text, dialect):
    lines = text.strip().splitlines()
    return [(dialect, *pair) for pair in zip(lines[::2], lines[1::2], strict=True)]


@pytest.mark.parametrize(("dialect", "arc", "words"), pairs(WOODS, "woods") + pairs(GATN, "gatn"))
def test_an_arc_in_plain_words(dialect, arc, words):
    assert reading(arc, dialect) == words


@pytest.mark.parametrize("dialect", ["planes", "ant", "woods", "gatn"])
def test_the_example_of_every_arc_type_has_a_reading(dialect):
    for arc_type in DIALECTS[dialect].arc_types.values():
        words = reading(arc_type.example, dialect)
        assert len(words) > 20
        assert "run (" not in words


def test_a_malformed_arc_has_none():
    assert reading("(cat)") == reading("(kat n t)") == ""
