"""Rules that judge one piece or one arc by itself. A piece that passed is not judged again."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from atn_core.lint.diagnostic import Finding
from atn_core.lint.pieces import Piece, analysis, survey
from atn_core.lint.registry import Check
from atn_core.model.grammar import Arc, Grammar

_judges: list[object] = []


def _unsettled(grammar: Grammar) -> list[Piece]:
    every_bit = (1 << len(_judges)) - 1
    return [piece for piece in survey(grammar).pieces.values() if piece.passed != every_bit]


def each_piece(judge: Callable[[Piece, Grammar], Iterable[Finding]]) -> Check:
    """Of the grammar, `judge` may depend on the dialect and on what the piece calls, no more."""

    bit = 1 << len(_judges)
    _judges.append(judge)

    def check(grammar: Grammar) -> Iterator[Finding]:
        for piece in analysis(_unsettled, grammar):
            if not piece.passed & bit:
                if findings := list(judge(piece, grammar)):
                    yield from findings
                else:
                    piece.passed |= bit

    check.__doc__ = judge.__doc__
    return check


def each_arc(judge: Callable[[Arc, Grammar], Finding | None]) -> Check:
    def judge_arcs(piece: Piece, grammar: Grammar) -> list[Finding]:
        return [finding for arc in piece.arcs if (finding := judge(arc, grammar))]

    judge_arcs.__doc__ = judge.__doc__
    return each_piece(judge_arcs)
