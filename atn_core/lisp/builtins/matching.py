"""The keywords that say which elements a list or sequence function is after."""

from collections.abc import Callable, Sequence, Sized
from functools import partial
from typing import TypeAlias, Unpack

from atn_core.lisp.arguments import as_bounds, as_integer, needs, paced
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Behaviour, Called, Effect, Operator
from atn_core.lisp.scope import Closure
from atn_core.lisp.values import Value, eql

TEST_KEYS = "test test_not key"
RANGE_KEYS = "start end from_end"
Keys: TypeAlias = dict[str, Value]
Predicate: TypeAlias = Callable[[Value], bool]
_Replacing: TypeAlias = Callable[[Lisp, Value, Predicate, Value, Keys, bool], Value]


def callee(lisp: Lisp, designator: Value) -> Operator | Closure:
    """A function argument, looked up once."""
    function = lisp.function(designator)
    if isinstance(function, Closure) and function.is_macro:
        raise needs("a function rather than a macro", function.name)
    return function


def key_of(lisp: Lisp, keys: Keys) -> Callable[[Value], Value]:
    key = keys.get("key")
    return lambda item: item if key is None else lisp.call(key, [item])


def test_of(lisp: Lisp, keys: Keys) -> Callable[[Value, Value], bool]:
    if (test := keys.get("test")) is not None:
        return lambda first, second: lisp.call(test, [first, second]) is not None
    if (opposite := keys.get("test_not")) is not None:
        return lambda first, second: lisp.call(opposite, [first, second]) is None
    return eql


def same_as(lisp: Lisp, item: Value, keys: Keys) -> Predicate:
    if not keys:
        return partial(eql, item)
    test, key = test_of(lisp, keys), key_of(lisp, keys)
    return lambda element: test(item, key(element))


def satisfying(lisp: Lisp, predicate: Called, keys: Keys, wanted: bool) -> Predicate:
    function, key = callee(lisp, predicate), key_of(lisp, keys)
    return lambda element: (lisp.call(function, [key(element)]) is not None) == wanted


def range_in(keys: Keys, items: Sized, which: str = "") -> slice:
    """What :start and :end pick out, or :start1 and :end1 if `which` is "1"."""
    return slice(*as_bounds(keys.get("start" + which), keys.get("end" + which), len(items)))


def positions(
    lisp: Lisp, items: Sequence[Value], matches: Predicate, keys: Keys, most: int | None = None
) -> list[int]:
    """Where the matching elements are, in the order that :from-end asks for."""
    order = range(len(items))[range_in(keys, items)]
    if keys.get("count") is not None:
        most = max(as_integer(keys["count"]), 0)
    found: list[int] = []
    for index in paced(lisp, order if keys.get("from_end") is None else order[::-1]):
        if len(found) == most:
            break
        if matches(items[index]):
            found.append(index)
    return found


def with_conditions(
    name: str, keys: str, effects: Effect = Effect.CALLS, **behaviour: Unpack[Behaviour]
) -> Callable[[Callable[[Lisp, Predicate, Value, Keys], Value]], None]:
    """Declares `name`, `name-if` and `name-if-not` from one function of a predicate."""

    def declare(run: Callable[[Lisp, Predicate, Value, Keys], Value]) -> None:
        doc = run.__doc__ or ""

        @LISP.function(name, effects, f"{TEST_KEYS} {keys}", doc.format("is the item"), **behaviour)
        def by_item(lisp: Lisp, item: Value, sequence: Value, **keys: Value) -> Value:
            return run(lisp, same_as(lisp, item, keys), sequence, keys)

        @LISP.function(f"{name}-if", effects, f"key {keys}", doc.format("satisfies the predicate"))
        def by_passing(lisp: Lisp, predicate: Called, sequence: Value, **keys: Value) -> Value:
            return run(lisp, satisfying(lisp, predicate, keys, True), sequence, keys)

        @LISP.function(f"{name}-if-not", effects, f"key {keys}", doc.format("fails the predicate"))
        def by_failing(lisp: Lisp, predicate: Called, sequence: Value, **keys: Value) -> Value:
            return run(lisp, satisfying(lisp, predicate, keys, False), sequence, keys)

    return declare


def with_replacements(name: str, keys: str) -> Callable[[_Replacing], _Replacing]:
    """As `with_conditions`, for SUBSTITUTE and SUBST. With `n` in front they work in place."""

    def declare_one(run: _Replacing, in_place: bool, ending: str, condition: str) -> None:
        effects = Effect.CALLS | (Effect.PERSISTS if in_place else Effect.NONE)
        doc = (run.__doc__ or "").format("The same" if in_place else "A copy of the", condition)

        def by_item(lisp: Lisp, new: Value, old: Value, within: Value, **keys: Value) -> Value:
            return run(lisp, new, same_as(lisp, old, keys), within, keys, in_place)

        def by_test(
            lisp: Lisp, new: Value, predicate: Called, within: Value, **keys: Value
        ) -> Value:
            matches = satisfying(lisp, predicate, keys, ending == "-if")
            return run(lisp, new, matches, within, keys, in_place)

        taken = f"{'key' if ending else TEST_KEYS} {keys}"
        LISP.function("n" * in_place + name + ending, effects, taken, doc)(
            by_test if ending else by_item
        )

    def declare(run: _Replacing) -> _Replacing:
        for in_place in (False, True):
            declare_one(run, in_place, "", "is `old`")
            declare_one(run, in_place, "-if", "satisfies the predicate")
            declare_one(run, in_place, "-if-not", "fails the predicate")
        return run

    return declare
