"""Characters."""

import operator
from collections.abc import Callable
from itertools import pairwise

from atn_core.lisp.arguments import as_character, as_count, as_integer, as_text, needs
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP
from atn_core.lisp.printer import CHARACTER_NAMES
from atn_core.lisp.values import Char, Value, truth

DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_SURROGATES = range(0xD800, 0xE000)
#: Each comparison: its sign where case matters, its word where case does not, and its meaning.
ORDERS: list[tuple[str, str, Callable[[Value, Value], bool], str]] = [
    ("=", "-equal", operator.eq, "is the same as"),
    ("/=", "-not-equal", operator.ne, "differs from"),
    ("<", "-lessp", operator.lt, "comes before"),
    (">", "-greaterp", operator.gt, "comes after"),
    ("<=", "-not-greaterp", operator.le, "does not come after"),
    (">=", "-not-lessp", operator.ge, "does not come before"),
]


def recased(text: str, change: Callable[[str], str]) -> str:
    """Changes case letter for letter, so `ß` stays as it is and indexes stay true."""
    if text.isascii():
        return change(text)
    return "".join([new if len(new := change(old)) == 1 else old for old in text])


def as_radix(value: Value) -> int:
    if not 2 <= as_integer(value) <= len(DIGITS):
        raise needs("a radix from 2 to 36", value)
    return as_integer(value)


@LISP.function("character")
def character(lisp: Lisp, value: Value) -> Value:
    """The character that a string or symbol of one letter stands for."""
    text = as_text(lisp, value)
    if len(text) != 1:
        raise needs("one character", value)
    return Char(text)


@LISP.function("char-code char-int")
def char_code(lisp: Lisp, character: Value) -> Value:
    """The character's number in Unicode."""
    return ord(as_character(character))


@LISP.function("code-char")
def code_char(lisp: Lisp, code: Value) -> Value:
    """The character with this number in Unicode, or NIL."""
    return Char(chr(code)) if as_count(code) <= 0x10FFFF and code not in _SURROGATES else None


@LISP.function("char-name")
def char_name(lisp: Lisp, character: Value) -> Value:
    """The name of a character such as Space, or NIL."""
    return CHARACTER_NAMES.get(as_character(character))


@LISP.function("char-upcase")
def char_upcase(lisp: Lisp, character: Value) -> Value:
    """The character in upper case."""
    return Char(recased(as_character(character), str.upper))


@LISP.function("char-downcase")
def char_downcase(lisp: Lisp, character: Value) -> Value:
    """The character in lower case."""
    return Char(recased(as_character(character), str.lower))


@LISP.function("digit-char-p")
def digit_char_p(lisp: Lisp, character: Value, radix: Value = 10) -> Value:
    """The value of a digit, or NIL for any other character."""
    weight = DIGITS.find(recased(as_character(character), str.upper), 0, as_radix(radix))
    return None if weight < 0 else weight


@LISP.function("digit-char")
def digit_char(lisp: Lisp, weight: Value, radix: Value = 10) -> Value:
    """The digit with this value, or NIL."""
    return Char(DIGITS[weight]) if as_count(weight) < as_radix(radix) else None


def _declare_class(name: str, test: Callable[[str], bool], what: str) -> None:
    @LISP.function(name, doc=f"True of {what}.")
    def predicate(lisp: Lisp, character: Value) -> Value:
        return truth(test(as_character(character)))


def _declare_order(name: str, test: Callable[[Value, Value], bool], doc: str, folds: bool) -> None:
    @LISP.function(name, doc=doc)
    def compare(lisp: Lisp, character: Value, *more: Value) -> Value:
        texts = [as_character(each) for each in (character, *more)]
        texts = [text.lower() for text in texts] if folds else texts
        if test is operator.ne:
            return truth(len(set(texts)) == len(texts))
        return truth(all(test(*pair) for pair in pairwise(texts)))


_declare_class("alpha-char-p", str.isalpha, "a letter")
_declare_class("alphanumericp", str.isalnum, "a letter or a digit")
_declare_class(
    "upper-case-p", lambda text: recased(text, str.lower) != text, "an upper-case letter"
)
_declare_class("lower-case-p", lambda text: recased(text, str.upper) != text, "a lower-case letter")
_declare_class(
    "both-case-p", lambda text: recased(text, str.swapcase) != text, "a letter that has case"
)
_declare_class("graphic-char-p", str.isprintable, "a character that prints, Space included")
for _sign, _word, _test, _meaning in ORDERS:
    _doc = f"True if each character {_meaning} the next"
    _declare_order("char" + _sign, _test, f"{_doc}.", folds=False)
    _declare_order("char" + _word, _test, f"{_doc}, ignoring case.", folds=True)
