"""Searches of a directed graph, given as each node's successors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

Vertex: TypeAlias = Any
Successors: TypeAlias = Mapping[Vertex, Sequence[Vertex]]


def reach(
    starts: Iterable[Vertex],
    successors: Callable[[Vertex], Iterable[Vertex] | None],
    seen: set[Vertex] | None = None,
) -> list[Vertex]:
    """The nodes that `starts` lead to, nearest first, but for those in `seen`, which gains them."""
    seen = set() if seen is None else seen
    found = [node for node in dict.fromkeys(starts) if node not in seen]
    seen.update(found)
    for node in found:
        for successor in successors(node) or ():
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


class Order(NamedTuple):
    #: Each after those that it leads to, as far as cycles allow.
    nodes: list[Vertex]
    #: Every cycle passes through one of these.
    closing_cycles: set[Vertex]


def postorder(successors: Successors) -> Order:
    finished: dict[Vertex, None] = {}
    entered: set[Vertex] = set()
    closing: set[Vertex] = set()
    for root in successors:
        path = [] if root in entered else [(root, iter(successors[root]))]
        entered.add(root)
        while path:
            for node in path[-1][1]:
                if node not in entered:
                    entered.add(node)
                    path.append((node, iter(successors[node])))
                    break
                if node not in finished:
                    closing.add(node)
            else:
                finished[path.pop()[0]] = None
    return Order(list(finished), closing)


def components(successors: Successors) -> dict[Vertex, int]:
    """Numbers the nodes, giving one number to those that all lead to each other."""
    # Tarjan's method, on a stack of its own. Nodes with no successors listed are left out.
    order: dict[Vertex, int] = {}
    low: dict[Vertex, int] = {}
    numbers: dict[Vertex, int] = {}
    waiting: list[Vertex] = []
    for root in successors:
        if root in order:
            continue
        order[root] = low[root] = len(order)
        waiting.append(root)
        path = [(root, iter(successors[root]))]
        while path:
            node, rest = path[-1]
            for successor in rest:
                if successor in numbers or successor not in successors:
                    continue
                if successor not in order:
                    order[successor] = low[successor] = len(order)
                    waiting.append(successor)
                    path.append((successor, iter(successors[successor])))
                    break
                low[node] = min(low[node], order[successor])
            else:
                path.pop()
                if low[node] < order[node]:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
                    continue
                while node not in numbers:
                    numbers[waiting.pop()] = order[node]
    return numbers


def shortest_path(start: Vertex, end: Vertex, successors: Successors) -> list[Vertex]:
    """The nodes from `start` to `end`, which it must lead to."""
    before, pending = {start: None}, [start]
    for node in pending:
        if end in before:
            break
        further = [each for each in successors.get(node, ()) if each not in before]
        before.update(dict.fromkeys(further, node))
        pending += further
    path = [end]
    while path[-1] != start:
        path.append(before[path[-1]])
    return path[::-1]
