"""Backtracking into PUSHATN and RESUME, which are called from the middle of Lisp code."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from atn_core.engine.signals import Popped


class Replay:
    """Lisp cannot be resumed halfway, so an arc's code is run again for each further outcome.

    Each run is given the outcomes of the last, but with the latest search moved on by one.
    """

    __slots__ = ("_calls", "_outcomes", "_searches")

    def __init__(self) -> None:
        self._searches: list[Iterator[Popped]] = []
        self._outcomes: list[Popped | None] = []
        self._calls = 0

    def outcome(self, search: Callable[[], Iterator[Popped]]) -> Popped | None:
        """For the next call in this run. None if its network cannot pop at all."""
        if self._calls == len(self._searches):
            self._searches.append(search())
            self._outcomes.append(next(self._searches[-1], None))
        self._calls += 1
        return self._outcomes[self._calls - 1]

    def advance(self) -> bool:
        """Gets ready for another run. False when there is nothing more to try."""
        self._calls = 0
        while self._searches:
            self._outcomes[-1] = next(self._searches[-1], None)
            if self._outcomes[-1]:
                return True
            del self._searches[-1], self._outcomes[-1]
        return False
