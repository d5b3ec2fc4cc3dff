"""One state as a Python function, with those that its AND and PUSH arcs need."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from atn_core.compiler.action_rules import in_categories, word_set
from atn_core.compiler.arcs import ArcCompiler
from atn_core.compiler.buffer import BufferArcCompiler
from atn_core.compiler.expressions import Place, Translator, joined_tests
from atn_core.compiler.plan import Plan
from atn_core.compiler.source import Line, Unit, UntranslatableError, Writer
from atn_core.engine.program import RunArc, RunState
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Symbol, Value
from atn_core.model.dialect import Label
from atn_core.model.input_policy import BUFFER

_ARCS_WORTH_A_DISPATCH = 3
_LOOKED_AHEAD = (Label.CATEGORIES, Label.WORDS)


def arcs_under(state: RunState) -> list[tuple[RunState, RunArc]]:
    """A state's arcs and all inside them, in an order that generated code can refer to."""
    found = [(state, arc) for arc in state.arcs]
    hidden = set()
    for owner, arc in found:
        found += [(owner, inner) for inner in arc.inner]
        if arc.onward and arc.onward.is_hidden and arc.onward not in hidden:
            hidden.add(arc.onward)
            found += [(arc.onward, following) for following in arc.onward.arcs]
    return found


def forms_under(state: RunState) -> list[Value]:
    arcs = [arc for _, arc in arcs_under(state)]
    return [form for arc in arcs for form in (arc.label, arc.test, *arc.before, *arc.actions)]


class StateCompiler:
    """With `is_guided`, a state first asks the chart whether it can lead to a parse."""

    def __init__(
        self, plan: Plan, state: RunState, is_guided: bool, is_direct: bool = True
    ) -> None:
        self.plan = plan
        origin = ("state", state.name)
        self.unit = Unit(plan.names.of("state", state.name), plan.names, forms_under(state), origin)
        self._arc_compiler = BufferArcCompiler if plan.dialect.input is BUFFER else ArcCompiler
        self._state = state
        self._is_guided = is_guided
        self._is_direct = is_direct
        self._numbers = {arc: number for number, (_, arc) in enumerate(arcs_under(state))}
        self._hidden: dict[RunState, str] = {}
        self._functions = self._selects = 0

    def compile(self) -> Unit:
        self._define(self.unit.name, self._state)
        return self.unit

    def _define(self, name: str, state: RunState) -> None:
        body, writer = Writer(), Writer()
        self.unit.functions[name] = []
        self._write_arcs(body, state.arcs)
        with writer.block(f"def {name}(word, regs, hold, level)"):
            numbers = self.plan.skeleton.numbers if self._is_guided and self.plan.skeleton else {}
            if state.place in numbers:
                with writer.block(f"if not rows[word][{numbers[state.place]}] & level[4]"):
                    writer.write("return False")
            if not state.is_hidden:
                writer.write("budget.fuel -= 1")
                with writer.block("if budget.fuel < 0"):
                    writer.write("budget.checkpoint()")
            writer.include(body.lines)
        self.unit.functions[name] = writer.lines

    def _write_arcs(self, writer: Writer, arcs: Sequence[RunArc]) -> None:
        position = 0
        for is_word, group in groupby(arcs, self._is_plain_word_arc):
            run = list(group)
            words = [word for arc in run for word in arc.labels]
            dispatches = is_word and len(run) >= _ARCS_WORTH_A_DISPATCH
            to = Translator(self.plan.language, self.unit, Place())
            with writer.block(f"if {word_set(to, words)}[word.value]" if dispatches else "if True"):
                for arc in run:
                    writer.comment(arc.source.node.text)
                    lines = self._direct(arc, [])
                    # The later arcs of the state must see what a DO arc changes.
                    count = (
                        len(arcs) - position
                        if lines is None and arc.control is Control.PREPARE
                        else 1
                    )
                    writer.include(self._interpreted(arc, count) if lines is None else lines)
                    position += count
                    if position == len(arcs):
                        return

    def _is_plain_word_arc(self, arc: RunArc) -> bool:
        return self._arc_compiler.is_plain_word_arc(arc, self.plan)

    def _direct(self, arc: RunArc, commitments: list[str]) -> list[Line] | None:
        functions, hidden = dict(self.unit.functions), dict(self._hidden)
        try:
            if not self._is_direct:
                return None
            if arc.control is Control.CHOOSE:
                return self._select(arc, commitments)
            return self._arc_compiler(self, arc, commitments).lines() if arc.control else []
        except UntranslatableError:
            self.unit.functions, self._hidden = functions, hidden
            return None

    def _select(self, arc: RunArc, commitments: list[str]) -> list[Line]:
        if self.plan.traits.waits(arc.source):
            raise UntranslatableError
        self._selects += 1
        flag, writer = f"taken{self._selects}", Writer(arc)
        writer.write(f"{flag} = False")
        for index, inner in enumerate(arc.inner):
            lines = self._direct(inner, [*commitments, flag])
            if lines is None:
                raise UntranslatableError
            with writer.block(f"if not {flag}" if index else "if True"):
                writer.include(lines)
        return writer.lines

    def _interpreted(self, arc: RunArc, count: int) -> list[Line]:
        writer = Writer(arc)
        with writer.block(f"if interpret({self.reference(arc, count)}, word, regs, hold, level)"):
            writer.write("return True")
        return writer.lines

    def reference(self, arc: RunArc, count: int = 1) -> str:
        """A constant for the interpreter's view of `count` arcs, from this one on."""
        name = self.unit.literal(self._state.name)
        return self.unit.constant("arc", f"arcs_at({name}, {self._numbers[arc]}, {count})")

    def function_of(self, state: RunState) -> str:
        if not state.is_hidden:
            return self.plan.names.of("state", state.name)
        if state not in self._hidden:
            self._hidden[state] = self.fresh_function("and")
            self._define(self._hidden[state], state)
        return self._hidden[state]

    def fresh_function(self, kind: str) -> str:
        self._functions += 1
        return f"{self.unit.name}__{kind}{self._functions}"

    def word_test(self, to: Translator, words: list[Value]) -> str:
        name = words[0].name if len(words) == 1 and type(words[0]) is Symbol else ""
        if (
            name.isalpha()
            and name.isascii()
            and name.isupper()
            and not self.plan.dialect.keeps_case
        ):
            return f"word.value is {self.unit.literal(words[0])}"
        return f"{word_set(to, words)}[word.value]"

    def look_ahead(self, to: Translator, push: RunArc) -> str:
        """A test that is false when the network cannot begin with the current word."""
        skeleton, callee = self.plan.skeleton, self.plan.program.state(push.label)
        if not (skeleton and callee and self.plan.traits.may_prune) or self._is_guided:
            return "True"
        first = skeleton.first_arcs(callee.name)
        if first is None or any(arc.type.label not in _LOOKED_AHEAD for arc in first):
            return "True"
        categories, words = (
            list(
                dict.fromkeys(
                    label for arc in first if arc.type.label is kind for label in arc.labels
                )
            )
            for kind in _LOOKED_AHEAD
        )
        tests = [in_categories(to, categories, "word.senses") if categories else "False"]
        return joined_tests(
            "or", [*tests, f"{word_set(to, words)}[word.value]" if words else "False"]
        )

    def goal(self, push: RunArc, callee: RunState) -> str:
        skeleton = self.plan.skeleton
        if not (self._is_guided and skeleton):
            return "-1"
        targets = skeleton.targets(self._state.name, push)
        return f"goal_below(word, {skeleton.numbers[callee.name]}, {targets}, level[4])"
