"""The values that are neither atoms nor lists: vectors, tables, structures, streams, conditions."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import MAX_TEXT
from atn_core.lisp.values import Compound, Opaque, Symbol, Value, make_list


@dataclass(frozen=True)
class Verbatim(Opaque):
    """Text that the printer writes as it is."""

    text: str

    def describe(self) -> str:
        return self.text


class Vector(Compound):
    """An array. With more than one dimension, `items` is in row-major order."""

    __slots__ = ("dimensions", "items", "spare")

    def __init__(self, items: list[Value], dimensions: Sequence[int] = ()) -> None:
        self.items = items
        #: Empty for a plain vector, which may grow and shrink.
        self.dimensions = dimensions
        #: The elements past the fill pointer, last first. None if there is no fill pointer.
        self.spare: list[Value] | None = None

    def prefix(self) -> str:
        return f"#{len(self.dimensions)}A" if self.dimensions else "#"

    def parts(self) -> Sequence[Value]:
        rows = self.items
        for size in reversed(self.dimensions[1:]):
            rows = [make_list(rows[at : at + size]) for at in range(0, len(rows), size or 1)]
        return rows


class HashTable(Opaque):
    __slots__ = ("entries", "test")

    def __init__(self, test: str) -> None:
        self.test = test
        self.entries: dict[Hashable, tuple[Value, Value]] = {}

    def describe(self) -> str:
        return f"#<HASH-TABLE :TEST {self.test} :COUNT {len(self.entries)}>"

    def type_name(self) -> str:
        return "HASH-TABLE"


class Structure(Compound):
    __slots__ = ("slots", "types")

    def __init__(self, types: Sequence[Symbol], slots: dict[Symbol, Value]) -> None:
        #: Its own type, then those that it includes.
        self.types = types
        self.slots = slots

    def prefix(self) -> str:
        return "#S"

    def parts(self) -> Sequence[Value]:
        pairs = [(Verbatim(":" + name.name), value) for name, value in self.slots.items()]
        return [self.types[0], *(part for pair in pairs for part in pair)]

    def type_name(self) -> str:
        return self.types[0].name


def add_text(pieces: list[str], text: str, size: int, column: int) -> int:
    """Adds to output whose size will then be `size`. Gives the column where the text ends."""
    if size > MAX_TEXT:
        raise LimitError(f"the grammar printed past the limit of {MAX_TEXT:,} characters")
    if text:
        pieces.append(text)
    newline = text.rfind("\n")
    return len(text) - newline - 1 + (column if newline < 0 else 0)


class Stream(Opaque):
    """Collects text. No stream leads out of the Lisp."""

    __slots__ = ("column", "pieces", "size")

    def __init__(self, column: int = 0) -> None:
        self.pieces: list[str] = []
        self.size = 0
        self.column = column

    def write(self, text: str) -> None:
        self.size += len(text)
        self.column = add_text(self.pieces, text, self.size, self.column)

    def take(self) -> str:
        """What was written since the last call."""
        text = "".join(self.pieces)
        self.pieces.clear()
        self.size = self.column = 0
        return text


class Condition(Opaque):
    """An error or warning as HANDLER-CASE hands it to grammar code."""

    __slots__ = ("kind", "message")

    def __init__(self, kind: str, message: str) -> None:
        self.kind = kind
        self.message = message

    def type_name(self) -> str:
        return self.kind


class ConditionError(LispError):
    """An error of a type that HANDLER-CASE can pick out."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message.strip())
        self.condition = Condition(kind, message)


class UnsupportedError(LispError):
    """Common Lisp would give a value, so no handler may put another in its place."""
