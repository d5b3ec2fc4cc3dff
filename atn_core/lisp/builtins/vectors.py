"""Vectors and arrays."""

import math
from collections.abc import Sequence

from atn_core.lisp.arguments import as_count, as_index, checked, needs, reserve, sequence_of
from atn_core.lisp.builtins.sequences import elt, store_element
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import Vector
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.places import stores
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Value, make_list, one_or_many

_MOST_DIMENSIONS = 8


def _items(vector: Value) -> list[Value]:
    return checked(vector, Vector, "a vector").items


def _dimensions(lisp: Lisp, array: Value) -> Sequence[int]:
    if type(array) is str:
        return [len(array)]
    return checked(array, Vector, "an array").dimensions or [len(array.items)]


def _offset(lisp: Lisp, array: Value, indexes: Sequence[Value]) -> int:
    offset, dimensions = 0, _dimensions(lisp, array)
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


@LISP.function("make-array", keys="element_type adjustable")
def make_array(
    lisp: Lisp,
    dimensions: Value,
    *,
    initial_element: Value = None,
    initial_contents: Value = None,
    fill_pointer: Value = None,
    **hints: Value,
) -> Value:
    """A new vector of the given length, or an array with a list of dimensions."""
    sizes = [as_count(size) for size in one_or_many(dimensions)]
    if not 0 < len(sizes) <= _MOST_DIMENSIONS:
        raise needs(f"from 1 to {_MOST_DIMENSIONS} dimensions", dimensions)
    items = [initial_element] * reserve(lisp, math.prod(sizes))
    if initial_contents is not None:
        items = [initial_contents]
        for size in sizes:
            rows = [sequence_of(lisp, row) for row in items]
            if any(len(row) != size for row in rows):
                raise needs(f"contents with the dimensions {brief(dimensions)}", initial_contents)
            items = [item for row in rows for item in row]
    if type(fill_pointer) is int:
        del items[as_count(fill_pointer) :]
    return Vector(items, sizes if sizes[1:] else ())


@LISP.function("aref svref")
def aref(lisp: Lisp, array: Value, *indexes: Value) -> Value:
    """The element of a vector, string or array at the indexes, counted from 0."""
    return elt(lisp, array, _offset(lisp, array, indexes))


@stores("aref")
def _store_at(lisp: Lisp, value: Value, array: Value, *indexes: Value) -> Value:
    return store_element(lisp, value, array, _offset(lisp, array, indexes))


@LISP.function("array-dimensions")
def array_dimensions(lisp: Lisp, array: Value) -> Value:
    """A list of the array's sizes."""
    return make_list(_dimensions(lisp, array))


@LISP.function("array-dimension")
def array_dimension(lisp: Lisp, array: Value, axis: Value) -> Value:
    """The array's size along an axis counted from 0."""
    sizes = _dimensions(lisp, array)
    return sizes[as_index(axis, len(sizes))]


@LISP.function("fill-pointer")
def fill_pointer(lisp: Lisp, vector: Value) -> Value:
    """How many elements the vector has now."""
    return len(_items(vector))


@LISP.function("vector-push-extend vector-push", Effect.PERSISTS)
def vector_push_extend(lisp: Lisp, item: Value, vector: Value, extension: Value = None) -> Value:
    """Adds the item to the end of the vector, and gives its index."""
    _items(vector).append(item)
    return len(vector.items) - 1


@LISP.function("vector-pop", Effect.PERSISTS)
def vector_pop(lisp: Lisp, vector: Value) -> Value:
    """Takes the last element off the vector, and gives it."""
    if not _items(vector):
        raise needs("a vector that is not empty", vector)
    return vector.items.pop()
