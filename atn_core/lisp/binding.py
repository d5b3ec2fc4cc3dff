"""Binding variables, lexical and special, and leaving blocks early."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from atn_core.base.errors import LispError
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope, scope_of
from atn_core.lisp.values import Cons, Symbol, T, Value, elements, sym

if TYPE_CHECKING:
    from atn_core.lisp.evaluator import Lisp

DECLARE, _SPECIAL = sym("DECLARE"), sym("SPECIAL")
_UNBOUND = object()


class Binder:
    """Builds a scope. As a context manager, it gives special variables their old values back."""

    __slots__ = ("_declared", "_lisp", "_saved", "scope")

    def __init__(self, lisp: Lisp, parent: Scope | None, body: Sequence[Value] = ()) -> None:
        self._lisp = lisp
        self._saved: dict[Symbol, tuple[Value, Scope]] = {}
        self._declared: list[Value] = []
        self.scope = Scope({}, parent)
        for form in body:
            if type(form) is Cons and form.car is DECLARE:
                self._declared += special_names(lisp, elements(form.cdr))
            elif not isinstance(form, str):
                break

    def bind(self, name: Value, value: Value) -> None:
        if type(name) is not Symbol or name is T:
            raise LispError(f"{brief(name)} cannot be the name of a variable")
        lisp = self._lisp
        if name in lisp.specials or name in self._declared:
            self._saved.setdefault(name, (lisp.globals.get(name, _UNBOUND), self.scope))
            lisp.globals[name] = value
            if scope_of(name, self.scope) is None:
                return
        self.scope.variables[name] = value

    def evaluate(self, form: Value) -> Value:
        """Evaluates a form that is to see the bindings so far, and none of the later ones."""
        value = self._lisp.evaluate(form, self.scope)
        if type(form) is Cons:
            self.scope = Scope({}, self.scope)
        return value

    def __enter__(self) -> Binder:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        variables = self._lisp.globals
        for name, (value, scope) in self._saved.items():
            if name in self._lisp.undeclared_specials:
                # Its writer may have meant it lexically, so a closure that outlives it keeps it.
                scope.variables[name] = variables.get(name)
            if value is _UNBOUND:
                variables.pop(name, None)
            else:
                variables[name] = value


def special_names(lisp: Lisp, declarations: Sequence[Value]) -> list[Symbol]:
    """The variables of the `(special name…)` declarations. Other kinds are only hints."""
    names: list[Symbol] = []
    for declaration in declarations:
        lisp.budget.spend()
        if type(declaration) is Cons and declaration.car is _SPECIAL:
            names += [name for name in elements(declaration.cdr) if type(name) is Symbol]
            lisp.budget.spend(len(names) >> 3)
    return names


class Exit(Exception):
    """RETURN, GO or THROW, on its way to `target`."""

    def __init__(self, target: object, value: Value) -> None:
        self.target = target
        self.value = value


def in_block(name: Value, scope: Scope | None, body: Callable[[Scope], Value]) -> Value:
    """Runs `body` in a scope from which `(return-from name)` leaves it."""
    inner = Scope({("block", name): True}, scope)
    try:
        return body(inner)
    except Exit as leaving:
        if leaving.target is not inner:
            raise
        return leaving.value
    finally:
        inner.variables["block", name] = False
