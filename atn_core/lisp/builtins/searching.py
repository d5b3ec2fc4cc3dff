"""Finding, counting, removing and replacing the elements of a sequence."""

from collections.abc import Hashable
from functools import partial

from atn_core.lisp.arguments import (
    as_list,
    cells_of,
    items_of,
    new_sequence,
    overwritten,
    sequence_of,
)
from atn_core.lisp.builtins.matching import (
    RANGE_KEYS,
    TEST_KEYS,
    Keys,
    Predicate,
    key_of,
    positions,
    range_in,
    test_of,
    with_conditions,
    with_replacements,
)
from atn_core.lisp.builtins.sequences import length
from atn_core.lisp.builtins.vectors import move_fill_pointer
from atn_core.lisp.equality import hash_key
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.values import Cons, Value, eql

_COUNT_KEYS = f"{RANGE_KEYS} count"
_TWO_RANGES = f"{TEST_KEYS} start1 end1 start2 end2 from_end"


@with_conditions("find", RANGE_KEYS)
def _find(lisp: Lisp, matches: Predicate, sequence: Value, keys: Keys) -> Value:
    """The first element that {}, or NIL."""
    items = sequence_of(lisp, sequence)
    found = positions(lisp, items, matches, keys, 1)
    return items[found[0]] if found else None


@with_conditions("position", RANGE_KEYS)
def _position(lisp: Lisp, matches: Predicate, sequence: Value, keys: Keys) -> Value:
    """The index of the first element that {}, or NIL."""
    return next(iter(positions(lisp, sequence_of(lisp, sequence), matches, keys, 1)), None)


@with_conditions("count", RANGE_KEYS)
def _count(lisp: Lisp, matches: Predicate, sequence: Value, keys: Keys) -> Value:
    """Counts each element that {}."""
    return len(positions(lisp, sequence_of(lisp, sequence), matches, keys))


def removed(lisp: Lisp, matches: Predicate, sequence: Value, keys: Keys) -> Value:
    """A copy of the sequence without each element that {}."""
    items = sequence_of(lisp, sequence)
    found = set(positions(lisp, items, matches, keys))
    return new_sequence(lisp, sequence, [item for at, item in enumerate(items) if at not in found])


def deleted(lisp: Lisp, matches: Predicate, sequence: Value, keys: Keys) -> Value:
    """Takes each element that {} out of the list itself. Use the result: the first may go."""
    if type(sequence) is not Cons:
        kept = removed(lisp, matches, sequence, keys)
        if getattr(sequence, "spare", None) is None:
            return kept
        move_fill_pointer(lisp, length(lisp, kept), sequence)
        return overwritten(lisp, sequence, sequence_of(lisp, kept))
    pairs = cells_of(lisp, sequence)
    found = set(positions(lisp, items_of(lisp, sequence), matches, keys))
    rest = None
    for at in reversed(range(len(pairs))):
        if at not in found:
            pairs[at].cdr, rest = rest, pairs[at]
    return rest


with_conditions("remove", _COUNT_KEYS)(removed)
with_conditions("delete", _COUNT_KEYS, Effect.CALLS | Effect.PERSISTS)(deleted)


@LISP.function("delq dremove", Effect.PERSISTS)
def delq(lisp: Lisp, item: Value, list_: Value, count: Value = None) -> Value:
    """DELETE, comparing with EQ, at most `count` times."""
    return deleted(lisp, partial(eql, item), as_list(list_), {"count": count})


@LISP.function("remq")
def remq(lisp: Lisp, item: Value, list_: Value, count: Value = None) -> Value:
    """REMOVE, comparing with EQ, at most `count` times."""
    return removed(lisp, partial(eql, item), as_list(list_), {"count": count})


@with_replacements("substitute", _COUNT_KEYS)
def _substitute(
    lisp: Lisp, new: Value, matches: Predicate, sequence: Value, keys: Keys, in_place: bool
) -> Value:
    """{} sequence with `new` for each element that {}."""
    items = sequence_of(lisp, sequence)
    for at in positions(lisp, items, matches, keys):
        items[at] = new
    return (overwritten if in_place else new_sequence)(lisp, sequence, items)


@LISP.function("remove-duplicates delete-duplicates", Effect.CALLS, f"{TEST_KEYS} {RANGE_KEYS}")
def remove_duplicates(lisp: Lisp, sequence: Value, **keys: Value) -> Value:
    """A copy that keeps only the last of equal elements, or with :from-end the first."""
    items, key, test = sequence_of(lisp, sequence), key_of(lisp, keys), test_of(lisp, keys)
    part = range_in(keys, items)
    direction = -1 if keys.get("from_end") is None else 1
    named = None if test is eql else lisp.function(keys.get("test") or keys["test_not"])
    is_hashed = named is None or (named is LISP["EQUAL"] and keys.get("test"))
    kept: dict[Hashable, tuple[Value, Value]] = {}
    for at, item in enumerate(items[part][::direction]):
        lisp.budget.spend()
        wanted = key(item)
        if is_hashed:
            kept.setdefault(
                hash_key(wanted, "EQUAL" if named else "EQL", lisp.budget), (wanted, item)
            )
        elif not [True for other, _ in kept.values() if test(*[other, wanted][::direction])]:
            kept[at] = (wanted, item)
    items[part] = [item for _, item in kept.values()][::direction]
    return new_sequence(lisp, sequence, items)


def _keys_within(lisp: Lisp, sequence: Value, keys: Keys, which: str) -> tuple[list[Value], int]:
    items, key = sequence_of(lisp, sequence), key_of(lisp, keys)
    part = range_in(keys, items, which)
    return [key(item) for item in items[part]], part.start


def _shared(
    lisp: Lisp, first: list[Value], second: list[Value], keys: Keys, offset: int = 0
) -> int:
    """How many elements agree, from the start of the first and `offset` in the second."""
    test, most = test_of(lisp, keys), min(len(first), len(second) - offset)
    for at in range(most):
        lisp.budget.spend()
        if not test(first[at], second[offset + at]):
            return at
    return most


@LISP.function("search", Effect.CALLS, _TWO_RANGES)
def search(lisp: Lisp, part: Value, sequence: Value, **keys: Value) -> Value:
    """The index where the part first occurs in the sequence, or NIL."""
    wanted, _ = _keys_within(lisp, part, keys, "1")
    items, low = _keys_within(lisp, sequence, keys, "2")
    starts = range(len(items) - len(wanted) + 1)
    for start in starts if keys.get("from_end") is None else reversed(starts):
        if _shared(lisp, wanted, items, keys, start) == len(wanted):
            return low + start
    return None


@LISP.function("mismatch", Effect.CALLS, _TWO_RANGES)
def mismatch(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
    """The index in the first sequence where the two first differ, or NIL if they do not."""
    one, low = _keys_within(lisp, first, keys, "1")
    other, _ = _keys_within(lisp, second, keys, "2")
    direction = 1 if keys.get("from_end") is None else -1
    shared = _shared(lisp, one[::direction], other[::direction], keys)
    if shared == len(one) == len(other):
        return None
    return low + (shared if direction == 1 else len(one) - shared)
