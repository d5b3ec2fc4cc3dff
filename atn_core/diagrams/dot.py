"""Networks and the call graph as DOT and SVG."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import groupby

from atn_core.analysis.edges import ENDS, Edge, Place, edges_along
from atn_core.analysis.topology import Topology
from atn_core.base.errors import LimitError
from atn_core.base.escaping import shortened
from atn_core.diagrams.calls import Call, calls_around, calls_between
from atn_core.diagrams.diagram import (
    BLUE,
    FAINT,
    FOR_PROGRAMS,
    ORANGE,
    PALE_BLUE,
    RED,
    Diagram,
    View,
    text_of,
)
from atn_core.diagrams.dot_writer import TAKEN, DotWriter, Look
from atn_core.diagrams.groups import Group, group_states
from atn_core.diagrams.layout import ADVICE, dot_to_svg
from atn_core.engine.events import Event, Happening
from atn_core.frontends.front_end import Expression
from atn_core.frontends.registry import front_end_of
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import T, Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Grammar, Inside, Network

MAX_DRAWN = 100_000
MAX_LAID_OUT = 3_000

_ENTRY = {"fillcolor": PALE_BLUE}
_FAULTY = {"color": RED, "fontcolor": RED, "style": "dashed"}
_POINT = {"shape": "point", "width": "0.06", "color": FAINT, "fillcolor": FAINT}
_UNNAMED = {"shape": "circle", "width": "0.16", "height": "0.16", "fixedsize": "true"}


def network_diagram(
    grammar: Grammar, state: Value = None, path: Sequence[Event] = (), view: View = FOR_PROGRAMS
) -> Diagram:
    """The network that `state` is in, or every network. `path` is one of `Outcome.paths`."""
    topology, groups = _grouped(grammar)
    groups = [group for group in groups if state is None or state in group.states]
    title = os.path.basename(grammar.path) if state is None else groups[0].title
    if view.is_picture and (expressions := _expressions(grammar, groups)):
        from atn_core.diagrams.railroads import railroad_diagram

        return railroad_diagram(title, grammar, expressions, path, view)
    drawing = _Drawing(grammar, topology, path, view)
    if state is None:
        # Graphviz stacks from the bottom up.
        stacked = list(enumerate(groups if view.runs_down else reversed(groups)))
        for add in (drawing.add_states, drawing.add_arcs):
            for index, group in stacked:
                drawing.dot.cluster(index, group.title)
                add(group.states)
        return drawing.dot.diagram(title, drawing.dot.ids.get(grammar.start))
    states = groups[0].states
    # Only its author can say where a network ends, so bare states bring all that they lead to.
    if not grammar.states[states[0]].network:
        states = list(dict.fromkeys([*states, *topology.members(states[0])]))
    drawing.add_states(states)
    drawing.add_arcs(states)
    return drawing.dot.diagram(title, drawing.dot.ids[states[0]])


def _grouped(grammar: Grammar) -> tuple[Topology, list[Group]]:
    """Kept, as a trace that is playing asks for a diagram at each step."""
    if _grouped not in grammar.memo:
        topology = Topology(grammar)
        grammar.memo[_grouped] = topology, group_states(grammar, topology)
    topology, groups = grammar.memo[_grouped]
    return topology, groups


def _expressions(grammar: Grammar, groups: list[Group]) -> dict[Network, Expression]:
    """Empty unless every one of the groups was written as an expression."""
    found = {}
    for group in groups:
        network = grammar.states[group.states[0]].network
        if not network or not (expression := front_end_of(grammar.dialect).expression(network)):
            return {}
        found[network] = expression
    return found


class _Drawing:
    def __init__(
        self, grammar: Grammar, topology: Topology, path: Sequence[Event], view: View
    ) -> None:
        self.dot = DotWriter(view, MAX_DRAWN, boxes_labels=view.is_picture)
        self._view = view
        self._grammar = grammar
        self._topology = topology
        self._entries = set(topology.entries)
        self._ids = self.dot.ids
        self._visited = {event.at.state.name for event in path}
        self._taken = {(e.at.state.name, e.arc) for e in path if e.happening is Happening.TAKEN}
        moves = (Happening.ADVANCED, Happening.JUMPED)
        self._moves = {(e.at.state.name, e.arc, e.name) for e in path if e.happening in moves}

    def add_states(self, names: Sequence[Value]) -> None:
        for name in names:
            state = self._grammar.states[name]
            look = {"label": shortened(str(name), 40), "tooltip": shortened(state.title, 200)}
            look |= _UNNAMED | {"label": ""} if state.is_synthetic else {}
            look |= _ENTRY if name in self._entries else {}
            if any(arc.control is Control.POP for arc in self._topology.arcs_of(name)):
                look["peripheries"] = "2"
            look |= TAKEN if name in self._visited else {}
            self._ids[name] = self.dot.node(state.name_node.span, look)

    def add_arcs(self, names: Sequence[Value]) -> None:
        for name in names:
            arcs = self._grammar.arcs[name]
            is_numbered = len(arcs) > 1 and not self._grammar.states[name].is_lowered
            for number, arc in enumerate(arcs, 1):
                edges = edges_along([arc], name, self._topology, MAX_DRAWN)
                for (source, _), group in groupby(edges, lambda edge: (edge.source, edge.arc)):
                    lead = f"{number}. " if is_numbered and source == name else ""
                    self._add_arc(name, list(group), lead)

    def _add_arc(self, state: Value, edges: list[Edge], lead: str) -> None:
        """An arc that leads to no state ends in a point of its own."""
        arc = edges[0].arc
        if arc.control is Control.POP and arc.is_synthetic:
            return
        look, is_taken = _look(arc, lead, self._view), (state, arc) in self._taken
        tail = self._node(state, edges[0].source, arc)
        targets = _drawn_targets(edges)
        for target in targets or [None]:
            is_followed = is_taken and (len(targets) < 2 or (state, arc, target) in self._moves)
            head = self._node(state, target, arc)
            drawn = self.dot.edge(tail, head, arc.span, look | (TAKEN if is_followed else {}))
            self._ids.setdefault((state, arc), drawn)
            self._ids[state, arc, target] = drawn
            callees = (self._grammar.states.get(edge.callee) for edge in edges)
            if callee := next(filter(None, callees), None):
                self.dot.opens[drawn] = callee.name_node.span

    def _point(self, state: Value, arc: Arc) -> Look:
        taken = TAKEN | {"fillcolor": ORANGE} if (state, arc) in self._taken else {}
        return _POINT | {"label": "", "tooltip": " "} | taken

    def _node(self, state: Value, name: Place, arc: Arc) -> str:
        """A state of another network is drawn without its arcs, and an undefined one in red."""
        if name is None or name not in self._ids:
            if name in self._grammar.states:
                self.add_states([name])
            elif name is None or type(name) is Inside:
                self._ids[name] = self.dot.node(arc.span, self._point(state, arc))
            else:
                look = {"label": shortened(str(name), 40), "tooltip": "not defined"} | _FAULTY
                self._ids[name] = self.dot.node(arc.span, look)
        return self._ids[name]


def _drawn_targets(edges: list[Edge]) -> list[Place]:
    # A state that is only marked, for a later descent, is not where the arc goes.
    moves = [
        e
        for e in edges
        if not (e.via and e.via.operator and e.via.operator.control is Control.MARK)
    ]
    moves = [edge for edge in moves if edge.target not in ENDS]
    moves = [edge for edge in moves if not edge.only_prepares] or moves
    return list(dict.fromkeys(edge.target for edge in moves))


def _look(arc: Arc, lead: str, view: View) -> Look:
    look = {"tooltip": text_of(arc.node, 300)}
    if arc.is_synthetic:
        look["label"] = ""
    elif arc.type is None or arc.is_lowered:
        look["label"] = lead + text_of(arc.node, 40)
    else:
        # In a picture, the line says where a JUMP goes.
        is_evident = view.is_picture and arc.target and arc.control is not Control.DESCEND
        has_label = arc.type.label is not Label.VALUE and not is_evident
        look["label"] = lead + arc.type.name
        look["label"] += f" {text_of(arc.label, 30)}" if arc.label and has_label else ""
        if arc.test and arc.test.symbol is not T:
            test = text_of(arc.test, 60 if view.is_picture else 30)
            look["label"] += f"\nif {test}" if view.has_tests else " ?"
    look["labeltooltip"] = look["tooltip"]
    if arc.type is None or arc.fault:
        return look | _FAULTY
    if arc.control is Control.DESCEND:
        return look | {"color": BLUE, "fontcolor": BLUE}
    reads_no_word = arc.control in (Control.STAY, Control.PREPARE) or not arc.type.consumes
    return look | ({"style": "dashed"} if reads_no_word else {})


def call_diagram(
    grammar: Grammar,
    path: Sequence[Event] = (),
    view: View = FOR_PROGRAMS,
    centre: Value = None,
    depth: int = 1,
) -> Diagram:
    """Which networks push to which: all, or those within `depth` pushes of that of `centre`."""
    (topology, groups), dot = _grouped(grammar), DotWriter(view, MAX_DRAWN)
    group_of: dict[Value, Group] = {name: group for group in groups for name in group.states}
    visited = {event.at.state.name for event in path}
    pushed = {
        (group_of[e.at.state.name].states[0], e.name)
        for e in path
        if e.happening is Happening.PUSHED
    }
    home = group_of.get(grammar.start if centre is None else centre)

    def add_network(group: Group) -> str:
        look = {"label": shortened(group.title, 40), "tooltip": shortened(group.title, 200)}
        look |= _ENTRY if group is home else {}
        look |= {} if visited.isdisjoint(group.states) else TAKEN
        drawn = dot.node(group.span, look)
        for name in group.states:
            dot.ids.setdefault(name, drawn)
        return drawn

    def add_calls(calls: Sequence[Call], ids: dict[Value, str]) -> None:
        for caller, callee, use in calls:
            label = shortened(str(use.name), 40)
            for name in (name for name in (caller, callee) if name not in ids):
                faulty = {"label": label} | _FAULTY
                group = group_of.get(name)
                ids[name] = add_network(group) if group else dot.node(use.span, faulty)
            look = {"tooltip": f"{use.by and use.by.name} {label}"}
            look |= {} if use.name == callee else {"label": f"at {label}"}
            look |= TAKEN if (caller, use.name) in pushed else {}
            dot.edge(ids[caller], ids[callee], use.span, look)

    calls = calls_between(groups, topology)
    if centre is None or home is None:
        add_calls(calls, {group.states[0]: add_network(group) for group in groups})
        return dot.diagram(f"calls in {os.path.basename(grammar.path)}", dot.ids.get(grammar.start))
    middle = add_network(home)
    for side in calls_around(calls, home.states[0], depth):
        add_calls(side, {home.states[0]: middle})
    return dot.diagram(f"calls around {home.title}", middle)


def diagram_svg(diagram: Diagram) -> str:
    if diagram.svg:
        return diagram.svg
    if len(diagram.links) > MAX_LAID_OUT:
        raise LimitError(f"SVG is limited to {MAX_LAID_OUT:,} states and arcs; {ADVICE}")
    return dot_to_svg(diagram.dot)
