"""What can happen before a word is used up: which places can pop, and which edges are tried."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Iterator

from atn_core.analysis.edges import ALWAYS, POPS, Edge, Place


def can_pop(edges: Iterable[Edge], ends: Collection[Place] = (POPS,)) -> set[Place]:
    """The places from which these edges alone lead to one of `ends`, on every level entered.

    None is among them, as the callee of an edge that has none.
    """
    waiting: dict[Place, list[Edge]] = defaultdict(list)
    for edge in edges:
        waiting[edge.target].append(edge)
        if edge.callee is not None:
            waiting[edge.callee].append(edge)
    found, pending = {*ends, None}, [*ends]
    for place in pending:
        for edge in waiting.get(place, ()):
            if edge.source not in found and edge.target in found and edge.callee in found:
                found.add(edge.source)
                pending.append(edge.source)
    return found


def nullable(edges: Iterable[Edge]) -> set[Place]:
    """The places from which a network can pop without using up a word."""
    return can_pop(edge for edge in edges if edge.consumes is not ALWAYS)


def on_same_word(edge: Edge, empty: Container[Place]) -> list[Place]:
    """Where an edge can lead without using up a word. `empty` are the nullable places."""
    places = [edge.callee] if edge.enters_in_place else []
    if edge.consumes is not ALWAYS and edge.callee in empty:
        places.append(edge.target)
    return places


def first_edges(
    start: Place, leaving: Callable[[Place], Iterable[Edge]], empty: Container[Place]
) -> Iterator[Edge]:
    """The edges that can be tried at the first word, in the order that the search tries them."""
    seen: set[Place] = set()
    pending: list[Edge | Place] = [start]
    while pending:
        item = pending.pop()
        if type(item) is Edge:
            yield item
            pending += reversed(on_same_word(item, empty))
        elif item not in seen:
            seen.add(item)
            pending += reversed([*leaving(item)])
