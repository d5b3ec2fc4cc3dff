"""A grammar that is ready to parse. Its globals and semantic network last through a dialogue."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

from atn_core.engine.events import Event, Happening, Observer
from atn_core.engine.interpreter import Interpreter
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.program import Program, RunState
from atn_core.engine.runtime import PARSE_TREES, Runtime
from atn_core.engine.search import Search
from atn_core.engine.trace import arc_title
from atn_core.errors import AtnError, CancelledError, LimitError, LispError
from atn_core.lexicon.formats import word_text
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.words import Word, link_backwards
from atn_core.limits import MAX_PARSES, Budget, Limits
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind
from atn_core.parsing.outcome import Outcome
from atn_core.project.loader import state_named
from atn_core.spelling import closest

ENGINES = ("compiled", "interpreted")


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
        self.program = Program(grammar)
        self._looks_back = any(use.name.name == "LASTWRD" for use in grammar.uses[Kind.CALL])
        self.reset()

    def reset(self) -> None:
        """Starts a new dialogue: forgets all that earlier sentences left behind."""
        self.runtime = Runtime(self.program, self.budget)
        uses = self.grammar.uses[Kind.WORD] + self.grammar.uses[Kind.ROOT]
        literals = [word_text(use.name) for use in uses if use.name != ""]
        self.reader = SentenceReader(self.runtime.lexicon, literals)
        self.interrupts = Interrupts(self.runtime, self.reader)
        #: The top-level forms that went wrong. The grammar runs without them.
        self.warnings: list[AtnError] = []
        self.budget.restart()
        for code in self.grammar.code:
            head = code.node.head
            if head and (
                head in self.runtime.functions or find_operator(head.name, self.runtime.operators)
            ):
                try:
                    with self._placing_errors():
                        self.runtime.evaluate(self.program.value(code.node))
                except LispError as error:
                    self.warnings.append(error)
        self.runtime.take_output()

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
        state = self.start_state(start)

        def observe(event: Event) -> None:
            if paths and event.happening is Happening.ACCEPTED:
                outcome.paths.append(event.path())
            if observer:
                observer(event)

        try:
            found = self.values(sentence, state, observe if paths else observer)
            for value in islice(found, most):
                if len(outcome.values) >= MAX_PARSES:
                    raise LimitError(f"stopped at the limit of {MAX_PARSES:,} parses")
                outcome.parses.append(show(value))
                outcome.values.append(value)
            if count:
                outcome.count = len(outcome.values) + sum(1 for _ in found)
            outcome.status = "parsed" if outcome.values or outcome.count else "rejected"
        except CancelledError:
            raise
        except AtnError as error:
            outcome.status = "limit" if isinstance(error, LimitError) else "error"
            outcome.error = error
        outcome.printed = self.runtime.take_output()
        return outcome

    def values(
        self, sentence: str, start: RunState, observer: Observer | None = None
    ) -> Iterator[Value]:
        """Each parse, found only when it is asked for. The limits apply to each afresh."""
        first = self.words(sentence)
        runtime = self.runtime
        runtime.globals[PARSE_TREES] = None
        interpreter = Interpreter(runtime, self.interrupts.readings)
        found = Search(interpreter, sum(1 for _ in first[-1].remaining())).parses(start, first)
        while True:
            self.budget.restart()
            runtime.observer = observer
            with self._placing_errors():
                value = next(found, found)
            if value is found:
                return
            yield value

    def words(self, sentence: str) -> tuple[Word, ...]:
        """The readings of the sentence's first word."""
        first = self.reader.read(sentence)
        if self._looks_back:
            link_backwards(first)
        return first

    def start_state(self, name: str | None = None) -> RunState:
        wanted = self.grammar.start if name is None else state_named(name)
        state = self.program.state(wanted) or self.program.state(state_named(f"#{wanted}"))
        if state is None:
            names = [str(s.name) for s in self.grammar.states.values() if not s.is_generated]
            hint = "".join(f"; did you mean {near}?" for near in closest(str(wanted), names))
            raise AtnError(f"{self.grammar.path} has no state named {wanted} to start from{hint}")
        return state

    @contextmanager
    def _placing_errors(self) -> Iterator[None]:
        """Adds the state, arc and word to an error from grammar code."""
        try:
            try:
                yield
            except RecursionError:
                raise LimitError("grammar code is nested past the limit of the stack") from None
            except MemoryError:
                raise LimitError("grammar code ran out of memory") from None
        except (LispError, LimitError) as error:
            if (at := self.runtime.current) and at.arc:
                word = (
                    f"the word {brief(at.word.value)}" if at.word.next else "the end of the input"
                )
                arc = arc_title(at.arc.source)
                error.message += f" (in state {at.state.source.title}, on arc {arc}, at {word})"
                error.span = error.span or at.arc.source.span
            raise
        finally:
            self.runtime.current = self.runtime.observer = None


def _check_runnable(grammar: Grammar) -> None:
    for fault in grammar.syntax_faults:
        raise AtnError(f"syntax error: {fault.message}", fault.node.span)
    for problem in grammar.problems:
        if problem.rule == "missing-file":
            raise AtnError(problem.message, problem.span)
    if not grammar.states:
        raise AtnError(f"{grammar.path} defines no states")
