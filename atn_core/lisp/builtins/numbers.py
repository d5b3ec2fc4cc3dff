"""Arithmetic on integers, ratios and floating-point numbers."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

from atn_core.base.errors import LimitError
from atn_core.base.limits import MAX_DIGITS
from atn_core.lisp.arguments import (
    as_count,
    as_integer,
    as_number,
    misuse,
    needs,
    paced,
    unsupported,
)
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Value, truth

_MOST_BITS = int(MAX_DIGITS * math.log2(10))
_Operation: TypeAlias = Callable[[Value, Value], Value]


def _bits(number: Value) -> int:
    if type(number) is float:
        return 0
    return int(max(number.numerator.bit_length(), number.denominator.bit_length()))


def _check_size(bits: int) -> None:
    if bits > _MOST_BITS:
        raise LimitError(f"a number is past the limit of {MAX_DIGITS:,} digits")


def computed(lisp: Lisp, operation: Callable[..., Value], *numbers: Value) -> Value:
    """The result of Python's arithmetic as a Lisp number, with its failures as Lisp errors."""
    for number in numbers:
        if type(number) is not int:
            as_number(number)
    try:
        result = operation(*numbers)
    except ZeroDivisionError:
        raise misuse(f"{brief(numbers[0])} cannot be divided by zero", "DIVISION-BY-ZERO") from None
    except OverflowError:
        result = math.inf
    except ValueError:
        result = math.inf if not numbers or 0 in numbers else 1j
    if type(result) is int and result.bit_length() < 64:
        return result
    if type(result) is complex or (type(result) is float and not math.isfinite(result)):
        outcome = f"the result for {' and '.join(map(brief, numbers))}"
        if type(result) is complex:
            raise unsupported(f"{outcome}, a complex number,")
        raise misuse(f"{outcome} is too large", "FLOATING-POINT-OVERFLOW")
    _check_size(_bits(result))
    lisp.budget.spend(_bits(result) >> 7)
    return result.numerator if type(result) is Fraction and result.denominator == 1 else result


def _folded(lisp: Lisp, operation: _Operation, result: Value, numbers: Sequence[Value]) -> Value:
    for number in paced(lisp, numbers):
        result = computed(lisp, operation, result, number)
    return as_number(result)


def _ratio(dividend: Value, divisor: Value) -> Value:
    return (
        dividend / divisor
        if float in (type(dividend), type(divisor))
        else Fraction(dividend, divisor)
    )


def _quotient(dividend: Value, divisor: Value) -> Value:
    exact = _ratio(dividend, divisor)
    return math.trunc(exact) if type(dividend) is type(divisor) is int else exact


@LISP.function("+ plus iplus +$")
def add(lisp: Lisp, *numbers: Value) -> Value:
    """The sum of the numbers."""
    return _folded(lisp, operator.add, numbers[0], numbers[1:]) if numbers else 0


@LISP.function("- -$")
def subtract(lisp: Lisp, number: Value, *more: Value) -> Value:
    """The number less all the others; with no others, its negative."""
    return _folded(lisp, operator.sub, number, more) if more else -as_number(number)


@LISP.function("difference idifference")
def difference(lisp: Lisp, number: Value, *more: Value) -> Value:
    """The number less all the others."""
    return _folded(lisp, operator.sub, number, more)


@LISP.function("* times itimes *$")
def multiply(lisp: Lisp, *numbers: Value) -> Value:
    """The product of the numbers."""
    return _folded(lisp, operator.mul, 1, numbers)


@LISP.function("/")
def divide(lisp: Lisp, number: Value, *more: Value) -> Value:
    """The number divided by all the others, exactly; with no others, its reciprocal."""
    return _folded(lisp, _ratio, number, more) if more else _folded(lisp, _ratio, 1, [number])


@LISP.function("quotient iquotient //")
def quotient(lisp: Lisp, number: Value, *more: Value) -> Value:
    """The number divided by all the others. Between integers, the fraction is dropped."""
    return _folded(lisp, _quotient, number, more)


@LISP.function("expt")
def expt(lisp: Lisp, base: Value, power: Value) -> Value:
    """The base raised to the power."""
    if type(as_number(power)) is int and _bits(as_number(base)) > 1:
        _check_size((_bits(base) - 1) * abs(power))
    is_exact = type(power) is int and type(as_number(base)) is int
    return computed(lisp, operator.pow, Fraction(base) if is_exact else base, power)


@LISP.function("log")
def log(lisp: Lisp, number: Value, base: Value = None) -> Value:
    """The natural logarithm, or the logarithm to the base."""
    return computed(lisp, math.log, *([number] if base is None else [number, base]))


@LISP.function("float")
def float_(lisp: Lisp, number: Value, prototype: Value = None) -> Value:
    """The number in floating point."""
    return computed(lisp, float, number)


@LISP.function("mod")
def mod(lisp: Lisp, number: Value, divisor: Value) -> Value:
    """What is left after FLOOR; it has the sign of the divisor."""
    return computed(lisp, operator.mod, number, divisor)


@LISP.function("rem remainder iremainder")
def rem(lisp: Lisp, number: Value, divisor: Value) -> Value:
    """What is left after TRUNCATE; it has the sign of the number."""
    return computed(lisp, lambda a, b: a - b * math.trunc(_ratio(a, b)), number, divisor)


@LISP.function("max")
def max_(lisp: Lisp, number: Value, *more: Value) -> Value:
    """The greatest of the numbers."""
    return _folded(lisp, max, number, more)


@LISP.function("min")
def min_(lisp: Lisp, number: Value, *more: Value) -> Value:
    """The least of the numbers."""
    return _folded(lisp, min, number, more)


@LISP.function("/=")
def all_different(lisp: Lisp, number: Value, *more: Value) -> Value:
    """True if no two of the numbers are equal."""
    return truth(len({as_number(each) for each in paced(lisp, (number, *more))}) > len(more))


@LISP.function("ash lsh")
def ash(lisp: Lisp, integer: Value, count: Value) -> Value:
    """The integer shifted left by `count` bits, or right if that is negative."""
    _check_size(as_integer(count))
    return computed(
        lisp, operator.lshift if count > 0 else operator.rshift, as_integer(integer), abs(count)
    )


@LISP.function("random", Effect.PERSISTS)
def random(lisp: Lisp, limit: Value) -> Value:
    """A number from 0 up to, but not including, the limit. Every run gets the same series."""
    if type(limit) not in (int, float) or limit <= 0:
        raise needs("a positive integer or float", limit)
    if lisp.random is None:
        from random import Random

        lisp.random = Random(0)
    source = lisp.random
    return (
        computed(lisp, source.randrange, limit) if type(limit) is int else source.random() * limit
    )


def _declare_unary(
    names: str,
    operation: Callable[[Value], Value],
    doc: str,
    check: Callable[[Value], Value] = as_number,
) -> None:
    @LISP.function(names, doc=doc)
    def unary(lisp: Lisp, number: Value) -> Value:
        return computed(lisp, operation, check(number))


def _declare_test(
    names: str,
    test: Callable[[Value], bool],
    what: str,
    check: Callable[[Value], Value] = as_number,
) -> None:
    @LISP.function(names, doc=f"True of {what}.")
    def predicate(lisp: Lisp, number: Value) -> Value:
        return truth(test(check(number)))


def _declare_order(names: str, test: _Operation, what: str, asks: str = "") -> None:
    @LISP.function(names, doc=f"True if each number is {what} the next.", asks=asks)
    def compare(lisp: Lisp, number: Value, *more: Value) -> Value:
        result, previous = True, as_number(number)
        for each in paced(lisp, more):
            result, previous = test(previous, as_number(each)) and result, each
        return truth(result)


def _declare_rounding(name: str, rounding: Callable[[Value], int], how: str) -> None:
    @LISP.function(name, doc=f"The number over the divisor, rounded {how}; and the remainder.")
    def rounded(lisp: Lisp, number: Value, divisor: Value = 1) -> Value:
        whole = computed(lisp, lambda a, b: rounding(_ratio(a, b)), number, divisor)
        return lisp.give(whole, computed(lisp, lambda a, b: a - whole * b, number, divisor))


def _declare_on_integers(name: str, operation: _Operation, start: int, what: str) -> None:
    @LISP.function(name, doc=f"The {what} of the integers.")
    def folded(lisp: Lisp, *integers: Value) -> Value:
        return _folded(lisp, operation, start, [as_integer(each) for each in integers])


def _sign(number: Value) -> Value:
    return type(number)((number > 0) - (number < 0))


_declare_unary("1+ add1", lambda number: number + 1, "The number plus 1.")
_declare_unary("1- sub1", lambda number: number - 1, "The number less 1.")
_declare_unary("minus", operator.neg, "The negative of the number.")
_declare_unary("abs", abs, "The number without its sign.")
_declare_unary("signum", _sign, "-1, 0 or 1, by the sign of the number.")
_declare_unary("fix", math.floor, "The greatest integer that is not above the number.")
_declare_unary("rational", Fraction, "The number as an exact integer or ratio.")
_declare_unary("numerator", lambda number: Fraction(number).numerator, "The top of a ratio.")
_declare_unary("denominator", lambda number: Fraction(number).denominator, "The bottom of a ratio.")
_declare_unary("sqrt", math.sqrt, "The square root.")
_declare_unary("isqrt", math.isqrt, "The square root, rounded down.", as_count)
_declare_unary("exp", math.exp, "e raised to the number.")
_declare_unary("sin", math.sin, "The sine of an angle in radians.")
_declare_unary("cos", math.cos, "The cosine of an angle in radians.")
_declare_unary("tan", math.tan, "The tangent of an angle in radians.")
_declare_unary("atan", math.atan, "The angle in radians that has this tangent.")
_declare_unary("lognot", operator.invert, "The integer with every bit flipped.", as_integer)
_declare_test("zerop", lambda number: number == 0, "zero")
_declare_test("plusp", lambda number: number > 0, "a number above zero")
_declare_test("minusp", lambda number: number < 0, "a number below zero")
_declare_test("evenp", lambda number: number % 2 == 0, "an even integer", as_integer)
_declare_test("oddp", lambda number: number % 2 == 1, "an odd integer", as_integer)
_declare_order("= eqp", operator.eq, "equal to", "{v1} <is/is not> {v2}")
_declare_order("< lessp ilessp", operator.lt, "less than")
_declare_order("> greaterp igreaterp", operator.gt, "greater than")
_declare_order("<= leq", operator.le, "at most")
_declare_order(">= geq", operator.ge, "at least")
_declare_rounding("floor", math.floor, "down")
_declare_rounding("ceiling", math.ceil, "up")
_declare_rounding("truncate", math.trunc, "towards zero")
_declare_rounding("round", round, "to the nearest, or to even at a tie")
_declare_on_integers("gcd", math.gcd, 0, "greatest common divisor")
_declare_on_integers("lcm", math.lcm, 1, "least common multiple")
_declare_on_integers("logand", operator.and_, -1, "bitwise AND")
_declare_on_integers("logior", operator.or_, 0, "bitwise OR")
_declare_on_integers("logxor", operator.xor, 0, "bitwise exclusive OR")
