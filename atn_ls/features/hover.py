from __future__ import annotations

from lsprotocol import types

from atn_core.queries.hover import hover
from atn_ls.convert import markdown
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_HOVER)
def on_hover(params: types.HoverParams) -> types.Hover | None:
    cursor = server.cursor(params.text_document.uri, params.position)
    found = hover(cursor) if cursor else None
    return types.Hover(markdown(found.text), server.convert.range(found.span)) if found else None
