"""Sequencing and choice."""

from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import T, Value, elements


@LISP.special("quote", "object:datum")
def quote(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The object itself, unevaluated. Written `'object`."""
    return forms[0]


@LISP.special("progn", "forms...")
def progn(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms in order, and gives the value of the last."""
    return lisp.evaluate_all(forms, scope)


@LISP.special("if", "test then else...")
def if_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates `then` if the test is true, and the rest otherwise."""
    if lisp.evaluate(forms[0], scope) is not None:
        return lisp.evaluate(forms[1], scope)
    return lisp.evaluate_all(forms[2:], scope)


@LISP.special("when", "test forms...")
def when(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms if the test is true."""
    return None if lisp.evaluate(forms[0], scope) is None else lisp.evaluate_all(forms[1:], scope)


@LISP.special("cond", "clauses:clause...")
def cond(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the rest of the first `(test form…)` clause whose test is true."""
    for clause in map(elements, forms):
        if clause and (value := lisp.evaluate(clause[0], scope)) is not None:
            return lisp.evaluate_all(clause[1:], scope) if clause[1:] else value
    return None


@LISP.special("and", "forms...")
def and_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """NIL as soon as a form is NIL; otherwise the value of the last."""
    value: Value = T
    for form in forms:
        if (value := lisp.evaluate(form, scope)) is None:
            break
    return value


@LISP.special("or", "forms...")
def or_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The first value that is not NIL."""
    for form in forms:
        if (value := lisp.evaluate(form, scope)) is not None:
            return value
    return None
