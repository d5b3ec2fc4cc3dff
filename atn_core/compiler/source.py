"""Python source under construction. A grammar's text enters it only as literals and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from atn_core.engine.program import RunArc
from atn_core.lisp.values import Char, Cons, Symbol, T, Value, cells

_LONGEST_NAME = 40
_LONGEST_COMMENT = 88


class UntranslatableError(Exception):
    """This code has no direct Python form, so its arc is left to the interpreter."""


class Names:
    """Identifiers for symbols, states and functions: plain ASCII, and never two alike."""

    def __init__(self) -> None:
        self.symbols: dict[Symbol, str] = {T: "T"}
        self._others: dict[tuple[str, Value], str] = {}
        self._taken = {"T", "ONCE"}

    def symbol(self, symbol: Symbol) -> str:
        if symbol not in self.symbols:
            self.symbols[symbol] = self._fresh(_identifier(symbol.name).upper())
        return self.symbols[symbol]

    def of(self, prefix: str, name: Value) -> str:
        """Such as `state_np_det`. It has no double underscore, which is left for suffixes."""
        if (prefix, name) not in self._others:
            self._others[prefix, name] = self._fresh(f"{prefix}_{_identifier(str(name)).lower()}")
        return self._others[prefix, name]

    def _fresh(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return name


def _identifier(text: str) -> str:
    name = "_".join(re.findall(r"[A-Za-z0-9]+", text))[:_LONGEST_NAME].rstrip("_")
    return name if name[:1].isalpha() else f"x{name}"


class Line(NamedTuple):
    indent: int
    text: str
    arc: RunArc | None = None


class Unit:
    """What is generated for one state or one Lisp function.

    `forms` are those that it is made from. `origin` says whose: a "state" or "function", by name.
    """

    def __init__(
        self,
        name: str,
        names: Names,
        forms: Sequence[Value] = (),
        origin: tuple[str, Value] = ("", None),
    ) -> None:
        self.name = name
        self.names = names
        self._forms = forms
        self._origin = origin
        self.constants: dict[str, str] = {}
        self.functions: dict[str, list[Line]] = {}
        #: The calls that can fail, by the number that each passes to `call`.
        self.sites: list[Value] = []
        self._temporaries = 0

    def constant(self, kind: str, code: str) -> str:
        for name, known in self.constants.items():
            if known == code:
                return name
        name = f"{self.name}__{kind}{len(self.constants) + 1}"
        self.constants[name] = code
        return name

    def temporary(self) -> str:
        self._temporaries += 1
        return f"t{self._temporaries}"

    def quoted(self, value: Value) -> str:
        """A quoted list is the interpreter's own and no copy, since EQ or NCONC could tell."""
        if type(value) is not Cons:
            return self.literal(value)
        if value not in self._lists:
            raise UntranslatableError
        kind, owner = self._origin
        return self.constant(
            "list", f"lists_in_{kind}({self.literal(owner)})[{self._lists[value]}]"
        )

    @cached_property
    def _lists(self) -> dict[Cons, int]:
        return {each: index for index, each in enumerate(lists_in(self._forms))}

    def literal(self, value: Value) -> str:
        if type(value) is Symbol:
            return self.names.symbol(value)
        if type(value) is Cons:
            pairs = list(cells(value))
            tail = "" if pairs[-1].cdr is None else f", {self.literal(pairs[-1].cdr)}"
            return f"make_list([{self.literals([pair.car for pair in pairs])}]{tail})"
        if type(value) is Char:
            return f"Char({value.text!r})"
        if value is None or type(value) in (str, int, float, Fraction):
            return repr(value)
        raise UntranslatableError

    def literals(self, values: Sequence[Value]) -> str:
        return ", ".join([self.literal(value) for value in values])

    @property
    def function_texts(self) -> list[str]:
        return [
            "\n".join("    " * line.indent + line.text for line in lines)
            for lines in self.functions.values()
        ]

    @property
    def constant_lines(self) -> list[str]:
        """Without those of arcs that were left to the interpreter after all."""
        used = set(re.findall(r"\w+__\w+", "\n".join(self.function_texts)))
        return [f"{name} = {code}" for name, code in self.constants.items() if name in used]

    @property
    def text(self) -> str:
        return "\n".join([*self.constant_lines, *self.function_texts, ""])


def lists_in(forms: Sequence[Value]) -> list[Cons]:
    """Each list among the forms or inside them, once, in an order that does not change."""
    found = [form for form in dict.fromkeys(forms) if type(form) is Cons]
    seen = set(found)
    for form in found:
        inner = [
            pair.car for pair in cells(form) if type(pair.car) is Cons and pair.car not in seen
        ]
        seen.update(inner)
        found += inner
    return found


class Writer:
    """Collects indented lines, each marked with the arc that it belongs to."""

    def __init__(self, arc: RunArc | None = None) -> None:
        self.lines: list[Line] = []
        self.arc = arc
        self._indent = 0

    def write(self, text: str) -> None:
        self.lines.append(Line(self._indent, text, self.arc))

    def comment(self, text: str) -> None:
        shown = "".join(c if c.isprintable() else " " for c in " ".join(text[:400].split()))
        self.write(f"# {shown[:_LONGEST_COMMENT]}{' …' * (len(shown) > _LONGEST_COMMENT)}")

    def include(self, lines: Sequence[Line]) -> None:
        self.lines += [line._replace(indent=line.indent + self._indent) for line in lines]

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        """An `if True` is left out."""
        if header == "if True":
            yield
            return
        self.write(f"{header}:")
        self._indent += 1
        start = len(self.lines)
        yield
        if all(line.text.startswith("#") for line in self.lines[start:]):
            self.write("pass")
        self._indent -= 1
