"""Copying and substituting throughout nested lists."""

from collections.abc import Callable

from atn_core.lisp.builtins.matching import (
    TEST_KEYS,
    Keys,
    Predicate,
    key_of,
    same_as,
    test_of,
    with_replacements,
)
from atn_core.lisp.builtins.sets import first_pair
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.values import Cons, T, Value, cons


def _rebuilt(
    lisp: Lisp, tree: Value, replace: Callable[[Value], Cons | None], in_place: bool = False
) -> Value:
    """The tree or a copy. Where `replace` gives a pair, its CDR stands for the subtree."""
    root = cons(tree, None)
    pending = [(root, "car")]
    while pending:
        parent, side = pending.pop()
        part = getattr(parent, side)
        if found := replace(part):
            setattr(parent, side, found.cdr)
        elif type(part) is Cons:
            lisp.budget.spend(2)
            setattr(parent, side, pair := part if in_place else cons(part.car, part.cdr))
            pending += ((pair, "cdr"), (pair, "car"))
    return root.car


@with_replacements("subst", "")
def substituted(
    lisp: Lisp, new: Value, matches: Predicate, tree: Value, keys: Keys, in_place: bool
) -> Value:
    """{} tree with `new` for each part, at any depth, that {}."""
    found = cons(None, new)
    return _rebuilt(lisp, tree, lambda part: found if matches(part) else None, in_place)


@LISP.function("copy-tree copy")
def copy_tree(lisp: Lisp, tree: Value) -> Value:
    """A copy with new pairs at every depth."""
    return _rebuilt(lisp, tree, lambda part: None)


def _looking_up(lisp: Lisp, alist: Value, keys: Keys) -> Callable[[Value], Cons | None]:
    key, test = key_of(lisp, keys), keys | {"key": None}
    return lambda part: first_pair(lisp, same_as(lisp, key(part), test), alist)


@LISP.function("sublis", Effect.CALLS, TEST_KEYS)
def sublis(lisp: Lisp, alist: Value, tree: Value, **keys: Value) -> Value:
    """A copy of the tree with each key of the association list replaced by its value."""
    return _rebuilt(lisp, tree, _looking_up(lisp, alist, keys))


@LISP.function("nsublis", Effect.CALLS | Effect.PERSISTS, TEST_KEYS)
def nsublis(lisp: Lisp, alist: Value, tree: Value, **keys: Value) -> Value:
    """As SUBLIS, but changes the tree itself."""
    return _rebuilt(lisp, tree, _looking_up(lisp, alist, keys), in_place=True)


@LISP.function("tree-equal", Effect.CALLS, "test test_not")
def tree_equal(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """True if the trees have the same shape and the same atoms."""
    test, pending = test_of(lisp, keys), [(first, second)]
    while pending:
        lisp.budget.spend()
        one, other = pending.pop()
        if type(one) is Cons and type(other) is Cons:
            pending += ((one.cdr, other.cdr), (one.car, other.car))
        elif Cons in (type(one), type(other)) or not test(one, other):
            return None
    return T
