from __future__ import annotations

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.ide.features.rename import check_renamable, rename
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.syntax.source import Edit, Span
from atn_ls.features.references import in_each_grammar
from atn_ls.server import refusal, server


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
def on_prepare_rename(params: types.PrepareRenameParams) -> types.PrepareRenamePlaceholder | None:
    cursor = server.cursor(params.text_document.uri, params.position)
    mention = mention_at(cursor) if cursor else None
    if cursor is None or mention is None:
        return None
    try:
        check_renamable(cursor.index, mention)
    except AtnError as error:
        raise refusal(error) from None
    return types.PrepareRenamePlaceholder(server.convert.range(mention.span), mention.span.text)


@server.feature(types.TEXT_DOCUMENT_RENAME)
def on_rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
    edits: dict[Span, Edit] = {}
    try:
        for index, mention in in_each_grammar(params.text_document.uri, params.position).items():
            edits = {edit.span: edit for edit in rename(index, mention, params.new_name)} | edits
    except AtnError as error:
        raise refusal(error) from None
    return server.convert.workspace_edit(edits.values()) if edits else None
