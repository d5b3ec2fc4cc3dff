"""Runs the parse, and decides where it stops.

A stop is a cursor in the history. The engine cannot wait in the middle of a move, so it finishes
the move, and what it reports meanwhile is held back. If the move could change what the user looks
at, or drags on, it is abandoned instead: to go on is then to run again, silently, up to the stop.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from enum import Enum, auto
from time import monotonic
from typing import NamedTuple, TypeAlias

from atn_core.base.errors import AtnError, CancelledError
from atn_core.cli.terminal import printable
from atn_core.engine.events import Event
from atn_core.engine.trace import Tracer, Tracing
from atn_core.parsing.outcome import Outcome, Reason
from atn_core.syntax.source import Span
from atn_ls.debug.breakpoints import DATA, LINE, ON_ERROR, ON_REJECTION, Breakpoints, Judge
from atn_ls.debug.coordinates import Coordinates
from atn_ls.debug.launch import Launch
from atn_ls.debug.messages import Outbox
from atn_ls.debug.moments import History, Moment, Phase
from atn_ls.pace import Pace, Work

THREAD = 1
_EXIT_CODES = {"parsed": 0, "rejected": 1}
#: A longer run is not made again for the sake of its state, as each step would take as long.
_SECONDS_TO_RUN_AGAIN = 1.0
#: A sentence as it begins, each event of its parse, and its outcome.
_News: TypeAlias = str | Event | Outcome


class _Abandon(BaseException):
    """Unwinds the parse. Nothing in the engine or in grammar code may catch it."""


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
    def __init__(
        self,
        launch: Launch,
        outbox: Outbox,
        coordinates: Coordinates,
        breakpoints: Breakpoints,
        pace: Pace,
    ) -> None:
        self.launch = launch
        #: None while the parse runs.
        self.stop: Stop | None = None
        self.wants_pause = False
        self._outbox = outbox
        self._coordinates = coordinates
        self._breakpoints = breakpoints
        self._pace = pace
        self._slices: Iterator[float] = pace.slices(self._run)
        self._history = History()
        self._motion = Motion.IN if launch.stops_on_entry else Motion.CONTINUE
        self._origin: Moment | None = None
        #: The number of the moment where each step began, so that stepping back retraces them.
        self._footprints: list[int] = []
        #: News from beyond the stop, each with what was printed before it.
        self._held_back: deque[tuple[_News, str]] = deque()
        #: How much news the present run has brought, and how much the user has been shown.
        self._brought = self._shown = 0
        self._seconds_run = 0.0
        self._has_begun = self._has_moved = self._has_overrun = self._is_mid_line = False

    def move(self, motion: Motion) -> None:
        """Takes effect in the next `advance`."""
        if self.stop is None:
            raise AtnError("the parse is running; pause it first")
        self._motion, self._origin, self.stop = motion, self.stop.moment, None
        self._has_moved = True
        if motion in (Motion.CONTINUE, Motion.REVERSE):
            self._footprints.clear()
        elif motion is not Motion.BACK:
            self._footprints.append(self._origin.number)

    def advance(self) -> float:
        """Gives the seconds to rest, or raises StopIteration with the exit code of `atn parse`."""
        rest = 0.0
        if self._has_moved and self._origin:
            self._has_moved, self.stop = False, self._travel(self._origin)
        while self._held_back and not self.stop:
            self._show(*self._held_back.popleft())
        if self.wants_pause and self._has_overrun and (latest := self._history.latest):
            self.stop = self.stop or Stop(latest, "pause")
        if not self.stop:
            began = monotonic()
            try:
                rest = next(self._slices)
                self._seconds_run += monotonic() - began
            except _Abandon:
                self._slices = self._pace.slices(self._run)
        if stop := self.stop:
            self.wants_pause = False
            description = stop.caught[1] if stop.caught else stop.moment.description
            self._outbox.notify(
                "stopped",
                reason=stop.reason,
                description=description,
                threadId=THREAD,
                allThreadsStopped=True,
                hitBreakpointIds=stop.breakpoints,
                **{"text": description} if stop.caught else {},
            )
        return rest

    def _run(self) -> Work[int]:
        launch, parser, code = self.launch, self.launch.parser, 0
        parser.budget.should_stop = self._pace.should_stop
        if self._has_begun:
            parser.reset()
        else:
            for warning in parser.warnings:
                self._say(f"warning: {warning}", "stderr", warning.span)
            self._fold("The dialogue so far", [Reason(sentence) for sentence, _ in launch.before])
        self._has_begun = True
        self.runtime, self._history = parser.runtime, History()
        self._judge = Judge(self._breakpoints, self._history, self.runtime, self._say)
        self._tracer = Tracer(lambda line: self._say(str(line)), self.runtime.service(Tracing))
        self._brought, self._has_overrun, self._seconds_run = 0, False, 0.0
        for sentence, count in launch.before:
            yield from parser.steps(sentence, count=count)
        for sentence in launch.sentences:
            self._pieces_taken = self._characters_taken = 0
            self._bring(sentence, "")
            most = None if launch.finds_all else 1
            steps = parser.steps(sentence, launch.start, most, observer=self._observe, explain=True)
            try:
                while True:
                    next(steps)
                    yield 0.0 if self.stop else None
            except StopIteration as end:
                outcome: Outcome = end.value
            except CancelledError:
                self._has_overrun = True
                self._held_back.clear()
                raise
            self._bring(outcome, outcome.printed[self._characters_taken :])
            yield 0.0
            code = max(code, _EXIT_CODES.get(outcome.status, 2))
        return code

    def _observe(self, event: Event) -> None:
        printed = "".join(self.runtime.output[self._pieces_taken :])
        self._pieces_taken = len(self.runtime.output)
        self._characters_taken += len(printed)
        self._bring(event, printed)
        is_short = self._seconds_run < _SECONDS_TO_RUN_AGAIN
        if self.stop and is_short and self.launch.parser.traits.keeps_state:
            raise _Abandon

    def _bring(self, news: _News, printed: str) -> None:
        self._brought += 1
        if self._brought <= self._shown:
            self._record(news)
        elif self.stop:
            self._held_back.append((news, printed))
        else:
            self._show(news, printed)

    def _record(self, news: _News) -> Moment | None:
        if isinstance(news, str):
            self._furthest: Moment | None = None
            return None
        if isinstance(news, Outcome):
            if news.error and self._furthest and (latest := self._history.latest):
                return self._history.add(Phase.ERROR, latest.event, news.error)
            return None
        moment, furthest = self._history.record(news), self._furthest
        is_further = furthest is None or news.at.word.position > furthest.event.at.word.position
        if moment and moment.is_step and is_further:
            self._furthest = moment
        return moment

    def _show(self, news: _News, printed: str) -> None:
        self._shown += 1
        self._write(printed, "stdout")
        moment, may_stop = self._record(news), self.launch.may_stop
        if isinstance(news, Event):
            self._tracer(news)
        elif isinstance(news, str):
            self._say(f"Parsing: {news}")
        else:
            self._report(news)
            is_caught = news.status == "rejected" and ON_REJECTION in self._breakpoints.filters
            if is_caught and may_stop and self._furthest:
                caught = (
                    ON_REJECTION,
                    "The sentence has no parse; this is as far as any path came",
                )
                self._footprints.clear()
                self.stop = Stop(self._furthest, "exception", caught=caught)
        if moment and may_stop:
            self.stop = self._stop_going_forward(moment)

    def _travel(self, origin: Moment) -> Stop | None:
        """The next stop within the history, if there is one."""
        history = self._history
        if self._motion is Motion.BACK:
            steps = (moment for moment in history.before(origin.number) if moment.is_step)
            trodden = history.before(self._footprints.pop() + 1) if self._footprints else steps
            return Stop(next(trodden, history.earliest), "step")
        if self._motion is Motion.REVERSE:
            stops = (self._breakpoint_stop(m, logs=False) for m in history.before(origin.number))
            return next(filter(None, stops), Stop(history.earliest, "entry"))
        return next(filter(None, map(self._stop_going_forward, history.after(origin.number))), None)

    def _stop_going_forward(self, moment: Moment) -> Stop | None:
        if moment.error and ON_ERROR in self._breakpoints.filters:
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

    def _report(self, outcome: Outcome) -> None:
        for parse in outcome.parses:
            self._say(parse, "stdout")
        if outcome.error:
            self._say(f"error: {outcome.error}", "stderr", outcome.error.span)
        elif not outcome.parses:
            self._say("No parse.", "stdout")
            parser, start = self.launch.parser, self.launch.start
            if start and (state := parser.start_state(start)).name != parser.grammar.start:
                self._say(f"the parse began at {state.source.title}, not at the grammar's start")
            for reason in outcome.explanation:
                if not reason.is_detail:
                    self._say(reason.text, span=reason.span)
            self._fold("Less likely to matter", [r for r in outcome.explanation if r.is_detail])

    def _fold(self, heading: str, lines: list[Reason]) -> None:
        if lines:
            self._outbox.notify("output", output=f"{heading}\n", group="startCollapsed")
            for line in lines:
                self._say(f"  {line.text}", span=line.span)
            self._outbox.notify("output", output="", group="end")

    def _say(self, line: str, category: str = "console", span: Span | None = None) -> None:
        self._write("\n" * self._is_mid_line + line + "\n", category, span)

    def _write(self, text: str, category: str, span: Span | None = None) -> None:
        if text:
            self._is_mid_line = not text.endswith("\n")
            where = self._coordinates.location(span) if span else {}
            link = {key: where[key] for key in ("source", "line", "column") if key in where}
            self._outbox.notify("output", category=category, output=printable(text), **link)
