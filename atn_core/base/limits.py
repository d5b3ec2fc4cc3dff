"""How much a file or a run may use. docs/limits.md explains each figure."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from atn_core.base.errors import CancelledError, LimitError
from atn_core.base.stack import LEVELS_ON_A_STACK, on_new_stack

MAX_FILE_BYTES = 32 * 2**20
MAX_FILE_FORMS = 750_000
MAX_FILE_ITEMS = 4_000_000
MAX_NESTING = 2_000
MAX_SYNTAX_ERRORS = 100
MAX_WORDS = 10_000
MAX_SENTENCE_CHARACTERS = 1_000_000
MAX_IDLE_MOVES = 1_000
MAX_PARSES = 200_000
MAX_COUNTED = 2_000_000
MAX_OUTPUT = 20_000_000
MAX_CALL_DEPTH = 3_000
MAX_TEXT = 5_000_000
MAX_DIGITS = 4_000

_Result = TypeVar("_Result")
_FIRST_STEPS = 100
_STEPS_BETWEEN_CHECKS = 2_000


@dataclass(frozen=True)
class Limits:
    """What the search for one parse may spend. A step is an arc tried or a Lisp call."""

    steps: int = 3_000_000
    seconds: float = 20.0


class ImpatienceError(Exception):
    """A way of searching has had its turn, and a cleverer one should take over."""


class Budget:
    """Counts a run's steps, and looks at the clock and the stop flag now and then."""

    __slots__ = (
        "_deadline",
        "_granted",
        "_patience",
        "_room",
        "_spent",
        "fuel",
        "limits",
        "should_stop",
    )

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.should_stop: Callable[[], bool] | None = None
        self._room = LEVELS_ON_A_STACK
        self.restart()

    def restart(self, patience: int = sys.maxsize) -> None:
        """After `patience` steps, if no limit comes first, `step` raises ImpatienceError."""
        self._spent = 0
        self._deadline = 0.0
        self._patience = patience
        self.fuel = self._granted = _FIRST_STEPS if self.limits.steps > _FIRST_STEPS else 0

    @contextmanager
    def aside(self) -> Iterator[None]:
        """For other work in the middle of a search, which then begins its count again."""
        patience = self._patience
        try:
            yield
        finally:
            self.restart(patience)

    @property
    def spent(self) -> int:
        """Steps since `restart`."""
        return self._spent + self._granted - self.fuel

    def spend(self, steps: int = 1) -> None:
        self.fuel -= steps
        if self.fuel < 0:
            self.refuel()

    def step(self) -> None:
        """A step of the search itself. Lisp is never cut short for want of patience."""
        self.fuel -= 1
        if self.fuel < 0:
            self.checkpoint()

    def checkpoint(self) -> None:
        """Compiled states lower `fuel` themselves, and call this when it is below zero."""
        self.refuel()
        if self._spent > self._patience:
            raise ImpatienceError

    def refuel(self) -> None:
        self._spent += self._granted - self.fuel
        self.fuel = self._granted = 0
        if self.should_stop and self.should_stop():
            raise CancelledError("the parse was cancelled")
        if self._spent > self.limits.steps:
            raise LimitError(f"stopped at the limit of {self.limits.steps:,} steps")
        now = time.monotonic()
        self._deadline = self._deadline or now + self.limits.seconds
        if now > self._deadline:
            raise LimitError(f"stopped at the limit of {self.limits.seconds:g} seconds")
        left = min(self.limits.steps, self._patience) - self._spent
        self.fuel = self._granted = max(0, min(_STEPS_BETWEEN_CHECKS, left))

    def ignore_pause(self, seconds: float) -> None:
        """Time that a search spends put aside, as at a breakpoint, is not the grammar's."""
        if self._deadline:
            self._deadline += seconds

    @contextmanager
    def apart(self) -> Iterator[None]:
        """Work done while a run stands still has limits of its own."""
        kept = self._spent, self._deadline, self._patience, self._granted, self.fuel
        self.restart()
        try:
            yield
        finally:
            self._spent, self._deadline, self._patience, self._granted, self.fuel = kept

    def nested(self, work: Callable[[], _Result]) -> _Result:
        """One level of a recursion that uses the C stack. See stack.py."""
        room = self._room
        self._room = (room or LEVELS_ON_A_STACK) - 1
        try:
            return work() if room else self._on_new_stack(work)
        finally:
            self._room = room

    def _on_new_stack(self, work: Callable[[], _Result]) -> _Result:
        def stop() -> None:
            self.should_stop = lambda: True

        should_stop = self.should_stop
        try:
            return on_new_stack(work, stop)
        finally:
            self.should_stop = should_stop
