"""Makes the costly tables ahead of need, so that the first query is as quick as the rest."""

from __future__ import annotations

from collections.abc import Iterator

from atn_core.ide.symbols.index import Index
from atn_core.ide.symbols.lexicon_names import contents
from atn_core.ide.symbols.register_scopes import levels_of


def warm(index: Index) -> Iterator[object]:
    """Yields after each table, so that the caller can attend to something else, or stop."""
    yield index.by_block
    yield index.by_name
    yield index.state_of
    yield index.registers
    yield index.topology.state_uses
    yield levels_of(index)
    yield levels_of(index).travelling
    yield index.topology.entries
    for each in contents(index.grammar):
        yield each.by_category
        yield each.by_feature
        yield each.words
        yield each.nodes
