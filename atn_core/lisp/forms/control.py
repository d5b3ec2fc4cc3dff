"""Sequencing and choice."""

from collections.abc import Sequence

from atn_core.lisp.arguments import as_pair, items_of, misuse, paced
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.type_specifiers import has_type
from atn_core.lisp.values import Cons, Symbol, T, Value, elements, eql, sym

_OTHERWISE = sym("OTHERWISE")


@LISP.special("quote", "object:datum")
def quote(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The object itself, unevaluated. Written `'object`."""
    return forms[0]


@LISP.special("progn locally time", "forms...", logic=Logic.SEQUENCE)
def progn(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms in order, and gives the value of the last."""
    return lisp.evaluate_all(forms, scope)


@LISP.special("if", "test then else...", logic=Logic.IF)
def if_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates `then` if the test is true, and the rest otherwise."""
    if lisp.evaluate(forms[0], scope) is not None:
        return lisp.evaluate(forms[1], scope)
    return lisp.evaluate_all(forms[2:], scope)


@LISP.special("when", "test forms...", logic=Logic.WHEN)
def when(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms if the test is true."""
    return lisp.evaluate_all(() if lisp.evaluate(forms[0], scope) is None else forms[1:], scope)


@LISP.special("cond", "clauses:clause...", logic=Logic.COND)
def cond(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the rest of the first `(test form…)` clause whose test is true."""
    for form in forms:
        clause = items_of(lisp, form)
        if clause and (value := lisp.evaluate(clause[0], scope)) is not None:
            return lisp.evaluate_all(clause[1:], scope) if clause[1:] else lisp.give(value)
    return lisp.give(None)


@LISP.special("and", "forms...", logic=Logic.ALL)
def and_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """NIL as soon as a form is NIL; otherwise the value of the last."""
    for form in forms[:-1]:
        if lisp.evaluate(form, scope) is None:
            return lisp.give(None)
    return lisp.evaluate(forms[-1], scope) if forms else T


@LISP.special("or", "forms...", logic=Logic.ANY)
def or_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The first value that is not NIL."""
    for form in forms[:-1]:
        if (value := lisp.evaluate(form, scope)) is not None:
            return lisp.give(value)
    return lisp.evaluate_all(forms[-1:], scope)


@LISP.special("unless", "test forms...", logic=Logic.UNLESS)
def unless(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms if the test is false."""
    return lisp.evaluate_all(forms[1:] if lisp.evaluate(forms[0], scope) is None else (), scope)


@LISP.special("prog1", "first forms...")
def prog1(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms in order, and gives the value of the first."""
    value = lisp.evaluate(forms[0], scope)
    lisp.evaluate_all(forms[1:], scope)
    return lisp.give(value)


@LISP.special("prog2", "first second forms...")
def prog2(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms in order, and gives the value of the second."""
    lisp.evaluate(forms[0], scope)
    return prog1(lisp, forms[1:], scope)


@LISP.special("the", "type:datum form")
def the(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The value of the form. The type is not checked."""
    return lisp.evaluate(forms[1], scope)


@LISP.special("comment declare", "remarks:datum...", logic=Logic.REMARK)
def comment(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Does nothing. At the start of a body, `(declare (special name…))` binds dynamically."""
    return None


@LISP.special("eval-when", "situations:datum forms...")
def eval_when(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms, whatever the situations."""
    return lisp.evaluate_all(forms[1:], scope)


def _choose(
    lisp: Lisp, key: Value, clauses: Sequence[Value], by_type: bool = False
) -> list[Value] | None:
    """The forms of the first clause that fits the key."""
    for clause in paced(lisp, clauses):
        keys = as_pair(clause).car
        if keys is T or keys is _OTHERWISE:
            fits = True
        elif by_type:
            fits = has_type(lisp, key, keys)
        elif type(keys) is Cons:
            fits = any(eql(key, each) for each in paced(lisp, items_of(lisp, keys)))
        else:
            fits = keys is not None and eql(key, keys)
        if fits:
            return elements(clause.cdr)
    return None


@LISP.special("case caseq", "key clauses:case...")
def case(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the first `(keys form…)` clause that lists the key, or has T or OTHERWISE."""
    return lisp.evaluate_all(_choose(lisp, lisp.evaluate(forms[0], scope), forms[1:]) or (), scope)


@LISP.special("typecase", "value clauses:case...", Effect.CALLS, logic=Logic.TESTS_TYPES)
def typecase(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the first `(type form…)` clause whose type the value has."""
    chosen = _choose(lisp, lisp.evaluate(forms[0], scope), forms[1:], by_type=True)
    return lisp.evaluate_all(chosen or (), scope)


def _insist(lisp: Lisp, forms: list[Value], scope: Scope | None, by_type: bool) -> Value:
    key = lisp.evaluate(forms[0], scope)
    chosen = _choose(lisp, key, forms[1:], by_type)
    if chosen is None:
        raise misuse(f"no clause fits {brief(key)}", "TYPE-ERROR")
    return lisp.evaluate_all(chosen, scope)


@LISP.special("ecase ccase", "key clauses:case...")
def ecase(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As CASE, but it is an error if no clause fits."""
    return _insist(lisp, forms, scope, by_type=False)


@LISP.special("etypecase", "value clauses:case...", Effect.CALLS, logic=Logic.TESTS_TYPES)
def etypecase(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As TYPECASE, but it is an error if no clause fits."""
    return _insist(lisp, forms, scope, by_type=True)


@LISP.special("selectq", "key clauses:case_or_default...")
def selectq(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As CASE. As in Interlisp, the last clause may be a single form, which is the default."""
    key, clauses = lisp.evaluate(forms[0], scope), forms[1:]
    has_default = bool(clauses) and _is_default(lisp, clauses[-1], scope)
    chosen = _choose(lisp, key, clauses[:-1] if has_default else clauses)
    if chosen is None:
        chosen = clauses[-1:] if has_default else []
    return lisp.evaluate_all(chosen, scope)


def _is_default(lisp: Lisp, last: Value, scope: Scope | None) -> bool:
    if type(last) is not Cons:
        return True
    return type(last.car) is Symbol and lisp.find_function(last.car, scope) is not None
