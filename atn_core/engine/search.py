"""The depth-first search, on an explicit stack."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from atn_core.base.errors import LimitError
from atn_core.base.limits import MAX_IDLE_MOVES
from atn_core.engine.configuration import Configuration, Registers
from atn_core.engine.events import Happening
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.loops import endless_loop, is_looping, repeats_of_push
from atn_core.engine.program import RunState
from atn_core.engine.signals import Backtrack, Move, Popped
from atn_core.lexicon.words import Word
from atn_core.lisp.values import Value, sym

_FAIL = sym("FAIL")
_DEEPEST_NESTED_SEARCH = 1_500
#: A left-recursive level that leads to a parse must read a word, or take a held item, later on.
_SPARE_RECURSIONS = 50


class Frame(NamedTuple):
    """A state on the current path. `before` skips the networks that have popped."""

    at: Configuration
    before: Frame | None
    stack: list[_Choice]
    height: int


class _Choice(NamedTuple):
    moves: Iterator[Move]
    frame: Frame | None


class _Agenda:
    """What is left to try on the way to a POP from the level below `caller`."""

    __slots__ = ("caller", "stack", "suspended")

    def __init__(self, first: Iterable[Move], caller: Configuration | None) -> None:
        self.caller = caller
        self.stack = [_Choice(iter(first), None)]
        self.suspended: deque[list[_Choice]] = deque()


class Search:
    """Either take its `parses`, or `begin` it and then `step` until it `is_over`.

    `is_hopeful` may rule out configurations, but never one that leads to a parse.
    """

    def __init__(
        self,
        interpreter: Interpreter,
        word_count: int,
        is_hopeful: Callable[[Configuration], bool] | None = None,
    ) -> None:
        self._interpreter = interpreter
        self._runtime = interpreter.runtime
        self._most_idle = MAX_IDLE_MOVES + 2 * word_count
        self._most_recursions = _SPARE_RECURSIONS + 2 * word_count
        self._idlest: Configuration | None = None
        self._is_hopeful = is_hopeful
        self._nesting = 0
        self._agenda = _Agenda((), None)
        self.is_over = True

    def parses(self, start: RunState, first: Sequence[Word]) -> Iterator[Value]:
        self.begin(self._interpreter.start(start, first))
        while not self.is_over:
            if parse := self.step(sys.maxsize):
                yield parse.value

    def begin(self, first: Iterable[Move]) -> None:
        self._agenda = _Agenda(first, None)
        self.is_over = False

    def step(self, moves: int = 1) -> Popped | None:
        """Makes that many moves, or fewer if one completes a parse, which it gives."""
        agenda = self._agenda
        self._runtime.descend = self.descend
        try:
            parse = self._advance(agenda, moves)
            if parse:
                self._runtime.emit(Happening.ACCEPTED, parse.at, value=parse.value)
        except LimitError as error:
            # A loop can use up the steps long before it has gone round often enough to be sure of.
            if error.message.startswith("stopped") and self._idlest and is_looping(self._idlest):
                error.message += f", after {endless_loop(self._idlest).message}"
            raise
        self.is_over = not (agenda.stack or agenda.suspended)
        return parse

    def _advance(self, agenda: _Agenda, moves: int) -> Popped | None:
        """The next POP to the agenda's caller, unless the moves or the agenda run out first."""
        stack, suspended, caller = agenda.stack, agenda.suspended, agenda.caller
        for _ in range(moves):
            if not stack:
                if not suspended:
                    break
                stack += suspended.popleft()
            try:
                move = next(stack[-1].moves, None)
            except Backtrack as failure:
                if failure.where == "TOP":
                    suspended.clear()
                self._fail(failure, stack, is_nested=caller is not None)
                continue
            if move is None:
                self._leave(stack, len(stack) - 1)
                continue
            at = move.at if isinstance(move, Popped) else move
            if at.suspends:
                suspended.append(_set_aside(move, at, stack))
            elif not isinstance(move, Popped):
                self._enter(move, stack)
            else:
                above = at.level.caller
                if move.is_final:
                    del stack[_base_of_level(at, stack) :]
                if above is caller or above is None:
                    return move
                stack.append(_Choice(self._interpreter.resume(above, move), None))
        return None

    def _enter(self, at: Configuration, stack: list[_Choice]) -> None:
        if self._is_hopeful and not self._is_hopeful(at):
            return
        frame = None
        if not at.state.is_hidden:
            frame = at.frame = Frame(at, at.frame, stack, len(stack))
            if at.idle:
                self._watch_for_loop(at)
            self._runtime.emit(Happening.ENTERED, at)
        stack.append(_Choice(self._interpreter.moves(at), frame))

    def _watch_for_loop(self, at: Configuration) -> None:
        if self._idlest is None or at.idle > self._idlest.idle:
            self._idlest = at
        if at.idle > self._most_recursions and (
            at.idle > self._most_idle or repeats_of_push(at) > self._most_recursions
        ):
            raise endless_loop(at)

    def _leave(self, stack: list[_Choice], height: int) -> None:
        while len(stack) > height:
            if frame := stack.pop().frame:
                self._runtime.emit(Happening.FAILED, frame.at)

    def _fail(self, failure: Backtrack, stack: list[_Choice], is_nested: bool) -> None:
        frame = failure.at.frame
        if failure.where == "PUSH":
            self._leave(stack, _base_of_level(failure.at, stack))
            return
        if failure.where not in ("STATE", "TOP"):
            while frame and frame.at.state.name != failure.where:
                frame = frame.before
            # A state that is not on the path cannot be failed from, so this one fails.
            frame = frame or failure.at.frame
        if frame and failure.where != "TOP" and _is_on(frame, stack):
            self._leave(stack, frame.height)
            return
        self._leave(stack, 0)
        if is_nested and (failure.where == "TOP" or (frame and frame.stack is not stack)):
            raise failure

    def descend(self, state: RunState, registers: Registers) -> Value:
        """PUSHATN and RESUME."""
        interpreter, runtime = self._interpreter, self._runtime
        at, replay = runtime.path, interpreter.replay
        assert replay is not None

        def search() -> Iterator[Popped]:
            caller = at.copy()
            caller.sends = registers | at.sends
            agenda = _Agenda([interpreter.lower(caller, state, at.word)], caller)
            while popped := runtime.budget.nested(lambda: self._advance(agenda, sys.maxsize)):
                yield popped

        if self._nesting > _DEEPEST_NESTED_SEARCH:
            raise LimitError(f"PUSHATN is nested past the limit of {_DEEPEST_NESTED_SEARCH:,}")
        self._nesting += 1
        try:
            popped = replay.outcome(search)
        finally:
            self._nesting -= 1
            runtime.current, interpreter.replay = at, replay
        if popped is None:
            at.sends = {}
            return _FAIL
        interpreter.receive(at, popped)
        return popped.value


def _set_aside(move: Move, at: Configuration, stack: list[_Choice]) -> list[_Choice]:
    """Takes a suspended move off the stack, with the choices of the level that it names."""
    level, at.suspends = at.suspends, False
    aside = [_Choice(iter([move]), None)]
    if inside := next((each for each in at.levels() if each.level is level), None):
        base = _base_of_level(inside, stack)
        # Each choice comes back at its own height, where a FAIL looks for it.
        aside[:0] = [_Choice(iter(()), None)] * base + stack[base:]
        del stack[base:]
    return aside


def _is_on(frame: Frame, stack: list[_Choice]) -> bool:
    return frame.height < len(stack) and stack[frame.height].frame is frame


def _base_of_level(at: Configuration, stack: list[_Choice]) -> int:
    """The height of the stack when this level was entered."""
    frame, base = at.frame, 0
    while frame and frame.at.level is at.level:
        base = frame.height if _is_on(frame, stack) else 0
        frame = frame.before
    return base
