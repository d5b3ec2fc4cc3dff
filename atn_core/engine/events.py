"""What the interpreter reports as it goes. Traces, the debugger and coverage consume these."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from atn_core.engine.configuration import Configuration
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc
from atn_core.syntax.source import Span


class Happening(Enum):
    ENTERED = auto()  # a state
    FAILED = auto()  # a state has nothing left to try
    TRIED = auto()  # an arc, before its label is compared
    BLOCKED = auto()  # an arc; the value is a `Block`
    TAKEN = auto()  # an arc has passed its test; a PUSH has yet to descend
    SET = auto()  # this and the next two have the register as name
    SENT = auto()
    LIFTED = auto()
    HELD = auto()  # the name is the category
    ADVANCED = auto()  # this and the next two have the state gone to as name
    JUMPED = auto()
    PUSHED = auto()
    POPPED = auto()
    ACCEPTED = auto()  # a parse is complete
    # These three have the conjunction as name.
    CONJOINING = auto()  # a second conjunct is to be parsed from this state
    SHARING = auto()  # the first goes on from this state, with these words of the second
    JOINED = auto()


class Block(Enum):
    """Why an arc was not followed."""

    LABEL = "its word or category does not match"
    TEST = "its test is false"
    HOLD = "something held at this level is unused"
    INPUT = "words remain"
    END = "the sentence has ended"
    NO_DESTINATION = "it reaches no destination"
    UNDEFINED = "it names a state that is not defined"
    FAIL = "it calls FAIL"
    FAULTY = "it is malformed"
    EMPTY = "the second conjunct has no words"
    UNSHARED = "it does not fit what the conjuncts share"
    UNEVEN = "the conjuncts do not take the same items from the hold list"
    REFUSED = "JOIN-CONJUNCTS gives NIL"


_OF_STATES = (Happening.ENTERED, Happening.FAILED, Happening.CONJOINING, Happening.SHARING)


class Event(NamedTuple):
    happening: Happening
    #: The path as it stood. It is never changed afterwards, so it can be kept.
    at: Configuration
    name: Value = None
    value: Value = None

    @property
    def depth(self) -> int:
        return self.at.level.depth

    @property
    def arc(self) -> Arc | None:
        """The arc concerned. For ENTERED, the arc that led here."""
        return self.at.arc.source if self.at.arc else None

    @property
    def span(self) -> Span:
        """The source to show for this event."""
        is_of_state = self.happening in _OF_STATES
        return self.at.state.source.name_node.span if is_of_state or not self.arc else self.arc.span

    def path(self) -> list[Event]:
        """The events on the way to this one, without those that backtracking took back."""
        events, trail = [self], self.at.trail
        while trail:
            events.append(trail[0])
            trail = trail[1]
        return events[::-1]


Trail: TypeAlias = "tuple[Event, Trail | None]"
Observer: TypeAlias = Callable[[Event], None]
