"""Searches that give parses in order of weight, and in depth-first order where weights tie."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from heapq import heapify, heappop, heappush
from math import inf
from typing import TypeAlias

from atn_core.engine.configuration import Configuration
from atn_core.engine.events import Happening
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.program import RunArc
from atn_core.engine.search import Frame, Search
from atn_core.engine.signals import Move, Popped
from atn_core.lexicon.words import Word
from atn_core.lisp.values import IDENTITY_TESTS

#: The least that a parse this way can weigh; the choices made so far, one character each, which
#: sort in depth-first order; where the path stands; and the one arc to try, if it has been chosen.
_Path: TypeAlias = tuple[float, str, Move, RunArc | None]
# In moves since the last parse.
_PATIENCE_A_WORD = 300
_MOVES_A_WORD_WITHOUT_FAILURES = 15


class Guide:
    """Tells the least weight that a path has yet to gain. It may say too little, never too much."""

    def rest(self, at: Configuration) -> float:
        """Infinite if no parse goes this way."""
        return 0.0

    def rest_by_arc(self, at: Configuration) -> Sequence[tuple[float, RunArc]] | None:
        """The same for each arc that may lead to a parse, in order. None if it cannot tell."""
        return None


class LightestFirst(Search):
    """A* over the interpreter's moves, for a grammar whose paths can be tried in any order.

    If it meets failures, it asks for `likeness`, which is equal for paths that will fare alike.
    If it drags on even so, it asks once for a `better_guide`.
    With `end`, a parse must pop at that word.
    """

    def __init__(
        self,
        interpreter: Interpreter,
        word_count: int,
        guide: Guide,
        likeness: Callable[[], Callable[[Configuration], Hashable] | None],
        better_guide: Callable[[], Guide | None] = lambda: None,
        end: Word | None = None,
    ) -> None:
        super().__init__(interpreter, word_count)
        self._guide = guide
        self._better_guide = better_guide
        self._end = end
        self._patience = _PATIENCE_A_WORD * (word_count + 1)
        self._fruitless_moves = 0
        self._has_asked = False
        self._usual_moves = _MOVES_A_WORD_WITHOUT_FAILURES * (word_count + 1)
        self._likeness = cache(likeness)
        #: The weight and choices of the best path of each kind since the last parse.
        self._leaders: dict[Hashable, tuple[float, str]] = {}
        #: Paths that cannot give the next parse, since a better one is just like them.
        self._waiting: list[_Path] = []
        self._identity_tests = IDENTITY_TESTS.count
        self._paths: list[_Path] = []
        self._first: Iterable[Move] | None = None

    def begin(self, first: Iterable[Move]) -> None:
        self._first, self._paths, self.is_over = first, [], False

    def step(self, moves: int = 1) -> Popped | None:
        if self._first is not None:
            self._add(self._first, "")
            self._first = None
        parse = None
        while self._paths and moves and not parse:
            moves -= 1
            self._fruitless_moves += 1
            if self._fruitless_moves > self._patience and not self._has_asked:
                self._change_guide()
                continue
            path = heappop(self._paths)
            if self._fruitless_moves > self._usual_moves and self._is_led(path):
                self._waiting.append(path)
            else:
                parse = self._extend(*path[1:])
            if self._leaders and (parse or IDENTITY_TESTS.count != self._identity_tests):
                for waiting in self._waiting:
                    heappush(self._paths, waiting)
                self._leaders, self._waiting = {}, []
        self.is_over = not self._paths
        if parse:
            self._fruitless_moves = 0
            self._runtime.emit(Happening.ACCEPTED, parse.at, value=parse.value)
        return parse

    def _is_led(self, path: _Path) -> bool:
        """Likeness goes by EQUAL, so it ends once the grammar has told EQUAL values apart."""
        _, choices, move, arc = path
        if arc or isinstance(move, Popped) or IDENTITY_TESTS.count != self._identity_tests:
            return False
        if (likeness := self._likeness()) is None:
            return False
        own = (move.weight, choices)
        leader = self._leaders.setdefault(likeness(move), own)
        is_loop = own[0] == leader[0] and choices.startswith(leader[1])
        return own > leader and not is_loop

    def _extend(self, choices: str, move: Move, arc: RunArc | None) -> Popped | None:
        interpreter = self._interpreter
        if isinstance(move, Popped):
            return move
        if arc:
            self._add(interpreter.along(arc, move), choices)
            return None
        if not move.state.is_hidden:
            move.frame = Frame(move, move.frame, [], 0)
            if move.idle:
                self._watch_for_loop(move)
            self._runtime.emit(Happening.ENTERED, move)
        arcs = self._guide.rest_by_arc(move)
        if arcs is None:
            self._add(interpreter.moves(move), choices)
        elif len(arcs) == 1:
            self._add(interpreter.along(arcs[0][1], move), choices)
        else:
            for number, (rest, each) in enumerate(arcs):
                heappush(self._paths, (move.weight + rest, choices + chr(number), move, each))
        return None

    def _add(self, moves: Iterable[Move], choices: str) -> None:
        listed = list(moves)
        for number, move in enumerate(listed):
            further = choices + chr(number) if len(listed) > 1 else choices
            if not isinstance(move, Popped):
                if (rest := self._guide.rest(move)) < inf:
                    heappush(self._paths, (move.weight + rest, further, move, None))
            elif caller := move.at.level.caller:
                self._add(self._interpreter.resume(caller, move), further)
            elif self._end is None or move.at.word is self._end:
                heappush(self._paths, (move.at.weight, further, move, None))

    def _change_guide(self) -> None:
        self._has_asked = True
        if guide := self._better_guide():
            self._guide, paths = guide, []
            for least, choices, move, arc in self._paths:
                if not isinstance(move, Popped):
                    least = max(least, move.weight + guide.rest(move))
                if least < inf:
                    paths.append((least, choices, move, arc))
            heapify(paths)
            self._paths = paths


class ListedThenSorted(Search):
    """For cuts and effects, which mean what they do only in depth-first order."""

    def begin(self, first: Iterable[Move]) -> None:
        super().begin(first)
        self._found: deque[Popped] = deque()
        self._is_listed = False

    def step(self, moves: int = 1) -> Popped | None:
        if not self._is_listed:
            self._runtime.descend = self.descend
            agenda = self._agenda
            if found := self._advance(agenda, moves):
                self._found.append(found)
            if agenda.stack or agenda.suspended:
                return None
            self._found = deque(sorted(self._found, key=lambda parse: parse.at.weight))
            self._is_listed = True
        parse = self._found.popleft() if self._found else None
        self.is_over = not self._found
        if parse:
            self._runtime.emit(Happening.ACCEPTED, parse.at, value=parse.value)
        return parse
