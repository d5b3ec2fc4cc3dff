"""Where a search stands. Every part is replaced, never changed, so backtracking undoes nothing."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from atn_core.engine.conjuncts import NOTHING_RECORDED
from atn_core.engine.program import RunArc, RunState
from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.words import Word
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Symbol, Value

if TYPE_CHECKING:
    from atn_core.engine.events import Trail
    from atn_core.engine.search import Frame

Registers: TypeAlias = dict[Symbol, Value]


class Held(NamedTuple):
    category: Value
    value: Value
    features: Value
    depth: int


class Lift(NamedTuple):
    register: Symbol
    value: Value
    levels: int


class Commitment:
    """Whether one of the arcs of a SELECT has been followed to its destination."""

    def __init__(self, onward: RunState | None = None) -> None:
        #: The next step of the AND that the SELECT stands in, which counts as a destination.
        self.onward = onward
        self.is_made = False


class Level(NamedTuple):
    """One PUSH that has not popped. `caller` is the path as it stood on the pushing arc."""

    depth: int
    entry: RunState
    caller: Configuration | None


class Configuration:
    __slots__ = (
        "arc",
        "commitments",
        "frame",
        "has_consumed",
        "held",
        "hold",
        "idle",
        "level",
        "lifts",
        "phrase_end",
        "pops_on_return",
        "record",
        "registers",
        "sends",
        "sense",
        "star",
        "state",
        "suspends",
        "trail",
        "weight",
        "word",
    )

    def __init__(self, state: RunState, word: Word, level: Level) -> None:
        self.state = state
        self.word = word
        self.level = level
        self.registers: Registers = {}
        #: Oldest first.
        self.hold: tuple[Held, ...] = ()
        self.sends: Registers = {}
        self.lifts: tuple[Lift, ...] = ()
        self.star: Value = word.value
        #: The arc being tried, and the sense or the held item that it matched.
        self.arc: RunArc | None = None
        self.sense: Sense | None = None
        self.held: Held | None = None
        #: The arc has had its input already (PUSH, VIR), so TO does not advance.
        self.has_consumed = False
        #: The last word that a PHRASE arc matched, which is where TO advances from.
        self.phrase_end: Word | None = None
        #: The arc has handed over to the level below, and its other actions never run.
        self.pops_on_return = False
        #: To be set aside: with a level, together with all that is still to be tried there.
        self.suspends: bool | Level = False
        self.commitments: tuple[Commitment, ...] = ()
        #: Of the arcs and senses taken so far, on all levels, in the units of base/weights.py.
        self.weight = 0.0
        #: Moves since the input last advanced.
        self.idle = 0
        #: The search's record of the latest state entered, and the events along this path.
        self.frame: Frame | None = None
        self.trail: Trail | None = None
        #: Kept only where there may be a conjunction.
        self.record = NOTHING_RECORDED

    def copy(self) -> Configuration:
        twin = Configuration.__new__(Configuration)
        twin.state = self.state
        twin.word = self.word
        twin.level = self.level
        twin.registers = self.registers
        twin.hold = self.hold
        twin.sends = self.sends
        twin.lifts = self.lifts
        twin.star = self.star
        twin.arc = self.arc
        twin.sense = self.sense
        twin.held = self.held
        twin.pops_on_return = self.pops_on_return
        twin.has_consumed = self.has_consumed
        twin.phrase_end = self.phrase_end
        twin.suspends = self.suspends
        twin.commitments = self.commitments
        twin.weight = self.weight
        twin.idle = self.idle
        twin.frame = self.frame
        twin.trail = self.trail
        twin.record = self.record
        return twin

    def levels(self) -> list[Configuration]:
        """This configuration, then that of each caller up to the top."""
        chain = [self]
        while caller := chain[-1].level.caller:
            chain.append(caller)
        return chain

    @property
    def is_before_descent(self) -> bool:
        return bool(self.arc and self.arc.control is Control.DESCEND and not self.has_consumed)

    @property
    def holds_own(self) -> bool:
        """Something held at this level is still on the hold list, which forbids a POP."""
        return bool(self.hold) and self.hold[-1].depth >= self.level.depth
