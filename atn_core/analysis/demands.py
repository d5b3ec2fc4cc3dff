"""The features that a test plainly needs a word to have, as `(getf transitive $verb)` does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from atn_core.lisp.behaviour import Logic
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Node

_DEEPEST_CALLS = 3


class Whose(Enum):
    CURRENT = auto()
    #: A word that code works out, which most often is the one before.
    EARLIER = auto()


class Demand(NamedTuple):
    #: None if it is the register itself that must hold something.
    feature: Value
    #: A `Whose`, or the register that has the word.
    subject: Whose | Value


def demands_of(
    form: Node | None, uses: Sequence[Use], grammar: Grammar, depth: int = 0
) -> Iterator[Demand]:
    """What must hold for `form` to be true. It goes into ANDs and the grammar's functions."""
    if form is None:
        return
    operator, function = grammar.operator_of(form), grammar.functions.get(form.head)
    if register := _register(form, uses):
        yield Demand(None, register)
    elif operator and operator.logic is Logic.ALL:
        for item in form.items[1:]:
            yield from demands_of(item, uses, grammar, depth)
    elif function and function.has_plain_parameters and depth < _DEEPEST_CALLS:
        yield from demands_of(function.node.items[-1], function.uses, grammar, depth + 1)
    elif features := [u for u in uses if u.kind is Kind.FEATURE and u.call is form]:
        word = next(
            (item for item in form.items[1:] if item.unquoted is not features[0].node), None
        )
        subject = word and (_register(word, uses) or (word.is_list and Whose.EARLIER))
        if len(features) == 1 and len(form.items) <= 3:
            yield Demand(features[0].name, subject or Whose.CURRENT)


def stored_in(register: Value, arc: Arc) -> Node | None:
    """The form whose value an arc puts in a register of its level."""
    for use in arc.uses:
        if use.kind is Kind.SET and use.name is register and use.call:
            return use.call.items[-1]
    return None


def _register(form: Node, uses: Sequence[Use]) -> Value:
    """The register whose contents are the form's value."""
    for use in uses:
        is_read = use.node is form or (use.call is form and use.logic is Logic.READS)
        if use.kind is Kind.READ and is_read:
            return use.name
    return None
