"""What `*print-case*` and its relatives make of a value, before the printer gets it."""

from __future__ import annotations

from fractions import Fraction

from atn_core.lisp.arguments import as_count, printed, unsupported
from atn_core.lisp.builtins.characters import DIGITS, as_radix, recased
from atn_core.lisp.builtins.strings import capitalized
from atn_core.lisp.evaluator import PRINT_VARIABLES, Lisp
from atn_core.lisp.format.numerals import in_radix
from atn_core.lisp.objects import Verbatim
from atn_core.lisp.values import Compound, Cons, Symbol, Value, make_list, sym

_CASE, _BASE, _LENGTH, _LEVEL, _RADIX = PRINT_VARIABLES
_CASES = {
    sym(":DOWNCASE"): lambda name: recased(name, str.lower),
    sym(":CAPITALIZE"): capitalized,
}


def written(lisp: Lisp, value: Value, escape: bool) -> str:
    """As `printed`, for the operators that heed the variables."""
    settings = {name: lisp.globals.get(name, usual) for name, usual in PRINT_VARIABLES.items()}
    if settings != PRINT_VARIABLES:
        value = _styled(lisp, value, escape, settings, 0)
    return printed(lisp, value, escape)


def _styled(
    lisp: Lisp, value: Value, escape: bool, settings: dict[Symbol, Value], depth: int
) -> Value:
    lisp.budget.spend()
    if type(value) is not Cons and not isinstance(value, Compound):
        return _styled_atom(lisp, value, escape, settings)
    if settings[_LEVEL] is not None and depth >= as_count(settings[_LEVEL]):
        return Verbatim("#")
    items: list[Value] = []
    rest = make_list(value.parts()) if isinstance(value, Compound) else value
    while type(rest) is Cons and len(items) != settings[_LENGTH]:
        items.append(_styled(lisp, rest.car, escape, settings, depth + 1))
        rest = rest.cdr
    if type(rest) is Cons:
        rest = make_list([Verbatim("...")])
    elif rest is not None:
        rest = _styled(lisp, rest, escape, settings, depth + 1)
    if not isinstance(value, Compound):
        return make_list(items, rest)
    inside = printed(lisp, make_list(items, rest), escape) if items or rest else "()"
    return Verbatim(value.prefix() + inside)


def _styled_atom(lisp: Lisp, atom: Value, escape: bool, settings: dict[Symbol, Value]) -> Value:
    if type(atom) in (int, Fraction):
        if settings[_RADIX] is not None:
            raise unsupported("*PRINT-RADIX*")
        lisp.budget.spend(len(str(atom)))
        digits = DIGITS[: as_radix(settings[_BASE])]
        text = "-" * (atom < 0) + in_radix(abs(atom.numerator), digits)
        return Verbatim(
            text if type(atom) is int else f"{text}/{in_radix(atom.denominator, digits)}"
        )
    if (atom is None or type(atom) in (Symbol, Verbatim)) and settings[_CASE] in _CASES:
        name = printed(lisp, atom, escape)
        return atom if escape and name.startswith("|") else Verbatim(_CASES[settings[_CASE]](name))
    return atom
