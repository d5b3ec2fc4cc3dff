"""Building and cutting lists."""

from atn_core.lisp.arguments import (
    as_count,
    as_list,
    cells_of,
    check_length,
    items_of,
    needs,
    new_list,
    reserve,
)
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Cons, Value, cons, eql, make_list, truth


@LISP.function("list", logic=Logic.CONSTRUCTS)
def list_(lisp: Lisp, *items: Value) -> Value:
    """A new list of the items."""
    return new_list(lisp, items)


@LISP.function("list*")
def list_onto(lisp: Lisp, item: Value, *more: Value) -> Value:
    """A list of the items, whose tail is the last of them."""
    return new_list(lisp, [item, *more[:-1]], more[-1]) if more else item


@LISP.function("make-list")
def make_list_(lisp: Lisp, length: Value, *, initial_element: Value = None) -> Value:
    """A list of the given length, with the same element throughout."""
    return make_list([initial_element] * reserve(lisp, as_count(length)))


@LISP.function("append", logic=Logic.APPENDS)
def append(lisp: Lisp, *lists: Value) -> Value:
    """The lists joined into one. All but the last are copied."""
    items: list[Value] = []
    for each in lists[:-1]:
        items += items_of(lisp, each)
        check_length(len(items))
    return new_list(lisp, items, lists[-1] if lists else None)


@LISP.function("nconc", Effect.PERSISTS)
def nconc(lisp: Lisp, *lists: Value) -> Value:
    """The lists joined into one, by changing the last pair of each."""
    joined = lists[-1] if lists else None
    for each in reversed(lists[:-1]):
        if each is not None:
            cells_of(lisp, each)[-1].cdr = joined
            joined = each
    return joined


@LISP.function("append1")
def append1(lisp: Lisp, list_: Value, item: Value) -> Value:
    """A copy of the list with the item added at the end."""
    return new_list(lisp, items_of(lisp, list_), cons(item, None))


@LISP.function("nconc1", Effect.PERSISTS)
def nconc1(lisp: Lisp, list_: Value, item: Value) -> Value:
    """Adds the item to the end of the list itself."""
    return nconc(lisp, list_, cons(item, None))


@LISP.function("revappend nreconc")
def revappend(lisp: Lisp, list_: Value, tail: Value) -> Value:
    """The list reversed, followed by the tail."""
    return new_list(lisp, items_of(lisp, list_)[::-1], tail)


@LISP.function("last")
def last(lisp: Lisp, list_: Value, count: Value = 1) -> Value:
    """The last pair of a list, or its last `count` pairs."""
    pairs = cells_of(lisp, list_)
    if not pairs:
        return None
    return pairs[-min(count, len(pairs))] if as_count(count) else pairs[-1].cdr


@LISP.function("butlast")
def butlast(lisp: Lisp, list_: Value, count: Value = 1) -> Value:
    """A copy of the list without its last element, or its last `count`."""
    items = [pair.car for pair in cells_of(lisp, list_)]
    return new_list(lisp, items[: max(len(items) - as_count(count), 0)])


@LISP.function("nbutlast", Effect.PERSISTS)
def nbutlast(lisp: Lisp, list_: Value, count: Value = 1) -> Value:
    """As BUTLAST, but cuts the list itself."""
    pairs = cells_of(lisp, list_)
    if as_count(count) >= len(pairs):
        return None
    pairs[-count - 1].cdr = None
    return list_


@LISP.function("ldiff")
def ldiff(lisp: Lisp, list_: Value, tail: Value) -> Value:
    """A copy of the part of the list that comes before the tail."""
    pairs = cells_of(lisp, list_)
    for index, pair in enumerate(pairs):
        if eql(pair, tail):
            return new_list(lisp, [pair.car for pair in pairs[:index]])
    end = pairs[-1].cdr if pairs else None
    return new_list(lisp, [pair.car for pair in pairs], None if eql(end, tail) else end)


@LISP.function("tailp")
def tailp(lisp: Lisp, tail: Value, list_: Value) -> Value:
    """True if the tail is the list itself or one of its CDRs."""
    pairs = cells_of(lisp, list_)
    return truth(any(eql(tail, each) for each in (*pairs, pairs[-1].cdr if pairs else None)))


@LISP.function("copy-list")
def copy_list(lisp: Lisp, list_: Value) -> Value:
    """A new list with the same elements."""
    return ldiff(lisp, list_, None)


@LISP.function("list-length")
def list_length(lisp: Lisp, list_: Value) -> Value:
    """The length of a list, or NIL if it is circular."""
    length, marker = 0, None
    while as_list(list_) is not None:
        lisp.budget.spend()
        if list_ is marker:
            return None
        length += 1
        # The marker moves on at each power of two, so a cycle comes back to it.
        marker = marker if length & (length - 1) else list_
        list_ = list_.cdr
    return length


@LISP.function("endp")
def endp(lisp: Lisp, list_: Value) -> Value:
    """True of the empty list. It is an error to give it anything but a list."""
    return truth(as_list(list_) is None)


@LISP.function("mklist")
def mklist(lisp: Lisp, value: Value) -> Value:
    """The value if it is a list, and otherwise a list of it."""
    return value if value is None or type(value) is Cons else cons(value, None)


@LISP.function("acons")
def acons(lisp: Lisp, key: Value, value: Value, alist: Value) -> Value:
    """The association list with `(key . value)` in front."""
    return cons(cons(key, value), alist)


@LISP.function("pairlis")
def pairlis(lisp: Lisp, keys: Value, values: Value, alist: Value = None) -> Value:
    """The association list with each key paired with its value in front, last pair first."""
    firsts, seconds = items_of(lisp, keys), items_of(lisp, values)
    if len(firsts) != len(seconds):
        raise needs(f"as many values as there are keys in {brief(keys)}", values)
    reserve(lisp, len(firsts))
    return new_list(lisp, [*map(cons, firsts, seconds)][::-1], alist)


@LISP.function("copy-alist")
def copy_alist(lisp: Lisp, alist: Value) -> Value:
    """A new association list with new pairs."""
    items = items_of(lisp, alist)
    reserve(lisp, len(items))
    return new_list(
        lisp, [cons(each.car, each.cdr) if type(each) is Cons else each for each in items]
    )
