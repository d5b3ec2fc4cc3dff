"""Evaluates Lisp forms within a budget."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from atn_core.errors import AtnError, LimitError, LispError
from atn_core.limits import MAX_CALL_DEPTH, MAX_TEXT, Budget, allow_deep_recursion
from atn_core.lisp.operator import LISP, Operator, count_message
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Closure, Scope, scope_of
from atn_core.lisp.values import LAMBDA, Cons, Symbol, T, Value, elements, is_keyword
from atn_core.spelling import closest

_LISP_PACKAGES = ("CL", "LISP", "COMMON-LISP")


def find_operator(name: str, extras: Mapping[str, Operator]) -> Operator | None:
    """The dialect's operator of this name, else Lisp's. `cl:name` is always Lisp's."""
    operator = extras.get(name) or LISP.get(name)
    if operator is None and name.partition(":")[0] in _LISP_PACKAGES:
        return LISP.get(name.rpartition(":")[2])
    return operator


class Lisp:
    """One grammar's variables, functions and output."""

    def __init__(self, budget: Budget, operators: Mapping[str, Operator] | None = None) -> None:
        allow_deep_recursion()
        self.budget = budget
        self.operators = operators or {}
        self.globals: dict[Symbol, Value] = {}
        self.functions: dict[Symbol, Closure] = {}
        self.output: list[str] = []
        self._output_size = 0
        self._depth = 0

    def evaluate(self, form: Value, scope: Scope | None = None) -> Value:
        if type(form) is Symbol:
            return self.variable(form, scope)
        if type(form) is not Cons:
            return form
        try:
            self.budget.spend()
            return self._evaluate_call(form.car, elements(form.cdr), scope)
        except AtnError as error:
            self.locate(error, form)
            raise

    def evaluate_all(self, forms: Sequence[Value], scope: Scope | None = None) -> Value:
        value = None
        for form in forms:
            value = self.evaluate(form, scope)
        return value

    def _evaluate_call(self, head: Value, forms: list[Value], scope: Scope | None) -> Value:
        function = self.function(head, scope)
        if type(function) is Operator:
            if function.claims and not function.claims(forms, lambda n: self.is_bound(n, scope)):
                function = LISP[function.name]
            if function.special:
                _check_count(function, len(forms))
                return function.run(self, forms, scope)
        elif type(function) is Closure and function.is_macro:
            return self.evaluate(self.call(function, forms), scope)
        return self.call(function, [self.evaluate(form, scope) for form in forms])

    def function(self, designator: Value, scope: Scope | None = None) -> Operator | Closure:
        """The function that a name, a lambda expression or a function value stands for."""
        if type(designator) is Symbol:
            found = self.functions.get(designator) or find_operator(designator.name, self.operators)
            if found is None:
                known = [*(name.name for name in self.functions), *self.operators, *LISP]
                hint = "".join(
                    f"; did you mean {name}?" for name in closest(designator.name, known)
                )
                raise LispError(f"no function named {designator.name}{hint}")
            return found
        if isinstance(designator, Operator | Closure):
            return designator
        if type(designator) is Cons and designator.car is LAMBDA and type(designator.cdr) is Cons:
            return Closure(LAMBDA, designator.cdr.car, elements(designator.cdr.cdr), scope)
        raise LispError(f"{brief(designator)} is not a function")

    def call(self, designator: Value, values: Sequence[Value]) -> Value:
        """Calls a function on arguments that are already evaluated."""
        function = self.function(designator)
        if isinstance(function, Closure):
            return self._call_closure(function, values)
        if function.special:
            raise LispError(f"{function.name} is a special form, not a function")
        _check_count(function, len(values))
        return function.run(self, *values)

    def _call_closure(self, closure: Closure, values: Sequence[Value]) -> Value:
        names = elements(closure.parameters)
        if len(names) != len(values):
            raise LispError(count_message(closure.name.name, len(names), len(names), len(values)))
        if self._depth >= MAX_CALL_DEPTH:
            raise LimitError(f"{closure.name} recursed past the limit of {MAX_CALL_DEPTH:,} calls")
        self._depth += 1
        try:
            scope = Scope(dict(zip(names, values, strict=True)), closure.scope)
            return self.evaluate_all(closure.body, scope)
        finally:
            self._depth -= 1

    def variable(self, name: Symbol, scope: Scope | None) -> Value:
        if owner := scope_of(name, scope):
            return owner.variables[name]
        if name in self.globals:
            return self.globals[name]
        return name if name is T or is_keyword(name) else self.free_variable(name)

    def is_bound(self, name: Symbol, scope: Scope | None) -> bool:
        return name in self.globals or scope_of(name, scope) is not None

    def assign(self, name: Value, value: Value, scope: Scope | None) -> None:
        if type(name) is not Symbol or name is T:
            raise LispError(f"{brief(name)} is not a variable")
        if owner := scope_of(name, scope):
            owner.variables[name] = value
        else:
            self.assign_global(name, value)

    def write(self, text: str) -> None:
        self._output_size += len(text)
        if self._output_size > MAX_TEXT:
            raise LimitError(f"the grammar printed past the limit of {MAX_TEXT:,} characters")
        if text:
            self.output.append(text)

    def take_output(self) -> str:
        """What was printed since the last call."""
        text = "".join(self.output)
        self.output.clear()
        self._output_size = 0
        return text

    # The engine overrides the next three.

    def free_variable(self, name: Symbol) -> Value:
        raise LispError(f"the variable {name.name} has no value")

    def assign_global(self, name: Symbol, value: Value) -> None:
        self.globals[name] = value

    def locate(self, error: AtnError, form: Cons) -> None:
        """Called for each form that an error passes through, innermost first."""


def _check_count(operator: Operator, count: int) -> None:
    if not operator.accepts(count):
        raise LispError(count_message(operator.name, operator.minimum, operator.maximum, count))
