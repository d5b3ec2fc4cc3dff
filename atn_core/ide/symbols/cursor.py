"""What lies at a place in a file."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property

from atn_core.ide.symbols.index import Index, Owner, with_arcs
from atn_core.model.grammar import Arc, Network, State
from atn_core.syntax.tree import Block, Document, Node


class Cursor:
    def __init__(self, index: Index, document: Document, offset: int) -> None:
        self.index = index
        self.grammar = index.grammar
        self.document = document
        self.source = document.source
        self.offset = offset

    @cached_property
    def nearby(self) -> Sequence[Block]:
        """The block whose form starts last before here, if any, and the one after it."""
        after = blocks_before(self.document, self.offset)
        return self.document.blocks[max(0, after - 1) : after + 1]

    @property
    def latest_form(self) -> Node | None:
        """The top-level form that starts last before here."""
        forms = (block.node for block in reversed(self.nearby) if block.node)
        return next((form for form in forms if form.start < self.offset), None)

    @cached_property
    def nodes(self) -> list[Node]:
        """The forms around this place, outermost first, and the atom that it is in or just past."""
        nodes: list[Node] = []
        inside: Sequence[Node] = [block.node for block in self.nearby if block.node]
        while node := self._node_among(inside):
            nodes.append(node)
            inside = [*node.items, node.tail] if node.tail else node.items
        return nodes

    def _node_among(self, nodes: Sequence[Node]) -> Node | None:
        after = bisect_right(nodes, self.offset, key=lambda node: node.start)
        for node in reversed(nodes[max(0, after - 2) : after]):
            # A closing parenthesis ends a form, but `$name` goes on while its name does.
            is_closed = node.is_list and self.source.text[node.end - 1] in ")]}>"
            if node.start < node.end and self.offset < node.end + (not is_closed):
                return node
        return None

    @cached_property
    def comment(self) -> Node | None:
        comments = (comment for block in self.nearby for comment in block.comments)
        return next((c for c in comments if c.start <= self.offset <= c.end), None)

    @cached_property
    def owners(self) -> list[Owner]:
        """Those that may name something here: the enclosing ones, and their arcs."""
        if not self.nodes:
            return []
        return [
            inner
            for owner in self.index.by_block.get(self.nodes[0].block, ())
            if not isinstance(owner, State) or self.is_in(owner.node) or owner.is_lowered
            for inner in with_arcs(owner)
        ]

    @property
    def state(self) -> State | None:
        """In a lowered network, its entry."""
        return next((owner for owner in self.owners if isinstance(owner, State)), None)

    @property
    def network(self) -> Network | None:
        return next((owner for owner in self.owners if isinstance(owner, Network)), None)

    @property
    def arc(self) -> Arc | None:
        """The innermost that is written as an arc."""
        arcs = [owner for owner in self.owners if isinstance(owner, Arc) and not owner.is_lowered]
        return next((arc for arc in reversed(arcs) if arc.node in self.nodes), None)

    def is_in(self, node: Node) -> bool:
        return node.start <= self.offset <= node.end


def blocks_before(document: Document, offset: int) -> int:
    """How many blocks have a form that starts at or before `offset`."""
    return bisect_right(document.blocks, offset, key=_start)


def blocks_between(document: Document, start: int, end: int) -> Sequence[Block]:
    """Those whose forms may reach into a stretch of the file."""
    first = max(0, blocks_before(document, start) - 1)
    return document.blocks[first : blocks_before(document, end)]


def _start(block: Block) -> int:
    if block.node:
        return block.node.start
    marks = block.comments or [fault.node for fault in block.faults]
    return marks[0].start if marks else len(block.source.text)
