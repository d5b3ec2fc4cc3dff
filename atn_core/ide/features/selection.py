"""The stretches that "expand selection" steps through."""

from __future__ import annotations

from atn_core.ide.symbols.cursor import Cursor
from atn_core.syntax.source import Span


def selections(cursor: Cursor) -> list[Span]:
    """From the outermost form inwards. Between forms there is only the place itself."""
    nodes = [*cursor.nodes, *([cursor.comment] if cursor.comment else [])]
    spans: list[Span] = []
    for span in dict.fromkeys(node.span for node in nodes):
        if not spans or (spans[-1].start <= span.start and span.end <= spans[-1].end):
            spans.append(span)
    return spans or [Span(cursor.source, cursor.offset, cursor.offset)]
