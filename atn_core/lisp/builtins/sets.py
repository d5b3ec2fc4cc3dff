"""Lists as sets and as association lists. Results come in the order that SBCL gives."""

from functools import partial

from atn_core.lisp.arguments import as_list, items_of, needs, new_list, paced
from atn_core.lisp.builtins.matching import (
    TEST_KEYS,
    Keys,
    Predicate,
    key_of,
    same_as,
    test_of,
    with_conditions,
)
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect, Role
from atn_core.lisp.values import LONGEST_LIST, Cons, Value, cons, endless, eql, eql_key, truth


def first_tail(lisp: Lisp, matches: Predicate, list_: Value) -> Value:
    rest, passed = list_, 0
    while type(rest) is Cons:
        if matches(rest.car):
            return rest
        rest = rest.cdr
        passed += 1
        if not passed & 3:
            lisp.budget.spend()
            if passed > LONGEST_LIST:
                raise endless()
    if rest is not None:
        raise needs("a list that ends in NIL" if passed else "a list", list_)
    return None


def first_pair(lisp: Lisp, matches: Predicate, alist: Value, by_value: bool = False) -> Value:
    def fits(pair: Value) -> bool:
        if type(pair) is not Cons and pair is not None:
            raise needs("a list of pairs", alist)
        return pair is not None and matches(pair.cdr if by_value else pair.car)

    found = first_tail(lisp, fits, alist)
    return found and found.car


@with_conditions("member", "", asks="{v1} <is/is not> in {v2}", mentions=Role.WORDS)
def _member(lisp: Lisp, matches: Predicate, list_: Value, keys: Keys) -> Value:
    """The tail of the list from the first element that {}, or NIL."""
    return first_tail(lisp, matches, list_)


@with_conditions("assoc", "")
def _assoc(lisp: Lisp, matches: Predicate, alist: Value, keys: Keys) -> Value:
    """The first pair of an association list whose key {}, or NIL."""
    return first_pair(lisp, matches, alist)


@with_conditions("rassoc", "")
def _rassoc(lisp: Lisp, matches: Predicate, alist: Value, keys: Keys) -> Value:
    """The first pair of an association list whose value {}, or NIL."""
    return first_pair(lisp, matches, alist, by_value=True)


@LISP.function("memq memb fmemb", asks="{v1} <is/is not> in {v2}", mentions=Role.WORDS)
def memq(lisp: Lisp, item: Value, list_: Value) -> Value:
    """MEMBER, comparing with EQ."""
    return first_tail(lisp, partial(eql, item), list_)


@LISP.function("assq")
def assq(lisp: Lisp, key: Value, alist: Value) -> Value:
    """ASSOC, comparing with EQ."""
    return first_pair(lisp, partial(eql, key), alist)


@LISP.function("adjoin", Effect.CALLS, TEST_KEYS)
def adjoin(lisp: Lisp, item: Value, list_: Value, **keys: Value) -> Value:
    """The list with the item in front, unless it is there already."""
    is_there = first_tail(lisp, same_as(lisp, key_of(lisp, keys)(item), keys), list_)
    return list_ if is_there else cons(item, list_)


def _among(lisp: Lisp, list_: Value, keys: Keys, is_first: bool = False) -> Predicate:
    """Tells whether an element is in the list. The test gets the first list's element first."""
    key, test = key_of(lisp, keys), test_of(lisp, keys)
    members = [key(item) for item in items_of(lisp, list_)]
    if test is eql:
        known = {eql_key(member) for member in paced(lisp, members)}
        lisp.budget.spend(len(known) >> 1)
        return lambda item: eql_key(key(item)) in known

    def contains(item: Value) -> bool:
        wanted = key(item)
        for member in members:  # noqa: SIM110 (a generator would put recursion on the C stack)
            if test(member, wanted) if is_first else test(wanted, member):
                return True
        return False

    return contains


def _selected(lisp: Lisp, list_: Value, is_there: Predicate, wanted: bool) -> list[Value]:
    items = paced(lisp, items_of(lisp, list_))
    return [item for item in items if is_there(item) == wanted][::-1]


@LISP.function("union nunion", Effect.CALLS, TEST_KEYS)
def union(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """The elements that are in either list."""
    if len(items_of(lisp, first)) < len(items_of(lisp, second)):
        first, second = second, first
        is_there = _among(lisp, second, keys, is_first=True)
    else:
        is_there = _among(lisp, second, keys)
    return new_list(lisp, _selected(lisp, first, is_there, False), second)


@LISP.function("intersection nintersection", Effect.CALLS, TEST_KEYS)
def intersection(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """The elements of the first list that are in the second."""
    return new_list(lisp, _selected(lisp, first, _among(lisp, second, keys), True))


@LISP.function("set-difference nset-difference", Effect.CALLS, TEST_KEYS)
def set_difference(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """The elements of the first list that are not in the second."""
    if second is None:
        return as_list(first)
    return new_list(lisp, _selected(lisp, first, _among(lisp, second, keys), False))


@LISP.function("set-exclusive-or", Effect.CALLS, TEST_KEYS)
def set_exclusive_or(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """The elements that are in just one of the lists."""
    only_first = _selected(lisp, first, _among(lisp, second, keys), False)
    only_second = _selected(lisp, second, _among(lisp, first, keys, is_first=True), False)
    return new_list(lisp, only_second + only_first)


@LISP.function("subsetp", Effect.CALLS, TEST_KEYS)
def subsetp(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """True if every element of the first list is in the second."""
    return truth(not _selected(lisp, first, _among(lisp, second, keys), False))
