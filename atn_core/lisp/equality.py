"""EQUAL and EQUALP, and the keys that make hash tables agree with them."""

from atn_core.base.limits import Budget
from atn_core.lisp.objects import HashTable, Vector
from atn_core.lisp.values import Char, Compound, Cons, Value, eql, eql_key, make_list


def equal(first: Value, second: Value, budget: Budget, loosely: bool = False) -> bool:
    """EQUAL, or EQUALP if `loosely`. Circular or heavily shared lists run out of budget."""
    pending: list[Value] = []
    while True:
        if first is second:
            pass
        elif type(first) is Cons and type(second) is Cons:
            budget.spend()
            pending += (first.cdr, second.cdr)
            first, second = first.car, second.car
            continue
        elif loosely and type(first) is type(second) is HashTable:
            budget.spend(len(first.entries))
            if first.test != second.test or first.entries.keys() != second.entries.keys():
                return False
            for key, entry in first.entries.items():
                pending += (entry[1], second.entries[key][1])
        elif loosely:
            first, second = _loosened(first, budget), _loosened(second, budget)
            if type(first) is type(second) is list:
                first, second = make_list(first), make_list(second)
                continue
            if first != second:
                return False
        elif not eql(first, second):
            return False
        elif isinstance(first, str):
            budget.spend(len(str(first)) >> 10)
        if not pending:
            return True
        second, first = pending.pop(), pending.pop()


def hash_key(value: Value, test: str, budget: Budget) -> tuple[Value, ...]:
    """Two values have the same key just when the test named `test` is true of them."""
    if test not in ("EQUAL", "EQUALP"):
        return eql_key(value)
    # Flat, because Python hashes nested tuples by recursion that nothing checks.
    key: list[Value] = []
    pending = [value]
    while pending:
        item = pending.pop()
        budget.spend()
        if type(item) is Cons:
            key.append(Cons)
            pending += (item.cdr, item.car)
        elif test == "EQUAL":
            key += eql_key(item)
        elif type(loose := _loosened(item, budget)) is list:
            key.append(Compound)
            pending.append(make_list(loose))
        else:
            key.append(loose)
    return tuple(key)


def _loosened(value: Value, budget: Budget) -> Value:
    """What EQUALP compares: a Python list for a value that has parts."""
    if isinstance(value, Compound):
        parts = value.parts()
        budget.spend(len(parts))
        if type(value) is not Vector or not all(type(part) is Char for part in parts):
            return [value.prefix(), *parts]
        value = "".join([part.text for part in parts])
    if isinstance(value, str):
        budget.spend(len(str(value)) >> 4)
        return str(value).lower()
    return Char(value.text.lower()) if type(value) is Char else value
