"""EQUAL and EQUALP, and the keys that make hash tables agree with them."""

from atn_core.limits import Budget
from atn_core.lisp.values import Char, Compound, Cons, Value, eql, make_list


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
        elif loosely and isinstance(first, Compound) and type(first) is type(second):
            first, second = _opened(first, budget), _opened(second, budget)
            continue
        elif loosely:
            if _loose_key(first, budget) != _loose_key(second, budget):
                return False
        elif not eql(first, second):
            return False
        elif type(first) is str:
            budget.spend(len(first) >> 10)
        if not pending:
            return True
        second, first = pending.pop(), pending.pop()


def hash_key(value: Value, test: str, budget: Budget) -> tuple[Value, ...]:
    """Two values have the same key just when the test named `test` is true of them."""
    if test not in ("EQUAL", "EQUALP"):
        return type(value), value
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
            key += (type(item), item)
        elif isinstance(item, Compound):
            key.append(type(item))
            pending.append(_opened(item, budget))
        else:
            key.append(_loose_key(item, budget))
    return tuple(key)


def _opened(compound: Compound, budget: Budget) -> Value:
    parts = compound.parts()
    budget.spend(len(parts))
    return make_list(parts)


def _loose_key(atom: Value, budget: Budget) -> Value:
    if type(atom) is str:
        budget.spend(len(atom) >> 4)
        return atom.lower()
    return Char(atom.text.lower()) if type(atom) is Char else atom
