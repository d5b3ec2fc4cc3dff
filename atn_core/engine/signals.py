"""How an action ends its arc early, and how an arc's outcome is told to the search."""

from __future__ import annotations

from typing import NamedTuple, NoReturn, TypeAlias

from atn_core.engine.configuration import Configuration
from atn_core.lisp.values import Value


class Signal(Exception):
    """Passes through grammar code on its way to the arc that is running it."""


class Destination(Signal):
    def __init__(self, state: Value, advances: bool) -> None:
        self.state = state
        self.advances = advances


class HandOver(Signal):
    """Woods's final PUSH: this level is to pop whatever the network at `state` pops."""

    def __init__(self, state: Value) -> None:
        self.state = state


class PopWith(Signal):
    def __init__(self, value: Value) -> None:
        self.value = value


class ArcFails(Signal):
    pass


class Backtrack(Signal):
    """FAIL beyond the arc: from "STATE", "PUSH" or "TOP", or from a state given by name."""

    def __init__(self, where: Value, at: Configuration) -> None:
        self.where = where
        self.at = at


def failure_place(where: Value) -> Value:
    """For FAIL's argument: None for this arc, or what a Backtrack takes."""
    name = str(where)
    if where is None or name == "ARC":
        return None
    return "STATE" if name == "*" else name if name in ("STATE", "PUSH", "TOP") else where


def fail_from(where: Value, at: Configuration) -> NoReturn:
    place = failure_place(where)
    raise ArcFails if place is None else Backtrack(place, at)


class Popped(NamedTuple):
    """A level has popped. With `is_final`, nothing inside it is to be tried again (POP!)."""

    at: Configuration
    value: Value
    is_final: bool = False


#: What trying an arc leads to: a state to enter, at this level or one down, or a POP.
Move: TypeAlias = Configuration | Popped
