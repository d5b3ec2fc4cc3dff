"""The points of a parse at which it can be stopped, made from the engine's events."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.engine.events import Event, Happening
from atn_core.engine.trace import CONJUNCTION_STAGES, arc_title, describe_conjunction
from atn_core.lisp.behaviour import Control
from atn_core.lisp.printer import brief
from atn_core.model.grammar import Arc, State
from atn_core.model.uses import REGISTER_KINDS, Kind
from atn_core.syntax.source import Span

#: How far back a parse can be stepped.
HISTORY_LENGTH = 200_000


class Phase(Enum):
    STATE = auto()  # a state has been entered
    ARC = auto()  # an arc is about to be tried
    ACTIONS = auto()  # it has passed its test
    RETURN = auto()  # the level that it pushed to has popped
    REGISTER = auto()
    FAILURE = auto()  # a state has nothing left to try
    CONJUNCTION = auto()  # a conjunct is to begin or go on, or the two have been joined
    PARSE = auto()
    ERROR = auto()


_PHASES = {
    Happening.ENTERED: Phase.STATE,
    Happening.TRIED: Phase.ARC,
    Happening.TAKEN: Phase.ACTIONS,
    Happening.POPPED: Phase.RETURN,
    Happening.SET: Phase.REGISTER,
    Happening.SENT: Phase.REGISTER,
    Happening.LIFTED: Phase.REGISTER,
    Happening.FAILED: Phase.FAILURE,
    Happening.ACCEPTED: Phase.PARSE,
    **dict.fromkeys(CONJUNCTION_STAGES, Phase.CONJUNCTION),
}
_REGISTER_VERBS = {Happening.SET: "Set", Happening.SENT: "Sent", Happening.LIFTED: "Lifted"}


class Moment(NamedTuple):
    number: int
    phase: Phase
    #: For a RETURN, the lower level's POPPED; for an ERROR, the last event before it.
    event: Event
    error: AtnError | None = None

    @property
    def _subject(self) -> Event:
        caller = self.event.at.level.caller
        return (
            self.event._replace(at=caller) if self.phase is Phase.RETURN and caller else self.event
        )

    @property
    def depth(self) -> int:
        return self.event.depth - (self.phase is Phase.RETURN)

    @property
    def state(self) -> State:
        return self._subject.at.state.source

    @property
    def arc(self) -> Arc | None:
        return self._subject.arc

    @property
    def is_step(self) -> bool:
        return self.phase not in (Phase.ACTIONS, Phase.REGISTER)

    @property
    def span(self) -> Span:
        arc = self.arc
        if self.error and self.error.span:
            return self.error.span
        if arc and not arc.is_lowered:
            if self.phase is Phase.REGISTER:
                return _setter(arc, self.event)
            if self.phase is Phase.ACTIONS:
                return next(iter([*arc.before, *arc.actions]), arc.node).span
        return self._subject.span

    @property
    def description(self) -> str:
        event, state = self.event, self.state
        arc = arc_title(self.arc) if self.arc else ""
        if self.error:
            return self.error.message
        if self.phase is Phase.REGISTER:
            return f"{_REGISTER_VERBS[event.happening]} {event.name} to {brief(event.value)}"
        if self.phase is Phase.CONJUNCTION:
            text = describe_conjunction(event)
            return text[0].upper() + text[1:]
        if self.phase is Phase.ARC and self.arc and self.arc.is_synthetic:
            return f"At the end of {state.title}"
        return {
            Phase.STATE: f"Entered {state.title}",
            Phase.ARC: f"Trying {arc}",
            Phase.ACTIONS: f"Taking {arc}",
            Phase.RETURN: f"{event.name} popped {brief(event.value)}",
            Phase.FAILURE: f"Failing from {state.title}",
            Phase.PARSE: f"Parsed as {brief(event.value)}",
        }[self.phase]


def can_stop_at(arc: Arc) -> bool:
    """Of the arcs that nobody wrote, only a POP: it stands for the end of its network."""
    return not arc.is_synthetic or arc.control is Control.POP


def _setter(arc: Arc, event: Event) -> Span:
    """The action that set the register, where only one could have."""
    setters = [
        use.call
        for use in arc.uses
        if use.name is event.name and use.kind in REGISTER_KINDS and use.kind is not Kind.READ
    ]
    return setters[0].span if len(setters) == 1 and setters[0] else arc.span


class History:
    """The latest moments. An event's snapshot never changes, so going back is just looking."""

    def __init__(self) -> None:
        self._moments: deque[Moment] = deque(maxlen=HISTORY_LENGTH)
        self._count = 0

    def record(self, event: Event) -> Moment | None:
        phase, state = _PHASES.get(event.happening), event.at.state.source
        if phase is None or (phase is Phase.RETURN and event.depth == 0):
            return None
        if phase in (Phase.STATE, Phase.FAILURE):
            if state.is_synthetic:
                return None
        elif phase is not Phase.CONJUNCTION and event.arc and not can_stop_at(event.arc):
            return None
        return self.add(phase, event)

    def add(self, phase: Phase, event: Event, error: AtnError | None = None) -> Moment:
        self._moments.append(Moment(self._count, phase, event, error))
        self._count += 1
        return self._moments[-1]

    @property
    def latest(self) -> Moment | None:
        return self._moments[-1] if self._moments else None

    @property
    def earliest(self) -> Moment:
        return self._moments[0]

    def after(self, number: int) -> list[Moment]:
        """Those with a higher number, in order."""
        wanted = range(self._count - number - 1)
        return [moment for _, moment in zip(wanted, reversed(self._moments), strict=False)][::-1]

    def before(self, number: int) -> Iterator[Moment]:
        """Those with a lower number, latest first."""
        return (moment for moment in reversed(self._moments) if moment.number < number)
