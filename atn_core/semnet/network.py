"""Nodes, the arcs between them, and the indexes that find them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from typing import TypeAlias

from atn_core.base.errors import LimitError
from atn_core.lisp.values import Opaque

MAX_NODES = 300_000
MADE_NAME = re.compile(r"(T?[BVMP])([0-9]{1,18})")
_QUANTIFIERS = ("FORALL", "EXISTS", "PEVB")

Arcs: TypeAlias = Mapping[str, Collection["Node"]]
_Signature: TypeAlias = tuple[tuple[str | int, ...], ...]


class Kind(Enum):
    """Each value begins the names that such nodes are given."""

    BASE = "B"
    VARIABLE = "V"
    MOLECULAR = "M"
    PATTERN = "P"  # molecular, with a free variable somewhere below


class Node(Opaque):
    __slots__ = ("arcs", "is_asserted", "is_temporary", "kind", "name", "number")

    def __init__(self, name: str, kind: Kind, number: int, is_temporary: bool) -> None:
        self.name = name
        self.kind = kind
        #: Its place in the order of making.
        self.number = number
        self.arcs: dict[str, tuple[Node, ...]] = {}
        self.is_asserted = False
        #: Part of a question: it is in no index, so nothing finds it.
        self.is_temporary = is_temporary

    def describe(self) -> str:
        return self.name + "!" * self.is_asserted

    __repr__ = describe

    @property
    def is_open(self) -> bool:
        return self.kind in (Kind.VARIABLE, Kind.PATTERN)


def newest_first(nodes: Iterable[Node]) -> list[Node]:
    """The one order that sets of nodes have, without repeats."""
    return sorted(set(nodes), key=lambda node: -node.number)


class SemanticNetwork:
    """No two molecular nodes have the same arcs, except as the paper's BUILD makes them."""

    def __init__(self) -> None:
        self.relations: set[str] = set()
        self._made = 0
        self.clear()

    def clear(self) -> None:
        #: Oldest first.
        self.nodes: list[Node] = []
        #: SNePSUL's variables. They hold nodes, or else names of relations.
        self.variables: dict[str, list[Node]] = {}
        self._counts: dict[str, int] = {}
        self._given_names: dict[str, Node] = {}
        self._made_names: dict[str, Node] = {}
        self._likes: dict[Node, Node] = {}
        self._by_arcs: dict[_Signature, Node] = {}
        self._by_relation: dict[str, set[Node]] = {}
        self._by_end: dict[tuple[str, int], set[Node]] = {}

    def replace(
        self, nodes: list[Node], words: set[Node], variables: dict[str, list[Node]]
    ) -> None:
        """Goes on from the nodes of another network. `words` are those that it did not name."""
        self.clear()
        self.variables = variables
        for node in nodes:
            self._made = max(self._made, node.number)
            self._keep(node)
            if node in words:
                self._given_names[node.name] = node
            elif made := MADE_NAME.fullmatch(node.name):
                self._counts[made[1]] = max(self._counts.get(made[1], 0), int(made[2]))
            if node.arcs:
                self._index(node)

    def is_word(self, node: Node) -> bool:
        return self._given_names.get(node.name) is node

    def named(self, name: str, is_word: bool = False) -> Node | None:
        """A word never means a node that the network named, even if it is spelt M1."""
        return self._given_names.get(name) or (None if is_word else self._made_names.get(name))

    def base(self, name: str, is_word: bool = False) -> Node:
        """The node of this name, made if there is none."""
        node = self.named(name, is_word)
        if node is None:
            self._made += 1
            node = self._given_names[name] = self._keep(Node(name, Kind.BASE, self._made, True))
        return node

    def fresh(self, kind: Kind, is_temporary: bool = False) -> Node:
        node = self._make(kind, is_temporary)
        return node if is_temporary else self._keep(node)

    def build(self, arcs: Arcs, is_temporary: bool = False, is_new: bool = False) -> Node:
        """The node with exactly these arcs, made if there is none or a new one is wanted."""
        if not is_temporary:
            arcs = {r: [self.permanent(end) for end in ends] for r, ends in arcs.items()}
        node = None if is_new else self._by_arcs.get(_signature(arcs))
        if node is None:
            is_open = any(end.is_open for ends in arcs.values() for end in ends)
            is_pattern = is_open and not any(relation in arcs for relation in _QUANTIFIERS)
            node = self._make(Kind.PATTERN if is_pattern else Kind.MOLECULAR, is_temporary)
            node.arcs = {relation: tuple(newest_first(ends)) for relation, ends in arcs.items()}
            if not is_temporary:
                self._index(self._keep(node))
        return node

    def permanent(self, node: Node) -> Node:
        """The node itself, or for a temporary one, its like in the network."""
        if not node.is_temporary:
            return node
        if not node.arcs:
            return self._keep(node)
        # Remembered, since many paths may lead down to one temporary node.
        if node not in self._likes:
            self._likes[node] = self.build(node.arcs)
        return self._likes[node]

    def add_arc(self, start: Node, relation: str, end: Node) -> None:
        """For the paper's `(build member- …)`, which changes a node that exists."""
        if self._by_arcs.get(_signature(start.arcs)) is start:
            del self._by_arcs[_signature(start.arcs)]
        start.arcs[relation] = tuple(newest_first([end, *start.arcs.get(relation, ())]))
        self._index(start)

    def starts(self, relation: str, end: Node) -> Collection[Node]:
        """The nodes with an arc of this relation to `end`."""
        return self._by_end.get((relation, end.number), ())

    def having(self, relation: str) -> Collection[Node]:
        return self._by_relation.get(relation, ())

    def _make(self, kind: Kind, is_temporary: bool) -> Node:
        prefix = "T" * is_temporary + kind.value
        self._made += 1
        self._counts[prefix] = self._counts.get(prefix, 0) + 1
        return Node(f"{prefix}{self._counts[prefix]}", kind, self._made, is_temporary=True)

    def _keep(self, node: Node) -> Node:
        if len(self.nodes) >= MAX_NODES:
            raise LimitError(f"the semantic network is past the limit of {MAX_NODES:,} nodes")
        node.is_temporary = False
        self.nodes.append(node)
        self._made_names.setdefault(node.name, node)
        return node

    def _index(self, node: Node) -> None:
        self._by_arcs.setdefault(_signature(node.arcs), node)
        for relation, ends in node.arcs.items():
            self.relations.add(relation)
            self._by_relation.setdefault(relation, set()).add(node)
            for end in ends:
                self._by_end.setdefault((relation, end.number), set()).add(node)


def _signature(arcs: Arcs) -> _Signature:
    return tuple((r, *sorted({end.number for end in arcs[r]})) for r in sorted(arcs))
