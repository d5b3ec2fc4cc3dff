"""The stretches of a file that can be folded away."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from atn_core.syntax.tree import Block, Document


class Fold(NamedTuple):
    """Lines count from 0."""

    first: int
    last: int
    is_comment: bool = False


def folds(document: Document) -> Iterator[Fold]:
    """Each run of comment lines, and on each line the outermost form that goes on to another."""
    for block in document.blocks:
        yield from sorted([*_comments(block), *_forms(block)])


def _forms(block: Block) -> Iterator[Fold]:
    position, pending, latest = block.source.position, [block.node] if block.node else [], -1
    while pending:
        node = pending.pop()
        first, last = position(node.start)[0], position(max(node.start, node.end - 1))[0]
        if first < last:
            # In `((state …) (state …))` it is the first state that a person means to fold.
            is_wrapper = node.items and node.items[0].items and node is not block.node
            if first > latest and not is_wrapper:
                latest = first
                yield Fold(first, last)
            pending += [item for item in reversed(node.items) if item.is_list]


def _comments(block: Block) -> list[Fold]:
    source = block.source
    runs: list[Fold] = []
    for comment in block.comments:
        (first, column), last = source.position(comment.start), source.position(comment.end)[0]
        if not source.text[comment.start - column : comment.start].strip():
            is_continued = runs and runs[-1].last + 1 == first
            runs.append(Fold(runs.pop().first if is_continued else first, last, True))
    return [run for run in runs if run.first < run.last]
