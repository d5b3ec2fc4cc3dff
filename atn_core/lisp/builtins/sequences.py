"""Whole sequences: lists, strings and vectors."""

from typing import TypeAlias

from atn_core.lisp.arguments import (
    as_bounds,
    as_count,
    as_index,
    check_length,
    needs,
    new_sequence,
    new_text,
    overwritten,
    reserve,
    sequence_of,
)
from atn_core.lisp.builtins.matching import callee, key_of, range_in
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import Vector
from atn_core.lisp.operator import LISP, Called, Effect
from atn_core.lisp.places import Replacement, stores
from atn_core.lisp.type_specifiers import classes_of, has_type
from atn_core.lisp.values import Char, Cons, Symbol, Value, cons


@LISP.function("length")
def length(lisp: Lisp, sequence: Value) -> Value:
    """The number of elements of a list, string or vector."""
    if type(sequence) is Vector:
        return len(sequence.items)
    return len(str(sequence) if isinstance(sequence, str) else sequence_of(lisp, sequence))


@LISP.function("elt")
def elt(lisp: Lisp, sequence: Value, index: Value) -> Value:
    """The element at an index counted from 0. It is an error if there is none."""
    if isinstance(sequence, str):
        return Char(str(sequence)[as_index(index, len(str(sequence)))])
    items = sequence.items if type(sequence) is Vector else sequence_of(lisp, sequence)
    return items[as_index(index, len(items))]


@stores("elt")
def store_element(lisp: Lisp, value: Value, sequence: Value, index: Value) -> Value:
    if type(sequence) is Vector:
        sequence.items[as_index(index, len(sequence.items))] = value
        return None
    return _store_part(lisp, cons(value, None), sequence, as_index(index, length(lisp, sequence)))


@LISP.function("subseq")
def subseq(lisp: Lisp, sequence: Value, start: Value, end: Value = None) -> Value:
    """A copy of the elements from `start` up to, but not including, `end`."""
    whole = str(sequence) if isinstance(sequence, str) else sequence_of(lisp, sequence)
    part = whole[slice(*as_bounds(as_count(start), end, len(whole)))]
    return new_text(lisp, [part]) if isinstance(part, str) else new_sequence(lisp, sequence, part)


@stores("subseq")
def _store_part(
    lisp: Lisp, value: Value, sequence: Value, start: Value, end: Value = None
) -> Value:
    changed = replace(lisp, sequence, value, start1=start, end1=end)
    return None if changed is sequence else Replacement(changed)


@LISP.function("copy-seq")
def copy_seq(lisp: Lisp, sequence: Value) -> Value:
    """A new sequence with the same elements."""
    return subseq(lisp, sequence, 0)


@LISP.function("reverse nreverse dreverse")
def reverse(lisp: Lisp, sequence: Value) -> Value:
    """A copy of the sequence, back to front."""
    return new_sequence(lisp, sequence, sequence_of(lisp, sequence)[::-1])


def model_of(lisp: Lisp, kind: Value) -> Value:
    """An empty sequence of the type named."""
    name = kind.car if type(kind) is Cons else kind
    holds_characters = (
        type(kind) is Cons and type(kind.cdr) is Cons and classes_of(kind.cdr.car) == (Char,)
    )
    for model in ("",) if holds_characters else (Vector([]), "", None):
        if type(name) is Symbol and has_type(lisp, model, name):
            return model
    raise needs("LIST, STRING or VECTOR as the type", kind)


@LISP.function("concatenate")
def concatenate(lisp: Lisp, type_: Value, *sequences: Value) -> Value:
    """The sequences joined into a new one of the type LIST, STRING or VECTOR."""
    model = model_of(lisp, type_)
    if model == "" and all(isinstance(each, str) for each in sequences):
        return new_text(lisp, [*map(str, sequences)])
    items: list[Value] = []
    for each in sequences:
        items += sequence_of(lisp, each)
        check_length(len(items))
    return new_sequence(lisp, model, items)


@LISP.function("make-sequence")
def make_sequence(
    lisp: Lisp, type_: Value, length: Value, *, initial_element: Value = None
) -> Value:
    """A LIST, STRING or VECTOR of the given length, with the same element throughout."""
    model = model_of(lisp, type_)
    element = Char(" ") if model == "" and initial_element is None else initial_element
    return new_sequence(lisp, model, [element] * reserve(lisp, as_count(length)))


@LISP.function("fill", Effect.PERSISTS)
def fill(lisp: Lisp, sequence: Value, item: Value, *, start: Value = 0, end: Value = None) -> Value:
    """Changes every element of the sequence to the item."""
    items = sequence_of(lisp, sequence)
    low, high = as_bounds(start, end, len(items))
    items[low:high] = [item] * (high - low)
    return overwritten(lisp, sequence, items)


@LISP.function("replace", Effect.PERSISTS, "start1 end1 start2 end2")
def replace(lisp: Lisp, target: Value, source: Value, **keys: Value) -> Value:
    """Copies elements of the source over those of the target, as far as both reach."""
    items, others = sequence_of(lisp, target), sequence_of(lisp, source)
    room = range_in(keys, items, "1")
    part = others[range_in(keys, others, "2")][: room.stop - room.start]
    items[room.start : room.start + len(part)] = part
    return overwritten(lisp, target, items)


@LISP.function("reduce", Effect.CALLS, "key start end from_end initial_value")
def reduce(lisp: Lisp, function: Called, sequence: Value, **keys: Value) -> Value:
    """Combines the elements two at a time with the function, from the left."""
    items, key = sequence_of(lisp, sequence), key_of(lisp, keys)
    items = [key(item) for item in items[range_in(keys, items)]]
    direction = 1 if keys.get("from_end") is None else -1
    items = ([keys["initial_value"]] if "initial_value" in keys else []) + items[::direction]
    combine = callee(lisp, function)
    value = items[0] if items else lisp.call(combine, [])
    for item in items[1:]:
        value = lisp.call(combine, [value, item][::direction])
    return value


_Keyed: TypeAlias = list[tuple[Value, Value]]


def _keyed(lisp: Lisp, sequence: Value, key: Value) -> _Keyed:
    key_function = key_of(lisp, {"key": key})
    return [(key_function(item), item) for item in sequence_of(lisp, sequence)]


def _merged(lisp: Lisp, before: Value, left: _Keyed, right: _Keyed) -> _Keyed:
    merged, at = [], 0
    for entry in left:
        while at < len(right) and lisp.call(before, [right[at][0], entry[0]]) is not None:
            merged.append(right[at])
            at += 1
        merged.append(entry)
    return merged + right[at:]


def _sorted(lisp: Lisp, before: Value, entries: _Keyed) -> _Keyed:
    """A merge sort of our own: Python's would call the predicate from deep in the C stack."""
    if len(entries) < 2:
        return entries
    half = len(entries) // 2
    left, right = _sorted(lisp, before, entries[:half]), _sorted(lisp, before, entries[half:])
    return _merged(lisp, before, left, right)


@LISP.function("sort stable-sort", Effect.PERSISTS | Effect.CALLS)
def sort(lisp: Lisp, sequence: Value, predicate: Called, *, key: Value = None) -> Value:
    """Puts the sequence itself in the order of the predicate. Ties keep their order."""
    entries = _sorted(lisp, callee(lisp, predicate), _keyed(lisp, sequence, key))
    return overwritten(lisp, sequence, [item for _, item in entries])


@LISP.function("sortcar", Effect.PERSISTS | Effect.CALLS)
def sortcar(lisp: Lisp, list_: Value, predicate: Called) -> Value:
    """SORT, comparing the first element of each item."""
    return sort(lisp, list_, predicate, key=LISP["CAR"])


@LISP.function("merge", Effect.CALLS)
def merge(
    lisp: Lisp, type_: Value, first: Value, second: Value, predicate: Called, *, key: Value = None
) -> Value:
    """Two sorted sequences as one sorted LIST, STRING or VECTOR."""
    entries = _merged(
        lisp, callee(lisp, predicate), _keyed(lisp, first, key), _keyed(lisp, second, key)
    )
    return new_sequence(lisp, model_of(lisp, type_), [item for _, item in entries])
