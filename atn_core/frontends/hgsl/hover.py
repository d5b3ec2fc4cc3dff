"""HGSL's notation: what each mark means, and an expression in plain words."""

from __future__ import annotations

from atn_core.frontends.hgsl.reader import (
    ALTERNATION,
    ANY,
    CONDITION,
    END_GRAMMAR,
    LITERAL,
    NET_DEF,
    OPTIONAL,
    SEQUENCE,
    SOME,
)
from atn_core.lisp.values import Value
from atn_core.queries.phrases import Phraser, article, source_of
from atn_core.syntax.tree import Node

#: How each is written, and what it means.
NOTATION: dict[Value, tuple[str, str]] = {
    NET_DEF: ("NET-DEF #NAME expression", "Defines a network. Parsing begins at `#START`."),
    END_GRAMMAR: ("END-GRAMMAR", "Ends the grammar."),
    SEQUENCE: ("{ expression… }", "Matches each expression in turn."),
    ALTERNATION: ("{ expression… / expression… }", "Matches one alternative, tried from the left."),
    OPTIONAL: ("- expression", "Matches the expression if it can, and otherwise nothing."),
    SOME: ("+ expression", "Matches the expression one or more times, as many as it can first."),
    ANY: ("* expression", "Matches the expression any number of times, as many as it can first."),
    LITERAL: ("!word", "Matches this word or mark itself."),
    CONDITION: ("< function argument… >", "Matches nothing, and only if the Lisp call is true."),
}
_REPETITIONS = {OPTIONAL: "perhaps", SOME: "one or more of:", ANY: "any number of:"}
_DEEPEST = 4


def expression_at(nodes: list[Node]) -> Node | None:
    """The innermost of the nodes around the cursor that is HGSL and not Lisp or a name."""
    found = None
    for node in nodes:
        if (node.head or node.symbol) not in NOTATION or (found and not node.is_list):
            break
        found = node
        if node.head is CONDITION:
            break
    return found


def read_expression(node: Node, say: Phraser, depth: int = 0) -> str:
    parts = node.items[1:]
    if not parts:
        name = str(node.value) if node.symbol else "nothing"
        return article(name) if node.symbol and name[0] != "#" else name
    if node.head is LITERAL:
        return f"the word “{parts[0].text}”"
    if node.head is CONDITION:
        return f"nothing, provided that {say.test(parts[0])}"
    if node.head is NET_DEF:
        return read_expression(parts[-1], say) if parts[1:] else source_of(parts[0])
    if depth > _DEEPEST:
        return "…"
    if node.head in _REPETITIONS:
        return f"{_REPETITIONS[node.head]} {read_expression(parts[0], say, depth + 1)}"
    if len(parts) == 1:
        return read_expression(parts[0], say, depth)
    joint = " or " if node.head is ALTERNATION else ", then "
    text = joint.join(read_expression(part, say, depth + 1) for part in parts)
    return f"({text})" if depth else text
