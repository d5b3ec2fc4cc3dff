"""Vectors and arrays."""

import math
from collections.abc import Sequence

from atn_core.lisp.arguments import (
    as_character,
    as_count,
    as_index,
    checked,
    needs,
    new_sequence,
    new_text,
    reserve,
    sequence_of,
)
from atn_core.lisp.builtins.sequences import elt, length, store_element
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import Vector
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.places import stores
from atn_core.lisp.printer import brief
from atn_core.lisp.type_specifiers import classes_of, dimensions_of
from atn_core.lisp.values import Char, T, Text, Value, make_list, one_or_many

_MOST_DIMENSIONS = 8
_BLANKS: dict[tuple[type, ...], Value] = {(int,): 0, (float,): 0.0, (Char,): Char("\0")}


def _spare(vector: Value) -> list[Value]:
    spare: list[Value] | None = getattr(vector, "spare", None)
    if spare is None:
        raise needs("a vector with a fill pointer", vector)
    return spare


def _dimensions(array: Value) -> Sequence[int]:
    return dimensions_of(
        array if isinstance(array, str) else checked(array, Vector, "a string or an array")
    )


def _offset(array: Value, indexes: Sequence[Value]) -> int:
    offset, dimensions = 0, _dimensions(array)
    if len(indexes) != len(dimensions):
        raise needs(f"an index for each of {len(dimensions)} dimensions", make_list(indexes))
    for index, size in zip(indexes, dimensions, strict=True):
        offset = offset * size + as_index(index, size)
    return offset


@LISP.function("vector")
def vector(lisp: Lisp, *items: Value) -> Value:
    """A new vector of the items."""
    reserve(lisp, len(items))
    return Vector(list(items))


@LISP.function("make-array", keys="adjustable")
def make_array(
    lisp: Lisp,
    dimensions: Value,
    *,
    element_type: Value = T,
    initial_element: Value = None,
    initial_contents: Value = None,
    fill_pointer: Value = None,
    **hints: Value,
) -> Value:
    """A new vector or string of the given length, or an array with a list of dimensions."""
    sizes = [as_count(size) for size in one_or_many(dimensions)]
    if not 0 < len(sizes) <= _MOST_DIMENSIONS:
        raise needs(f"from 1 to {_MOST_DIMENSIONS} dimensions", dimensions)
    if initial_element is None:
        initial_element = _BLANKS.get(classes_of(element_type))
    items = [initial_element] * reserve(lisp, math.prod(sizes))
    if initial_contents is not None:
        items = [initial_contents]
        for size in sizes:
            rows = [sequence_of(lisp, row) for row in items]
            if any(len(row) != size for row in rows):
                raise needs(f"contents with the dimensions {brief(dimensions)}", initial_contents)
            items = [item for row in rows for item in row]
    if sizes[1:]:
        return Vector(items, sizes)
    made = new_sequence(lisp, "", items) if classes_of(element_type) == (Char,) else Vector(items)
    if fill_pointer is not None:
        made.spare = []
        move_fill_pointer(lisp, len(items) if fill_pointer is T else fill_pointer, made)
    return made


@LISP.function("aref svref char schar")
def aref(lisp: Lisp, array: Value, *indexes: Value) -> Value:
    """The element of a vector, string or array at the indexes, counted from 0."""
    offset = _offset(array, indexes)
    beyond = offset - length(lisp, array)
    return elt(lisp, array, offset) if beyond < 0 else array.spare[-1 - beyond]


@stores("aref svref char schar")
def _store_at(lisp: Lisp, value: Value, array: Value, *indexes: Value) -> Value:
    offset = _offset(array, indexes)
    if (beyond := offset - length(lisp, array)) < 0:
        return store_element(lisp, value, array, offset)
    array.spare[-1 - beyond] = value
    return None


@LISP.function("array-dimensions")
def array_dimensions(lisp: Lisp, array: Value) -> Value:
    """A list of the array's sizes."""
    return make_list(_dimensions(array))


@LISP.function("array-dimension")
def array_dimension(lisp: Lisp, array: Value, axis: Value) -> Value:
    """The array's size along an axis counted from 0."""
    sizes = _dimensions(array)
    return sizes[as_index(axis, len(sizes))]


@LISP.function("fill-pointer")
def fill_pointer(lisp: Lisp, vector: Value) -> Value:
    """How many elements of the vector are in use."""
    _spare(vector)
    return length(lisp, vector)


@stores("fill-pointer")
def move_fill_pointer(lisp: Lisp, count: Value, vector: Value) -> Value:
    spare, used = _spare(vector), length(lisp, vector)
    lisp.budget.spend(abs(as_index(count, used + len(spare) + 1) - used) >> 3)
    added = [spare.pop() for _ in range(count - used)]
    if type(vector) is Text:
        text = str(vector)
        spare += map(Char, reversed(text[count:]))
        vector.changed = str(new_text(lisp, [text[:count], *map(as_character, added)]))
    else:
        spare += reversed(vector.items[count:])
        vector.items[count:] = added


@LISP.function("vector-push", Effect.PERSISTS)
def vector_push(lisp: Lisp, item: Value, vector: Value) -> Value:
    """Adds the item at the fill pointer, and gives its index; NIL if the vector is full."""
    return vector_push_extend(lisp, item, vector) if _spare(vector) else None


@LISP.function("vector-push-extend", Effect.PERSISTS)
def vector_push_extend(lisp: Lisp, item: Value, vector: Value, extension: Value = None) -> Value:
    """As VECTOR-PUSH, but a full vector grows."""
    index = fill_pointer(lisp, vector)
    vector.spare[-1:] = [item]
    move_fill_pointer(lisp, index + 1, vector)
    return index


@LISP.function("vector-pop", Effect.PERSISTS)
def vector_pop(lisp: Lisp, vector: Value) -> Value:
    """Takes the last element in use off the vector, and gives it."""
    if not (used := fill_pointer(lisp, vector)):
        raise needs("a vector that is not empty", vector)
    move_fill_pointer(lisp, used - 1, vector)
    return vector.spare[-1]
