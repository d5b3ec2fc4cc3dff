"""The everyday functions and forms."""

import math
import operator as op
import re
from itertools import pairwise, product

from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import show
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import (
    LAMBDA,
    SPLICE,
    UNQUOTE,
    Cons,
    Symbol,
    T,
    cells,
    cons,
    elements,
    eql,
    intern,
    make_list,
    one_or_many,
    truth,
)

F, S = LISP.function, LISP.special


def _path(path):
    def run(lisp, x):
        for step in reversed(path):
            x = x and (x.car if step == "a" else x.cdr)
        return x

    return run


for n in range(1, 5):
    for path in product("ad", repeat=n):
        F(f"c{''.join(path)}r")(_path(path))
for name, path in dict(first="a", rest="d", second="ad", third="add").items():
    F(name)(_path(path))


def equal(a, b):
    return equal(a.car, b.car) and equal(a.cdr, b.cdr) if type(a) is type(b) is Cons else eql(a, b)


def _quasi(lisp, x, scope):
    if type(x) is not Cons:
        return x
    if x.car is UNQUOTE:
        return lisp.evaluate(x.cdr.car, scope)
    if type(x.car) is Cons and x.car.car is SPLICE:
        return make_list(elements(lisp.evaluate(x.car.cdr.car, scope)), _quasi(lisp, x.cdr, scope))
    return cons(_quasi(lisp, x.car, scope), _quasi(lisp, x.cdr, scope))


def _let(lisp, forms, scope, sequential):
    inner = Scope({}, scope)
    for name, *value in map(one_or_many, elements(forms[0])):
        inner.variables[name] = lisp.evaluate_all(value, inner if sequential else scope)
    return lisp.evaluate_all(forms[1:], inner)


def _case(lisp, forms, scope):
    key = lisp.evaluate(forms[0], scope)
    for keys, *body in map(elements, forms[1:]):
        if show(keys) in ("T", "OTHERWISE") or any(eql(key, k) for k in one_or_many(keys)):
            return lisp.evaluate_all(body, scope)


def _dolist(lisp, forms, scope):
    name, items, *result = elements(forms[0])
    for item in elements(lisp.evaluate(items, scope)):
        lisp.evaluate_all(forms[1:], Scope({name: item}, scope))
    return lisp.evaluate_all(result, scope)


def _format(lisp, to, control, *values):
    rest = iter(values)
    text = re.sub(
        "~(.)", lambda m: "\n" if m[1] in "%&" else show(next(rest), m[1] in "sS"), control
    )
    return text if to is None else lisp.write(text)


def _compare(test):
    return lambda lisp, *n: truth(all(test(a, b) for a, b in pairwise(n)))


F("cons")(lambda lisp, a, b: cons(a, b))
F("append")(
    lambda lisp, *ls: make_list([x for l in ls[:-1] for x in elements(l)], ls[-1] if ls else None)
)
F("member memq")(lambda lisp, x, l: next((c for c in cells(l) if equal(x, c.car)), None))
F("assoc assq")(lambda lisp, x, l: next((c for c in elements(l) if c and equal(x, c.car)), None))
F("equal")(lambda lisp, a, b: truth(equal(a, b)))
F("atom")(lambda lisp, a: truth(type(a) is not Cons))
F("consp")(lambda lisp, a: truth(type(a) is Cons))
F("symbolp")(lambda lisp, a: truth(a is None or type(a) is Symbol))
F("stringp")(lambda lisp, a: truth(type(a) is str))
F("numberp")(lambda lisp, a: truth(type(a) in (int, float)))
F("length")(lambda lisp, l: len(l if type(l) is str else elements(l)))
F("reverse")(lambda lisp, l: make_list(elements(l)[::-1]))
F("last")(lambda lisp, l: [None, *cells(l)][-1])
F("mapcar", Effect.CALLS)(
    lambda lisp, f, *ls: make_list([lisp.call(f, r) for r in zip(*map(elements, ls))])
)
F("funcall", Effect.CALLS)(lambda lisp, f, *a: lisp.call(f, a))
F("apply", Effect.CALLS)(lambda lisp, f, *a: lisp.call(f, [*a[:-1], *elements(a[-1])]))
F("eval", Effect.CALLS)(lambda lisp, f: lisp.evaluate(f))
F("+ plus")(lambda lisp, *n: sum(n))
F("* times")(lambda lisp, *n: math.prod(n))
F("- difference")(lambda lisp, a, *n: a - sum(n) if n else -a)
F("1+ add1")(lambda lisp, a: a + 1)
F("1- sub1")(lambda lisp, a: a - 1)
for name, test in {
    "=": op.eq,
    "< lessp": op.lt,
    "> greaterp": op.gt,
    "<=": op.le,
    ">=": op.ge,
}.items():
    F(name)(_compare(test))
F("string symbol-name")(lambda lisp, a: show(a, False))
F("string=")(lambda lisp, a, b: truth(show(a, False) == show(b, False)))
F("string-upcase")(lambda lisp, a: show(a, False).upper())
F("intern")(lambda lisp, a: intern(a))
F("princ", Effect.PRINTS)(lambda lisp, a: lisp.write(show(a, False)) or a)
F("print", Effect.PRINTS)(lambda lisp, a: lisp.write(f"\n{show(a)} ") or a)
F("terpri", Effect.PRINTS)(lambda lisp: lisp.write("\n"))
F("format", Effect.PRINTS)(_format)
S("backquote", "template:backquote")(lambda lisp, f, s: _quasi(lisp, f[0], s))
S("let", "bindings:bindings forms...")(lambda lisp, f, s: _let(lisp, f, s, False))
S("let*", "bindings:bindings forms...")(lambda lisp, f, s: _let(lisp, f, s, True))
S("lambda", "parameters:parameters forms...")(lambda lisp, f, s: Closure(LAMBDA, f[0], f[1:], s))
S("function", "name:function")(lambda lisp, f, s: lisp.function(f[0], s))
S("unless", "test forms...")(
    lambda lisp, f, s: lisp.evaluate_all(f[1:], s) if lisp.evaluate(f[0], s) is None else None
)
S("case", "key clauses:case...")(_case)
S("dolist", "iteration:iteration forms:statement...")(_dolist)
