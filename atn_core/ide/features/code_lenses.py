"""The lines of a file that get a code lens: examples, entries of networks, and states."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.examples.reader import examples_in
from atn_core.ide.symbols.index import Index
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document


class Runnable(NamedTuple):
    span: Span
    start: str
    #: None at the entry of a network, where the person supplies it.
    sentence: str | None = None


def runnables(index: Index, document: Document) -> list[Runnable]:
    grammar = index.grammar
    if index.is_lexicon(document) or not grammar.states:
        return []
    entries = [grammar.states[name] for name in index.topology.entries]
    found = [Runnable(e.span, str(grammar.start), e.sentence) for e in examples_in(document)]
    found += [Runnable(state.name_node.span, str(state.name)) for state in entries]
    return [each for each in found if each.span.source is document.source]


def counted_names(index: Index, document: Document) -> list[Span]:
    """The definitions whose references are worth counting."""
    grammar = index.grammar
    names = [state.name_node for state in grammar.definitions if not state.is_synthetic]
    names += [arc.name for arc in grammar.arc_definitions if arc.name]
    names += [code.defines for code in grammar.code if code.defines]
    return [name.span for name in names if name.block.source is document.source]
