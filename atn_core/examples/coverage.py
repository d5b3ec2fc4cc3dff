"""Which arcs lie on the paths of parses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from atn_core.engine.events import Event, Happening
from atn_core.lisp.behaviour import Control
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.source import Span

# A bundle is covered through the arcs inside it, and no parse can pass along a FAIL arc.
_NOT_COUNTED = (None, Control.SEQUENCE, Control.CHOOSE, Control.FAIL)


class ArcCount(NamedTuple):
    arc: Arc
    #: The state, or lowered network, that it is written in. Empty for a named or default arc.
    owner: str
    times: int


def arcs_taken(path: Iterable[Event]) -> list[Arc]:
    return [event.arc for event in path if event.happening is Happening.TAKEN and event.arc]


def arc_coverage(grammar: Grammar, taken: Iterable[Arc]) -> list[ArcCount]:
    """Each arc as written, in source order. A term that was lowered to several counts once."""
    counts = Counter(arc.span for arc in taken if not arc.is_synthetic)
    owners = {a: s.title for s in grammar.definitions for top in s.arcs for a in top.walk()}
    arcs: dict[Span, Arc] = {}
    for arc in grammar.written_arcs:
        if arc.control not in _NOT_COUNTED and not arc.is_synthetic:
            arcs.setdefault(arc.span, arc)
    files = {document.source: index for index, document in enumerate(grammar.documents)}
    spans = sorted(arcs, key=lambda span: (files.get(span.source, 0), span.start))
    return [ArcCount(arcs[span], owners.get(arcs[span], ""), counts[span]) for span in spans]
