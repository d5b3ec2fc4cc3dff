"""What each arc does: from one configuration to the moves that can follow it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import TypeAlias

from atn_core.engine.candidates import MATCHERS
from atn_core.engine.configuration import Commitment, Configuration, Level, Lift
from atn_core.engine.events import Block, Happening
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.replay import Replay
from atn_core.engine.runtime import USE_ALL_WORDS, Runtime
from atn_core.engine.signals import (
    ArcFails,
    Destination,
    HandOver,
    Move,
    Popped,
    PopWith,
    fail_from,
)
from atn_core.lexicon.words import Word
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value

#: Runs some of an arc's code, and gives the moves that it leads to.
Body: TypeAlias = Callable[[RunArc, Configuration], Iterable[Move]]
# Looking a member up in its enum is slow enough to show here.
_POP, _ADVANCE, _PREPARE, _CHOOSE = Control.POP, Control.ADVANCE, Control.PREPARE, Control.CHOOSE


class Interpreter:
    """Reads the sentence as it stands. `buffer.interpreter_for` picks the one for a dialect."""

    def __init__(self, runtime: Runtime, readings: Callable[[Word], Iterable[Word]]) -> None:
        """`readings` applies word interrupts to a word that the input has advanced to."""
        self.runtime = runtime
        self.replay: Replay | None = None
        self._readings = readings
        #: What an arc does once its test is passed.
        self._bodies: dict[Control | None, Body] = {
            Control.ACT: self._act,
            Control.ADVANCE: self._move,
            Control.STAY: self._move,
            Control.DESCEND: self._descend,
            Control.POP: self._pop,
            Control.FAIL: self._fail,
        }

    def first_words(self, first: Sequence[Word]) -> Sequence[Word]:
        """The readings of the first word that a search begins with."""
        return first

    def result(self, value: Value) -> Value:
        """The parse, given what the top level has popped."""
        return value

    def start(self, state: RunState, first: Sequence[Word]) -> Iterator[Move]:
        self.runtime.readings = self._readings
        for word in self.first_words(first):
            at = self.runtime.current = Configuration(state, word, Level(0, state, None))
            self._set_defaults(at)
            yield from self._at_readings(at, [word])

    def moves(self, at: Configuration) -> Iterator[Move]:
        """Every move from a state, in the order that the search takes them."""
        for arc in at.state.arcs:
            if arc.control is _PREPARE:
                at = yield from self._prepare(arc, at)
            else:
                yield from self._try(arc, at)

    def along(self, arc: RunArc, at: Configuration) -> Iterator[Move]:
        """The moves of one arc, in a state where no arc prepares for others."""
        return self._try(arc, at)

    def _prepare(self, arc: RunArc, at: Configuration) -> Generator[Move, None, Configuration]:
        """Gives the path as the later arcs of the state find it."""
        prepared = at

        def act_and_stay(arc: RunArc, match: Configuration) -> Sequence[Move]:
            nonlocal prepared
            self.runtime.evaluate_all(arc.actions)
            prepared, match.has_consumed = match, False
            return ()

        yield from self._try(arc, at, act_and_stay)
        return prepared

    def _try(self, arc: RunArc, at: Configuration, body: Body | None = None) -> Iterator[Move]:
        runtime = self.runtime
        at = runtime.current = self._on_arc(arc, at)
        runtime.budget.step()
        if arc.control is _CHOOSE:
            yield from self._choose(arc, at)
            return
        runtime.emit(Happening.TRIED, at)
        if arc.control is None:
            self._blocked(at, Block.FAULTY)
            return
        matched = False
        for match in self._matches(arc, at):
            matched = True
            yield from self._run(arc, match, body or self._bodies[arc.control], tests=True)
        if not matched:
            self._blocked(at, Block.LABEL)

    def _on_arc(self, arc: RunArc, at: Configuration) -> Configuration:
        at = at.copy()
        at.arc, at.star = arc, at.word.value
        return at

    def _matches(self, arc: RunArc, at: Configuration) -> Iterable[Configuration]:
        matcher = MATCHERS.get(arc.type.label)
        return matcher(self.runtime, arc, at) if matcher else (at,)

    def _choose(self, arc: RunArc, at: Configuration) -> Iterator[Move]:
        """Choices within choices wait in a list, since nested generators use the C stack."""

        def begin(arc: RunArc, at: Configuration) -> tuple[Iterator[RunArc], Configuration]:
            at.commitments += (Commitment(arc.onward),)
            return iter(arc.inner), at

        choices = [begin(arc, at)]
        while choices:
            arcs, at = choices[-1]
            inner = None if at.commitments[-1].is_made else next(arcs, None)
            if inner is None:
                choices.pop()
            elif inner.control is _CHOOSE:
                self.runtime.current = at = self._on_arc(inner, at)
                self.runtime.budget.step()
                choices.append(begin(inner, at))
            else:
                yield from (self._prepare if inner.control is _PREPARE else self._try)(inner, at)

    def _run(self, arc: RunArc, match: Configuration, body: Body, tests: bool) -> Iterator[Move]:
        """Runs grammar code for an arc: once, or once for each way that its PUSHATNs can go."""
        replay = Replay()
        while True:
            at = self.runtime.current = match.copy()
            self.replay = replay
            try:
                moves = body(arc, at) if not tests or self._passes(arc, at) else ()
            except Destination as destination:
                moves = self._go(at, destination.state, destination.advances)
            except HandOver as hand_over:
                moves = self._hand_over(at, hand_over.state)
            except PopWith as pop:
                moves = self._pop_if_allowed(at, pop.value)
            except ArcFails:
                moves = self._blocked(at, Block.FAIL)
            yield from moves
            if not replay.advance():
                return

    def _passes(self, arc: RunArc, at: Configuration) -> bool:
        if arc.control is _POP and not self._may_pop(at):
            return False
        if not self._test(arc, at):
            self._blocked(at, Block.TEST)
            return False
        at.weight += arc.weight + at.sense.weight if at.sense else arc.weight
        self.runtime.emit(Happening.TAKEN, at)
        return True

    def _test(self, arc: RunArc, at: Configuration) -> bool:
        return self.runtime.form(arc.test) is not None

    def _act(self, arc: RunArc, at: Configuration) -> Iterable[Move]:
        """Runs actions that should end the arc by naming its destination."""
        self.runtime.evaluate_all(arc.actions)
        if arc.onward:
            return self._enter(at, arc.onward, advances=True)
        return self._blocked(at, Block.NO_DESTINATION)

    def _move(self, arc: RunArc, at: Configuration) -> Iterable[Move]:
        self.runtime.evaluate_all(arc.actions)
        return self._go(at, arc.label, advances=arc.control is _ADVANCE)

    def _pop(self, arc: RunArc, at: Configuration) -> Iterable[Move]:
        self.runtime.evaluate_all(arc.actions)
        return self._popped(at, self.runtime.form(arc.label), arc.type.is_final)

    def _fail(self, arc: RunArc, at: Configuration) -> Sequence[Move]:
        self.runtime.evaluate_all(arc.actions)
        fail_from(arc.label, at)

    def _descend(self, arc: RunArc, at: Configuration) -> Iterable[Move]:
        self.runtime.evaluate_all(arc.before)
        word = self._leave_for_callee(arc, at)
        state = self.runtime.program.state(arc.label)
        return [self.lower(at, state, word)] if state else self._blocked(at, Block.UNDEFINED)

    def _leave_for_callee(self, arc: RunArc, at: Configuration) -> Word:
        """What the level below begins to read."""
        return at.word

    def _hand_over(self, at: Configuration, name: Value) -> Iterable[Move]:
        state = self.runtime.program.state(name)
        if state is None:
            return self._lose_way(at)
        # Before an arc has descended, this only chooses the network that it descends to.
        at.pops_on_return = not at.is_before_descent
        return [self.lower(at, state, at.word)]

    def _go(self, at: Configuration, name: Value, advances: bool) -> Sequence[Move]:
        state = self.runtime.program.state(name)
        return self._enter(at, state, advances) if state else self._lose_way(at)

    def _lose_way(self, at: Configuration) -> Sequence[Move]:
        self._commit(at)
        return self._blocked(at, Block.UNDEFINED)

    def _enter(self, at: Configuration, state: RunState, advances: bool) -> Sequence[Move]:
        if not advances or at.has_consumed:
            self._arrive(at, state, Happening.JUMPED)
            at.idle += 1
            return [at]
        following = (at.phrase_end or at.word).next
        if not following:
            return self._blocked(at, Block.END)
        self._arrive(at, state, Happening.ADVANCED)
        at.idle = 0
        return list(self._at_readings(at, following))

    def _arrive(self, at: Configuration, state: RunState, how: Happening) -> None:
        if not state.is_hidden:
            self.runtime.emit(how, at, state.name)
        self._commit(at, state if state.is_hidden else None)
        at.state, at.has_consumed = state, False
        at.sense = at.held = at.phrase_end = None

    def _at_readings(self, at: Configuration, words: Sequence[Word]) -> Iterator[Configuration]:
        for word in words:
            moved = self.runtime.current = at.copy()
            moved.word = word
            for reading in self._readings(word):
                arrived = moved.copy()
                arrived.word = reading
                yield arrived

    def _commit(self, at: Configuration, step: RunState | None = None) -> None:
        """A `step` of an AND ends only the SELECTs before it. A suspended path ends none."""
        if at.commitments:
            ended = [each for each in at.commitments if step is None or each.onward is step]
            for commitment in ended:
                commitment.is_made |= not at.suspends
            at.commitments = tuple(each for each in at.commitments if each not in ended)

    def lower(self, at: Configuration, state: RunState, word: Word) -> Configuration:
        """The first configuration one level down. `at` becomes its caller."""
        self.runtime.emit(Happening.PUSHED, at, state.name)
        below = Configuration(state, word, Level(at.level.depth + 1, state, at))
        below.hold, below.arc, below.suspends = at.hold, at.arc, at.suspends
        below.idle, below.frame, below.trail = at.idle + 1, at.frame, at.trail
        below.registers, below.weight = at.sends, at.weight
        self.runtime.current = below
        self._set_defaults(below)
        return below

    def _set_defaults(self, at: Configuration) -> None:
        for register, form in at.state.default_registers:
            if register not in at.registers:
                self.runtime.set_register(register, self.runtime.default_value(form))

    def _may_pop(self, at: Configuration) -> bool:
        if at.holds_own:
            self._blocked(at, Block.HOLD)
            return False
        if at.level.depth == 0 and at.word.next and self.runtime.globals[USE_ALL_WORDS] is not None:
            self._blocked(at, Block.INPUT)
            return False
        return True

    def _pop_if_allowed(self, at: Configuration, value: Value) -> Iterable[Move]:
        return self._popped(at, value) if self._may_pop(at) else ()

    def _popped(self, at: Configuration, value: Value, is_final: bool = False) -> Iterable[Move]:
        if at.level.depth == 0:
            value = self.result(value)
        self.runtime.emit(Happening.POPPED, at, at.level.entry.name, value)
        self._commit(at)
        return [Popped(at, value, is_final)]

    def resume(self, caller: Configuration, popped: Popped) -> Iterator[Move]:
        """The moves from the arc that pushed, now that the lower level has popped."""
        assert caller.arc is not None

        def after_return(arc: RunArc, at: Configuration) -> Iterable[Move]:
            self.receive(at, popped)
            return self._pop_if_allowed(at, at.star) if at.pops_on_return else self._act(arc, at)

        return self._run(caller.arc, caller, after_return, tests=False)

    def receive(self, at: Configuration, popped: Popped) -> None:
        """Brings a lower level's value, input, hold list and lifted registers up to `at`."""
        below = popped.at
        at.weight = below.weight
        at.hold, at.trail, at.sends, at.suspends = below.hold, below.trail, {}, below.suspends
        if below.word.position > at.word.position:
            at.idle = 0
        for lift in below.lifts:
            if lift.levels > 1:
                at.lifts += (Lift(lift.register, lift.value, lift.levels - 1),)
            else:
                at.registers = {**at.registers, lift.register: lift.value}
        self._take_result(at, popped.value, below.word)

    def _take_result(self, at: Configuration, value: Value, unread: Word) -> None:
        at.word, at.star, at.has_consumed, at.sense = unread, value, True, None

    def _blocked(self, at: Configuration, why: Block) -> Sequence[Move]:
        self.runtime.emit(Happening.BLOCKED, at, value=why)
        return ()
