"""Finds out all that was asked about one sentence: parses, their number, paths and reasons."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import pairwise

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import MAX_COUNTED, MAX_OUTPUT, MAX_PARSES, ImpatienceError
from atn_core.base.weights import as_written
from atn_core.engine.events import Event, Happening, Observer
from atn_core.lexicon.describing import unknown_words
from atn_core.lexicon.formats import word_text
from atn_core.lexicon.lexicon import Lexeme
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lisp.printer import show
from atn_core.lisp.values import Value
from atn_core.parsing.ambiguity import explain_parting
from atn_core.parsing.explanation import (
    Obstacles,
    explain_rejection,
    explain_start,
    explain_unknown_words,
)
from atn_core.parsing.outcome import Outcome, Reason
from atn_core.parsing.preference import explain_preference
from atn_core.parsing.searcher import Input, Searcher
from atn_core.parsing.steps import Steps

_PATH_PATIENCE = 20_000
_EXPLANATION_PATIENCE = 150_000
_MOST_PARTINGS = 5


class OutcomeBuilder:
    """Fills in `outcome`. Paths and reasons take a second search, where that cannot show."""

    def __init__(self, searcher: Searcher, given: Input, outcome: Outcome, moves: int) -> None:
        self._searcher = searcher
        self._given = given
        self._outcome = outcome
        self._moves = moves
        #: Set once the search has been observed, and so need not be made again.
        self._obstacles: Obstacles | None = None

    def search(
        self, most: int | None, count: bool, observer: Observer | None, notes: bool
    ) -> Steps[None]:
        """With `notes`, paths or reasons will be asked for afterwards."""
        outcome = self._outcome
        if notes and (observer or self._searcher.traits.keeps_state):
            observer = self._noting(observer)
        if count and not observer and (table := self._searcher.table(self._given)):
            outcome.count = table.parses
        if outcome.count != 0:
            counted = yield from self._collect(most, count and outcome.count is None, observer)
            outcome.count = counted if count and outcome.count is None else outcome.count
        outcome.status = "parsed" if outcome.values else "rejected"

    def _collect(self, most: int | None, goes_on: bool, observer: Observer | None) -> Steps[int]:
        outcome, counted, size = self._outcome, 0, 0

        def take(value: Value) -> bool:
            nonlocal counted, size
            counted += 1
            if most is None or counted <= most:
                if counted > MAX_PARSES or size > MAX_OUTPUT:
                    raise LimitError(f"stopped at the limit of {counted - 1:,} parses")
                outcome.parses.append(show(value))
                outcome.values.append(value)
                outcome.weights.append(as_written(self._searcher.runtime.weight_of_parse))
                size += len(outcome.parses[-1])
            if counted > MAX_COUNTED:
                raise LimitError(f"stopped at the limit of {MAX_COUNTED:,} parses counted singly")
            return counted == most and not goes_on

        yield from self._searcher.search(self._given, take, observer, self._moves)
        return counted

    def _noting(self, observer: Observer | None) -> Observer:
        obstacles = self._obstacles = Obstacles()

        def observe(event: Event) -> None:
            obstacles(event)
            self._keep_path(event)
            if observer:
                observer(event)

        return observe

    def _keep_path(self, event: Event) -> None:
        if event.happening is Happening.ACCEPTED:
            self._outcome.paths.append(event.path())

    def find_paths(self, most: int) -> Steps[None]:
        searcher, given, paths = self._searcher, self._given, self._outcome.paths
        most = min(most, len(self._outcome.values))
        if len(paths) >= most:
            return
        paths.clear()
        search = partial(
            searcher.interpret, given, lambda _: len(paths) >= most, self._keep_path, self._moves
        )
        with suppress(LimitError, LispError):
            try:
                yield from search(patience=_PATH_PATIENCE)
            except ImpatienceError:
                paths.clear()
                yield from search(guide=searcher.table(given))

    def explain(self, lexemes: list[Lexeme], reader: SentenceReader) -> Steps[list[Reason]]:
        outcome = self._outcome
        if outcome.values:
            yield from self.find_paths(_MOST_PARTINGS + 1 if outcome.values[1:] else 0)
            pairs = pairwise(outcome.paths[: _MOST_PARTINGS + 1])
            return [
                reason
                for number, pair in enumerate(pairs, 2)
                for explain in (explain_parting, explain_preference)
                for reason in explain(*pair, number)
            ]
        obstacles = self._obstacles or Obstacles()
        is_whole = obstacles is self._obstacles or (yield from self._meet(obstacles))
        guessed = {word_text(lexeme.value) for lexeme in lexemes if lexeme.guess}
        missing = dict.fromkeys(unknown_words(reader, outcome.sentence))
        unknown = [word for word in missing if word not in guessed]
        reasons = explain_unknown_words(unknown, lexemes, reader)
        reasons += explain_rejection(obstacles, lexemes, self._searcher.traits.topology, unknown)
        reasons += explain_start(self._given[0].source, self._searcher.traits.grammar)
        reasons += [Reason("there were too many paths to look at them all")] * (not is_whole)
        return sorted(reasons, key=lambda reason: reason.is_detail)

    def _meet(self, obstacles: Obstacles) -> Steps[bool]:
        """Searches again with the interpreter, each kind of path once. False if cut short."""
        searcher, (start, first, _) = self._searcher, self._given
        try:
            if (compiled := searcher.compiled.suited_to(first)).is_tabular:
                searcher.runtime.observer = obstacles
                return bool(compiled.table(start, first, _EXPLANATION_PATIENCE, True))
            yield from searcher.interpret(
                self._given, lambda _: False, obstacles, self._moves, _EXPLANATION_PATIENCE
            )
        except (ImpatienceError, LimitError, LispError):
            return False
        finally:
            searcher.runtime.current = searcher.runtime.observer = None
        return True
