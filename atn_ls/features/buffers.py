"""Keeps our copy of each open buffer."""

from __future__ import annotations

from lsprotocol import types

from atn_core.syntax.source import Source
from atn_ls.features.diagnostics import checker
from atn_ls.features.live_examples import run_after_save
from atn_ls.server import server


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    language = getattr(item.language_id, "value", item.language_id)
    server.project.open(item.uri, language, item.version, item.text)
    checker.soon(item.uri, seconds=0)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params: types.DidChangeTextDocumentParams) -> None:
    buffer = server.project.focus(params.text_document.uri)
    if buffer is None:
        return
    source = server.project.store.source(buffer.path)
    for change in params.content_changes:
        text = change.text
        if isinstance(change, types.TextDocumentContentChangePartial):
            _, start, end = server.convert.span(source, change.range)
            text = source.text[:start] + text + source.text[end:]
        source = Source(buffer.path, text)
    buffer.version = params.text_document.version
    server.project.edit(buffer, source.text)
    checker.soon(buffer.uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(params: types.DidSaveTextDocumentParams) -> None:
    if buffer := server.project.focus(params.text_document.uri):
        run_after_save(buffer.path)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params: types.DidCloseTextDocumentParams) -> None:
    if buffer := server.project.focus(params.text_document.uri):
        server.project.close(buffer)
        checker.soon(buffer.uri, seconds=0)
