"""Where a grammar reaches a thing through a value: a quoted name, a table, a macro or EVAL."""

from __future__ import annotations

from collections.abc import Iterator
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

#: Lisp's functions whose first argument is the name of something.
_BY_NAME = {
    **dict.fromkeys(["SET", "SYMBOL-VALUE", "SYMEVAL", "BOUNDP", "MAKUNBOUND"], Kind.VARIABLE),
    **dict.fromkeys(["SYMBOL-FUNCTION", "FDEFINITION", "FBOUNDP", "FMAKUNBOUND"], Kind.FUNCTION),
    "PROGV": Kind.VARIABLE,
}
_BY_PARAMETER = {"state": Kind.STATE, "feature": Kind.FEATURE}
_BY_CALLED_PARAMETER = {"function": Kind.FUNCTION, "predicate": Kind.FUNCTION}
_FUNCTION_KEYS = (":KEY", ":TEST", ":TEST-NOT")
_EVALUATORS = ("EVAL", "MACROEXPAND", "MACROEXPAND-1")


@cache
def named_by_parameter(operator: Operator) -> dict[int, Kind]:
    """The evaluated arguments whose value may be a name, by position."""
    if operator.name in _BY_NAME:
        return {0: _BY_NAME[operator.name]}
    kinds = _BY_CALLED_PARAMETER | _BY_PARAMETER if _calls(operator) else _BY_PARAMETER
    return {
        index: kinds[parameter.name]
        for index, parameter in enumerate(operator.parameters)
        if parameter.role is Role.VALUE and parameter.name in kinds
    }


@cache
def takes_names(operator: Operator) -> bool:
    return _calls(operator) or bool(named_by_parameter(operator))


def designators(call: Use) -> Iterator[tuple[Kind, Node]]:
    """The arguments of a call of something built in whose value names a thing, as `'f` may."""
    operator, arguments = call.operator, call.node.items[1:]
    if operator is None:
        return
    for index, kind in named_by_parameter(operator).items():
        yield from ((kind, argument) for argument in arguments[index : index + 1])
    for key, value in pairwise(arguments) if _calls(operator) else ():
        if str(key.symbol) in _FUNCTION_KEYS:
            yield Kind.FUNCTION, value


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
        definitions = [call.node for call in self.calls if str(call.name) == "DEFMACRO"]
        inner = {node.items[1].value for node in definitions if node.items[1:]} - macros
        for call in self.calls:
            if call.name in macros and (expanded := expansion(call.node, grammar)):
                walker.value(expanded)
                self.macro_calls[call.node] = (expanded, walker.take())
            elif call.name in macros or call.name in inner or _has_own_notation(call.operator):
                self.macro_calls[call.node] = None
                self.evaluator = self.evaluator or call.node

    def _read_call(self, call: Use, operator: Operator) -> None:
        if operator.name in _EVALUATORS:
            self.evaluator = self.evaluator or call.node
        keys = call.node.items[1 + len(operator.parameters) :: 2] if operator.keywords else ()
        is_stored = call.logic is Logic.ASSIGNS and _BY_NAME.get(operator.name) is Kind.FUNCTION
        if is_stored or not all(is_keyword(key.value) for key in keys):
            self.computed.setdefault(Kind.FUNCTION, []).append(call.node)
        for kind, argument in designators(call):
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
            if operator.name in _EVALUATORS:
                self.evaluator = self.evaluator or node
            by_keyword = [Kind.FUNCTION] * bool(operator.keywords and _calls(operator))
            for kind in (*named_by_parameter(operator).values(), *by_keyword):
                self.computed.setdefault(kind, []).append(node)


@cache
def _may_take_value_as_name(operator: Operator) -> bool:
    roles = (Role.STATE, Role.FAILURE, Role.CATEGORIES)
    return takes_names(operator) or any(each.role in roles for each in operator.parameters)


@cache
def _has_own_notation(operator: Operator | None) -> bool:
    return bool(operator and any(each.role is Role.MIXED for each in operator.parameters))
