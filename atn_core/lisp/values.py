"""Lisp data. NIL is None; numbers and strings are Python's own; the rest are here."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias
from weakref import WeakValueDictionary

from atn_core.base.errors import LimitError

Value: TypeAlias = Any

LONGEST_LIST = 2_000_000


class Symbol:
    """A name. Values and properties live in the Lisp that uses it, so grammars share nothing."""

    __slots__ = ("__weakref__", "name")

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


class Cons:
    """A pair. Make one with `cons`, which is twice as quick as an `__init__` would be."""

    __slots__ = ("car", "cdr")
    car: Value
    cdr: Value


class Char(NamedTuple):
    text: str


class Text(str):
    """A string that Lisp made and may change in place. Read any string through `str`.

    Python code can use it as a `str`, but only `str`, `==` and `hash` see a change.
    """

    changed: str | None = None
    #: As for a vector.
    spare: list[Value] | None = None

    def __str__(self) -> str:
        return str.__str__(self) if self.changed is None else self.changed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, str) and str(self) == str(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(str(self))


class Opaque:
    """A value that prints but does not read back, such as a function or a hash table."""

    __slots__ = ()

    def describe(self) -> str:
        return f"#<{self.type_name()}>"

    def type_name(self) -> str:
        """What TYPEP, CHECK-TYPE and TYPE-OF call this kind of value."""
        return type(self).__name__.upper()


class Compound(Opaque):
    """A value that prints as `prefix` and then a list of its parts."""

    __slots__ = ()

    def prefix(self) -> str:
        return "#"

    def parts(self) -> Sequence[Value]:
        raise NotImplementedError


_symbols: WeakValueDictionary[str, Symbol] = WeakValueDictionary()
_interning = threading.Lock()


def sym(name: str) -> Symbol:
    """The one symbol with exactly this name."""
    symbol = _symbols.get(name)
    if symbol is None:
        with _interning:
            symbol = _symbols.setdefault(name, Symbol(name))
    return symbol


def intern(name: str) -> Symbol | None:
    """As `sym`, for a name that may be NIL."""
    return None if name == "NIL" else sym(name)


T = sym("T")
STAR = sym("*")
QUOTE = sym("QUOTE")
FUNCTION = sym("FUNCTION")
LAMBDA = sym("LAMBDA")
BACKQUOTE = sym("BACKQUOTE")
UNQUOTE = sym("UNQUOTE")
SPLICE = sym("UNQUOTE-SPLICING")


def cons(car: Value, cdr: Value) -> Cons:
    cell = Cons()
    cell.car = car
    cell.cdr = cdr
    return cell


def make_list(items: Sequence[Value], tail: Value = None) -> Value:
    for item in reversed(items):
        cell = Cons()
        cell.car = item
        cell.cdr = tail
        tail = cell
    return tail


def cells(value: Value) -> Iterator[Cons]:
    """The pairs along a list. A circular list ends in a limit."""
    for _ in range(LONGEST_LIST):
        if type(value) is not Cons:
            return
        yield value
        value = value.cdr
    raise endless()


def elements(value: Value) -> list[Value]:
    """The elements of a list, without a dotted tail. An atom has none."""
    items: list[Value] = []
    while type(value) is Cons:
        items.append(value.car)
        value = value.cdr
        if len(items) > LONGEST_LIST:
            raise endless()
    return items


def endless() -> LimitError:
    return LimitError(f"a list is circular, or past the limit of {LONGEST_LIST:,} elements")


def one_or_many(value: Value) -> list[Value]:
    """A list's elements, or an atom as the only one."""
    return elements(value) if value is None or type(value) is Cons else [value]


def quoted(value: Value) -> Value:
    return make_list([QUOTE, value])


def lisp_call(name: str, *arguments: Value) -> Value:
    """A form that calls Lisp's own operator, whatever the grammar has defined."""
    return make_list([sym("CL:" + name), *arguments])


def unquoted(form: Value) -> Value:
    """`x` for `'x`, which writers often put where nothing is evaluated."""
    if type(form) is Cons and form.car is QUOTE and type(form.cdr) is Cons:
        return form.cdr.car
    return form


def truth(condition: object) -> Symbol | None:
    return T if condition else None


def is_keyword(value: Value) -> bool:
    return type(value) is Symbol and value.name.startswith(":") and len(value.name) > 1


def name_of(symbol: Symbol | None) -> str:
    """A symbol's name as Lisp code sees it, which is without a keyword's colon."""
    if symbol is None:
        return "NIL"
    return symbol.name[1:] if is_keyword(symbol) else symbol.name


class _Tally:
    count = 0


#: How often lists or vectors have been compared by identity, which EQUAL ones may not share.
IDENTITY_TESTS = _Tally()
_WITHOUT_IDENTITY = frozenset({type(None), Symbol, int, float, Fraction, str, Text, Char})


def eql(first: Value, second: Value) -> bool:
    """Equal strings are EQL here, so that MEMBER and CASE find a word."""
    if type(first) is type(second) and type(first) not in _WITHOUT_IDENTITY:
        IDENTITY_TESTS.count += 1
    return first is second or (
        first == second and (type(first) is type(second) or isinstance(first, str))
    )


def eql_key(value: Value) -> tuple[type, Value]:
    """Two values have the same key just when they are EQL."""
    if type(value) not in _WITHOUT_IDENTITY:
        IDENTITY_TESTS.count += 1
    return (str, str(value)) if type(value) is Text else (type(value), value)
