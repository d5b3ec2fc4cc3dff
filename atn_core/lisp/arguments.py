"""How operators take their arguments and build their results: checked, and paid for.

The rates keep what a whole budget can allocate to a few hundred megabytes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import MAX_TEXT
from atn_core.lisp.objects import ConditionError, UnsupportedError, Vector
from atn_core.lisp.operator import running_operator
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import (
    LONGEST_LIST,
    Char,
    Compound,
    Cons,
    Opaque,
    Symbol,
    T,
    Text,
    Value,
    cells,
    endless,
    is_keyword,
    make_list,
    name_of,
)

if TYPE_CHECKING:
    from atn_core.lisp.evaluator import Lisp

NUMBERS = (int, float, Fraction)
_ITEMS_A_STEP = 8
_Kind = TypeVar("_Kind")


def needs(wanted: str, value: Value) -> LispError:
    return ConditionError("TYPE-ERROR", f"{running_operator()} needs {wanted}, not {brief(value)}")


def misuse(problem: str, kind: str = "ERROR") -> LispError:
    return ConditionError(kind, f"{running_operator()}: {problem}")


def unsupported(what: str) -> LispError:
    return UnsupportedError(f"{running_operator()}: {what} is not available here")


def checked(value: Value, kind: type[_Kind], wanted: str) -> _Kind:
    if not isinstance(value, kind):
        raise needs(wanted, value)
    return value


def as_number(value: Value) -> Value:
    if type(value) not in NUMBERS:
        raise needs("a number", value)
    return value


def as_integer(value: Value) -> int:
    return checked(value, int, "an integer")


def as_count(value: Value) -> int:
    if type(value) is not int or value < 0:
        raise needs("an integer that is not negative", value)
    return value


def as_index(value: Value, length: int) -> int:
    if as_count(value) >= length:
        raise needs(f"an index below {length}", value)
    return as_count(value)


def as_bounds(start: Value, end: Value, length: int) -> tuple[int, int]:
    first, stop = 0 if start is None else as_count(start), length if end is None else as_count(end)
    if not first <= stop <= length:
        problem = f"{brief(first)} to {brief(stop)} is not a range within a length of {length}"
        raise misuse(problem, "TYPE-ERROR")
    return first, stop


def as_pair(value: Value) -> Cons:
    return checked(value, Cons, "a list that is not empty")


def as_list(value: Value) -> Value:
    if value is not None and type(value) is not Cons:
        raise needs("a list", value)
    return value


def as_symbol(value: Value) -> Value:
    if value is not None and type(value) is not Symbol:
        raise needs("a symbol", value)
    return value


def as_name(value: Value) -> Symbol:
    """A symbol that can name a variable or a function."""
    if type(value) is not Symbol or value is T or is_keyword(value):
        raise needs("a name", value)
    return value


def as_character(value: Value) -> str:
    return checked(value, Char, "a character").text


def as_string(value: Value, wanted: str = "a string") -> str:
    return str(checked(value, str, wanted))


def as_text(lisp: Lisp, value: Value) -> str:
    """A string, a character, or the name of a symbol or of an opaque value such as a node."""
    if value is None or type(value) is Symbol:
        text = name_of(value)
    elif isinstance(value, Opaque) and not isinstance(value, Compound):
        text = value.describe()
    else:
        text = value.text if type(value) is Char else as_string(value, "a string or a symbol")
    lisp.budget.spend(len(text) >> 8)
    return text


def items_of(lisp: Lisp, value: Value) -> list[Value]:
    """The elements of a proper list."""
    items: list[Value] = []
    rest = value
    while type(rest) is Cons and len(items) < LONGEST_LIST:
        items.append(rest.car)
        rest = rest.cdr
    if rest is not None:
        if type(rest) is Cons:
            raise endless()
        raise needs("a list that ends in NIL" if items else "a list", value)
    if len(items) > 7:
        lisp.budget.spend(len(items) >> 3)
    return items


def cells_of(lisp: Lisp, value: Value) -> list[Cons]:
    """The pairs along a list, which may be dotted."""
    pairs = list(cells(as_list(value)))
    lisp.budget.spend(len(pairs) >> 3)
    return pairs


def sequence_of(lisp: Lisp, value: Value) -> list[Value]:
    """The elements of a list, string or vector, in a list that the caller may change."""
    if isinstance(value, str):
        lisp.budget.spend(len(str(value)))
        return [Char(character) for character in str(value)]
    if type(value) is Vector:
        lisp.budget.spend(len(value.items) >> 3)
        return value.items[:]
    if value is not None and type(value) is not Cons:
        raise needs("a list, a string or a vector", value)
    return items_of(lisp, value)


def paced(lisp: Lisp, items: Sequence[_Kind]) -> Iterable[_Kind]:
    """Pays as it goes, so that the clock is looked at even if each item takes long."""
    return items if len(items) < _ITEMS_A_STEP else _paying(lisp, items)


def _paying(lisp: Lisp, items: Sequence[_Kind]) -> Iterator[_Kind]:
    for start in range(0, len(items), _ITEMS_A_STEP):
        lisp.budget.spend()
        yield from items[start : start + _ITEMS_A_STEP]


def check_length(length: int) -> None:
    if length > LONGEST_LIST:
        raise LimitError(f"a list or vector is past the limit of {LONGEST_LIST:,} elements")


def reserve(lisp: Lisp, length: int) -> int:
    """Pays for a list or vector that is about to be made."""
    check_length(length)
    lisp.budget.spend(length)
    return length


def reserve_text(lisp: Lisp, length: int) -> int:
    """Pays for a string that is about to be made."""
    if length > MAX_TEXT:
        raise LimitError(f"a string is past the limit of {MAX_TEXT:,} characters")
    lisp.budget.spend(max(length, 0) >> 4)
    return max(length, 0)


def new_list(lisp: Lisp, items: Sequence[Value], tail: Value = None) -> Value:
    if len(items) > 3:
        reserve(lisp, len(items))
    return make_list(items, tail)


def new_text(lisp: Lisp, pieces: Sequence[str]) -> Text:
    reserve_text(lisp, sum(map(len, pieces)))
    return Text("".join(pieces))


def new_sequence(lisp: Lisp, model: Value, items: list[Value]) -> Value:
    """A string, vector or list of the items, whichever `model` is."""
    if isinstance(model, str):
        return new_text(lisp, [as_character(item) for item in items])
    if type(model) is Vector:
        reserve(lisp, len(items))
        return Vector(items)
    return new_list(lisp, items)


def overwritten(lisp: Lisp, sequence: Value, items: list[Value]) -> Value:
    """The sequence itself with these elements. A literal string is constant, so that is copied."""
    if type(sequence) is str:
        return new_sequence(lisp, sequence, items)
    if type(sequence) is Text:
        sequence.changed = str(new_sequence(lisp, sequence, items))
    elif type(sequence) is Vector:
        sequence.items = items
    for pair, item in zip(cells(sequence), items, strict=False):
        pair.car = item
    return sequence


def printed(lisp: Lisp, value: Value, escape: bool) -> str:
    text = show(value, escape)
    lisp.budget.spend(len(text) >> (4 if isinstance(value, str) else 2))
    return text
