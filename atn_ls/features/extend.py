"""`atn.extend`, which adds the arcs and states that a network lacks to accept a pattern."""

from __future__ import annotations

from lsprotocol import types

from atn_core.errors import AtnError
from atn_core.queries.sentence import entry_at
from atn_core.tools.extend import extend
from atn_ls.arguments import Arguments
from atn_ls.runs.messages import Json
from atn_ls.server import server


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
    change = types.ApplyWorkspaceEditParams(server.convert.workspace_edit(edits), "Extend network")
    return {"applied": (await server.workspace_apply_edit_async(change)).applied}
