"""The diagram that an editor asks for."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.diagrams.diagram import Diagram, View
from atn_core.diagrams.dot import call_diagram, network_diagram
from atn_core.diagrams.marker import marker_at, shows
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.model.state_names import state_meant
from atn_ls.jobs.messages import Json
from atn_ls.jobs.record import Record
from atn_ls.positions import Places


class Wish(NamedTuple):
    #: None for the whole grammar. A name that is no state's means the start.
    state: str | None
    parse: int
    step: int | None
    calls: bool
    depth: int | None
    view: View


def draw(grammar: Grammar, record: Record | None, wish: Wish, places: Places) -> Json:
    events = record.up_to(wish.step) if record and wish.step is not None else []
    path = record.path(wish.parse) if record and not events else []

    def around(state: Value) -> Diagram:
        if wish.calls:
            return call_diagram(grammar, path, wish.view, state, wish.depth or 1)
        return network_diagram(grammar, state, path, wish.view)

    state = None
    if wish.state is not None and not (wish.calls and wish.depth is None):
        meant = state_meant(grammar, wish.state) or grammar.states.get(grammar.start)
        state = meant and meant.name
    diagram = around(state)
    if events and not shows(diagram, events[-1]):
        diagram = around(state := events[-1].at.state.name)
    result: Json = {
        "title": diagram.title,
        "dot": diagram.dot,
        "links": {key: places.place(span) for key, span in diagram.links.items()},
        "opens": {key: places.place(span) for key, span in diagram.opens.items()},
        "entry": diagram.entry,
        "network": None if state is None else grammar.states[state].title,
    }
    result |= {"svg": diagram.svg} if diagram.svg else {}
    return result | ({"marker": marker_at(diagram, events)._asdict()} if events else {})
