"""Places: the forms that SETF and its relatives can store into."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from atn_core.lisp.arguments import items_of, needs
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Operator
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import Cons, Symbol, Value, sym

_Store = TypeVar("_Store", bound=Callable[..., Value])

#: For each accessor, `store(lisp, value, *arguments)`. Where the first argument cannot be changed
#: in place, as with a literal string, it gives a `Replacement` to store where that came from.
STORES: dict[str, Callable[..., Value]] = {}


class Replacement(NamedTuple):
    value: Value


def stores(names: str) -> Callable[[_Store], _Store]:
    def declare(store: _Store) -> _Store:
        STORES.update(dict.fromkeys(names.upper().split(), store))
        return store

    return declare


def setter_name(accessor: Symbol) -> Symbol:
    """The name under which `(defun (setf accessor) …)` is kept."""
    return sym(f"(SETF {accessor.name})")


class Place:
    """A place whose subforms have been evaluated, once and from left to right."""

    def __init__(self, lisp: Lisp, form: Value, scope: Scope | None) -> None:
        self._lisp, self._scope = lisp, scope
        self._accessor: Symbol | Operator | Closure | None = None
        self._setter: Closure | None = None
        self._inner: Place | None = None
        self._arguments: list[Value] = []
        self._form = lisp.budget.nested(lambda: self._resolve(form))

    def _resolve(self, form: Value) -> Value:
        lisp, scope = self._lisp, self._scope
        while type(form) is Cons and type(form.car) is Symbol:
            lisp.budget.spend()
            self._setter = lisp.functions.get(setter_name(form.car))
            if self._setter:
                self._accessor = form.car
                self._take_arguments(items_of(lisp, form.cdr))
                break
            function = lisp.function(form.car, scope)
            forms = items_of(lisp, form.cdr)
            if isinstance(function, Closure) and function.is_macro:
                form = lisp.call(function, forms)
            elif isinstance(function, Operator) and function.shadows == "THE" and len(forms) == 2:
                form = forms[1]
            else:
                if isinstance(function, Operator) and function.claims:
                    # A dialect's GETF is never a place, so here the name means Lisp's.
                    function = LISP[function.shadows]
                self._accessor = function
                self._take_arguments(forms)
                break
        return form

    def _take_arguments(self, forms: list[Value]) -> None:
        for index, form in enumerate(forms):
            if index == 0 and self._may_replace_first(form):
                self._inner = Place(self._lisp, form, self._scope)
                self._arguments.append(self._inner.get())
            else:
                self._arguments.append(self._lisp.evaluate(form, self._scope))

    def _may_replace_first(self, form: Value) -> bool:
        if type(form) is not Cons or type(form.car) is not Symbol:
            return type(form) is Symbol
        function = self._lisp.find_function(form.car, self._scope)
        if isinstance(function, Closure):
            return function.is_macro or setter_name(form.car) in self._lisp.functions
        return function is not None and function.shadows in STORES

    def get(self) -> Value:
        if self._accessor is None:
            return self._lisp.evaluate(self._form, self._scope)
        return self._lisp.call(self._accessor, self._arguments)

    def set(self, value: Value) -> Value:
        accessor = self._accessor
        if accessor is None:
            self._lisp.assign(self._form, value, self._scope)
        elif self._setter:
            self._lisp.call(self._setter, [value, *self._arguments])
        elif isinstance(accessor, Operator) and self._can_store(accessor):
            result = STORES[accessor.shadows](self._lisp, value, *self._arguments)
            if type(result) is Replacement:
                if self._inner is None:
                    raise needs("a variable or other place to keep the result in", self._form)
                self._inner.set(result.value)
        else:
            raise needs("a place that can be set", self._form)
        return self._lisp.give(value)

    def _can_store(self, accessor: Operator) -> bool:
        return accessor.shadows in STORES and accessor.accepts(len(self._arguments))
