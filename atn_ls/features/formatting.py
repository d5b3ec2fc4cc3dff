"""Formatting a file or a range as `atn fmt` does, and indenting a new line."""

from __future__ import annotations

from lsprotocol import types

from atn_core.ide.features.indentation import indentation
from atn_core.project.formatting import format_edits
from atn_core.syntax.source import Edit, Span
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_FORMATTING)
def on_formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    cursor = server.cursor(params.text_document.uri)
    edits = format_edits(cursor.grammar, cursor.document) if cursor else []
    return list(map(server.convert.text_edit, edits))


@server.feature(types.TEXT_DOCUMENT_RANGE_FORMATTING)
def on_range_formatting(params: types.DocumentRangeFormattingParams) -> list[types.TextEdit]:
    cursor = server.cursor(params.text_document.uri)
    if cursor is None:
        return []
    _, start, end = server.convert.span(cursor.source, params.range)
    # An edit replaces the blanks before a token, so it goes with that token.
    edits = format_edits(cursor.grammar, cursor.document)
    return [server.convert.text_edit(edit) for edit in edits if start <= edit.span.end < end]


@server.feature(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, types.DocumentOnTypeFormattingOptions("\n"))
def on_new_line(params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit]:
    cursor = server.cursor(params.text_document.uri, types.Position(params.position.line, 0))
    width = indentation(cursor) if cursor else None
    if cursor is None or width is None:
        return []
    line = cursor.source.line(cursor.source.position(cursor.offset)[0])
    blanks = Span(cursor.source, cursor.offset, cursor.offset + len(line) - len(line.lstrip(" \t")))
    return [server.convert.text_edit(Edit(blanks, " " * width))] * (blanks.text != " " * width)
