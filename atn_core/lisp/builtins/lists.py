"""Pairs and lists."""

from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP
from atn_core.lisp.values import Cons, Value, eql, make_list, truth


@LISP.function("list")
def list_(lisp: Lisp, *items: Value) -> Value:
    """A new list of the items."""
    return make_list(items)


@LISP.function("not null")
def not_(lisp: Lisp, value: Value) -> Value:
    """True of NIL."""
    return truth(value is None)


@LISP.function("listp")
def listp(lisp: Lisp, value: Value) -> Value:
    """True of a pair or NIL."""
    return truth(value is None or type(value) is Cons)


@LISP.function("eq eql")
def eq(lisp: Lisp, first: Value, second: Value) -> Value:
    """True of one and the same symbol, number, character, string or pair."""
    return truth(eql(first, second))
