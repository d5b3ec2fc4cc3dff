"""Lisp forms whose values are not wanted, as Python statements."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from atn_core.compiler.action_rules import HOLDS, STORES
from atn_core.compiler.expressions import (
    Translator,
    arguments_of,
    is_constant,
    joined_tests,
    negation,
)
from atn_core.compiler.lisp_rules import branches
from atn_core.compiler.source import Writer
from atn_core.lisp.behaviour import CONDITIONALS, Logic
from atn_core.lisp.operator import Operator
from atn_core.lisp.values import Value

#: Writes an action that ends the arc, and is false of any other action.
Leave = Callable[[Operator, list[Value]], bool]


class Statements:
    def __init__(self, translator: Translator, writer: Writer, leave: Leave | None = None) -> None:
        self._to = translator
        self._writer = writer
        self._leave = leave
        #: Whether a `continue` has been written, so that the arc must stand in a loop.
        self.continues = False

    def perform(self, forms: Sequence[Value], is_last: bool = False) -> bool:
        """True if the forms always end the arc. With `is_last`, nothing of the arc follows them."""
        for index, form in enumerate(forms):
            if self._perform(form, is_last and index == len(forms) - 1):
                return True
        return False

    def _perform(self, form: Value, is_last: bool) -> bool:
        to, operator = self._to, self._to.operator(form)
        arguments = arguments_of(form) if operator else []
        if operator and operator.accepts(len(arguments)):
            logic = operator.logic
            if self._leave and self._leave(operator, arguments):
                if not is_last:
                    self._writer.write("continue")
                    self.continues = True
                return True
            if operator.run in STORES:
                key, value = STORES[operator.run](to, arguments)
                self._writer.write(f"{to.place.to_write()}[{key}] = {value}")
                return False
            if operator.run in HOLDS:
                hold, item = to.place.need("hold"), HOLDS[operator.run](to, arguments)
                to.place.holds += 1
                self._writer.write(f"{hold} = (*{hold}, {item})")
                return False
            if logic is Logic.SEQUENCE:
                return self.perform(arguments, is_last)
            if logic and logic in CONDITIONALS:
                choices = [(to.test(test), body) for test, body in branches(logic, arguments)]
                return self._choose(choices, is_last)
            if logic in (Logic.ALL, Logic.ANY) and arguments:
                tests = [to.test(each) for each in arguments[:-1]]
                is_reached = (
                    joined_tests("and", tests)
                    if logic is Logic.ALL
                    else negation(joined_tests("or", tests))
                )
                return self._choose([(is_reached, arguments[-1:])], is_last)
        code = to.value(form)
        if not is_constant(code):
            self._writer.write(code)
        return False

    def _choose(self, choices: Sequence[tuple[str, list[Value]]], is_last: bool) -> bool:
        keyword, all_leave = "if", True
        for test, body in choices:
            if test == "False" or (test == "True" and body == [None] and keyword == "elif"):
                if test == "True":
                    break
                continue
            is_default = test == "True" and keyword == "elif"
            with self._writer.block("else" if is_default else f"{keyword} {test}"):
                all_leave &= self.perform(body, is_last)
            if test == "True":
                return all_leave
            keyword = "elif"
        return False
