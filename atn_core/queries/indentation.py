"""How far to indent a new line, as the formatter would, while the form is still open."""

from __future__ import annotations

import re

from atn_core.frontends.lisp_atn.layout import LispLayout
from atn_core.queries.cursor import Cursor
from atn_core.queries.site import Slot, site_at
from atn_core.syntax import lexer
from atn_core.syntax.format_page import Page
from atn_core.syntax.source import Source

_BRACE = re.compile(r";[^\r\n]*|!\S|(?P<open>\{)(?P<ends_line>[ \t]*(?=[;\r\n]))?|(?P<close>\})")


def indentation(cursor: Cursor) -> int | None:
    """For a cursor at the start of a line. None inside a string or a block comment."""
    in_string = (
        cursor.nodes and not cursor.nodes[-1].is_list and cursor.nodes[-1].start < cursor.offset
    )
    if in_string or (cursor.comment and cursor.comment.start < cursor.offset):
        return None
    site = site_at(cursor)
    if site is None:
        return _in_hgsl(cursor)
    if not site.lists:
        earlier = Cursor(cursor.index, cursor.document, _end_of_code(cursor) - 1).state
        is_between_states = site.slot is Slot.STATES and earlier
        return _column(cursor.source, earlier.node.start) if earlier and is_between_states else 0
    notation, start = cursor.document.notation, site.lists[-1].start
    text = cursor.source.text[start : cursor.offset] + "x"
    page = Page(Source("", text))
    tokens = lexer.scan(text, notation if isinstance(notation, lexer.Notation) else lexer.PLANES)
    LispLayout(page, list(tokens), may_wrap=False).run()
    return _column(cursor.source, start) + page.token_column


def _end_of_code(cursor: Cursor) -> int:
    return cursor.source.text.rfind(")", 0, cursor.offset) + 1 or 1


def _column(source: Source, offset: int) -> int:
    return len(source.text[offset - source.position(offset)[1] : offset].expandtabs())


def _in_hgsl(cursor: Cursor) -> int:
    source = cursor.source
    forms = [b.node for b in cursor.nearby if b.node and b.node.start < cursor.offset]
    if not forms:
        return 0
    columns: list[int] = []
    for mark in _BRACE.finditer(source.text, forms[-1].start, cursor.offset):
        if mark["ends_line"] is not None:
            line = source.line(source.position(mark.start())[0])
            columns.append(len(line) - len(line.lstrip()))
        elif mark["open"]:
            columns.append(_column(source, mark.start()))
        elif mark["close"]:
            del columns[-1:]
    if columns:
        closes = source.text[cursor.offset : cursor.offset + 200].lstrip(" \t")[:1] in ("/", "}")
        return columns[-1] + 2 * (not closes)
    return 2 if len(forms[-1].items) == 2 or cursor.offset < forms[-1].end else 0
