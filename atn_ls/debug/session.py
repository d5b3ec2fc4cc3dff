"""Runs the parse, and decides where it stops.

All on one thread: to stop is to answer requests from inside the engine's observer. A stop in the
past is a cursor in the history, while the engine waits at the latest moment.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from atn_core.cli.terminal import printable
from atn_core.engine.events import Event
from atn_core.engine.trace import Tracer, Tracing
from atn_core.errors import AtnError
from atn_core.parsing.outcome import Outcome
from atn_core.syntax.source import Span
from atn_ls.debug.breakpoints import DATA, LINE, Breakpoints, Judge
from atn_ls.debug.coordinates import Coordinates
from atn_ls.debug.launch import Launch
from atn_ls.debug.moments import History, Moment, Phase
from atn_ls.debug.wire import Connection

THREAD = 1
#: The exception filters that a client can turn on.
ON_ERROR, ON_REJECTION = "error", "rejection"
_EXIT_CODES = {"parsed": 0, "rejected": 1}


class Motion(Enum):
    CONTINUE = auto()
    IN = auto()
    OVER = auto()
    OUT = auto()
    BACK = auto()
    REVERSE = auto()


class Stop(NamedTuple):
    moment: Moment
    reason: str
    breakpoints: tuple[int, ...] = ()
    #: What to show, where that is not the moment's own place.
    span: Span | None = None
    #: For an exception: the filter that caught it, and what to say.
    caught: tuple[str, str] | None = None


class Session:
    """`serve(wait)` answers the requests that have come; with `wait`, at least one."""

    def __init__(
        self,
        launch: Launch,
        connection: Connection,
        coordinates: Coordinates,
        breakpoints: Breakpoints,
        filters: set[str],
        serve: Callable[[bool], None],
    ) -> None:
        self.launch = launch
        self.runtime = launch.parser.runtime
        #: None while the parse runs.
        self.stop: Stop | None = None
        self.wants_pause = False
        self._connection = connection
        self._coordinates = coordinates
        self._filters = filters
        self._serve = serve
        self._history = History()
        self._judge = Judge(breakpoints, self._history, self.runtime, self._say)
        self._tracer = Tracer(lambda line: self._say(str(line)), self.runtime.service(Tracing))
        self._motion = Motion.IN if launch.stops_on_entry else Motion.CONTINUE
        self._origin: Moment | None = None
        #: Where each step since the last run began, so that stepping back retraces them.
        self._footprints: list[Moment] = []
        self._furthest: Moment | None = None
        self._pieces_shown = self._characters_shown = 0
        self._is_mid_line = False

    def run(self) -> int:
        """Parses each sentence. Gives the exit code that `atn parse` would."""
        launch, code = self.launch, 0
        for warning in launch.parser.warnings:
            self._say(f"warning: {warning}", "stderr", warning.span)
        for sentence in launch.sentences:
            self._say(f"Parsing: {sentence}")
            self._furthest, self._pieces_shown, self._characters_shown = None, 0, 0
            most = None if launch.finds_all else 1
            outcome = launch.parser.run(
                sentence, launch.start, most, observer=self._observe, explain=True
            )
            self._report(outcome)
            self._stop_at_end(outcome)
            code = max(code, _EXIT_CODES.get(outcome.status, 2))
        return code

    def move(self, motion: Motion) -> None:
        """Takes effect once the request has been answered."""
        if self.stop is None:
            raise AtnError("the parse is running; pause it first")
        self._motion, self._origin, self.stop = motion, self.stop.moment, None
        if motion in (Motion.CONTINUE, Motion.REVERSE):
            self._footprints.clear()
        elif motion is not Motion.BACK:
            self._footprints.append(self._origin)

    def poll(self) -> None:
        """Called now and then from inside Lisp code, which may run long without an event."""
        self._serve(False)
        if self.wants_pause and self._history.latest:
            self._show_output()
            self._halt(Stop(self._history.latest, "pause"))

    def _observe(self, event: Event) -> None:
        self._show_output()
        self._tracer(event)
        moment = self._history.record(event)
        if moment is None:
            return
        furthest = self._furthest
        if furthest is None or event.at.word.position > furthest.event.at.word.position:
            self._furthest = moment if moment.is_step else furthest
        self._serve(False)
        if self.launch.may_stop and (stop := self._stop_going_forward(moment)):
            self._halt(stop)

    def _halt(self, stop: Stop | None) -> None:
        """Returns when the user moves past the latest moment."""
        began = time.monotonic()
        while stop:
            self.stop, self.wants_pause = stop, False
            description = stop.caught[1] if stop.caught else stop.moment.description
            self._connection.notify(
                "stopped",
                reason=stop.reason,
                description=description,
                threadId=THREAD,
                allThreadsStopped=True,
                hitBreakpointIds=stop.breakpoints,
                **{"text": description} if stop.caught else {},
            )
            while self.stop:
                self._serve(True)
            stop = self._travel(stop.moment)
        self.launch.parser.budget.ignore_pause(time.monotonic() - began)

    def _travel(self, origin: Moment) -> Stop | None:
        """The next stop within the history, if there is one."""
        history = self._history
        if self._motion is Motion.BACK:
            steps = (moment for moment in history.before(origin.number) if moment.is_step)
            moment = self._footprints.pop() if self._footprints else next(steps, history.earliest)
            return Stop(moment, "step")
        if self._motion is Motion.REVERSE:
            stops = (self._breakpoint_stop(m, logs=False) for m in history.before(origin.number))
            return next(filter(None, stops), Stop(history.earliest, "entry"))
        return next(filter(None, map(self._stop_going_forward, history.after(origin.number))), None)

    def _stop_going_forward(self, moment: Moment) -> Stop | None:
        if moment.error and ON_ERROR in self._filters:
            return Stop(moment, "exception", caught=(ON_ERROR, moment.error.message))
        if stop := self._breakpoint_stop(moment, logs=True):
            return stop
        if not moment.is_step:
            return None
        if self.wants_pause:
            return Stop(moment, "pause")
        if self._motion is Motion.CONTINUE:
            return None
        if self._origin is None:
            return Stop(moment, "entry")
        if self._motion is Motion.IN or moment.depth < self._origin.depth:
            return Stop(moment, "step")
        # To step over a PUSH is to finish its actions too.
        is_next = moment.depth == self._origin.depth and moment.phase is not Phase.RETURN
        return Stop(moment, "step") if is_next and self._motion is Motion.OVER else None

    def _breakpoint_stop(self, moment: Moment, logs: bool) -> Stop | None:
        if hits := self._judge.hits(moment, logs):
            span = hits[0].place.span if hits[0].place else None
            return Stop(moment, hits[0].kind, tuple(hit.id for hit in hits), span)
        if self._judge.grammar_breaks(moment):
            return Stop(moment, DATA if moment.phase is Phase.REGISTER else LINE)
        return None

    def _stop_at_end(self, outcome: Outcome) -> None:
        latest = self._history.latest
        if not self.launch.may_stop or latest is None or self._furthest is None:
            return
        if outcome.error:
            moment = self._history.add(Phase.ERROR, latest.event, outcome.error)
            self._halt(self._stop_going_forward(moment))
        elif outcome.status == "rejected" and ON_REJECTION in self._filters:
            caught = (ON_REJECTION, "The sentence has no parse; this is as far as any path came")
            self._footprints.clear()
            self._halt(Stop(self._furthest, "exception", caught=caught))

    def _show_output(self) -> None:
        pieces = self.runtime.output
        if len(pieces) > self._pieces_shown:
            text = "".join(pieces[self._pieces_shown :])
            self._pieces_shown = len(pieces)
            self._characters_shown += len(text)
            self._write(text, "stdout")

    def _report(self, outcome: Outcome) -> None:
        self._write(outcome.printed[self._characters_shown :], "stdout")
        for parse in outcome.parses:
            self._say(parse, "stdout")
        if outcome.error:
            self._say(f"error: {outcome.error}", "stderr", outcome.error.span)
        elif not outcome.parses:
            self._say("No parse.", "stdout")
            for reason in outcome.explanation:
                self._say(reason.text, span=reason.span)

    def _say(self, line: str, category: str = "console", span: Span | None = None) -> None:
        self._write("\n" * self._is_mid_line + line + "\n", category, span)

    def _write(self, text: str, category: str, span: Span | None = None) -> None:
        if text:
            self._is_mid_line = not text.endswith("\n")
            where = self._coordinates.location(span) if span else {}
            link = {key: where[key] for key in ("source", "line", "column") if key in where}
            self._connection.notify("output", category=category, output=printable(text), **link)
