"""An HGSL network as the expression that diagrams draw."""

from __future__ import annotations

from atn_core.frontends.front_end import Expression, Shape
from atn_core.frontends.hgsl.reader import ALTERNATION, ANY, OPTIONAL, SEQUENCE, SOME
from atn_core.lisp.values import Value
from atn_core.model.grammar import Network
from atn_core.syntax.tree import Node

_SHAPES: dict[Value, Shape] = {
    SEQUENCE: Shape.SEQUENCE,
    ALTERNATION: Shape.CHOICE,
    OPTIONAL: Shape.OPTIONAL,
    SOME: Shape.SOME,
    ANY: Shape.ANY,
}


def expression_of(network: Network) -> Expression | None:
    if not network.is_lowered:
        return None
    bodies = [_expression(body) for body in network.node.items[2:]]
    return Expression(network.node, Shape.SEQUENCE, bodies)


def _expression(node: Node) -> Expression:
    shape = _SHAPES.get(node.head)
    parts = [_expression(item) for item in node.items[1:]] if shape else []
    return Expression(node, shape, parts)
