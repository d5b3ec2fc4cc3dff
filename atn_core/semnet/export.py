"""A semantic network as JSON, and as DOT for Graphviz to draw."""

from __future__ import annotations

from typing import Any

from atn_core.base.escaping import dot_string
from atn_core.semnet.network import Kind, Node, SemanticNetwork

FORMAT = "atn-semantic-network"
VERSION = 1


def to_json(network: SemanticNetwork) -> dict[str, Any]:
    """Arcs and variables refer to nodes by `id`, since a word may be spelt like a node's name."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "relations": sorted(network.relations),
        "nodes": [
            {
                "id": node.number,
                "name": node.name,
                "kind": node.kind.name.lower(),
                "asserted": node.is_asserted,
                "arcs": {r: [end.number for end in ends] for r, ends in node.arcs.items()},
            }
            for node in network.nodes
        ],
        "variables": {
            name: [node.number for node in nodes if not node.is_temporary]
            for name, nodes in sorted(network.variables.items())
        },
    }


def to_dot(network: SemanticNetwork) -> str:
    lines = [
        "digraph network {",
        '  node [fontname="Helvetica", fontsize=11, height=0.35, width=0.5]',
        '  edge [fontname="Helvetica", fontsize=9, arrowsize=0.7]',
    ]
    for node in network.nodes:
        lines.append(f"  n{node.number} [label={dot_string(node.describe())}, {_style(node)}]")
    for node in network.nodes:
        for relation, ends in node.arcs.items():
            label = dot_string(f" {relation.lower()} ")
            lines += [f"  n{node.number} -> n{end.number} [label={label}]" for end in ends]
    return "\n".join([*lines, "}\n"])


def _style(node: Node) -> str:
    if node.kind is Kind.BASE:
        return "shape=box, style=rounded"
    return "style=dashed" if node.is_open else f"penwidth={2 if node.is_asserted else 1}"
