"""A grammar that is being run, and what it remembers from one sentence to the next."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator
from dataclasses import replace
from typing import NamedTuple, TypeVar

from atn_core.base.errors import AtnError, CancelledError
from atn_core.base.limits import Limits
from atn_core.model.grammar import Grammar
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.parsing.steps import Steps
from atn_core.project.snapshot import Snapshot
from atn_ls.jobs.messages import Utterance
from atn_ls.jobs.record import Record
from atn_ls.pace import Pace, Work

_Result = TypeVar("_Result")
_TRACING_SECONDS = 5.0
_WAITING_SECONDS = 0.02


class Turn(NamedTuple):
    utterance: Utterance
    #: What the grammar as it stands made of it. None if it has not heard it.
    outcome: Outcome | None = None


class Dialogue:
    """After an edit, the new grammar hears the earlier sentences again, and so remembers them."""

    def __init__(self) -> None:
        self.history: list[Turn] = []
        self._loaded: tuple[Snapshot, Grammar] | None = None
        self._parser: Parser | None = None
        self._queue: list[Pace] = []

    def grammar(self, snapshot: Snapshot) -> Grammar:
        """Each snapshot is loaded afresh, so that the spans of earlier runs stay true."""
        loaded = self._loaded
        if loaded is None or loaded[0] != snapshot:
            loaded = self._loaded = snapshot, snapshot.load()
        return loaded[1]

    def aside(self, sentence: str) -> Dialogue:
        """One in which to say the latest sentence differently, leaving this one as it is."""
        if not self.history and self._parser and not self._parser.traits.keeps_state:
            return self
        twin = Dialogue()
        twin._loaded, twin.history = self._loaded, list(self.history)
        twin._take_back(sentence)
        return twin

    def _take_back(self, sentence: str | None) -> None:
        if self.history and self.history[-1].utterance.sentence == sentence:
            self.history.pop()
            self._parser = None

    def in_turn(
        self,
        work: Callable[[Parser], Work[_Result]],
        grammar: Grammar,
        limits: Limits,
        pace: Pace,
        instead_of: str | None = None,
        after: list[Utterance] | None = None,
    ) -> Generator[float, None, _Result]:
        """Sentences take turns only where one can affect the next.

        If the latest sentence was `instead_of`, it is taken back first. With `after`, those
        are the dialogue so far, whatever it was.
        """

        def attempt() -> Work[_Result]:
            nonlocal instead_of
            if self._queue[0] is not pace:
                spare = Parser(grammar, limits=limits, should_stop=pace.should_stop)
                if not spare.traits.keeps_state:
                    return (yield from work(spare))
                while self._queue[0] is not pace:
                    yield _WAITING_SECONDS
            self._take_back(instead_of)
            instead_of = None
            try:
                parser = yield from self._caught_up(grammar, limits, pace, after)
                return (yield from work(parser))
            except (CancelledError, GeneratorExit):
                if self._parser and self._parser.traits.keeps_state:
                    self._parser = None  # half a sentence must leave nothing behind
                raise

        self._queue.append(pace)
        try:
            return (yield from pace.slices(attempt))
        finally:
            self._queue.remove(pace)

    def _caught_up(
        self, grammar: Grammar, limits: Limits, pace: Pace, after: list[Utterance] | None
    ) -> Steps[Parser]:
        parser = self._parser
        if after == [turn.utterance for turn in self.history]:
            after = None
        if after is not None and parser and parser.traits.keeps_state:
            parser = self._parser = None
        if parser is None or parser.grammar is not grammar:
            parser = Parser(grammar, limits=limits, should_stop=pace.should_stop)
            if after is not None and parser.traits.keeps_state:
                self.history = [Turn(utterance) for utterance in after]
            for number, (utterance, _) in enumerate(self.history):
                self.history[number] = Turn(utterance)
                try:
                    parser.start_state(utterance.start)
                except AtnError:
                    continue  # the edit has removed that state
                self.history[number] = Turn(utterance, (yield from parser.steps(*utterance)))
                yield
        parser.budget.limits, parser.budget.should_stop = limits, pace.should_stop
        self._parser = parser
        return parser

    def hear(
        self, parser: Parser, utterance: Utterance, record: Record, pace: Pace, traces: bool
    ) -> Steps[Outcome]:
        """Without `traces` there is a trace only if it takes no second search."""
        if parser.traits.keeps_state:
            outcome = yield from parser.steps(
                *utterance, observer=record, explain=True, fragments=True
            )
            if outcome.status == "limit":
                self._parser = None  # as if it had been cancelled
            else:
                self.history.append(Turn(utterance, replace(outcome, paths=[])))
            return outcome
        if pace.is_dragging and not parser.traits.may_prune:  # compiled code would try no less
            return (
                yield from parser.steps(*utterance, observer=record, explain=True, fragments=True)
            )
        outcome = yield from parser.steps(*utterance, explain=True, fragments=True)
        if not traces:
            return outcome
        utterance = utterance._replace(counts=False)
        # The interpreter may need far longer than the compiled engine did, so it is cut short.
        steps = parser.steps(*utterance, observer=record)
        traced = yield from _briefly(parser, steps, lambda: record.is_truncated)
        if traced is None or traced.status == "limit":
            record.is_truncated = True
            if len(record.accepted) < len(outcome.parses):
                found = yield from _briefly(parser, parser.steps(*utterance, paths=True))
                record.accepted = [path[-1] for path in found.paths] if found else record.accepted
        return outcome


def _briefly(
    parser: Parser, steps: Steps[Outcome], has_enough: Callable[[], bool] = lambda: False
) -> Steps[Outcome | None]:
    deadline, usual = time.monotonic() + _TRACING_SECONDS, parser.budget.should_stop

    def is_over() -> bool:
        return has_enough() or time.monotonic() > deadline

    parser.budget.should_stop = lambda: is_over() or bool(usual and usual())
    try:
        return (yield from steps)
    except CancelledError:
        if not is_over():
            raise
        return None
    finally:
        parser.budget.should_stop = usual
