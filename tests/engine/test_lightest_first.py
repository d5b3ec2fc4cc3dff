"""Parses come lightest first, and in depth-first order where weights tie."""

import os
import random
import re
from collections import Counter
from fractions import Fraction

import pytest

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.engine import lightest_first
from atn_core.engine.events import Happening
from atn_core.engine.search import Search
from atn_core.frontends.hgsl.export import to_atn
from atn_core.lexicon.formats import WEIGHT
from atn_core.lisp.printer import show
from atn_core.parsing.parser import ENGINES, Parser
from tests.compiler.random_grammars import WRITERS, sample
from tests.support import all_parses, grammar_from, parser_from

SEEDS = int(os.environ.get("ATN_SEEDS", "20"))
WEIGHTS = ("0.1", "0.2", "0.3", "1", "1", "2")
MOST = 12


def weighted(dialect, seed):
    _, text, lexicon, sentences = sample(dialect, seed)
    chance = random.Random(seed)

    def sometimes(before, template):
        return lambda m: before(m) + template.format(chance.choice(WEIGHTS)) * chance.randrange(2)

    if dialect == "hgsl":
        text = re.sub(r"(?<= )[{/](?= )", sometimes(lambda m: m[0], " <{}>"), text)
    else:
        heads = r"\((?:cat|wrd|push|tst|jump|root|vir|do|pop) [^\s()]+ t(?=[ )])"
        heads = r"\((?:cat|down) \w+ \w+(?= )" if dialect == "graham" else heads
        text = re.sub(heads, sometimes(lambda m: m[0], " (weight {})"), text)
    template = " (:weight . {})" if dialect == "gatn" else " (:weight {})"
    lexicon = re.sub(r"\(f (\. )?\w+\)|y -s", sometimes(lambda m: m[0], template), lexicon)
    return text, lexicon, sentences


def written_weight(event):
    """Read from the source, so that it owes nothing to the engine's own sums."""
    own = re.findall(r"\(weight ([\d.]+)\)", event.arc.node.text)
    sense = event.at.sense.features.get(WEIGHT, 0) if event.at.sense else 0
    return sum(Fraction(str(round(float(each), 6))) for each in (*own, event.arc.weight, sense))


def listed_then_sorted(parser, sentence):
    found, runtime = [], parser.runtime

    def observe(event):
        if event.happening is Happening.ACCEPTED:
            if len(found) > 4 * MOST:
                raise AtnError("too many to list")
            taken = [each for each in event.path() if each.happening is Happening.TAKEN]
            found.append((show(event.value), float(sum(map(written_weight, taken)))))

    given = parser._input(parser.reader.split(sentence), None)
    interpreter = parser.searcher.interpreter()
    search = Search(interpreter, given.length)
    list(parser.searcher._stepped(search, interpreter, given, observe))
    return sorted(found, key=lambda parse: parse[1]), found, runtime.take_output()


def compare(dialect, seed):
    text, lexicon, sentences = weighted(dialect, seed)
    grammar, tally = grammar_from(text, lexicon, dialect), Counter()
    reference = Parser(grammar, "interpreted", Limits(steps=1_000))
    parsers = [Parser(grammar, engine) for engine in ENGINES]
    for sentence in sentences:
        try:
            expected, as_found, printed = listed_then_sorted(reference, sentence)
        except AtnError:
            break
        for parser in parsers:
            actual = parser.run(sentence, most=None if parser.traits.has_effects else MOST)
            context = f"{dialect} {seed}, {parser.engine}, {sentence!r}:\n{text}\n{lexicon}"
            pairs = list(zip(actual.parses, actual.weights, strict=True))
            assert (pairs[:MOST], actual.error) == (expected[:MOST], None), context
            assert actual.printed == printed, context
        tally["reordered"] += expected != as_found
    return tally


@pytest.mark.parametrize("way", ["likeness", "table"])
@pytest.mark.parametrize("dialect", WRITERS)
def test_the_order_is_that_of_listing_all_and_sorting_stably(dialect, way, monkeypatch):
    at_once = "_PATIENCE_A_WORD" if way == "table" else "_MOVES_A_WORD_WITHOUT_FAILURES"
    monkeypatch.setattr(lightest_first, at_once, 0)
    seeds = range(SEEDS) if way == "table" else range(150, 150 + SEEDS)
    assert sum((compare(dialect, seed) for seed in seeds), Counter())["reordered"] > 0


ATTACHING = """
NET-DEF #START { #NP VERB * { #PP } }
NET-DEF #NP { NOUN * { <1> #PP } }
NET-DEF #PP { PREP #NP }
END-GRAMMAR
"""
WORDS = "(dog noun -s) (bark verb s-ed) (with prep *)"


def test_the_first_is_found_without_listing_the_others(engine):
    parser = parser_from(ATTACHING, WORDS, "hgsl", engine, Limits(steps=3_000))
    outcome = parser.run("dogs bark" + " with dogs" * 30)
    flat = "(#PP (PREP WITH) (#NP (NOUN DOGS)))"
    assert outcome.parses == [f"(#START (#NP (NOUN DOGS)) (VERB BARK) {' '.join([flat] * 30)})"]


def test_a_test_of_registers_that_fails_at_the_end_is_no_cause_for_a_limit(engine):
    grammar = """
    (s (push np t (setr a *) (to s/np)))
    (s/np (pop 'light (nullr a)) (pop 'heavy t (weight 100)))
    (np (cat noun t (to np/n)))
    (np/n (and (cat prep t (weight 1)) (push np t (to np/n))) (pop 'np t))
    """
    outcome = parser_from(grammar, WORDS, engine=engine).run("dogs" + " with dogs" * 20)
    assert (outcome.parses, outcome.weights) == (["HEAVY"], [120])


def test_a_condition_on_one_tree_does_not_make_the_others_matter(engine):
    grammar = """
    NET-DEF #START { #SUBJECT VERB * { #X } { < eq (second (second SUBJECT)) 'cats > / <1> } }
    NET-DEF #SUBJECT NOUN
    NET-DEF #X { PREP / !with }
    """
    parser = parser_from(grammar, WORDS, "hgsl", engine, Limits(steps=20_000))
    outcome = parser.run("dogs bark" + " with" * 40)
    assert (outcome.weights, outcome.parses[0].count("PREP")) == ([1], 40)


def test_decimal_weights_tie_exactly(parses):
    grammar = "(s (wrd a t (weight 0.1) (weight 0.2) (to x)) (wrd a t (weight 0.3) (to y)))"
    assert parses(f"{grammar} (x (pop 'x t)) (y (pop 'y t))", "a") == ["X", "Y"]


@pytest.mark.parametrize(
    "lexicon",
    [
        "(saw n -s (:weight 2) v s-ed)",
        "(saws n (saw (:weight 2)) v (saw))",
        "(saws (n) ((:weight 2)) saw) (saws (v) nil saw)",
        '("saws" ((ctgy . n) (:weight . 2)) ((ctgy . v)))',
    ],
)
def test_a_sense_has_a_weight_in_every_kind_of_lexicon(parses, lexicon):
    grammar = "(s (cat n t (to n)) (cat v t (to v))) (n (pop 'n t)) (v (pop 'v t))"
    assert parses(grammar, "saws", lexicon) == ["V", "N"]


def test_a_function_or_a_feature_named_weight_is_no_weight(parses):
    grammar = """
    (s (cat n t (weight 5) (to e)) (cat v t (to e))) (e (pop $w t))
    (defun weight (n) (setr w (+ n (getf weight))))
    """
    assert parses(grammar, "a", "(a n (a (weight 9)) v *)") == ["14", "NIL"]


def test_a_cut_throws_away_what_it_would_without_weights(parses):
    grammar = """
    (s (push x t (setr v *) (to e)) (wrd a t (weight 1) (setr v 'later) (to e))) (e (pop $v t))
    (x (wrd a t (weight 2) (to kept)) (wrd a t (to cut)))
    (kept (pop! 'kept t)) (cut (pop 'cut t))
    """
    assert parses(grammar, "a") == ["LATER", "KEPT"]


def test_parse1_gives_the_lightest(parses):
    grammar = "(s (pop (parse1 '(a) 'x) t)) (x (wrd a t (to y))) (y (pop 1 t (weight 1)) (pop 2 t))"
    assert parses(grammar, "") == ["2"]


@pytest.mark.parametrize("action", ["(weight -1)", "(weight $w)", "(if t (weight 1))"])
def test_a_weight_that_is_not_written_out_on_its_arc(engine, action):
    outcome = parser_from(f"(s (pop t t {action}))", engine=engine).run("")
    assert "WEIGHT stands among an arc's own actions" in str(outcome.error)


@pytest.mark.parametrize("weight", ["<-1>", "<1 2>", "<1e9>"])
def test_a_bad_weight_in_hgsl(weight):
    [fault] = grammar_from(f"NET-DEF #START {{ {weight} !a }}", dialect="hgsl").syntax_faults
    assert (fault.node.text, "from 0 to 100,000" in fault.message) == (weight, True)


def test_a_bad_weight_in_a_lexicon():
    [fault] = grammar_from("(s (pop t t))", "(a n * (:weight x))").dictionaries[0].faults
    assert fault.message == "a weight is a number from 0 to 100,000, not X"


def test_an_exported_grammar_keeps_its_weights():
    for seed in range(12):
        text, lexicon, sentences = weighted("hgsl", seed)
        original = parser_from(text, lexicon, "hgsl")
        exported = parser_from(to_atn(original.grammar), lexicon)
        for sentence in sentences:
            one, other = (each.run(sentence, most=20) for each in (original, exported))
            assert (one.parses, one.weights) == (other.parses, other.weights), text


def test_an_explanation_says_why_one_parse_beat_the_next(engine):
    parser = parser_from(ATTACHING, WORDS, "hgsl", engine)
    outcome = parser.run("dogs bark with dogs with dogs", most=2, explain=True)
    assert [reason.text for reason in outcome.explanation[-2:]] == [
        "parse 1 weighs 0, and parse 2 weighs 1",
        "only parse 2 has 1 for arc #PP in #NP, at word 5, WITH",
    ]


def test_a_rejection_is_explained_as_it_is_without_weights(engine):
    reasons = [
        [
            reason.text
            for reason in parser_from(text, WORDS, "hgsl", engine)
            .run("dogs bark with bark", observer=observer, explain=True)
            .explanation
        ]
        for text in (ATTACHING, ATTACHING.replace("<1>", ""))
        for observer in (None, lambda event: None)
    ]
    assert reasons[:2] == reasons[2:]
    assert reasons[0][-1] == "it could have gone on with: NOUN"


def test_left_recursion_and_empty_rounds(engine):
    grammar = "NET-DEF #START { <1> #START * { <2> / !b } !a / !a }"
    parser = parser_from(grammar, None, "hgsl", engine)
    assert all_parses(parser, "a b a a") == ["(#START (#START (#START A) B A) A)"]
