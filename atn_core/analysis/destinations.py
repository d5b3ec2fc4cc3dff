"""What can be told, from the shape of an arc's actions, of whether they say where it goes."""

from __future__ import annotations

from collections.abc import Iterable

from atn_core.analysis.topology import Topology
from atn_core.lisp.behaviour import MOVES, Control, Logic
from atn_core.lisp.operator import Role
from atn_core.lisp.values import QUOTE, T, Value
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.uses import Kind
from atn_core.syntax.tree import Node

_LEAVING = MOVES | {Control.POP}
DESTINATIONS = _LEAVING | {Control.HAND_OVER}
_STORING = (Role.SET, Role.UPDATE, Role.SEND, Role.LIFT, Role.HELD)
#: Lisp has forms of the same names as these arcs, and of much the same shape.
_LIKE_LISP = (Control.SEQUENCE, Control.CHOOSE, Control.PREPARE)


def symbols_in(node: Node) -> set[Value]:
    return {each.symbol for each in node.walk() if each.symbol}


def control_of(call: Node, grammar: Grammar) -> Control | None:
    operator = grammar.dialect.operator(call.head)
    if operator and (operator.claims or call.head in grammar.functions) and operator.control:
        operator = grammar.operator_of(call)  # which is too slow to ask of every action
    return operator.control if operator else None


def logic_of(call: Node, grammar: Grammar) -> Logic | None:
    operator = grammar.operator_of(call)
    return operator.logic if operator else None


def is_move(node: Node, grammar: Grammar) -> bool:
    """TO or JUMP."""
    return control_of(node, grammar) in MOVES


def is_destination(node: Node, grammar: Grammar) -> bool:
    """TO, JUMP, POPATN, or Woods's final PUSH."""
    return control_of(node, grammar) in DESTINATIONS


def is_action(node: Node, grammar: Grammar) -> bool:
    """Whether it is done for its effect alone, and so never meant as a test."""
    operator = grammar.operator_of(node)
    if operator is None:
        return False
    return operator.control in _LEAVING or any(p.role in _STORING for p in operator.parameters)


def is_true(test: Node | None) -> bool:
    return test is None or test.symbol is T or test.unquoted.symbol is T


def looks_like_arc(node: Node, grammar: Grammar) -> bool:
    """For something that stands among actions, where a parenthesis may have put it."""
    arc_type = grammar.dialect.arc_types.get(node.head.name) if node.head else None
    if arc_type is None or arc_type.control in _LIKE_LISP:
        return False
    last, is_long = node.items[-1], len(node.items) > 2
    is_pop = arc_type.control is Control.POP and (is_long or last.is_list)
    has_test = is_long and is_move(node, grammar) and is_true(node.items[2])
    is_operator = grammar.dialect.operator(node.head) is not None
    return not is_operator or is_pop or has_test or is_move(last, grammar)


def may_hide_destination(arc: Arc, topology: Topology) -> bool:
    """Whether a macro, EVAL or a function that we cannot see may say where the arc goes."""
    if not arc.actions:
        return False
    grammar = topology.grammar
    last, functions = arc.actions[-1], grammar.functions
    uses = list(topology.uses_of(arc))
    for use in uses:
        if use.kind is not Kind.CALL:
            continue
        if use.name in functions:
            code = functions[use.name]
            if code.is_macro and _may_expand_to_destination(code.node, use.node, grammar):
                return True
        elif use.operator is None:
            has_name = any(item.unquoted.symbol for item in use.node.items[1:])
            if (has_name or grammar.has_outside_helpers) and _ends(use.node, last, grammar):
                return True
        elif use.operator.logic in (Logic.EVALUATES, Logic.APPLIES) and (
            use.node is last or _names_way_out(symbols_in(use.node), grammar)
        ):
            return True
    if not grammar.dialect.input.goes_by_value or is_action(last, grammar):
        return False
    # The next state is the value of the last action, however that is worked out.
    bodies = [last, *(functions[use.name].node for use in uses if use.name in functions)]
    quoted = (node for body in bodies for node in body.walk() if node.head is QUOTE)
    is_register = bool(last.symbol) or logic_of(last, grammar) is Logic.READS
    return is_register or any(each.unquoted.symbol for each in quoted)


def _ends(call: Node, action: Node, grammar: Grammar) -> bool:
    """Whether `call` is the action, or the last form of one of its branches."""
    operator = grammar.operator_of(action)
    if operator and (operator.takes(Role.CLAUSE) or operator.takes(Role.CASE)):
        return any(clause.items[1:] and clause.items[-1] is call for clause in action.items)
    return call is action or (logic_of(action, grammar) is Logic.IF and call in action.items[2:])


def _may_expand_to_destination(macro: Node, call: Node, grammar: Grammar) -> bool:
    names = symbols_in(macro)
    others = [grammar.functions[name].node for name in names if name in grammar.functions]
    return _names_way_out(names.union(symbols_in(call), *map(symbols_in, others)), grammar)


def _names_way_out(names: Iterable[Value], grammar: Grammar) -> bool:
    return any(each and each.control in _LEAVING for each in map(grammar.dialect.operator, names))
