"""The functions and states that are named by a value, as in `(mapcar 'f …)` or `(parse1 w 'np)`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from atn_core.analysis.destinations import symbols_in
from atn_core.lint.pieces import analysis, survey
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import BACKQUOTE, QUOTE, Value
from atn_core.model.grammar import INITIAL_STATE, Grammar
from atn_core.model.indirect import given_for
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Node

_STATES = (Role.STATE, Role.NAMED_STATE)


def quoted_functions(grammar: Grammar) -> list[Use]:
    return _quoted(Kind.FUNCTION, [Role.CALLED], grammar)


def quoted_states(grammar: Grammar) -> list[Use]:
    return _quoted(Kind.STATE, _STATES, grammar)


def _quoted(kind: Kind, roles: Sequence[Role], grammar: Grammar) -> list[Use]:
    return [
        Use(kind, node.unquoted.symbol, node.unquoted, use.operator, use.node, use.under)
        for use, node in _arguments(grammar, roles)
        if node.head is QUOTE and node.unquoted.symbol
    ]


def parse_starts(grammar: Grammar) -> set[Value]:
    """The states where the grammar's own code may begin a parse."""
    surveyed = survey(grammar)
    given = [
        (node, bool(use.operator and use.operator.special))
        for use, node in _arguments(grammar, _STATES)
    ]
    for use in surveyed.uses(Kind.ASSIGN, surveyed.names(Kind.ASSIGN) & {INITIAL_STATE}):
        items = use.call.items if use.call else ()
        given += [(node, False) for node in items[1:] if node.symbol is not INITIAL_STATE]
    names = {node.unquoted.value for node, _ in given}
    if any(n.head is not QUOTE and (n.items or (n.symbol and not bare)) for n, bare in given):
        names |= analysis(quoted_symbols, grammar)
    for form in grammar.passed_over:
        operator = find_operator(str(form.head), grammar.dialect.operators)
        nodes = _given_for(_STATES, operator, form) if operator else ()
        names.update(node.unquoted.value for node in nodes)
    return names


def quoted_symbols(grammar: Grammar) -> set[Value]:
    """What a name that is worked out while parsing is likely to be one of."""
    roots = [code.node for code in grammar.code] + [arc.node for arc in grammar.written_arcs]
    quoted = [node for root in roots for node in root.walk() if node.head in (QUOTE, BACKQUOTE)]
    for use in grammar.uses[Kind.SET] + grammar.uses[Kind.SEND]:
        if use.call and isinstance(use.by, Operator):
            quoted += given_for(Role.DATUM, use.by, use.call)
    return set().union(*map(symbols_in, quoted))


def _arguments(grammar: Grammar, roles: Sequence[Role]) -> Iterator[tuple[Use, Node]]:
    """What is given in these roles to the operators that run what they are given."""
    surveyed = survey(grammar)
    for use in surveyed.uses(Kind.CALL, surveyed.calling):
        if use.operator:
            yield from ((use, node) for node in _given_for(roles, use.operator, use.node))


def _given_for(roles: Sequence[Role], operator: Operator, call: Node) -> list[Node]:
    runs = Effect.CALLS in operator.effects
    return [node for role in roles if runs for node in given_for(role, operator, call)]
