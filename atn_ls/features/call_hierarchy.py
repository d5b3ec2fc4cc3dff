"""The hierarchy of networks, over PUSH."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol import types

from atn_core.ide.features.call_hierarchy import Calls, callees, callers, network_at
from atn_core.ide.symbols.index import Index
from atn_core.model.grammar import State
from atn_core.syntax.source import Span
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
def on_prepare(params: types.CallHierarchyPrepareParams) -> list[types.CallHierarchyItem] | None:
    cursor = server.cursor(params.text_document.uri, params.position)
    entry = network_at(cursor) if cursor else None
    return [_item(entry)] if entry else None


@server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)
def on_incoming(
    params: types.CallHierarchyIncomingCallsParams,
) -> list[types.CallHierarchyIncomingCall]:
    return [
        types.CallHierarchyIncomingCall(
            _item(caller), _ranges(spans, server.convert.uri(caller.span))
        )
        for caller, spans in _calls(params.item, callers).items()
    ]


@server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)
def on_outgoing(
    params: types.CallHierarchyOutgoingCallsParams,
) -> list[types.CallHierarchyOutgoingCall]:
    return [
        types.CallHierarchyOutgoingCall(_item(callee), _ranges(spans, params.item.uri))
        for callee, spans in _calls(params.item, callees).items()
    ]


def _calls(item: types.CallHierarchyItem, find: Callable[[Index, State], Calls]) -> Calls:
    cursor = server.cursor(item.uri, item.selection_range.start)
    entry = network_at(cursor) if cursor else None
    return find(cursor.index, entry) if cursor and entry else {}


def _ranges(spans: list[Span], uri: str) -> list[types.Range]:
    """LSP can give only those in the caller's own file."""
    return [server.convert.range(span) for span in spans if server.convert.uri(span) == uri]


def _item(entry: State) -> types.CallHierarchyItem:
    convert, name = server.convert, entry.name_node
    network = entry.network.name.text if entry.network else None
    return types.CallHierarchyItem(
        name.text,
        types.SymbolKind.Class,
        convert.uri(entry.span),
        convert.range(entry.span),
        convert.range(name.span),
        detail=None if network == name.text else network,
    )
