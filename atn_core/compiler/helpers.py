"""A grammar's own Lisp functions as Python functions."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.analysis.effects import Trait, Traits
from atn_core.compiler.expressions import Place, Translator
from atn_core.compiler.lisp_rules import is_lexical
from atn_core.compiler.source import Unit, UntranslatableError, Writer
from atn_core.compiler.statements import Statements
from atn_core.lisp.values import Symbol, elements
from atn_core.model.uses import Kind

_PARTS = ("word", "star", "lex", "sense", "registers")
_DEEPEST_CALLS = 50


class _Helper(NamedTuple):
    unit: Unit
    arity: int
    #: The parts of the path that it is passed, before its own arguments.
    parts: list[str]
    writes: bool


class Helpers:
    """Functions that loop or recurse stay with the evaluator, which holds them to the limits."""

    def __init__(self, traits: Traits) -> None:
        self._traits = traits
        self._helpers: dict[Symbol, _Helper | None] = {}
        self._depth = 0
        #: Each comes after those that it calls.
        self.units: list[Unit] = []

    def call(self, to: Translator, name: Symbol, values: list[str], site: int) -> str:
        code = self._traits.grammar.functions.get(name)
        if code is None or code.is_macro:
            raise UntranslatableError
        if name not in self._helpers:
            self._helpers[name] = None  # as a recursive call will find it
            self._helpers[name] = self._compile(to, name)
        helper = self._helpers[name]
        if helper and helper.arity == len(values):
            if helper.writes:
                to.place.to_write()
            return f"{helper.unit.name}({', '.join([*map(to.place.need, helper.parts), *values])})"
        if not self._needs_no_path(to, name):
            raise UntranslatableError
        return f"call({', '.join([str(site), to.unit.literal(name), *values])})"

    def _needs_no_path(self, to: Translator, name: Symbol) -> bool:
        traits = self._traits
        if traits.of_function(name) & ~(Trait.PRINTS | Trait.PERSISTS):
            return False
        # A free variable might be one of the caller's, which only the evaluator could supply.
        uses = traits.topology.uses_under(name)
        return all(
            u.name in to.runtime.globals for u in uses if u.kind in (Kind.VARIABLE, Kind.ASSIGN)
        )

    def _compile(self, caller: Translator, name: Symbol) -> _Helper | None:
        code, function = self._traits.grammar.functions[name], caller.runtime.functions[name]
        if self._depth >= _DEEPEST_CALLS or not code.has_plain_parameters:
            return None
        names, body = elements(function.parameters), function.body
        origin = ("function", name)
        unit = Unit(caller.unit.names.of("lisp", name), caller.unit.names, body, origin)
        place = Place("word", "star", "lex", "sense", hold=None, registers="regs")
        to, writer = Translator(caller.language, unit, place), Writer()
        self._depth += 1
        try:
            if not all(is_lexical(to, each) for each in names) or len(set(names)) < len(names):
                return None
            to.locals = {each: unit.names.of("v", each) for each in names}
            Statements(to, writer).perform(body[:-1])
            writer.write(f"return {to.body(body[-1:])}")
        except UntranslatableError:
            return None
        finally:
            self._depth -= 1
        parts = [part for part in _PARTS if part in place.used]
        whole = Writer()
        signature = ", ".join([*(getattr(place, part) for part in parts), *to.locals.values()])
        with whole.block(f"def {unit.name}({signature})"):
            whole.comment(code.node.text)
            if len(self._traits.topology.functions_under(name)) > 1:
                whole.write("budget.spend()")
            whole.include(writer.lines)
        unit.functions[unit.name] = whole.lines
        self.units.append(unit)
        return _Helper(unit, len(names), parts, bool(place.writes))
