"""Paths of arcs, and finding nodes by them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from atn_core.base.errors import LispError
from atn_core.base.limits import Budget
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Cons, Symbol, Value, elements
from atn_core.semnet.network import Node, SemanticNetwork

#: Each way to combine paths, with the least and the most paths that it takes.
PATH_OPERATORS = {
    **dict.fromkeys(["COMPOSE", "OR", "AND"], (1, None)),
    **dict.fromkeys(["CONVERSE", "KSTAR", "KPLUS", "IRREFLEXIVE-RESTRICT"], (1, 1)),
    **dict.fromkeys(["RELATIVE-COMPLEMENT", "DOMAIN-RESTRICT", "RANGE-RESTRICT"], (2, 2)),
}


class Path(NamedTuple):
    """`kind` is ARC, `!`, one of PATH_OPERATORS, or REACHES: stay, if the part leads to `ends`."""

    kind: str
    parts: Sequence[Path] = ()
    relation: str = ""
    ends: Collection[Node] = ()


def relation_name(form: Value) -> tuple[str, bool]:
    """The relation that a symbol names, and whether it is to be followed backwards."""
    if type(form) is not Symbol:
        raise LispError(f"{brief(form)} stands where the name of a relation should")
    is_converse = len(form.name) > 1 and form.name.endswith("-")
    return form.name[:-1] if is_converse else form.name, is_converse


def read_path(form: Value, nodes: Callable[[Value], Collection[Node]]) -> Path:
    """`nodes` evaluates the node set in a restriction. A plain list is a composition."""
    if type(form) is not Cons:
        relation, is_converse = relation_name(form)
        arc = Path("!") if relation == "!" else Path("ARC", relation=relation)
        return Path("CONVERSE", [arc]) if is_converse else arc
    kind, *items = elements(form)
    kind = str(kind) if type(kind) is Symbol else ""
    if kind in ("NOT", "EXCEPTION"):
        raise LispError(f"{kind} paths are not supported; RELATIVE-COMPLEMENT is")
    if kind not in PATH_OPERATORS:
        kind, items = "COMPOSE", elements(form)
    least, most = PATH_OPERATORS[kind]
    if not least <= len(items) <= (most or len(items)):
        raise LispError(f"{brief(form)} is not a path: {kind} has the wrong number of parts")
    if kind not in ("DOMAIN-RESTRICT", "RANGE-RESTRICT"):
        return Path(kind, [read_path(item, nodes) for item in items])
    restriction, path = items if kind == "DOMAIN-RESTRICT" else items[::-1]
    if len(pair := elements(restriction)) != 2:
        raise LispError(f"{kind} needs (path nodes) where it has {brief(restriction)}")
    test = Path("REACHES", [read_path(pair[0], nodes)], ends=nodes(pair[1]))
    steps = [test, read_path(path, nodes)]
    return Path("COMPOSE", steps if kind == "DOMAIN-RESTRICT" else steps[::-1])


class Finder:
    def __init__(self, network: SemanticNetwork, budget: Budget) -> None:
        self._network = network
        self._budget = budget

    def follow(self, path: Path, nodes: Collection[Node], backwards: bool = False) -> set[Node]:
        """Where the path leads from any of `nodes`; or backwards, from where it leads to one."""
        self._budget.spend(1 + len(nodes) // 4)
        kind, parts = path.kind, path.parts
        if kind == "ARC":
            return self._over_arc(path.relation, nodes, backwards)
        if kind == "!":
            return {node for node in nodes if node.is_asserted}
        if kind == "REACHES":
            return {n for n in nodes if not self.follow(parts[0], [n]).isdisjoint(path.ends)}
        if kind == "CONVERSE":
            return self.follow(parts[0], nodes, not backwards)
        if kind == "COMPOSE":
            for part in reversed(parts) if backwards else parts:
                nodes = self.follow(part, nodes, backwards)
            return set(nodes)
        if kind == "OR":
            return {end for part in parts for end in self.follow(part, nodes, backwards)}
        if kind in ("KSTAR", "KPLUS"):
            reached, frontier = set(nodes if kind == "KSTAR" else ()), nodes
            while frontier := self.follow(parts[0], frontier, backwards) - reached:
                reached |= frontier
            return reached
        return {end for node in nodes for end in self._from_one(path, node, backwards)}

    def _over_arc(self, relation: str, nodes: Collection[Node], backwards: bool) -> set[Node]:
        reached: set[Node] = set()
        for node in nodes:
            ends = (
                self._network.starts(relation, node) if backwards else node.arcs.get(relation, ())
            )
            self._budget.spend(len(ends) // 8)
            reached.update(ends)
        return reached

    def _from_one(self, path: Path, node: Node, backwards: bool) -> set[Node]:
        first, *others = [self.follow(part, [node], backwards) for part in path.parts]
        if path.kind == "AND":
            return first.intersection(*others)
        return first - (others[0] if others else {node})

    def find(self, wanted: Sequence[tuple[Path, Collection[Node]]]) -> set[Node]:
        """The nodes from which each path leads to one of its ends."""
        (path, ends), *others = sorted(wanted, key=self._cost)
        found = self.follow(path, ends, backwards=True)
        for path, ends in others:
            if path.kind == "ARC":
                self._budget.spend(len(found) // 4)
                targets = set(ends)
                found = {n for n in found if not targets.isdisjoint(n.arcs.get(path.relation, ()))}
            elif found:
                found &= self.follow(path, ends, backwards=True)
        return found

    def _cost(self, wanted: tuple[Path, Collection[Node]]) -> int:
        """Starting from the rarest arc keeps look-up quick however large the network is."""
        path, ends = wanted
        return sum(len(self._network.starts(path.relation, end)) for end in ends)
