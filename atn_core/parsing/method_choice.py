"""The compiled engine: which way of searching to use for a sentence, and when to change.

Plain search is quickest when it works, so it goes first. If the grammar has no effects and the
search drags on, it starts again with the chart, and then with the table. All give the same parses
in the same order.
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import IntEnum, auto
from functools import cached_property
from itertools import combinations, pairwise

from atn_core.analysis.effects import Trait, Traits
from atn_core.analysis.relevance import Relevance
from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import ImpatienceError
from atn_core.compiler.machine import Machine
from atn_core.compiler.plan import Plan
from atn_core.engine.buffer import interpreter_for
from atn_core.engine.configuration import Configuration
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.loops import endless_loop
from atn_core.engine.program import RunState
from atn_core.engine.runtime import PARSE_TREES, USE_ALL_WORDS, Runtime
from atn_core.engine.search import Frame, Search
from atn_core.lexicon.words import Word
from atn_core.lisp.values import T, Value
from atn_core.model.uses import Kind
from atn_core.pruning.chart import Chart, Planner
from atn_core.pruning.likeness import Likeness
from atn_core.pruning.table import NoTableError, Table, WeightedTable
from atn_core.pruning.weighted_chart import WeightedChart
from atn_core.pruning.weighted_skeleton import WeightedSkeleton

#: Gets each parse in order. True ends the search.
Take = Callable[[Value], bool]

# In steps. The chart costs about as much as 100 steps a word, and less where few arcs have tests.
_PATIENCE_A_WORD = 100
_PATIENCE_A_WORD_WITHOUT_TESTS = 6
_ARCS_TO_A_TEST = 8
_GUIDED_PATIENCE_A_WORD = 300
_LOOP_PATIENCE = 50_000
_TABLE_PATIENCE = 600_000
_WEIGHTED_TABLE_PATIENCE = 100_000
_ROUNDS_OF_A_LOOP = 3
_VISITS_TO_A_LOOP = 100
# Compiled states use Python's stack, and a search with effects cannot start again if it runs out.
_LONGEST_WITH_EFFECTS = 2_000
_UNLIMITED = sys.maxsize


class Method(IntEnum):
    PLAIN = auto()
    CHART = auto()  # plain search, kept off the paths that the skeleton rules out
    TABLE = auto()


class CompiledEngine:
    def __init__(self, runtime: Runtime, interrupts: Interrupts, traits: Traits) -> None:
        self._runtime = runtime
        self._interrupts = interrupts
        self._traits = traits
        self._has_effects = traits.has_effects
        #: The quicker methods before this one are passed over, where the grammar allows it.
        self.first_method = Method.PLAIN
        self.plan = Plan(runtime, traits)
        self.machine = Machine(self.plan, interrupts)
        self._interpreter = interpreter_for(runtime, interrupts.readings)
        arcs = traits.grammar.written_arcs
        tested = sum(arc.test is not None and arc.test.symbol is not T for arc in arcs)
        is_bare = tested * _ARCS_TO_A_TEST < len(arcs)
        self._patience = _PATIENCE_A_WORD_WITHOUT_TESTS if is_bare else _PATIENCE_A_WORD
        # A cut must find states that a nested or resumed search has on a stack of its own.
        cuts_across = Trait.CUTS in traits.whole and Trait.DIVERTS in traits.whole
        self._is_interpreted = cuts_across or Trait.REDEFINES in traits.whole

    def suited_to(self, first: tuple[Word, ...]) -> CompiledEngine:
        """Interrupts rule out pruning, but only in a sentence that has one of their words."""
        is_unprunable = self._has_effects or self._traits.leaves_arcs
        if is_unprunable or not self._traits.interrupts or self._interrupts.are_met(first):
            return self
        # With a skeleton, no word that is not in the sentence can be read.
        return self._uninterrupted if self._uninterrupted.plan.skeleton else self

    @cached_property
    def _uninterrupted(self) -> CompiledEngine:
        traits = Traits(self._traits.grammar, self._traits.redefined, meets_interrupts=False)
        engine = CompiledEngine(self._runtime, self._interrupts, traits)
        engine.first_method = self.first_method
        return engine

    def search(self, start: RunState, first: tuple[Word, ...], length: int, take: Take) -> None:
        run = _Run(self._interpreter, take)
        if self._is_interpreted or (self._has_effects and length > _LONGEST_WITH_EFFECTS):
            run.pull(self.interpret(start, first, length), _UNLIMITED)
            return
        if self.first_method > Method.PLAIN and not self._has_effects:
            self.suited_to(first)._search_with_care(run, start, first, length)
            return
        try:
            patience = _UNLIMITED if self._has_effects else self._patience * length
            self.machine.run(start, first, run.begin(patience))
        except (ImpatienceError, RecursionError) as stop:
            if self._has_effects:
                raise self._loop_in(stop) from None
            patience = self._patience_for_loop(stop)
        else:
            return
        if not (patience and run.tries(self.interpret(start, first, length), patience)):
            self.suited_to(first)._search_with_care(run, start, first, length)

    def search_briefly(
        self, start: RunState, first: tuple[Word, ...], length: int, take: Take
    ) -> bool:
        """Plain search alone, for a grammar without effects. False if it ran out of patience."""
        try:
            if not self._is_interpreted:
                self.machine.run(
                    start, first, _Run(self._interpreter, take).begin(self._patience * length)
                )
        except (ImpatienceError, RecursionError):
            return False
        return not self._is_interpreted

    def _search_with_care(
        self, run: _Run, start: RunState, first: tuple[Word, ...], length: int
    ) -> None:
        machine, chart = self.machine, None
        if skeleton := self.plan.skeleton:
            self._runtime.budget.restart()
            chart = Chart(self._planner, first, self._runtime.budget)
            if not chart.accepts(skeleton.numbers[start.name]):
                return
        if chart and self._traits.may_prune:
            machine = self._guided
            if self.first_method < Method.TABLE:
                with suppress(ImpatienceError, RecursionError):
                    machine.run(start, first, run.begin(_GUIDED_PATIENCE_A_WORD * length), chart)
                    return
            if table := self.table(start, first):
                run.pull(self.interpret(start, first, length, table.is_hopeful), _UNLIMITED)
                return
        try:
            machine.run(
                start, first, run.begin(_UNLIMITED), chart if self._traits.may_prune else None
            )
        except RecursionError:
            run.pull(self.interpret(start, first, length), _UNLIMITED)

    def interpret(
        self,
        start: RunState,
        first: tuple[Word, ...],
        length: int,
        is_hopeful: Callable[[Configuration], bool] | None = None,
    ) -> Iterator[Value]:
        return Search(self._interpreter, length, is_hopeful).parses(start, first)

    def table(
        self,
        start: RunState,
        first: tuple[Word, ...],
        patience: int = _TABLE_PATIENCE,
        is_rough: bool = False,
    ) -> Table | None:
        """The filled table, if the grammar and sentence allow one."""
        if not self.is_tabular:
            return None
        self._runtime.globals[PARSE_TREES] = None
        table = Table(self._interpreter, self._relevance, self._sees_levels, is_rough)
        return table if self._fills(table, start, first, patience) else None

    def weighted_table(
        self, start: RunState, first: tuple[Word, ...], chart: WeightedChart | None
    ) -> WeightedTable | None:
        """For a search that is under way, and so may be observed."""
        if not self.is_tabular:
            return None
        runtime = self._runtime
        table = WeightedTable(self._interpreter, self._relevance, self._sees_levels)
        table.chart = chart
        observer, runtime.observer = runtime.observer, None
        try:
            with runtime.budget.aside():
                is_filled = self._fills(table, start, first, _WEIGHTED_TABLE_PATIENCE)
        finally:
            runtime.observer = observer
        return table if is_filled else None

    def _fills(self, table: Table, start: RunState, first: tuple[Word, ...], patience: int) -> bool:
        self._runtime.budget.restart(patience)
        try:
            table.fill(start, first)
        except (ImpatienceError, NoTableError, RecursionError, LispError):
            return False
        return True

    @property
    def _sees_levels(self) -> bool:
        return Trait.SEES_LEVELS in self._traits.whole

    def likeness(self) -> Likeness | None:
        if not self.is_tabular:
            return None
        return Likeness(self._interpreter, self._shallow_relevance, self._relevance)

    @cached_property
    def _shallow_relevance(self) -> Relevance:
        """A value that is held, sent or read from below may end up in a tree that is seen."""
        traits = self._traits
        goes_down = traits.grammar.uses[Kind.SEND] or Trait.HOLDS in traits.whole
        return self._relevance if goes_down or self._sees_levels else Relevance(traits, False)

    def weighted_chart(self, first: tuple[Word, ...], ends_anywhere: bool) -> WeightedChart | None:
        if not (self.plan.skeleton and self.may_reorder):
            return None
        self._runtime.budget.restart()
        return WeightedChart(self._weighted_skeleton, first, self._runtime.budget, ends_anywhere)

    @property
    def may_reorder(self) -> bool:
        return self._traits.may_prune

    @cached_property
    def _weighted_skeleton(self) -> WeightedSkeleton:
        assert self.plan.skeleton is not None
        return WeightedSkeleton(self.plan.skeleton, self._guided.word_test)

    @cached_property
    def is_tabular(self) -> bool:
        traits = self._traits
        sees_too_much = Trait.SEES_ALL_REGISTERS in traits.whole or traits.pops_see_star
        return traits.may_prune and self.plan.skeleton is not None and not sees_too_much

    @cached_property
    def _relevance(self) -> Relevance:
        return Relevance(self._traits)

    @cached_property
    def _guided(self) -> Machine:
        return Machine(self.plan, self._interrupts, is_guided=True)

    @cached_property
    def _planner(self) -> Planner:
        assert self.plan.skeleton is not None
        must_use_all_words = self._runtime.globals[USE_ALL_WORDS] is not None
        return Planner(self.plan.skeleton, self._guided.word_test, must_use_all_words)

    def _patience_for_loop(self, stop: BaseException) -> int:
        """How long the interpreter may take to name a loop, which pruning might hide. 0 if none."""
        if self.plan.skeleton and not self.plan.skeleton.order.closing_cycles:
            return 0
        path = self.machine.path(stop)
        here = [at for at in path if at.word is path[-1].word][-_VISITS_TO_A_LOOP:]
        for earlier, later in combinations(here, 2):
            is_same = (earlier.registers, earlier.hold) == (later.registers, later.hold)
            if earlier.state is later.state and is_same:
                return _UNLIMITED
        rounds = Counter(at.state for at in here)
        return _LOOP_PATIENCE if max(rounds.values(), default=0) > _ROUNDS_OF_A_LOOP else 0

    def _loop_in(self, stop: BaseException) -> LimitError:
        path = self.machine.path(stop)[-_VISITS_TO_A_LOOP:]
        if len(path) < _VISITS_TO_A_LOOP:
            return LimitError("grammar code is nested past the limit of the stack")
        for before, at in pairwise(path):
            at.frame = Frame(at, before.frame, [], 0)
        self._runtime.current = path[-2]
        return endless_loop(path[-2])


class _Run:
    """Passes each parse on once, however often the search starts again."""

    __slots__ = ("_given", "_patience", "_result", "_runtime", "_seen", "_take")

    def __init__(self, interpreter: Interpreter, take: Take) -> None:
        self._runtime = interpreter.runtime
        self._result = interpreter.result
        self._take = take
        self._given = 0

    def begin(self, patience: int) -> Callable[..., bool]:
        self._seen = 0
        self._patience = patience
        self._runtime.globals[PARSE_TREES] = None
        self._runtime.budget.restart(patience)
        return self._accept

    def _accept(self, value: Value, *path: object) -> bool:
        self._seen += 1
        if self._seen > self._given:
            self._given = self._seen
            if self._take(self._result(value)):
                return True
        self._runtime.budget.restart(self._patience)
        return False

    def pull(self, values: Iterator[Value], patience: int) -> None:
        accept = self.begin(patience)
        any(map(accept, values))

    def tries(self, values: Iterator[Value], patience: int) -> bool:
        """False if patience ran out first."""
        try:
            self.pull(values, patience)
        except ImpatienceError:
            return False
        return True
