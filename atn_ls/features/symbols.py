"""The outline of a file, and the search for a symbol in the workspace."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.ide.features.outline import Item, outline, search
from atn_core.ide.symbols.mention import Sort
from atn_core.syntax.source import Span
from atn_ls.convert import as_is
from atn_ls.project import Analysis
from atn_ls.server import server

_KINDS = {
    Sort.NETWORK: types.SymbolKind.Namespace,
    Sort.STATE: types.SymbolKind.Class,
    Sort.ARC: types.SymbolKind.Method,
    Sort.FUNCTION: types.SymbolKind.Function,
    Sort.VARIABLE: types.SymbolKind.Variable,
    Sort.WORD: types.SymbolKind.String,
}
_MOST_FOUND = 500


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def on_document_symbol(params: types.DocumentSymbolParams) -> Any:
    cursor = server.cursor(params.text_document.uri)
    if cursor is None:
        return None
    items = outline(cursor.index, cursor.document)
    if server.convert.client_has(
        "text_document.document_symbol.hierarchical_document_symbol_support"
    ):
        return await server.patiently(map(_nested, items))
    pairs = (p for top in items for p in [(top, ""), *((c, top.name) for c in top.children)])
    return await server.patiently(_flat(*pair) for pair in pairs)


@server.feature(types.WORKSPACE_SYMBOL)
async def on_workspace_symbol(params: types.WorkspaceSymbolParams) -> Any:
    found = await server.patiently(_search(params.query))
    return list(islice(filter(None, found), _MOST_FOUND))


def _search(query: str) -> Iterator[Any]:
    """Yields None between grammars, as loading one takes a while."""
    project = server.project
    searched: set[Analysis] = set()
    seen: set[Span] = set()
    paths = [buffer.path for buffer in project.buffers.values()] + project.grammar_files()
    for path in paths:
        yield None
        with contextlib.suppress(AtnError):
            for analysis in [each for each in project.analyses(path) if each not in searched]:
                searched.add(analysis)
                for item, holder in search(analysis.index, query):
                    if len(seen) >= _MOST_FOUND:
                        return
                    if item.name_span not in seen:
                        seen.add(item.name_span)
                        yield _flat(item, holder)


def _nested(item: Item) -> Any:
    place = server.convert.places.place
    return as_is(
        {
            "name": item.name,
            "kind": _KINDS[item.sort],
            "detail": item.detail,
            "range": place(item.span)["range"],
            "selectionRange": place(item.name_span)["range"],
            "children": [_nested(child) for child in item.children],
        }
    )


def _flat(item: Item, holder: str) -> Any:
    symbol = {"name": item.name, "kind": _KINDS[item.sort], "containerName": holder}
    return as_is(symbol | {"location": server.convert.places.place(item.name_span)})
