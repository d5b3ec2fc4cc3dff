from __future__ import annotations

from lsprotocol import types

from atn_core.ide.features.signature_help import signature_at
from atn_ls.server import server

_SIGNATURE = "text_document.signature_help.signature_information"


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions([" "], [")"]))
def on_signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    cursor = server.cursor(params.text_document.uri, params.position)
    found = signature_at(cursor) if cursor else None
    if found is None:
        return None
    label, width = found.label, server.convert.places.width
    takes_offsets = server.convert.client_has(
        f"{_SIGNATURE}.parameter_information.label_offset_support"
    )
    parameters = [
        types.ParameterInformation(
            (width(label[:start]), width(label[:end])) if takes_offsets else label[start:end]
        )
        for start, end in found.parameters
    ]
    doc = types.MarkupContent(
        **server.convert.markup(found.doc, f"{_SIGNATURE}.documentation_format")
    )
    signature = types.SignatureInformation(label, doc, parameters)
    return types.SignatureHelp([signature], 0, found.active)
