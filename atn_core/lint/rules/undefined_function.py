from collections.abc import Iterator
from functools import cache

from atn_core.analysis.destinations import symbols_in
from atn_core.base.spelling import closest, did_you_mean
from atn_core.frontends.registry import DIALECTS
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import Speller, and_others, respell
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.quoted_names import quoted_functions
from atn_core.lint.registry import rule
from atn_core.lisp.evaluator import OUTSIDE, find_operator
from atn_core.lisp.forms.structures import structure_functions
from atn_core.lisp.operator import LISP, Effect, Operator, Role
from atn_core.lisp.values import Symbol, Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import to_value

#: What a misspelt top-level form is offered.
_DEFINERS = ("DEFUN", "DEFMACRO", "DEFATN", "DEFSTATE", "DEFARC", "DEFINENETWORK")


@rule("undefined-function", Severity.WARNING)
def undefined_function(grammar: Grammar) -> Iterator[Finding]:
    """A function is called that is neither built in nor defined in the grammar.

    The arc stops on an error if it gets that far. A quoted name counts where a function is wanted,
    as in `(mapcar 'name …)` or `:test 'name`. Each function is reported once, at its first call.
    If it is defined in another file, name that file with `;; atn: include=FILE`.

    Bad:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (build-np) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (build-np) t))
    (defun build-np () (buildq (np +) head))
    ```
    """
    surveyed, operators = survey(grammar), grammar.dialect.operators
    plain = {None, *(name for name, code in grammar.functions.items() if not code.is_macro)}
    named = grammar.uses[Kind.FUNCTION] + analysis(quoted_functions, grammar)
    named = [use for use in named if use.under in plain]
    unknown = [
        use
        for use in surveyed.unknown_calls + named
        if use.name not in grammar.functions
        and (use.kind is Kind.CALL or not find_operator(str(use.name), operators))
    ]
    if not unknown or not surveyed.is_complete:
        return
    speller = Speller([*grammar.functions, *operators, *LISP])
    excused = surveyed.misread | _defined_otherwise(grammar)
    definers = {name for name in surveyed.hidden if _names_function(grammar.dialect.operator(name))}
    excused |= surveyed.defined_out_of_sight(definers)
    places: dict[Value, list[Use]] = {}
    for use in sorted(unknown, key=lambda use: surveyed.place(use.node)):
        if use.name not in excused and _is_evaluated(use, grammar):
            places.setdefault(use.name, []).append(use)
    for name, uses in places.items():
        near = [] if grammar.has_outside_helpers else speller.near(name)
        if uses[0].node is uses[0].node.block.node:
            near = closest(str(name), _DEFINERS)
        message = f"no function named {name}{and_others(len(uses), 'place')}"
        fixes = respell([use.span for use in uses], near)
        finding = Finding(uses[0].span, message + (_elsewhere(name) or did_you_mean(near)), fixes)
        is_misspelt_form = near and (near[0] in _DEFINERS or _is_special(near[0], grammar))
        yield finding._replace(explains=uses[0].node.span) if is_misspelt_form else finding


def _is_evaluated(use: Use, grammar: Grammar) -> bool:
    """Top-level forms that we do not know are passed over, and a macro's arguments may be data."""
    around = survey(grammar).calls_around(use)
    if around and (grammar.has_outside_helpers or around[-1].node is use.node.block.node):
        return False
    if use.node is use.node.block.node:
        return bool(closest(str(use.name), _DEFINERS))
    return not any(
        call.name in grammar.functions or str(call.name).startswith(("DEF", "WITH-", "DO-"))
        for call in around
    )


def _defined_otherwise(grammar: Grammar) -> set[Value]:
    """By a DEFUN inside another form, a DEFSTRUCT, or a defining form that we do not know."""
    names: set[Value] = set()
    slots: list[Symbol] = []
    for use in grammar.uses[Kind.CALL]:
        operator, arguments = use.operator, use.node.items[1:]
        if _names_function(operator) or (operator is None and str(use.name).startswith("DEF")):
            names.update(*map(symbols_in, arguments[:1]))
        elif operator and operator.exact_role(0) is Role.NEW_STRUCTURE:
            names.update(structure_functions([*map(to_value, arguments)], slots))
            slots += filter(None, (slot.head or slot.symbol for slot in arguments[1:]))
        elif operator and operator.role(0) is Role.MIXED and Effect.DEFINES in operator.effects:
            names.update(definition.head for definition in arguments)
    return names


@cache
def _names_function(operator: Operator | None) -> bool:
    """Whether it may define the function that its first argument names."""
    if operator is None or Effect.DEFINES not in operator.effects:
        return False
    return operator.exact_role(0) in (Role.NEW_FUNCTION, Role.NEW_MACRO, Role.NAMED_FUNCTION)


def _is_special(name: Value, grammar: Grammar) -> bool:
    operator = find_operator(str(name), grammar.dialect.operators)
    return operator is not None and operator.special


def _elsewhere(name: Value) -> str:
    if str(name) in OUTSIDE:
        return "; a grammar cannot reach files or other programs"
    others = [each.title for each in DIALECTS.values() if str(name) in each.operators]
    return f"; it belongs to {others[0]}" if others else ""
