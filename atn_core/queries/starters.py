"""What the first word read from a state can be. Tests are taken to pass."""

from __future__ import annotations

from atn_core.engine.matching import phrase_element
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc
from atn_core.model.uses import Kind
from atn_core.queries.index import Index

# Enough for any answer that a person could read, and it keeps a hover quick on a huge grammar.
_MOST_STATES = 200
_LABELLED = {"WRD": Kind.WORD, "ROOT": Kind.ROOT, "CAT": Kind.CATEGORY}


class Starters:
    def __init__(self, index: Index, state: Value) -> None:
        self._index = index
        self._can_pop: dict[Value, bool] = {}
        #: Words, roots and categories, in the order that they are tried.
        self.labels: dict[tuple[Kind, Value], None] = {}
        self.takes_any_word = False
        self.is_complete = True
        self.can_be_empty = self._from_state(state)

    def _from_state(self, state: Value) -> bool:
        """Notes the first words, and says whether the level can pop before any."""
        if len(self._can_pop) >= _MOST_STATES:
            self.is_complete = False
        elif state not in self._can_pop:
            self._can_pop[state] = False
            pops = [self._from_arc(arc) for arc in self._index.grammar.arcs.get(state, ())]
            self._can_pop[state] = any(pops)
        return self._can_pop.get(state, False)

    def _from_arc(self, arc: Arc) -> bool:
        if arc.inner:
            inner = arc.inner[:1] if arc.kind == "AND" else arc.inner
            written = [each for each in inner if each.type]
            return True in [self._from_arc(each) for each in written] and arc.kind != "AND"
        if arc.label is None or arc.fault or arc.kind in ("", "FAIL"):
            return False
        if arc.kind in ("POP", "POP!"):
            return True
        uses = self._index.topology.uses_of(arc)
        moves = [use for use in uses if use.moves]
        if arc.kind in _LABELLED:
            self.labels |= {(_LABELLED[arc.kind], m.value): None for m in arc.label.members}
        elif arc.kind == "PHRASE":
            self._from_phrase(arc)
        elif arc.kind != "PUSH" or self._from_state(arc.target):
            has_consumed = arc.kind in ("PUSH", "VIR")
            staying = [use for use in moves if has_consumed or use.control is Control.STAY]
            self.takes_any_word |= len(staying) < len(moves)
            return True in [self._from_state(use.name) for use in staying]
        return False

    def _from_phrase(self, arc: Arc) -> None:
        for element in arc.label.members if arc.label else ():
            choices = [m.value for m in element.members if m.value is not None and m.text != "{}"]
            for kind, name in map(phrase_element, choices):
                self.labels[Kind[kind], name] = None
            if len(choices) == len(element.members):
                return
