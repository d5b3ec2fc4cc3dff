"""A semantic network as JSON, and as DOT for Graphviz to draw."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from atn_core.base.escaping import dot_string
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.values import Cons, Symbol, Value
from atn_core.semnet.network import MADE_NAME, MAX_NODES, Kind, Node, SemanticNetwork

FORMAT = "atn-semantic-network"
VERSION = 1
_DEEPEST = 100


def to_json(
    network: SemanticNetwork, lisp: Lisp | None = None, changed: Iterable[Symbol] = ()
) -> dict[str, Any]:
    """Arcs and variables refer to nodes by `id`, since a word may be spelt like a node's name.

    With `lisp` and the variables that a dialogue changes, it has all that is needed to go on.
    """
    memory = _memory(network, lisp, changed) if lisp else {}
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
                **(
                    {"word": True}
                    if network.is_word(node) and MADE_NAME.fullmatch(node.name)
                    else {}
                ),
            }
            for node in network.nodes
        ],
        "variables": {
            name: [node.number for node in nodes if not node.is_temporary]
            for name, nodes in sorted(network.variables.items())
        },
        **({"lisp": memory} if memory else {}),
    }


def _memory(network: SemanticNetwork, lisp: Lisp, changed: Iterable[Symbol]) -> dict[str, Any]:
    variables, nodes = {}, set(network.nodes)
    for name in sorted(lisp.globals.keys() & changed, key=str):
        with suppress(TypeError):
            variables[name.name] = _plain(lisp.globals[name], nodes, iter(range(MAX_NODES)))
    memory = {"variables": variables, "symbols": lisp.symbols_made}
    return {key: value for key, value in memory.items() if value}


def _plain(value: Value, nodes: set[Node], room: Iterator[int], depth: int = 0) -> Any:
    """Raises TypeError for what JSON cannot hold, such as a function or a circular list."""
    items = []
    while type(value) is Cons and depth < _DEEPEST and next(room, None) is not None:
        items.append(_plain(value.car, nodes, room, depth + 1))
        value = value.cdr
    if value is None:
        return items
    if not items and isinstance(value, Node) and value in nodes:
        return {"node": value.number}
    if not items and type(value) is Symbol:
        return {"symbol": value.name}
    if not items and isinstance(value, str | int | float):
        return value
    raise TypeError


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
