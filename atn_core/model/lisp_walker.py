"""Follows the shapes of Lisp's special forms: what they bind, and what they evaluate."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from atn_core.lisp.values import BACKQUOTE, FUNCTION, LAMBDA, SPLICE, UNQUOTE, Symbol, T, Value
from atn_core.model.uses import By, Kind, Use
from atn_core.syntax.tree import Node

_LOOP_BINDERS = {"FOR", "AS", "WITH", "USING", "OF-TYPE", "INTO", "NAMED"}
_LOOP_SOURCES = {"IN", "ON", "=", "FROM", "ACROSS", "BEING"}
_LOOP_WORDS = _LOOP_BINDERS.union(
    _LOOP_SOURCES,
    ["AND", "TO", "UPTO", "DOWNTO", "BELOW", "ABOVE", "BY", "UPFROM", "DOWNFROM", "THEN", "REPEAT"],
    ["DO", "COLLECT", "APPEND", "NCONC", "SUM", "COUNT", "MAXIMIZE", "MINIMIZE", "RETURN", "THE"],
    ["WHEN", "UNLESS", "IF", "ELSE", "END", "WHILE", "UNTIL", "ALWAYS", "NEVER", "THEREIS", "OF"],
    ["DOING", "COLLECTING", "APPENDING", "INITIALLY", "FINALLY", "HASH-KEYS", "HASH-VALUES"],
    ["NCONCING", "SUMMING", "COUNTING", "MAXIMIZING", "MINIMIZING", "IT", "EACH"],
    ["HASH-KEY", "HASH-VALUE", "FIXNUM", "FLOAT", "INTEGER"],
)


class LispWalker(ABC):
    """Each method takes an argument, its operator, and the call."""

    def __init__(self) -> None:
        self.uses: list[Use] = []
        self._variables: list[Symbol] = []
        self._local_functions: list[Symbol] = []
        self._under: Symbol | None = None

    @abstractmethod
    def value(self, node: Node, by: By = None, call: Node | None = None) -> None:
        """A node that is evaluated."""

    def take(self) -> list[Use]:
        """The uses found since the last call."""
        uses, self.uses = self.uses, []
        return uses

    def note(self, kind: Kind, name: Value, node: Node, by: By, call: Node | None) -> None:
        self.uses.append(Use(kind, name, node, by, call, self._under))

    def _values(self, nodes: Sequence[Node], by: By, call: Node) -> None:
        for node in nodes:
            self.value(node, by, call)

    def _is_free(self, symbol: Symbol) -> bool:
        return symbol is not T and symbol not in self._variables and symbol.name[:1] != ":"

    def _assignments(self, first: Node, by: By, call: Node) -> None:
        for index, node in enumerate(call.items[call.items.index(first) :]):
            (self.value if index % 2 else self._place)(node, by, call)

    def _loop(self, first: Node, by: By, call: Node) -> None:
        items, waiting = call.items, list[Node]()
        for before, node, after in zip(items, items[1:], [*items[2:], call], strict=False):
            word = str(before.symbol).lstrip(":")
            is_stepped = word == "AND" and str(after.symbol).lstrip(":") in _LOOP_SOURCES
            if word in _LOOP_BINDERS or is_stepped:
                waiting.append(node)
            elif node.is_list or str(node.symbol).lstrip(":") not in _LOOP_WORDS:
                # What a variable runs over is worked out before it is bound.
                is_source = word in _LOOP_SOURCES
                self._values([node] * is_source, by, call)
                while waiting:
                    self._bind(waiting.pop())
                self._values([node] * (not is_source), by, call)

    def _handler(self, node: Node, by: By, call: Node) -> None:
        """A clause of HANDLER-CASE, or one function of FLET."""
        outer = len(self._variables)
        if len(node.items) > 1:
            self._parameters(node.items[1], by, call)
            self._values(node.items[2:], by, call)
        del self._variables[outer:]

    def _function(self, node: Node, by: By, call: Node) -> None:
        if node.symbol and node.symbol not in self._local_functions:
            self.note(Kind.FUNCTION, node.symbol, node, by, call)
        elif node.head is FUNCTION or node.head is LAMBDA:
            self.value(node, by, call)

    def _place(self, node: Node, by: By, call: Node) -> None:
        if not node.symbol:
            self.value(node, by, call)
        elif self._is_free(node.symbol):
            self.note(Kind.ASSIGN, node.symbol, node, by, call)
        elif node.symbol in self._variables:
            self.note(Kind.LOCAL, node.symbol, node, by, call)

    def _places(self, node: Node, by: By, call: Node) -> None:
        for name in node.members:
            self._place(name, by, call)

    def _bindings_in_turn(self, node: Node, by: By, call: Node) -> None:
        self._bindings(node, by, call, in_turn=True)

    def _bindings(self, node: Node, by: By, call: Node, in_turn: bool = False) -> None:
        for group in [[each] for each in node.items] if in_turn else [list(node.items)]:
            for binding in group:
                self._values(binding.items[1:2], by, call)
            for binding in group:
                self._bind(binding.items[0] if binding.items else binding)
        for binding in node.items:
            self._values(binding.items[2:], by, call)

    def _iteration(self, node: Node, by: By, call: Node) -> None:
        self._values(node.items[1:2], by, call)
        self._bind(node.items[0] if node.items else node)
        self._values(node.items[2:], by, call)

    def _parameters(self, node: Node, by: By, call: Node) -> None:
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
        for node in pattern.walk():
            if node.symbol:
                self._variables.append(node.symbol)
                self.note(Kind.LOCAL, node.symbol, node, None, None)

    def _functions(self, node: Node, by: By, call: Node) -> None:
        for definition in node.items:
            self._handler(definition, by, call)
        self._local_functions += [item.head for item in node.items if item.head]

    def _recursive_functions(self, node: Node, by: By, call: Node) -> None:
        self._local_functions += [item.head for item in node.items if item.head]
        self._functions(node, by, call)

    def _clause(self, node: Node, by: By, call: Node) -> None:
        self._values(node.items, by, call)

    def _case(self, node: Node, by: By, call: Node) -> None:
        self._values(node.items[1:], by, call)

    def _case_or_default(self, node: Node, by: By, call: Node) -> None:
        (self.value if node is call.items[-1] else self._case)(node, by, call)

    def _statement(self, node: Node, by: By, call: Node) -> None:
        if node.is_list:
            self.value(node, by, call)

    def _backquote(self, node: Node, by: By, call: Node, depth: int = 1) -> None:
        depth += (node.head is BACKQUOTE) - (node.head is UNQUOTE or node.head is SPLICE)
        if depth == 0:
            self._values(node.items[1:], by, call)
            return
        for item in (*node.items, node.tail) if node.tail else node.items:
            self._backquote(item, by, call, depth)
