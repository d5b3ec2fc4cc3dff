"""The commands that have the editor change a file: `atn.extend` and `atn.applyEdit`."""

from __future__ import annotations

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.ide.features.sentence_here import entry_at
from atn_core.netedi.extend import extend
from atn_ls.arguments import Arguments
from atn_ls.jobs.messages import Json
from atn_ls.server import server

APPLIES_EDITS = "workspace.apply_edit"


@server.command("atn.extend")
async def on_extend(arguments: Arguments) -> Json:
    cursor = server.cursors(arguments.required("uri", str), arguments.position)[0]
    if not cursor.grammar.documents:
        raise AtnError("no grammar uses this lexicon")
    entry = entry_at(cursor) if arguments.position else None
    edits = extend(cursor.grammar, arguments.required("pattern", str), entry)
    if not edits:
        server.tell("The network accepts that already.", types.MessageType.Info)
        return {"applied": False}
    return await _apply(server.convert.workspace_edit(edits), "Extend network")


@server.command("atn.applyEdit")
async def on_apply_edit(arguments: Arguments) -> Json:
    """A quick fix, for a client that takes only commands as code actions."""
    try:
        edit = server.protocol.fm.converter.structure(
            arguments.required("edit", dict), types.WorkspaceEdit
        )
    except ExceptionGroup:
        raise arguments.wrong("edit", "a workspace edit") from None
    return await _apply(edit, arguments.optional("title", str))


async def _apply(edit: types.WorkspaceEdit, title: str | None) -> Json:
    if not server.convert.client_has(APPLIES_EDITS):
        raise AtnError("this editor does not let the server change files (workspace/applyEdit)")
    change = types.ApplyWorkspaceEditParams(edit, title)
    return {"applied": (await server.workspace_apply_edit_async(change)).applied}
