"""How far to indent a new line, as the formatter would, while the form is still open."""

from __future__ import annotations

from atn_core.frontends.lisp_atn.layout import LispLayout
from atn_core.frontends.registry import front_end_of
from atn_core.ide.completion.cursor_context import Slot, site_at
from atn_core.ide.symbols.cursor import Cursor
from atn_core.syntax import lexer
from atn_core.syntax.format_page import Page
from atn_core.syntax.source import Source


def indentation(cursor: Cursor) -> int | None:
    """For a cursor at the start of a line. None where the line is to be left as it is."""
    in_string = (
        cursor.nodes and not cursor.nodes[-1].is_list and cursor.nodes[-1].start < cursor.offset
    )
    if in_string or (cursor.comment and cursor.comment.start < cursor.offset):
        return None
    if cursor.grammar.is_foreign(cursor.document):
        return None
    site, front_end = site_at(cursor), front_end_of(cursor.grammar.dialect)
    if site is None:
        form = cursor.latest_form
        return (front_end.indent(form, cursor.offset) if form else 0) if front_end.indent else None
    if not site.lists:
        earlier = Cursor(cursor.index, cursor.document, _end_of_code(cursor) - 1).state
        is_between_states = site.slot is Slot.STATES and earlier
        return _column(cursor.source, earlier.node.start) if earlier and is_between_states else 0
    notation, start = cursor.document.notation, site.lists[-1].start
    text = cursor.source.text[start : cursor.offset] + "x"
    page = Page(Source("", text))
    tokens = lexer.scan(text, notation if isinstance(notation, lexer.Notation) else lexer.PLANES)
    LispLayout(page, list(tokens), front_end.forms, may_wrap=False).run()
    return _column(cursor.source, start) + page.token_column


def _end_of_code(cursor: Cursor) -> int:
    return cursor.source.text.rfind(")", 0, cursor.offset) + 1 or 1


def _column(source: Source, offset: int) -> int:
    return len(source.text[offset - source.position(offset)[1] : offset].expandtabs())
