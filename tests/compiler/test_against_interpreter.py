"""On random grammars, every way of searching gives the interpreter's parses, in its order."""

import os
from collections import Counter

import pytest

from atn_core.base.limits import Limits
from atn_core.compiler import machine
from atn_core.parsing import method_choice
from atn_core.parsing.parser import Parser
from tests.compiler.random_grammars import WRITERS, sample
from tests.support import grammar_from, starting_with

#: Set ATN_SEEDS to try more grammars of each dialect than CI does.
SEEDS = int(os.environ.get("ATN_SEEDS", "120"))
SHARE = 60
MOST = 40
LIMITS = Limits(steps=20_000)


def compare(dialect, seed, methods=method_choice.Method):
    """Gives a tally of what was compared."""
    _, text, lexicon, sentences = sample(dialect, seed)
    grammar, tally = grammar_from(text, lexicon, dialect), Counter()
    reference = Parser(grammar, "interpreted", LIMITS)
    others = {method.name: starting_with(method, Parser(grammar)) for method in methods}
    for sentence in sentences:
        expected = reference.run(sentence, most=MOST)
        if expected.status == "limit":
            break
        for name, parser in others.items():
            context = f"{dialect} {seed}, {name}, {sentence!r}:\n{text}"
            actual = parser.run(sentence, most=MOST)
            if expected.error and not parser.traits.has_effects:
                # An error on a path that leads nowhere may be pruned away with it.
                assert actual.parses[: len(expected.parses)] == expected.parses, context
                continue
            assert (actual.status, actual.parses) == (expected.status, expected.parses), context
            assert actual.printed == expected.printed, context
        if not (expected.error or reference.traits.has_effects) and len(expected.parses) < MOST:
            assert parser.run(sentence, count=True).count == len(expected.parses), context
            tally["counted"] += bool(expected.parses)
        tally[expected.status] += 1
    return tally


@pytest.mark.parametrize("first", range(0, SEEDS, SHARE))
@pytest.mark.parametrize("dialect", WRITERS)
def test_each_method_and_the_count(dialect, first):
    tally = sum((compare(dialect, seed) for seed in range(first, first + SHARE)), Counter())
    assert min(tally["parsed"], tally["rejected"], 2 * tally["counted"]) > SHARE / 2


@pytest.mark.parametrize("dialect", WRITERS)
def test_a_search_that_starts_again_and_compiles_states_as_it_goes(monkeypatch, dialect):
    monkeypatch.setattr(machine, "_COMPILED_AT_ONCE", 0)
    monkeypatch.setattr(machine, "_ENTRIES_WORTH_COMPILING", 6)
    for name in ("_PATIENCE_A_WORD", "_PATIENCE_A_WORD_WITHOUT_TESTS", "_GUIDED_PATIENCE_A_WORD"):
        monkeypatch.setattr(method_choice, name, 0)
    monkeypatch.setattr("atn_core.base.limits._FIRST_STEPS", 4)
    seeds = range(-SHARE, 0)
    assert (
        sum(compare(dialect, seed, [method_choice.Method.PLAIN])["parsed"] for seed in seeds)
        > SHARE / 2
    )
