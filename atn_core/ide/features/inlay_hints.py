"""Labels that pair each `+` of a BUILDQ with the register that fills it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from atn_core.base.escaping import shortened
from atn_core.ide.symbols.cursor import blocks_between
from atn_core.ide.symbols.index import Index, with_arcs
from atn_core.lisp.operator import Role
from atn_core.model.walker import template_slots
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document

_LONGEST_LABEL = 24


class Hint(NamedTuple):
    slot: Span
    label: str


def hints(index: Index, document: Document, start: int, end: int) -> Iterator[Hint]:
    blocks = blocks_between(document, start, end)
    owners = (o for b in blocks for top in index.by_block.get(b, ()) for o in with_arcs(top))
    calls = {
        use.node.span: use.node
        for owner in owners
        for use in getattr(owner, "uses", ())
        if use.operator and use.operator.takes(Role.TEMPLATE) and use.node.items[1:]
    }
    for call in calls.values():
        slots = template_slots(call.items[1], index.grammar.dialect.bare_registers)
        for slot, filler in zip(slots, call.items[2:], strict=False):
            if slot.text and start <= slot.end <= end:
                label = shortened(" ".join(filler.text.split()), _LONGEST_LABEL)
                yield Hint(slot.span, label)
