"""Networks and the call graph as DOT and SVG."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from atn_core.analysis.edges import ENDS, Edge, Place, edges_along
from atn_core.analysis.topology import Topology
from atn_core.base.errors import LimitError
from atn_core.base.escaping import dot_string, shortened
from atn_core.diagrams.groups import Group, group_states
from atn_core.diagrams.layout import ADVICE, dot_to_svg
from atn_core.engine.events import Event, Happening
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import T, Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Grammar, Inside
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Node

MAX_DRAWN = 100_000
MAX_LAID_OUT = 3_000

_INK, _FAINT, _BLUE, _RED, _ORANGE = "#1f2328", "#8c959f", "#0b4f9e", "#cf222e", "#d9620a"
_DEFAULTS = f"""\
  graph [rankdir=LR, fontname="Helvetica", fontsize=14, labelloc=t, labeljust=l, nodesep=0.3,
    ranksep=0.35, pad=0.2, nslimit=20, color="#d0d7de", style=rounded];
  node [fontname="Helvetica", fontsize=12, shape=box, style="rounded,filled", height=0.4,
    color="{_INK}", fontcolor="{_INK}", fillcolor="#f6f8fa"];
  edge [fontname="Helvetica", fontsize=10, color="#57606a", fontcolor="{_INK}", arrowsize=0.7];"""
_ENTRY = {"fillcolor": "#ddf4ff"}
_FAULTY = {"color": _RED, "fontcolor": _RED, "style": "dashed"}
_POINT = {"shape": "point", "width": "0.06", "color": _FAINT, "fillcolor": _FAINT}
_UNNAMED = {"shape": "circle", "width": "0.16", "height": "0.16", "fixedsize": "true"}
_TAKEN = {"class": "taken", "color": _ORANGE, "penwidth": "2.5"}
# The VS Code diagram finds this in the DOT text, to turn these loops when it runs downwards.
_BELOW = {"tailport": "s", "headport": "s"}


class Diagram(NamedTuple):
    title: str
    dot: str
    #: The source of each node and edge, by its `id`.
    links: dict[str, Span]


class _Dot:
    def __init__(self) -> None:
        #: Nodes, and the clusters that hold them. An edge inside a cluster would pull its ends in.
        self.lines: list[str] = []
        self._edges: list[str] = []
        self._links: dict[str, Span] = {}
        self._loops: Counter[str] = Counter()
        self._count = 0

    def add(self, ends: tuple[str, str] | None, span: Span, attributes: dict[str, str]) -> str:
        """Adds an edge between `ends`, or a node if there are none. Gives its id."""
        self._count += 1
        if self._count > MAX_DRAWN:
            raise LimitError(f"the diagram is past the limit of {MAX_DRAWN:,} states and arcs")
        name = f"{'e' if ends else 'n'}{self._count}"
        self._links[name] = span
        if ends and ends[0] == ends[1]:
            # Loops on one side of a state run through each other's labels.
            self._loops[ends[0]] += 1
            attributes = attributes | ({} if self._loops[ends[0]] % 2 else _BELOW)
        listed = ", ".join(f"{k}={dot_string(v)}" for k, v in ({"id": name} | attributes).items())
        if ends:
            self._edges.append(f"  {ends[0]} -> {ends[1]} [{listed}];")
        else:
            self.lines.append(f"  {name} [{listed}];")
        return name

    def diagram(self, title: str) -> Diagram:
        opening = f"digraph {dot_string(shortened(title, 200))} {{"
        lines = [opening, _DEFAULTS, *self.lines, *self._edges, "}\n"]
        return Diagram(title, "\n".join(lines), self._links)


def network_diagram(grammar: Grammar, state: Value = None, path: Sequence[Event] = ()) -> Diagram:
    """The network that `state` is in, or every network. `path` is one of `Outcome.paths`."""
    topology = Topology(grammar)
    groups = group_states(grammar, topology)
    drawing = _Drawing(grammar, topology, path)
    if state is None:
        # Graphviz stacks from the bottom up.
        for index, group in enumerate(reversed(groups)):
            drawing.dot.lines.append(f"subgraph cluster_{index} {{")
            drawing.dot.lines.append(
                f"  label={dot_string(shortened(group.title, 60))}; margin=20;"
            )
            drawing.add_states(group.states)
            drawing.dot.lines.append("}")
        for index, group in enumerate(reversed(groups)):
            drawing.dot.lines.append(f"subgraph cluster_{index} {{")
            drawing.add_arcs(group.states)
            drawing.dot.lines.append("}")
        return drawing.dot.diagram(os.path.basename(grammar.path))
    group = next(group for group in groups if state in group.states)
    states = list(dict.fromkeys([*group.states, *topology.members(group.states[0])]))
    drawing.add_states(states)
    drawing.add_arcs(states)
    return drawing.dot.diagram(group.title)


class _Drawing:
    def __init__(self, grammar: Grammar, topology: Topology, path: Sequence[Event]) -> None:
        self.dot = _Dot()
        self._grammar = grammar
        self._topology = topology
        self._entries = set(topology.entries)
        self._ids: dict[Value, str] = {}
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
            look |= _TAKEN if name in self._visited else {}
            self._ids[name] = self.dot.add(None, state.name_node.span, look)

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
        look, is_taken = _look(arc, lead), (state, arc) in self._taken
        tail = self._node(state, edges[0].source, arc)
        targets = _drawn_targets(edges)
        for target in targets or [None]:
            is_followed = is_taken and (len(targets) < 2 or (state, arc, target) in self._moves)
            ends = (tail, self._node(state, target, arc))
            self.dot.add(ends, arc.span, look | (_TAKEN if is_followed else {}))

    def _point(self, state: Value, arc: Arc) -> dict[str, str]:
        taken = _TAKEN | {"fillcolor": _ORANGE} if (state, arc) in self._taken else {}
        return _POINT | {"label": "", "tooltip": " "} | taken

    def _node(self, state: Value, name: Place, arc: Arc) -> str:
        """A state of another network is drawn without its arcs, and an undefined one in red."""
        if name is None or name not in self._ids:
            if name in self._grammar.states:
                self.add_states([name])
            elif name is None or type(name) is Inside:
                self._ids[name] = self.dot.add(None, arc.span, self._point(state, arc))
            else:
                look = {"label": shortened(str(name), 40), "tooltip": "not defined"} | _FAULTY
                self._ids[name] = self.dot.add(None, arc.span, look)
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


def _text(node: Node, room: int) -> str:
    end = min(node.end, node.start + 20 * room)
    return shortened(" ".join(node.span._replace(end=end).text.split()), room)


def _look(arc: Arc, lead: str) -> dict[str, str]:
    look = {"tooltip": _text(arc.node, 300)}
    if arc.is_synthetic:
        look["label"] = ""
    elif arc.type is None or arc.is_lowered:
        look["label"] = lead + _text(arc.node, 40)
    else:
        has_label = arc.label and arc.type.label is not Label.VALUE
        look["label"] = lead + arc.type.name
        look["label"] += f" {_text(arc.label, 30)}" if arc.label and has_label else ""
        if arc.test and arc.test.symbol is not T:
            look["label"] += f"\nif {_text(arc.test, 30)}"
    look["labeltooltip"] = look["tooltip"]
    if arc.type is None or arc.fault:
        return look | _FAULTY
    if arc.control is Control.DESCEND:
        return look | {"color": _BLUE, "fontcolor": _BLUE}
    reads_no_word = arc.control in (Control.STAY, Control.PREPARE) or not arc.type.consumes
    return look | ({"style": "dashed"} if reads_no_word else {})


def call_diagram(grammar: Grammar, path: Sequence[Event] = ()) -> Diagram:
    """Which networks push to which."""
    topology, dot = Topology(grammar), _Dot()
    groups = group_states(grammar, topology)
    group_of: dict[Value, Group] = {name: group for group in groups for name in group.states}
    visited = {event.at.state.name for event in path}
    pushed = {
        (group_of[e.at.state.name].states[0], e.name)
        for e in path
        if e.happening is Happening.PUSHED
    }
    ids: dict[Value, str] = {}
    for group in groups:
        look = {"label": shortened(group.title, 40), "tooltip": shortened(group.title, 200)}
        look |= _ENTRY if grammar.start in group.states else {}
        look |= {} if visited.isdisjoint(group.states) else _TAKEN
        ids |= dict.fromkeys(group.states, dot.add(None, group.span, look))
    for entry, *others in (group.states for group in groups):
        uses = [u for n in (entry, *others) for u in topology.state_uses[n] if u.descends]
        for name, use in {use.name: use for use in reversed(uses)}.items():
            label = shortened(str(name), 40)
            if name not in ids:
                ids[name] = dot.add(None, use.span, {"label": label} | _FAULTY)
            look = {"tooltip": f"{use.by and use.by.name} {label}"}
            if name in group_of and name != group_of[name].states[0]:
                look["label"] = f"at {label}"
            look |= _TAKEN if (entry, name) in pushed else {}
            dot.add((ids[entry], ids[name]), use.span, look)
    return dot.diagram(f"calls in {os.path.basename(grammar.path)}")


def diagram_svg(diagram: Diagram) -> str:
    if len(diagram.links) > MAX_LAID_OUT:
        raise LimitError(f"SVG is limited to {MAX_LAID_OUT:,} states and arcs; {ADVICE}")
    return dot_to_svg(diagram.dot)
