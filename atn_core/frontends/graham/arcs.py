"""Reads Graham's arcs. They have no test, and name their next node before their actions."""

from __future__ import annotations

from collections.abc import Sequence

from atn_core.frontends.graham.dialect import GRAHAM, PUSHR, SETR, TO
from atn_core.frontends.lowering import lisp_at
from atn_core.lisp.values import Value
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import Arc
from atn_core.model.uses import Kind
from atn_core.model.walker import Walker
from atn_core.syntax.tree import Fault, Form, Node


def read_arc(node: Node) -> Arc:
    walker = Walker(GRAHAM.operators)
    arc = Arc(node, GRAHAM.arc_types.get(str(node.head)))
    if arc.type:
        arc.fault = _fault(node, arc.type)
    if arc.type is None or arc.fault:
        # What a faulty arc mentions still counts as used, so that one slip stays one finding.
        arc.actions = [item for item in node.items[1:] if item.is_list]
    else:
        arc.label, *actions = node.items[1:]
        if arc.type.label is Label.CATEGORIES:
            walker.listed(Kind.CATEGORY, arc.label, arc.type, node)
        elif arc.type.label is Label.VALUE:
            walker.value(arc.label, arc.type, node)
        else:
            walker.state(arc.label, arc.type, node)
        after = actions.pop(0) if arc.type.names_next else None
        arc.actions = _all_at_once(actions) + ([lisp_at([TO.name, after], after)] if after else [])
    for action in arc.actions:
        walker.value(action, arc.type, node)
    arc.uses = walker.take()
    return arc


def _fault(node: Node, arc_type: ArcType) -> Fault | None:
    name, items = arc_type.name, node.items[1:]
    if arc_type.label is Label.VALUE:
        is_sound = len(items) == 1 and not node.tail
        return None if is_sound else Fault(node, f"{name} takes one value: {arc_type.signature}")
    wanted = ["a category" if arc_type.label is Label.CATEGORIES else "the name of a node"]
    wanted += ["the name of the next node"] * arc_type.names_next
    for index, what in enumerate(wanted):
        if index == len(items) or node.tail:
            return Fault(node, f"{name} needs {what}: {arc_type.signature}")
        if items[index].value is None:
            return Fault(items[index], f"{name} needs {what} here: {arc_type.signature}")
    return None


def _all_at_once(actions: Sequence[Node]) -> list[Node]:
    """The book's macros nest an arc's actions. So every value sees the registers as the arc found
    them, and the last action stores first. Most arcs come to the same when run as written."""
    if _are_independent(actions):
        return list(actions)
    first, last = actions[0], actions[-1]
    bindings, stores = [], []
    for number, action in enumerate(actions):
        variable = f"value {number}"
        bindings.append([variable, action.items[2] if _stored(action) else action])
        if _stored(action):
            stores.append(lisp_at([*action.items[:2], variable], action))
    whole = Form(first.block, first.read_start, last.read_end, [])
    return [lisp_at(["LET", bindings, *reversed(stores)], whole)]


def _are_independent(actions: Sequence[Node]) -> bool:
    stored: set[Value] = set()
    for action in actions:
        if stored:
            walker = Walker(GRAHAM.operators)
            walker.value(action)
            for use in walker.take():
                may_be_macro = use.kind is Kind.CALL and use.operator is None
                is_register = use.kind in (Kind.READ, Kind.SET, Kind.UPDATE)
                if may_be_macro or (is_register and use.name in stored):
                    return False
        stored |= {_stored(action)} - {None}
    return True


def _stored(action: Node) -> Value:
    """The register that an action sets or pushes onto."""
    operator = GRAHAM.operator(action.head)
    stores = operator and operator.shadows in (SETR.name, PUSHR.name) and len(action.items) == 3
    return action.items[1].symbol if stores else None
