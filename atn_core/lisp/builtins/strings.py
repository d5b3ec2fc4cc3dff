"""Strings. Where a string is wanted, a symbol stands for its name."""

import operator
import re
from collections.abc import Callable

from atn_core.base.errors import LimitError
from atn_core.base.limits import MAX_DIGITS
from atn_core.lisp.arguments import (
    as_bounds,
    as_character,
    as_count,
    as_string,
    as_text,
    misuse,
    new_text,
    reserve_text,
    sequence_of,
)
from atn_core.lisp.builtins.characters import DIGITS, ORDERS, as_radix, recased
from atn_core.lisp.builtins.matching import range_in
from atn_core.lisp.builtins.numbers import computed
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.values import (
    Text,
    Value,
    truth,
)


@LISP.function("string")
def string(lisp: Lisp, value: Value) -> Value:
    """A string, the name of a symbol, or a string of one character."""
    return value if type(value) is Text else Text(as_text(lisp, value))


@LISP.function("make-string")
def make_string(
    lisp: Lisp, length: Value, *, initial_element: Value = None, element_type: Value = None
) -> Value:
    """A string of the given length, with the same character throughout."""
    filler = " " if initial_element is None else as_character(initial_element)
    return Text(filler * reserve_text(lisp, as_count(length)))


@LISP.function("string-append")
def string_append(lisp: Lisp, *strings: Value) -> Value:
    """The strings joined into one."""
    return new_text(lisp, [as_text(lisp, each) for each in strings])


def capitalized(text: str) -> str:
    def word(match: re.Match[str]) -> str:
        return recased(match[0][0], str.upper) + recased(match[0][1:], str.lower)

    return re.sub(r"[^\W_]+", word, text)


def _declare_case(name: str, change: Callable[[str], str], what: str) -> None:
    @LISP.function(f"string-{name}", doc=f"A copy of the string {what}.")
    def recase(lisp: Lisp, string: Value, *, start: Value = 0, end: Value = None) -> Value:
        text = as_text(lisp, string)
        low, high = as_bounds(start, end, len(text))
        return new_text(lisp, [text[:low], change(text[low:high]), text[high:]])

    @LISP.function(f"nstring-{name}", Effect.PERSISTS, "start end", f"The string itself, {what}.")
    def recase_in_place(lisp: Lisp, string: Value, **keys: Value) -> Value:
        changed = recase(lisp, string, **keys)
        if type(string) is not Text:
            return changed
        string.changed = str(changed)
        return string


def _declare_trim(name: str, trim: Callable[[str, str], str], where: str) -> None:
    @LISP.function(name, doc=f"The string without any of the characters at {where}.")
    def trimmed(lisp: Lisp, characters: Value, string: Value) -> Value:
        bag = {as_character(each) for each in sequence_of(lisp, characters)}
        text = as_text(lisp, string)
        lisp.budget.spend(len(text) * len(bag) >> 10)
        return new_text(lisp, [trim(text, "".join(bag))])


def _declare_order(name: str, test: Callable[[Value, Value], bool], doc: str, folds: bool) -> None:
    @LISP.function(name, keys="start1 end1 start2 end2", doc=doc)
    def compare(lisp: Lisp, first: Value, second: Value, **keys: Value) -> Value:
        one, other = as_text(lisp, first), as_text(lisp, second)
        part = range_in(keys, one, "1")
        one, other = one[part], other[range_in(keys, other, "2")]
        lisp.budget.spend((len(one) + len(other)) >> 5)
        if folds:
            one, other = recased(one, str.lower), recased(other, str.lower)
        if test is operator.eq or not test(one, other):
            return truth(test(one, other))
        differences = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
        return part.start + next(differences, min(len(one), len(other)))


_declare_case("upcase", lambda text: recased(text, str.upper), "in upper case")
_declare_case("downcase", lambda text: recased(text, str.lower), "in lower case")
_declare_case("capitalize", capitalized, "with a capital at the start of each word only")
_declare_trim("string-trim", str.strip, "either end")
_declare_trim("string-left-trim", str.lstrip, "its start")
_declare_trim("string-right-trim", str.rstrip, "its end")
for _sign, _word, _test, _meaning in ORDERS:
    _doc = f"True if the first string {_meaning} the second"
    _declare_order("string" + _sign, _test, f"{_doc}.", folds=False)
    _declare_order("string" + _word, _test, f"{_doc}, ignoring case.", folds=True)


@LISP.function("parse-integer")
def parse_integer(
    lisp: Lisp,
    string: Value,
    *,
    start: Value = 0,
    end: Value = None,
    radix: Value = 10,
    junk_allowed: Value = None,
) -> Value:
    """The integer that the string spells, and the index where it stopped."""
    string = as_string(string)
    low, high = as_bounds(start, end, len(string))
    lisp.budget.spend((high - low) >> 4)
    pattern = rf"\s*([+-]?[{DIGITS[: as_radix(radix)]}]+)?(\s*)"
    match = re.compile(pattern, re.IGNORECASE | re.ASCII).match(string, low, high)
    if match is None or (junk_allowed is None and (match.end() < high or not match[1])):
        raise misuse(f"{brief(string)} does not spell an integer", "PARSE-ERROR")
    if len(match[1] or "") > MAX_DIGITS:
        raise LimitError(f"a number is past the limit of {MAX_DIGITS:,} digits")
    number = computed(lisp, lambda: int(match[1], radix)) if match[1] else None
    return lisp.give(number, high if junk_allowed is None else match.start(2))
