"""Defining functions, macros and global variables."""

from atn_core.lisp.arguments import as_name, as_pair, checked, items_of, needs, new_list
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.binding import special_names
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.function_types import EXPR, FUNCTION_TYPES, define
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.places import setter_name
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import (
    LAMBDA,
    Cons,
    Symbol,
    Value,
    elements,
    lisp_call,
    make_list,
    quoted,
    sym,
)

_REST, _SETF = sym("&REST"), sym("SETF")


@LISP.special("lambda", "parameters:parameters forms...")
def lambda_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """A function without a name, which keeps the variables around it."""
    return Closure(LAMBDA, forms[0], forms[1:], scope)


@LISP.special("function *function", "name:function")
def function(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The function that a name or a lambda expression stands for. Written `#'name`."""
    return lisp.function(_function_name(forms[0]), scope)


def _function_name(name: Value) -> Value:
    is_setter = type(name) is Cons and name.car is _SETF
    return setter_name(as_name(as_pair(name.cdr).car)) if is_setter else name


def split_definition(forms: list[Value]) -> tuple[Value, Value, Value, list[Value]]:
    """The name, MacLisp function type, parameters and body among DEFUN's arguments."""
    name, kind, rest = _function_name(forms[0]), EXPR, forms[1:]
    if type(name) is Cons:
        name, kind = name.car, as_pair(name.cdr).car
    elif rest[1:] and rest[0] in FUNCTION_TYPES:
        kind, rest = rest[0], rest[1:]
    elif rest[1:] and name in FUNCTION_TYPES and type(rest[0]) is Symbol:
        name, kind, rest = rest[0], name, rest[1:]
    return name, kind, rest[0], rest[1:]


@LISP.special(
    "defun", "name:new_function parameters:parameters forms...", Effect.PERSISTS | Effect.DEFINES
)
def defun(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a function. MacLisp's FEXPR or MACRO may follow the name."""
    name, kind, parameters, body = split_definition(forms)
    define(lisp, as_name(name), kind, Closure(name, parameters, body, scope))
    return name


@LISP.special("defineq", "definitions:mixed...", Effect.PERSISTS | Effect.DEFINES)
def defineq(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines Interlisp functions, each written `(name (lambda parameters form…))`."""
    for definition in forms:
        parts = items_of(lisp, definition)
        body = items_of(lisp, parts[1]) if len(parts) == 2 else []
        if len(body) < 2 or body[0] is not LAMBDA:
            raise needs("(name (lambda parameters form…))", definition)
        lisp.evaluate(make_list([sym("DEFUN"), parts[0], *body[1:]]), scope)
    return new_list(lisp, [definition.car for definition in forms])


@LISP.special("call-fexpr", "function:datum arguments:mixed...", Effect.CALLS | Effect.PERSISTS)
def call_fexpr(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """What a call of a FEXPR expands to. Within the function, EVAL sees the caller's variables."""
    fexpr = checked(forms[0], Closure, "a function")
    # The optional second parameter is MacLisp's pointer to the caller's bindings.
    values = [new_list(lisp, forms[1:]), None][: len(elements(fexpr.parameters))]
    outer, lisp.eval_scope = lisp.eval_scope, scope
    try:
        return lisp.call(fexpr, values)
    finally:
        lisp.eval_scope = outer


@LISP.special(
    "defmacro", "name:new_macro parameters:parameters forms...", Effect.PERSISTS | Effect.DEFINES
)
def defmacro(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a macro: a function from the unevaluated arguments to the form to evaluate."""
    name, parameters = as_name(forms[0]), forms[1]
    if type(parameters) is Symbol:
        parameters = make_list([_REST, parameters])
    lisp.functions[name] = Closure(name, parameters, forms[2:], scope, is_macro=True)
    return name


@LISP.special(
    "defsetf", "accessor:datum updater:function [documentation]", Effect.PERSISTS | Effect.DEFINES
)
def defsetf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Makes SETF of `(accessor argument…)` call `(updater argument… value)`."""
    name, value, rest = setter_name(as_name(forms[0])), Symbol("VALUE"), Symbol("REST")
    arguments = lisp_call("APPEND", rest, lisp_call("LIST", value))
    call = lisp_call("APPLY", quoted(as_name(forms[1])), arguments)
    lisp.functions[name] = Closure(name, make_list([value, _REST, rest]), [call], None)
    return forms[0]


@LISP.special("defvar", "name:place [value] [documentation]", Effect.PERSISTS | Effect.DEFINES)
def defvar(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a special variable, and gives it the value unless it has one already."""
    lisp.declare_special([as_name(forms[0])])
    if forms[1:] and forms[0] not in lisp.globals:
        lisp.assign(forms[0], lisp.evaluate(forms[1], scope), None)
    return forms[0]


@LISP.special(
    "defparameter defconstant defconst",
    "name:place value [documentation]",
    Effect.PERSISTS | Effect.DEFINES,
)
def defparameter(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a special variable, and gives it the value."""
    lisp.declare_special([as_name(forms[0])])
    lisp.assign(forms[0], lisp.evaluate(forms[1], scope), None)
    return forms[0]


@LISP.special(
    "declaim", "declarations:datum...", Effect.PERSISTS | Effect.DEFINES, logic=Logic.DECLARES
)
def declaim(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """`(special name…)` makes the variables special everywhere. Other declarations do nothing."""
    lisp.declare_special(special_names(lisp, forms))
    return None


@LISP.function("proclaim", Effect.PERSISTS | Effect.DEFINES, logic=Logic.DECLARES)
def proclaim(lisp: Lisp, declaration: Value) -> Value:
    """As DECLAIM, for one declaration that is evaluated."""
    return declaim(lisp, [declaration], None)
