from __future__ import annotations

from lsprotocol import types

from atn_core.ide.features.hover import hover
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_HOVER)
def on_hover(params: types.HoverParams) -> types.Hover | None:
    cursor = server.cursor(params.text_document.uri, params.position)
    found = hover(cursor) if cursor else None
    if found is None:
        return None
    contents = server.convert.markup(found.text, "text_document.hover.content_format")
    return types.Hover(types.MarkupContent(**contents), server.convert.range(found.span))
