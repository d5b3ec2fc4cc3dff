"""Reads an arc in any of the Lisp dialects."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from atn_core.engine.matching import phrase_element
from atn_core.frontends.lisp_atn.phrases import read_phrase
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import Role
from atn_core.lisp.values import T, sym
from atn_core.model.dialect import ArcType, Dialect, Label
from atn_core.model.grammar import Arc
from atn_core.model.uses import LISTED_LABELS, Kind
from atn_core.model.walker import Walker
from atn_core.syntax.tree import Fault, Node

_COMMENT = sym("COMMENT")
_LABEL_NAMES = {
    Label.WORDS: "a word or a list of words",
    Label.CATEGORIES: "a category or a list of categories",
    Label.ROOTS: "a root or a list of roots",
    Label.PHRASE: "a list of words",
    Label.STATE: "the name of a state",
    Label.STATE_AND_FORM: "the name of a state, in parentheses",
    Label.VALUE: "the value to return",
    Label.HELD: "a category",
    Label.FAILURE: "STATE, PUSH, TOP or the name of a state",
    Label.NAME: "a label",
    Label.ARCS: "at least one arc",
}


def without_comments(nodes: Sequence[Node]) -> list[Node]:
    """`(comment …)` does nothing wherever it stands."""
    return [node for node in nodes if node.head is not _COMMENT]


def _is_label(arc_type: ArcType, items: Sequence[Node]) -> bool:
    """In `(wrd (comment remark) t …)` the list is the label: the test T follows it at once."""
    is_listed = arc_type.label in LISTED_LABELS or arc_type.label is Label.PHRASE
    return is_listed and len(items) > 1 and items[1].symbol is T


class ArcReader:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self.walker = Walker(dialect.operators, dialect.bare_registers)

    def read_all(self, nodes: Sequence[Node], may_fall_through: bool = False) -> list[Arc]:
        return [self.read(n, may_fall_through) for n in nodes if n.head is not _COMMENT]

    def read(self, node: Node, may_fall_through: bool = False) -> Arc:
        arc_type = self._dialect.arc_types.get(node.head.name) if node.head else None
        arc = Arc(node, arc_type, may_fall_through=may_fall_through)
        kept = 2 if arc_type and _is_label(arc_type, node.items[1:]) else 1
        items = [*node.items[1:kept], *without_comments(node.items[kept:])]
        if arc_type is None:
            self._read_other(arc, items)
        elif not items or node.tail:
            wanted = _LABEL_NAMES[arc_type.label]
            arc.fault = Fault(node, f"{arc_type.name} needs {wanted}: {arc_type.signature}")
        elif arc_type.label is Label.ARCS:
            self._read_bundle(arc, items)
            return arc
        else:
            self._read_label(arc, arc_type, items[0])
            self._read_body(arc, arc_type, items[1:])
        arc.uses = self.walker.take()
        return arc

    def _read_other(self, arc: Arc, items: list[Node]) -> None:
        if arc.node.symbol:
            self.walker.note(Kind.ARC, arc.node.symbol, arc.node, None, None)
            return
        # What an unknown arc mentions still counts as used, so that one slip stays one finding.
        if items and items[0].symbol:
            arc.label = items[0]
        arc.actions = [item for item in items[1:] if item.is_list]
        for item in arc.actions:
            self.walker.value(item, None, arc.node)

    def _read_bundle(self, arc: Arc, items: list[Node]) -> None:
        if arc.control is Control.CHOOSE:
            arc.inner = self.read_all(items, arc.may_fall_through)
            return
        last = items[-1]
        operator = self._dialect.operator(last.head)
        if (
            len(items) > 1
            and operator
            and operator.control is Control.ADVANCE
            and len(last.items) == 2
        ):
            # The manual's own example gives the destination of the whole this way.
            inner = self.read_all(items[:-1], may_fall_through=True)
            if inner[-1].type and inner[-1].type.needs_destination:
                self.walker.value(last, inner[-1].type, inner[-1].node)
                inner[-1].actions = [*inner[-1].actions, last]
                inner[-1].uses = [*inner[-1].uses, *self.walker.take()]
                arc.inner = inner
                return
        arc.inner = [*self.read_all(items[:-1], True), self.read(last, arc.may_fall_through)]

    def _read_label(self, arc: Arc, arc_type: ArcType, label: Node) -> None:
        walker, kind, by = self.walker, arc_type.label, arc_type
        if kind is Label.STATE_AND_FORM and 0 < len(label.items) < 3:
            label, arc.form = label.items[0], label.items[1] if label.items[1:] else None
        arc.label = label = label if kind is Label.VALUE else label.unquoted
        is_sound = True
        if kind in LISTED_LABELS:
            is_sound = bool(label.members) and not any(m.is_list for m in label.members)
            walker.listed(LISTED_LABELS[kind], label, by, arc.node)
        elif kind in (Label.STATE, Label.STATE_AND_FORM, Label.FAILURE):
            is_sound = label.value is not None
            if is_sound:
                (walker.failure if kind is Label.FAILURE else walker.state)(label, by, arc.node)
        elif kind is Label.VALUE:
            walker.form(label, by, arc.node)
        elif kind is Label.HELD:
            names = [member for member in label.members if member.symbol]
            is_sound = bool(names)
            for name in names:
                walker.note(Kind.VIR, name.symbol, name, by, arc.node)
        elif kind is Label.PHRASE:
            is_sound = bool(label.members)
            if isinstance(phrase := read_phrase(label), Fault):
                arc.fault = phrase
                return
            arc.label = label = phrase
            for node in label.walk():
                if node.value is not None and node.text != "{}":
                    what, name = phrase_element(node.value)
                    walker.note(Kind[what], name, node, by, arc.node)
        if not is_sound:
            arc.fault = Fault(
                label, f"{by.name} needs {_LABEL_NAMES[kind]} here: {arc_type.signature}"
            )

    def _read_body(self, arc: Arc, arc_type: ArcType, items: list[Node]) -> None:
        is_call = arc_type.hands_down is not None
        if is_call and items:
            arc.form, items = items[0], items[1:]
        arc.test, actions = (items[0], items[1:]) if items else (None, items)
        arc.actions = actions
        if is_call:
            index = next((i for i, action in enumerate(actions) if action.symbol), None)
            if index is None:
                message = f"{arc_type.name} needs a register for its result: {arc_type.signature}"
                arc.fault = arc.fault or Fault(arc.node.items[0], message)
            else:
                arc.before, arc.register = actions[:index], actions[index]
                arc.actions = actions[index + 1 :]
        elif arc_type.control is Control.DESCEND:
            must_lead = self._dialect.input.goes_by_value or self._dialect.sends_lead
            early = takewhile if must_lead else filter
            arc.before = list(early(self._runs_before_descent, actions))
            arc.actions = [a for a in actions if a not in arc.before] if arc.before else actions
        self._walk_body(arc, arc_type)

    def _runs_before_descent(self, action: Node) -> bool:
        operator = self._dialect.operator(action.head)
        return bool(
            operator and (operator.takes(Role.SEND) or operator.logic is Logic.BEFORE_DESCENT)
        )

    def _walk_body(self, arc: Arc, by: ArcType) -> None:
        walker = self.walker
        for form in (arc.form, arc.test):
            if form:
                walker.form(form, by, arc.node)
        for action in arc.before:
            walker.value(action, by, arc.node)
        if arc.register and arc.register.text != "*":
            walker.note(Kind.SET, arc.register.symbol, arc.register, by, arc.node)
        for action in arc.actions:
            walker.value(action, by, arc.node)
