"""Which values belong to which types."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from atn_core.lisp.arguments import NUMBERS, as_count, as_number, items_of, needs, paced
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import Condition, HashTable, Stream, Structure, Vector
from atn_core.lisp.operator import Operator
from atn_core.lisp.scope import Closure
from atn_core.lisp.values import (
    STAR,
    Char,
    Cons,
    Opaque,
    Symbol,
    T,
    Value,
    cons,
    elements,
    eql,
    is_keyword,
)

_NULL = type(None)
_ARRAYS = ("VECTOR", "ARRAY", "SIMPLE-ARRAY")
#: The Python classes of each type's values.
CLASSES: dict[str, tuple[type, ...]] = {
    name: classes
    for names, classes in {
        "NULL": (_NULL,),
        "SYMBOL": (Symbol, _NULL),
        "CONS": (Cons,),
        "LIST": (Cons, _NULL),
        "INTEGER FIXNUM BIGNUM BIT SIGNED-BYTE UNSIGNED-BYTE MOD": (int,),
        "RATIO": (Fraction,),
        "RATIONAL": (int, Fraction),
        "FLOAT SHORT-FLOAT SINGLE-FLOAT DOUBLE-FLOAT LONG-FLOAT": (float,),
        "NUMBER REAL": NUMBERS,
        "STRING SIMPLE-STRING BASE-STRING SIMPLE-BASE-STRING": (str,),
        "CHARACTER STANDARD-CHAR BASE-CHAR": (Char,),
        "SIMPLE-VECTOR": (Vector,),
        "VECTOR ARRAY SIMPLE-ARRAY": (Vector, str),
        "SEQUENCE": (Cons, _NULL, Vector, str),
        "FUNCTION COMPILED-FUNCTION": (Operator, Closure),
        "HASH-TABLE": (HashTable,),
        "STREAM STRING-STREAM": (Stream,),
        "STRUCTURE-OBJECT": (Structure,),
        "CONDITION": (Condition,),
        "T": (object,),
    }.items()
    for name in names.split()
}
#: What a value must also pass to be of the type.
_TESTS: dict[str, Callable[[Value], bool]] = {
    "ATOM": lambda value: type(value) is not Cons,
    "KEYWORD": is_keyword,
    "BOOLEAN": lambda value: value is None or value is T,
    "BIT": lambda value: value in (0, 1),
    "FIXNUM": lambda value: value.bit_length() < 63 or value == -(2**62),
    "BIGNUM": lambda value: not _TESTS["FIXNUM"](value),
    "UNSIGNED-BYTE": lambda value: value >= 0,
    "STANDARD-CHAR": lambda value: " " <= value.text <= "~" or value.text == "\n",
    **dict.fromkeys(["VECTOR", "SEQUENCE"], lambda value: not getattr(value, "dimensions", ())),
    **dict.fromkeys(
        ["SIMPLE-STRING", "SIMPLE-ARRAY"], lambda value: getattr(value, "spare", None) is None
    ),
    "SIMPLE-VECTOR": lambda value: value.spare is None and not value.dimensions,
}
#: The types that a condition has besides its own. Any that is not here is an error.
_CONDITION_TYPES = {
    "CONDITION": "",
    "SIMPLE-CONDITION": "",
    "WARNING": "",
    "STYLE-WARNING": "WARNING",
    "SIMPLE-WARNING": "WARNING SIMPLE-CONDITION",
    "SIMPLE-ERROR": "ERROR SIMPLE-CONDITION",
    "DIVISION-BY-ZERO": "ERROR ARITHMETIC-ERROR",
    "FLOATING-POINT-OVERFLOW": "ERROR ARITHMETIC-ERROR",
    "UNBOUND-VARIABLE": "ERROR CELL-ERROR",
    "UNDEFINED-FUNCTION": "ERROR CELL-ERROR",
    "END-OF-FILE": "ERROR STREAM-ERROR",
    "READER-ERROR": "ERROR STREAM-ERROR PARSE-ERROR",
}


def classes_of(specifier: Value) -> tuple[type, ...]:
    """The Python classes that a type's values come from, if its name tells."""
    name = specifier.car if type(specifier) is Cons else specifier
    return CLASSES.get(name.name.rpartition(":")[2], ()) if type(name) is Symbol else ()


def has_type(lisp: Lisp, value: Value, specifier: Value) -> bool:
    """A name that is not Lisp's own is matched against the type name of an opaque value."""
    if specifier is None:
        return False
    if type(specifier) is Symbol:
        name = specifier.name.rpartition(":")[2]
        if name in CLASSES or name in _TESTS:
            test = _TESTS.get(name)
            return isinstance(value, CLASSES.get(name, object)) and (not test or test(value))
        if type(value) is Structure:
            return specifier in value.types
        if type(value) is Condition:
            kinds = (value.kind, *_CONDITION_TYPES.get(value.kind, "ERROR").split())
            return ("ERROR" if name == "SERIOUS-CONDITION" else name) in kinds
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
    first, second = [*parts, STAR, STAR][:2]
    if name == "CONS":
        return (first is STAR or has_type(lisp, value.car, first)) and (
            second is STAR or has_type(lisp, value.cdr, second)
        )
    if name in ("MOD", "SIGNED-BYTE", "UNSIGNED-BYTE") and first is not STAR:
        size = as_count(first)
        if name == "MOD":
            return bool(0 <= value < size)
        return bool((~value if value < 0 else value).bit_length() + (name == "SIGNED-BYTE") <= size)
    if isinstance(value, str | Vector):
        element, sizes = (first, second) if name in _ARRAYS else (STAR, first)
        return _has_shape(value, element, sizes if "ARRAY" in name else cons(sizes, None))
    return type(value) not in NUMBERS or _is_within(value, first, second)


def dimensions_of(array: str | Vector) -> Sequence[int]:
    used = len(array.items if isinstance(array, Vector) else str(array))
    return getattr(array, "dimensions", ()) or [used + len(getattr(array, "spare", None) or ())]


def _has_shape(array: str | Vector, element: Value, sizes: Value) -> bool:
    if element is not STAR and (classes_of(element) == (Char,)) != isinstance(array, str):
        return False
    actual = dimensions_of(array)
    if type(sizes) is not Cons:
        return sizes in (STAR, len(actual))
    wanted = elements(sizes)
    pairs = zip(wanted, actual, strict=False)
    return len(wanted) == len(actual) and all(want in (STAR, size) for want, size in pairs)


def _is_within(number: Value, low: Value, high: Value) -> bool:
    """A bound is `*` for none, a number, or a number in a list to leave it out."""
    for bound, is_low in ((low, True), (high, False)):
        if bound is not STAR:
            limit = as_number(bound.car if type(bound) is Cons else bound)
            if (type(bound) is Cons) if number == limit else (number < limit) == is_low:
                return False
    return True
