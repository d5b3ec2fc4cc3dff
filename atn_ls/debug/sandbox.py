"""Evaluates what the user types, on copies, so that the parse goes on as if nothing had."""

from __future__ import annotations

import copy
from random import Random
from typing import Any, NamedTuple

from atn_core.base.errors import AtnError, LimitError, LispError
from atn_core.base.limits import Budget, Limits
from atn_core.engine.buffer import interpreter_for
from atn_core.engine.configuration import Configuration
from atn_core.engine.runtime import Runtime
from atn_core.engine.signals import Popped, Signal
from atn_core.engine.trace import path_at
from atn_core.lexicon.entries import Dictionary
from atn_core.lexicon.lexicon import Lexicon
from atn_core.lisp.operator import Effect, Operator
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Cons, Opaque, Symbol, Value, cons, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind
from atn_core.model.walker import Walker
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value
from atn_ls.debug.moments import Moment, Phase

_LIMITS = Limits(steps=300_000, seconds=3.0)
_ONLY_LOOKS = Effect.LOOKS | Effect.PRINTS


class Expression(NamedTuple):
    form: Value
    #: False only if it surely changes nothing, which saves copying everything for it.
    may_change: bool = True


def read_expression(text: str, grammar: Grammar) -> Expression:
    dialect = grammar.dialect
    document = read(Source("expression", text), dialect.notation)
    for fault in document.faults:
        raise AtnError(f"syntax error: {fault.message}")
    if len(document.forms) != 1:
        raise AtnError("write one Lisp form, such as (getr subj)")
    walker = Walker(dialect.operators)
    walker.value(document.forms[0])
    may_change = any(
        use.operator is None or use.operator.effects & ~_ONLY_LOOKS or use.name in grammar.functions
        for use in walker.uses
        if use.kind in (Kind.CALL, Kind.FUNCTION)
    )
    return Expression(to_value(document.forms[0]), may_change)


class _Sandbox(Runtime):
    """Here a bare register name is its value in every dialect, as hovering needs."""

    def __init__(self, original: Runtime, at: Configuration, is_deep: bool) -> None:
        copier = _Copier(original)
        own: dict[str, object] = {
            "budget": Budget(_LIMITS),
            "observer": None,
            "descend": _no_descent,
            "output": [],
        }
        for name, value in vars(original).items():
            setattr(self, name, own[name] if name in own else copier(value) if is_deep else value)
        self.current = copier.path(at) if is_deep else at.copy()

    def free_variable(self, name: Symbol) -> Value:
        registers = self.path.registers
        for register in (name, sym(f"{self.dialect.network_mark}{name}")):
            if register in registers:
                return registers[register]
        try:
            return super().free_variable(name)
        except LispError:
            if any(use.name is name for use in self.program.grammar.uses[Kind.SET]):
                return None
            raise


def _no_descent(*arguments: object) -> Value:
    raise LispError("a network cannot be run from the debugger")


def evaluate(expression: Expression, runtime: Runtime, at: Configuration) -> tuple[Value, str]:
    """The value, and what was printed on the way. Raises AtnError."""
    try:
        sandbox = _Sandbox(runtime, at, expression.may_change)
        return sandbox.evaluate(expression.form), "".join(sandbox.output)
    except Signal:
        raise LispError("an action that leaves the arc cannot be run from the debugger") from None
    except (RecursionError, MemoryError):
        raise LimitError("the expression is past the limit of the stack or of memory") from None


def configuration(moment: Moment, runtime: Runtime) -> Configuration:
    """The path as it stands at a moment. No event shows a caller before its first action."""
    event = moment.event
    if moment.phase is not Phase.RETURN or event.at.level.caller is None:
        return path_at(event)
    sandbox = _Sandbox(runtime, event.at.level.caller, is_deep=False)
    interpreter_for(sandbox, lambda word: [word]).receive(
        sandbox.path, Popped(event.at, event.value)
    )
    return sandbox.path


class _Copier:
    """A deep copy of what grammar code can change. Symbols and the program are shared."""

    def __init__(self, runtime: Runtime) -> None:
        shared = [runtime.operators, runtime.dialect, *runtime.program.grammar.dictionaries]
        self._copies: dict[int, Any] = {id(item): item for item in shared}
        self._kinds = (Scope, Opaque, Random, Lexicon, Dictionary, *runtime._services)

    def path(self, at: Configuration) -> Configuration:
        twins = [level.copy() for level in at.levels()]
        for twin, caller in zip(twins, [*twins[1:], None], strict=True):
            twin.level = twin.level._replace(caller=caller)
            for name in ("registers", "star", "hold", "sends", "lifts", "held"):
                setattr(twin, name, self(getattr(twin, name)))
        return twins[0]

    def __call__(self, item: Any) -> Any:
        if id(item) in self._copies:
            return self._copies[id(item)]
        if type(item) is Cons:
            return self._list(item)
        if isinstance(item, tuple):
            return tuple.__new__(type(item), map(self, item))
        if isinstance(item, Operator) or not isinstance(item, (dict, list, set, *self._kinds)):
            return item
        twin: Any = copy.copy(item)
        self._copies[id(item)] = twin
        if isinstance(item, dict | set):
            twin.clear()
            twin.update(map(self, list(item.items()) if isinstance(item, dict) else item))
        elif isinstance(item, list):
            twin[:] = map(self, item)
        else:
            slots = [name for kind in type(item).__mro__ for name in getattr(kind, "__slots__", ())]
            for name in [*slots, *getattr(item, "__dict__", ())]:
                if name != "__weakref__" and hasattr(item, name):
                    setattr(twin, name, self(getattr(item, name)))
        return twin

    def _list(self, first: Cons) -> Cons:
        cells, cell = [], first
        while type(cell) is Cons and id(cell) not in self._copies:
            self._copies[id(cell)] = cons(None, None)
            cells.append(cell)
            cell = cell.cdr
        for cell in cells:
            twin = self._copies[id(cell)]
            twin.car, twin.cdr = self(cell.car), self(cell.cdr)
        copied: Cons = self._copies[id(first)]
        return copied
