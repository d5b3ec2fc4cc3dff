"""References, and the highlighting of those in one file."""

from __future__ import annotations

import contextlib

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.ide.features.highlights import highlights
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.index import Index
from atn_core.ide.symbols.mention import Access, Mention
from atn_core.ide.symbols.references import references
from atn_core.project.settings import file_key
from atn_ls.server import server


def in_each_grammar(uri: str, position: types.Position) -> dict[Index, Mention]:
    """The thing at a place, in every grammar that shares a file in which it is mentioned."""
    found: dict[Index, Mention] = {}
    with contextlib.suppress(AtnError):
        cursors = server.cursors(uri, position)
        for cursor in cursors:
            if cursor.index not in found and (mention := mention_at(cursor)):
                found[cursor.index] = mention
                spans = {each.span.source: each.span for each in references(cursor.index, mention)}
                cursors += [
                    Cursor(analysis.index, analysis.documents[file_key(source.path)], start)
                    for source, start, _ in spans.values()
                    for analysis in server.project.analyses(source.path)
                ]
    return found


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
def on_references(params: types.ReferenceParams) -> list[types.Location] | None:
    targets = in_each_grammar(params.text_document.uri, params.position)
    spans = {
        each.span: None
        for index, mention in targets.items()
        for each in references(index, mention)
        if params.context.include_declaration or each.access is not Access.DEFINES
    }
    return [server.convert.location(span) for span in spans] if targets else None


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
def on_highlight(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight] | None:
    cursor = server.cursor(params.text_document.uri, params.position)
    mention = mention_at(cursor) if cursor else None
    if cursor is None or mention is None:
        return None
    kinds = types.DocumentHighlightKind
    return [
        types.DocumentHighlight(
            server.convert.range(each.span),
            kinds.Read if each.access is Access.READS else kinds.Write,
        )
        for each in highlights(cursor, mention)
    ]
