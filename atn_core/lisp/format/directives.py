"""Runs a control string: layout, repetition and choice."""

from __future__ import annotations

import re
from collections.abc import Sequence

from atn_core.lisp.arguments import (
    as_integer,
    as_string,
    items_of,
    misuse,
    reserve_text,
    unsupported,
)
from atn_core.lisp.builtins.characters import recased
from atn_core.lisp.builtins.strings import capitalized
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.format.control import Directive, parse
from atn_core.lisp.format.fields import FIELDS, Parameters
from atn_core.lisp.objects import Stream
from atn_core.lisp.values import (
    Value,
    eql,
)

_REPEATED = {"%": "\n", "|": "\f", "~": "~"}


def formatted(lisp: Lisp, control: str, arguments: Sequence[Value], column: int = 0) -> str:
    """`column` is where the text will start, for `~&` and `~T`."""
    writer = _Writer(lisp, column)
    writer.run(parse(control, lisp.budget), _Arguments(arguments))
    return writer.stream.take()


class _Arguments:
    def __init__(self, values: Sequence[Value], outer: _Arguments | None = None) -> None:
        self.values = values
        self.used = 0
        #: Inside `~:{`, the list of lists that these came from.
        self.outer = outer

    @property
    def left(self) -> int:
        return len(self.values) - self.used

    def take(self) -> Value:
        if not self.left:
            raise misuse("the control string has more directives than there are arguments")
        self.used += 1
        return self.values[self.used - 1]

    def go_to(self, index: int) -> None:
        if not 0 <= index <= len(self.values):
            raise misuse("the control string moves outside its arguments")
        self.used = index


class _Writer:
    def __init__(self, lisp: Lisp, column: int) -> None:
        self._lisp = lisp
        self.stream = Stream(column)

    def _write(self, text: str, times: int = 1) -> None:
        reserve_text(self._lisp, len(text) * times)
        self.stream.write(text * max(times, 0))

    def run(self, pieces: Sequence[Directive | str], arguments: _Arguments) -> bool:
        """False if `~^` cut it short."""
        for piece in pieces:
            self._lisp.budget.spend()
            if isinstance(piece, str):
                self._write(piece)
            elif not self._directive(piece, arguments):
                return False
        return True

    def _directive(self, directive: Directive, arguments: _Arguments) -> bool:
        self._lisp.budget.spend(len(directive.parameters) >> 1)
        given = Parameters(
            [
                arguments.take() if each == "V" else arguments.left if each == "#" else each
                for each in directive.parameters
            ]
        )
        letter = directive.letter
        if letter == "^":
            return not _is_finished(directive, given, arguments)
        if letter == "[":
            return self.run(_chosen(directive, given, arguments), arguments)
        if letter == "(":
            return self._recase(directive, arguments)
        if letter in FIELDS:
            self._write(FIELDS[letter](self._lisp, directive, given, arguments.take()))
        elif letter in _REPEATED:
            self._write(_REPEATED[letter], given.number(0, 1))
        elif letter == "&":
            self._write("\n", given.number(0, 1) - (self.stream.column == 0))
        elif letter == "T" and not directive.colon:
            self._write(" ", _tab(directive, given, self.stream.column))
        elif letter == "P":
            arguments.go_to(arguments.used - directive.colon)
            one, many = ("y", "ies") if directive.at else ("", "s")
            self._write(one if eql(arguments.take(), 1) else many)
        elif letter == "*":
            count = given.number(0, 0 if directive.at else 1)
            arguments.go_to(
                count if directive.at else arguments.used + (-count if directive.colon else count)
            )
        elif letter == "?":
            pieces = self._control(arguments)
            self.run(pieces, arguments if directive.at else self._listed(arguments))
        elif letter == "{":
            self._repeat(directive, given, arguments)
        elif letter == "<" and directive.closed_with_colon:
            self._block(directive, arguments)
        elif letter == "<":
            self._justify(directive, given, arguments)
        elif letter in ("E", "G", "/"):
            raise unsupported(f"~{letter}")
        elif letter not in ("_", "I", "T"):  # Hints to a pretty printer.
            raise misuse(f"~{letter} is not a directive here")
        return True

    def _control(self, arguments: _Arguments) -> list[Directive | str]:
        return parse(as_string(arguments.take(), "a control string"), self._lisp.budget)

    def _listed(self, arguments: _Arguments) -> _Arguments:
        return _Arguments(items_of(self._lisp, arguments.take()), arguments)

    def _repeat(self, directive: Directive, given: Parameters, arguments: _Arguments) -> None:
        pieces = directive.clauses[0] or self._control(arguments)
        source = arguments if directive.at else self._listed(arguments)
        turns = 0
        while turns != given.given(0) and (
            source.left or (directive.closed_with_colon and not turns)
        ):
            self._lisp.budget.spend()
            turns += 1
            if directive.colon:
                self.run(pieces, self._listed(source) if source.left else _Arguments([]))
            elif not self.run(pieces, source):
                break

    def _recase(self, directive: Directive, arguments: _Arguments) -> bool:
        inner = _Writer(self._lisp, self.stream.column)
        is_whole = inner.run(directive.clauses[0], arguments)
        text = recased(
            inner.stream.take(), str.upper if directive.colon and directive.at else str.lower
        )
        if directive.colon and not directive.at:
            text = capitalized(text)
        elif directive.at and not directive.colon:
            text = re.sub(r"[^\W_]", lambda first: first[0].upper(), text, count=1)
        self._write(text)
        return is_whole

    def _block(self, directive: Directive, arguments: _Arguments) -> None:
        """A block for the pretty printer, which is left on one line."""
        clauses = directive.clauses
        around: list[list[Directive | str]] = [["(" * directive.colon], [")" * directive.colon]]
        before, body, after, *_ = [*around[: len(clauses) == 1], *clauses, around[1]]
        source = arguments if directive.at else self._listed(arguments)
        for pieces in (before, body, after):
            self.run(pieces, source)
        source.used = len(source.values)

    def _justify(self, directive: Directive, given: Parameters, arguments: _Arguments) -> None:
        if directive.has_default:
            raise unsupported("~:; within ~<")
        texts = [""] * directive.colon
        for clause in directive.clauses:
            inner = _Writer(self._lisp, 0)
            if not inner.run(clause, arguments):
                break
            texts.append(inner.stream.take())
        texts += [""] * directive.at
        if not texts:
            return
        least = given.number(2, 0) if texts[1:] else 0
        texts = [""] * (2 - len(texts)) + texts
        spare, step = given.number(0, 0) - sum(map(len, texts)), max(given.number(1, 1), 1)
        spare += max(-((spare - least * (len(texts) - 1)) // step), 0) * step
        for index, text in enumerate(texts):
            width = max(spare // (len(texts) - index), least) if index else 0
            self._write(given.character(3, " "), width)
            self._write(text)
            spare -= width


def _is_finished(directive: Directive, given: Parameters, arguments: _Arguments) -> bool:
    values = [value for value in given.values if value is not None]
    if values[2:]:
        return as_integer(values[0]) <= as_integer(values[1]) <= as_integer(values[2])
    if values:
        return eql(values[0], values[1] if values[1:] else 0)
    return not (arguments.outer if directive.colon and arguments.outer else arguments).left


def _chosen(
    directive: Directive, given: Parameters, arguments: _Arguments
) -> list[Directive | str]:
    clauses = directive.clauses
    if directive.at:
        if arguments.take() is None:
            return []
        arguments.used -= 1
        return clauses[0]
    value = arguments.take() if given.given(0) is None else given.given(0)
    index = int(value is not None) if directive.colon else as_integer(value)
    if 0 <= index < len(clauses):
        return clauses[index]
    return clauses[-1] if directive.has_default else []


def _tab(directive: Directive, given: Parameters, column: int) -> int:
    wanted, step = given.number(0, 1), given.number(1, 1)
    if directive.at:
        return wanted + (-(column + wanted) % step if step > 0 else 0)
    if column < wanted:
        return wanted - column
    return step - (column - wanted) % step if step > 0 else 0
