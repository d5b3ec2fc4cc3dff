"""Defining functions and variables."""

from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import Value


@LISP.special("defun", "name:datum parameters:parameters forms...", Effect.PERSISTS)
def defun(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a function."""
    lisp.functions[forms[0]] = Closure(forms[0], forms[1], forms[2:], scope)
    return forms[0]


@LISP.special("defvar", "name:place [value] [documentation]", Effect.PERSISTS)
def defvar(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a global variable, unless it has a value already."""
    if forms[0] not in lisp.globals:
        lisp.assign(forms[0], lisp.evaluate_all(forms[1:2], scope), None)
    return forms[0]


@LISP.special("setq setf", "pairs:assignments...", Effect.PERSISTS)
def setq(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Gives each variable the value that follows it."""
    value = None
    for name, form in zip(forms[::2], forms[1::2], strict=False):
        value = lisp.evaluate(form, scope)
        lisp.assign(name, value, scope)
    return value
