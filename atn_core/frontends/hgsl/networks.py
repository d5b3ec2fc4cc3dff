"""Compiles HGSL expressions to states and arcs, whose nodes all point at the HGSL source."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from atn_core.frontends.hgsl.reader import (
    ALTERNATION,
    ANY,
    CONDITION,
    LITERAL,
    NET_DEF,
    OPTIONAL,
    SEQUENCE,
    SOME,
    weight_of,
)
from atn_core.frontends.lisp_atn.arcs import ArcReader
from atn_core.frontends.lisp_atn.definitions import DefinitionReader
from atn_core.frontends.lowering import lisp_at
from atn_core.frontends.parts import Parts
from atn_core.lisp.values import Symbol, Value, sym
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import Network, State
from atn_core.model.uses import Kind
from atn_core.syntax.atoms import read_number
from atn_core.syntax.tree import Atom, Document, Form, Node

#: The register that collects a network's children.
CHILDREN = sym("CHILDREN")
_LEX = sym("LEX")
_NUMERAL = re.compile(r"[0-9]{1,30}(\.[0-9]{1,30})?|[0-9]{1,3}(,[0-9]{3}){1,9}")
# Copying more arcs than this in place of a JUMP would make the network larger, not simpler.
_MOST_COPIED = 8


@dataclass(eq=False)
class _Point:
    """A place between expressions. It becomes a state if an arc leads to it."""

    node: Node
    edges: list[_Edge] = field(default_factory=list)


@dataclass
class _Edge:
    """`text` is the arc in Lisp, less its destination. With none, the edge is a plain jump."""

    node: Node
    target: _Point | None
    text: Sequence[object] = ()
    is_written: bool = False
    weight: float = 0


def read_networks(documents: Sequence[Document], dialect: Dialect) -> list[Parts]:
    """Which networks can match nothing depends on them all, so they are compiled together."""
    forms = [form for document in documents for form in document.forms]
    bodies = {_net_name(f.items[1]): f.items[2] for f in forms if f.head is NET_DEF and f.items[2:]}
    empty, names = _empty_networks(bodies), set(bodies)
    lisp, arcs = DefinitionReader(dialect), ArcReader(dialect)
    return [
        _Compiler(form, arcs, names, empty).parts() if form.head is NET_DEF else lisp.read(form)
        for form in forms
    ]


def _net_name(node: Node) -> Symbol:
    name = str(node.value)
    return sym(name if name.startswith("#") else f"#{name}")


def _word(node: Node) -> Node:
    """A numeral in a sentence is read as a number, so `!1,000` must be one too."""
    if not _NUMERAL.fullmatch(node.text):
        return node
    return Atom(node.block, node.read_start, node.read_end, read_number(node.text.replace(",", "")))


def _is_call(node: Node) -> bool:
    return node.symbol is not None and node.symbol.name.startswith("#")


def _empty_networks(bodies: dict[Symbol, Node]) -> set[Symbol]:
    callers: dict[Symbol | None, set[Symbol]] = {}
    for name, body in bodies.items():
        for node in filter(_is_call, _expressions([body])):
            callers.setdefault(node.symbol, set()).add(name)
    empty: set[Symbol] = set()
    pending = set(bodies)
    while pending:
        name = pending.pop()
        if _can_be_empty(bodies[name], empty):
            empty.add(name)
            pending |= callers.get(name, set()) - empty
    return empty


def _can_be_empty(node: Node, empty: set[Symbol]) -> bool:
    if node.head is SEQUENCE or node.head is SOME:
        return False not in [_can_be_empty(item, empty) for item in node.items[1:]]
    if node.head is ALTERNATION:
        return True in [_can_be_empty(item, empty) for item in node.items[1:]]
    return node.head in (OPTIONAL, ANY, CONDITION) or node.symbol in empty


class _Compiler:
    def __init__(self, form: Node, arcs: ArcReader, names: set[Symbol], empty: set[Symbol]) -> None:
        self._form = form
        self._arcs = arcs
        self._names = names
        self._empty = empty
        self._marks: list[Symbol] = []
        #: The networks whose trees this one's conditions look at.
        self._named: set[Symbol] = set()
        self._conditions = {
            node: self._with_registers(node.items[1])
            for node in _expressions(form.items[2:])
            if node.head is CONDITION
        }

    def parts(self) -> Parts:
        if len(self._form.items) < 2:
            return Parts()
        written = self._form.items[1]
        name = Atom(written.block, written.read_start, written.read_end, _net_name(written))
        tree = ["BUILDQ", ["@", [name.value], "+"], CHILDREN]
        entry = _Point(name, [_Edge(name, None, ["POP", tree, "T"])])
        for body in self._form.items[2:]:
            entry = self._before(body, entry)
        network = Network(
            name, self._form, is_lowered=True, synthetic_registers=frozenset(self._marks)
        )
        self._add_states(network, entry)
        return Parts(states=network.states, networks=[network])

    def _before(self, node: Node, after: _Point) -> _Point:
        """The point from which matching `node` leads to `after`."""
        items = node.items[1:]
        if node.head is SEQUENCE:
            for item in reversed(items):
                after = self._before(item, after)
            return after
        if node.head is ALTERNATION:
            return _Point(node, [_Edge(item, self._before(item, after)) for item in items])
        if node.head is OPTIONAL:
            return _Point(node, [_Edge(node, self._before(items[0], after)), _Edge(node, after)])
        if node.head is ANY or node.head is SOME:
            return self._loop(node, after)
        if (weight := weight_of(node)) is not None:
            return _Point(node, [_Edge(node, after, weight=weight)])
        return _Point(node, [_Edge(node, after, self._arc_text(node), is_written=True)])

    def _loop(self, node: Node, after: _Point) -> _Point:
        body, again = node.items[1], _Point(node)
        if not _can_be_empty(body, self._empty):
            first = self._before(body, again)
            again.edges = [_Edge(node, first), _Edge(node, after)]
            return again if node.head is ANY else first
        # A round that matches nothing could go on for ever, so it does not count as one.
        mark = sym(f"LOOP-{len(self._marks) + 1}")
        self._marks.append(mark)
        moved = ["NOT", ["EQL", ["GETR", mark], ["INPUT-MARK"]]]
        first = self._before(body, _Point(node, [_Edge(node, again, ["JUMP", moved])]))
        start = ["JUMP", "T", ["SETR", mark, ["INPUT-MARK"]]]
        again.edges = [_Edge(node, first, start), _Edge(node, after)]
        if node.head is ANY:
            return again
        return _Point(node, [_Edge(node, first, ["JUMP", "T", ["SETR", mark, "NIL"]])])

    def _arc_text(self, node: Node) -> Sequence[object]:
        if node.head is CONDITION:
            return ["JUMP", self._conditions[node]]
        if node.head is LITERAL:
            return ["WRD", _word(node.items[1]), "T", ["ADDR", CHILDREN, "LEX"]]
        if _is_call(node):
            keep = [["SETR", node.value, "*"]] if node.symbol in self._named else []
            return ["PUSH", node, "T", ["ADDR", CHILDREN, "*"], *keep]
        return ["CAT", node, "T", ["ADDR", CHILDREN, ["LIST", ["QUOTE", node.value], "LEX"]]]

    def _with_registers(self, condition: Node) -> Node:
        """In a condition, a network's bare name stands for its latest tree at this level."""
        self._arcs.walker.value(condition)
        uses = self._arcs.walker.take()
        free = (use.node for use in uses if use.kind is Kind.VARIABLE and use.name is not _LEX)
        bare = {node for node in free if _net_name(node) in self._names}
        self._named |= {_net_name(node) for node in bare}

        def rewrite(node: Node) -> Node:
            if node in bare:
                return lisp_at(["GETR", _net_name(node)], node)
            if not node.is_list or node.tail:
                return node
            return Form(
                node.block, node.read_start, node.read_end, [rewrite(i) for i in node.items]
            )

        return rewrite(condition)

    def _add_states(self, network: Network, entry: _Point) -> None:
        names: dict[_Point, Value] = {entry: network.name.value}
        points, flattened = [entry], _Flattener()
        for point in points:
            arcs = []
            for edge in flattened.edges(point):
                if edge.target and edge.target not in names:
                    names[edge.target] = sym(f"{network.name.value}/{len(names)}")
                    points.append(edge.target)
                kind, *rest = edge.text or ["JUMP", "T"]
                if edge.target is None:
                    text = [kind, *rest]
                elif kind == "JUMP":
                    text = [kind, names[edge.target], *rest]
                else:
                    text = [kind, *rest, ["TO", names[edge.target]]]
                arc = self._arcs.read(lisp_at(text, edge.node))
                arc.is_lowered, arc.is_synthetic = True, not edge.is_written
                arc.weight = edge.weight
                arcs.append(arc)
            is_entry = point is entry
            name_node, node = (network.name, self._form) if is_entry else (point.node, point.node)
            network.states.append(State(names[point], name_node, node, arcs, network, not is_entry))


class _Flattener:
    """Replaces a plain jump with the edges that it leads to, which keeps their order and number."""

    def __init__(self) -> None:
        self._edges: dict[_Point, list[_Edge]] = {}

    def edges(self, point: _Point) -> list[_Edge]:
        # Plain jumps form no cycle, but a chain of them is as long as a run of optional parts.
        done, pending = self._edges, [point]
        while pending:
            last = pending[-1]
            jumps = [e.target for e in last.edges if e.target and not e.text]
            if waiting := [target for target in jumps if target not in done]:
                pending += waiting
            elif pending.pop() not in done:
                done[last] = [further for edge in last.edges for further in self._in_place_of(edge)]
        return done[point]

    def _in_place_of(self, edge: _Edge) -> list[_Edge]:
        if edge.text or not edge.target or len(self._edges[edge.target]) > _MOST_COPIED:
            return [edge]
        further = self._edges[edge.target]
        if edge.weight:
            return [replace(each, weight=each.weight + edge.weight) for each in further]
        return further


def _expressions(nodes: Sequence[Node]) -> list[Node]:
    """These expressions and all inside them, without looking into conditions."""
    found = list(nodes)
    for node in found:
        if node.head is not CONDITION:
            found += node.items[1:]
    return found
