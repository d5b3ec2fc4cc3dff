"""Sorts a dictionary file, as GRINDDIC did. Entries move with their comments; nothing is lost."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from typing import NamedTuple

from atn_core.lexicon.files import dictionary_of, entry_list, is_entry
from atn_core.lexicon.formats import DEFINERS
from atn_core.lisp.printer import show
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import LINE_BREAK, Edit, Span, apply_edits
from atn_core.syntax.tree import Document, Node

_BLANK_LINE_NEXT = re.compile(r"[ \t]*(?:\r\n?+|\n)[ \t\f]*[\r\n]")
_END_OF_LINE = re.compile(r"[ \t]*(?:[\r\n]|\Z)")
_HEADING = re.compile(r";;;|;+\s*(?:atn:\s*\w+\s*=|-\*-)")


class _Piece(NamedTuple):
    """An entry with the comments above it and on its last line."""

    key: str
    start: int
    end: int
    has_heading: bool
    ends_in_comment: bool
    #: The words that it adds to. A compound may begin with any of several.
    words: frozenset[str]


def sorted_text(document: Document, keep_sections: bool = False) -> str:
    """Entries of one word keep their order, which is the order that their senses are tried in.

    The file's opening comments stay, and so does any form that is not an entry. With
    `keep_sections`, so does each heading: a `;;;` comment, or one with a blank line after it.
    """
    sorter = _Sorter(document, keep_sections)
    edits = list(sorter.edits(document.forms, 0, len(document.source.text), is_top=True))
    for form in document.forms:
        if listed := entry_list(form):
            edits += sorter.edits(listed.items, listed.start, listed.end, is_top=False)
    return apply_edits(document.source.text, edits)


class _Sorter:
    def __init__(self, document: Document, keep_sections: bool) -> None:
        self._source = document.source
        self._keep_sections = keep_sections
        self._comments = document.comments
        self._starts = [comment.start for comment in self._comments]
        self._guesses = {rule.node for rule in dictionary_of(document).guesses}
        self._words: dict[Node | None, set[str]] = {}
        for entry in dictionary_of(document).entries:
            self._words.setdefault(entry.node, set()).add(fold(entry.word))

    def edits(self, nodes: Sequence[Node], start: int, end: int, is_top: bool) -> Iterator[Edit]:
        run: list[_Piece] = []
        for index, node in enumerate(nodes):
            above = self._between(start, node.start)
            limit = nodes[index + 1].start if index + 1 < len(nodes) else end
            start = self._end_with_comments(node, limit)
            headings = [number for number, each in enumerate(above, 1) if self._is_heading(each)]
            stays = is_top and (not is_entry(node) or node in self._guesses)
            if stays or (headings and (self._keep_sections or not run)):
                yield from self._sort(run, is_top)
                run, above, headings = [], above[max(headings, default=0) :], []
            if not stays:
                first, words = above[0] if above else node, frozenset(self._words.get(node, ()))
                run.append(
                    _Piece(_key(node), first.start, start, bool(headings), start > node.end, words)
                )
        yield from self._sort(run, is_top)

    def _between(self, start: int, end: int) -> list[Node]:
        return self._comments[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def _end_with_comments(self, node: Node, limit: int) -> int:
        end = node.end
        for comment in self._between(end, limit):
            if LINE_BREAK.search(self._source.text, end, comment.start):
                break
            end = comment.end
        return end

    def _is_heading(self, comment: Node) -> bool:
        return bool(
            _HEADING.match(comment.text) or _BLANK_LINE_NEXT.match(self._source.text, comment.end)
        )

    def _sort(self, run: list[_Piece], is_top: bool) -> Iterator[Edit]:
        ordered = _in_order(run)
        if ordered == run:
            return
        text, newline = self._source.text, self._source.newline
        between = newline + " " * (0 if is_top else self._source.position(run[0].start)[1])
        pieces = [
            (newline * piece.has_heading + between) * bool(index) + text[piece.start : piece.end]
            for index, piece in enumerate(ordered)
        ]
        if ordered[-1].ends_in_comment and not _END_OF_LINE.match(text, run[-1].end):
            pieces.append(between)
        yield Edit(Span(self._source, run[0].start, run[-1].end), "".join(pieces))


def _in_order(run: list[_Piece]) -> list[_Piece]:
    """By key, except that a piece waits for each earlier one that has a word in common with it."""
    latest: dict[str, _Piece] = {}
    order = TopologicalSorter[_Piece]()
    for piece in run:
        order.add(piece, *(latest[word] for word in piece.words if word in latest))
        latest.update(dict.fromkeys(piece.words, piece))
    order.prepare()
    ordered, ready = [], sorted(order.get_ready())
    while ready:
        ordered.append(heappop(ready))
        order.done(ordered[-1])
        for piece in order.get_ready():
            heappush(ready, piece)
    return ordered


def _key(node: Node) -> str:
    """The leftmost word."""
    if node.head and node.head.name in DEFINERS and len(node.items) > 1:
        node = node.items[1]
    while node.items:
        node = node.unquoted.items[0] if node.unquoted.items else node.unquoted
    return fold(show(node.value, escape=False))
