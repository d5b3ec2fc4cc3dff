"""The directives that turn one argument into text."""

import math
from collections.abc import Callable
from fractions import Fraction

from atn_core.base.limits import MAX_DIGITS
from atn_core.lisp.arguments import (
    NUMBERS,
    as_character,
    as_index,
    as_integer,
    needs,
    printed,
    reserve_text,
)
from atn_core.lisp.builtins.characters import DIGITS, as_radix
from atn_core.lisp.builtins.numbers import float_
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.format import numerals
from atn_core.lisp.format.control import Directive
from atn_core.lisp.format.print_variables import written
from atn_core.lisp.printer import CHARACTER_NAMES
from atn_core.lisp.values import Value

_RADIXES = {"D": 10, "B": 2, "O": 8, "X": 16}


class Parameters:
    """A directive's parameters, once `V` and `#` have been filled in."""

    def __init__(self, values: list[Value]) -> None:
        self.values = values

    def given(self, index: int) -> Value:
        return self.values[index] if index < len(self.values) else None

    def number(self, index: int, default: int) -> int:
        return default if self.given(index) is None else as_integer(self.given(index))

    def character(self, index: int, default: str) -> str:
        return default if self.given(index) is None else as_character(self.given(index))


def _object(lisp: Lisp, directive: Directive, given: Parameters, value: Value) -> str:
    text = (
        "()" if value is None and directive.colon else written(lisp, value, directive.letter != "A")
    )
    step, width = max(given.number(1, 1), 1), given.number(2, 0)
    width += max(-((len(text) + width - given.number(0, 0)) // step), 0) * step
    padding = given.character(3, " ") * reserve_text(lisp, width)
    return padding + text if directive.at else text + padding


def _integer(
    lisp: Lisp, directive: Directive, given: Parameters, value: Value, radix: int = 0
) -> str:
    if type(value) is not int:
        return written(lisp, value, False)
    lisp.budget.spend(len(str(value)))
    text = numerals.in_radix(abs(value), DIGITS[: radix or _RADIXES[directive.letter]])
    if directive.colon:
        size = max(given.number(3, 3), 1)
        groups = [text[max(end - size, 0) : end] for end in range(len(text), 0, -size)]
        text = given.character(2, ",").join(reversed(groups))
    text = _sign(value, directive) + text
    return text.rjust(reserve_text(lisp, given.number(0, 0)), given.character(1, " "))


def _sign(number: Value, directive: Directive) -> str:
    return "-" if number < 0 else "+" * directive.at


def _numeral(lisp: Lisp, directive: Directive, given: Parameters, value: Value) -> str:
    if given.given(0) is not None:
        return _integer(
            lisp, directive, Parameters(given.values[1:]), value, as_radix(given.given(0))
        )
    if directive.at:
        if not 0 < as_integer(value) < 4000:
            raise needs("a number from 1 to 3999 for ~@R", value)
        return numerals.roman(value, subtracts=not directive.colon)
    if abs(as_integer(value)) >= numerals.UNNAMED:
        raise needs("a smaller number to put into words", value)
    return numerals.ordinal(value) if directive.colon else numerals.cardinal(value)


def _decimal(lisp: Lisp, number: float, places: int | None, scale: int = 0) -> str:
    """Without a sign. Rounds the digits as they print, and upwards at a tie."""
    exact = Fraction(repr(abs(number))) * Fraction(10) ** scale
    if places is None:
        places = next(count for count in range(1, 800) if (exact * 10**count).denominator == 1)
    places = as_index(places, MAX_DIGITS // 2)
    lisp.budget.spend(10 + places)
    digits = str(math.floor(exact * 10**places + Fraction(1, 2))).zfill(places + 1)
    return f"{digits[: len(digits) - places]}.{digits[len(digits) - places :]}"


def _fixed(lisp: Lisp, directive: Directive, given: Parameters, value: Value) -> str:
    width = reserve_text(lisp, given.number(0, 0))
    if type(value) not in NUMBERS:
        return written(lisp, value, False).ljust(width, given.character(4, " "))
    number, sign, scale = float_(lisp, value), _sign(value, directive), given.number(2, 0)
    as_index(abs(scale), 400)
    text = _decimal(lisp, number, given.given(1), scale)
    if given.given(0) is None:
        return sign + text
    if given.given(1) is None and len(sign + text) > width > len(sign) + 1:
        room = width - len(sign) - text.removeprefix("0").index(".") - 1
        text = _decimal(lisp, number, max(room, int(text.startswith("0."))), scale)
    if given.given(1) is None:
        text = text.rstrip("0")
        text += "0" * (text.endswith(".") and (len(sign + text) < width or text == "0."))
    if len(sign + text) > width:
        text = text.removeprefix("0")
    if len(sign + text) > width and given.given(3) is not None:
        return given.character(3, " ") * width
    return (sign + text).rjust(width, given.character(4, " "))


def _money(lisp: Lisp, directive: Directive, given: Parameters, value: Value) -> str:
    whole, _, part = _decimal(lisp, float_(lisp, value), given.number(0, 2)).partition(".")
    digits = whole.lstrip("0").zfill(reserve_text(lisp, given.number(1, 1))) + "." + part
    sign = _sign(value, directive)
    padding = given.character(3, " ") * reserve_text(lisp, given.number(2, 0) - len(sign + digits))
    return (sign + padding if directive.colon else padding + sign) + digits


def _character(lisp: Lisp, directive: Directive, given: Parameters, value: Value) -> str:
    text = as_character(value)
    return (
        CHARACTER_NAMES.get(text, text) if directive.colon else printed(lisp, value, directive.at)
    )


FIELDS: dict[str, Callable[[Lisp, Directive, Parameters, Value], str]] = {
    **dict.fromkeys("ASW", _object),
    **dict.fromkeys(_RADIXES, _integer),
    "R": _numeral,
    "F": _fixed,
    "$": _money,
    "C": _character,
}
