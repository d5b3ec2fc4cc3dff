"""What each arc does: from one configuration to the moves that can follow it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from atn_core.engine import buffer
from atn_core.engine.candidates import candidates, is_empty
from atn_core.engine.configuration import Commitment, Configuration, Level, Lift, Registers
from atn_core.engine.events import Block, Happening
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.replay import Replay
from atn_core.engine.runtime import USE_ALL_WORDS, Runtime
from atn_core.engine.signals import ArcFails, Backtrack, Destination, Move, Popped, PopWith
from atn_core.lexicon.words import Word
from atn_core.lisp.values import STAR, Value, make_list, one_or_many, sym

_Body: TypeAlias = Callable[[RunArc, Configuration], Sequence[Move]]
_DESCENDING = ("PUSH", "CALL", "RCALL")
_POP_WHAT_CAME = make_list([sym("POPATN"), STAR])


class Interpreter:
    def __init__(self, runtime: Runtime, readings: Callable[[Word], Sequence[Word]]) -> None:
        """`readings` applies word interrupts to a word that the input has advanced to."""
        self.runtime = runtime
        self.replay: Replay | None = None
        self._readings = readings
        self._has_buffer = runtime.dialect.has_buffer

    def start(self, state: RunState, first: Sequence[Word]) -> Iterator[Move]:
        self.runtime.readings = self._readings
        for word in first[:1] if self._has_buffer else first:
            at = self.runtime.current = Configuration(state, word, Level(0, state, None))
            self._set_defaults(at)
            yield from self._at_readings(at, [word])

    def moves(self, at: Configuration) -> Iterator[Move]:
        """Every move from a state, in the order that the search takes them."""
        for arc in at.state.arcs:
            if arc.kind == "DO":
                kept: list[Configuration] = []
                yield from self._try(arc, at, kept)
                if kept:
                    at = kept[-1]
                    at.has_consumed = False
            else:
                yield from self._try(arc, at)

    def _try(
        self, arc: RunArc, at: Configuration, kept: list[Configuration] | None = None
    ) -> Iterator[Move]:
        """A DO arc that reaches no destination leaves its changes in `kept`."""
        runtime = self.runtime
        at = runtime.current = at.copy()
        at.arc = arc
        if not (self._has_buffer and arc.kind == "POP"):
            at.star = at.word.value
        runtime.budget.step()
        if arc.kind == "SELECT":
            yield from self._select(arc, at)
            return
        runtime.emit(Happening.TRIED, at)
        matched = False
        for match in candidates(runtime, arc, at) if arc.kind else ():
            matched = True
            yield from self._run(self._take, arc, match, kept)
        if not matched:
            if self._has_buffer and arc.kind == "WRD" and not is_empty(at.word):
                runtime.form(arc.test)  # SNePS runs it before it compares the word
            self._blocked(at, Block.LABEL if arc.kind else Block.FAULTY)

    def _select(self, arc: RunArc, at: Configuration) -> Iterator[Move]:
        commitment = Commitment(arc.onward)
        at.commitments += (commitment,)
        for inner in arc.inner:
            yield from self._try(inner, at)
            if commitment.is_made:
                return

    def _run(
        self,
        body: _Body,
        arc: RunArc,
        match: Configuration,
        kept: list[Configuration] | None = None,
    ) -> Iterator[Move]:
        """Runs grammar code for an arc: once, or once for each way that its PUSHATNs can go."""
        replay = Replay()
        while True:
            at = self.runtime.current = match.copy()
            self.replay = replay
            try:
                moves = body(arc, at)
            except Destination as destination:
                moves = self._go(at, destination.how, destination.state)
            except PopWith as pop:
                moves = [self._popped(at, pop.value)] if self._may_pop(at) else []
            except ArcFails:
                moves = self._blocked(at, Block.FAIL)
            if moves is _FELL_THROUGH and kept is not None:
                kept.append(at)
            yield from moves
            if not replay.advance():
                return

    def _take(self, arc: RunArc, at: Configuration) -> Sequence[Move]:
        runtime, kind = self.runtime, arc.kind
        if kind in ("POP", "POP!") and not self._may_pop(at):
            return ()
        registers = at.registers
        if runtime.form(arc.test) is None:
            return self._blocked(at, Block.TEST)
        if self._has_buffer:
            self._prepare_buffer(arc, at, registers)
        runtime.emit(Happening.TAKEN, at)
        if kind in _DESCENDING:
            return self._descend(arc, at)
        if kind not in ("POP", "POP!", "FAIL", "JUMP", "TO"):
            return self._finish(arc, at)
        runtime.evaluate_all(arc.actions)
        if kind == "FAIL":
            fail_from(arc.label, at)
        if kind in ("POP", "POP!"):
            return [self._popped(at, runtime.form(arc.label), is_final=kind == "POP!")]
        if self._has_buffer and kind == "TO":
            values = one_or_many(runtime.form(arc.form))
            at.word = runtime.in_front(values, buffer.without_front(at.word))
            return self._go(at, "MOVE", arc.label)
        return self._go(at, kind, arc.label)

    def _prepare_buffer(self, arc: RunArc, at: Configuration, before_test: Registers) -> None:
        if arc.kind not in ("CAT", "POP", "VIR"):
            at.registers = before_test
        if arc.kind in ("CAT", "VIR"):
            at.registers = {_LEX: at.word.value, **at.registers}
        if arc.kind == "CAT" and at.sense:
            at.word = buffer.with_root(self.runtime, at.word, at.sense)
        if arc.kind == "VIR":
            at.star, at.features = at.features.car, None
            at.word = self.runtime.in_front([at.star], at.word)

    def _finish(self, arc: RunArc, at: Configuration) -> Sequence[Move]:
        """Runs the actions of an arc whose destination is among them."""
        front = at.word
        last = self.runtime.evaluate_all(arc.actions)
        if self._has_buffer and last is not None and self.runtime.program.state(last):
            return self._go(at, "JUMP" if at.word is front else "MOVE", last)
        if arc.kind == "DO" and not (arc.onward and arc.onward.is_hidden):
            return _FELL_THROUGH
        if arc.onward:
            return self._enter(at, "TO", arc.onward)
        return self._blocked(at, Block.NO_DESTINATION)

    def _go(self, at: Configuration, how: str, name: Value) -> Sequence[Move]:
        state = self.runtime.program.state(name)
        if state is None:
            self._commit(at)
            return self._blocked(at, Block.UNDEFINED)
        if how != "PUSH" or at.arc is None:
            return self._enter(at, how, state)
        if at.arc.kind != "PUSH" or at.has_consumed:
            # Woods's final action: this level pops whatever that network pops.
            at.arc = replace(at.arc, kind="PUSH", actions=[_POP_WHAT_CAME])
        return [self.lower(at, state, at.word)]

    def _enter(self, at: Configuration, how: str, state: RunState) -> Sequence[Move]:
        """`how` is "TO", "JUMP", or "MOVE" when GATN's buffer has been advanced already."""
        advances = how == "TO" and not at.has_consumed
        following = (at.phrase_end or at.word).next
        if advances and not following:
            return self._blocked(at, Block.END)
        if not state.is_hidden:
            has_moved = advances or how == "MOVE"
            self.runtime.emit(Happening.ADVANCED if has_moved else Happening.JUMPED, at, state.name)
        self._commit(at, state if state.is_hidden else None)
        at.state, at.has_consumed = state, False
        at.sense = at.features = at.phrase_end = None
        if self._has_buffer and (at.sends or _LEX in at.registers):
            at.registers = {r: v for r, v in at.registers.items() if r is not _LEX} | at.sends
            at.sends = {}
        if not advances:
            at.idle += 1
            return [at]
        at.idle = 0
        return list(self._at_readings(at, following))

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

    def _descend(self, arc: RunArc, at: Configuration) -> Sequence[Move]:
        runtime = self.runtime
        runtime.evaluate_all(arc.before)
        word = at.word
        if arc.kind != "PUSH":
            word = buffer.for_callee(runtime, arc, word, runtime.form(arc.form))
        if self._has_buffer:
            self._commit(at)
        state = runtime.program.state(arc.label)
        return [self.lower(at, state, word)] if state else self._blocked(at, Block.UNDEFINED)

    def lower(self, at: Configuration, state: RunState, word: Word) -> Configuration:
        """The first configuration one level down. `at` becomes its caller."""
        self.runtime.emit(Happening.PUSHED, at, state.name)
        below = Configuration(state, word, Level(at.level.depth + 1, state, at))
        below.hold, below.arc, below.suspends = at.hold, at.arc, at.suspends
        below.idle, below.frame, below.trail = at.idle + 1, at.frame, at.trail
        below.registers = at.sends
        self.runtime.current = below
        self._set_defaults(below)
        return below

    def _set_defaults(self, at: Configuration) -> None:
        for register, form in at.state.default_registers:
            if register not in at.registers:
                self.runtime.set_register(register, self.runtime.default_value(form))

    def _may_pop(self, at: Configuration) -> bool:
        if at.holds_own:
            return bool(self._blocked(at, Block.HOLD))
        if at.level.depth == 0 and at.word.next and self.runtime.globals[USE_ALL_WORDS] is not None:
            return bool(self._blocked(at, Block.INPUT))
        return True

    def _popped(self, at: Configuration, value: Value, is_final: bool = False) -> Popped:
        if at.level.depth == 0:
            value = self.runtime.stored(value)
        self.runtime.emit(Happening.POPPED, at, at.level.entry.name, value)
        self._commit(at)
        return Popped(at, value, is_final)

    def resume(self, caller: Configuration, popped: Popped) -> Iterator[Move]:
        """The moves from the arc that pushed, now that the lower level has popped."""
        arc = caller.arc
        assert arc is not None

        def after_return(arc: RunArc, at: Configuration) -> Sequence[Move]:
            self.receive(at, popped)
            return self._finish(arc, at)

        return self._run(after_return, arc, caller)

    def receive(self, at: Configuration, popped: Popped) -> None:
        """Brings a lower level's value, input, hold list and lifted registers up to `at`."""
        below = popped.at
        at.hold, at.trail, at.sends, at.suspends = below.hold, below.trail, {}, below.suspends
        if below.word.position > at.word.position:
            at.idle = 0
        for lift in below.lifts:
            if lift.levels > 1:
                at.lifts += (Lift(lift.register, lift.value, lift.levels - 1),)
            else:
                at.registers = {**at.registers, lift.register: lift.value}
        if self._has_buffer and at.arc:
            buffer.after_return(self.runtime, at.arc, at, below.word, popped.value)
        else:
            at.word, at.star, at.has_consumed, at.sense = below.word, popped.value, True, None

    def _blocked(self, at: Configuration, why: Block) -> Sequence[Move]:
        self.runtime.emit(Happening.BLOCKED, at, value=why)
        return ()


_LEX = sym("LEX")
_FELL_THROUGH: Sequence[Move] = []


def fail_from(where: Value, at: Configuration) -> None:
    """Raises the signal for FAIL. `where` is ARC, STATE or *, PUSH, TOP, or a state's name."""
    name = str(where)
    if where is None or name == "ARC":
        raise ArcFails
    raise Backtrack(
        "STATE" if name == "*" else name if name in ("STATE", "PUSH", "TOP") else where, at
    )
