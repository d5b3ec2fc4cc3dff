from __future__ import annotations

from lsprotocol import types

from atn_core.ide.features.inlay_hints import hints
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
def on_inlay_hint(params: types.InlayHintParams) -> list[types.InlayHint]:
    cursor = server.cursor(params.text_document.uri)
    if cursor is None or not server.project.settings.inlay_hints:
        return []
    source, start, end = server.convert.span(cursor.source, params.range)
    return [
        types.InlayHint(
            server.convert.position(source, hint.slot.end),
            hint.label,
            types.InlayHintKind.Parameter,
        )
        for hint in hints(cursor.index, cursor.document, start, end)
    ]
