"""Starting and stopping, and the settings."""

from __future__ import annotations

import asyncio
import contextlib
import os

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from atn_ls.convert import Converter
from atn_ls.features.code_actions import FIX_ALL
from atn_ls.features.diagnostics import checker
from atn_ls.features.editing import LITERALS
from atn_ls.features.watching import start_watching
from atn_ls.positions import Places, path_of
from atn_ls.server import server
from atn_ls.settings import are_ours, read_settings

_complaints: list[str] = []
#: What initializationOptions said, which stays in force wherever later settings are silent.
_initial: dict[str, object] = {}
_asking: set[asyncio.Task[None]] = set()


@server.feature(types.INITIALIZE)
def initialize(params: types.InitializeParams) -> None:
    encoding = types.PositionEncodingKind(server.workspace.position_encoding or "utf-16")
    server.project.places = Places(encoding.value)
    server.convert = Converter(server.project.places, params.capabilities)
    if server.convert.client_has(LITERALS):  # no other client may be told of kinds
        kinds = types.CodeActionOptions([types.CodeActionKind.QuickFix, FIX_ALL])
        server.protocol.fm.feature_options[types.TEXT_DOCUMENT_CODE_ACTION] = kinds
    server.project.folders = _folders()
    if isinstance(options := params.initialization_options, dict):
        _initial.update(options)
        commands = options.get("clientCommands")
        server.client_commands = commands if isinstance(commands, list) else []
    server.project.settings = read_settings(_initial)[0]


@server.feature(types.INITIALIZED)
async def initialized(_: types.InitializedParams) -> None:
    _apply(None)
    await asyncio.gather(_ask_for_settings(have_changed=False), start_watching())


@server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
def did_change_configuration(params: types.DidChangeConfigurationParams) -> None:
    """Not a coroutine, which would run only after the requests that came behind it."""
    if are_ours(params.settings):
        _apply(params.settings)
    else:
        asking = asyncio.create_task(_ask_for_settings(have_changed=not params.settings))
        _asking.add(asking)
        asking.add_done_callback(_asking.discard)


@server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def did_change_folders(_: types.DidChangeWorkspaceFoldersParams) -> None:
    server.project.folders = _folders()
    server.project.forget_all()
    checker.soon()


@server.feature(types.SHUTDOWN)
def shutdown(_: None) -> None:
    server.was_shut_down = True
    checker.stop()


def _folders() -> list[str]:
    uris = list(server.workspace.folders) or [server.workspace.root_uri or ""]
    return list(filter(None, map(path_of, uris)))


async def _ask_for_settings(have_changed: bool) -> None:
    """An empty answer takes back earlier settings only if ours may `have_changed`."""
    if server.convert.client_has("workspace.configuration"):
        with contextlib.suppress(JsonRpcException):
            question = types.ConfigurationParams([types.ConfigurationItem(section="atn")])
            answers = await server.workspace_configuration_async(question)
            if answers and (answers[0] or have_changed):
                _apply(answers[0])


def _apply(given: object) -> None:
    project = server.project
    settings, complaints = read_settings(_initial, given)
    if settings != project.settings:
        project.settings = settings
        project.forget_all()
        checker.soon()
        if server.convert.client_has("workspace.inlay_hint.refresh_support"):
            server.workspace_inlay_hint_refresh(None)
    missing = (path for path in project.chosen_lexicons() if not os.path.isfile(path))
    complaints += [f"the setting atn.lexicon names {path}, which is no file" for path in missing]
    for complaint in complaints:
        if complaint not in _complaints:
            server.tell(complaint)
    _complaints[:] = complaints
