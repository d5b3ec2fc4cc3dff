"""The server that the features register with, and what they all need of it."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import time
from collections.abc import Awaitable, Callable, Iterable
from enum import Enum, EnumType
from typing import Any, TypeAlias, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

from atn_core import __version__
from atn_core.base.errors import AtnError
from atn_core.ide.symbols.cursor import Cursor
from atn_core.project.settings import file_key
from atn_ls.arguments import Arguments
from atn_ls.convert import Converter, as_is
from atn_ls.hosts import Host
from atn_ls.pace import BREATH_SECONDS, SLICE_SECONDS
from atn_ls.project import REPORT_ENDING, Project

Command: TypeAlias = Callable[[Arguments], Awaitable[Any]]
_Item = TypeVar("_Item")
log = logging.getLogger("atn_ls")

# pygls's copy of a buffer goes wrong after a form feed, and its commands cannot be cancelled.
_REPLACED = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_EXECUTE_COMMAND,
)


def refusal(error: AtnError) -> JsonRpcException:
    """An error response that the editor shows as it is."""
    return JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed.value)


class _Protocol(LanguageServerProtocol):
    def handle_message(self, message: Any) -> None:
        """Out of turn, a request gets the error that LSP lays down; a notification is dropped."""
        method = getattr(message, "method", types.EXIT)
        is_early = self._workspace is None
        if method == types.EXIT or (
            is_early == (method == types.INITIALIZE) and not self._shutdown
        ):
            super().handle_message(message)
        elif hasattr(message, "id"):
            codes = types.ErrorCodes
            code = codes.ServerNotInitialized if is_early else codes.InvalidRequest
            why = (
                "has been shut down"
                if self._shutdown
                else f"has {'not ' * is_early}been initialized"
            )
            self._send_response(message.id, error=types.ResponseError(code, f"the server {why}"))

    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls leaves a malformed request unanswered, and its client waiting."""
        if "jsonrpc" in data and "method" in data:
            data.setdefault("params", None)  # it may be left out, but pygls needs it
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "id" in data and "method" in data:
                self._send_response(data["id"], error=error.to_response_error())
            raise


def _member(value: object, kind: type[Enum]) -> object:
    """LSP's enumerations grow, and a value that we do not know must not fail its message."""
    return next((member for member in kind if member.value == value), value)


class Server(LanguageServer):
    #: Set by whatever starts the server.
    host: Host

    def __init__(self) -> None:
        super().__init__("atn-ls", __version__, protocol_cls=_Protocol)
        for kind in vars(types).values():
            if isinstance(kind, EnumType):
                self.protocol.fm.converter.register_structure_hook(kind, _member)
        self.project = Project()
        self.convert = Converter(self.project.places, types.ClientCapabilities())
        #: The commands that the client says it implements.
        self.client_commands: list[object] = []
        self.was_shut_down = False
        self.at_exit = contextlib.ExitStack()
        #: Called when something other than an edit has made the diagnostics stale.
        self.on_stale: Callable[[], None] = lambda: None
        for method in _REPLACED:
            del self.protocol.fm.builtin_features[method]
        self.feature(types.WORKSPACE_EXECUTE_COMMAND)(_execute)

    def cursor(self, uri: str, position: types.Position | None = None) -> Cursor | None:
        """None for a file that cannot be loaded, which its diagnostics explain."""
        try:
            return self.cursors(uri, position)[0]
        except AtnError:
            return None

    def cursors(self, uri: str, position: types.Position | None = None) -> list[Cursor]:
        """This place in each grammar that the file belongs to. Raises AtnError."""
        path = self.project.path(uri)
        if path.endswith(REPORT_ENDING):
            raise AtnError("this is the report of a parse, not a grammar")
        self.project.focus(uri)
        if self.project.notice_changes():
            self.on_stale()
        cursors = []
        for analysis in self.project.analyses(path):
            document = analysis.documents[file_key(path)]
            offset = self.convert.offset(document.source, position) if position else 0
            cursors.append(Cursor(analysis.index, document, offset))
        return cursors

    async def patiently(self, items: Iterable[_Item]) -> list[_Item]:
        """Collects a long answer while other requests go on. An edit meanwhile ends it."""
        collected, revision, until = [], self.project.revision, time.monotonic() + SLICE_SECONDS
        for item in items:
            collected.append(item)
            if time.monotonic() > until:
                await asyncio.sleep(BREATH_SECONDS)
                if self.project.revision != revision:
                    code = types.LSPErrorCodes.ContentModified.value
                    raise JsonRpcException("a file has changed meanwhile", code)
                until = time.monotonic() + SLICE_SECONDS
        return collected

    def tell(self, message: str, kind: types.MessageType = types.MessageType.Warning) -> None:
        self.window_show_message(types.ShowMessageParams(kind, message))

    def report_server_error(self, error: Exception, source: object) -> None:
        if getattr(error, "code", None) not in list(types.LSPErrorCodes):
            details = getattr(error, "data", None)
            trace = details.get("traceback", ()) if isinstance(details, dict) else ()
            log.error("%s\n%s", error, "".join(trace))


async def _execute(params: types.ExecuteCommandParams) -> Any:
    command: Command | None = server.protocol.fm.commands.get(params.command)
    if command is None:
        raise JsonRpcInvalidParams(f"no command is named {params.command}")
    try:
        result = await command(Arguments(params.command, params.arguments))
    except AtnError as error:
        raise refusal(error) from None
    return as_is(result) if isinstance(result, dict) else result


server = Server()
