"""How much of each argument matters, given how much of a call's result does."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import TypeAlias

from atn_core.analysis.effects import STARS
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.model.dialect import Dialect
from atn_core.syntax.tree import Node


class Need(IntEnum):
    NOTHING = 0  # a form is run only for what it does
    TRUTH = 1  # only whether it is NIL
    HEAD = 2  # a list's first element, or the whole of an atom
    VALUE = 3


Needs: TypeAlias = list[tuple[Node, Need]]
_Rule: TypeAlias = Callable[[Sequence[Node], Need], Needs]
_MARKS = ("+", "#", "*", "**")


def needs_of_arguments(
    operator: Operator, call: Node, need: Need, dialect: Dialect
) -> Needs | None:
    """None where the operator's declaration does not tell."""
    arguments, flattens = call.items[1:], dialect.input.flattens
    if operator.logic in _OF_CONTROL:
        return _OF_CONTROL[operator.logic](arguments, need)
    # Without parentheses of their own, as in `(! sendr x)`, the arguments are one call.
    if operator.logic is Logic.BEFORE_DESCENT and all(form.is_list for form in arguments):
        return _sequence(arguments, need)
    if operator.control is Control.CHECK:
        return _each(arguments, max(need, Need.TRUTH))
    if operator.takes(Role.TEMPLATE) and arguments:
        stars = [node for node in arguments[0].walk() if node.symbol in STARS]
        return _each([*stars, *arguments[1:]], _of_fillers(arguments[0], need, flattens))
    if operator.logic in _OF_LISTS and not flattens and need is not Need.NOTHING:
        return _OF_LISTS[operator.logic](arguments, need)
    if not operator.special and operator.effects in Effect.NAMES:
        return _each(arguments, need and Need.VALUE)
    is_call_of_values = not operator.special and operator.effects is Effect.CALLS
    return _each(arguments, Need.VALUE) if is_call_of_values else None


def _each(forms: Sequence[Node], need: Need) -> Needs:
    return [(form, need) for form in forms]


def _sequence(forms: Sequence[Node], need: Need) -> Needs:
    return _each(forms[:-1], Need.NOTHING) + _each(forms[-1:], need)


def _all(forms: Sequence[Node], need: Need) -> Needs:
    return _each(forms[:-1], Need.TRUTH) + _each(forms[-1:], need)


def _any(forms: Sequence[Node], need: Need) -> Needs:
    return _each(forms[:-1], max(need, Need.TRUTH)) + _each(forms[-1:], need)


def _branch(forms: Sequence[Node], need: Need) -> Needs:
    """A test and what may follow it. With nothing to follow, the test's value is the result."""
    if len(forms) == 1:
        return _each(forms, max(need, Need.TRUTH))
    return _each(forms[:1], Need.TRUTH) + _each(forms[1:], need)


def _constructs(forms: Sequence[Node], need: Need) -> Needs:
    first = Need.VALUE if need >= Need.HEAD else Need.NOTHING
    return _each(forms[:1], first) + _each(forms[1:], need if need is Need.VALUE else Need.NOTHING)


_OF_CONTROL: dict[Logic | None, _Rule] = {
    Logic.REMARK: lambda forms, need: [],
    Logic.SEQUENCE: _sequence,
    Logic.ALL: _all,
    Logic.ANY: _any,
    Logic.NONE: lambda forms, need: _each(forms, Need.TRUTH),
    **dict.fromkeys([Logic.IF, Logic.WHEN, Logic.UNLESS], _branch),
    Logic.COND: lambda clauses, need: [part for c in clauses for part in _branch(c.items, need)],
}
#: These rest on the shape of lists, and so do not hold where lists may be flattened.
_OF_LISTS: dict[Logic | None, _Rule] = {
    Logic.CONSTRUCTS: _constructs,
    Logic.APPENDS: lambda forms, need: _each(forms, need if need is Need.TRUTH else Need.VALUE),
    Logic.SEES_HEAD: lambda forms, need: _each(forms, Need.HEAD),
}


def _of_fillers(template: Node, need: Need, flattens: bool) -> Need:
    if need is Need.TRUTH and not _has_fixed_element(template):
        return Need.VALUE if flattens else Need.TRUTH
    if need is Need.HEAD and (flattens or not _has_fixed_head(template)):
        return Need.VALUE
    return need if need is Need.VALUE else Need.NOTHING


def _has_fixed_element(template: Node) -> bool:
    if template.head and template.head.name == "@":
        return True in [_has_fixed_element(part) for part in template.items[1:]]
    return template.head is not None and template.head.name not in _MARKS


def _has_fixed_head(template: Node) -> bool:
    if template.head and template.head.name == "@":
        return len(template.items) > 1 and _has_fixed_head(template.items[1])
    return _has_fixed_element(template)
