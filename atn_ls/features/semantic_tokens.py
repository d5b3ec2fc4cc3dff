from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from lsprotocol import types

from atn_core.ide.features.semantic_tokens import Token, tokens
from atn_core.ide.symbols.mention import Access, Sort
from atn_ls.convert import as_is
from atn_ls.server import server

# Only the standard types, which every theme colours.
_TYPES: dict[Sort | None, str] = {
    None: "keyword",
    Sort.NETWORK: "namespace",
    Sort.STATE: "class",
    Sort.REGISTER: "variable",
    Sort.ARC: "method",
    Sort.FUNCTION: "function",
    Sort.VARIABLE: "parameter",
    Sort.WORD: "string",
    Sort.CATEGORY: "enumMember",
    Sort.FEATURE: "property",
    Sort.HELD: "type",
}
_NUMBERS = {sort: number for number, sort in enumerate(_TYPES)}
_LEGEND = types.SemanticTokensLegend(
    list(_TYPES.values()), ["declaration", "modification", "defaultLibrary"]
)
_ACCESS_BITS = {Access.READS: 0, Access.DEFINES: 1, Access.WRITES: 2}
_BUILT_IN_BIT = 4


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
async def on_full(params: types.SemanticTokensParams) -> Any:
    return await _answer(params.text_document.uri, None)


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
async def on_range(params: types.SemanticTokensRangeParams) -> Any:
    return await _answer(params.text_document.uri, params.range)


async def _answer(uri: str, within: types.Range | None) -> Any:
    cursor = server.cursor(uri)
    if cursor is None:
        return None
    source = cursor.source
    start, end = server.convert.span(source, within)[1:] if within else (0, len(source.text))
    rows = await server.patiently(_encoded(tokens(cursor.index, cursor.document, start, end)))
    return as_is({"data": list(chain.from_iterable(rows))})


def _encoded(found: Iterable[Token]) -> Iterator[tuple[int, ...]]:
    places, last_line, last_column = server.convert.places, 0, 0
    for span, sort, access, is_built_in in found:
        line, column = places.position(span.source, span.start)
        step = column - last_column * (line == last_line)
        bits = _ACCESS_BITS[access] | _BUILT_IN_BIT * is_built_in
        yield line - last_line, step, places.width(span.text), _NUMBERS[sort], bits
        last_line, last_column = line, column
