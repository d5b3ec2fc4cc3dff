"""Whether a test that was false can be to blame, or only turned away a word never meant for it."""

from __future__ import annotations

from collections.abc import Iterable

from atn_core.analysis.edges import ALWAYS, Edges
from atn_core.analysis.first_word import first_edges
from atn_core.analysis.topology import Topology
from atn_core.base.casing import upcase
from atn_core.engine.events import Event
from atn_core.lexicon.words import Word
from atn_core.lisp.printer import bare
from atn_core.lisp.values import Value
from atn_core.model.dialect import WORD_LABELS
from atn_core.model.grammar import Arc
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Node

WORD_KINDS = (Kind.CATEGORY, Kind.WORD, Kind.ROOT)


def uses_in(arc: Arc, place: Node | None) -> list[Use]:
    inside = set(place.walk()) if place else set()
    return [use for use in arc.uses if use.node in inside]


def has_matched_word(event: Event) -> bool:
    return bool(event.arc and event.arc.type and event.arc.type.label in WORD_LABELS)


def is_suspect(event: Event, topology: Topology) -> bool:
    """`event` is an arc blocked by its test."""
    arc, word = event.arc, event.at.word
    if arc is None or has_matched_word(event):
        return True
    own = uses_in(arc, arc.test)
    kinds = {use.kind for use in topology.uses_of(Arc(arc.node, None, uses=own))}
    # With a register among its arguments, a call may be asking about some other word.
    named = [
        use
        for use in own
        if use.kind in WORD_KINDS
        and (Kind.READ not in kinds or (use.call and len(use.call.items) == 2))
    ]
    if named:
        return _fits(named, word)
    if Kind.FEATURE in kinds and Kind.READ not in kinds:
        return False
    return _could_go_down(event, topology)


def _could_go_down(event: Event, topology: Topology) -> bool:
    """False for a PUSH whose network would not have taken the word anyway."""
    edges, word = Edges(topology), event.at.word
    leaving = edges.leaving(event.at.state.source.name)
    callees = [edge.callee for edge in leaving if edge.arc is event.arc and edge.enters_in_place]
    # Any network is taken to be able to pop at once, which at worst keeps a suspect too many.
    empty = {None, *topology.grammar.states}
    for edge in (e for callee in callees for e in first_edges(callee, edges.leaving, empty)):
        if edge.consumes is ALWAYS and edge.callee is None and word.next:
            named = [use for use in uses_in(edge.arc, edge.arc.label) if use.kind in WORD_KINDS]
            if not named or _fits(named, word):
                return True
    return not callees


def _fits(named: Iterable[Use], word: Word) -> bool:
    spellings = {_spelling(each) for each in (word.value, *(s.root for s in word.lexeme.senses))}
    return any(
        use.name in word.senses if use.kind is Kind.CATEGORY else _spelling(use.name) in spellings
        for use in named
    )


def _spelling(value: Value) -> str:
    return upcase(value if isinstance(value, str) else bare(value))
