"""What each name in a file is, for colouring by meaning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from atn_core.frontends.registry import front_end_of
from atn_core.ide.symbols.cursor import blocks_between
from atn_core.ide.symbols.grammar_names import mentions_in
from atn_core.ide.symbols.index import Index, Owner, with_arcs
from atn_core.ide.symbols.lexicon_names import contents, entries_in, entry_mentions
from atn_core.ide.symbols.mention import Access, Mention, Sort
from atn_core.model.grammar import Arc, State
from atn_core.syntax.source import LINE_BREAK, Span
from atn_core.syntax.tree import Document, Node


class Token(NamedTuple):
    span: Span
    #: None for the type of an arc, and for the first word of a definition.
    sort: Sort | None
    access: Access = Access.READS
    is_built_in: bool = False


def tokens(index: Index, document: Document, start: int, end: int) -> Iterator[Token]:
    """Those of the forms that reach into a stretch of the file: in order, and never overlapping."""
    done = 0
    for block in blocks_between(document, start, end):
        found = _in_form(index, document, block.node, start, end) if block.node else ()
        for token in sorted(found, key=lambda token: token.span.start):
            span = token.span
            if done <= span.start < span.end and not LINE_BREAK.search(span.text):
                done = span.end
                yield token


def _in_form(index: Index, document: Document, form: Node, start: int, end: int) -> Iterator[Token]:
    keyword = form.items[0] if form.items else form
    if index.is_lexicon(document):
        entries = entries_in(form)
    else:
        last = form.items[-1].unquoted.items if form.items else ()
        entries = [n for n in (form, *last) if any(n in c.nodes for c in contents(index.grammar))]
    for entry in entries:
        yield from (_token(index, mention) for mention in entry_mentions(entry))
    if str(keyword.symbol) in front_end_of(index.grammar.dialect).forms:
        yield Token(keyword.span, None)
    for outer in () if index.is_lexicon(document) else index.by_block.get(form.block, ()):
        if not isinstance(outer, State) or (outer.node.start <= end and start <= outer.node.end):
            for owner in with_arcs(outer):
                yield from _in_owner(index, owner)


def _in_owner(index: Index, owner: Owner) -> Iterator[Token]:
    if isinstance(owner, Arc) and owner.type:
        yield Token(owner.node.items[0].span, None)
    yield from (_token(index, mention) for mention in mentions_in(index, owner))


def _token(index: Index, mention: Mention) -> Token:
    sort, use = mention.sort, mention.use
    if sort is Sort.VARIABLE:
        is_built_in = mention.name not in index.variables
    else:
        is_built_in = bool(use and use.operator) and mention.name not in index.grammar.functions
    return Token(mention.span, sort, mention.access, is_built_in)
