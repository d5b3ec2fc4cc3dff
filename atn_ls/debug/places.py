"""Where in a grammar's source a breakpoint can go."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from atn_core.base.errors import AtnError
from atn_core.lisp.behaviour import Control
from atn_core.model.grammar import Arc, Grammar, State
from atn_core.model.state_names import state_hint, state_meant
from atn_core.project.settings import file_key
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document
from atn_ls.debug.coordinates import Coordinates
from atn_ls.debug.moments import Moment, Phase, can_stop_at

#: A phase, and the state, arc or register that it is about.
Trigger: TypeAlias = tuple[Phase, object]


class Place(NamedTuple):
    span: Span
    trigger: Trigger
    #: A breakpoint on any line of this stretch comes here.
    extent: Span
    #: For a mention of a named arc, the state that mentions it.
    state: State | None = None


def trigger_of(moment: Moment) -> Trigger:
    if moment.phase is Phase.STATE:
        return moment.phase, moment.state.name
    if moment.phase is Phase.REGISTER:
        return moment.phase, moment.event.name
    return _arc_trigger(moment.phase, moment.arc) if moment.arc else (moment.phase, None)


def _arc_trigger(phase: Phase, arc: Arc) -> Trigger:
    # One term may have been lowered to several arcs, so an arc is known by its source.
    return phase, (arc.node.block, arc.node.read_start, arc.control)


class Places:
    """Those of one file, in source order."""

    def __init__(self, grammar: Grammar, path: str, coordinates: Coordinates) -> None:
        self._coordinates = coordinates
        documents = {file_key(document.source.path): document for document in grammar.documents}
        if file_key(path) not in documents:
            raise AtnError("this file holds no part of the grammar being debugged")
        self._document: Document = documents[file_key(path)]
        source = self._document.source
        found = {p.span.start: p for p in reversed([*_places(grammar)]) if p.span.source is source}
        self._places = [found[start] for start in sorted(found)]

    def _start(self, span: Span) -> tuple[int, int]:
        return self._coordinates.position(span.source, span.start)

    def _covers(self, span: Span, line: int) -> bool:
        return self._start(span)[0] <= line <= self._coordinates.position(span.source, span.end)[0]

    def on_lines(self, first: int, last: int) -> list[Place]:
        return [place for place in self._places if first <= self._start(place.span)[0] <= last]

    def nearest(self, line: int, column: int | None) -> Place:
        """The first place on the line; else that of the arc it is part of; else the next below."""
        if on_line := self.on_lines(line, line):
            left = [place for place in on_line if self._start(place.span)[1] <= (column or 0)]
            return left[-1] if left else on_line[0]
        if around := [place for place in self._places if self._covers(place.extent, line)]:
            return around[-1]
        forms = self._document.forms
        form = next((f for f in forms if self._covers(f.span, line)), None)
        form = form or next((f for f in forms if self._start(f.span)[0] > line), None)
        inside = [p for p in self._places if form and form.start <= p.span.start < form.end]
        if not inside:
            raise AtnError("a breakpoint goes on a state or an arc, and there is none here")
        return next((p for p in inside if self._start(p.span)[0] > line), inside[-1])


def _places(grammar: Grammar) -> Iterator[Place]:
    for state in grammar.definitions:
        if not state.is_synthetic:
            yield _state_place(state)
        for arc in (inner for outer in state.arcs for inner in outer.walk()):
            if grammar.resolve(arc) is not arc:
                first = next((a for a in grammar.resolve(arc).walk() if not a.inner), arc)
                yield Place(arc.span, _arc_trigger(Phase.ARC, first), arc.span, state)
            elif can_stop_at(arc):
                yield from _arc_places(arc)
    shared = [arc for network in grammar.networks for arc in network.default_arcs]
    for outer in shared + grammar.arc_definitions:
        for arc in outer.walk():
            yield from _arc_places(arc)


def _state_place(state: State) -> Place:
    return Place(state.name_node.span, (Phase.STATE, state.name), state.name_node.span)


def _arc_places(arc: Arc) -> Iterator[Place]:
    if arc.inner:
        return
    yield Place(arc.span, _arc_trigger(Phase.ARC, arc), arc.span)
    descends = arc.control is Control.DESCEND
    groups = [
        (Phase.ACTIONS, arc.before),
        (Phase.RETURN if descends else Phase.ACTIONS, arc.actions),
    ]
    for phase, actions in groups:
        if actions and not arc.is_lowered:
            extent = arc.span._replace(start=actions[0].start)
            yield Place(actions[0].span, _arc_trigger(phase, arc), extent)


def state_place(grammar: Grammar, name: str) -> Place:
    state = state_meant(grammar, name)
    if state is None or state.is_synthetic:
        raise AtnError(f"no state is named {name}{state_hint(grammar, name)}")
    return _state_place(state)
