"""Runs generated code. A state is compiled when it is entered, once that is likely to pay."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import lru_cache
from traceback import walk_tb
from types import CodeType, FrameType
from typing import Any

from atn_core.analysis.effects import Trait
from atn_core.base.errors import AtnError
from atn_core.compiler import prelude
from atn_core.compiler.bridge import Bridge, StateFunction
from atn_core.compiler.cuts import Cut, Cuts
from atn_core.compiler.expressions import Place, Translator
from atn_core.compiler.plan import Plan
from atn_core.compiler.source import Line, Unit, UntranslatableError, Writer, lists_in
from atn_core.compiler.states import StateCompiler, arcs_under, forms_under
from atn_core.engine.buffer import interpreter_for
from atn_core.engine.candidates import MATCHERS
from atn_core.engine.configuration import Configuration, Level
from atn_core.engine.interrupts import Interrupts
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.search import Search
from atn_core.lexicon.words import Word
from atn_core.lisp.operator import LISP, Operator
from atn_core.lisp.values import T, Value
from atn_core.pruning.chart import Chart, WordTest

#: Gets the arguments of a top-level POP, the value first. True ends the search.
Accept = Callable[..., bool]
# Compiling a state costs as much as interpreting it 16 times. So once a search has compiled its
# share, it interprets each further state until that has been entered so often.
_COMPILED_AT_ONCE = 40
_ENTRIES_WORTH_COMPILING = 16


@lru_cache(maxsize=20_000)
def python_code(text: str) -> CodeType:
    """After an edit, only the states whose Python has changed are compiled again."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SyntaxWarning)
        return compile(text, "<compiled grammar>", "exec")


class Machine:
    def __init__(self, plan: Plan, interrupts: Interrupts, is_guided: bool = False) -> None:
        self.plan = plan
        self._is_guided = is_guided
        self._runtime = runtime = plan.language.runtime
        self._interpreter = interpreter_for(runtime, interrupts.readings)
        self._cuts = Cuts()
        self._bridge = Bridge(self._interpreter, interrupts, self._cuts, self._function_of)
        self._may_divert = Trait.DIVERTS in plan.traits.whole
        self._starts: dict[RunState, str] = {}
        self._units: dict[str, Unit] = {}
        self._word_tests: list[Unit] = []
        self._loaded_helpers = self._loaded_symbols = self._compiled_in_search = 0
        #: What generated code finds defined.
        self.bindings: dict[str, Any] = {
            **{name: getattr(prelude, name) for name in prelude.__all__},
            "advance": self._bridge.advance,
            "arcs_at": self._arcs_at,
            "assign": self._assign,
            "budget": runtime.budget,
            "built_in": self._built_in,
            "call": self._call,
            "fail_from": self._cuts.fail_from,
            "interpret": self._bridge.interpret,
            "lisp": runtime,
            "lists_in_function": lambda name: lists_in(runtime.functions[name].body),
            "lists_in_state": lambda name: lists_in(forms_under(self._state(name))),
            "lookup": runtime.lexicon.lookup_value,
            "variables": runtime.globals,
        }
        self._namespace = dict(self.bindings)
        self._states = {plan.names.of("state", name): name for name in plan.program.grammar.states}
        for function, name in self._states.items():
            self._namespace[function] = self._until_compiled(function, name)

    def adopt(self, namespace: dict[str, Any]) -> None:
        """Runs the functions of a module that `atn compile` wrote, instead of compiling any."""
        self._namespace = namespace
        for function, name in self._states.items():
            namespace[function] = self._watched(name, namespace[function])

    def run(
        self, start: RunState, first: tuple[Word, ...], accept: Accept, chart: Chart | None = None
    ) -> None:
        self._compiled_in_search = 0
        level = (accept, None, None, 0, chart.goal if chart else -1)
        if chart:
            self._namespace.update(rows=chart.rows, goal_below=chart.goal_below)
        try:
            if function := self._starts.get(start):
                state = self._namespace[function]
                for word in self._interpreter.first_words(first):
                    if state(word, {}, (), level):
                        break
            else:
                self._run_in_full(start, first, level)
        except Cut:
            pass
        except AtnError as error:
            self._blame(error)
            raise

    def _run_in_full(self, start: RunState, first: tuple[Word, ...], level: Any) -> None:
        """The interpreter begins, for the sake of default registers and interrupts."""
        bridge, plan = self._bridge, self.plan
        if not (start.default_registers or plan.traits.interrupts or self._may_divert):
            self._starts[start] = plan.names.of("state", start.name)
        bridge.suspended.clear()
        search = Search(self._interpreter, len(list(first[-1].remaining())))
        self._runtime.descend = search.descend
        done = bridge.follow(self._interpreter.start(start, first), level)
        while bridge.suspended and not done:
            done = bool(bridge.suspended.popleft()())

    def unit_of(self, name: Value) -> Unit:
        """The Python for a state. One that is too much for Python's compiler is interpreted."""
        function = self.plan.names.of("state", name)
        if function not in self._units:
            state = self._state(name)
            try:
                unit = StateCompiler(self.plan, state, self._is_guided).compile()
                for each in (*self.plan.helpers.units[self._loaded_helpers :], unit):
                    python_code(each.text)
            except (SyntaxError, RecursionError, MemoryError):
                unit = StateCompiler(self.plan, state, self._is_guided, is_direct=False).compile()
            self._units[function] = unit
        return self._units[function]

    def _until_compiled(self, function: str, name: Value) -> StateFunction:
        entries = 0

        def interpret(word: Any, regs: Any, hold: Any, level: Any) -> object:
            return self._bridge.interpret(self._state(name), word, regs, hold, level)

        def enter(word: Any, regs: Any, hold: Any, level: Any) -> object:
            nonlocal entries
            entries += 1
            if self._namespace[function] is enter:
                if (
                    self._compiled_in_search >= _COMPILED_AT_ONCE
                    and entries < _ENTRIES_WORTH_COMPILING
                ):
                    return self._watched(name, interpret)(word, regs, hold, level)
                self._compiled_in_search += 1
                self._execute(self.unit_of(name))
                self._namespace[function] = self._watched(name, self._namespace[function])
            return self._namespace[function](word, regs, hold, level)

        return enter

    def word_test(self, arc: RunArc) -> WordTest | None:
        """An arc's test as a function, if the current word is all that it looks at."""
        if arc.test is T or arc.type.label in MATCHERS:
            return None
        place, writer = Place(hold=None), Writer()
        unit = Unit(self.plan.names.of("test", len(self._word_tests)), self.plan.names)
        self._word_tests.append(unit)
        try:
            with writer.block(f"def {unit.name}(word)"), writer.block("try"):
                writer.write(
                    f"return {Translator(self.plan.language, unit, place).test(arc.test, True)}"
                )
            if "registers" in place.used:
                return None
            # The search will meet the error again, if it gets this far.
            writer.lines += [Line(1, "except LispError:"), Line(2, "return True")]
            unit.functions[unit.name] = writer.lines
            self._execute(unit)
        except (UntranslatableError, SyntaxError, RecursionError, MemoryError):
            return None
        test: WordTest = self._namespace[unit.name]
        return test

    def _execute(self, unit: Unit) -> None:
        plan = self.plan
        symbols = list(plan.names.symbols.items())[self._loaded_symbols :]
        self._namespace.update({identifier: symbol for symbol, identifier in symbols})
        self._loaded_symbols += len(symbols)
        for each in (*plan.helpers.units[self._loaded_helpers :], unit):
            exec(python_code(each.text), self._namespace)
        self._loaded_helpers = len(plan.helpers.units)

    def _watched(self, name: Value, state: StateFunction) -> StateFunction:
        return self._cuts.watched(name, state) if Trait.CUTS in self.plan.traits.whole else state

    def _function_of(self, state: RunState) -> StateFunction:
        function: StateFunction = self._namespace[self.plan.names.of("state", state.name)]
        return function

    def _state(self, name: Value) -> RunState:
        state = self.plan.program.state(name)
        assert state is not None
        return state

    def _arcs_at(self, name: Value, number: int, count: int) -> RunState:
        state = self._state(name)
        listed = arcs_under(state)[number : number + count]
        return RunState(state.source, listed[0][0].is_hidden, [arc for _, arc in listed])

    def _built_in(self, name: str, is_lisp: bool) -> Operator:
        return LISP[name] if is_lisp else self._runtime.operators[name]

    def _call(self, site: int, function: Value, *values: Value) -> Value:
        """`site` is only for `_blame` to find."""
        return self._runtime.call(function, values)

    def _assign(self, name: Value, value: Value) -> Value:
        self._runtime.assign(name, value, None)
        return value

    def path(self, error: BaseException) -> list[Configuration]:
        """The states that had been entered when `error` came, outside networks that had popped."""
        path: list[Configuration] = []
        for frame, line in reversed(_frames(error)):
            if frame.f_code.co_name in self._states and (at := self._visit(frame, line)):
                path += [at] if not path or at.level.depth <= path[-1].level.depth else []
        return path[::-1]

    def _visit(self, frame: FrameType, line: int) -> Configuration | None:
        """Generated code keeps no record of where it is, so Python's own is read instead."""
        function = frame.f_code.co_name
        name = self._states.get(function.partition("__")[0])
        state = self.plan.program.state(name)
        if state is None or frame.f_globals is not self._namespace:
            return None
        variables = frame.f_locals
        at = Configuration(state, variables["word"], Level(variables["level"][3], state, None))
        at.registers, at.hold = variables.get("regs", {}), variables["hold"]
        lines = self.unit_of(name).functions.get(function, [])
        index = line - frame.f_code.co_firstlineno
        at.arc = lines[index].arc if index < len(lines) else None
        return at

    def _blame(self, error: AtnError) -> None:
        """Tells the runtime the arc and form where an error in generated code happened."""
        frames = _frames(error)
        ours = [i for i, (frame, _) in enumerate(frames) if frame.f_globals is self._namespace]
        beyond = [frame for frame, _ in frames[ours[-1] + 1 :]] if ours else []
        bridged = (Bridge.follow.__code__, Bridge.advance.__code__)
        if not ours or any(frame.f_code in bridged for frame in beyond):
            return  # the interpreter was running, and knows
        visits = (self._visit(*frames[index]) for index in reversed(ours))
        self._runtime.current = next((at for at in visits if at and at.arc), None)
        if beyond and beyond[0].f_code is Machine._call.__code__:
            units = {unit.name: unit for unit in self.plan.helpers.units} | self._units
            if unit := units.get(frames[ours[-1]][0].f_code.co_name.partition("__")[0]):
                self._runtime.locate(error, unit.sites[beyond[0].f_locals["site"]])


def _frames(error: BaseException) -> list[tuple[FrameType, int]]:
    return list(walk_tb(error.__traceback__))
