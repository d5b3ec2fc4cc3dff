"""Hash tables. They keep their entries in the order that the keys were added."""

from collections.abc import Hashable

from atn_core.lisp.arguments import checked, needs, reserve
from atn_core.lisp.equality import hash_key
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import HashTable
from atn_core.lisp.operator import LISP, Called, Effect, Operator
from atn_core.lisp.places import stores
from atn_core.lisp.values import (
    Symbol,
    T,
    Value,
    truth,
)

_TESTS = ("EQ", "EQL", "EQUAL", "EQUALP")
_ENTRY_STEPS = 2


def _entries(table: Value) -> dict[Hashable, tuple[Value, Value]]:
    return checked(table, HashTable, "a hash table").entries


@LISP.function("make-hash-table", Effect.PERSISTS, "size rehash_size rehash_threshold")
def make_hash_table(lisp: Lisp, *, test: Value = None, **hints: Value) -> Value:
    """A new, empty table, whose keys are compared with EQ, EQL, EQUAL or EQUALP."""
    name = test.name if isinstance(test, Symbol | Operator) else "EQL" if test is None else ""
    if name not in _TESTS:
        raise needs("EQ, EQL, EQUAL or EQUALP as its test", test)
    return HashTable(name)


@LISP.function("gethash")
def gethash(lisp: Lisp, key: Value, table: Value, default: Value = None) -> Value:
    """The value under the key, and whether there was one."""
    entry = _entries(table).get(hash_key(key, table.test, lisp.budget))
    return lisp.give(entry[1], T) if entry else lisp.give(default, None)


@LISP.function("puthash", Effect.PERSISTS)
def puthash(lisp: Lisp, key: Value, value: Value, table: Value) -> Value:
    """Stores the value under the key, as `(setf (gethash key table) value)` does."""
    lisp.budget.spend(_ENTRY_STEPS)
    entries, hashed = _entries(table), hash_key(key, table.test, lisp.budget)
    entries[hashed] = (entries[hashed][0] if hashed in entries else key, value)
    return value


@stores("gethash")
def _store_entry(
    lisp: Lisp, value: Value, key: Value, table: Value, default: Value = None
) -> Value:
    puthash(lisp, key, value, table)


@LISP.function("remhash", Effect.PERSISTS)
def remhash(lisp: Lisp, key: Value, table: Value) -> Value:
    """Removes the entry for the key. True if there was one."""
    return truth(_entries(table).pop(hash_key(key, table.test, lisp.budget), None))


@LISP.function("clrhash", Effect.PERSISTS)
def clrhash(lisp: Lisp, table: Value) -> Value:
    """Removes every entry."""
    _entries(table).clear()
    return table


@LISP.function("hash-table-count")
def hash_table_count(lisp: Lisp, table: Value) -> Value:
    """The number of entries."""
    return len(_entries(table))


@LISP.function("maphash", Effect.CALLS)
def maphash(lisp: Lisp, function: Called, table: Value) -> Value:
    """Calls the function on the key and value of each entry."""
    reserve(lisp, len(_entries(table)))
    for entry in list(_entries(table).values()):
        lisp.call(function, entry)
    return None
