"""Pairs: CONS, the CAR and CDR family, and changing a pair in place."""

from itertools import product

from atn_core.lisp.arguments import as_count, as_list, as_pair
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.places import stores
from atn_core.lisp.values import (
    Cons,
    Value,
    cons,
)

_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


@LISP.function("cons", logic=Logic.CONSTRUCTS)
def cons_(lisp: Lisp, item: Value, list_: Value) -> Value:
    """A new pair: the list with the item in front."""
    return cons(item, list_)


@LISP.function("xcons")
def xcons(lisp: Lisp, list_: Value, item: Value) -> Value:
    """CONS with its arguments the other way round."""
    return cons(item, list_)


@LISP.function("ncons")
def ncons(lisp: Lisp, item: Value) -> Value:
    """A list of the one item."""
    return cons(item, None)


@LISP.function("car first", logic=Logic.SEES_HEAD)
def car(lisp: Lisp, list_: Value) -> Value:
    """The first element of a list; NIL for NIL."""
    return list_.car if type(list_) is Cons else as_list(list_)


@LISP.function("cdr rest")
def cdr(lisp: Lisp, list_: Value) -> Value:
    """A list without its first element; NIL for NIL."""
    return list_.cdr if type(list_) is Cons else as_list(list_)


@stores("car first")
def _store_car(lisp: Lisp, value: Value, pair: Value) -> Value:
    as_pair(pair).car = value


@stores("cdr rest")
def _store_cdr(lisp: Lisp, value: Value, pair: Value) -> Value:
    as_pair(pair).cdr = value


def _follow(value: Value, steps: str) -> Value:
    for step in steps:
        if type(value) is not Cons:
            return as_list(value)
        value = value.car if step == "a" else value.cdr
    return value


def _declare_path(name: str, path: str, doc: str) -> None:
    steps = path[::-1]

    @LISP.function(name, doc=doc)
    def follow(lisp: Lisp, list_: Value) -> Value:
        return _follow(list_, steps)

    @stores(name)
    def store(lisp: Lisp, value: Value, list_: Value) -> Value:
        (_store_car if path[0] == "a" else _store_cdr)(lisp, value, _follow(list_, steps[:-1]))


for _path in ["".join(steps) for length in (2, 3, 4) for steps in product("ad", repeat=length)]:
    _calls = "".join(f"(c{step}r " for step in _path)
    _declare_path(f"c{_path}r", _path, f"Short for `{_calls}list{')' * len(_path)}`.")
for _index, _name in enumerate(_ORDINALS, 1):
    _declare_path(_name, "a" + "d" * _index, f"The {_name} element of a list, or NIL.")


@LISP.function("nthcdr")
def nthcdr(lisp: Lisp, index: Value, list_: Value) -> Value:
    """A list without its first `index` elements."""
    for passed in range(as_count(index)):
        if as_list(list_) is None:
            break
        if passed & 7 == 7:
            lisp.budget.spend()
        list_ = list_.cdr
    return list_


@LISP.function("nth")
def nth(lisp: Lisp, index: Value, list_: Value) -> Value:
    """The element at an index counted from 0, or NIL past the end."""
    return car(lisp, nthcdr(lisp, index, list_))


@stores("nth")
def _store_nth(lisp: Lisp, value: Value, index: Value, list_: Value) -> Value:
    as_pair(nthcdr(lisp, index, list_)).car = value


@LISP.function("rplaca", Effect.PERSISTS)
def rplaca(lisp: Lisp, pair: Value, value: Value) -> Value:
    """Changes the first half of a pair, and gives the pair."""
    as_pair(pair).car = value
    return pair


@LISP.function("rplacd", Effect.PERSISTS)
def rplacd(lisp: Lisp, pair: Value, value: Value) -> Value:
    """Changes the second half of a pair, and gives the pair."""
    as_pair(pair).cdr = value
    return pair
