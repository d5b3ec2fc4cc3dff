"""Breakpoints: what the client asked for, where each landed, and whether a moment hits it."""

from __future__ import annotations

import operator
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count

from atn_core.base.errors import AtnError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.engine.runtime import Runtime
from atn_core.engine.trace import Tracing
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import REGISTER_KINDS
from atn_core.syntax.atoms import fold
from atn_ls.debug.coordinates import Coordinates
from atn_ls.debug.messages import Json, optional, required
from atn_ls.debug.moments import History, Moment, Phase
from atn_ls.debug.places import Place, Places, Trigger, state_place, trigger_of
from atn_ls.debug.sandbox import Expression, configuration, evaluate, read_expression

LINE, FUNCTION, DATA = "breakpoint", "function breakpoint", "data breakpoint"
#: The exception filters that a client can turn on.
ON_ERROR, ON_REJECTION = "error", "rejection"
_HIT_CONDITION = re.compile(r"\s*([<>]=?|==?|%|)\s*([0-9]{1,18})\s*")
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    **dict.fromkeys(["", "=", "=="], operator.eq),
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "%": lambda hits, period: period > 0 and hits % period == 0,
}
_INTERPOLATION = re.compile(r"\{([^{}]*)\}")
_LOGGED_CHARACTERS = 1_000


@dataclass(eq=False)
class Breakpoint:
    id: int
    #: LINE, FUNCTION or DATA, which is also the reason given for stopping.
    kind: str
    #: The file, the state or the register.
    subject: str
    line: int = 0
    column: int | None = None
    condition: str = ""
    hit_condition: str = ""
    log_message: str = ""
    trigger: Trigger | None = None
    place: Place | None = None
    #: Why it has no trigger.
    problem: str = "the grammar has not been loaded yet"
    test: Expression | None = None
    #: The numbers of the moments that met the condition, as far as `counted_to`.
    hits: list[int] = field(default_factory=list)
    counted_to: int = -1

    def to_json(self, coordinates: Coordinates) -> Json:
        if self.trigger is None:
            line = {"line": self.line} if self.kind == LINE else {}
            return {"id": self.id, "verified": False, "message": self.problem, **line}
        where = coordinates.location(self.place.span) if self.place else {}
        shown = ["source", "line", *["column"] * (self.column is not None)]
        return {"id": self.id, "verified": True, **{k: where[k] for k in shown if k in where}}


class Breakpoints:
    def __init__(self) -> None:
        self.filters = [ON_ERROR]
        self._ids = count(1)
        self._groups: dict[str, list[Breakpoint]] = {}
        self._by_trigger: dict[Trigger, list[Breakpoint]] = {}

    def __iter__(self) -> Iterator[Breakpoint]:
        return (point for group in self._groups.values() for point in group)

    def create(self, kind: str, subject: str, wanted: Json) -> Breakpoint:
        return Breakpoint(
            next(self._ids),
            kind,
            subject.strip() if kind != LINE else subject,
            required(wanted, "line", int) if kind == LINE else 0,
            optional(wanted, "column", int),
            (optional(wanted, "condition", str) or "").strip(),
            (optional(wanted, "hitCondition", str) or "").strip(),
            optional(wanted, "logMessage", str) or "",
        )

    def replace(self, group: str, points: list[Breakpoint]) -> None:
        self._groups[group] = points
        self.index()

    def index(self) -> None:
        """To be called once breakpoints have been placed."""
        self._by_trigger = {}
        for point in self:
            if point.trigger:
                self._by_trigger.setdefault(point.trigger, []).append(point)

    def at(self, moment: Moment) -> list[Breakpoint]:
        if not self._by_trigger:
            return []
        found = self._by_trigger.get(trigger_of(moment), [])
        return [p for p in found if not p.place or p.place.state in (None, moment.state)]


def place(points: list[Breakpoint], grammar: Grammar, coordinates: Coordinates) -> None:
    """Gives each its trigger, or the reason why it can have none."""
    files: dict[str, Places] = {}
    for point in points:
        point.trigger = point.place = None
        try:
            if point.hit_condition and not _HIT_CONDITION.fullmatch(point.hit_condition):
                raise AtnError("a hit count is written like 3, >= 3 or % 3")
            point.test = read_expression(point.condition, grammar) if point.condition else None
            if point.kind == DATA:
                point.trigger = (Phase.REGISTER, register_named(grammar, point.subject))
                continue
            if point.kind == FUNCTION:
                point.place = state_place(grammar, point.subject)
            else:
                if point.subject not in files:
                    files[point.subject] = Places(grammar, point.subject, coordinates)
                point.place = files[point.subject].nearest(point.line, point.column)
            point.trigger = point.place.trigger
        except AtnError as error:
            point.problem = error.message


def register_named(grammar: Grammar, name: str) -> Value:
    known = {str(use.name) for kind in REGISTER_KINDS for use in grammar.uses[kind]}
    known |= {str(arc.register.value) for arc in grammar.written_arcs if arc.register}
    for spelling in (name, fold(name), grammar.dialect.network_mark + fold(name)):
        if spelling in known:
            return sym(spelling)
    hint = did_you_mean(closest(fold(name), sorted(known)))
    raise AtnError(f"no register is named {name}{hint}")


class Judge:
    """Decides what a moment hits. Hits count from the start, whichever way the user has moved."""

    def __init__(
        self,
        breakpoints: Breakpoints,
        history: History,
        runtime: Runtime,
        say: Callable[[str], None],
    ) -> None:
        self._breakpoints = breakpoints
        self._history = history
        self._runtime = runtime
        self._say = say

    def hits(self, moment: Moment, logs: bool) -> list[Breakpoint]:
        """The breakpoints that stop here. With `logs`, log points write their messages."""
        stopping = []
        for point in self._breakpoints.at(moment):
            if self._is_hit(point, moment):
                if not point.log_message:
                    stopping.append(point)
                elif logs:
                    self._say(self._interpolate(point.log_message, moment))
        return stopping

    def grammar_breaks(self, moment: Moment) -> bool:
        """Whether the grammar asked to stop here, with TRACE-STATE or TRACE-REG and BREAK."""
        if moment.phase not in (Phase.STATE, Phase.REGISTER):
            return False
        tracing = self._runtime.service(Tracing)
        is_state = moment.phase is Phase.STATE
        tests = tracing.state_breaks if is_state else tracing.register_breaks
        names = (moment.state.title if is_state else str(moment.event.name), "*")
        return any(self._holds(Expression(tests[n]), moment) for n in names if n in tests)

    def _is_hit(self, point: Breakpoint, moment: Moment) -> bool:
        wanted = _HIT_CONDITION.fullmatch(point.hit_condition)
        if wanted is None:
            return self._holds(point.test, moment)
        for earlier in self._history.after(point.counted_to):
            point.counted_to = earlier.number
            if point in self._breakpoints.at(earlier) and self._holds(point.test, earlier):
                point.hits.append(earlier.number)
        hits = bisect_right(point.hits, moment.number)
        is_met = hits > 0 and point.hits[hits - 1] == moment.number
        return is_met and _COMPARISONS[wanted[1]](hits, int(wanted[2]))

    def _holds(self, test: Expression | None, moment: Moment) -> bool:
        """A condition that goes wrong stops the parse, so that it is not passed over unseen."""
        try:
            return test is None or self._value(test, moment) is not None
        except AtnError as error:
            self._say(f"the breakpoint's condition went wrong: {error.message}")
            return True

    def _value(self, expression: Expression, moment: Moment) -> Value:
        return evaluate(expression, self._runtime, configuration(moment, self._runtime))[0]

    def _interpolate(self, message: str, moment: Moment) -> str:
        def text(match: re.Match[str]) -> str:
            try:
                expression = read_expression(match[1], self._runtime.program.grammar)
                return brief(self._value(expression, moment), _LOGGED_CHARACTERS)
            except AtnError as error:
                return f"<{error.message}>"

        return _INTERPOLATION.sub(text, message)
