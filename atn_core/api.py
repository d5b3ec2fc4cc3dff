"""The public Python interface. docs/python.md describes it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import Any

from atn_core.base.stack import deep_recursion
from atn_core.base.weights import as_written
from atn_core.lint.diagnostic import Diagnostic
from atn_core.lint.runner import check_file
from atn_core.lisp.printer import show
from atn_core.lisp.values import Cons, Symbol, Value, cells
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_core.project.settings import Settings

__all__ = ["Diagnostic", "Grammar", "Parse", "check", "load"]

Path = str | os.PathLike[str]
_NO_MORE = object()


class Parse:
    """One parse of a sentence. `str` gives the value as Lisp prints it."""

    __slots__ = ("_value", "printed", "weight")

    def __init__(self, value: Value, printed: str, weight: float = 0) -> None:
        self._value = value
        #: What the grammar wrote while this parse was being found.
        self.printed = printed
        #: The sum of the weights of its arcs and senses.
        self.weight = weight

    @property
    def sexp(self) -> Any:
        """The value as sexpdata objects, as `sexpdata.loads` would give them."""
        show(self._value)  # refuses a circular or enormous value
        return _to_sexpdata(self._value)

    def __str__(self) -> str:
        return show(self._value)

    def __repr__(self) -> str:
        return f"<Parse {self}>"


class Grammar:
    """A loaded grammar. What it remembers from one sentence it keeps until `reset`."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser

    def parse(self, sentence: str, start: str | None = None) -> Parse | None:
        """The first parse, or None. Raises LimitError or LispError if the grammar goes wrong."""
        runtime = self._parser.runtime
        if runtime.output:
            runtime.take_output()
        with deep_recursion:
            for value in self._parser.first(sentence, start):
                return Parse(value, runtime.take_output() if runtime.output else "", self._weight)
        return None

    def parses(self, sentence: str, start: str | None = None) -> Iterator[Parse]:
        """Every parse in order, each found when it is asked for."""
        parser = self._parser
        parser.runtime.take_output()
        with deep_recursion:
            values = parser.values(sentence, start)
        while True:
            with deep_recursion:
                value = next(values, _NO_MORE)
            if value is _NO_MORE:
                return
            yield Parse(value, parser.runtime.take_output(), self._weight)

    @property
    def _weight(self) -> float:
        weight = self._parser.runtime.weight_of_parse
        return as_written(weight) if weight else 0

    def fragments(self, sentence: str, start: str | None = None) -> list[Parse]:
        """The first parse alone, or else the fewest phrases and lone words that cover it."""
        with deep_recursion:
            outcome = self._parser.run(sentence, start, fragments=True)
        if outcome.error:
            raise outcome.error
        if outcome.fragments is None:
            return [Parse(outcome.values[0], outcome.printed, outcome.weights[0])]
        return [Parse(value, "") for value in outcome.fragments]

    def reset(self) -> None:
        """Forgets the dialogue so far."""
        with deep_recursion:
            self._parser.reset()


def load(
    path: Path,
    lexicon: Path | Sequence[Path] | None = None,
    dialect: str | None = None,
    engine: str = "compiled",
) -> Grammar:
    """Raises AtnError if a file cannot be read or has a syntax error."""
    with deep_recursion:
        return Grammar(Parser(load_grammar(os.fspath(path), _settings(lexicon, dialect)), engine))


def check(
    path: Path, lexicon: Path | Sequence[Path] | None = None, dialect: str | None = None
) -> list[Diagnostic]:
    """What `atn-check` finds in a grammar or lexicon. Nothing in it is run."""
    with deep_recursion:
        return check_file(os.fspath(path), _settings(lexicon, dialect))


def _settings(lexicon: Path | Sequence[Path] | None, dialect: str | None) -> Settings:
    paths = [lexicon] if isinstance(lexicon, str | os.PathLike) else lexicon or []
    return settings_from([os.fspath(path) for path in paths], dialect)


def _to_sexpdata(value: Value) -> Any:
    import sexpdata

    unfilled: list[tuple[Cons, list[Any]]] = []

    def convert(value: Value) -> Any:
        if type(value) is Cons:
            unfilled.append((value, []))
            return unfilled[-1][1]
        if isinstance(value, str | int | float):
            return str(value) if isinstance(value, str) else value
        return sexpdata.Symbol(value.name if type(value) is Symbol else show(value))

    whole = convert(value)
    while unfilled:
        first, items = unfilled.pop()
        pairs = list(cells(first))
        items += [convert(pair.car) for pair in pairs]
        if pairs[-1].cdr is not None:
            items += [sexpdata.Symbol("."), convert(pairs[-1].cdr)]
    return whole
