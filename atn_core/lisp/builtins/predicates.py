"""Equality and types."""

from fractions import Fraction
from typing import Unpack

from atn_core.lisp.behaviour import Logic
from atn_core.lisp.builtins.characters import character
from atn_core.lisp.builtins.numbers import float_
from atn_core.lisp.builtins.sequences import concatenate
from atn_core.lisp.equality import equal
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Behaviour, Effect, Role
from atn_core.lisp.type_specifiers import CLASSES, classes_of, has_type
from atn_core.lisp.values import (
    Char,
    Cons,
    Opaque,
    Symbol,
    T,
    Text,
    Value,
    eql,
    is_keyword,
    sym,
    truth,
)

_TYPE_NAMES = {
    type(None): "NULL",
    Symbol: "SYMBOL",
    Cons: "CONS",
    int: "INTEGER",
    Fraction: "RATIO",
    float: "FLOAT",
    str: "STRING",
    Text: "STRING",
    Char: "CHARACTER",
}


@LISP.function("not null", logic=Logic.NONE)
def not_(lisp: Lisp, value: Value) -> Value:
    """True of NIL."""
    return T if value is None else None


@LISP.function("eq eql", asks="{v1} <is/is not> {v2}", mentions=Role.WORDS)
def eq(lisp: Lisp, first: Value, second: Value) -> Value:
    """True of one and the same symbol, number, character, string or pair."""
    return truth(eql(first, second))


@LISP.function("neq", asks="{v1} <is not/is> {v2}", mentions=Role.WORDS)
def neq(lisp: Lisp, first: Value, second: Value) -> Value:
    """True where EQ is false."""
    return truth(not eql(first, second))


@LISP.function("equal", asks="{v1} <is/is not> {v2}", mentions=Role.WORDS)
def equal_(lisp: Lisp, first: Value, second: Value) -> Value:
    """True of atoms that are EQL, and of lists whose elements are EQUAL."""
    return truth(equal(first, second, lisp.budget))


@LISP.function("equalp")
def equalp(lisp: Lisp, first: Value, second: Value) -> Value:
    """As EQUAL, but ignores case and number types, and looks into vectors and structures."""
    return truth(equal(first, second, lisp.budget, loosely=True))


@LISP.function("atom nlistp", logic=Logic.SEES_HEAD)
def atom(lisp: Lisp, value: Value) -> Value:
    """True of anything but a pair."""
    return truth(type(value) is not Cons)


@LISP.function("keywordp")
def keywordp(lisp: Lisp, value: Value) -> Value:
    """True of a symbol that starts with a colon."""
    return truth(is_keyword(value))


@LISP.function("vectorp")
def vectorp(lisp: Lisp, value: Value) -> Value:
    """True of a string, and of an array with one dimension."""
    return truth(has_type(lisp, value, sym("VECTOR")))


def _declare_predicate(
    names: str, type_name: str, what: str, **behaviour: Unpack[Behaviour]
) -> None:
    classes = CLASSES[type_name]

    @LISP.function(names, doc=f"True of {what}.", **behaviour)
    def predicate(lisp: Lisp, value: Value) -> Value:
        return T if isinstance(value, classes) else None


_declare_predicate("listp", "LIST", "a pair or NIL", logic=Logic.SEES_HEAD)
_declare_predicate("consp pairp", "CONS", "a pair", logic=Logic.SEES_HEAD)
_declare_predicate("symbolp litatom", "SYMBOL", "a symbol, NIL included")
_declare_predicate("numberp realp", "NUMBER", "a number", asks="{v1} <is/is not> a number")
_declare_predicate("integerp fixp", "INTEGER", "an integer")
_declare_predicate("rationalp", "RATIONAL", "an integer or a ratio")
_declare_predicate("floatp", "FLOAT", "a floating-point number")
_declare_predicate("stringp", "STRING", "a string")
_declare_predicate("characterp", "CHARACTER", "a character")
_declare_predicate("arrayp", "ARRAY", "a vector, an array or a string")
_declare_predicate("functionp", "FUNCTION", "a function, but not of its name")
_declare_predicate("hash-table-p", "HASH-TABLE", "a hash table")


@LISP.function("typep", Effect.CALLS)
def typep(lisp: Lisp, value: Value, type_: Value) -> Value:
    """True if the value is of the type, such as SYMBOL or `(or string null)`."""
    return truth(has_type(lisp, value, type_))


@LISP.function("type-of")
def type_of(lisp: Lisp, value: Value) -> Value:
    """The name of the value's type."""
    if value is T or is_keyword(value):
        return sym("BOOLEAN" if value is T else "KEYWORD")
    return sym(value.type_name() if isinstance(value, Opaque) else _TYPE_NAMES[type(value)])


@LISP.function("coerce", Effect.CALLS)
def coerce(lisp: Lisp, value: Value, type_: Value) -> Value:
    """The value as a LIST, STRING, VECTOR, CHARACTER, FLOAT or FUNCTION."""
    if has_type(lisp, value, type_):
        return value
    classes = classes_of(type_)
    if classes == CLASSES["FLOAT"]:
        return float_(lisp, value)
    if classes == CLASSES["CHARACTER"]:
        return character(lisp, value)
    if classes == CLASSES["FUNCTION"]:
        return lisp.function(value)
    return concatenate(lisp, type_, value)
