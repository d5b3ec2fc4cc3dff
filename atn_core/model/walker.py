"""Finds the uses in Lisp code without running it, guided by each operator's declaration."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import LISP, Operator, Role
from atn_core.lisp.values import (
    LAMBDA,
    QUOTE,
    STAR,
    Symbol,
    sym,
)
from atn_core.model.lisp_walker import LispWalker
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Node, to_value

#: Where FAIL can go besides a named state.
FAILURE_TARGETS = frozenset({"ARC", "STATE", "*", "PUSH", "TOP"})

# Looking a member up in its enum is slow enough to show here.
_CALL, _VARIABLE, _READ, _STATE = Kind.CALL, Kind.VARIABLE, Kind.READ, Kind.STATE
_COPYING = (Kind.SEND, Kind.LIFT)
_SNEPSUL_ESCAPES = {"^", "SNEPSUL-INSERT", "SNEPSUL-SPLICE", "GETR", "GETA", "GETF"}
_PLUS, _HASH = sym("+"), sym("#")
_Handler = Callable[["Walker", Node, str, Node], None]


class Walker(LispWalker):
    """Adds to `uses`. With `bare_registers`, a bare symbol in a form's place reads a register."""

    def __init__(self, operators: Mapping[str, Operator], bare_registers: bool = False) -> None:
        super().__init__()
        self._operators = operators
        self._bare_registers = bare_registers
        self._found: dict[Symbol, tuple[Operator | None, list[_Handler]]] = {}

    def form(self, node: Node, by: str, call: Node) -> None:
        """An arc's test or an action's value."""
        symbol = node.symbol
        if self._bare_registers and symbol and self._is_free(symbol) and symbol.name != "*":
            self.note(Kind.READ, symbol, node, "", call)
        else:
            self.value(node, by, call)

    def value(self, node: Node, by: str = "", call: Node | None = None) -> None:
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
            self._values(arguments, head.name, node)
            return
        operator, handlers = self._found.get(head) or self._find(head)
        if operator and operator.claims:
            forms = [to_value(argument) for argument in arguments]
            if not operator.claims(forms, self._variables.__contains__):
                operator = LISP.get(operator.name)
                handlers = _handlers(operator)
        self.uses.append(Use(_CALL, head, node, by, call, self._under, operator))
        if operator is None:
            outer, self._under = self._under, head
            self._values(arguments, head.name, node)
            self._under = outer
        elif operator.special:
            self._special(operator, handlers, arguments, node)
        else:
            for argument in arguments:
                self.value(argument, operator.name, node)

    def _find(self, head: Symbol) -> tuple[Operator | None, list[_Handler]]:
        operator = find_operator(head.name, self._operators)
        found = self._found[head] = (operator, _handlers(operator))
        return found

    def _special(
        self, operator: Operator, handlers: list[_Handler], arguments: Sequence[Node], call: Node
    ) -> None:
        name = operator.name
        variables, functions = len(self._variables), len(self._local_functions)
        if name == "DEFUN" and len(arguments) > 2 and arguments[1].symbol:
            # MacLisp's (defun name fexpr (args) …), or an lexpr's (defun name n …).
            has_type = arguments[1].symbol.name in ("EXPR", "FEXPR", "MACRO")
            arguments = [arguments[0], *arguments[1 + has_type :]]
        last = len(handlers) - 1
        for index, node in enumerate(arguments):
            handler = handlers[index if index < last else last]
            handler(self, node, name, call)
            if handler in _TAKE_THE_REST:
                break
        if name == "HOLD" and arguments:
            self._hold(operator, arguments, call)
        if self._variables or self._local_functions:
            del self._variables[variables:], self._local_functions[functions:]

    def _register(self, node: Node, by: str, call: Node, kind: Kind = Kind.READ) -> None:
        if node.head is QUOTE:
            node = node.unquoted
        elif node.head and kind is _READ:
            self.value(node, by, call)
        if node.symbol and node.symbol is not STAR:
            self.uses.append(Use(kind, node.symbol, node, by, call, self._under))
            if kind in _COPYING and len(call.items) == 2:
                self.note(_READ, node.symbol, node, by, call)

    def listed(self, kind: Kind, node: Node, by: str, call: Node) -> None:
        """A word, root or category, or a list of them."""
        if node.head and node.head.name == "GETR":
            self.value(node, by, call)
            return
        for member in node.unquoted.members:
            if member.value is not None:
                self.note(kind, member.value, member, by, call)

    def state(self, node: Node, by: str, call: Node) -> None:
        name = node.unquoted
        if name.value is not None and node.symbol not in self._variables:
            self.uses.append(Use(_STATE, name.value, name, by, call, self._under))
        else:
            self.value(node, by, call)

    def failure(self, node: Node, by: str, call: Node) -> None:
        symbol = node.unquoted.symbol
        if not symbol or symbol.name not in FAILURE_TARGETS:
            self.state(node, by, call)

    def _feature(self, node: Node, by: str, call: Node) -> None:
        node = node.unquoted
        if node.symbol and node.symbol not in self._variables:
            self.note(Kind.FEATURE, node.symbol, node, by, call)

    def _level(self, node: Node, by: str, call: Node) -> None:
        if not (node.symbol and node.symbol.name in ("TOP", "NEAREST")):
            self.value(node, by, call)

    def _hold(self, operator: Operator, arguments: Sequence[Node], call: Node) -> None:
        """The category is the quoted name, or else the first element of the form held."""
        roles = [operator.role(index) for index in range(len(arguments))]
        named = [node for node, role in zip(arguments, roles, strict=True) if role is Role.HELD]
        for node in named:
            if node.head is QUOTE and node.unquoted.symbol:
                self.note(Kind.HOLD, node.unquoted.symbol, node.unquoted, "HOLD", call)
                return
        held = arguments[0]
        if held.head and held.head.name in ("BUILDQ", "QUOTE") and len(held.items) > 1:
            first = held.items[1].head
            if first and first.name not in ("+", "*", "#", "@") and len(arguments) == 1:
                self.note(Kind.HOLD, first, held.items[1].items[0], "HOLD", call)
                return
        self.note(Kind.HOLD, None, call, "HOLD", call)

    def _template(self, template: Node, by: str, call: Node) -> None:
        slots = template_slots(template, self._bare_registers)
        for index, filler in enumerate(call.items[2:]):
            is_register = index >= len(slots) or slots[index].symbol is _PLUS
            if is_register and filler.symbol and not self._bare_registers:
                self._register(filler, by, call)
            else:
                self.form(filler, by, call)

    def _mixed(self, node: Node, by: str, call: Node) -> None:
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

    def _snepsul(self, node: Node, by: str, call: Node) -> None:
        """Bare names are relations and nodes. Only what escapes to Lisp is code."""
        operator = self._operators.get(node.head.name) if node.head else None
        if operator and operator.name in _SNEPSUL_ESCAPES:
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
    return [_HANDLERS[operator.role(index)] for index in range(len(operator.parameters) + 1)]


_TAKE_THE_REST = {Walker._template, Walker._assignments, Walker._loop}
_HANDLERS: dict[Role, _Handler] = {
    Role.VALUE: Walker.value,
    Role.READ: Walker._register,
    **{Role[name]: _naming_register(Kind[name]) for name in ("SET", "UPDATE", "SEND", "LIFT")},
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
    Role.HELD: Walker.value,
    Role.LEVEL: Walker._level,
    Role.FAILURE: Walker.failure,
    Role.FUNCTION: Walker._function,
    Role.PLACE: Walker._place,
    Role.BINDINGS: Walker._bindings,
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
