"""One arc as Python. Success is `return True`; running off the end of the code is failure.

A state is `state(word, regs, hold, level)`. A level is the tuple
`(resume, caller's regs, caller's level, depth, goal)`, and a POP calls its `resume`.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING

from atn_core.actions import control, gatn
from atn_core.compiler.action_rules import SENDS, in_categories, lifted_key, stored
from atn_core.compiler.expressions import (
    HOLD,
    REGISTERS,
    Place,
    Translator,
    arguments_of,
    is_constant,
    joined_tests,
)
from atn_core.compiler.source import Line, UntranslatableError, Writer
from atn_core.compiler.statements import Statements
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.runtime import USE_ALL_WORDS
from atn_core.lisp.operator import Operator
from atn_core.lisp.values import Cons, Symbol, Value, unquoted

if TYPE_CHECKING:
    from atn_core.compiler.states import StateCompiler


class ArcCompiler:
    """`commitments` names the flags of the SELECTs that this arc stands in."""

    def __init__(self, state: StateCompiler, arc: RunArc, commitments: list[str]) -> None:
        self._state = state
        self._plan = state.plan
        self._arc = arc
        self._commitments = commitments
        self._has_buffer = state.plan.dialect.has_buffer
        self._begin(Place())

    def _begin(self, place: Place) -> None:
        self._place = place
        self._to = Translator(self._plan.language, self._state.unit, place)
        self._writer = Writer(self._arc)
        self._statements = Statements(self._to, self._writer, self._leave)
        #: The word to go on with after JUMP, and the readings or the word after TO.
        self._here: str | None = "word"
        self._onward = "word.next[0]" if self._has_buffer else "word.next"
        self._onward_is_one = self._has_buffer
        self._hold = "hold"

    def lines(self) -> list[Line]:
        """Raises UntranslatableError if the interpreter should run this arc."""
        arc = self._arc
        if arc.kind in ("CALL", "RCALL") or arc.form is not None:
            raise UntranslatableError
        if arc.kind == "PUSH" and not self._plan.descends_directly:
            raise UntranslatableError
        if self._plan.tests_before_matching(arc):
            raise UntranslatableError
        condition, loop = self._match()
        test: str = self._to.test(arc.test, is_form=True)
        test_changes = self._place.used & {"writes", "holds"}
        if self._has_buffer and test_changes and arc.kind not in ("CAT", "POP", "VIR"):
            raise UntranslatableError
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
        if "writes" in self._place.used:
            writer.write("r = regs.copy()")
        if "holds" in self._place.used and self._hold == "hold":
            writer.write("h = hold")

    def _named(self, lines: list[Line]) -> list[Line]:
        registers = "r" if "writes" in self._place.used else "regs"
        hold = "h" if "holds" in self._place.used else self._hold
        return [
            line._replace(text=line.text.replace(REGISTERS, registers).replace(HOLD, hold))
            for line in lines
        ]

    def _match(self) -> tuple[str, str]:
        """The condition under which the label can match, and the loop over its matches."""
        arc, place, unit = self._arc, self._place, self._state.unit
        labels = list(arc.labels)
        if arc.kind == "WRD":
            return self._state.word_test(self._to, labels), ""
        if arc.kind == "CAT":
            place.star, place.sense, place.sense_is_sure = "sense.root", "sense", True
            senses = f"word.senses[{unit.literal(labels[0])}]"
            if len(labels) > 1:
                senses = f"senses_in(word, {unit.constant('labels', f'[{unit.literals(labels)}]')})"
            first_only = "[:1]" if self._plan.dialect.is_generated else ""
            return in_categories(
                self._to, labels, "word.senses"
            ), f"for sense in {senses}{first_only}"
        if arc.kind in ("ROOT", "PHRASE"):
            listed = unit.constant("labels", f"[{unit.literals(labels)}]")
            if arc.kind == "ROOT":
                place.star, place.sense = "(sense.root if sense else word.value)", "sense"
                return "True", f"for sense in senses_with_root(word, {listed})"
            if self._plan.traits.interrupts:
                raise UntranslatableError
            self._onward = "(last.next if matched else (word,))"
            return "True", f"for last, matched in phrase_ends(word, {listed})"
        if arc.kind == "VIR":
            self._hold, self._onward, self._onward_is_one = "h", "word", True
            if not self._has_buffer:
                place.star, place.sense = "held.value", None
            return (
                "hold",
                f"for held, h in take_held({self._state.reference(arc)}.arcs[0], hold, level[3])",
            )
        if arc.kind in ("POP", "POP!"):
            place.star = None if self._has_buffer else place.star
            return self._may_pop("hold"), ""
        # In a GROUP, a PUSH commits even if its network cannot begin.
        looks_ahead = arc.kind == "PUSH" and not self._commitments
        conditions = [self._state.look_ahead(self._to, arc)] if looks_ahead else []
        if self._has_buffer and arc.kind != "JUMP":
            conditions.append("(word.value is not None or not is_empty(word))")
        return joined_tests("and", conditions), ""

    def _after_test(self) -> None:
        """GATN changes the buffer here. TO takes that back at once, so it is never done."""
        if self._has_buffer and self._arc.kind == "CAT":
            self._place.word = self._here = None
            self._onward = "(after_item(word, sense) if sense.extra_words else word.next[0])"
        elif self._has_buffer and self._arc.kind == "VIR":
            self._place.word = self._place.lex = self._here = None
            self._place.star = "held.value"

    def _may_pop(self, hold: str) -> str:
        all_words = f"variables[{self._state.unit.literal(USE_ALL_WORDS)}]"
        conditions = [f"(level[3] or not {self._here}.next or {all_words} is None)"]
        if self._plan.holds:
            conditions.append(f"(not {hold} or {hold}[-1].depth < level[3])")
        return joined_tests("and", conditions)

    def _body(self) -> None:
        arc = self._arc
        if arc.kind == "PUSH":
            self._descend()
        elif arc.kind not in ("POP", "POP!", "FAIL", "JUMP", "TO"):
            self._finish()
        elif self._statements.perform(arc.actions):
            pass
        elif arc.kind == "FAIL":
            self._fail(arc.label)
        elif arc.kind in ("POP", "POP!"):
            self._pop(self._to.value(arc.label, is_form=True))
            if arc.kind == "POP!":
                self._writer.write('fail_from("PUSH", level)')
        else:
            self._go(arc.kind, self._plan.program.state(arc.label))

    def _finish(self) -> None:
        """The actions of an arc whose destination is among them."""
        arc = self._arc
        if self._has_buffer:
            *others, last = arc.actions or [None]
            self._statements.perform(others)
            operator = self._to.operator(last)
            if (
                not operator
                or operator.run not in (gatn.to, gatn.jump)
                or len(arguments_of(last)) != 1
            ):
                raise UntranslatableError
            state = self._plan.program.state(self._name(arguments_of(last)[0]))
            if state is None:
                raise UntranslatableError
            self._go(operator.name, state)
        elif self._statements.perform(arc.actions, is_last=not arc.onward and arc.kind != "DO"):
            pass
        elif arc.kind == "DO" and not (arc.onward and arc.onward.is_hidden):
            if not self._commitments:
                self._writer.write(f"regs, hold = {REGISTERS}, {HOLD}")
        elif arc.onward:
            self._go("TO", arc.onward)

    def _leave(self, operator: Operator, forms: list[Value]) -> bool:
        if operator.run in (control.to, control.jump):
            how = "JUMP" if operator.run is control.jump else "TO"
            self._go(how, self._plan.program.state(self._name(forms[0])))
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
        if where is not None and str(where) != "ARC":
            name = "STATE" if str(where) == "*" else str(where)
            is_place = name in ("STATE", "PUSH", "TOP")
            self._writer.write(
                f"fail_from({repr(name) if is_place else self._to.unit.literal(where)}, level)"
            )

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

    def _go(self, how: str, state: RunState | None) -> None:
        if state is None:
            self._commit()
            return
        if how == "JUMP" and self._here is None:
            raise UntranslatableError
        if self._plan.traits.pops_see_star:
            self._writer.write(f'{self._place.to_write()}["*"] = {self._place.need("star")}')
        function, rest = self._state.function_of(state), f"{REGISTERS}, {HOLD}, level"
        if how == "JUMP" or self._onward_is_one:
            self._commit()
            self._succeed_if(f"{function}({self._here if how == 'JUMP' else self._onward}, {rest})")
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
        resume = ArcCompiler(self._state, arc, []).resumption(callee)
        lower = f"({resume}, {REGISTERS}, level, level[3] + 1, {self._state.goal(arc, callee)})"
        self._succeed_if(f"{self._state.function_of(callee)}(word, {below}, {HOLD}, {lower})")

    def resumption(self, callee: RunState) -> str:
        """Adds the function that goes on with a PUSH arc after the POP, and gives its name."""
        self._begin(Place(star="star"))
        self._onward, self._onward_is_one = "word", True
        if self._has_buffer:
            self._place.word = self._place.lex = self._here = None
            self._writer.write(f"star = {stored(self._to, 'star')}")
        for register in self._plan.lifted_from(callee):
            key = lifted_key(self._to, register)
            with self._writer.block(f"if {key} in below"):
                self._writer.write(
                    f"{self._place.to_write()}[{self._to.unit.literal(register)}] = below[{key}]"
                )
        self._finish()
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
