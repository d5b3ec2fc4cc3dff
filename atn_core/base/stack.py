"""Deep recursion, whatever the size of the process's stack.

A Python function that calls another uses none of the C stack, and only Python's recursion limit
bounds it. But a call through a generator, `f(*arguments)`, `map`, `sorted` or a class uses some,
and Python crashes when that runs out. So code that recurses on its input makes plain calls, in
loops or list comprehensions. Where it cannot, each level goes through `Budget.nested`.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from atn_core.base.errors import LimitError

_Result = TypeVar("_Result")

#: How many levels of `Budget.nested` one stack takes. The dearest, a PUSHATN, uses under 3 KB.
LEVELS_ON_A_STACK = 250
_STACK_BYTES = 4 * 2**20
_PYTHON_FRAMES = 50_000
_lock = threading.Lock()


def on_new_stack(work: Callable[[], _Result], stop: Callable[[], None]) -> _Result:
    """Waits while a new thread does the work. If Ctrl-C comes, `stop` must make the work end."""
    results: list[_Result] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)
        done.set()

    try:
        _start(run)
        done.wait()
    except KeyboardInterrupt:
        stop()
        done.wait(1)
        raise
    if errors:
        raise errors.pop()
    return results[0]


def _start(run: Callable[[], None]) -> None:
    try:
        with _lock:
            usual = threading.stack_size(_STACK_BYTES)
            try:
                threading.Thread(target=run, daemon=True).start()
            finally:
                threading.stack_size(usual)
    except RuntimeError:
        raise LimitError(
            f"calls are nested past the limit of {LEVELS_ON_A_STACK} that holds without threads"
        ) from None


def allow_deep_recursion() -> None:
    """Our own nesting and call limits should be met before Python's."""
    if sys.getrecursionlimit() < _PYTHON_FRAMES:
        sys.setrecursionlimit(_PYTHON_FRAMES)


class _DeepRecursion:
    """Allows it for the length of a `with`.

    All threads share the limit, so the last one out puts it back. A lock would show in a short
    parse, and Python changes thread only at a call or a loop, so none is needed.
    """

    __slots__ = ("_users", "_usual")

    def __init__(self) -> None:
        self._users = self._usual = 0

    def __enter__(self) -> None:
        self._users += 1
        if (limit := sys.getrecursionlimit()) < _PYTHON_FRAMES:
            self._usual = limit
            sys.setrecursionlimit(_PYTHON_FRAMES)

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self._users -= 1
        if self._usual and not self._users:
            usual, self._usual = self._usual, 0
            sys.setrecursionlimit(usual)


deep_recursion = _DeepRecursion()
