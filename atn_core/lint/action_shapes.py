"""What can be told of an arc's actions from their shape."""

from __future__ import annotations

from atn_core.analysis.destinations import is_destination
from atn_core.analysis.topology import Topology
from atn_core.lint.pieces import analysis
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.operator import Role
from atn_core.lisp.values import QUOTE, T
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.uses import Kind
from atn_core.syntax.tree import Node


def has_destination(arc: Arc, grammar: Grammar) -> bool:
    """Whether the arc, or a function that it calls, names a destination anywhere."""
    if arc.actions and is_destination(arc.actions[-1], grammar):
        return True
    uses = analysis(Topology, grammar).uses_of(arc)
    return any(use.kind is Kind.CALL and is_destination(use.node, grammar) for use in uses)


def is_never_nil(value: Node, grammar: Grammar, star_is_set: bool = False) -> bool:
    if value.symbol:
        return value.symbol is T or (star_is_set and value.symbol.name in ("*", "**", "LEX"))
    if value.head is QUOTE:
        return bool(value.unquoted.items) or value.unquoted.value is not None
    operator = grammar.operator_of(value)
    if operator is None or not value.items[1:]:
        return value.value is not None
    if operator.takes(Role.TEMPLATE):
        return bool(value.items[1].items) and str(value.items[1].head) != "@"
    return operator.logic is Logic.CONSTRUCTS
