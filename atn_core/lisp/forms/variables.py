"""Binding variables and local functions, and taking several values."""

from atn_core.lisp.arguments import as_count, as_list, as_name, items_of, needs, new_list, reserve
from atn_core.lisp.binding import DECLARE, Binder
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.lambda_list import LambdaList
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import Value, cons, make_list, one_or_many, sym


def bind_all(lisp: Lisp, binder: Binder, bindings: Value, in_turn: bool) -> list[list[Value]]:
    """Binds `(name value …)` lists, one by one or all at once. Gives them taken apart."""
    parts = [one_or_many(binding) or [None] for binding in items_of(lisp, bindings)]
    lisp.budget.spend(sum(map(len, parts)) >> 2)
    if in_turn:
        for each in parts:
            binder.bind(each[0], binder.evaluate(each[1]) if len(each) > 1 else None)
    else:
        outer = binder.scope.parent
        values = [lisp.evaluate(each[1], outer) if len(each) > 1 else None for each in parts]
        for each, value in zip(parts, values, strict=True):
            binder.bind(each[0], value)
    return parts


def _let(lisp: Lisp, forms: list[Value], scope: Scope | None, in_turn: bool) -> Value:
    body = forms[1:]
    with Binder(lisp, scope, body) as binder:
        bind_all(lisp, binder, forms[0], in_turn)
        return lisp.evaluate_all(body, binder.scope)


@LISP.special("let", "bindings:bindings forms...")
def let(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms with each `(name value)` bound. A bare name is bound to NIL."""
    return _let(lisp, forms, scope, in_turn=False)


@LISP.special("let*", "bindings:bindings_in_turn forms...")
def let_in_turn(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As LET, but each value sees the names before it."""
    return _let(lisp, forms, scope, in_turn=True)


@LISP.special("progv", "names:named_variable values forms...", Effect.PERSISTS | Effect.CALLS)
def progv(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms with a computed list of variables bound dynamically."""
    names, values = [items_of(lisp, lisp.evaluate(form, scope)) for form in forms[:2]]
    declaration = make_list([DECLARE, cons(sym("SPECIAL"), new_list(lisp, names))])
    with Binder(lisp, None, [declaration]) as binder:
        for name, value in zip(names, values, strict=False):
            lisp.budget.spend(len(names) >> 6)
            binder.bind(name, value)
        return lisp.evaluate_all(forms[2:], scope)


@LISP.special("destructuring-bind", "pattern:parameters list forms...")
def destructuring_bind(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms with the names of a lambda list bound to the parts of the list."""
    value = lisp.evaluate(forms[1], scope)
    with Binder(lisp, scope, forms[2:]) as binder:
        LambdaList(as_list(forms[0]), lisp.budget).match(binder, value, value, "DESTRUCTURING-BIND")
        return lisp.evaluate_all(forms[2:], binder.scope)


def _with_functions(
    lisp: Lisp, forms: list[Value], scope: Scope | None, recursive: bool, macros: bool = False
) -> Value:
    inner = Scope({}, scope)
    for definition in items_of(lisp, forms[0]):
        parts = items_of(lisp, definition)
        if len(parts) < 2:
            raise needs("(name parameters form…)", definition)
        lisp.budget.spend()
        name = as_name(parts[0])
        lisp.local_functions.add(name)
        home = inner if recursive else scope
        inner.variables["function", name] = Closure(name, parts[1], parts[2:], home, macros)
    return lisp.evaluate_all(forms[1:], inner)


@LISP.special("flet", "functions:functions forms...")
def flet(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms with local functions, each written `(name parameters form…)`."""
    return _with_functions(lisp, forms, scope, recursive=False)


@LISP.special("labels", "functions:recursive_functions forms...")
def labels(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As FLET, but the functions can call themselves and each other."""
    return _with_functions(lisp, forms, scope, recursive=True)


@LISP.special("macrolet", "macros:functions forms:mixed...", Effect.CALLS)
def macrolet(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As FLET, for macros."""
    return _with_functions(lisp, forms, scope, recursive=False, macros=True)


@LISP.function("values")
def values_(lisp: Lisp, *values: Value) -> Value:
    """Gives several values, or none. Most callers see only the first."""
    return lisp.give(*values)


@LISP.function("values-list")
def values_list(lisp: Lisp, list_: Value) -> Value:
    """Gives the elements of the list as several values."""
    return lisp.give(*items_of(lisp, list_))


@LISP.special("multiple-value-bind", "names:parameters form forms...")
def multiple_value_bind(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms with the names bound to the values of the first."""
    values = iter(lisp.evaluate_values(forms[1], scope))
    with Binder(lisp, scope, forms[2:]) as binder:
        for name in items_of(lisp, forms[0]):
            lisp.budget.spend()
            binder.bind(name, next(values, None))
        return lisp.evaluate_all(forms[2:], binder.scope)


@LISP.special("multiple-value-list", "form")
def multiple_value_list(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """A list of all the values of the form."""
    return new_list(lisp, lisp.evaluate_values(forms[0], scope))


@LISP.special("multiple-value-call", "function:called forms...", Effect.CALLS)
def multiple_value_call(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Calls the function on all the values of all the forms."""
    function = lisp.evaluate(forms[0], scope)
    values: list[Value] = []
    for form in forms[1:]:
        values += lisp.evaluate_values(form, scope)
        reserve(lisp, len(values))
    return lisp.call(function, values)


@LISP.special("multiple-value-prog1", "first forms...")
def multiple_value_prog1(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As PROG1, but gives all the values of the first form."""
    values = lisp.evaluate_values(forms[0], scope)
    lisp.evaluate_all(forms[1:], scope)
    return lisp.give(*values)


@LISP.special("nth-value", "index form")
def nth_value(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """One of the values of the form, counted from 0."""
    index = as_count(lisp.evaluate(forms[0], scope))
    values = lisp.evaluate_values(forms[1], scope)
    return values[index] if index < len(values) else None
