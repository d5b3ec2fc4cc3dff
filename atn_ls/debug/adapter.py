"""Answers the client's requests."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO

from atn_core.cli.terminal import printable
from atn_core.errors import AtnError
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar
from atn_core.project.settings import file_key
from atn_ls.debug import breakpoints as kinds
from atn_ls.debug.breakpoints import Breakpoint, Breakpoints, place, register_named
from atn_ls.debug.coordinates import Coordinates, local_path
from atn_ls.debug.launch import read_launch
from atn_ls.debug.places import Places
from atn_ls.debug.sandbox import evaluate, read_expression
from atn_ls.debug.session import ON_ERROR, ON_REJECTION, THREAD, Motion, Session
from atn_ls.debug.view import View
from atn_ls.debug.wire import Connection, Json, optional, required, several

_CAPABILITIES = {
    **dict.fromkeys(
        [
            "supportsBreakpointLocationsRequest",
            "supportsClipboardContext",
            "supportsConditionalBreakpoints",
            "supportsConfigurationDoneRequest",
            "supportsDataBreakpoints",
            "supportsDelayedStackTraceLoading",
            "supportsEvaluateForHovers",
            "supportsExceptionInfoRequest",
            "supportsFunctionBreakpoints",
            "supportsHitConditionalBreakpoints",
            "supportsLogPoints",
            "supportsStepBack",
            "supportsTerminateRequest",
        ],
        True,
    ),
    "exceptionBreakpointFilters": [
        {"filter": ON_ERROR, "label": "Run-time errors and limits", "default": True},
        {"filter": ON_REJECTION, "label": "Rejected sentences", "default": False},
    ],
}
_MOTIONS = {
    "continue": Motion.CONTINUE,
    "next": Motion.OVER,
    "stepIn": Motion.IN,
    "stepOut": Motion.OUT,
    "stepBack": Motion.BACK,
    "reverseContinue": Motion.REVERSE,
}


class _Abandon(BaseException):
    """Unwinds the parse. Nothing in the engine or in grammar code may catch it."""


class Adapter:
    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._connection = Connection(incoming, outgoing)
        self._coordinates = Coordinates()
        self._breakpoints = Breakpoints()
        self._filters = {ON_ERROR}
        self._session: Session | None = None
        self._view: View | None = None
        self._is_configured = self._is_running = self._is_over = self._is_closed = False
        self._failure: AtnError | None = None

    def run(self) -> None:
        """Until the client disconnects. Raises AtnError if what it sends is not the protocol."""
        while not self._is_closed:
            self._serve(True)
            if self._session and self._is_configured and not self._is_over:
                self._debug(self._session)
        if self._failure:
            raise self._failure

    def _debug(self, session: Session) -> None:
        self._is_running = True
        with suppress(_Abandon):
            self._connection.notify("exited", exitCode=session.run())
        self._is_running, self._is_over, session.stop = False, True, None
        if not self._is_closed:
            self._connection.notify("terminated")

    def _serve(self, wait: bool) -> None:
        """Takes one request at most, so that a step is made before the next is looked at."""
        inbox = self._connection.inbox
        if not wait and inbox.empty():
            return
        request = inbox.get()
        if not isinstance(request, dict):
            self._failure, self._is_closed, self._is_over = request, True, True
        elif request.get("type", "request") == "request":
            self._answer(request)
        if self._is_over and self._is_running:
            raise _Abandon

    def _answer(self, request: Json) -> None:
        try:
            command = optional(request, "command", str)
            if command is None:
                raise AtnError("a request is a JSON object with a command")
            if command in _MOTIONS:
                self._live().move(_MOTIONS[command])
                body: Json | None = {"allThreadsContinued": True}
            elif command in _HANDLERS:
                body = _HANDLERS[command](self, optional(request, "arguments", dict) or {})
            else:
                raise AtnError(f"the {command} request is not supported")
        except AtnError as error:
            self._connection.refuse(request, printable(str(error)))
            return
        except Exception as error:  # A fault of ours in one request need not cost the session.
            self._connection.refuse(request, f"internal error: {error!r}")
            return
        self._connection.respond(request, body)
        if command == "initialize":
            self._connection.notify("initialized")
        elif command == "terminate" and not self._is_running:
            self._connection.notify("terminated")

    def _live(self) -> Session:
        if self._session is None or not self._is_running:
            raise AtnError("the parse has ended" if self._is_over else "no parse has been launched")
        return self._session

    def _stopped(self) -> View:
        session = self._live()
        if session.stop is None:
            raise AtnError("the parse is running; pause it first")
        if self._view is None or self._view.stop is not session.stop:
            self._view = View(session.stop, session.runtime, self._coordinates)
        return self._view

    def _grammar(self, path: str) -> Grammar:
        """Breakpoints may come before the launch does; the file is then taken by itself."""
        return self._session.launch.parser.grammar if self._session else load_grammar(path)

    def _poll(self) -> bool:
        if self._session and self._is_running:
            self._session.poll()
        return False

    def initialize(self, arguments: Json) -> Json:
        self._coordinates = Coordinates(
            int(arguments.get("linesStartAt1") is not False),
            int(arguments.get("columnsStartAt1") is not False),
            arguments.get("pathFormat") == "uri",
        )
        return _CAPABILITIES

    def launch(self, arguments: Json) -> None:
        if self._session:
            raise AtnError("a grammar has been launched already")
        launch, coordinates = read_launch(arguments, self._poll), self._coordinates
        self._session = Session(
            launch, self._connection, coordinates, self._breakpoints, self._filters, self._serve
        )
        before = {point: point.to_json(coordinates) for point in self._breakpoints}
        place(list(before), launch.parser.grammar, coordinates)
        self._breakpoints.index()
        for point, old in before.items():
            if (new := point.to_json(coordinates)) != old:
                self._connection.notify("breakpoint", reason="changed", breakpoint=new)

    def configuration_done(self, arguments: Json) -> None:
        self._is_configured = True

    def terminate(self, arguments: Json) -> None:
        self._is_over = True

    def disconnect(self, arguments: Json) -> None:
        self._is_over = self._is_closed = True

    def pause(self, arguments: Json) -> None:
        session = self._live()
        session.wants_pause = session.stop is None

    def set_breakpoints(self, arguments: Json) -> Json:
        path = _source_path(arguments)
        wanted = several(arguments, "breakpoints", dict)
        if "breakpoints" not in arguments:
            wanted = [{"line": line} for line in several(arguments, "lines", int)]
        points = [self._breakpoints.create(kinds.LINE, path, each) for each in wanted]
        if points and not self._session:
            with suppress(AtnError):
                place(points, self._grammar(path), self._coordinates)
        return self._replace(file_key(path), points)

    def set_function_breakpoints(self, arguments: Json) -> Json:
        return self._set_named(kinds.FUNCTION, "name", arguments)

    def set_data_breakpoints(self, arguments: Json) -> Json:
        return self._set_named(kinds.DATA, "dataId", arguments)

    def _set_named(self, kind: str, key: str, arguments: Json) -> Json:
        wanted = several(arguments, "breakpoints", dict)
        points = [self._breakpoints.create(kind, required(each, key, str), each) for each in wanted]
        return self._replace(kind, points)

    def _replace(self, group: str, points: list[Breakpoint]) -> Json:
        if self._session:
            place(points, self._session.launch.parser.grammar, self._coordinates)
        self._breakpoints.replace(group, points)
        return {"breakpoints": [point.to_json(self._coordinates) for point in points]}

    def set_exception_breakpoints(self, arguments: Json) -> None:
        filters = several(arguments, "filters", str)
        self._filters.clear()
        self._filters.update(filters)

    def breakpoint_locations(self, arguments: Json) -> Json:
        path, line = _source_path(arguments), required(arguments, "line", int)
        last = optional(arguments, "endLine", int) or line
        try:
            places = Places(self._grammar(path), path, self._coordinates).on_lines(line, last)
        except AtnError:
            places = []
        return {"breakpoints": [self._coordinates.range(each.span) for each in places]}

    def data_breakpoint_info(self, arguments: Json) -> Json:
        name = required(arguments, "name", str)
        try:
            reference = optional(arguments, "variablesReference", int)
            if reference and not any(p.is_register for p in self._stopped().parts(reference)):
                raise AtnError("only registers can be watched")
            if self._session:
                name = str(register_named(self._session.launch.parser.grammar, name))
        except AtnError as error:
            return {"dataId": None, "description": error.message}
        description = f"register {name}"
        return {
            "dataId": name,
            "description": description,
            "accessTypes": ["write"],
            "canPersist": True,
        }

    def threads(self, arguments: Json) -> Json:
        return {"threads": [{"id": THREAD, "name": "parse"}]}

    def stack_trace(self, arguments: Json) -> Json:
        return self._stopped().frames(*_page(arguments, "startFrame", "levels"))

    def scopes(self, arguments: Json) -> Json:
        return {"scopes": self._stopped().scopes(required(arguments, "frameId", int))}

    def variables(self, arguments: Json) -> Json:
        reference = required(arguments, "variablesReference", int)
        return {
            "variables": self._stopped().variables(reference, *_page(arguments, "start", "count"))
        }

    def evaluate(self, arguments: Json) -> Json:
        view, runtime = self._stopped(), self._live().runtime
        expression = read_expression(
            required(arguments, "expression", str), runtime.program.grammar
        )
        value, printed = evaluate(
            expression, runtime, view.level(optional(arguments, "frameId", int))
        )
        context = optional(arguments, "context", str) or "repl"
        if printed and context == "repl":
            self._connection.notify("output", category="console", output=printable(printed) + "\n")
        return view.result(value, is_whole=context in ("repl", "clipboard"))

    def exception_info(self, arguments: Json) -> Json:
        caught = self._stopped().stop.caught
        if caught is None:
            raise AtnError("the parse did not stop for an error")
        return {"exceptionId": caught[0], "description": caught[1], "breakMode": "always"}


def _source_path(arguments: Json) -> str:
    return local_path(required(required(arguments, "source", dict), "path", str))


def _page(arguments: Json, start: str, count: str) -> tuple[int, int]:
    return max(optional(arguments, start, int) or 0, 0), max(
        optional(arguments, count, int) or 0, 0
    )


_HANDLERS: dict[str, Callable[[Adapter, Json], Json | None]] = {
    "initialize": Adapter.initialize,
    "launch": Adapter.launch,
    "configurationDone": Adapter.configuration_done,
    "terminate": Adapter.terminate,
    "disconnect": Adapter.disconnect,
    "pause": Adapter.pause,
    "setBreakpoints": Adapter.set_breakpoints,
    "setFunctionBreakpoints": Adapter.set_function_breakpoints,
    "setDataBreakpoints": Adapter.set_data_breakpoints,
    "setExceptionBreakpoints": Adapter.set_exception_breakpoints,
    "breakpointLocations": Adapter.breakpoint_locations,
    "dataBreakpointInfo": Adapter.data_breakpoint_info,
    "threads": Adapter.threads,
    "stackTrace": Adapter.stack_trace,
    "scopes": Adapter.scopes,
    "variables": Adapter.variables,
    "evaluate": Adapter.evaluate,
    "exceptionInfo": Adapter.exception_info,
}
