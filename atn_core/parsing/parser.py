"""A grammar that is ready to parse. Its globals and semantic network last through a dialogue."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from atn_core.compiler.engine import CompiledEngine
from atn_core.compiler.table import Table
from atn_core.compiler.traits import Traits
from atn_core.engine.events import Event, Happening, Observer
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.program import Program, RunState
from atn_core.engine.runtime import PARSE_TREES, Runtime
from atn_core.engine.search import Search
from atn_core.engine.trace import arc_title
from atn_core.errors import AtnError, CancelledError, LimitError, LispError
from atn_core.lexicon.formats import word_text
from atn_core.lexicon.lexicon import Lexeme
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word, link_backwards
from atn_core.limits import MAX_COUNTED, MAX_OUTPUT, MAX_PARSES, Budget, ImpatienceError, Limits
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind
from atn_core.parsing.ambiguity import explain_parting
from atn_core.parsing.explanation import Obstacles, explain_rejection, explain_unknown_words
from atn_core.parsing.outcome import Outcome, Reason
from atn_core.project.loader import state_named
from atn_core.spelling import closest

ENGINES = ("compiled", "interpreted")
_INITIAL_STATE = sym("@INITIALSTATE")
_FAILURES = (LispError, LimitError, RecursionError, MemoryError)
_FIRST_BATCH = 32
_PATH_PATIENCE = 20_000
_EXPLANATION_PATIENCE = 150_000
_MOST_PARTINGS = 5


class Input(NamedTuple):
    """A sentence made ready for the search."""

    start: RunState
    first: tuple[Word, ...]
    length: int


class Parser:
    """Not for use by two threads at once."""

    def __init__(
        self,
        grammar: Grammar,
        engine: str = "compiled",
        limits: Limits | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        """Runs the grammar's top-level Lisp. Raises AtnError if the grammar cannot be run."""
        if engine not in ENGINES:
            raise AtnError(f"no engine is named {engine}; use {' or '.join(ENGINES)}")
        _check_runnable(grammar)
        self.grammar = grammar
        self.engine = engine
        self.budget = Budget(limits or Limits())
        self.budget.should_stop = should_stop
        self.traits = Traits(grammar)
        calls = grammar.uses[Kind.CALL] + grammar.uses[Kind.FUNCTION]
        self._looks_back = any(use.name.name == "LASTWRD" for use in calls)
        self.reset()

    def reset(self) -> None:
        """Starts a new dialogue: forgets all that earlier sentences left behind."""
        self.program = Program(self.grammar)
        self.runtime = runtime = Runtime(self.program, self.budget)
        uses = self.grammar.uses[Kind.WORD] + self.grammar.uses[Kind.ROOT]
        literals = [word_text(use.name) for use in uses if use.name != ""]
        self.reader = SentenceReader(runtime.lexicon, literals)
        self.interrupts = Interrupts(runtime, self.reader)
        vars(self).pop("compiled", None)
        #: The top-level forms that went wrong. The grammar runs without them.
        self.warnings: list[AtnError] = []
        self.budget.restart()
        for code in self.grammar.code:
            head = code.node.head
            if head and (head in runtime.functions or find_operator(head.name, runtime.operators)):
                try:
                    runtime.evaluate(self.program.value(code.node))
                except LispError as error:
                    self.warnings.append(error)
                except _FAILURES as error:
                    raise self._placed(error) from None
        runtime.take_output()
        self._initial_state = runtime.globals[_INITIAL_STATE]

    @cached_property
    def compiled(self) -> CompiledEngine:
        return CompiledEngine(self.runtime, self.interrupts, self.traits)

    @property
    def has_effects(self) -> bool:
        """Whether running a sentence twice could show: the grammar prints, or keeps state."""
        return self.traits.has_effects

    def first(self, sentence: str, start: str | None = None) -> list[Value]:
        """The first parse, in a list of its own, or an empty list. Errors and limits raise."""
        found: list[Value] = []

        def take(value: Value) -> bool:
            found.append(value)
            return True

        self._search(self._input(self.reader.split(sentence), start), take)
        return found

    def values(self, sentence: str, start: str | None = None) -> Iterator[Value]:
        """Each parse, without waiting for those after it. The limits apply to each afresh."""
        given = self._input(self.reader.split(sentence), start)
        if self.engine == "interpreted" or self.has_effects:
            # Only the interpreter can pause, and a search with effects cannot be run again.
            yield from self._interpret(given)
            return
        done, wanted, is_brief = 0, _FIRST_BATCH, True
        while True:
            found: list[Value] = []
            try:
                is_whole = self._collect(given, found, wanted, is_brief)
            except AtnError:
                yield from found[done:]
                raise
            yield from found[done:]
            if is_whole and len(found) < wanted:
                return
            done = max(done, len(found))
            wanted, is_brief = max(1, done * 2), False

    def _collect(self, given: Input, found: list[Value], wanted: int, is_brief: bool) -> bool:
        def take(value: Value) -> bool:
            found.append(value)
            return len(found) == wanted

        if not is_brief:
            self._search(given, take)
            return True
        try:
            return self.compiled.search_briefly(*given, take)
        except _FAILURES as error:
            raise self._placed(error) from None

    def run(
        self,
        sentence: str,
        start: str | None = None,
        most: int | None = 1,
        count: bool = False,
        observer: Observer | None = None,
        explain: bool = False,
        paths: bool = False,
    ) -> Outcome:
        """Up to `most` parses, or all with None. With `count`, also how many there are.

        An observer gets the interpreter's events. Only a cancellation or a bad `start` raises.
        """
        outcome = Outcome(sentence)
        self.start_state(start)
        try:
            lexemes = self.reader.split(sentence)
            given = self._input(lexemes, start)
            # What cannot be found out by searching again is noted as the search goes.
            at_once = observer or (self.traits.keeps_state and (explain or paths))
            obstacles = Obstacles() if at_once and explain else None
            watchers = [observer, obstacles, _path_keeper(outcome) if paths or explain else None]
            self._fill(outcome, given, most, count, _all_of(watchers) if at_once else None)
            outcome.status = "parsed" if outcome.values or outcome.count else "rejected"
            outcome.printed = self.runtime.take_output()
            if not at_once and outcome.values and (paths or (explain and outcome.values[1:])):
                self._find_paths(
                    outcome, given, len(outcome.values) if paths else _MOST_PARTINGS + 1
                )
            if explain:
                outcome.explanation = self._explain(outcome, given, lexemes, obstacles)
            self.runtime.take_output()
        except CancelledError:
            self.runtime.take_output()
            raise
        except AtnError as error:
            outcome.status = "limit" if isinstance(error, LimitError) else "error"
            outcome.error = error
            outcome.printed += self.runtime.take_output()
        return outcome

    def _fill(
        self,
        outcome: Outcome,
        given: Input,
        most: int | None,
        count: bool,
        observer: Observer | None,
    ) -> None:
        counted = size = 0
        if count and not observer and (table := self._table(given)):
            outcome.count = table[1]
            if not outcome.count:
                return

        def take(value: Value) -> bool:
            nonlocal counted, size
            counted += 1
            if most is None or counted <= most:
                if counted > MAX_PARSES or size > MAX_OUTPUT:
                    raise LimitError(f"stopped at the limit of {counted - 1:,} parses")
                outcome.parses.append(show(value))
                outcome.values.append(value)
                size += len(outcome.parses[-1])
            if counted > MAX_COUNTED:
                raise LimitError(f"stopped at the limit of {MAX_COUNTED:,} parses counted singly")
            return counted == most and (not count or outcome.count is not None)

        self._search(given, take, observer)
        if count and outcome.count is None:
            outcome.count = counted

    def _table(self, given: Input) -> tuple[Table, int] | None:
        try:
            return self.compiled.table(given.start, given.first)
        except _FAILURES as error:
            raise self._placed(error) from None

    def _search(
        self, given: Input, take: Callable[[Value], bool], observer: Observer | None = None
    ) -> None:
        if observer or self.engine == "interpreted":
            any(map(take, self._interpret(given, observer)))
            return
        try:
            self.compiled.search(given.start, given.first, given.length, take)
        except _FAILURES as error:
            raise self._placed(error) from None
        self.runtime.current = None

    def _interpret(
        self,
        given: Input,
        observer: Observer | None = None,
        patience: int | None = None,
        table: Table | None = None,
    ) -> Iterator[Value]:
        runtime = self.runtime
        runtime.globals[PARSE_TREES] = None
        interpreter = Interpreter(runtime, self.interrupts.readings)
        search = Search(interpreter, given.length, table.is_hopeful if table else None)
        found = search.parses(given.start, given.first)
        while True:
            self.budget.restart(patience or sys.maxsize)
            runtime.observer = observer
            try:
                value = next(found, found)
            except _FAILURES as error:
                raise self._placed(error) from None
            finally:
                runtime.current = runtime.observer = None
            if value is found:
                return
            yield value

    def _find_paths(self, outcome: Outcome, given: Input, most: int) -> None:
        keeper, most = _path_keeper(outcome), min(most, len(outcome.values))
        with suppress(LimitError):
            try:
                list(islice(self._interpret(given, keeper, _PATH_PATIENCE), most))
            except ImpatienceError:
                outcome.paths.clear()
                table = self._table(given)
                list(
                    islice(self._interpret(given, keeper, table=table[0] if table else None), most)
                )

    def _explain(
        self, outcome: Outcome, given: Input, lexemes: list[Lexeme], obstacles: Obstacles | None
    ) -> list[Reason]:
        if outcome.status == "parsed":
            pairs = zip(outcome.paths, outcome.paths[1 : _MOST_PARTINGS + 1], strict=False)
            return [r for n, pair in enumerate(pairs, 2) for r in explain_parting(*pair, n)]
        is_whole = True
        if obstacles is None:
            obstacles = Obstacles()
            is_whole = self._meet_obstacles(given, obstacles)
        reasons = explain_unknown_words(outcome.sentence, lexemes, self.reader)
        reasons += explain_rejection(obstacles, lexemes, self.traits.topology)
        return reasons + [Reason("there were too many paths to look at them all")] * (not is_whole)

    def _meet_obstacles(self, given: Input, obstacles: Obstacles) -> bool:
        """Searches again with the interpreter, each kind of path once. False if cut short."""
        try:
            if self.compiled.is_tabular:
                self.runtime.observer = obstacles
                return bool(
                    self.compiled.table(given.start, given.first, _EXPLANATION_PATIENCE, True)
                )
            list(self._interpret(given, obstacles, _EXPLANATION_PATIENCE))
        except (ImpatienceError, LimitError, LispError):
            return False
        finally:
            self.runtime.current = self.runtime.observer = None
        return True

    def _input(self, lexemes: list[Lexeme], start: str | None) -> Input:
        first = self.reader.link(lexemes)
        if self._looks_back:
            link_backwards(first)
        return Input(self.start_state(start), first, len(lexemes))

    def start_state(self, name: str | None = None) -> RunState:
        wanted = self.grammar.start if name is None else state_named(name)
        initial = self.runtime.globals.get(_INITIAL_STATE)
        if name is None and initial is not None:
            is_unchanged = initial is self._initial_state and self.grammar.chosen_start is not None
            wanted = wanted if is_unchanged else initial
        state = self.program.state(wanted) or self.program.state(state_named(f"#{wanted}"))
        if state is None:
            names = [str(s.name) for s in self.grammar.states.values() if not s.is_generated]
            hint = "".join(f"; did you mean {near}?" for near in closest(brief(wanted), names))
            raise AtnError(f"{self.grammar.path} has no state {brief(wanted)} to start from{hint}")
        return state

    def _placed(self, failure: Exception) -> AtnError:
        """An error from grammar code, with the state, arc and word added."""
        if isinstance(failure, AtnError):
            error = failure
        elif isinstance(failure, MemoryError):
            error = LimitError("grammar code ran out of memory")
        else:
            error = LimitError("grammar code is nested past the limit of the stack")
        at, self.runtime.current = self.runtime.current, None
        if at and at.arc:
            word = f"the word {brief(at.word.value)}" if at.word.next else "the end of the input"
            arc = arc_title(at.arc.source)
            error.message += f" (in state {at.state.source.title}, on arc {arc}, at {word})"
            error.span = error.span or at.arc.source.span
        return error.with_traceback(None)


def _path_keeper(outcome: Outcome) -> Observer:
    def keep(event: Event) -> None:
        if event.happening is Happening.ACCEPTED:
            outcome.paths.append(event.path())

    return keep


def _all_of(observers: list[Observer | None]) -> Observer:
    present = [observer for observer in observers if observer]

    def observe(event: Event) -> None:
        for observer in present:
            observer(event)

    return observe


def _check_runnable(grammar: Grammar) -> None:
    for fault in grammar.syntax_faults:
        raise AtnError(f"syntax error: {fault.message}", fault.node.span)
    for problem in grammar.problems:
        if problem.rule == "missing-file":
            raise AtnError(problem.message, problem.span)
    if not grammar.states:
        raise AtnError(f"{grammar.path} defines no states")
