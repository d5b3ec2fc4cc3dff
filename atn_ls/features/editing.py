"""How a fix reaches the editor: as a code action, or through `atn.applyEdit`."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.lint.diagnostic import Fix
from atn_ls.arguments import Arguments
from atn_ls.jobs.messages import Json
from atn_ls.server import server

APPLIES_EDITS = "workspace.apply_edit"
LITERALS = "text_document.code_action.code_action_literal_support"


@server.command("atn.applyEdit")
async def on_apply_edit(arguments: Arguments) -> Json:
    """A quick fix, for a client that takes only commands as code actions."""
    try:
        edit = server.protocol.fm.converter.structure(
            arguments.required("edit", dict), types.WorkspaceEdit
        )
    except ExceptionGroup:
        raise arguments.wrong("edit", "a workspace edit") from None
    return await apply_edit(edit, arguments.optional("title", str))


async def apply_edit(edit: types.WorkspaceEdit, title: str | None) -> Json:
    if not server.convert.client_has(APPLIES_EDITS):
        raise AtnError("this editor does not let the server change files (workspace/applyEdit)")
    change = types.ApplyWorkspaceEditParams(edit, title)
    return {"applied": (await server.workspace_apply_edit_async(change)).applied}


def fix_action(
    fix: Fix, about: list[types.Diagnostic] | None = None, is_preferred: bool = False
) -> types.CodeAction | types.Command:
    edit = server.convert.workspace_edit(fix.edits)
    if not server.convert.client_has(LITERALS):
        argument = {"title": fix.title, "edit": server.protocol.fm.converter.unstructure(edit)}
        return types.Command(fix.title, "atn.applyEdit", arguments=[argument])
    return _quick_fix(fix.title, about, is_preferred, edit=edit)


def command_action(
    command: types.Command, about: list[types.Diagnostic] | None = None, is_preferred: bool = False
) -> types.CodeAction | types.Command:
    """A quick fix that is worked out, or that makes a file, only when it is chosen."""
    if not server.convert.client_has(LITERALS):
        return command
    return _quick_fix(command.title, about, is_preferred, command=command)


def _quick_fix(
    title: str, about: list[types.Diagnostic] | None, is_preferred: bool, **effect: Any
) -> types.CodeAction:
    can_prefer = server.convert.client_has("text_document.code_action.is_preferred_support")
    kind = types.CodeActionKind.QuickFix
    return types.CodeAction(title, kind, about, (is_preferred and can_prefer) or None, **effect)
