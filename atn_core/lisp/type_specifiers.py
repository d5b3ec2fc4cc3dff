"""Which values belong to which types."""

from collections.abc import Callable
from fractions import Fraction

from atn_core.lisp.arguments import NUMBERS, as_number, items_of, needs, paced
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import Condition, HashTable, Stream, Structure, Vector
from atn_core.lisp.operator import Operator
from atn_core.lisp.scope import Closure
from atn_core.lisp.values import STAR, Char, Cons, Opaque, Symbol, T, Value, eql, is_keyword

_NULL = type(None)
#: The Python classes of each type's values.
CLASSES: dict[str, tuple[type, ...]] = {
    name: classes
    for names, classes in {
        "NULL": (_NULL,),
        "SYMBOL": (Symbol, _NULL),
        "CONS": (Cons,),
        "LIST": (Cons, _NULL),
        "INTEGER FIXNUM": (int,),
        "RATIO": (Fraction,),
        "RATIONAL": (int, Fraction),
        "FLOAT SINGLE-FLOAT DOUBLE-FLOAT": (float,),
        "NUMBER REAL": NUMBERS,
        "STRING SIMPLE-STRING BASE-STRING": (str,),
        "CHARACTER STANDARD-CHAR BASE-CHAR": (Char,),
        "SIMPLE-VECTOR": (Vector,),
        "VECTOR ARRAY SIMPLE-ARRAY": (Vector, str),
        "SEQUENCE": (Cons, _NULL, Vector, str),
        "FUNCTION": (Operator, Closure),
        "HASH-TABLE": (HashTable,),
        "STREAM": (Stream,),
        "STRUCTURE-OBJECT": (Structure,),
        "CONDITION SERIOUS-CONDITION ERROR": (Condition,),
        "T": (object,),
    }.items()
    for name in names.split()
}
_TESTS: dict[str, Callable[[Value], bool]] = {
    "ATOM": lambda value: type(value) is not Cons,
    "KEYWORD": is_keyword,
    "BOOLEAN": lambda value: value is None or value is T,
    "BIT": lambda value: type(value) is int and value in (0, 1),
    "ARITHMETIC-ERROR": lambda value: type(value) is Condition and value.kind == "DIVISION-BY-ZERO",
}


def has_type(lisp: Lisp, value: Value, specifier: Value) -> bool:
    """A name that is not Lisp's own is matched against the type name of an opaque value."""
    if specifier is None:
        return False
    if type(specifier) is Symbol:
        name = specifier.name.rpartition(":")[2]
        if name in CLASSES:
            return isinstance(value, CLASSES[name])
        if name in _TESTS:
            return _TESTS[name](value)
        if type(value) is Structure:
            return specifier in value.types
        return isinstance(value, Opaque) and value.type_name() == name
    if type(specifier) is not Cons or type(specifier.car) is not Symbol:
        raise needs("a type", specifier)
    lisp.budget.spend()
    name, parts = specifier.car.name, items_of(lisp, specifier.cdr)
    if name in ("OR", "AND", "NOT"):
        for part in parts:
            if has_type(lisp, value, part) != (name == "AND"):
                return name == "OR"
        return name != "OR"
    if name in ("MEMBER", "EQL"):
        return any(eql(value, part) for part in paced(lisp, parts))
    if name == "SATISFIES" and parts:
        return lisp.call(parts[0], [value]) is not None
    if not has_type(lisp, value, specifier.car):
        return False
    return type(value) not in NUMBERS or _is_within(value, *[*parts, STAR, STAR][:2])


def _is_within(number: Value, low: Value, high: Value) -> bool:
    """A bound is `*` for none, a number, or a number in a list to leave it out."""
    for bound, is_low in ((low, True), (high, False)):
        if bound is not STAR:
            limit = as_number(bound.car if type(bound) is Cons else bound)
            if (type(bound) is Cons) if number == limit else (number < limit) == is_low:
                return False
    return True
