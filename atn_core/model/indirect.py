"""Where a grammar reaches a thing through a value: a quoted name, a table, a macro or EVAL."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from atn_core.lisp.behaviour import Logic
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import FUNCTION, LAMBDA, QUOTE, Value, is_keyword
from atn_core.model.grammar import Grammar
from atn_core.model.macros import expansion
from atn_core.model.uses import Kind, Use
from atn_core.model.walker import Walker
from atn_core.syntax.tree import Node

_KINDS = {
    Role.CALLED: Kind.FUNCTION,
    Role.NAMED_FUNCTION: Kind.FUNCTION,
    Role.NAMED_VARIABLE: Kind.VARIABLE,
    Role.NAMED_STATE: Kind.STATE,
    Role.NAMED_FEATURE: Kind.FEATURE,
}
_FUNCTION_KEYS = (":KEY", ":TEST", ":TEST-NOT")


def given_for(role: Role, operator: Operator, call: Node) -> list[Node]:
    """The arguments that have this exact role, by position or by keyword."""
    arguments = call.items[1:]
    given = [node for index, node in enumerate(arguments) if operator.exact_role(index) is role]
    if role is Role.CALLED and operator.keywords and _calls(operator):
        given += _after_function_keys(arguments[len(operator.parameters) :])
    return given


def designators(operator: Operator, call: Node) -> Iterator[tuple[Kind, Node]]:
    """The arguments whose value may name a thing, as `'f` may."""
    for role in _naming_roles(operator):
        yield from ((_KINDS[role], node) for node in given_for(role, operator, call))
    if _calls(operator) and not operator.keywords:  # it may pass keywords on
        yield from ((Kind.FUNCTION, node) for node in _after_function_keys(call.items[1:]))


def _after_function_keys(arguments: Sequence[Node]) -> list[Node]:
    return [value for key, value in pairwise(arguments) if str(key.symbol) in _FUNCTION_KEYS]


@cache
def _naming_roles(operator: Operator) -> list[Role]:
    by_keyword = Role.CALLED if operator.keywords and _calls(operator) else None
    return [role for role in _KINDS if role is by_keyword or operator.takes(role)]


def takes_names(operator: Operator) -> bool:
    return _calls(operator) or bool(_naming_roles(operator))


@cache
def _calls(operator: Operator) -> bool:
    return Effect.CALLS in operator.effects


class Indirection:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        #: A form that may run any data as code.
        self.evaluator: Node | None = None
        #: For each kind of thing, the forms that work out which one is meant.
        self.computed: dict[Kind, list[Node]] = {}
        #: The names that are quoted where a thing is meant.
        self.quoted: dict[Node, Kind] = {}
        #: Each call of a macro. If its expansion is known, that and the uses in it.
        self.macro_calls: dict[Node, tuple[Node, list[Use]] | None] = {}
        #: The calls that are written, and those that macros are known to make.
        self.calls = list(grammar.uses[Kind.CALL])
        self._expand_macros()
        expanded = [use for each in self.macro_calls.values() if each for use in each[1]]
        self.calls += [use for use in expanded if use.kind is Kind.CALL]
        for call in self.calls:
            if call.operator and _may_take_value_as_name(call.operator):
                self._read_call(call, call.operator)
        for use in grammar.uses[Kind.FUNCTION] + expanded:
            if use.kind is Kind.FUNCTION:
                self._read_function(use.name, use.node)

    def opening(self, kind: Kind) -> Node | None:
        """A form through which data may come to name a thing of this kind."""
        return next(iter(self.computed.get(kind, ())), self.evaluator)

    def _expand_macros(self) -> None:
        grammar = self._grammar
        walker = Walker(grammar.dialect.operators, grammar.dialect.bare_registers)
        macros = {name for name, code in grammar.functions.items() if code.is_macro}
        definitions = [call.node for call in self.calls if _defines_macro(call.operator)]
        inner = {node.items[1].value for node in definitions if node.items[1:]} - macros
        for call in self.calls:
            if call.name in macros and (expanded := expansion(call.node, grammar)):
                walker.value(expanded)
                self.macro_calls[call.node] = (expanded, walker.take())
            elif call.name in macros or call.name in inner or _has_own_notation(call.operator):
                self.macro_calls[call.node] = None
                self.evaluator = self.evaluator or call.node

    def _read_call(self, call: Use, operator: Operator) -> None:
        if operator.takes(Role.CODE):
            self.evaluator = self.evaluator or call.node
        keys = call.node.items[1 + len(operator.parameters) :: 2] if operator.keywords else ()
        is_stored = call.logic is Logic.ASSIGNS and operator.takes(Role.NAMED_FUNCTION)
        if is_stored or not all(is_keyword(key.value) for key in keys):
            self.computed.setdefault(Kind.FUNCTION, []).append(call.node)
        for kind, argument in designators(operator, call.node):
            if argument.head is QUOTE and (name := argument.unquoted.symbol):
                self.quoted[argument.unquoted] = kind
                if kind is Kind.FUNCTION:
                    self._read_function(name, argument)
            elif argument.head not in (FUNCTION, LAMBDA) and (argument.symbol or argument.items):
                self.computed.setdefault(kind, []).append(argument)
        for index, argument in enumerate(call.node.items[1:] if operator.special else ()):
            role, bare = operator.role(index), argument.unquoted
            if role is Role.STATE or (role is Role.FAILURE and bare.is_list):
                # A variable counts only where no state has its name.
                if bare.is_list or (argument.symbol and bare.value not in self._grammar.states):
                    self.computed.setdefault(Kind.STATE, []).append(argument)
            elif role is Role.CATEGORIES and argument.items and self._is_call(argument):
                self.computed.setdefault(Kind.CATEGORY, []).append(argument)

    def _is_call(self, node: Node) -> bool:
        operator = self._grammar.dialect.operators.get(str(node.head))
        return operator is not None and operator.role(0) is Role.READ

    def _read_function(self, name: Value, node: Node) -> None:
        """`#'eval` and `'funcall` get their arguments where they cannot be seen."""
        operator = find_operator(str(name), self._grammar.dialect.operators)
        if operator and name not in self._grammar.functions:
            if operator.takes(Role.CODE):
                self.evaluator = self.evaluator or node
            for role in _naming_roles(operator):
                self.computed.setdefault(_KINDS[role], []).append(node)


@cache
def _may_take_value_as_name(operator: Operator) -> bool:
    roles = (Role.STATE, Role.FAILURE, Role.CATEGORIES)
    return takes_names(operator) or any(map(operator.takes, roles))


@cache
def _has_own_notation(operator: Operator | None) -> bool:
    return operator is not None and operator.takes(Role.MIXED)


@cache
def _defines_macro(operator: Operator | None) -> bool:
    return operator is not None and operator.takes(Role.NEW_MACRO)
