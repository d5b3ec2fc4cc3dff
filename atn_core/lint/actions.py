"""What can be told of an arc's actions from their shape."""

from __future__ import annotations

from atn_core.analysis.topology import Topology
from atn_core.lint.survey import EVAL, analysis, symbols_in
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.values import QUOTE, T, sym
from atn_core.model.grammar import MOVING, Arc, Grammar
from atn_core.model.uses import Kind
from atn_core.syntax.tree import Node

DESTINATIONS = frozenset(map(sym, MOVING))
POPATN, PUSH = sym("POPATN"), sym("PUSH")
FAILURES = frozenset(map(sym, ["FAIL", "ABORT"]))
_LEAVING = DESTINATIONS | {POPATN}
#: Done for their effect alone, so never meant as a test.
_ACTIONS = _LEAVING | set(
    map(sym, ["SETR", "SETRQ", "ADDR", "ADDL", "SENDR", "SENDRQ", "LIFTR", "HOLD"])
)
_INDIRECT = frozenset({EVAL, sym("FUNCALL"), sym("APPLY")})
_GETR = sym("GETR")


def is_action(node: Node, grammar: Grammar) -> bool:
    return node.head in _ACTIONS and node.head not in grammar.functions


def is_destination(node: Node, grammar: Grammar) -> bool:
    """TO, JUMP, POPATN, or Woods's final PUSH."""
    head = node.head
    if head is PUSH:
        return len(node.items) == 2 and "PUSH" in grammar.dialect.operators
    return head in _LEAVING and head not in grammar.functions


def is_true(test: Node | None) -> bool:
    return test is None or test.symbol is T or test.unquoted.symbol is T


def looks_like_arc(node: Node, grammar: Grammar) -> bool:
    """For something that stands among actions, where a parenthesis may have put it."""
    if node.head is None or node.head.name not in grammar.dialect.arc_types:
        return False
    if node.head.name in ("AND", "DO", "SELECT"):
        return False
    operator = find_operator(node.head.name, grammar.dialect.operators)
    last = node.items[-1]
    is_pop = node.head.name == "POP" and (len(node.items) > 2 or last.is_list)
    has_test = len(node.items) > 2 and node.head in DESTINATIONS and is_true(node.items[2])
    return operator is None or is_pop or has_test or last.head in DESTINATIONS


def has_destination(arc: Arc, grammar: Grammar) -> bool:
    """Whether the arc, or a function that it calls, names a destination anywhere."""
    if arc.actions and is_destination(arc.actions[-1], grammar):
        return True
    uses = analysis(Topology, grammar).uses_of(arc)
    return any(use.kind is Kind.CALL and is_destination(use.node, grammar) for use in uses)


def may_hide_destination(arc: Arc, grammar: Grammar) -> bool:
    """Whether a macro, EVAL or a function that we cannot see may say where the arc goes."""
    if not arc.actions:
        return False
    last, functions = arc.actions[-1], grammar.functions
    uses = list(analysis(Topology, grammar).uses_of(arc))
    for use in uses:
        if use.kind is not Kind.CALL:
            continue
        if use.name in functions:
            code = functions[use.name]
            if code.is_macro and _may_expand_to_destination(code.node, use.node, grammar):
                return True
        elif use.name in _INDIRECT:
            if use.node is last or not _LEAVING.isdisjoint(symbols_in(use.node)):
                return True
        elif use.operator is None and _ends(use.node, last):
            has_name = any(item.unquoted.symbol for item in use.node.items[1:])
            if has_name or grammar.has_outside_helpers:
                return True
    if not grammar.dialect.has_buffer or is_action(last, grammar):
        return False
    # In GATN the next state is the value of the last action, however that is worked out.
    bodies = [last, *(functions[use.name].node for use in uses if use.name in functions)]
    quoted = (node for body in bodies for node in body.walk() if node.head is QUOTE)
    return bool(last.symbol) or last.head is _GETR or any(q.unquoted.symbol for q in quoted)


def _ends(call: Node, action: Node) -> bool:
    """Whether `call` is the action, or the last form of one of its branches."""
    if str(action.head) in ("COND", "CASE", "SELECTQ"):
        return any(clause.items[1:] and clause.items[-1] is call for clause in action.items)
    return call is action or (str(action.head) == "IF" and call in action.items[2:])


def _may_expand_to_destination(macro: Node, call: Node, grammar: Grammar) -> bool:
    names = symbols_in(macro)
    others = [grammar.functions[name].node for name in names if name in grammar.functions]
    return not _LEAVING.isdisjoint(names.union(symbols_in(call), *map(symbols_in, others)))


def is_never_nil(value: Node, star_is_set: bool = False) -> bool:
    if value.symbol:
        return value.symbol is T or (star_is_set and value.symbol.name in ("*", "**", "LEX"))
    if value.head is QUOTE:
        return bool(value.unquoted.items) or value.unquoted.value is not None
    if str(value.head) == "BUILDQ" and value.items[1:]:
        return bool(value.items[1].items) and str(value.items[1].head) != "@"
    return value.value is not None or (
        str(value.head) in ("LIST", "CONS") and bool(value.items[1:])
    )
