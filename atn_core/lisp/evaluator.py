"""Evaluates Lisp forms within a budget."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from atn_core.base.errors import AtnError, LimitError, LispError
from atn_core.base.limits import MAX_CALL_DEPTH, Budget
from atn_core.base.spelling import closest, did_you_mean
from atn_core.base.stack import allow_deep_recursion
from atn_core.lisp.binding import Binder, Exit
from atn_core.lisp.lambda_list import LambdaList, keyword_values
from atn_core.lisp.objects import ConditionError, add_text
from atn_core.lisp.operator import LISP, Effect, Operator, count_message
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Closure, Scope, scope_of
from atn_core.lisp.values import (
    FUNCTION,
    LAMBDA,
    Cons,
    Symbol,
    T,
    Value,
    elements,
    is_keyword,
    sym,
)

if TYPE_CHECKING:
    from random import Random

STANDARD_OUTPUT = sym("*STANDARD-OUTPUT*")
TERMINAL = sym("*TERMINAL-IO*")
PRINT_ESCAPE = sym("*PRINT-ESCAPE*")
PRINT_VARIABLES: dict[Symbol, Value] = {
    sym("*PRINT-CASE*"): sym(":UPCASE"),
    sym("*PRINT-BASE*"): 10,
    **dict.fromkeys(map(sym, ["*PRINT-LENGTH*", "*PRINT-LEVEL*", "*PRINT-RADIX*"])),
}
#: Lisp's own variables, with the values that they have until a grammar sets them.
STANDARD_VARIABLES: dict[Symbol, Value] = {
    sym("PI"): math.pi,
    sym("MOST-POSITIVE-FIXNUM"): 2**62 - 1,
    sym("MOST-NEGATIVE-FIXNUM"): -(2**62),
    sym("*PACKAGE*"): sym("USER"),
    STANDARD_OUTPUT: T,
    **dict.fromkeys(map(sym, ["*ERROR-OUTPUT*", "*TRACE-OUTPUT*", "*TERMINAL-IO*"]), TERMINAL),
    PRINT_ESCAPE: T,
    **PRINT_VARIABLES,
}
#: What other Lisps have for reaching outside. None is defined here; they only get a better error.
OUTSIDE = frozenset(
    {
        *("LOAD", "REQUIRE", "FASLOAD", "COMPILE-FILE", "OPEN", "CLOSE", "WITH-OPEN-FILE", "UREAD"),
        *("WITH-OPEN-STREAM", "PROBE-FILE", "DELETE-FILE", "RENAME-FILE", "DIRECTORY", "UWRITE"),
        *(
            "RUN-PROGRAM",
            "RUN-SHELL-COMMAND",
            "SHELL",
            "SYSTEM",
            "GETENV",
            "POSIX-GETENV",
            "DRIBBLE",
        ),
        *("READ", "READ-LINE", "READ-CHAR", "READCH", "TYI", "Y-OR-N-P", "YES-OR-NO-P"),
        *("QUIT", "EXIT", "SLEEP", "GET-UNIVERSAL-TIME", "GET-INTERNAL-REAL-TIME", "OPEN-SOCKET"),
    }
)
_LISP_PACKAGES = ("CL", "LISP", "COMMON-LISP")
_STEPS_TO_SUGGEST = 500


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
        #: The variables that are bound dynamically, by changing their entry in `globals`.
        self.specials: set[Symbol] = {STANDARD_OUTPUT, PRINT_ESCAPE, *PRINT_VARIABLES}
        #: Those of them that are special only because a MacLisp function uses them freely.
        self.undeclared_specials: set[Symbol] = set()
        self.functions: dict[Symbol, Closure] = {}
        #: Every name that FLET has bound. Other names need no search of the scope.
        self.local_functions: set[Symbol] = set()
        self.property_lists: dict[Value, Value] = {}
        #: The types of each kind of structure, and its slots with their default forms.
        self.structures: dict[Symbol, tuple[list[Symbol], dict[Symbol, Value]]] = {}
        #: One (tag,) for each CATCH in progress.
        self.catchers: list[tuple[Value]] = []
        #: The type that each HANDLER-CASE or IGNORE-ERRORS in progress takes.
        self.handlers: list[Value] = []
        #: All the values of the latest form, if it had other than one.
        self.all_values: Sequence[Value] | None = None
        #: What EVAL sees: the caller's variables while a FEXPR runs, and otherwise none.
        self.eval_scope: Scope | None = None
        self.symbols_made = 0
        self.random: Random | None = None
        self.output: list[str] = []
        self.column = 0
        self._output_size = 0
        self._depth = 0

    def evaluate(self, form: Value, scope: Scope | None = None) -> Value:
        if type(form) is not Cons:
            self.all_values = None
            return self.variable(form, scope) if type(form) is Symbol else form
        try:
            forms = elements(form.cdr)
            self.budget.spend(1 + (len(forms) >> 3))
            function = self.function(form.car, scope)
            if isinstance(function, Closure):
                if function.is_macro:
                    return self.evaluate_nested(function.name, self.call(function, forms), scope)
                return self._call_closure(function, [self.evaluate(each, scope) for each in forms])
            if function.claims and not self._is_claimed(function, forms, scope):
                function = LISP[function.shadows]
            if function.special:
                _check_count(function, len(forms))
                self.all_values = None
                return function.run(self, forms, scope)
            return self._call_operator(function, [self.evaluate(each, scope) for each in forms])
        except AtnError as error:
            self.locate(error, form)
            raise
        except RecursionError:
            raise LimitError("forms or values are nested past the limit, or circular") from None
        except MemoryError:
            raise LimitError("the grammar's values are past the limit of memory") from None

    def evaluate_all(self, forms: Sequence[Value], scope: Scope | None = None) -> Value:
        value = self.all_values = None
        if len(forms) > 7:
            self.budget.spend(len(forms) >> 3)
        for form in forms:
            value = self.evaluate(form, scope)
        return value

    def evaluate_nested(self, who: Value, form: Value, scope: Scope | None) -> Value:
        """Evaluates a form that was computed, which counts as a call because it may recur."""
        self._descend(who)
        try:
            return self.evaluate(form, scope)
        finally:
            self._depth -= 1

    def evaluate_values(self, form: Value, scope: Scope | None) -> Sequence[Value]:
        """All the values of a form."""
        self.all_values = None
        first = self.evaluate(form, scope)
        values, self.all_values = self.all_values, None
        # What an inner form left behind is told apart by its first value.
        is_current = values is not None and (values[0] if values else None) is first
        return values if values is not None and is_current else [first]

    def give(self, *values: Value) -> Value:
        """Returns several values from an operator."""
        self.all_values = values
        return values[0] if values else None

    def _is_claimed(self, operator: Operator, forms: list[Value], scope: Scope | None) -> bool:
        claims = operator.claims
        return not claims or claims(forms, lambda name: self.is_bound(name, scope), self.operators)

    def function(self, designator: Value, scope: Scope | None = None) -> Operator | Closure:
        """The function that a name, a lambda expression or a function value stands for."""
        if type(designator) is Symbol:
            found = self.find_function(designator, scope)
            if found is None:
                raise ConditionError("UNDEFINED-FUNCTION", self._undefined(designator.name))
            return found
        if isinstance(designator, (Operator, Closure)):
            return designator
        if type(designator) is Cons and type(designator.cdr) is Cons:
            rest = designator.cdr
            if designator.car is LAMBDA:
                body = elements(rest.cdr)
                self.budget.spend(1 + (len(body) >> 3))
                return Closure(LAMBDA, rest.car, body, scope)
            if designator.car is FUNCTION and type(rest.car) is Symbol:
                return self.function(rest.car, scope)
        raise ConditionError("TYPE-ERROR", f"{brief(designator)} is not a function")

    def find_function(self, name: Symbol, scope: Scope | None) -> Operator | Closure | None:
        if name in self.local_functions and (owner := scope_of(("function", name), scope)):
            local: Closure = owner.variables["function", name]
            return local
        return self.functions.get(name) or find_operator(name.name, self.operators)

    def _undefined(self, name: str) -> str:
        if name.rpartition(":")[2] in OUTSIDE:
            return f"{name} is not available: a grammar cannot reach files, programs or the user"
        self.budget.spend(_STEPS_TO_SUGGEST)
        known = [*(function.name for function in self.functions), *self.operators, *LISP]
        hint = did_you_mean(closest(name[:100], known))
        return f"no function named {name[:100]}{hint}"

    def call(self, designator: Value, values: Sequence[Value]) -> Value:
        """Calls a function on arguments that are already evaluated. A macro gives its expansion."""
        function = self.function(designator)
        self.budget.spend()
        if isinstance(function, Closure):
            closure = function
            return self.budget.nested(lambda: self._call_closure(closure, values))
        if function.claims and function.special:
            function = LISP[function.shadows]
        if function.special:
            raise LispError(f"{function.name} is a special form, not a function")
        self._descend(function.name)
        try:
            return self.budget.nested(lambda: self._call_operator(function, values))
        finally:
            self._depth -= 1

    def _call_operator(self, operator: Operator, values: Sequence[Value]) -> Value:
        _check_count(operator, len(values))
        self.all_values = None
        if operator.keywords and len(values) > (count := len(operator.parameters)):
            names = _keyword_names(tuple(operator.keywords))
            found = keyword_values(operator.name, values[count:], [*names])
            keys = {names[keyword]: value for keyword, value in found.items() if keyword in names}
            value = operator.run(self, *values[:count], **keys)
        else:
            value = operator.run(self, *values)
        if self.all_values is not None and Effect.CALLS in operator.effects:
            self.all_values = self.all_values if operator.passes_values else None
        return value

    def _call_closure(self, closure: Closure, values: Sequence[Value]) -> Value:
        if closure.pattern is None:
            closure.pattern = LambdaList(closure.parameters, self.budget)
        key = ("block", closure.name)
        binder = Binder(self, closure.scope, closure.body)
        block = binder.scope
        block.variables[key] = True
        self._descend(closure.name)
        try:
            with binder:
                closure.pattern.bind(binder, closure.name, values)
                return self.evaluate_all(closure.body, binder.scope)
        except Exit as leaving:
            if leaving.target is not block:
                raise
            return leaving.value
        finally:
            block.variables[key] = False
            self._depth -= 1

    def _descend(self, who: Value) -> None:
        if self._depth >= MAX_CALL_DEPTH:
            raise LimitError(f"{who} recursed past the limit of {MAX_CALL_DEPTH:,} calls")
        self._depth += 1

    def variable(self, name: Symbol, scope: Scope | None) -> Value:
        passed = 0
        while scope is not None:
            if name in scope.variables:
                return scope.variables[name]
            scope = scope.parent
            passed += 1
            if not passed & 31:
                self.budget.spend()
        if name in self.globals:
            return self.globals[name]
        return name if name is T or is_keyword(name) else self.free_variable(name)

    def is_bound(self, name: Symbol, scope: Scope | None) -> bool:
        return name in self.globals or scope_of(name, scope) is not None

    def assign(self, name: Value, value: Value, scope: Scope | None) -> None:
        if type(name) is Symbol and (owner := scope_of(name, scope)):
            owner.variables[name] = value
        elif type(name) is not Symbol or name is T or is_keyword(name):
            raise LispError(f"{brief(name)} is not a variable")
        else:
            self.assign_global(name, value)

    def declare_special(self, names: Sequence[Symbol]) -> None:
        self.specials.update(names)
        self.undeclared_specials.difference_update(names)

    def write(self, text: str) -> None:
        self._output_size += len(text)
        self.column = add_text(self.output, text, self._output_size, self.column)

    def take_output(self) -> str:
        """What was printed since the last call."""
        text = "".join(self.output)
        self.output.clear()
        self._output_size = self.column = 0
        return text

    # The engine overrides the rest.

    def properties(self, symbol: Value) -> Value:
        return self.property_lists.get(symbol)

    def set_properties(self, symbol: Value, plist: Value, changed: Sequence[Value]) -> None:
        self.property_lists[symbol] = plist

    def free_variable(self, name: Symbol) -> Value:
        if name in STANDARD_VARIABLES:
            return STANDARD_VARIABLES[name]
        hint = "; for a vector, write (vector …)" if name.name == "#" else ""
        message = f"the variable {name.name[:100]} has no value{hint}"
        raise ConditionError("UNBOUND-VARIABLE", message)

    def assign_global(self, name: Symbol, value: Value) -> None:
        self.globals[name] = value

    def locate(self, error: AtnError, form: Cons) -> None:
        """Called for each form that an error passes through, innermost first."""


@cache
def _keyword_names(names: tuple[str, ...]) -> dict[Value, str]:
    return {sym(":" + name.rstrip("_").replace("_", "-").upper()): name for name in names}


def _check_count(operator: Operator, count: int) -> None:
    if not operator.accepts(count):
        message = count_message(operator.name, operator.minimum, operator.maximum, count)
        raise ConditionError("PROGRAM-ERROR", message)
