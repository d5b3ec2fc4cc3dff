"""Searches of a directed graph, given as each node's successors."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from atn_core.lisp.values import Value

Successors: TypeAlias = Mapping[Value, Sequence[Value]]


def reach(starts: Iterable[Value], successors: Successors, seen: set[Value]) -> list[Value]:
    """The nodes that `starts` lead to and that are not yet in `seen`, which gains them."""
    found = [node for node in dict.fromkeys(starts) if node not in seen]
    seen.update(found)
    for node in found:
        for successor in successors.get(node, ()):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def components(successors: Successors) -> dict[Value, int]:
    """Numbers the nodes, giving one number to those that all lead to each other."""
    # Tarjan's method, on a stack of its own. Nodes with no successors listed are left out.
    order: dict[Value, int] = {}
    low: dict[Value, int] = {}
    numbers: dict[Value, int] = {}
    waiting: list[Value] = []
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


def shortest_path(start: Value, end: Value, successors: Successors) -> list[Value]:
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
