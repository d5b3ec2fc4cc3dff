"""What generated code calls, besides the names that its machine gives it."""

from __future__ import annotations

from fractions import Fraction

from atn_core.base.errors import LispError
from atn_core.base.limits import Budget
from atn_core.engine.buffer import after_item, is_empty, stored
from atn_core.engine.candidates import take_held
from atn_core.engine.configuration import Held
from atn_core.engine.matching import is_one_of, phrase_ends, senses_in, senses_with_root
from atn_core.lisp.values import Char, Cons, Symbol, T, Value, cons, eql, make_list, sym
from atn_core.operators.buildq import appended
from atn_core.operators.gatn import (
    as_held,
    common,
    joined,
    listed_feature,
    sense_feature,
    unwrapped,
)
from atn_core.operators.registers import added_left, added_right
from atn_core.operators.stacks import stacked, unstacked
from atn_core.operators.words import feature_of

__all__ = [
    "ONCE",
    "Char",
    "Cons",
    "Fraction",
    "Held",
    "LispError",
    "T",
    "Words",
    "added_left",
    "added_right",
    "after_item",
    "appended",
    "as_held",
    "common",
    "cons",
    "eql",
    "feature_of",
    "is_empty",
    "joined",
    "list2",
    "list3",
    "listed_feature",
    "make_list",
    "phrase_ends",
    "put",
    "sense_feature",
    "senses_in",
    "senses_with_root",
    "spliced",
    "stacked",
    "stored",
    "sym",
    "take_held",
    "unstacked",
    "unwrapped",
]

#: Looping over this once lets `continue` end an arc.
ONCE = (None,)
_REMEMBERED_WORDS = 5_000


class Words(dict[Value, bool]):
    """`words[value]` is whether the value is one of them, at the cost of one look-up."""

    def __init__(self, *words: Value) -> None:
        self._words = words

    def __missing__(self, value: Value) -> bool:
        matches = is_one_of(value, self._words)
        if value is None or type(value) in (Symbol, str):
            if len(self) > _REMEMBERED_WORDS:
                self.clear()
            self[value] = matches
        return matches


def put(registers: dict[object, Value], key: object, value: Value) -> Value:
    registers[key] = value
    return value


def list2(first: Value, second: Value, rest: Value = None) -> Cons:
    head, middle = Cons(), Cons()
    head.car, head.cdr = first, middle
    middle.car, middle.cdr = second, rest
    return head


def list3(first: Value, second: Value, third: Value, rest: Value = None) -> Cons:
    head, middle, last = Cons(), Cons(), Cons()
    head.car, head.cdr = first, middle
    middle.car, middle.cdr = second, last
    last.car, last.cdr = third, rest
    return head


def spliced(budget: Budget, part: Value, rest: Value) -> Value:
    """One part of a BUILDQ's `@` in front of the rest, for a grammar that never changes a list."""
    if type(part) is not Cons:
        return rest if part is None else cons(part, rest)
    head = last = Cons()
    last.car = part.car
    while type(part := part.cdr) is Cons:
        budget.fuel -= 1
        last.cdr = last = Cons()
        last.car = part.car
    last.cdr = rest
    if budget.fuel < 0:
        budget.refuel()
    return head
