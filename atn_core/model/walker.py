"""Finds the uses in Lisp code without running it, guided by each operator's declaration."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import LISP, Operator, Role
from atn_core.lisp.values import FUNCTION, LAMBDA, QUOTE, SPLICE, UNQUOTE, Symbol, T, Value, sym
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Node, to_value

#: Where FAIL can go besides a named state.
FAILURE_TARGETS = frozenset({"ARC", "STATE", "*", "PUSH", "TOP"})

_REGISTERS = {
    Role.READ: Kind.READ,
    Role.SET: Kind.SET,
    Role.UPDATE: Kind.UPDATE,
    Role.SEND: Kind.SEND,
    Role.LIFT: Kind.LIFT,
}
_LISTED = {Role.WORDS: Kind.WORD, Role.ROOTS: Kind.ROOT, Role.CATEGORIES: Kind.CATEGORY}
_SNEPSUL_ESCAPES = {"^", "SNEPSUL-INSERT", "SNEPSUL-SPLICE", "GETR", "GETA", "GETF"}
_PLUS, _HASH = sym("+"), sym("#")
_Handler = Callable[["Walker", Node, str, Node], None]


class Walker:
    """Adds to `uses`. With `bare_registers`, a bare symbol in a form's place reads a register."""

    def __init__(self, operators: Mapping[str, Operator], bare_registers: bool = False) -> None:
        self.uses: list[Use] = []
        self._operators = operators
        self._bare_registers = bare_registers
        self._variables: list[Symbol] = []
        self._local_functions: list[Symbol] = []
        self._under: Symbol | None = None
        self._found: dict[Symbol, Operator | None] = {}

    def take(self) -> list[Use]:
        """The uses found since the last call."""
        uses, self.uses = self.uses, []
        return uses

    def note(self, kind: Kind, name: Value, node: Node, by: str, call: Node | None) -> None:
        self.uses.append(Use(kind, name, node, by, call, self._under))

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
                    self.uses.append(Use(Kind.VARIABLE, node.symbol, node, by, call, self._under))
            elif node.items and node.items[0].head is LAMBDA:
                self._values(node.items, by, node)
            return
        if head is QUOTE:
            return
        if head in self._local_functions:
            self._values(node.items[1:], head.name, node)
            return
        if head not in self._found:
            self._found[head] = find_operator(head.name, self._operators)
        operator, arguments = self._found[head], node.items[1:]
        if operator and operator.claims:
            forms = [to_value(argument) for argument in arguments]
            if not operator.claims(forms, self._variables.__contains__):
                operator = LISP.get(operator.name)
        self.uses.append(Use(Kind.CALL, head, node, by, call, self._under, operator))
        if operator is None:
            outer, self._under = self._under, head
            self._values(arguments, head.name, node)
            self._under = outer
        elif operator.special:
            self._special(operator, arguments, node)
        else:
            self._values(arguments, operator.name, node)

    def _values(self, nodes: Sequence[Node], by: str, call: Node) -> None:
        for node in nodes:
            self.value(node, by, call)

    def _is_free(self, symbol: Symbol) -> bool:
        return symbol is not T and symbol not in self._variables and symbol.name[:1] != ":"

    def _special(self, operator: Operator, arguments: Sequence[Node], call: Node) -> None:
        name = operator.name
        variables, functions = len(self._variables), len(self._local_functions)
        if name == "DEFUN" and len(arguments) > 2 and arguments[1].symbol:
            # MacLisp's (defun name fexpr (args) …), or an lexpr's (defun name n …).
            has_type = arguments[1].symbol.name in ("EXPR", "FEXPR", "MACRO")
            arguments = [arguments[0], *arguments[1 + has_type :]]
        for index, node in enumerate(arguments):
            role = operator.role(index)
            if role is Role.VALUE:
                self.value(node, name, call)
            elif role in _REGISTERS:
                self._register(_REGISTERS[role], node, name, call)
            elif role is Role.TEMPLATE:
                self._template(node, arguments[index + 1 :], call)
                break
            elif role is Role.ASSIGNMENTS:
                (self.value if index % 2 else self._place)(node, name, call)
            elif role in _LISTED:
                self.listed(_LISTED[role], node, name, call)
            else:
                _HANDLERS[role](self, node, name, call)
        if name == "HOLD" and arguments:
            self._hold(operator, arguments, call)
        del self._variables[variables:], self._local_functions[functions:]

    def _register(self, kind: Kind, node: Node, by: str, call: Node) -> None:
        if kind is Kind.READ and node.head and node.head is not QUOTE:
            self.value(node, by, call)
        node = node.unquoted
        if node.symbol and node.symbol.name != "*":
            self.note(kind, node.symbol, node, by, call)
            if kind in (Kind.SEND, Kind.LIFT) and len(call.items) == 2:
                self.note(Kind.READ, node.symbol, node, by, call)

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
            self.note(Kind.STATE, name.value, name, by, call)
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

    def _template(self, template: Node, fillers: Sequence[Node], call: Node) -> None:
        slots = template_slots(template, self._bare_registers)
        for index, filler in enumerate(fillers):
            is_register = index >= len(slots) or slots[index].symbol is _PLUS
            if is_register and filler.symbol and not self._bare_registers:
                self._register(Kind.READ, filler, "BUILDQ", call)
            else:
                self.form(filler, "BUILDQ", call)

    def _function(self, node: Node, by: str, call: Node) -> None:
        if node.symbol and node.symbol not in self._local_functions:
            self.note(Kind.FUNCTION, node.symbol, node, by, call)
        elif node.head is FUNCTION or node.head is LAMBDA:
            self.value(node, by, call)

    def _place(self, node: Node, by: str, call: Node) -> None:
        if not node.symbol:
            self.value(node, by, call)
        elif self._is_free(node.symbol):
            self.note(Kind.ASSIGN, node.symbol, node, by, call)

    def _bindings(self, node: Node, by: str, call: Node) -> None:
        for binding in node.items:
            self._values(binding.items[1:2], by, call)
            self._bind(binding.items[0] if binding.items else binding)
        for binding in node.items:
            self._values(binding.items[2:], by, call)

    def _iteration(self, node: Node, by: str, call: Node) -> None:
        self._values(node.items[1:2], by, call)
        self._bind(node.items[0] if node.items else node)
        self._values(node.items[2:], by, call)

    def _parameters(self, node: Node, by: str, call: Node) -> None:
        has_defaults = False
        for item in node.members:
            has_defaults |= bool(item.symbol and item.symbol.name.startswith("&"))
            if item.items and has_defaults:
                self._values(item.items[1:2], by, call)
                for name in (item.items[0], *item.items[2:]):
                    self._bind(name)
            else:
                self._bind(item)
        if node.tail:
            self._bind(node.tail)

    def _bind(self, pattern: Node) -> None:
        self._variables += [node.symbol for node in pattern.walk() if node.symbol]

    def _functions(self, node: Node, by: str, call: Node) -> None:
        self._local_functions += [item.head for item in node.items if item.head]
        for definition in node.items:
            outer = len(self._variables)
            if len(definition.items) > 1:
                self._parameters(definition.items[1], by, call)
                self._values(definition.items[2:], by, call)
            del self._variables[outer:]

    def _clause(self, node: Node, by: str, call: Node) -> None:
        self._values(node.items, by, call)

    def _case(self, node: Node, by: str, call: Node) -> None:
        self._values(node.items[1:], by, call)

    def _statement(self, node: Node, by: str, call: Node) -> None:
        if node.is_list:
            self.value(node, by, call)

    def _backquote(self, node: Node, by: str, call: Node) -> None:
        if node.head is UNQUOTE or node.head is SPLICE:
            self._values(node.items[1:], by, call)
            return
        for item in (*node.items, node.tail) if node.tail else node.items:
            self._backquote(item, by, call)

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

    def _datum(self, node: Node, by: str, call: Node) -> None:
        """Not code."""


_HANDLERS: dict[Role, _Handler] = {
    Role.FORM: Walker.form,
    Role.DATUM: Walker._datum,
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
    return [node for node in template.walk() if node.symbol in marks]
