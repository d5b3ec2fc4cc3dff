"""Changes on disk: as the client reports them, and by looking now and then."""

from __future__ import annotations

import asyncio
import contextlib

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from atn_core.project.settings import CONFIG_NAME, GRAMMAR_EXTENSIONS, LEXICON_EXTENSIONS
from atn_ls.features.diagnostics import checker
from atn_ls.server import server

_SECONDS_BETWEEN_LOOKS = 1.0


async def start_watching() -> None:
    _look()
    if server.convert.client_has("workspace.did_change_watched_files.dynamic_registration"):
        names = [CONFIG_NAME, *(f"*{e}" for e in GRAMMAR_EXTENSIONS + LEXICON_EXTENSIONS)]
        options = {"watchers": [{"globPattern": f"**/{name}"} for name in names]}
        watch = types.Registration("atn-files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        with contextlib.suppress(JsonRpcException):
            await server.client_register_capability_async(types.RegistrationParams([watch]))


def _look() -> None:
    asyncio.get_running_loop().call_later(_SECONDS_BETWEEN_LOOKS, _look)
    if not server.was_shut_down and server.project.notice_changes():
        checker.soon()


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_watched_files(params: types.DidChangeWatchedFilesParams) -> None:
    project = server.project
    if [each for each in params.changes if project.on_disk_change(project.path(each.uri))]:
        project.forget_all()
        checker.soon()
