"""A node with all that its arcs lead to, as DESCRIBE prints it."""

from atn_core.base.limits import Budget
from atn_core.semnet.network import Node


def description(top: Node, budget: Budget) -> str:
    """A node that comes up again is given by its name alone."""
    seen: set[Node] = set()

    def text(node: Node) -> str:
        budget.spend()
        if not node.arcs or node in seen:
            return node.describe()
        seen.add(node)
        arcs = [
            f"({r} {' '.join([text(e) for e in ends])})" for r, ends in sorted(node.arcs.items())
        ]
        return f"({node} {' '.join(arcs)})"

    return text(top)
