"""Copying and substituting throughout nested lists."""

from collections.abc import Callable

from atn_core.lisp.builtins.matching import TEST_KEYS, key_of, same_as, satisfying, test_of
from atn_core.lisp.builtins.sets import first_pair
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.values import Cons, T, Value, cons


def _rebuilt(lisp: Lisp, tree: Value, replace: Callable[[Value], Cons | None]) -> Value:
    """A copy of the tree. Where `replace` gives a pair, its CDR stands for the subtree."""
    root = cons(tree, None)
    pending = [(root, "car")]
    while pending:
        parent, side = pending.pop()
        part = getattr(parent, side)
        if found := replace(part):
            setattr(parent, side, found.cdr)
        elif type(part) is Cons:
            lisp.budget.spend(2)
            setattr(parent, side, copy := cons(part.car, part.cdr))
            pending += ((copy, "cdr"), (copy, "car"))
    return root.car


def substituted(lisp: Lisp, new: Value, matches: Callable[[Value], bool], tree: Value) -> Value:
    found = cons(None, new)
    return _rebuilt(lisp, tree, lambda part: found if matches(part) else None)


@LISP.function("copy-tree copy")
def copy_tree(lisp: Lisp, tree: Value) -> Value:
    """A copy with new pairs at every depth."""
    return _rebuilt(lisp, tree, lambda part: None)


@LISP.function("subst nsubst", Effect.CALLS, TEST_KEYS)
def subst(lisp: Lisp, new: Value, old: Value, tree: Value, **keys: Value) -> Value:
    """A copy of the tree with `new` wherever `old` was, at any depth."""
    return substituted(lisp, new, same_as(lisp, old, keys), tree)


@LISP.function("subst-if", Effect.CALLS, "key")
def subst_if(lisp: Lisp, new: Value, predicate: Value, tree: Value, **keys: Value) -> Value:
    """A copy of the tree with `new` for each part that satisfies the predicate."""
    return substituted(lisp, new, satisfying(lisp, predicate, keys, True), tree)


@LISP.function("sublis nsublis", Effect.CALLS, TEST_KEYS)
def sublis(lisp: Lisp, alist: Value, tree: Value, **keys: Value) -> Value:
    """A copy of the tree with each key of the association list replaced by its value."""
    key, test = key_of(lisp, keys), keys | {"key": None}
    return _rebuilt(
        lisp, tree, lambda part: first_pair(lisp, same_as(lisp, key(part), test), alist)
    )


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
