"""A grammar that is ready to parse. Its globals and semantic network last through a dialogue."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping

from atn_core.analysis.effects import Trait, Traits
from atn_core.analysis.literals import literal_words
from atn_core.base.errors import AtnError, CancelledError, LimitError, LispError
from atn_core.base.limits import Budget, Limits
from atn_core.engine.conjuncts import may_conjoin
from atn_core.engine.events import Observer
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.program import Program, RunState
from atn_core.engine.runtime import PARSE_TREES, Runtime
from atn_core.lexicon.lexicon import Lexeme
from atn_core.lexicon.sentence import SentenceReader
from atn_core.lexicon.tags import TagMap
from atn_core.lexicon.words import link_backwards
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import QUOTE, Symbol, Value, make_list
from atn_core.model.grammar import INITIAL_STATE, Grammar
from atn_core.model.state_names import state_hint, state_meant, state_named
from atn_core.model.uses import Kind
from atn_core.parsing.fragments import FragmentFinder
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.outcome_builder import OutcomeBuilder
from atn_core.parsing.searcher import FAILURES, Input, Searcher, placed
from atn_core.parsing.steps import Steps, finish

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
        grammar.require_sound_syntax()
        require_files(grammar)
        if not grammar.states:
            raise AtnError(f"{grammar.path} defines no states")
        self.grammar = grammar
        self.engine = engine
        self.budget = Budget(limits or Limits())
        self.budget.should_stop = should_stop
        self.traits = Traits(grammar)
        categories = {use.name for use in grammar.uses[Kind.CATEGORY]}
        self.tags = TagMap(categories, grammar.dialect.keeps_case)
        self.reset()

    def reset(self) -> None:
        """Starts a new dialogue: forgets all that earlier sentences left behind."""
        self.program = Program(self.grammar)
        self.runtime = runtime = Runtime(self.program, self.budget)
        self.reader = SentenceReader(runtime.lexicon, literal_words(self.grammar), self.tags)
        self.interrupts = Interrupts(runtime, self.reader)
        #: The top-level forms that went wrong. The grammar runs without them.
        self.warnings: list[AtnError] = []
        self.budget.restart()
        as_written = {}
        for code in self.grammar.code:
            head = code.node.head
            if head and (head in runtime.functions or find_operator(head.name, runtime.operators)):
                try:
                    runtime.evaluate(self.program.value(code.node))
                except LispError as error:
                    self.warnings.append(error)
                except FAILURES as error:
                    raise placed(error, runtime) from None
            if code.defines:
                as_written[code.defines.value] = runtime.functions.get(code.defines.value)
        runtime.take_output()
        runtime.lexicon.call = self._ask
        self._initial_state = runtime.globals[INITIAL_STATE]
        # Code that calls any other function is known to be unknown.
        known = [*as_written, *filter(self.grammar.dialect.operator, runtime.functions)]
        self._prepare(_changed(known, as_written, runtime.functions))

    def _ask(self, function: Symbol, word: Value) -> Value:
        """Each word has the whole budget, as it is looked up before the search begins."""
        if self.runtime.current is None:
            self.budget.restart()
        try:
            return self.runtime.evaluate(make_list([function, make_list([QUOTE, word])]))
        except FAILURES as failure:
            error = placed(failure, self.runtime)
            error.message += f" (in {function}, on the word {brief(word)})"
            raise error from None

    def _prepare(self, redefined: set[Value]) -> None:
        if self.traits.redefined != redefined:
            self.traits = Traits(self.grammar, redefined)
        self._looks_back = Trait.SEES_BACK in self.traits.whole
        is_compiled = self.engine == "compiled"
        self.searcher = Searcher(self.runtime, self.interrupts, self.traits, is_compiled)
        self._conjoining: Searcher | None = None

    def _searcher_for(self, given: Input) -> Searcher:
        """Only a sentence that may have a conjunction loses compiled code and pruning."""
        grammar, first = self.grammar, given.first
        if grammar.conjunction is None:
            return self.searcher
        # An interrupt may put a conjunction in.
        is_rewritten = bool(self.interrupts.functions) and self.interrupts.are_met(first)
        if not (is_rewritten or may_conjoin(first, grammar)):
            return self.searcher
        if self._conjoining is None:
            traits = Traits(grammar, self.traits.redefined, leaves_arcs=True)
            self._conjoining = Searcher(self.runtime, self.interrupts, traits, is_compiled=False)
        return self._conjoining

    def evaluate(self, form: Value) -> Value:
        """Lisp from outside the grammar. It may change anything that compiled code rests on."""
        runtime, before = self.runtime, dict(self.runtime.functions)
        runtime.current = None
        try:
            return runtime.evaluate(form)
        finally:
            runtime.lexicon.forget()
            names = [*before, *runtime.functions]
            self._prepare({*self.traits.redefined, *_changed(names, before, runtime.functions)})

    def first(self, sentence: str, start: str | None = None) -> list[Value]:
        """The first parse, in a list of its own, or an empty list. Errors and limits raise."""
        found: list[Value] = []

        def take(value: Value) -> bool:
            found.append(value)
            return True

        given = self._input(self.reader.split(sentence), start)
        for _ in self._searcher_for(given).search(given, take):
            pass
        return found

    def values(self, sentence: str, start: str | None = None) -> Iterator[Value]:
        """Each parse, without waiting for those after it."""
        given = self._input(self.reader.split(sentence), start)
        return self._searcher_for(given).lazily(given)

    def run(
        self,
        sentence: str,
        start: str | None = None,
        most: int | None = 1,
        count: bool = False,
        observer: Observer | None = None,
        explain: bool = False,
        paths: bool = False,
        fragments: bool = False,
    ) -> Outcome:
        """Up to `most` parses, or all with None. With `count`, also how many there are.

        An observer gets the interpreter's events. Only a cancellation or a bad `start` raises.
        """
        return finish(
            self.steps(
                sentence, start, most, count, observer, explain, paths, fragments, sys.maxsize
            )
        )

    def steps(
        self,
        sentence: str,
        start: str | None = None,
        most: int | None = 1,
        count: bool = False,
        observer: Observer | None = None,
        explain: bool = False,
        paths: bool = False,
        fragments: bool = False,
        moves: int = 1,
    ) -> Steps[Outcome]:
        """`run`, put aside after every so many `moves` of the interpreter.

        Lisp and compiled code cannot be put aside; only `should_stop` ends them early.
        """
        outcome = Outcome(sentence)
        self.start_state(start)
        try:
            lexemes = self.reader.split(sentence)
            given = self._input(lexemes, start)
            builder = OutcomeBuilder(self._searcher_for(given), given, outcome, moves)
            yield from builder.search(most, count, observer, notes=explain or paths)
            outcome.printed = self.runtime.take_output()
            if fragments and not outcome.values:
                outcome.fragments = yield from self._fragments(lexemes, start, moves)
            if paths:
                yield from builder.find_paths(len(outcome.values))
            if explain:
                outcome.explanation = yield from builder.explain(lexemes, self.reader)
            self.runtime.take_output()
        except (CancelledError, GeneratorExit):
            self.runtime.take_output()
            raise
        except AtnError as error:
            outcome.status = "limit" if isinstance(error, LimitError) else "error"
            outcome.error = error
            outcome.printed += self.runtime.take_output()
        return outcome

    def _fragments(
        self, lexemes: list[Lexeme], start: str | None, moves: int
    ) -> Steps[list[Value]]:
        """Where networks leave things behind, a dialogue of its own takes the consequences."""
        parser, budget = self, self.budget
        if self.traits.keeps_state:
            parser = Parser(self.grammar, self.engine, budget.limits, budget.should_stop)
        given, trees = parser._input(lexemes, start), self.runtime.globals[PARSE_TREES]
        found = yield from FragmentFinder(parser._searcher_for(given), given, trees, moves).find()
        for value in found:
            show(value)  # refuses a circular or enormous value
        return found

    def _input(self, lexemes: list[Lexeme], start: str | None) -> Input:
        first = self.reader.link(lexemes)
        if self._looks_back:
            link_backwards(first)
        return Input(self.start_state(start), first, len(lexemes))

    def start_state(self, name: str | None = None) -> RunState:
        grammar, initial = self.grammar, self.runtime.globals.get(INITIAL_STATE)
        is_unchanged = initial is self._initial_state and grammar.chosen_start is not None
        usual = grammar.start if initial is None or is_unchanged else initial
        state = self.program.state(usual) if name is None else None
        if state is None and (meant := state_meant(grammar, str(usual) if name is None else name)):
            state = self.program.state(meant.name)
        if state is None:
            wanted = brief(usual if name is None else state_named(name))
            hint = state_hint(grammar, wanted)
            raise AtnError(f"{grammar.path} has no state {wanted} to start from{hint}")
        return state


def _changed(
    names: list[Value], before: Mapping[Value, object], after: Mapping[Value, object]
) -> set[Value]:
    return {name for name in names if name not in after or before.get(name) is not after[name]}


def require_files(grammar: Grammar) -> None:
    for problem in grammar.problems:
        if problem.rule == "missing-file":
            raise AtnError(problem.message, problem.span)
