"""Runs a grammar in slices, so that its thread is free for requests in between."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from time import monotonic
from typing import TypeAlias, TypeVar

from atn_core.base.errors import CancelledError

_Result = TypeVar("_Result")
#: Steps that may also yield a number of seconds, to end the slice and be left alone that long.
Work: TypeAlias = Generator[float | None, None, _Result]

#: Long enough for a waiting request to be read and answered.
BREATH_SECONDS = 0.002
SLICE_SECONDS = 0.01
_FIRST_ALLOWANCE = 0.05


class Pace:
    """Lisp and compiled code cannot be put aside. If they hold the thread too long while it
    `is_needed`, the work is given up, and begun again with twice the allowance."""

    def __init__(self, is_needed: Callable[[], bool] = lambda: True) -> None:
        self._is_needed = is_needed
        self._allowance = _FIRST_ALLOWANCE
        self._began = 0.0

    @property
    def is_dragging(self) -> bool:
        """The work has been begun again so often that it had better go by steps, if it can."""
        return self._allowance > 4 * _FIRST_ALLOWANCE

    def should_stop(self) -> bool:
        """For the budget of each parser that the work uses."""
        return self._is_needed() and monotonic() > self._began + self._allowance

    def slices(self, begin: Callable[[], Work[_Result]]) -> Generator[float, None, _Result]:
        """Yields how long to rest after each slice."""
        while True:
            try:
                with closing(begin()) as work:
                    while True:
                        self._began, rest = monotonic(), None
                        while rest is None and monotonic() < self._began + SLICE_SECONDS:
                            rest = next(work)
                        yield rest or 0.0
            except StopIteration as end:
                result: _Result = end.value
                return result
            except CancelledError:
                self._allowance *= 2
            yield self._allowance / 8
