"""Where in a diagram one step of a trace stands, and how the search came there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from atn_core.diagrams.diagram import Diagram
from atn_core.engine.events import Event, Happening, Trail

_OF_A_STATE = (Happening.ENTERED, Happening.FAILED)
_FAILURES = (Happening.FAILED, Happening.BLOCKED)
_MOVES = (Happening.ADVANCED, Happening.JUMPED)
_PROGRESS = (Happening.ENTERED, Happening.TAKEN)


class Marker(NamedTuple):
    """Its ids are a diagram's."""

    id: str | None
    fails: bool
    #: The path so far, in order.
    trail: list[str]
    #: What earlier paths went through, and backtracking took back.
    abandoned: list[str]
    #: The state at which each level was entered, outermost first.
    levels: list[str]


def shows(diagram: Diagram, event: Event) -> bool:
    """Whether the network that it happens in is drawn."""
    state = event.at.state.source
    return (event.at.level.entry.name if state.is_synthetic else state.name) in diagram.ids


def marker_at(diagram: Diagram, events: Sequence[Event]) -> Marker:
    """For the last of a trace's `events`. Only its level counts, as others may share a network."""
    event = events[-1]
    level = event.at.level

    def progress(events: Iterable[Event]) -> list[str]:
        names: list[str | None] = []
        for each in (each for each in events if each.at.level is level):
            if each.happening in _PROGRESS:
                names.append(_id(diagram, each))
            elif each.happening in _MOVES:
                # An arc with several destinations is drawn once for each, and only now has chosen.
                drawn = diagram.ids.get((each.at.state.name, each.arc, each.name))
                names[-1:] = [drawn] if drawn else names[-1:]
        return [name for name in names if name]

    trail = progress(event.path())
    before = progress(_with_trails(e for e in events if e.at.level is level))
    here = _id(diagram, event) or (trail[-1] if trail else None)
    levels = [at.level.entry.source.title for at in reversed(event.at.levels())]
    return Marker(here, event.happening in _FAILURES, trail, sorted({*before} - {*trail}), levels)


def _id(diagram: Diagram, event: Event) -> str | None:
    state, arc, ids = event.at.state.name, event.arc, diagram.ids
    if arc is None or event.happening in _OF_A_STATE:
        return ids.get(state)
    return ids.get((state, arc, event.name)) or ids.get((state, arc)) or ids.get(arc.span)


def _with_trails(events: Iterable[Event]) -> Iterable[Event]:
    """A trace leaves out most arcs, but the paths to its lines have them all."""
    found: list[Event] = []
    walked: set[int] = set()
    for event in events:
        further = [event]
        trail: Trail | None = event.at.trail
        while trail and id(trail) not in walked:
            walked.add(id(trail))
            further.append(trail[0])
            trail = trail[1]
        found += reversed(further)
    return found
