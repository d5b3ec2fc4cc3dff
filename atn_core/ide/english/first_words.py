"""What the first word read from a state can be. Tests are taken to pass."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from atn_core.analysis.edges import ALWAYS, ENDS, NEVER, Edge, Edges, Place, may_match_nothing
from atn_core.analysis.first_word import first_edges, nullable
from atn_core.engine.matching import is_optional, phrase_element
from atn_core.ide.symbols.index import Index
from atn_core.lisp.values import Value
from atn_core.model.dialect import WORD_LABELS, Label
from atn_core.model.uses import LISTED_LABELS, Kind
from atn_core.syntax.tree import Node, to_value

# Enough for any answer that a person could read, and it keeps a hover quick on a huge grammar.
_MOST_EDGES = 500


class Starters:
    def __init__(self, index: Index, state: Value) -> None:
        self._edges = Edges(index.topology)
        #: Words, roots and categories, in the order that they are tried.
        self.labels: dict[tuple[Kind, Value], None] = {}
        self.takes_any_word = False
        # Each network that is found to be nullable brings what follows it into view.
        empty = nullable([])
        while True:
            edges = list(islice(first_edges(state, self._leaving, empty), _MOST_EDGES))
            if (found := nullable(edges)) <= empty:
                break
            empty |= found
        self.is_complete = len(edges) < _MOST_EDGES
        self.can_be_empty = state in empty
        for edge in edges:
            if edge.callee in empty:
                self._note(edge)

    def _leaving(self, place: Place) -> Iterator[Edge]:
        for edge in self._edges.leaving(place):
            arc = edge.arc
            if arc.type is None or arc.fault or edge.only_prepares:
                continue
            if arc.type.label in WORD_LABELS and not may_match_nothing(arc):
                # The word must fit this label, whatever later arcs would take.
                yield edge._replace(callee=None, consumes=ALWAYS, enters_in_place=False)
            elif arc.type.hands_down:
                # The level below may read only what it is handed, and leave the word to the move.
                consumes = NEVER if edge.consumes is NEVER else ALWAYS
                yield edge._replace(consumes=consumes)
                yield edge._replace(callee=None, consumes=consumes, enters_in_place=False)
            else:
                yield edge

    def _note(self, edge: Edge) -> None:
        arc = edge.arc
        if arc.type is None or arc.label is None:
            return
        if arc.type.label in LISTED_LABELS:
            kind = LISTED_LABELS[arc.type.label]
            self.labels |= {(kind, member.value): None for member in arc.label.members}
        elif arc.type.label is Label.PHRASE:
            self._note_phrase(arc.label)
        elif edge.consumes is not NEVER and edge.target not in ENDS:
            self.takes_any_word = True

    def _note_phrase(self, label: Node) -> None:
        for element in label.members:
            choices = [each.value for each in element.members if not is_optional(each.value)]
            for kind, name in map(phrase_element, choices):
                self.labels[Kind[kind], name] = None
            if not is_optional(to_value(element)):
                return
