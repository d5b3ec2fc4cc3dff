"""A network as its states and where their arcs lead, for an editor that draws with text."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.analysis.edges import ENDS, POPS, Edge, Edges, Place
from atn_core.analysis.topology import Topology
from atn_core.base.graph_search import reach
from atn_core.diagrams.diagram import text_of
from atn_core.diagrams.groups import group_states
from atn_core.lisp.values import T, Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc
from atn_core.syntax.source import Span

_ROOM = 60


class ListedArc(NamedTuple):
    text: str
    test: str | None
    #: Counted from 0 among the listed states. None if it leads to no state.
    target: int | None
    #: The state that it pushes to.
    callee: str | None
    span: Span


class ListedState(NamedTuple):
    #: None for a place that has no name: between the arcs of an AND, or inside an expression.
    name: str | None
    is_defined: bool
    span: Span
    arcs: list[ListedArc]


def network_listing(topology: Topology, state: Value) -> tuple[str, list[ListedState]]:
    """The title and the states of the network that `state` is in, its entry first."""
    grammar, leaving = topology.grammar, Edges(topology).leaving
    group = next(each for each in group_states(grammar, topology) if state in each.states)

    def landing(place: Place) -> Place:
        """Past the states that only join the terms of an expression."""

        def joined(each: Place) -> list[Place]:
            out = leaving(each)
            is_join = each != group.states[0] and len(out) == 1 and out[0].arc.is_synthetic
            return [out[0].target] if is_join and out[0].target not in ENDS else []

        return reach([place], joined)[-1]

    def following(place: Place) -> list[Place]:
        return [landing(edge.target) for edge in leaving(place) if edge.target not in ENDS]

    written = [name for name in group.states if not grammar.states[name].is_synthetic]
    arrivals: dict[Place, Span] = {}
    places = reach(written, following)
    for edge in (edge for place in places for edge in leaving(place)):
        arrivals.setdefault(landing(edge.target), edge.arc.span)
    spans = {
        place: grammar.states[place].name_node.span if place in written else arrivals[place]
        for place in places
    }
    places[1:] = sorted(places[1:], key=lambda p: (spans[p].source.path, spans[p].start))
    numbers = {place: number for number, place in enumerate(places)}
    listed = []
    for place in places:
        defined = grammar.states.get(place)
        has_name = not defined.is_synthetic if defined else not leaving(place)
        arcs = [_listed(edge, numbers.get(landing(edge.target))) for edge in leaving(place)]
        name = str(place) if has_name else None
        listed.append(ListedState(name, bool(defined or arcs), spans[place], arcs))
    return group.title, listed


def _listed(edge: Edge, target: int | None) -> ListedArc:
    arc = edge.arc
    text = ("end" if edge.target is POPS else "") if arc.is_synthetic else _label(arc)
    has_test = arc.test and arc.test.symbol is not T and not (arc.is_lowered or arc.is_synthetic)
    callee = None if edge.callee is None or edge.callee in ENDS else str(edge.callee)
    test = text_of(arc.test, _ROOM) if arc.test and has_test else None
    return ListedArc(text, test, target, callee, arc.span)


def _label(arc: Arc) -> str:
    if arc.type is None or arc.is_lowered:
        return text_of(arc.node, _ROOM)
    has_label = arc.label and arc.type.label is not Label.VALUE
    return (
        f"{arc.type.name} {text_of(arc.label, _ROOM)}" if arc.label and has_label else arc.type.name
    )
