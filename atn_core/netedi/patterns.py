"""NETEDI's patterns, and how much of one a network has already."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.engine.matching import is_one_of
from atn_core.engine.program import RunArc, RunState
from atn_core.frontends.front_end import PatternArc
from atn_core.generation.routes import Routes
from atn_core.lisp.behaviour import MOVES, Control
from atn_core.lisp.operator import Role
from atn_core.lisp.printer import show
from atn_core.lisp.values import T, one_or_many
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import Grammar
from atn_core.model.state_names import find_state
from atn_core.model.uses import Kind
from atn_core.syntax import lexer
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Node, to_value

_LISTS = (Label.WORDS, Label.CATEGORIES, Label.ROOTS)
_STORING = (Role.SET, Role.UPDATE, Role.SEND, Role.LIFT, Role.HELD)


def read_pattern(grammar: Grammar, pattern: str) -> list[PatternArc]:
    """The outer parentheses may be left off. Raises AtnError if it is no pattern."""
    notation = grammar.documents[0].notation
    notation = notation if isinstance(notation, lexer.Notation) else lexer.PLANES
    document = read(Source("pattern", pattern), notation)
    for fault in document.faults:
        raise AtnError(f"the pattern cannot be read: {fault.message}")
    nodes: Sequence[Node] = document.forms
    if len(nodes) == 1 and nodes[0].is_list and not _arc_name(nodes[0].unquoted):
        if tail := nodes[0].tail:
            raise AtnError(f"the pattern has a dot before {tail.text}; a full stop is written |.|")
        nodes = nodes[0].unquoted.members
    if not nodes:
        raise AtnError("the pattern is empty; write one such as (show me (:cat det) &np)")
    parsed = [_element(grammar, node) for node in nodes]
    for node, element in zip(nodes[:-1], parsed, strict=False):
        if element.ends_pattern:
            raise AtnError(f"{node.text} does not lead to a new state, so it must come last")
    return parsed


def _is_destination(grammar: Grammar, node: Node) -> bool:
    operator = grammar.operator_of(node)
    return operator is not None and operator.control in MOVES


def _is_action(grammar: Grammar, node: Node) -> bool:
    operator = grammar.operator_of(node)
    return operator is not None and (
        operator.control in MOVES or any(map(operator.takes, _STORING))
    )


def _plain_arc(grammar: Grammar, label: Label, control: Control) -> ArcType:
    """The dialect's first arc type of this sort."""
    types = grammar.dialect.arc_types.values()
    return next(each for each in types if each.label is label and each.control is control)


def _arc_name(node: Node) -> str:
    return node.head.name[1:] if node.head and node.head.name.startswith(":") else ""


def _element(grammar: Grammar, node: Node) -> PatternArc:
    types = grammar.dialect.arc_types
    if not node.is_list and node.value in (None, ""):
        raise AtnError(f"{node.text} is not a word")
    if node.symbol and node.text.startswith("&") and len(node.text) > 1:
        name = node.symbol.name[1:]
        register = re.sub(r"^\W+|\W+$", "", re.sub(r"[^\w-]+", "-", name)).lower()
        register = register if register[:1].isalpha() and register not in ("t", "nil") else "part"
        push = _plain_arc(grammar, Label.STATE, Control.DESCEND)
        return PatternArc(push, node, find_state(grammar, name), register=register)
    if not node.is_list:
        return PatternArc(_plain_arc(grammar, Label.WORDS, Control.ACT), node, node.value)
    name = _arc_name(node)
    if name not in types:
        near = closest(name or str(node.head), types) or [str(node.head)] * (
            str(node.head) in types
        )
        hint = f"did you mean :{near[0].lower()}?" if near else "write one such as (:cat det)"
        raise AtnError(f"{node.text} is not an arc of {grammar.dialect.title}; {hint}")
    if types[name].label is Label.ARCS:
        raise AtnError(f"write the arcs of :{name.lower()} as elements of the pattern")
    if len(node.items) < 2 or node.tail:
        raise AtnError(f"{node.text} is incomplete: {types[name].signature}")
    label, *rest = node.items[1:]
    _check_arc(grammar, types[name], label, rest)
    has_test = bool(rest) and not _is_action(grammar, rest[0])
    value = to_value(label if types[name].label is Label.VALUE else label.unquoted)
    if types[name].label is Label.STATE:
        value = find_state(grammar, str(value))
    test, actions = rest[0] if has_test else None, rest[has_test:]
    goes = any(_is_destination(grammar, each) for action in actions for each in action.walk())
    ends_pattern = goes or not types[name].needs_destination
    return PatternArc(types[name], label, value, test, actions, ends_pattern=ends_pattern)


def _check_arc(grammar: Grammar, arc_type: ArcType, label: Node, rest: Sequence[Node]) -> None:
    is_nested = any(member.is_list for member in label.unquoted.members)
    if arc_type.label in _LISTS and (is_nested or not label.unquoted.members):
        raise AtnError(f"{label.text} cannot stand second in this arc: {arc_type.signature}")
    for call in (each for item in rest for each in item.walk() if _is_destination(grammar, each)):
        for state in call.items[1:2]:
            if state.symbol and state.symbol not in grammar.states:
                near = closest(state.symbol.name, map(str, grammar.states))
                hint = did_you_mean(near)
                raise AtnError(f"{grammar.path} has no state named {state.symbol}{hint}")


class Overlap(NamedTuple):
    """The longest beginning of a pattern that the network has, and the state that it leads to."""

    length: int
    state: RunState
    arcs: tuple[RunArc, ...]
    #: The network accepts the whole pattern as it is.
    is_complete: bool = False


def overlap(routes: Routes, entry: RunState, pattern: Sequence[PatternArc]) -> Overlap:
    """Follows JUMPs that have no test, and arcs that do all that their element asks for."""
    best = Overlap(0, entry, ())
    reached, seen = [best], {(0, entry)}
    for here in reached:
        wanted = pattern[here.length] if here.length < len(pattern) else None
        best = here if here.length > best.length and not here.state.is_hidden else best
        # An arc that loops is the less likely to be the one that the pattern means.
        for step in sorted(routes.steps(here.state), key=lambda step: step.target is here.state):
            is_match = wanted is not None and _matches(step.arc, wanted)
            if (wanted is None and step.pops) or (wanted and is_match and wanted.ends_pattern):
                return here._replace(is_complete=True)
            is_free = step.arc.control is Control.STAY and step.arc.test is T
            moves_on = (
                wanted
                and is_match
                and (step.consumes or step.below or wanted.type.label is Label.HELD)
            )
            place = (here.length + bool(moves_on), step.target)
            if step.target and (moves_on or is_free) and place not in seen:
                seen.add((place[0], step.target))
                reached.append(Overlap(place[0], step.target, (*here.arcs, step.arc)))
    return best


def _manner(arc_type: ArcType) -> tuple[object, ...]:
    """Arc types that agree in this, as WRD and MEM do, stand for one another."""
    return arc_type.control, arc_type.label, arc_type.is_final, arc_type.hands_down


def _matches(arc: RunArc, element: PatternArc) -> bool:
    # What an arc holds would keep the pattern's level from popping.
    holds = any(use.kind is Kind.HOLD for use in arc.source.uses)
    source, kind = arc.source, element.type
    if not source.type or _manner(source.type) != _manner(kind) or (holds and not element.actions):
        return False
    if kind.label in _LISTS:
        is_same = all(is_one_of(each, arc.labels) for each in one_or_many(element.value))
    elif kind.label is Label.STATE_AND_FORM:
        is_same = [arc.label] == one_or_many(element.value)[:1]
    else:
        is_same = show(arc.label) == show(element.value)
    # A test of the next word on a PUSH only saves time.
    asks = (use.operator for use in source.uses if use.node is source.test and use.operator)
    is_lookahead = kind.control is Control.DESCEND and any(
        operator.role(0) is Role.CATEGORIES for operator in asks
    )
    tests = ["T", show(arc.test)] if is_lookahead else [show(arc.test)]
    written = filter(None, (source.form, source.test, source.register))
    forms = {show(to_value(node)) for node in (*written, *source.before, *source.actions)}
    test = show(to_value(element.test)) if element.test else "T"
    has_test = test in (forms if kind.hands_down else tests)
    return is_same and has_test and all(show(to_value(a)) in forms for a in element.actions)
