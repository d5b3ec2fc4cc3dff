"""Tests, actions and values in plain words. What has no plain words is quoted as written."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from atn_core.base.escaping import shortened
from atn_core.base.spelling import article
from atn_core.engine.matching import phrase_element
from atn_core.lisp.behaviour import CONDITIONALS, SEQUENCES, Logic
from atn_core.lisp.operator import Role
from atn_core.lisp.printer import brief
from atn_core.lisp.values import QUOTE, T
from atn_core.model.dialect import Dialect
from atn_core.model.holding import holding
from atn_core.model.walker import template_slots
from atn_core.syntax.tree import Node, to_value

_DEEPEST = 6
_LONGEST_QUOTE = 80
_SLOT = re.compile(r"\{([a-z])(\d)\}")
_TRUE_OR_FALSE = re.compile(r"<([^/]*)/([^>]*)>")
_FAILURES = {"STATE": "this state", "*": "this state", "PUSH": "this network", "TOP": "the parse"}
_SYMBOLS = {"*": "it", "**": "it", "LEX": "the word as typed"}


def source_of(node: Node) -> str:
    """A name as Lisp prints it; a list as written, where no comment is in the way."""
    node = node.unquoted
    if node.is_list and ";" not in node.text:
        return shortened(" ".join(node.text.split()), _LONGEST_QUOTE)
    return brief(to_value(node), _LONGEST_QUOTE)


def listed(items: Sequence[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def names(node: Node, word: Callable[[str], str] = str) -> str:
    """A name or a list of them, as alternatives."""
    return listed([word(source_of(member)) for member in node.unquoted.members], "or")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


class Phraser:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    @staticmethod
    def is_true(node: Node) -> bool:
        return node.value is T

    def actions(self, nodes: Sequence[Node], depth: int = 0) -> list[str]:
        return [step for node in nodes for step in self._action(node, depth)]

    def _action(self, node: Node, depth: int) -> list[str]:
        operator, arguments = self._dialect.operator_of(node), node.items[1:]
        logic = operator.logic if operator else None
        if logic is Logic.REMARK or not node.is_list:
            return []
        if logic in SEQUENCES:
            return self.actions(arguments, depth + 1)
        if depth < _DEEPEST and (branches := _branches(logic, arguments)):
            return [f"({'; '.join(self._branches(branches, logic is Logic.UNLESS, depth + 1))})"]
        if operator and (held := holding(operator, arguments)):
            category = f" as {article(source_of(held.category))}" if held.category else ""
            return [f"put {self.value(held.item)} on the hold list{category}"]
        words = operator and self._call(operator.does, arguments, depth)
        return [words or f"run {source_of(node)}"]

    def _branches(self, branches: list[Sequence[Node]], negated: bool, depth: int) -> list[str]:
        clauses = []
        for number, (test, *body) in enumerate(branches):
            steps = listed(self.actions(body, depth), "and") or "do nothing"
            condition = f"if {self.test(test, not negated, depth=depth)}, "
            is_last = self.is_true(test) or test is body[0] if body else False
            clauses.append("otherwise " * bool(number) + ("" if is_last else condition) + steps)
        return clauses

    def test(self, node: Node, holds: bool = True, is_inner: bool = False, depth: int = 0) -> str:
        operator, arguments = self._dialect.operator_of(node), node.items[1:]
        logic = operator.logic if operator else None
        if logic is Logic.NONE and len(arguments) == 1:
            return self.test(arguments[0], not holds, is_inner, depth)
        if logic in (Logic.ALL, Logic.ANY, Logic.NONE) and arguments and depth < _DEEPEST:
            holds = holds != (logic is Logic.NONE)
            is_all = (logic is Logic.ALL) == holds
            parts = [self.test(each, holds, True, depth + 1) for each in arguments]
            if is_all or len(parts) == 1:
                return ("both " if depth and len(parts) > 1 else "") + " and ".join(parts)
            return "either " * is_inner + " or ".join(parts)
        if self._is_register(node):
            return f"{node.symbol} is {'set' if holds else 'empty'}"
        wordings = _TRUE_OR_FALSE.sub(r"\1" if holds else r"\2", operator.asks) if operator else ""
        words = self._call(wordings, arguments, depth)
        return words or f"{source_of(node)} is {'true' if holds else 'false'}"

    def value(self, node: Node, depth: int = 0) -> str:
        if str(node.symbol) in _SYMBOLS:
            return _SYMBOLS[str(node.symbol)]
        if self._is_register(node):
            return f"the value of {node.symbol}"
        operator = self._dialect.operator_of(node)
        if operator and operator.takes(Role.TEMPLATE) and node.items[1:]:
            structure, fillers = node.items[1], node.items[2:]
            if fillers and template_slots(structure):
                return f"{source_of(structure)} filled from {', '.join(map(source_of, fillers))}"
            return source_of(structure)
        if (
            operator
            and depth < _DEEPEST
            and (words := self._call(operator.gives, node.items[1:], depth))
        ):
            return words
        is_call = node.is_list and node.head is not QUOTE
        return "the result of " * is_call + source_of(node)

    def _is_register(self, node: Node) -> bool:
        is_name = node.symbol is not None and node.symbol is not T and node.text not in _SYMBOLS
        return self._dialect.bare_registers and is_name

    def _call(self, wordings: str, arguments: Sequence[Node], depth: int) -> str:
        """The last wording that leaves no argument out. One without slots suits any call."""
        for wording in reversed(wordings.split("|")):
            slots = {int(number): letter for letter, number in _SLOT.findall(wording)}
            is_whole = not slots or max(slots) == len(arguments) or slots[max(slots)] == "m"
            if is_whole and (words := self.fill(wording, arguments, depth)):
                return words
        return ""

    def fill(self, wording: str, arguments: Sequence[Node], depth: int = -1) -> str:
        """Empty if a slot has no argument."""
        if any(int(number) > len(arguments) for _, number in _SLOT.findall(wording)):
            return ""

        def filled(slot: re.Match[str]) -> str:
            node, *rest = arguments[int(slot[2]) - 1 :]
            if slot[1] in _WORDINGS:
                return _WORDINGS[slot[1]](node)
            values = [node, *rest] if slot[1] == "m" else [node]
            return listed([self.value(each, depth + 1) for each in values], "followed by")

        return _SLOT.sub(filled, wording)


def _element(node: Node) -> str:
    if node.is_list:
        choices = [item for item in node.items if item.value is not None and item.text != "{}"]
        optional = "perhaps " * (len(choices) < len(node.items))
        return optional + listed([_element(choice) for choice in choices], "or")
    kind, name = phrase_element(node.value)
    if kind == "WORD":
        return source_of(node)
    return article(str(name)) if kind == "CATEGORY" else f"a form of {name}"


#: By a slot's letter: name, words, categories, phrase, held categories, failure, result's place.
_WORDINGS: dict[str, Callable[[Node], str]] = {
    "n": source_of,
    "w": names,
    "c": lambda node: names(node, article),
    "p": lambda node: ", then ".join(map(_element, node.members)),
    "h": lambda node: listed([article(source_of(m)) for m in node.members if m.symbol], "or"),
    "f": lambda node: _FAILURES.get(source_of(node), f"back to {source_of(node)}"),
    "r": lambda node: "the input" if node.text == "*" else source_of(node),
}


def _branches(logic: Logic | None, arguments: Sequence[Node]) -> list[Sequence[Node]]:
    """A conditional as COND's clauses. An IF's last form stands as its own test."""
    if logic is Logic.COND:
        return [clause.items for clause in arguments if clause.items]
    if logic is Logic.IF and len(arguments) > 2:
        return [arguments[:2], [arguments[2], *arguments[2:]]]
    return [arguments] if logic in CONDITIONALS and arguments else []
