"""Weights are kept as whole numbers of billionths, so that sums are exact and ties are ties."""

from fractions import Fraction

MAX_WEIGHT = 100_000
WHAT_A_WEIGHT_IS = f"a weight is a number from 0 to {MAX_WEIGHT:,}"
_UNITS = 1e9


def is_weight(value: object) -> bool:
    return isinstance(value, int | float | Fraction) and 0 <= value <= MAX_WEIGHT


def in_units(weight: float) -> float:
    """A float, since Python adds those faster than integers of this size."""
    return float(round(weight * _UNITS))


def as_written(units: float) -> float:
    weight = units / _UNITS
    return int(weight) if weight.is_integer() else weight
