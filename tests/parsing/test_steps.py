"""A parse that is put aside between moves gives what one made at a stretch gives."""

import itertools

import pytest

from atn_core.base import limits
from atn_core.base.limits import Limits
from atn_core.examples.reader import grammar_examples
from atn_core.parsing.parser import ENGINES, Parser
from atn_core.parsing.steps import finish
from atn_core.project.loader import load_grammar
from tests.support import GRAMMARS

EXPONENTIAL = "(s (wrd a t (princ 'x) (to s)) (wrd (a b) t (to s)) (pop t nil))"


def grammar_of(tmp_path, text):
    (tmp_path / "g.atn").write_text(text)
    return load_grammar(str(tmp_path / "g.atn"))


def summary(outcome, events):
    paths = [[event.happening for event in path] for path in outcome.paths]
    happenings = [(event.happening, event.span) for event in events]
    return outcome.to_json(), outcome.explanation, paths, happenings


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["anbncn.atn", "dialogue.atn", "english.atn"])
def test_two_parses_taken_in_turns_are_as_one_made_alone(name, engine):
    grammar = load_grammar(str(GRAMMARS / name))
    alone, first, second = (Parser(grammar, engine) for _ in range(3))
    for example in grammar_examples(grammar)[:8]:
        seen = [[], [], []]
        asked = {"sentence": example.sentence, "most": 2, "explain": True, "paths": True}
        expected = summary(alone.run(**asked, observer=seen[0].append), seen[0])
        outcomes = {}

        def stepped(parser, events, asked=asked, outcomes=outcomes):
            outcome = yield from parser.steps(**asked, observer=events.append)
            outcomes[parser] = summary(outcome, events)

        turns = list(itertools.zip_longest(stepped(first, seen[1]), stepped(second, seen[2])))
        assert len(turns) > 1
        assert outcomes == {first: expected, second: expected}


def test_a_runaway_can_be_given_up_between_moves(tmp_path):
    parser = Parser(grammar_of(tmp_path, EXPONENTIAL), "interpreted")
    steps = parser.steps("a " * 60)
    assert len(list(itertools.islice(steps, 500))) == 500
    steps.close()
    assert parser.run("a").printed == "X"


def test_time_spent_put_aside_is_not_counted(tmp_path, monkeypatch):
    clock = [1.0]
    monkeypatch.setattr(limits.time, "monotonic", lambda: clock[0])
    parser = Parser(grammar_of(tmp_path, EXPONENTIAL), "interpreted", Limits(seconds=5))
    steps = parser.steps("a " * 11)
    for _ in itertools.islice(steps, 500):
        clock[0] += 1
    assert finish(steps).status == "rejected"
