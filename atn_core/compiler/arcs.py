"""One arc as Python. Success is `return True`; running off the end of the code is failure.

A state is `state(word, regs, hold, level)`. A level is the tuple
`(resume, caller's regs, caller's level, depth, goal)`, and a POP calls its `resume`.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING

from atn_core.compiler.action_rules import SENDS, in_categories, lifted_key
from atn_core.compiler.expressions import (
    HOLD,
    REGISTERS,
    Place,
    Translator,
    arguments_of,
    is_constant,
    joined_tests,
)
from atn_core.compiler.plan import Plan
from atn_core.compiler.source import Line, UntranslatableError, Writer
from atn_core.compiler.statements import Statements
from atn_core.engine.candidates import MATCHERS
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.runtime import USE_ALL_WORDS
from atn_core.engine.signals import failure_place
from atn_core.lisp.behaviour import MOVES, Control
from atn_core.lisp.operator import Operator
from atn_core.lisp.values import Cons, Symbol, Value, unquoted
from atn_core.model.dialect import Label
from atn_core.operators import control

if TYPE_CHECKING:
    from atn_core.compiler.states import StateCompiler


class ArcCompiler:
    """`commitments` names the flags of the SELECTs that this arc stands in."""

    def __init__(self, state: StateCompiler, arc: RunArc, commitments: list[str]) -> None:
        self._state = state
        self._plan = state.plan
        self._arc = arc
        self._commitments = commitments
        self._begin(Place())

    @staticmethod
    def is_plain_word_arc(arc: RunArc, plan: Plan) -> bool:
        """Whether it does nothing at all on a word that is not in its label."""
        return arc.control is not None and arc.type.label is Label.WORDS

    def _begin(self, place: Place) -> None:
        self._place = place
        self._to = Translator(self._plan.language, self._state.unit, place)
        self._writer = Writer(self._arc)
        self._statements = Statements(self._to, self._writer, self._leave)
        #: The word to go on with after JUMP, and the readings or the word after TO.
        self._here: str | None = "word"
        self._onward, self._onward_is_one = "word.next", False
        self._hold = "hold"

    def lines(self) -> list[Line]:
        """Raises UntranslatableError if the interpreter should run this arc."""
        arc = self._arc
        if arc.type.hands_down or arc.form is not None:
            raise UntranslatableError
        if arc.control is Control.DESCEND and not self._plan.descends_directly:
            raise UntranslatableError
        condition, loop = self._match()
        test: str = self._to.test(arc.test, is_form=True)
        test_changes = self._place.changes
        self._after_test()
        self._body()
        writer = Writer(arc)
        if not test_changes:
            test = test.replace(REGISTERS, "regs")
        if not loop and not test_changes:
            condition, test = joined_tests("and", [condition, test]), "True"
        if not loop and self._statements.continues:
            loop = "for _ in ONCE"
        with ExitStack() as blocks:
            for header in filter(None, [f"if {_bare(condition)}", loop]):
                blocks.enter_context(writer.block(header))
            if test_changes:
                self._copy(writer)
            blocks.enter_context(writer.block(f"if {_bare(test)}"))
            if not test_changes:
                self._copy(writer)
            writer.include(self._writer.lines)
        return self._named(writer.lines)

    def _copy(self, writer: Writer) -> None:
        """An arc that changes nothing needs no registers or hold list of its own."""
        if self._place.writes:
            writer.write("r = regs.copy()")
        if self._place.holds and self._hold == "hold":
            writer.write("h = hold")

    def _named(self, lines: list[Line]) -> list[Line]:
        registers = "r" if self._place.writes else "regs"
        hold = "h" if self._place.holds else self._hold
        return [
            line._replace(text=line.text.replace(REGISTERS, registers).replace(HOLD, hold))
            for line in lines
        ]

    def _match(self) -> tuple[str, str]:
        """The condition under which the label can match, and the loop over its matches."""
        arc, place, unit = self._arc, self._place, self._state.unit
        labels, kind = list(arc.labels), arc.type.label
        chosen = "[:1]" if arc.type.first_sense_only else ""
        if kind is Label.WORDS:
            return self._state.word_test(self._to, labels), ""
        if kind is Label.HELD:
            self._hold, self._onward, self._onward_is_one = "h", "word", True
            place.star, place.sense = "held.value", None
            takes = f"take_held({self._state.reference(arc)}.arcs[0], hold, level[3])"
            return "hold", f"for held, h in {takes}"
        if kind not in MATCHERS:
            return self._may_begin(), ""
        listed = unit.constant("labels", f"[{unit.literals(labels)}]")
        if kind is Label.CATEGORIES:
            place.star, place.sense, place.sense_is_sure = "sense.root", "sense", True
            one = f"word.senses[{unit.literal(labels[0])}]"
            senses = f"senses_in(word, {listed})" if labels[1:] else one
            return in_categories(self._to, labels, "word.senses"), f"for sense in {senses}{chosen}"
        if kind is Label.ROOTS:
            place.star, place.sense = "(sense.root if sense else word.value)", "sense"
            return "True", f"for sense in senses_with_root(word, {listed}){chosen}"
        if kind is Label.PHRASE and not self._plan.traits.interrupts:
            self._onward = "(last.next if matched else (word,))"
            return "True", f"for last, matched in phrase_ends(word, {listed})"
        raise UntranslatableError

    def _may_begin(self) -> str:
        if self._arc.control is Control.POP:
            return self._may_pop("hold")
        # In a GROUP, a PUSH commits even if its network cannot begin.
        looks_ahead = self._arc.control is Control.DESCEND and not self._commitments
        return self._state.look_ahead(self._to, self._arc) if looks_ahead else "True"

    def _after_test(self) -> None:
        """For a buffer, which changes here."""

    def _after_return(self) -> None:
        """Likewise."""

    def _may_pop(self, hold: str) -> str:
        all_words = f"variables[{self._state.unit.literal(USE_ALL_WORDS)}]"
        conditions = [f"(level[3] or not {self._here}.next or {all_words} is None)"]
        if self._plan.holds:
            conditions.append(f"(not {hold} or {hold}[-1].depth < level[3])")
        return joined_tests("and", conditions)

    def _body(self) -> None:
        arc = self._arc
        if arc.control is Control.DESCEND:
            self._descend()
        elif arc.control is Control.ACT:
            self._act()
        elif self._statements.perform(arc.actions):
            pass
        elif arc.control is Control.PREPARE:
            if not self._commitments:
                self._writer.write(f"regs, hold = {REGISTERS}, {HOLD}")
        elif arc.control is Control.FAIL:
            self._fail(arc.label)
        elif arc.control is Control.POP:
            self._pop(self._to.value(arc.label, is_form=True))
            if arc.type.is_final:
                self._writer.write('fail_from("PUSH", level)')
        elif arc.control in MOVES:
            self._go(self._plan.program.state(arc.label), arc.control is Control.ADVANCE)
        else:
            raise UntranslatableError

    def _act(self) -> None:
        """The actions of an arc whose destination is among them."""
        arc = self._arc
        if not self._statements.perform(arc.actions, is_last=not arc.onward) and arc.onward:
            self._go(arc.onward, advances=True)

    def _leave(self, operator: Operator, forms: list[Value]) -> bool:
        if operator.run in (control.to, control.jump):
            self._go(self._plan.program.state(self._name(forms[0])), operator.run is control.to)
        elif operator.run is control.fail:
            self._fail(self._name(forms[0]) if forms else None)
        elif operator.run is control.popatn:
            self._writer.write(f"value = {self._to.value(forms[0])}")
            with self._writer.block(f"if {_bare(self._may_pop(HOLD))}"):
                self._pop("value")
        else:
            return operator.run is control.abort
        return True

    def _name(self, form: Value) -> Value:
        """The name that a destination or FAIL gives, if it gives it outright."""
        is_variable = type(form) is Symbol and form not in self._plan.program.grammar.states
        if type(unquoted(form)) is Cons or (is_variable and self._to.is_variable(form)):
            raise UntranslatableError
        return unquoted(form)

    def _fail(self, where: Value) -> None:
        if (place := failure_place(where)) is not None:
            self._writer.write(f"fail_from({self._to.unit.literal(place)}, level)")

    def _commit(self, condition: str = "True") -> None:
        if self._commitments:
            with self._writer.block(f"if {condition}"):
                self._writer.write(" = ".join([*self._commitments, "True"]))

    def _pop(self, value: str) -> None:
        self._commit()
        self._succeed_if(f"level[0]({value}, {self._here}, {HOLD}, {REGISTERS}, level)")

    def _succeed_if(self, call: str) -> None:
        with self._writer.block(f"if {call}"):
            self._writer.write("return True")

    def _go(self, state: RunState | None, advances: bool) -> None:
        if state is None:
            self._commit()
            return
        if not advances and self._here is None:
            raise UntranslatableError
        function, rest = self._state.function_of(state), f"{REGISTERS}, {HOLD}, level"
        if not advances or self._onward_is_one:
            self._commit()
            self._succeed_if(f"{function}({self._onward if advances else self._here}, {rest})")
            return
        self._commit(self._onward)
        if self._plan.traits.interrupts:
            self._succeed_if(
                f"advance({self._state.reference(self._arc)}, {function}, word, {rest})"
            )
            return
        with self._writer.block(f"for after in {self._onward}"):
            self._succeed_if(f"{function}(after, {rest})")

    def _descend(self) -> None:
        arc, to = self._arc, self._to
        sent = []
        for action in arc.before:
            operator = to.operator(action)
            if (
                not operator
                or operator.run not in SENDS
                or not operator.accepts(len(arguments_of(action)))
            ):
                raise UntranslatableError
            sent.append(SENDS[operator.run](to, arguments_of(action)))
        callee = self._plan.program.state(arc.label)
        self._commit()
        if callee is None:
            raise UntranslatableError
        for register, form in callee.default_registers:
            if to.unit.literal(register) not in dict(sent):
                sent.append((to.unit.literal(register), to.value(form)))
                if not is_constant(sent[-1][1]):
                    raise UntranslatableError
        below = "{" + ", ".join(f"{key}: {value}" for key, value in sent) + "}"
        resume = type(self)(self._state, arc, []).resumption(callee)
        lower = f"({resume}, {REGISTERS}, level, level[3] + 1, {self._state.goal(arc, callee)})"
        self._succeed_if(f"{self._state.function_of(callee)}(word, {below}, {HOLD}, {lower})")

    def resumption(self, callee: RunState) -> str:
        """Adds the function that goes on with a PUSH arc after the POP, and gives its name."""
        self._begin(Place(star="star"))
        self._onward, self._onward_is_one = "word", True
        self._after_return()
        for register in self._plan.lifted_from(callee):
            key = lifted_key(self._to, register)
            with self._writer.block(f"if {key} in below"):
                self._writer.write(
                    f"{self._place.to_write()}[{self._to.unit.literal(register)}] = below[{key}]"
                )
        self._act()
        name, writer = self._state.fresh_function("after"), Writer(self._arc)
        with writer.block(f"def {name}(star, word, hold, below, level)"):
            writer.write("regs, level = level[1], level[2]")
            with writer.block("for _ in ONCE" if self._statements.continues else "if True"):
                self._copy(writer)
                writer.include(self._writer.lines)
        self._state.unit.functions[name] = self._named(writer.lines)
        return name


def _bare(test: str) -> str:
    """A test without the parentheses around the whole of it."""
    depth = 0
    if "'" in test or '"' in test or ":=" in test or not test.startswith("("):
        return test
    for index, character in enumerate(test):
        depth += (character == "(") - (character == ")")
        if depth == 0:
            return test[1:-1] if index == len(test) - 1 else test
    return test
