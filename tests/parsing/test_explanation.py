"""Why there is no parse, and where two parses part."""

import pytest

from atn_core.base.limits import Limits
from tests.support import parser_from

LEXICON = "(the det *) (pilot n -s) (wing n -s) (of prep *) (land v s-ed) (who wh *)"
GRAMMAR = """
(s (cat wh t (hold * 'np) (to s/np))
   (push np t (setr subject *) (to s/np)))
(s/np (cat v (agrees) (setr verb *) ACTION (to s/v)))
(s/v (wrd please t (to s/v))
     (pop (buildq (s + +) subject verb) t))
(np (cat det t (to np/det)))
(np/det (cat n t (setr noun *) (liftr number (getf number)) (to np/n)))
(np/n (push pp (cat prep) (addr modifiers *) (to np/n))
      (pop (buildq (@ (np +) +) noun modifiers) t))
(pp (cat prep t (to pp/prep)))
(pp/prep (push np t (setr np *) (to pp/np)))
(pp/np (pop (getr np) t))
(defun agrees () (or (nullr number) (eq (eq (getr number) 'sg) (eq (getf number) '3sg))))
(defvar verbs 0)
"""


@pytest.fixture(params=["", "(princ 'x)", "(incf verbs)", "(and nil (fail 'top))"])
def explain(request, engine):
    """Each kind of grammar gets its explanation in its own way."""
    parser = parser_from(GRAMMAR.replace("ACTION", request.param), LEXICON, engine=engine)
    return lambda sentence, **options: parser.run(sentence, explain=True, **options).explanation


def texts(reasons):
    return [reason.text for reason in reasons]


def test_how_far_it_got_and_what_would_go_on(explain):
    assert texts(explain("the pilot the wing")) == [
        'the parse stopped at word 3, THE (DET), after "THE PILOT"',
        "it could have gone on with: PREP or V",
    ]


def test_a_sentence_that_goes_on_too_long(explain):
    assert texts(explain("the pilot lands the"))[1] == (
        'it could have gone on with: the end of the sentence or "please"'
    )


def test_a_sentence_that_ends_too_soon(explain):
    assert texts(explain("the")) == [
        "the parse read every word, as far as THE, but could not end there",
        "it could have gone on with: N",
    ]


def test_the_test_that_blocked_with_its_registers(explain):
    reason = explain("the pilots lands")[-1]
    assert reason.text == (
        "arc (CAT V …), in S/NP, was blocked at word 3, LANDS: the test (agrees) is false, "
        "with NUMBER = PL, the word's NUMBER = 3SG"
    )
    assert reason.span.text == "(agrees)"


def test_what_was_left_on_hold(explain):
    assert texts(explain("who lands"))[-1].endswith("the hold list still has NP WHO")


@pytest.mark.parametrize(("typed", "meant"), [("pilto", "PILOT"), ("wnigs", "WINGS")])
def test_unknown_words_with_suggestions(explain, typed, meant):
    assert texts(explain(f"the {typed} lands"))[0] == (
        f"unknown word: {typed.upper()} (word 2); did you mean {meant}?"
    )


def test_where_two_parses_part(explain):
    reasons = explain("the pilot of the wing of the wing lands", most=None)
    assert reasons[0].text == "parses 1 and 2 part in NP/N, at word 6, OF"
    assert [reason.span.text[:8] for reason in reasons[1:]] == ["(push pp", "(pop (bu"]


def test_parses_that_part_at_a_sense(engine):
    parser = parser_from("(s (cat v t (to e))) (e (pop t))", "(saw v ((see) (saw)))", engine=engine)
    assert texts(parser.run("saw", most=None, explain=True).explanation)[1:] == [
        "parse 1 takes arc (CAT V …) with the sense SEE",
        "parse 2 takes arc (CAT V …) with the sense SAW",
    ]


def test_an_exponential_search_is_explained_in_few_steps():
    parser = parser_from(GRAMMAR.replace("ACTION", ""), LEXICON, limits=Limits(steps=100_000))
    outcome = parser.run("the pilots" + " of the wing" * 30 + " lands", explain=True)
    assert outcome.status == "rejected"
    assert "at word 93, LANDS: the test (agrees) is false" in outcome.explanation[-1].text


def test_explaining_leaves_no_mark_on_a_dialogue(engine):
    grammar = "(s (wrd ask t (to e)) (jump s2 t (princ (incf n)))) (s2) (e (pop n t)) (defvar n 0)"
    parser = parser_from(grammar, engine=engine)
    assert parser.run("x", explain=True).printed == "1"
    assert parser.run("ask").parses == ["1"]


@pytest.mark.parametrize(
    ("directive", "start", "is_named"),
    [("", None, True), ("", "phrase", False), (";; atn: start=colour\n", None, False)],
)
def test_a_guessed_start_is_named(directive, start, is_named, engine):
    text = "(colour (wrd red t (to end)))\n(end (pop t t))\n(phrase (push colour t (to end)))"
    outcome = parser_from(directive + text, engine=engine).run("red fish", start, explain=True)
    assert ("began at" in str(outcome.explanation)) == is_named
    assert ("began at COLOUR" in str(outcome.explanation)) == is_named
