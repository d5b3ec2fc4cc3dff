from __future__ import annotations

from typing import Any

from lsprotocol import types

from atn_core.ide.features.folding import folds
from atn_ls.convert import as_is
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
async def on_folding_range(params: types.FoldingRangeParams) -> Any:
    cursor = server.cursor(params.text_document.uri)
    return await server.patiently(
        as_is({"startLine": first, "endLine": last, **({"kind": "comment"} if is_comment else {})})
        for first, last, is_comment in (folds(cursor.document) if cursor else ())
    )
