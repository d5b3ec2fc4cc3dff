"""Lets the interpreter run the arcs that have no direct Python form, among those that do."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeAlias

from atn_core.compiler.cuts import Cuts
from atn_core.engine.configuration import Configuration, Held, Level, Lift
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.program import RunState
from atn_core.engine.signals import Backtrack, Move, Popped
from atn_core.lexicon.words import Word
from atn_core.lisp.values import Symbol, Value

#: Registers by symbol; lifted values by (symbol, levels); waiting SENDRs and `*` by these strings.
Regs: TypeAlias = dict[Any, Value]
Hold: TypeAlias = tuple[Held, ...]
CompiledLevel: TypeAlias = tuple[Any, ...]
StateFunction: TypeAlias = Callable[[Word, Regs, Hold, CompiledLevel], object]
_SENDS, _STAR = "sends", "*"


class Bridge:
    def __init__(
        self,
        interpreter: Interpreter,
        interrupts: Interrupts,
        cuts: Cuts,
        function_of: Callable[[RunState], StateFunction],
    ) -> None:
        self._interpreter = interpreter
        self._interrupts = interrupts
        self._cuts = cuts
        self._function_of = function_of
        #: The paths that SUSPEND has set aside.
        self.suspended: deque[Callable[[], object]] = deque()

    def interpret(
        self, arcs: RunState, word: Word, regs: Regs, hold: Hold, level: CompiledLevel
    ) -> bool:
        at = self._configuration(arcs, word, regs, hold, level)
        return self.follow(self._interpreter.moves(at), level)

    def advance(
        self,
        arcs: RunState,
        state: StateFunction,
        word: Word,
        regs: Regs,
        hold: Hold,
        level: CompiledLevel,
    ) -> bool:
        """Consumes a word in a grammar with word interrupts."""
        for following in word.next:
            at = self._configuration(arcs, following, regs, hold, level)
            at.arc = arcs.arcs[0]
            self._interpreter.runtime.current = at
            for reading in self._interrupts.readings(following):
                if state(reading, _regs_of(at), at.hold, level):
                    return True
        return False

    def follow(self, moves: Iterable[Move], level: CompiledLevel) -> bool:
        try:
            for move in moves:
                at = move.at if isinstance(move, Popped) else move
                if at.suspends:
                    at.suspends = False
                    self.suspended.append(partial(self.follow, [move], level))
                elif self._take(move, level):
                    return True
        except Backtrack as failure:
            self._cuts.fail_from(failure.where, level)
        return False

    def _take(self, move: Move, level: CompiledLevel) -> bool:
        if isinstance(move, Popped):
            at = move.at
            if level[0](move.value, at.word, at.hold, _regs_of(at), level):
                return True
            if move.is_final:
                self._cuts.fail_from("PUSH", level)
            return False
        if move.level.depth > level[3]:
            level = (self._resume, move.level, level, move.level.depth, -1)
        if move.state.is_hidden:
            return self.follow(self._interpreter.moves(move), level)
        return bool(self._function_of(move.state)(move.word, _regs_of(move), move.hold, level))

    def _resume(
        self, value: Value, word: Word, hold: Hold, regs: Regs, level: CompiledLevel
    ) -> bool:
        lower: Level = level[1]
        assert lower.caller is not None
        at = self._configuration(lower.entry, word, regs, hold, level)
        return self.follow(self._interpreter.resume(lower.caller, Popped(at, value)), level[2])

    def _configuration(
        self, state: RunState, word: Word, regs: Regs, hold: Hold, level: CompiledLevel
    ) -> Configuration:
        # Where code can look at higher levels, every descent comes through `_take`.
        known = level[1] if isinstance(level[1], Level) else Level(level[3], state, None)
        at = Configuration(state, word, known)
        at.hold, at.sends, at.star = hold, regs.get(_SENDS, {}), regs.get(_STAR, word.value)
        at.registers = {name: value for name, value in regs.items() if type(name) is Symbol}
        at.lifts = tuple(Lift(key[0], v, key[1]) for key, v in regs.items() if type(key) is tuple)
        return at


def _regs_of(at: Configuration) -> Regs:
    regs: Regs = {**at.registers, _STAR: at.star}
    for lift in at.lifts:
        regs[lift.register, lift.levels] = lift.value
    if at.sends:
        regs[_SENDS] = at.sends
    return regs
