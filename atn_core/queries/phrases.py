"""Tests, actions and values in plain words. What has no plain words is quoted as written."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from atn_core.lisp.printer import brief
from atn_core.lisp.values import QUOTE, T
from atn_core.markup import shortened
from atn_core.model.dialect import Dialect
from atn_core.model.walker import template_slots
from atn_core.syntax.tree import Node, to_value

_DEEPEST = 6
_LONGEST_QUOTE = 80
# A name without vowels is spelt out, so that it is "an NP" but "a PP".
_AN = re.compile(r"[AEIOU]|[FHLMNRSX][^AEIOUY]*$")
_SLOT = re.compile(r"\{([a-z])(\d)\}")

# A form's wording, by its operator and number of arguments. In a slot, the digit is the argument
# and the letter says how to word it: name, value, list of words, or list of categories.
_ACTIONS = {
    "SETR 2": "set {n1} to {v2}",
    "SETRQ 2": "set {n1} to {n2}",
    "ADDR 2": "add {v2} to the end of {n1}",
    "ADDL 2": "add {v2} to the front of {n1}",
    "SENDR 1": "send {n1} down",
    "SENDR 2": "send {v2} down as {n1}",
    "SENDRQ 2": "send {n2} down as {n1}",
    "LIFTR 1": "lift {n1} to the level above",
    "LIFTR 2": "lift {v2} to the level above as {n1}",
    "LIFTR 3": "lift {v2} to level {n3} as {n1}",
    "TO 1": "go to {n1}",
    "TO 2": "go to {n1} with {v2} put on the input",
    "TO* 1": "go to {n1}",
    "JUMP 1": "go to {n1} without consuming the word",
    "PUSH 1": "finish with a phrase from {n1}",
    "POPATN 1": "return {v1} to the level above",
    "ABORT 0": "give up this arc",
    "FAIL 0": "give up this arc",
    "FAIL 1": "give up ({n1})",
    "SUSPEND 0": "set this path aside until all else has failed",
    "SUSPEND 1": "set this path aside until all else has failed",
    "SETQ 2": "set the variable {n1} to {v2}",
    "PRINT 1": "print {v1}",
    "PRINC 1": "print {v1}",
}
_VALUES = {
    "GETR 1": "the value of {n1}",
    "GETR 2": "the value of {n1} at level {n2}",
    "GETF 1": "the word's {n1}",
    "GETF 2": "the {n1} of {v2}",
    "CHECKF 2": "the {n1} of {v2}",
    "GETA 1": "the node's {n1}",
    "GETA 2": "the {n1} of {v2}",
    "NEXTWRD 0": "the next word",
    "LASTWRD 0": "the previous word",
    "PUSHATN 1": "a phrase parsed from {n1}",
}
#: Each is worded as true, and as false.
_TESTS = {
    "GETR 1": ("{n1} is set", "{n1} is empty"),
    "NULLR 1": ("{n1} is empty", "{n1} is set"),
    "GETF 1": ("the word has the feature {n1}", "the word lacks the feature {n1}"),
    "GETF 2": ("{v2} has the feature {n1}", "{v2} lacks the feature {n1}"),
    "CHECKF 2": ("{v2} has the feature {n1}", "{v2} lacks the feature {n1}"),
    "GETA 1": ("the node has {n1}", "the node has no {n1}"),
    "CAT 1": ("the word is {c1}", "the word is not {c1}"),
    "CAT 2": ("{v2} is {c1}", "{v2} is not {c1}"),
    "WRD 1": ("the word is {w1}", "the word is not {w1}"),
    "ROOT 1": ("the word is a form of {w1}", "the word is not a form of {w1}"),
    "EQ 2": ("{v1} is {v2}", "{v1} is not {v2}"),
    "NEQ 2": ("{v1} is not {v2}", "{v1} is {v2}"),
    "MEMBER 2": ("{v1} is in {v2}", "{v1} is not in {v2}"),
    "OVERLAP 2": ("{v1} overlaps {v2}", "{v1} does not overlap {v2}"),
    "DISJOINT 2": ("{v1} does not overlap {v2}", "{v1} overlaps {v2}"),
    "NUMBERP 1": ("{v1} is a number", "{v1} is not a number"),
    "ENDOFSENTENCE 0": ("the sentence has ended", "the sentence has not ended"),
}
_SYNONYMS = {"GETFEAT": "GETF", "EQL": "EQ", "EQUAL": "EQ", "=": "EQ", "MEMQ": "MEMBER"}
_SYMBOLS = {"*": "it", "**": "it", "LEX": "the word as typed"}


def source_of(node: Node) -> str:
    """A name as Lisp prints it; a list as written, where no comment is in the way."""
    node = node.unquoted
    if node.is_list and ";" not in node.text:
        return shortened(" ".join(node.text.split()), _LONGEST_QUOTE)
    return brief(to_value(node), _LONGEST_QUOTE)


def article(name: str) -> str:
    return f"{'an' if _AN.match(name) else 'a'} {name}"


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
        name, arguments = _operator(node), node.items[1:]
        if name == "COMMENT" or not node.is_list:
            return []
        if name in ("!", "PROGN"):
            return self.actions(arguments, depth + 1)
        if name == "HOLD" and arguments:
            return [self._hold(arguments)]
        if depth < _DEEPEST and (branches := _branches(name, arguments)):
            return [f"({'; '.join(self._branches(branches, name == 'UNLESS', depth + 1))})"]
        if name in ("SETR", "ADDR", "ADDL") and len(arguments) > 2:
            values = listed([self.value(argument) for argument in arguments[1:]], "followed by")
            slots = {"n1": source_of(arguments[0]), "v2": values}
            return [_ACTIONS[f"{name} 2"].format_map(slots)]
        template = _ACTIONS.get(_key(node))
        return [self._fill(template, node, depth) if template else f"run {source_of(node)}"]

    def _branches(self, branches: list[Sequence[Node]], negated: bool, depth: int) -> list[str]:
        clauses = []
        for number, (test, *body) in enumerate(branches):
            steps = listed(self.actions(body, depth), "and") or "do nothing"
            condition = f"if {self.test(test, not negated, depth=depth)}, "
            is_last = self.is_true(test) or test is body[0] if body else False
            clauses.append("otherwise " * bool(number) + ("" if is_last else condition) + steps)
        return clauses

    def _hold(self, arguments: Sequence[Node]) -> str:
        quoted = [node for node in arguments[:2] if node.head is QUOTE and node.unquoted.symbol]
        if not quoted or len(arguments) < 2:
            return f"put {self.value(arguments[0])} on the hold list"
        held = arguments[arguments[0] is quoted[0]]
        return f"put {self.value(held)} on the hold list as {article(source_of(quoted[0]))}"

    def test(self, node: Node, holds: bool = True, is_inner: bool = False, depth: int = 0) -> str:
        name, arguments = _operator(node), node.items[1:]
        if name in ("NOT", "NULL") and len(arguments) == 1:
            return self.test(arguments[0], not holds, is_inner, depth)
        if name in ("AND", "OR", "NOR") and arguments and depth < _DEEPEST:
            holds = holds != (name == "NOR")
            is_all = (name == "AND") == holds
            parts = [self.test(each, holds, True, depth + 1) for each in arguments]
            if is_all or len(parts) == 1:
                return ("both " if depth and len(parts) > 1 else "") + " and ".join(parts)
            return "either " * is_inner + " or ".join(parts)
        if self._is_register(node):
            return f"{node.symbol} is {'set' if holds else 'empty'}"
        if templates := _TESTS.get(_key(node)):
            return self._fill(templates[not holds], node, depth)
        return f"{source_of(node)} is {'true' if holds else 'false'}"

    def value(self, node: Node, depth: int = 0) -> str:
        if str(node.symbol) in _SYMBOLS:
            return _SYMBOLS[str(node.symbol)]
        if self._is_register(node):
            return f"the value of {node.symbol}"
        if _operator(node) == "BUILDQ" and node.items[1:]:
            structure, fillers = node.items[1], node.items[2:]
            if fillers and template_slots(structure):
                return f"{source_of(structure)} filled from {', '.join(map(source_of, fillers))}"
            return source_of(structure)
        template = _VALUES.get(_key(node)) if depth < _DEEPEST else None
        if template:
            return self._fill(template, node, depth)
        is_call = node.is_list and node.head is not QUOTE
        return "the result of " * is_call + source_of(node)

    def _is_register(self, node: Node) -> bool:
        is_name = node.symbol is not None and node.symbol is not T and node.text not in _SYMBOLS
        return self._dialect.bare_registers and is_name

    def _fill(self, template: str, call: Node, depth: int) -> str:
        wordings: dict[str, Callable[[Node], str]] = {
            "n": source_of,
            "v": lambda node: self.value(node, depth + 1),
            "w": names,
            "c": lambda node: names(node, article),
        }
        return _SLOT.sub(lambda slot: wordings[slot[1]](call.items[int(slot[2])]), template)


def _operator(node: Node) -> str:
    return _SYNONYMS.get(node.head.name, node.head.name) if node.head else ""


def _key(node: Node) -> str:
    return f"{_operator(node)} {len(node.items) - 1}"


def _branches(name: str, arguments: Sequence[Node]) -> list[Sequence[Node]]:
    """A conditional as COND's clauses. An IF's last form stands as its own test."""
    if name == "COND":
        return [clause.items for clause in arguments if clause.items]
    if name == "IF" and len(arguments) > 2:
        return [arguments[:2], [arguments[2], *arguments[2:]]]
    return [arguments] if name in ("IF", "WHEN", "UNLESS") and arguments else []
