"""Where on the path to a parse each node of its tree was made."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from atn_core.diagrams.trees import tree_parts
from atn_core.engine.events import Event, Happening
from atn_core.lisp.values import Cons, Value
from atn_core.parsing.suspects import has_matched_word

_STORES = (Happening.SET, Happening.SENT, Happening.LIFTED, Happening.HELD)


class Origin(NamedTuple):
    """Indexes into the path."""

    made: int
    #: The PUSH and the POP of the level that made it.
    pushed: int
    popped: int


def origins(path: Sequence[Event]) -> list[Origin]:
    """One for each node, in preorder. The path ends with the event that accepts the parse.

    A list is known by its identity. An atom is the next like it that its level stored or read.
    A node that cannot be found was made with its parent.
    """
    whole = Origin(len(path) - 1, 0, len(path) - 1)
    popped: dict[int, Origin] = {}
    stored: dict[int, list[int]] = defaultdict(list)
    read: dict[int, list[int]] = defaultdict(list)
    pushes: dict[int, int] = {}
    for index, event in enumerate(path):
        if event.happening is Happening.PUSHED:
            pushes[event.depth + 1] = index
        elif event.happening is Happening.POPPED:
            popped.setdefault(id(event.value), Origin(index, pushes.get(event.depth, 0), index))
        elif event.happening in _STORES:
            stored[id(event.value)].append(index)
        elif event.happening is Happening.TAKEN and has_matched_word(event):
            for word in {id(event.at.star), id(event.at.word.value)}:
                read[word].append(index)

    def find(part: Value, parent: Origin) -> Origin:
        if type(part) is Cons:
            made = stored.get(id(part), [parent.made])[0]
            return popped.get(id(part)) or parent._replace(made=made)
        for indexes in () if part is None else (stored[id(part)], read[id(part)]):
            next_ = bisect_left(indexes, parent.pushed)
            if next_ < len(indexes) and indexes[next_] <= parent.made:
                return parent._replace(made=indexes.pop(next_))
        return parent

    found: list[Origin] = []
    ancestors = [whole]
    for node, part in tree_parts(path[-1].value):
        del ancestors[node.depth + 1 :]
        found.append(find(part, ancestors[-1]))
        ancestors.append(found[-1])
    return found
