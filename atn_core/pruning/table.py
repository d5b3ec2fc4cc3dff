"""Memoised subnetworks: every way that a level can pop from a configuration, worked out once.

The arcs are run by the interpreter, registers and all. Configurations that agree in all that can
decide a test share one entry, which is what makes the number of entries polynomial.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from math import inf
from typing import TypeAlias

from atn_core.analysis.needs import Need
from atn_core.analysis.relevance import HELD, Relevance
from atn_core.engine.configuration import Configuration, Level
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.lightest_first import Guide
from atn_core.engine.program import RunState
from atn_core.engine.signals import Move, Popped
from atn_core.lexicon.words import Word
from atn_core.lisp.values import IDENTITY_TESTS, Cons, Value
from atn_core.pruning.weighted_chart import WeightedChart

#: How many paths lead to each way of popping. Ways of popping are numbered.
_Exits: TypeAlias = dict[int, int]


class NoTableError(Exception):
    """A configuration leads back to itself, or the grammar tells EQUAL values apart."""


class Table:
    """With `is_rough`, lists that begin alike count as equal. That is quick, but may miss paths."""

    def __init__(
        self,
        interpreter: Interpreter,
        relevance: Relevance,
        sees_levels: bool,
        is_rough: bool = False,
    ) -> None:
        self._interpreter = interpreter
        self._needs = relevance.needs
        self._sees_levels = sees_levels
        self._is_rough = is_rough
        self._entries: dict[Hashable, _Exits | None] = {}
        self._exit_numbers: dict[Hashable, int] = {}
        #: A real POP for each numbered way of popping.
        self._examples: list[Popped] = []
        self._shapes: dict[Hashable, int] = {}
        self._lists: dict[Cons, int] = {}
        #: How many there are, once the table is filled.
        self.parses = 0
        self._finishes: dict[tuple[Configuration, int], bool] = {}

    def fill(self, start: RunState, first: Sequence[Word]) -> None:
        tests = IDENTITY_TESTS.count
        self.parses = sum(self._total(self._interpreter.start(start, first), None).values())
        # An entry stands for all values that are EQUAL to its own, and EQ could tell them apart.
        if IDENTITY_TESTS.count != tests and not self._is_rough:
            raise NoTableError

    def is_hopeful(self, at: Configuration) -> bool:
        """Whether some parse goes through this configuration."""
        runtime = self._interpreter.runtime
        observer, runtime.observer = runtime.observer, None
        try:
            return any(self._can_finish(at.level, way) for way in self._exits(at))
        finally:
            runtime.observer = observer

    def _can_finish(self, level: Level, way: int) -> bool:
        caller = level.caller
        if caller is None:
            return True
        if (caller, way) not in self._finishes:
            further = self._total(self._resume(caller, way), caller.level)
            can_finish = False
            for onward in further:
                can_finish = can_finish or self._can_finish(caller.level, onward)
            self._finishes[caller, way] = can_finish
        return self._finishes[caller, way]

    def _exits(self, at: Configuration) -> _Exits:
        key = self._key(at)
        exits = self._entries.get(key)
        if exits is None:
            if key in self._entries:
                if self._is_rough:
                    return {}
                raise NoTableError
            self._entries[key] = None
            self._interpreter.runtime.budget.spend(2)
            exits = self._entries[key] = self._from(at)
        return exits

    def _from(self, at: Configuration) -> _Exits:
        return self._total(self._interpreter.moves(at), at.level)

    def _total(self, moves: Iterable[Move], level: Level | None) -> _Exits:
        """The exits of `level` by way of these moves."""
        parts: list[tuple[_Exits, int]] = []
        for move in list(moves):
            if isinstance(move, Popped):
                parts.append(({self._number(move): 1}, 1))
            elif level is None or move.level is level or move.level.caller is None:
                parts.append((self._exits(move), 1))
            else:
                caller = move.level.caller
                for way, paths in self._exits(move).items():
                    parts.append((self._total(self._resume(caller, way), level), paths))
        if len(parts) == 1 and parts[0][1] == 1:
            return parts[0][0]
        total: _Exits = {}
        for exits, factor in parts:
            self._interpreter.runtime.budget.spend(len(exits) // 32)
            for way, paths in exits.items():
                total[way] = total.get(way, 0) + paths * factor
        return total

    def _resume(self, caller: Configuration, way: int) -> Iterable[Move]:
        popped = self._examples[way]
        shift = caller.level.depth + 1 - popped.at.level.depth
        if shift and popped.at.hold:
            at = popped.at.copy()
            at.hold = tuple(held._replace(depth=held.depth + shift) for held in at.hold)
            popped = popped._replace(at=at)
        self._interpreter.runtime.budget.step()
        return self._interpreter.resume(caller, popped)

    def _number(self, popped: Popped) -> int:
        at = popped.at
        place = at.arc.source if at.arc else None
        # Essences are comparable only under one need: a value that nothing needs is not NIL.
        value = self._essence(place, self._interpreter.result(popped.value))
        key = (self._needs.get(place), value, *self._carried(at))
        number = self._exit_numbers.setdefault(key, len(self._examples))
        if number == len(self._examples):
            self._examples.append(popped)
        return number

    def _key(self, at: Configuration) -> Hashable:
        above = at.levels()[1:] if self._sees_levels else ()
        return (
            at.state,
            at.level.depth == 0,
            self._registers(at.registers),
            self._registers(at.sends),
            *self._carried(at),
            *((up.state, up.arc, self._registers(up.registers)) for up in above),
        )

    def essence(self, at: Configuration) -> Hashable:
        """All on its own level that can decide a test, apart from the word."""
        return (
            at.state,
            self._registers(at.registers),
            self._registers(at.sends),
            self._carried(at)[1:],
        )

    def _carried(self, at: Configuration) -> tuple[Hashable, ...]:
        """What a level hands back when it pops, apart from the value."""
        if not at.hold and not at.lifts:
            return (at.word,)
        hold = [
            (
                h.category,
                at.level.depth - h.depth,
                self._shape(h.features),
                self._essence(HELD, h.value),
            )
            for h in at.hold
        ]
        lifts = {
            (lift.register, lift.levels): self._essence(lift.register, lift.value)
            for lift in at.lifts
            if lift.register in self._needs
        }
        return at.word, tuple(hold), frozenset(lifts.items())

    def _registers(self, registers: dict[Value, Value]) -> Hashable:
        needs = self._needs
        return frozenset([(r, self._essence(r, v)) for r, v in registers.items() if r in needs])

    def _essence(self, place: object, value: Value) -> Hashable:
        need = self._needs.get(place, Need.NOTHING)
        if need is Need.VALUE:
            return self._shape(value)
        if need is Need.HEAD:
            return (self._shape(value.car),) if type(value) is Cons else self._shape(value)
        return need is Need.TRUTH and value is not None

    def _shape(self, value: Value) -> Hashable:
        """Equal for values that are EQUAL."""
        if type(value) is not Cons:
            return (type(value).__name__, value)
        if self._is_rough:
            return ("list", None if type(value.car) is Cons else value.car)
        if value not in self._lists:
            self._interpreter.runtime.budget.spend()
            pair = (self._shape(value.car), self._shape(value.cdr))
            self._lists[value] = self._shapes.setdefault(pair, len(self._shapes))
        return self._lists[value]


class WeightedTable(Table, Guide):
    """Its entries hold the least weight of each way of popping, so it guides a search exactly."""

    #: Spares the arcs that the skeleton rules out.
    chart: WeightedChart | None = None

    @cached_property
    def _remainders(self) -> dict[tuple[Configuration, int], float]:
        return {}

    def rest(self, at: Configuration) -> float:
        runtime = self._interpreter.runtime
        observer, runtime.observer = runtime.observer, None
        try:
            return self._to_finish(at.level, self._exits(at))
        finally:
            runtime.observer = observer

    def _to_finish(self, level: Level, exits: _Exits) -> float:
        least, caller = inf, level.caller
        for way, weight in exits.items():
            if caller and (caller, way) not in self._remainders:
                further = self._after(caller, way, caller.level)
                self._remainders[caller, way] = self._to_finish(caller.level, further)
            least = min(least, weight + self._remainders[caller, way] if caller else weight)
        return least

    def _from(self, at: Configuration) -> _Exits:
        interpreter = self._interpreter
        if self.chart is None or (cells := self.chart.cells_by_arc(at)) is None:
            return self._total(interpreter.moves(at), at.level, at.weight)
        moves = [move for arc in cells for move in interpreter.along(arc, at)]
        return self._total(moves, at.level, at.weight)

    def _after(self, caller: Configuration, way: int, level: Level | None) -> _Exits:
        return self._total(self._resume(caller, way), level, self._examples[way].at.weight)

    def _total(self, moves: Iterable[Move], level: Level | None, before: float = 0) -> _Exits:
        """`before` is what the path weighed before these moves."""
        parts: list[tuple[_Exits, float]] = []
        for move in list(moves):
            if isinstance(move, Popped):
                parts.append(({self._number(move): 0}, move.at.weight))
            elif level is None or move.level is level or move.level.caller is None:
                parts.append((self._exits(move), move.weight))
            else:
                for way, weight in self._exits(move).items():
                    parts.append((self._after(move.level.caller, way, level), move.weight + weight))
        total: _Exits = {}
        for exits, so_far in parts:
            self._interpreter.runtime.budget.spend(len(exits) // 32)
            for way, weight in exits.items():
                whole = weight + int(so_far - before)
                total[way] = min(whole, total.get(way, whole))
        return total
