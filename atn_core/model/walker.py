"""Finds the uses in Lisp code without running it, guided by each operator's declaration."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from atn_core.lisp.behaviour import Logic
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import LISP, Operator, Role
from atn_core.lisp.values import (
    LAMBDA,
    QUOTE,
    STAR,
    Symbol,
    sym,
)
from atn_core.model.holding import Holding, holding
from atn_core.model.lisp_walker import LispWalker
from atn_core.model.uses import REGISTER_KINDS, By, Kind, Use
from atn_core.syntax.builder import INSERT, INSERT_ALL
from atn_core.syntax.tree import Node, to_value

#: Where FAIL can go besides a named state.
FAILURE_TARGETS = frozenset({"ARC", "STATE", "*", "PUSH", "TOP"})

# Looking a member up in its enum is slow enough to show here.
_CALL, _VARIABLE, _READ, _STATE = Kind.CALL, Kind.VARIABLE, Kind.READ, Kind.STATE
_COPYING = (Kind.SEND, Kind.LIFT)
_PLUS, _HASH = sym("+"), sym("#")
_Handler = Callable[["Walker", Node, By, Node], None]


class Walker(LispWalker):
    """Adds to `uses`. With `bare_registers`, a bare symbol in a form's place reads a register."""

    def __init__(self, operators: Mapping[str, Operator], bare_registers: bool = False) -> None:
        super().__init__()
        self._operators = operators
        self._bare_registers = bare_registers
        self._found: dict[Symbol, tuple[Operator | None, list[_Handler]]] = {}

    def form(self, node: Node, by: By, call: Node) -> None:
        """An arc's test or an action's value."""
        symbol = node.symbol
        if self._bare_registers and symbol and self._is_free(symbol) and symbol.name != "*":
            self.note(Kind.READ, symbol, node, None, call)
        else:
            self.value(node, by, call)

    def value(self, node: Node, by: By = None, call: Node | None = None) -> None:
        """A node that is evaluated."""
        head = node.head
        if head is None:
            if node.symbol:
                if self._is_free(node.symbol):
                    self.uses.append(Use(_VARIABLE, node.symbol, node, by, call, self._under))
                elif node.symbol in self._variables:
                    self.note(Kind.LOCAL, node.symbol, node, by, call)
            elif node.items and node.items[0].head is LAMBDA:
                self._values(node.items, by, node)
            return
        if head is QUOTE:
            return
        arguments = node.items[1:]
        if head in self._local_functions:
            self._values(arguments, None, node)
            return
        operator, handlers = self._found.get(head) or self._find(head)
        if operator and operator.claims:
            forms = [to_value(argument) for argument in arguments]
            if not operator.claims(forms, self._variables.__contains__, self._operators):
                operator = LISP[operator.shadows]
                handlers = _handlers(operator)
        self.uses.append(Use(_CALL, head, node, by, call, self._under, operator))
        if operator is None:
            outer, self._under = self._under, head
            self._values(arguments, None, node)
            self._under = outer
        elif operator.special:
            self._special(operator, handlers, arguments, node)
        else:
            for argument in arguments:
                self.value(argument, operator, node)

    def _find(self, head: Symbol) -> tuple[Operator | None, list[_Handler]]:
        operator = find_operator(head.name, self._operators)
        found = self._found[head] = (operator, _handlers(operator))
        return found

    def _special(
        self, operator: Operator, handlers: list[_Handler], arguments: Sequence[Node], call: Node
    ) -> None:
        variables, functions = len(self._variables), len(self._local_functions)
        if operator.role(1) is Role.PARAMETERS and len(arguments) > 2 and arguments[1].symbol:
            # MacLisp's (defun name fexpr (args) …), or an lexpr's (defun name n …).
            has_type = arguments[1].symbol.name in ("EXPR", "FEXPR", "MACRO")
            arguments = [arguments[0], *arguments[1 + has_type :]]
        last = len(handlers) - 1
        for index, node in enumerate(arguments):
            handler = handlers[index if index < last else last]
            handler(self, node, operator, call)
            if handler in _TAKE_THE_REST:
                break
        if Walker._held in handlers and (held := holding(operator, arguments)):
            self._hold(held, operator, call)
        if self._variables or self._local_functions:
            del self._variables[variables:], self._local_functions[functions:]

    def _register(self, node: Node, by: By, call: Node, kind: Kind = Kind.READ) -> None:
        if node.head is QUOTE:
            node = node.unquoted
        elif node.head and kind is _READ:
            self.value(node, by, call)
        if node.symbol and node.symbol is not STAR:
            self.uses.append(Use(kind, node.symbol, node, by, call, self._under))
            if kind in _COPYING and len(call.items) == 2:
                self.note(_READ, node.symbol, node, by, call)

    def listed(self, kind: Kind, node: Node, by: By, call: Node) -> None:
        """A word, root or category, or a list of them."""
        if self._logic(node) is Logic.READS:
            self.value(node, by, call)
            return
        for member in node.unquoted.members:
            if member.value is not None:
                self.note(kind, member.value, member, by, call)

    def state(self, node: Node, by: By, call: Node) -> None:
        name = node.unquoted
        if name.value is not None and node.symbol not in self._variables:
            self.uses.append(Use(_STATE, name.value, name, by, call, self._under))
        else:
            self.value(node, by, call)

    def failure(self, node: Node, by: By, call: Node) -> None:
        symbol = node.unquoted.symbol
        if not symbol or symbol.name not in FAILURE_TARGETS:
            self.state(node, by, call)

    def _feature(self, node: Node, by: By, call: Node) -> None:
        node = node.unquoted
        if node.symbol and node.symbol not in self._variables:
            self.note(Kind.FEATURE, node.symbol, node, by, call)

    def _level(self, node: Node, by: By, call: Node) -> None:
        if not (node.symbol and node.symbol.name in ("TOP", "NEAREST")):
            self.value(node, by, call)

    def _logic(self, call: Node) -> Logic | None:
        operator = find_operator(call.head.name, self._operators) if call.head else None
        return operator.logic if operator else None

    def _held(self, node: Node, by: By, call: Node) -> None:
        self.value(node, by, call)

    def _hold(self, held: Holding, by: Operator, call: Node) -> None:
        """The category is the quoted name, or else the first element of the form held."""
        item, category = held
        maker = find_operator(item.head.name, self._operators) if item.head else None
        is_literal = item.head is QUOTE or (maker and maker.takes(Role.TEMPLATE))
        if is_literal and len(call.items) == 2 and item.items[1:]:
            first = item.items[1].head
            if first and first.name not in ("+", "*", "#", "@"):
                category = item.items[1].items[0]
        self.note(Kind.HOLD, category and category.symbol, category or call, by, call)

    def _template(self, template: Node, by: By, call: Node) -> None:
        slots = template_slots(template, self._bare_registers)
        for index, filler in enumerate(call.items[2:]):
            is_register = index >= len(slots) or slots[index].symbol is _PLUS
            if is_register and filler.symbol and not self._bare_registers:
                self._register(filler, by, call)
            else:
                self.form(filler, by, call)

    def _mixed(self, node: Node, by: By, call: Node) -> None:
        """Only calls of what is built in are certainly code; the rest may be notation."""
        operator = node.head and find_operator(node.head.name, self._operators)
        if node.head and operator:
            outer, self._under = self._under, self._under or call.head
            self.value(node, by, call)
            self._under = outer
        elif node.head:
            self.uses.append(Use(Kind.FUNCTION, node.head, node.items[0], by, call, call.head))
        if not operator:
            for item in node.items:
                self._mixed(item, by, call)

    def _snepsul(self, node: Node, by: By, call: Node) -> None:
        """Bare names are relations and nodes. Only what escapes to Lisp is code."""
        operator = self._operators.get(node.head.name) if node.head else None
        if node.head in (INSERT, INSERT_ALL) or (operator and operator.escapes):
            self.value(node, by, call)
            return
        if operator and operator.role(0) is Role.SNEPSUL:
            self.uses.append(Use(Kind.CALL, node.head, node, by, call, self._under, operator))
        for item in node.items:
            self._snepsul(item, by, call)


def _naming_register(kind: Kind) -> _Handler:
    return lambda walker, node, by, call: walker._register(node, by, call, kind)


def _listing(kind: Kind) -> _Handler:
    return lambda walker, node, by, call: walker.listed(kind, node, by, call)


def _handlers(operator: Operator | None) -> list[_Handler]:
    """One for each parameter, then one for any further arguments."""
    if operator is None:
        return []
    return [
        _HANDLERS.get(operator.exact_role(index)) or _HANDLERS[operator.role(index)]
        for index in range(len(operator.parameters) + 1)
    ]


_TAKE_THE_REST = {Walker._template, Walker._assignments, Walker._loop}
_HANDLERS: dict[Role, _Handler] = {
    Role.VALUE: Walker.value,
    Role.READ: Walker._register,
    **{Role[kind.name]: _naming_register(kind) for kind in REGISTER_KINDS - {Kind.READ}},
    Role.WORDS: _listing(Kind.WORD),
    Role.ROOTS: _listing(Kind.ROOT),
    Role.CATEGORIES: _listing(Kind.CATEGORY),
    Role.TEMPLATE: Walker._template,
    Role.ASSIGNMENTS: Walker._assignments,
    Role.HANDLER: Walker._handler,
    Role.LOOP: Walker._loop,
    Role.FORM: Walker.form,
    Role.DATUM: lambda walker, node, by, call: None,
    Role.STATE: Walker.state,
    Role.FEATURE: Walker._feature,
    Role.HELD: Walker._held,
    Role.LEVEL: Walker._level,
    Role.FAILURE: Walker.failure,
    Role.FUNCTION: Walker._function,
    Role.PLACE: Walker._place,
    Role.PLACES: Walker._places,
    Role.CASE_OR_DEFAULT: Walker._case_or_default,
    Role.BINDINGS: Walker._bindings,
    Role.BINDINGS_IN_TURN: Walker._bindings_in_turn,
    Role.RECURSIVE_FUNCTIONS: Walker._recursive_functions,
    Role.ITERATION: Walker._iteration,
    Role.PARAMETERS: Walker._parameters,
    Role.FUNCTIONS: Walker._functions,
    Role.CLAUSE: Walker._clause,
    Role.CASE: Walker._case,
    Role.STATEMENT: Walker._statement,
    Role.BACKQUOTE: Walker._backquote,
    Role.MIXED: Walker._mixed,
    Role.SNEPSUL: Walker._snepsul,
}


def template_slots(template: Node, plus_only: bool = False) -> list[Node]:
    """The `+` and `#` marks of a BUILDQ structure, in the order that they take fillers."""
    marks = (_PLUS,) if plus_only else (_PLUS, _HASH)
    slots = [template] if template.symbol in marks else []
    for item in (*template.items, template.tail) if template.tail else template.items:
        if item.is_list:
            slots += template_slots(item, plus_only)
        elif item.symbol in marks:
            slots.append(item)
    return slots
