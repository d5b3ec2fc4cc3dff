"""FAIL and POP! for compiled states, which backtrack by returning."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from atn_core.lisp.values import Value


class Cut(Exception):
    """Unwinds to the state at this height on the path, which then fails. -1 ends the search."""

    def __init__(self, height: int) -> None:
        self.height = height


class Cuts:
    """Only a grammar that can cut has its states watched."""

    def __init__(self) -> None:
        self.path: list[tuple[Value, Any]] = []

    def watched(self, name: Value, state: Callable[..., object]) -> Callable[..., object]:
        path = self.path

        def watched_state(word: Any, regs: Any, hold: Any, level: Any) -> object:
            height = len(path)
            path.append((name, level))
            try:
                return state(word, regs, hold, level)
            except Cut as cut:
                if cut.height != height:
                    raise
                return False
            finally:
                del path[height:]

        return watched_state

    def fail_from(self, where: Value, level: Any) -> NoReturn:
        """`where` is "STATE", "PUSH", "TOP" or a state's name."""
        if where == "TOP":
            raise Cut(-1)
        # The path also runs through networks that have popped, whose levels are not among these.
        unpopped, above = set(), level
        while above:
            unpopped.add(id(above))
            above = above[2]
        found = -1
        for height in reversed(range(len(self.path))):
            name, own = self.path[height]
            if id(own) not in unpopped:
                continue
            if where == "STATE" or name == where:
                raise Cut(height)
            if where == "PUSH" and own is not level:
                break
            if where == "PUSH" or found < 0:
                found = height
        raise Cut(found)
