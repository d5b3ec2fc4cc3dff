"""A chart of weights: from each place and word, the lightest way to each word where it can pop.

Only the cells that are asked for are filled. The skeleton allows all that the grammar does, so no
path weighs less than the chart says; and where tests look only at words, the lightest weighs that.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import TypeAlias

from atn_core.base.limits import Budget
from atn_core.engine.configuration import Configuration, Level
from atn_core.engine.lightest_first import Guide
from atn_core.engine.matching import phrase_ends
from atn_core.engine.program import RunArc
from atn_core.lexicon.words import Word, all_words
from atn_core.lisp.behaviour import Control
from atn_core.pruning.chart import WordTest, successors
from atn_core.pruning.weighted_skeleton import ENDS_LEVEL, JUMPS, MAY_END, Link, WeightedSkeleton

#: Weights by the number of a word.
Weights: TypeAlias = dict[int, float]
#: Weights, and what to add to them all, so that many cells can share them.
Cell: TypeAlias = tuple[float, Weights]
_EMPTY: Cell = (0.0, {})
_SUMS_TO_A_STEP = 64
_WORDS_IN_A_RECURSION = 500
#: An arc of these kinds has links that are not its own, or changes what later arcs do.
_NOT_ALONE = (Control.PREPARE, Control.CHOOSE)


class WeightedChart:
    """With `ends_anywhere`, the top level may pop before the sentence has ended."""

    def __init__(
        self, layout: WeightedSkeleton, first: tuple[Word, ...], budget: Budget, ends_anywhere: bool
    ) -> None:
        self.layout = layout
        self._budget = budget
        self.words = all_words(first)
        self.numbers = numbers = {word: number for number, word in enumerate(self.words)}
        self._rows: list[dict[int, Cell]] = [{} for _ in self.words]
        self._passed: list[dict[WordTest, bool]] = [{} for _ in self.words]
        self._following = [[numbers[each] for each in successors(word)] for word in self.words]
        self.bits: list[int] = []
        self._sense_weights: list[dict[int, float]] = []
        #: For each word, where each phrase that begins there leads.
        self._after_phrases: list[dict[int, list[int]]] = []
        for word in self.words:
            bits, weights = layout.matches(word) if word.next else (MAY_END, {})
            phrases = {
                bit: after
                for bit, arc in layout.phrases.items()
                if (after := self._after_phrase(word, arc))
            }
            self.bits.append(bits | sum(phrases) | (MAY_END if ends_anywhere else 0))
            self._sense_weights.append(weights)
            self._after_phrases.append(phrases)
        # Cells are filled by recursion, which must find some ready before Python's stack is full.
        for at in reversed(range(_WORDS_IN_A_RECURSION, len(self.words), _WORDS_IN_A_RECURSION)):
            for place in range(len(layout.links)):
                self.cell(place, at)

    def _after_phrase(self, word: Word, arc: RunArc) -> list[int]:
        ends = phrase_ends(word, arc.labels)
        return [self.numbers[each] for last, matched in ends if matched for each in last.next]

    def cell(self, place: int, at: int) -> Cell:
        if not self.layout.ahead[place] & self.bits[at]:
            return _EMPTY
        return self._rows[at].get(place) or self._fill(place, at)

    def cells_by_arc(self, at: Configuration) -> dict[RunArc, Cell] | None:
        """For the arcs that can lead to a POP, in order. None if they cannot be tried apart."""
        arcs = at.state.arcs
        for arc in arcs:
            if arc.control in _NOT_ALONE:
                return None
        word = self.numbers[at.word]
        bits = self.bits[word]
        cells: dict[RunArc | None, Cell] = {}
        for link in self.layout.links[self.layout.skeleton.numbers[at.state.place]]:
            if link.ahead & bits and (cell := self.along((link,), word))[1]:
                cells[link.arc] = (
                    lightest_of([cells[link.arc], cell]) if link.arc in cells else cell
                )
        return {arc: cells[arc] for arc in arcs if arc in cells}

    def _fill(self, place: int, at: int) -> Cell:
        layout, row = self.layout, self._rows[at]
        if place in layout.calls:
            cell = self._through(*layout.calls[place], at)
        elif place in layout.closing_cycles:
            cell = self._settle(place, at)
        else:
            cell = self.along(layout.links[place], at)
        row[place] = cell
        return cell

    def _settle(self, place: int, at: int) -> Cell:
        """A cell that may rest on itself is worked out again until it stays the same."""
        row = self._rows[at]
        row[place] = _EMPTY
        settled = len(row)
        while True:
            base, ends = self.along(self.layout.links[place], at)
            cell = (0.0, {end: base + weight for end, weight in ends.items()})
            if cell == row[place]:
                return cell
            row[place] = cell
            self._budget.spend(1 + len(row) - settled)
            while len(row) > settled:
                row.popitem()

    def along(self, links: Sequence[Link], at: int) -> Cell:
        bits, rows = self.bits[at], self._rows
        parts: list[Cell] = []
        for ahead, label, weight, target, test, _ in links:
            if not ahead & bits:
                continue
            if label == JUMPS:
                if test:
                    passed = self._passed[at]
                    if test not in passed:
                        passed[test] = test(self.words[at])
                    if not passed[test]:
                        continue
                base, ends = rows[at].get(target) or self._fill(target, at)
                if ends:
                    parts.append((base + weight, ends))
            elif label == ENDS_LEVEL:
                parts.append((weight, {at: 0.0}))
            else:
                weight += self._sense_weights[at].get(label, 0.0)
                for after in self._after_phrases[at].get(label) or self._following[at]:
                    base, ends = self.cell(target, after)
                    if ends:
                        parts.append((base + weight, ends))
        return lightest_of(parts) if len(parts) > 1 else parts[0] if parts else _EMPTY

    def _through(self, callee: int, target: int, at: int) -> Cell:
        """Down to a network, and on from wherever it pops."""
        rows, bits, ahead = self._rows, self.bits, self.layout.ahead[target]
        base, middles = rows[at].get(callee) or self._fill(callee, at)
        if not middles or target in self.layout.only_pop:
            return base, middles
        parts: list[Cell] = []
        for middle, weight in middles.items():
            if ahead & bits[middle]:
                further, ends = rows[middle].get(target) or self._fill(target, middle)
                if ends:
                    parts.append((base + weight + further, ends))
        if len(parts) < 2:
            return parts[0] if parts else _EMPTY
        cell = lightest_of(parts)
        self._budget.spend(1 + len(parts) * len(cell[1]) // _SUMS_TO_A_STEP)
        return cell


def lightest_of(parts: list[Cell]) -> Cell:
    base, first = parts[0]
    lightest = first.copy()
    known = lightest.get
    for offset, ends in parts[1:]:
        offset -= base
        for end, weight in ends.items():
            if weight + offset < known(end, inf):
                lightest[end] = weight + offset
    return base, lightest


def _total(cell: Cell, afterwards: Weights) -> float:
    least, ends = inf, cell[1]
    if len(afterwards) < len(ends):
        ends, afterwards = afterwards, ends
    for end, weight in ends.items():
        if end in afterwards and weight + afterwards[end] < least:
            least = weight + afterwards[end]
    return cell[0] + least


class ChartGuide(Guide):
    """Leads a search to a POP from the top level at one of the `ends`."""

    def __init__(self, chart: WeightedChart, ends: Sequence[Word]) -> None:
        self._chart = chart
        self._skeleton = chart.layout.skeleton
        #: By the caller of a level, what remains after it pops at each word.
        self._after: dict[Configuration | None, Weights] = {
            None: {chart.numbers[word]: 0.0 for word in ends}
        }

    def rest(self, at: Configuration) -> float:
        chart = self._chart
        cell = chart.cell(self._skeleton.numbers[at.state.place], chart.numbers[at.word])
        return _total(cell, self._after_level(at.level, at.word)) if cell[1] else inf

    def rest_by_arc(self, at: Configuration) -> Sequence[tuple[float, RunArc]] | None:
        if (cells := self._chart.cells_by_arc(at)) is None:
            return None
        after = self._after[at.level.caller]
        return [(rest, arc) for arc in cells if (rest := _total(cells[arc], after)) < inf]

    def _after_level(self, level: Level, word: Word) -> Weights:
        """A level is first asked about at its entry, so `word` is where it begins."""
        caller, chart, skeleton = level.caller, self._chart, self._skeleton
        if caller not in self._after:
            assert caller is not None
            assert caller.arc is not None
            above = self._after[caller.level.caller]
            after: Weights = {}
            targets = skeleton.targets(caller.state.name, caller.arc)
            for end in chart.cell(skeleton.numbers[level.entry.place], chart.numbers[word])[1]:
                for target in targets:
                    cell = chart.cell(target, end)
                    if cell[1] and (rest := _total(cell, above)) < after.get(end, inf):
                        after[end] = rest
            self._after[caller] = after
        return self._after[caller]
