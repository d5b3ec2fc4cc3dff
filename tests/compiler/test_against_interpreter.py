"""On random grammars, every way of searching gives the interpreter's parses in its order."""

import os
import sys

import pytest

from atn_core.compiler import engine
from atn_core.limits import ImpatienceError, Limits
from tests.compiler.random_grammars import Gatn, Planes, sentences
from tests.support import parser_from

#: Set ATN_SEEDS to try more than CI does.
SEEDS = range(int(os.environ.get("ATN_SEEDS", "30")))
MOST = 30
LIMITS = Limits(steps=30_000)


def compare(kind, extras, dialect, prepare=lambda parser: None, count=False):
    """Gives the number of sentences that parsed."""
    parsed = 0
    for seed in SEEDS:
        grammar = kind(seed, extras)
        text = grammar.text() + ("(defvar n 0)" if kind is Planes else "")
        reference = parser_from(text, grammar.lexicon, dialect, "interpreted", LIMITS)
        compiled = parser_from(text, grammar.lexicon, dialect)
        prepare(compiled)
        for sentence in sentences(seed):
            expected = reference.run(sentence, most=MOST)
            if expected.status == "limit":
                break
            actual = compiled.run(sentence, most=MOST, count=count and len(expected.parses) < MOST)
            context = f"seed {seed}, {sentence!r}:\n{text}"
            if expected.error and not compiled.has_effects:
                # An error on a path that leads nowhere may be pruned away with it.
                assert actual.parses[: len(expected.parses)] == expected.parses, context
                continue
            assert (actual.status, actual.parses) == (expected.status, expected.parses), context
            assert actual.printed == expected.printed, context
            assert actual.count in (None, len(expected.parses)), context
            parsed += bool(expected.parses)
    return parsed


@pytest.mark.parametrize(
    ("kind", "dialect", "extras"),
    [
        (Planes, "planes", ()),
        (Planes, "woods", ("levels",)),
        (Planes, "planes", ("cuts",)),
        (Planes, "ant", ("prints", "cuts", "levels")),
        (Planes, "planes", ("suspends", "pushatn", "prints")),
        (Planes, "planes", ("interrupts", "prints")),
        (Gatn, "gatn", ()),
        (Gatn, "gatn", ("buffer", "prints")),
    ],
)
def test_compiled_code(kind, dialect, extras):
    assert compare(kind, extras, dialect) > len(SEEDS)


def give_up_at_once(machine, parser):
    """Except as the last resort, which has no end to its patience."""
    run = machine.run

    def impatient(*arguments):
        if parser.budget._patience != sys.maxsize:
            raise ImpatienceError
        run(*arguments)

    machine.run = impatient


def skip_to_the_chart(parser):
    give_up_at_once(parser.searcher.compiled.machine, parser)


def skip_to_the_table(parser):
    skip_to_the_chart(parser)
    give_up_at_once(parser.searcher.compiled._guided, parser)


PRUNED = [(Planes, "planes", ()), (Planes, "woods", ("levels",)), (Gatn, "gatn", ())]


@pytest.mark.parametrize(("kind", "dialect", "extras"), PRUNED)
def test_search_guided_by_the_chart(kind, dialect, extras):
    assert compare(kind, extras, dialect, skip_to_the_chart) > len(SEEDS)


@pytest.mark.parametrize(("kind", "dialect", "extras"), PRUNED)
def test_search_guided_by_the_table_and_its_count(kind, dialect, extras):
    assert compare(kind, extras, dialect, skip_to_the_table, count=True) > len(SEEDS)


@pytest.mark.parametrize("dialect", ["planes", "woods"])
def test_the_table_where_only_the_head_of_a_tree_matters(dialect):
    assert compare(Planes, ("heads",), dialect, skip_to_the_table, count=True) > len(SEEDS)


def test_starting_again_neither_loses_nor_repeats_a_parse(monkeypatch):
    monkeypatch.setattr(engine, "_PATIENCE_A_WORD", 0)
    monkeypatch.setattr(engine, "_GUIDED_PATIENCE_A_WORD", 0)
    monkeypatch.setattr("atn_core.limits._FIRST_STEPS", 4)
    assert compare(Planes, (), "planes") > len(SEEDS)
    assert compare(Planes, ("cuts",), "planes") > len(SEEDS)
    assert compare(Planes, ("interrupts",), "planes", count=True) > len(SEEDS)


def test_a_push_in_a_group_commits_though_its_network_cannot_begin(parses):
    grammar = """
        (s (group (push np t (to end)) (wrd "b" t (to end))))
        (np (wrd "a" t (to end)))
        (end (pop t t))
    """
    assert parses(grammar, "a") == ["T"]
    assert parses(grammar, "b") == []
