"""HGSL's notation: what each mark means, and an expression in plain words."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from atn_core.base.spelling import article
from atn_core.frontends.front_end import Explanation
from atn_core.frontends.hgsl.dialect import KEYWORDS
from atn_core.frontends.hgsl.reader import (
    ALTERNATION,
    ANY,
    CONDITION,
    LITERAL,
    NET_DEF,
    OPTIONAL,
    SEQUENCE,
    SOME,
    weight_of,
)
from atn_core.lisp.values import Value, sym
from atn_core.syntax.tree import Node

#: How each is written, and what it means.
_NOTATION: dict[Value, tuple[str, str]] = {
    **{sym(name): (form.signature, form.doc) for name, form in KEYWORDS.items()},
    SEQUENCE: ("{ expression… }", "Matches each expression in turn."),
    ALTERNATION: ("{ expression… / expression… }", "Matches one alternative, tried from the left."),
    OPTIONAL: ("- expression", "Matches the expression if it can, and otherwise nothing."),
    SOME: ("+ expression", "Matches the expression one or more times, as many as it can first."),
    ANY: ("* expression", "Matches the expression any number of times, as many as it can first."),
    LITERAL: ("!word", "Matches this word or mark itself."),
    CONDITION: ("< function argument… >", "Matches nothing, and only if the Lisp call is true."),
}
_WEIGHT = ("<number>", "Matches nothing, and adds to the weight. Parses come lightest first.")
_REPETITIONS = {OPTIONAL: "perhaps", SOME: "one or more of:", ANY: "any number of:"}
_DEEPEST = 4


def explain(nodes: Sequence[Node], say_test: Callable[[Node], str]) -> Explanation | None:
    if (node := _expression_at(nodes)) is None:
        return None
    if weight_of(node) is not None:
        return Explanation(node, *_WEIGHT, "")
    reading = f"Match {_reading(node, say_test)}." if node.is_list else ""
    return Explanation(node, *_NOTATION[node.head or node.symbol], reading)


def _expression_at(nodes: Sequence[Node]) -> Node | None:
    """The innermost of the nodes around the cursor that is HGSL and not Lisp or a name."""
    found = None
    for node in nodes:
        if (node.head or node.symbol) not in _NOTATION or (found and not node.is_list):
            break
        found = node
        if node.head is CONDITION:
            break
    return found


def _reading(node: Node, say_test: Callable[[Node], str], depth: int = 0) -> str:
    parts = node.items[1:]
    if not parts:
        name = str(node.value) if node.symbol else "nothing"
        return article(name) if node.symbol and name[0] != "#" else name
    if node.head is LITERAL:
        return f"the word “{parts[0].text}”"
    if weight_of(node) is not None:
        return f"a weight of {parts[0].text}"
    if node.head is CONDITION:
        return f"nothing, provided that {say_test(parts[0])}"
    if node.head is NET_DEF:
        return _reading(parts[-1], say_test) if parts[1:] else str(parts[0].value)
    if depth > _DEEPEST:
        return "…"
    if node.head in _REPETITIONS:
        return f"{_REPETITIONS[node.head]} {_reading(parts[0], say_test, depth + 1)}"
    if len(parts) == 1:
        return _reading(parts[0], say_test, depth)
    joint = " or " if node.head is ALTERNATION else ", then "
    text = joint.join(_reading(part, say_test, depth + 1) for part in parts)
    return f"({text})" if depth else text
