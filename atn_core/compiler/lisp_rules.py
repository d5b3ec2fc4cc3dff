"""How Lisp's commonest operators are written out in Python. A rule gives "" to pass a call up."""

from __future__ import annotations

from collections.abc import Callable

from atn_core.compiler.expressions import (
    Rule,
    Test,
    Translator,
    is_constant,
    joined_tests,
    list_of,
    negation,
)
from atn_core.compiler.source import UntranslatableError
from atn_core.engine.runtime import VARIABLES
from atn_core.lisp.behaviour import CONDITIONALS, Logic
from atn_core.lisp.library import LISP
from atn_core.lisp.maclisp import MACLISP
from atn_core.lisp.values import QUOTE, Cons, Symbol, T, Value, elements, is_keyword, one_or_many

VALUES: dict[object, Rule] = {}
TESTS: dict[object, Rule] = {}


def _rule(names: str, table: dict[object, Rule] = VALUES) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        for name in names.upper().split():
            table.update({lisp[name].run: rule for lisp in (LISP, MACLISP) if name in lisp})
        return rule

    return register


@_rule("quote")
def _quote(to: Translator, forms: list[Value]) -> str:
    return to.unit.quoted(forms[0])


@_rule("progn")
def _progn(to: Translator, forms: list[Value]) -> str:
    return to.body(forms)


@_rule("not null")
def _not(to: Translator, forms: list[Value]) -> str:
    return negation(to.test(forms[0]))


@_rule("and", TESTS)
def _all(to: Translator, forms: list[Value]) -> str:
    return joined_tests("and", [to.test(form) for form in forms])


@_rule("or", TESTS)
def _any(to: Translator, forms: list[Value]) -> str:
    return joined_tests("or", [to.test(form) for form in forms])


@_rule("and")
def _and(to: Translator, forms: list[Value]) -> str:
    return to.choice([(_all(to, forms[:-1]), to.value(forms[-1]))], "None") if forms else "T"


@_rule("or")
def _or(to: Translator, forms: list[Value]) -> str:
    return to.first_true([to.value(form) for form in forms])


def branches(logic: Logic, forms: list[Value]) -> list[tuple[Value, list[Value]]]:
    """IF, WHEN, UNLESS or COND as (test, consequences) pairs."""
    if logic is Logic.IF:
        return [(forms[0], forms[1:2]), (T, forms[2:] or [None])]
    if logic is Logic.WHEN:
        return [(forms[0], forms[1:] or [None])]
    if logic is Logic.UNLESS:
        return [(forms[0], [None]), (T, forms[1:] or [None])]
    if any(type(clause) is not Cons for clause in forms):
        raise UntranslatableError
    return [(clause.car, elements(clause.cdr)) for clause in forms]


def _conditional(logic: Logic) -> Rule:
    def rule(to: Translator, forms: list[Value]) -> str:
        choices: list[tuple[str, str]] = []
        for test, body in branches(logic, forms):
            if body:
                choices.append((to.test(test), to.body(body)))
            else:
                value, binding = to.once(to.value(test))
                choices.append((f"{binding} is not None", value))
        return to.choice(choices, "None")

    return rule


for _logic in CONDITIONALS:
    _rule(_logic.name)(_conditional(_logic))


@_rule("case")
def _case(to: Translator, forms: list[Value]) -> str:
    key, choices = to.unit.temporary(), []
    binding = f"({key} := {to.value(forms[0])})"
    for clause in forms[1:]:
        if type(clause) is not Cons:
            raise UntranslatableError
        keys = one_or_many(clause.car)
        is_default = clause is forms[-1] and str(clause.car) in ("T", "OTHERWISE")
        if not is_default and (clause.car is T or any(type(k) is not Symbol for k in keys)):
            raise UntranslatableError
        test = "True" if is_default else f"{key} in [{to.unit.literals(keys)}]"
        choices.append((test, to.body(elements(clause.cdr))))
    return to.sequence([binding, to.choice(choices, "None")])


def _binding(is_sequential: bool) -> Rule:
    def rule(to: Translator, forms: list[Value]) -> str:
        outer, inner, steps = to.locals, dict(to.locals), []
        try:
            for binding in elements(forms[0]):
                name, *value = one_or_many(binding) or [None]
                if not is_lexical(to, name) or len(value) > 1:
                    raise UntranslatableError
                to.locals = inner if is_sequential else outer
                code = to.body(value)
                inner[name] = f"{to.unit.names.of('v', name)}__{to.unit.temporary()}"
                steps.append(f"({inner[name]} := {code})")
            to.locals = inner
            return to.sequence([*steps, to.body(forms[1:])])
        finally:
            to.locals = outer

    return rule


_rule("let")(_binding(is_sequential=False))
_rule("let*")(_binding(is_sequential=True))


def is_lexical(to: Translator, name: Value) -> bool:
    """Whether binding this name makes a variable that only the enclosed code can see."""
    if type(name) is not Symbol or name is T or is_keyword(name) or name.name.startswith("&"):
        return False
    return name not in to.runtime.specials and name not in to.runtime.globals


@_rule("setq setf")
def _setq(to: Translator, forms: list[Value]) -> str:
    name = forms[0] if len(forms) == 2 else None
    if type(name) is not Symbol or name.name in VARIABLES:
        raise UntranslatableError
    if name in to.locals:
        return f"({to.locals[name]} := {to.value(forms[1])})"
    if name not in to.runtime.globals:
        raise UntranslatableError
    return f"assign({to.unit.literal(name)}, {to.value(forms[1])})"


@_rule("eq eql")
def _eq(to: Translator, forms: list[Value]) -> str:
    return _same_symbol(to, forms) or Test(f"eql({to.value(forms[0])}, {to.value(forms[1])})")


@_rule("equal")
def _same_symbol(to: Translator, forms: list[Value]) -> str:
    if not any(map(_is_quoted_symbol, forms)):
        return ""
    first, second = map(to.value, forms)
    return Test(
        first == second if is_constant(first) and is_constant(second) else f"{first} is {second}"
    )


def _is_quoted_symbol(form: Value) -> bool:
    is_quoted = type(form) is Cons and form.car is QUOTE and type(form.cdr) is Cons
    return form is None or form is T or (is_quoted and type(form.cdr.car) is Symbol)


@_rule("member memq", TESTS)
def _member(to: Translator, forms: list[Value]) -> str:
    listed = forms[1] if len(forms) == 2 else None
    items = (
        elements(listed.cdr.car)
        if type(listed) is Cons and listed.car is QUOTE and listed.cdr
        else []
    )
    if not items or any(type(item) is not Symbol for item in items):
        return ""
    return Test(
        f"{to.value(forms[0])} in {to.unit.constant('set', f'[{to.unit.literals(items)}]')}"
    )


@_rule("list")
def _list(to: Translator, forms: list[Value]) -> str:
    return list_of([to.value(form) for form in forms])


@_rule("cons")
def _cons(to: Translator, forms: list[Value]) -> str:
    return list_of([to.value(forms[0])], to.value(forms[1]))


@_rule("consp")
def _consp(to: Translator, forms: list[Value]) -> str:
    return Test(f"type({to.value(forms[0])}) is Cons")


@_rule("atom")
def _atom(to: Translator, forms: list[Value]) -> str:
    return Test(f"type({to.value(forms[0])}) is not Cons")
