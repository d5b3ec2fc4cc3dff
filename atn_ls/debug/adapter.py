"""From each of the client's requests to the messages that answer it. Nothing here waits."""

from __future__ import annotations

import re
from contextlib import suppress

from atn_core.base.errors import AtnError
from atn_core.cli.terminal import printable
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar
from atn_core.project.settings import file_key
from atn_ls.debug import breakpoints as kinds
from atn_ls.debug.breakpoints import (
    ON_ERROR,
    ON_REJECTION,
    Breakpoint,
    Breakpoints,
    place,
    register_named,
)
from atn_ls.debug.coordinates import Coordinates, local_path
from atn_ls.debug.launch import read_launch
from atn_ls.debug.messages import Json, Outbox, optional, required, several
from atn_ls.debug.places import Places
from atn_ls.debug.sandbox import evaluate, read_expression
from atn_ls.debug.session import THREAD, Motion, Session
from atn_ls.debug.view import View
from atn_ls.pace import Pace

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


class Adapter:
    """A host calls `answer` with each request, and `advance` after it and while it `is_busy`."""

    def __init__(self, pace: Pace) -> None:
        self._pace = pace
        self._outbox = Outbox()
        self._coordinates = Coordinates()
        self._breakpoints = Breakpoints()
        self._session: Session | None = None
        self._view: View | None = None
        self._is_configured = self._is_over = self.is_closed = False
        #: The seconds for which requests should come before the next `advance`.
        self.rest = 0.0

    @property
    def is_busy(self) -> bool:
        is_running = self._is_configured and not self._is_over
        return bool(is_running and self._session and self._session.stop is None)

    @property
    def is_awaited(self) -> bool:
        """The client is owed a stop, which long Lisp code must not hold up."""
        return bool(self._session and (self._session.stop or self._session.wants_pause))

    def answer(self, request: Json) -> list[Json]:
        if request.get("type", "request") == "request":
            self._answer(request)
        return self._outbox.take()

    def advance(self) -> list[Json]:
        """Runs the parse for a slice, or until it stops."""
        if self._session and self.is_busy:
            try:
                self.rest = self._session.advance()
            except StopIteration as end:
                self._is_over = True
                self._outbox.notify("exited", exitCode=end.value)
                self._outbox.notify("terminated")
        return self._outbox.take()

    def _answer(self, request: Json) -> None:
        try:
            command = optional(request, "command", str)
            if command is None:
                raise AtnError("a request is a JSON object with a command")
            if command in _MOTIONS:
                self._live().move(_MOTIONS[command])
                body: Json | None = {"allThreadsContinued": True}
            elif handler := getattr(self, "on_" + re.sub("(?=[A-Z])", "_", command).lower(), None):
                body = handler(optional(request, "arguments", dict) or {})
            else:
                raise AtnError(f"the {command} request is not supported")
        except AtnError as error:
            self._outbox.refuse(request, printable(str(error)))
            return
        except Exception as error:  # A fault of ours in one request need not cost the session.
            self._outbox.refuse(request, f"internal error: {error!r}")
            return
        self._outbox.respond(request, body)
        if command == "initialize":
            self._outbox.notify("initialized")
        elif command == "terminate":
            self._outbox.notify("terminated")

    def _live(self) -> Session:
        if self._session is None or self._is_over or not self._is_configured:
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

    def on_initialize(self, arguments: Json) -> Json:
        self._coordinates = Coordinates(
            int(arguments.get("linesStartAt1") is not False),
            int(arguments.get("columnsStartAt1") is not False),
            arguments.get("pathFormat") == "uri",
        )
        return _CAPABILITIES

    def on_launch(self, arguments: Json) -> None:
        if self._session:
            raise AtnError("a grammar has been launched already")
        launch, coordinates = read_launch(arguments), self._coordinates
        self._session = Session(launch, self._outbox, coordinates, self._breakpoints, self._pace)
        before = {point: point.to_json(coordinates) for point in self._breakpoints}
        place(list(before), launch.parser.grammar, coordinates)
        self._breakpoints.index()
        for point, old in before.items():
            if (new := point.to_json(coordinates)) != old:
                self._outbox.notify("breakpoint", reason="changed", breakpoint=new)

    def on_configuration_done(self, arguments: Json) -> None:
        self._is_configured = True

    def on_terminate(self, arguments: Json) -> None:
        self._is_over = True

    def on_disconnect(self, arguments: Json) -> None:
        self._is_over = self.is_closed = True

    def on_pause(self, arguments: Json) -> None:
        session = self._live()
        session.wants_pause = session.stop is None

    def on_set_breakpoints(self, arguments: Json) -> Json:
        path = _source_path(arguments)
        wanted = several(arguments, "breakpoints", dict)
        if "breakpoints" not in arguments:
            wanted = [{"line": line} for line in several(arguments, "lines", int)]
        points = [self._breakpoints.create(kinds.LINE, path, each) for each in wanted]
        if points and not self._session:
            with suppress(AtnError):
                place(points, self._grammar(path), self._coordinates)
        return self._replace(file_key(path), points)

    def on_set_function_breakpoints(self, arguments: Json) -> Json:
        return self._set_named(kinds.FUNCTION, "name", arguments)

    def on_set_data_breakpoints(self, arguments: Json) -> Json:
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

    def on_set_exception_breakpoints(self, arguments: Json) -> None:
        self._breakpoints.filters = several(arguments, "filters", str)

    def on_breakpoint_locations(self, arguments: Json) -> Json:
        path, line = _source_path(arguments), required(arguments, "line", int)
        last = optional(arguments, "endLine", int) or line
        try:
            places = Places(self._grammar(path), path, self._coordinates).on_lines(line, last)
        except AtnError:
            places = []
        return {"breakpoints": [self._coordinates.range(each.span) for each in places]}

    def on_data_breakpoint_info(self, arguments: Json) -> Json:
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

    def on_threads(self, arguments: Json) -> Json:
        return {"threads": [{"id": THREAD, "name": "parse"}]}

    def on_stack_trace(self, arguments: Json) -> Json:
        return self._stopped().frames(*_page(arguments, "startFrame", "levels"))

    def on_scopes(self, arguments: Json) -> Json:
        return {"scopes": self._stopped().scopes(required(arguments, "frameId", int))}

    def on_variables(self, arguments: Json) -> Json:
        reference = required(arguments, "variablesReference", int)
        return {
            "variables": self._stopped().variables(reference, *_page(arguments, "start", "count"))
        }

    def on_evaluate(self, arguments: Json) -> Json:
        view, runtime = self._stopped(), self._live().runtime
        expression = read_expression(
            required(arguments, "expression", str), runtime.program.grammar
        )
        value, printed = evaluate(
            expression, runtime, view.level(optional(arguments, "frameId", int))
        )
        context = optional(arguments, "context", str) or "repl"
        if printed and context == "repl":
            self._outbox.notify("output", category="console", output=printable(printed) + "\n")
        return view.result(value, is_whole=context in ("repl", "clipboard"))

    def on_exception_info(self, arguments: Json) -> Json:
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
