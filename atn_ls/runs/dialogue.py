"""A grammar in the worker, and what it remembers from one sentence to the next."""

from __future__ import annotations

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from typing import TypeAlias

from atn_core.errors import AtnError, CancelledError
from atn_core.limits import Limits
from atn_core.model.grammar import Grammar
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.project.snapshot import Snapshot
from atn_ls.runs.messages import Utterance
from atn_ls.runs.record import Record

Stop: TypeAlias = Callable[[], bool]
_TRACING_SECONDS = 5.0
_PATIENCE_SECONDS = 0.05


class Dialogue:
    """After an edit, the new grammar hears the earlier sentences again, and so remembers them."""

    def __init__(self) -> None:
        self.history: list[Utterance] = []
        self._loaded: tuple[Snapshot, Grammar] | None = None
        self._parser: Parser | None = None
        self._turn = threading.Lock()

    def grammar(self, snapshot: Snapshot) -> Grammar:
        """Each snapshot is loaded afresh, so that the spans of earlier runs stay true."""
        loaded = self._loaded
        if loaded is None or loaded[0] != snapshot:
            loaded = self._loaded = snapshot, snapshot.load()
        return loaded[1]

    @contextlib.contextmanager
    def parser(
        self, grammar: Grammar, limits: Limits, stop: Stop, instead_of: str | None = None
    ) -> Iterator[Parser]:
        """Sentences take turns only where one can affect the next.

        If the latest sentence was `instead_of`, it is taken back first.
        """
        if not self._turn.acquire(blocking=False):
            spare = Parser(grammar, limits=limits, should_stop=stop)
            if not spare.traits.keeps_state:
                yield spare
                return
            while not self._turn.acquire(timeout=_PATIENCE_SECONDS):
                if stop():
                    raise CancelledError("the parse was cancelled")
        try:
            if self.history and self.history[-1].sentence == instead_of:
                self.history.pop()
                self._parser = None
            if self._parser is None or self._parser.grammar is not grammar:
                self._parser = self._caught_up(grammar, limits, stop)
            self._parser.budget.limits, self._parser.budget.should_stop = limits, stop
            yield self._parser
        except CancelledError:
            if self._parser and self._parser.traits.keeps_state:
                self._parser = None  # half a sentence must leave nothing behind
            raise
        finally:
            self._turn.release()

    def _caught_up(self, grammar: Grammar, limits: Limits, stop: Stop) -> Parser:
        parser = Parser(grammar, limits=limits, should_stop=stop)
        for utterance in self.history:
            try:
                parser.start_state(utterance.start)
            except AtnError:
                continue  # the edit has removed that state
            parser.run(*utterance)
        return parser

    def hear(self, parser: Parser, utterance: Utterance, record: Record, stop: Stop) -> Outcome:
        if parser.traits.keeps_state:
            outcome = parser.run(*utterance, observer=record, explain=True)
            if outcome.status == "limit":
                self._parser = None  # as if it had been cancelled
            else:
                self.history.append(utterance)
            return outcome
        outcome = parser.run(*utterance, explain=True)
        # The interpreter may need far longer than the compiled engine did, so it is cut short.
        with _briefly(parser, stop, lambda: record.is_truncated):
            traced = parser.run(*utterance, observer=record)
            if traced.status != "limit":
                return outcome
        record.is_truncated = True
        if len(record.accepted) < len(outcome.parses):
            with _briefly(parser, stop, lambda: False):
                record.accepted = [path[-1] for path in parser.run(*utterance, paths=True).paths]
        return outcome


@contextlib.contextmanager
def _briefly(parser: Parser, stop: Stop, has_enough: Stop) -> Iterator[None]:
    deadline = time.thread_time() + _TRACING_SECONDS
    parser.budget.should_stop = lambda: stop() or has_enough() or time.thread_time() > deadline
    try:
        yield
    except CancelledError:
        if stop():
            raise
