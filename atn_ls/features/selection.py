from __future__ import annotations

from lsprotocol import types

from atn_core.ide.features.selection import selections
from atn_ls.server import server

# The answer nests, and a client's reader may be less patient with depth than ours.
_MOST_STEPS = 60


@server.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
def on_selection_range(params: types.SelectionRangeParams) -> list[types.SelectionRange] | None:
    ranges = []
    for position in params.positions:
        cursor = server.cursor(params.text_document.uri, position)
        selection = None
        for span in selections(cursor)[-_MOST_STEPS:] if cursor else ():
            selection = types.SelectionRange(server.convert.range(span), selection)
        if selection is None:
            return None
        ranges.append(selection)
    return ranges
