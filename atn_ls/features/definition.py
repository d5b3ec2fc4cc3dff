from __future__ import annotations

from lsprotocol import types

from atn_core.ide.features.definition import definition
from atn_ls.features.report import links_in_report
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def on_definition(params: types.DefinitionParams) -> list[types.Location] | None:
    uri, line = params.text_document.uri, params.position.line
    if cursor := server.cursor(uri, params.position):
        return [server.convert.location(span) for span in definition(cursor)] or None
    return [link.target for link in links_in_report(uri, line)] or None
