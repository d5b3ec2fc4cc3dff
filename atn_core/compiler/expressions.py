"""Lisp forms as Python expressions, simplified on the way."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from atn_core.compiler.source import Unit, UntranslatableError
from atn_core.engine.runtime import Runtime
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import LISP, Effect, Operator
from atn_core.lisp.values import STAR, Cons, Symbol, T, Value, cells, is_keyword

#: Stand for the registers and hold list until it is known whether the arc needs copies of its own.
REGISTERS, HOLD = "\0", "\1"
_NEEDS_THE_PATH = Effect.LOOKS | Effect.PATH | Effect.LEAVES | Effect.STEERS
_LITERAL = re.compile(r"""-?[0-9][0-9.e+-]*|'[^']*'|"[^"]*"|[A-Z][A-Z0-9_]*|\w+__list\d+""")


@dataclass
class Place:
    """How code at some point reaches the path. What is None cannot be had there."""

    word: str | None = "word"
    star: str | None = "word.value"
    lex: str | None = "word.value"
    #: "None" where there is no sense; `sense_is_sure` where there always is.
    sense: str | None = "None"
    sense_is_sure: bool = False
    hold: str | None = HOLD
    registers: str = REGISTERS
    #: Which of the parts above the code has used.
    used: set[str] = field(default_factory=set)
    #: How often it sets a register, and how often it holds something.
    writes: int = 0
    holds: int = 0

    @property
    def changes(self) -> bool:
        return bool(self.writes or self.holds)

    def need(self, part: str) -> str:
        code: str | None = getattr(self, part)
        if code is None:
            raise UntranslatableError
        self.used.add(part)
        return code

    def to_write(self) -> str:
        self.writes += 1
        return self.need("registers")


class Test(str):
    """Python code whose result is a bool, where plain code gives a Lisp value."""


Rule: TypeAlias = Callable[["Translator", list[Value]], str]
#: Given the function's name, the code of its arguments and the site's number: the call.
HelperCall: TypeAlias = Callable[["Translator", Symbol, list[str], int], str]


@dataclass
class Language:
    """What translation needs to know about one grammar."""

    runtime: Runtime
    #: By the Python function of an operator. Those in `tests` are used where only truth matters.
    values: Mapping[object, Rule]
    tests: Mapping[object, Rule]
    call_helper: HelperCall
    #: Variables that may come to have a global value. None if any may.
    assigned: set[Value] | None
    changes_lists: bool


class Translator:
    def __init__(self, language: Language, unit: Unit, place: Place) -> None:
        self.language = language
        self.runtime = language.runtime
        self.unit = unit
        self.place = place
        self.locals: dict[Value, str] = {}

    def value(self, form: Value, is_form: bool = False) -> str:
        """With `is_form`, a bare symbol is a register where the dialect has it so."""
        code = self._translate(form, is_form, {})
        if isinstance(code, Test):
            return {"True": "T", "False": "None"}.get(code) or f"(T if {code} else None)"
        return code

    def test(self, form: Value, is_form: bool = False) -> Test:
        return truthy(self._translate(form, is_form, self.language.tests))

    def _translate(self, form: Value, is_form: bool, preferred: Mapping[object, Rule]) -> str:
        if type(form) is Symbol:
            return self._variable(form, is_form and self.runtime.dialect.bare_registers)
        if type(form) is not Cons:
            return self.unit.literal(form)
        arguments = arguments_of(form)
        if form.car in self.runtime.functions:
            values = [self.value(argument) for argument in arguments]
            return self.language.call_helper(self, form.car, values, self._site(form))
        operator = self.operator(form)
        if operator is None or not operator.accepts(len(arguments)):
            raise UntranslatableError
        for rules in (preferred, self.language.values):
            if operator.run in rules and (code := rules[operator.run](self, arguments)):
                return code
        return self.built_in_call(form, operator, [self.value(each) for each in arguments])

    def operator(self, form: Value) -> Operator | None:
        """The built-in operator that a form calls, if it calls one."""
        if type(form) is not Cons or type(form.car) is not Symbol:
            return None
        if form.car in self.runtime.functions:
            return None
        operator = find_operator(form.car.name, self.runtime.operators)
        if (
            operator
            and operator.claims
            and not operator.claims(arguments_of(form), self.is_variable, self.runtime.operators)
        ):
            return LISP[operator.shadows]
        return operator

    def is_variable(self, name: Symbol) -> bool:
        if name in self.locals or name in self.runtime.globals:
            return True
        if self.language.assigned is None or name in self.language.assigned:
            raise UntranslatableError  # it depends on what has run by then
        return False

    def built_in_call(self, form: Value, operator: Operator, values: Sequence[str]) -> str:
        takes_function = any(p.name in ("function", "predicate") for p in operator.parameters)
        is_plain = operator.keywords and len(values) == operator.minimum and not takes_function
        may_call = Effect.CALLS in operator.effects and not is_plain
        if operator.special or operator.effects & _NEEDS_THE_PATH or may_call:
            raise UntranslatableError
        is_lisp = operator is LISP.get(operator.name)
        function = self.unit.constant("op", f"built_in({operator.name!r}, {is_lisp})")
        return f"call({', '.join([str(self._site(form)), function, *values])})"

    def _site(self, form: Value) -> int:
        self.unit.sites.append(form)
        return len(self.unit.sites) - 1

    def _variable(self, name: Symbol, is_register: bool) -> str:
        if name in self.locals:
            return self.locals[name]
        if name is T or is_keyword(name):
            return self.unit.literal(name)
        assigned, symbol = self.language.assigned, self.unit.literal(name)
        may_be_global = name in self.runtime.globals or assigned is None or name in assigned
        if is_register:
            register = self.register(name)
            return (
                self.first_true([register, f"variables.get({symbol})"])
                if may_be_global and name is not STAR
                else register
            )
        if name in self.runtime.globals:
            return f"lisp.variable({symbol}, None)"
        if name.name in ("*", "**", "LEX") and name not in (assigned or ()):
            return self.place.need("lex" if name.name == "LEX" else "star")
        raise UntranslatableError

    def register(self, name: Symbol) -> str:
        if name is STAR:
            return self.place.need("star")
        otherwise = f", {self.place.need('lex')}" if name.name == "LEX" else ""
        return f"{self.place.need('registers')}.get({self.unit.literal(name)}{otherwise})"

    def first_true(self, values: Sequence[str]) -> str:
        """The first value that is not NIL, or else the last."""
        values = [code for code in values if code != "None"] or ["None"]
        branches: list[tuple[str, str]] = []
        for code in values[:-1]:
            if is_true_constant(code):
                return _choice(branches, code)
            name, binding = self.once(code)
            branches.append((f"{binding} is not None", name))
        return _choice(branches, values[-1])

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        """`branches` are (test, value). Those that can never be taken are left out."""
        kept: list[tuple[str, str]] = []
        for test, code in branches:
            if test == "True":
                return _choice(kept, code)
            if test != "False":
                kept.append((test, code))
        return _choice(kept, otherwise)

    def once(self, code: str) -> tuple[str, str]:
        """A name for a value that is used twice, and the code to put where it is first needed."""
        if re.fullmatch(r"[A-Za-z_][\w.]*", code):
            return code, code
        name = self.unit.temporary()
        return name, f"({name} := {code})"

    def sequence(self, codes: Sequence[str]) -> str:
        """Evaluates each in turn, for the value of the last."""
        codes = [code for code in codes[:-1] if not is_constant(code)] + list(codes[-1:])
        return "None" if not codes else codes[0] if len(codes) == 1 else f"({', '.join(codes)})[-1]"

    def body(self, forms: Sequence[Value]) -> str:
        return self.sequence([self.value(form) for form in forms])


def arguments_of(form: Value) -> list[Value]:
    pairs = list(cells(form))
    if pairs[-1].cdr is not None:
        raise UntranslatableError
    return [pair.car for pair in pairs[1:]]


def is_true_constant(code: str) -> bool:
    return bool(_LITERAL.fullmatch(code))


def is_constant(code: str) -> bool:
    return code == "None" or is_true_constant(code)


def truthy(code: str) -> Test:
    if isinstance(code, Test):
        return code
    if is_constant(code):
        return Test(code != "None")
    return Test(f"{code} is not None")


def negation(test: str) -> Test:
    if test in ("True", "False"):
        return Test(test == "False")
    simple = re.fullmatch(r"([\w.\0]+(?:\(\w+\))?) is( not)? (\w+)", test)
    if simple:
        return Test(f"{simple[1]} is{'' if simple[2] else ' not'} {simple[3]}")
    return Test(f"not {test}")


def joined_tests(word: str, tests: Sequence[str]) -> Test:
    """`word` is "and" or "or". Tests that cannot matter, or cannot be reached, are left out."""
    neutral, decisive = ("True", "False") if word == "and" else ("False", "True")
    kept = [test for test in tests if test != neutral]
    if decisive in kept:
        del kept[kept.index(decisive) + 1 :]
    return Test(
        neutral if not kept else kept[0] if len(kept) == 1 else f"({f' {word} '.join(kept)})"
    )


def _choice(branches: Sequence[tuple[str, str]], otherwise: str) -> str:
    if not branches:
        return otherwise
    return "(" + "".join(f"{code} if {test} else " for test, code in branches) + f"{otherwise})"


def list_of(items: Sequence[str], rest: str = "None") -> str:
    """Code that makes a list of the items in front of `rest`."""
    if len(items) > 9:
        return f"make_list([{', '.join(items)}], {rest})"
    if not items:
        return rest
    if len(items) == 1:
        return f"cons({items[0]}, {rest})"
    tail = list_of(items[3:], rest)
    return f"list{len(items[:3])}({', '.join(items[:3])}{'' if tail == 'None' else f', {tail}'})"
