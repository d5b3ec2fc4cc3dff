"""Searches for a sentence's parses with either engine, and says where any error happened."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import NamedTuple

from atn_core.analysis.effects import Traits
from atn_core.base.errors import AtnError, LimitError, LispError
from atn_core.engine.buffer import interpreter_for, word_met
from atn_core.engine.events import Observer
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.lightest_first import Guide, LightestFirst, ListedThenSorted
from atn_core.engine.program import RunState
from atn_core.engine.runtime import PARSE_TREES, USE_ALL_WORDS, Runtime
from atn_core.engine.search import Search
from atn_core.engine.signals import Popped
from atn_core.engine.trace import arc_title
from atn_core.lexicon.words import Word, has_weights
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Value
from atn_core.parsing.method_choice import CompiledEngine, Take
from atn_core.parsing.steps import Steps
from atn_core.pruning.table import Table
from atn_core.pruning.weighted_chart import ChartGuide

#: What grammar code can bring about, and `placed` makes a message of.
FAILURES = (LispError, LimitError, RecursionError, MemoryError)
_FIRST_BATCH = 32


class Input(NamedTuple):
    """A sentence made ready for the search."""

    start: RunState
    first: tuple[Word, ...]
    length: int


class Searcher:
    def __init__(
        self, runtime: Runtime, interrupts: Interrupts, traits: Traits, is_compiled: bool
    ) -> None:
        self.runtime = runtime
        self.traits = traits
        self._interrupts = interrupts
        self._is_compiled = is_compiled and not traits.leaves_arcs
        self._has_weighted_arcs = traits.grammar.has_weighted_arcs

    def _is_weighted(self, given: Input) -> bool:
        may_have_weights = self.runtime.lexicon.has_met_weights
        return self._has_weighted_arcs or (may_have_weights and has_weights(given.first))

    @cached_property
    def compiled(self) -> CompiledEngine:
        return CompiledEngine(self.runtime, self._interrupts, self.traits)

    def search(
        self, given: Input, take: Take, observer: Observer | None = None, moves: int = sys.maxsize
    ) -> Steps[None]:
        """Gives `take` each parse until it has had enough.

        Only the interpreter can be observed, or put aside after so many `moves`.
        """
        if observer or not self._is_compiled or self._is_weighted(given):
            yield from self.interpret(given, take, observer, moves)
        else:
            self._run_compiled(given, take)

    def _run_compiled(self, given: Input, take: Take, is_brief: bool = False) -> bool:
        """False if a brief search was cut short."""
        self.runtime.weight_of_parse = 0.0
        try:
            if is_brief:
                return self.compiled.search_briefly(*given, take)
            self.compiled.search(*given, take)
        except FAILURES as error:
            raise placed(error, self.runtime) from None
        self.runtime.current = None
        return True

    def lazily(self, given: Input) -> Iterator[Value]:
        """Compiled code cannot pause, so it is run for a batch, and again for twice as many."""
        if not self._is_compiled or self.traits.has_effects or self._is_weighted(given):
            yield from (parse.value for parse in self._interpreted(given) if parse)
            return
        done, wanted, is_brief = 0, _FIRST_BATCH, True
        found: list[Value] = []

        def take(value: Value) -> bool:
            found.append(value)
            return len(found) == wanted

        while True:
            found.clear()
            try:
                is_whole = self._run_compiled(given, take, is_brief)
            except AtnError:
                yield from found[done:]
                raise
            yield from found[done:]
            if is_whole and len(found) < wanted:
                return
            done = max(done, len(found))
            wanted, is_brief = max(1, done * 2), False

    def interpret(
        self,
        given: Input,
        take: Take,
        observer: Observer | None,
        moves: int,
        patience: int = sys.maxsize,
        guide: Table | None = None,
    ) -> Steps[None]:
        """Time spent put aside does not count towards the limit."""
        for parse in self._interpreted(given, observer, moves, patience, guide):
            if parse and take(parse.value):
                return
            began = time.monotonic()
            yield
            self.runtime.budget.ignore_pause(time.monotonic() - began)

    def _interpreted(
        self,
        given: Input,
        observer: Observer | None = None,
        moves: int = sys.maxsize,
        patience: int = sys.maxsize,
        guide: Table | None = None,
    ) -> Iterator[Popped | None]:
        """What each step of the search gives. The limits apply to each parse afresh."""
        interpreter = self.interpreter()
        search = Search(interpreter, given.length, guide.is_hopeful if guide else None)
        if self._is_weighted(given) and (
            by_weight := self._by_weight(interpreter, given, observer)
        ):
            search = by_weight
        yield from self._stepped(search, interpreter, given, observer, moves, patience)

    def interpreter(self) -> Interpreter:
        return interpreter_for(self.runtime, self._interrupts.readings, self.traits.leaves_arcs)

    def _by_weight(
        self, interpreter: Interpreter, given: Input, observer: Observer | None
    ) -> Search | None:
        """None for an observer of a rejection: a guided search would show nothing of why."""
        engine = self.compiled.suited_to(given.first)
        if not engine.may_reorder:
            return ListedThenSorted(interpreter, given.length)
        guide, ends_anywhere = Guide(), self.runtime.globals[USE_ALL_WORDS] is None
        if chart := engine.weighted_chart(given.first, ends_anywhere):
            guide = ChartGuide(chart, [w for w in chart.words if ends_anywhere or not w.next])
        table = cache(partial(engine.weighted_table, given.start, given.first, chart))
        search = partial(LightestFirst, interpreter, given.length, guide, engine.likeness, table)
        if observer and chart:
            with suppress(LimitError, LispError):  # the observed search will meet it too
                if not any(self._stepped(search(), interpreter, given)):
                    return None
        return search()

    def _stepped(
        self,
        search: Search,
        interpreter: Interpreter,
        given: Input,
        observer: Observer | None = None,
        moves: int = sys.maxsize,
        patience: int = sys.maxsize,
    ) -> Iterator[Popped | None]:
        runtime = self.runtime
        runtime.globals[PARSE_TREES] = None
        search.begin(interpreter.start(given.start, given.first))
        runtime.budget.restart(patience)
        while not search.is_over:
            runtime.observer = observer
            try:
                parse = search.step(moves)
            except FAILURES as error:
                raise placed(error, self.runtime) from None
            finally:
                runtime.current = runtime.observer = None
            runtime.weight_of_parse = parse.at.weight if parse else 0.0
            yield parse
            if parse:
                runtime.budget.restart(patience)

    def table(self, given: Input) -> Table | None:
        try:
            return self.compiled.suited_to(given.first).table(given.start, given.first)
        except FAILURES as error:
            raise placed(error, self.runtime) from None


def placed(failure: Exception, runtime: Runtime) -> AtnError:
    """An error from grammar code, with the state, arc and word added."""
    if isinstance(failure, AtnError):
        error = failure
    elif isinstance(failure, MemoryError):
        error = LimitError("grammar code ran out of memory")
    else:
        error = LimitError("grammar code is nested past the limit of the stack")
    at, runtime.current = runtime.current, None
    if at and at.arc:
        met = word_met(at)
        word = f"the word {brief(met.value)}" if met.next else "the end of the input"
        arc = arc_title(at.arc.source)
        error.message += f" (in state {at.state.source.title}, on arc {arc}, at {word})"
        error.span = error.span or at.arc.source.span
    return error.with_traceback(None)
