"""The skeleton laid out for weighing: numbered places, and the words with which each can go on.

Each distinct label of an arc has a bit. A word has the bits of the labels that it matches, and an
edge has those that can come next along it, so one `&` rules most edges out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from atn_core.analysis.edges import MAYBE, POPS, Edge
from atn_core.engine.matching import is_one_of, senses_in, senses_with_root, spelling
from atn_core.engine.program import RunArc
from atn_core.lexicon.words import Word
from atn_core.lisp.printer import show
from atn_core.lisp.values import Cons, T, Value
from atn_core.model.dialect import WORD_LABELS, Label
from atn_core.pruning.chart import WordTest
from atn_core.pruning.skeleton import Skeleton

#: The bit of a word at which the top level may pop.
MAY_END = 1
#: In place of a link's label.
JUMPS, ENDS_LEVEL = 0, -1
_REMEMBERED_WORDS = 20_000


class Link(NamedTuple):
    """An edge. One that descends is a jump to a place that stands for its callee and target."""

    ahead: int
    #: The bit of the label that it consumes, or JUMPS or ENDS_LEVEL.
    label: int
    weight: float
    target: int
    test: WordTest | None
    arc: RunArc | None


class Matches(NamedTuple):
    bits: int
    #: By a label's bit, the weight of the lightest sense that it matches, if that has any.
    weights: dict[int, float]


class WeightedSkeleton:
    """`word_test` gives the tests that need only the word."""

    def __init__(self, skeleton: Skeleton, word_test: Callable[[RunArc], WordTest | None]) -> None:
        self.skeleton = skeleton
        self._word_test = word_test
        self._tests: dict[object, WordTest | None] = {}
        self._bits: dict[object, int] = {}
        self._by_name: dict[object, list[tuple[int, RunArc]]] = {}
        self._unindexed: list[tuple[int, RunArc]] = []
        self._matches: dict[object, Matches] = {}
        #: The arcs that can match several words, with their bits.
        self.phrases: dict[int, RunArc] = {}
        numbers = skeleton.numbers
        self.links: list[list[Link]] = [[] for _ in numbers]
        self.links[numbers[POPS]].append(Link(0, ENDS_LEVEL, 0.0, 0, None, None))
        #: The callee and target that each of the added places stands for.
        self.calls: dict[int, tuple[int, int]] = {}
        self._call_places: dict[tuple[int, int], int] = {}
        scans, jumps = set(map(id, skeleton.scans)), set(map(id, skeleton.jumps))
        for edge in skeleton.edges:
            links = self._links_of(edge, id(edge) in scans, id(edge) in jumps)
            self.links[numbers[edge.source]].extend(links)
        #: The bits of the words at which each place can go on.
        self.ahead = self._look_ahead()
        #: The places that do nothing but pop, for no weight.
        self.only_pop = {
            place
            for place, links in enumerate(self.links)
            if [(link.label, link.weight) for link in links] == [(ENDS_LEVEL, 0)]
        }
        self.closing_cycles = {numbers[place] for place in skeleton.order.closing_cycles}

    def _links_of(self, edge: Edge, scans: bool, jumps: bool) -> Iterator[Link]:
        numbers, arc = self.skeleton.numbers, self.skeleton.run_arc(edge)
        target = numbers[edge.target]
        if scans:
            yield Link(0, self._bit(arc), arc.weight, target, None, arc)
        if jumps and edge.target is POPS:
            yield Link(0, ENDS_LEVEL, arc.weight, target, None, arc)
        elif jumps or edge.callee is not None:
            if edge.callee is not None:
                target = self._call_place(numbers[edge.callee], target)
            # A path that leaves a PUSH early may do so from within its test.
            test = None if edge.consumes is MAYBE else self._test(arc)
            yield Link(0, JUMPS, arc.weight, target, test, arc)

    def _call_place(self, callee: int, target: int) -> int:
        if (callee, target) not in self._call_places:
            self._call_places[callee, target] = len(self.links)
            self.calls[len(self.links)] = callee, target
            self.links.append([])
        return self._call_places[callee, target]

    def _test(self, arc: RunArc) -> WordTest | None:
        if arc.test is T:
            return None
        key = (arc.type, show(arc.test))
        if key not in self._tests:
            self._tests[key] = self._word_test(arc)
        return self._tests[key]

    def _bit(self, arc: RunArc) -> int:
        kind = arc.type.label
        key = (kind, *map(show, arc.labels)) if kind in WORD_LABELS else None
        if key not in self._bits:
            bit = self._bits[key] = 2 << len(self._bits)
            if kind is Label.PHRASE:
                self.phrases[bit] = arc
            elif kind is Label.CATEGORIES:
                for category in arc.labels:
                    self._by_name.setdefault(category, []).append((bit, arc))
            elif kind is Label.WORDS:
                for word in arc.labels:
                    self._by_name.setdefault(_index_key(word), []).append((bit, arc))
            else:
                self._unindexed.append((bit, arc))
        return self._bits[key]

    def _look_ahead(self) -> list[int]:
        """First sets, in which a POP counts for whatever can follow its network."""
        ahead, after = [0] * len(self.links), [MAY_END] * len(self.links)

        def along(link: Link, source: int) -> int:
            if link.label == ENDS_LEVEL:
                return after[source]
            return link.label or ahead[link.target]

        before: object = None
        while before != (ahead, after):
            before = ahead.copy(), after.copy()
            for place, (callee, target) in self.calls.items():
                ahead[place] |= ahead[callee]
                after[target] |= after[place]
                after[callee] |= ahead[target]
            for place, links in enumerate(self.links):
                for link in links:
                    after[link.target] |= after[place]
            for place in reversed(range(len(self.links))):
                for link in self.links[place]:
                    ahead[place] |= along(link, place)
        for place, links in enumerate(self.links):
            links[:] = [link._replace(ahead=along(link, place)) for link in links]
        return ahead

    def matches(self, word: Word) -> Matches:
        """Leaves phrases out, which depend on the words after it."""
        key = (word.value, *word.senses.values())
        if key not in self._matches:
            if len(self._matches) > _REMEMBERED_WORDS:
                self._matches.clear()
            names = (_index_key(word.value), *word.senses)
            labels = [each for name in names for each in self._by_name.get(name, ())]
            weights = {
                bit: min(found)
                for bit, arc in labels + self._unindexed
                if (found := _weights_matched(arc, word))
            }
            self._matches[key] = Matches(sum(weights), {b: w for b, w in weights.items() if w})
        return self._matches[key]


def _index_key(word: Value) -> object:
    """Equal for any two values that are the same word."""
    return None if word is None or type(word) is Cons else spelling(word)


def _weights_matched(arc: RunArc, word: Word) -> Sequence[float]:
    kind = arc.type.label
    if kind is Label.CATEGORIES:
        return [sense.weight for sense in senses_in(word, arc.labels)]
    if kind is Label.ROOTS:
        return [sense.weight if sense else 0.0 for sense in senses_with_root(word, arc.labels)]
    return [0.0] * (kind is not Label.WORDS or is_one_of(word.value, arc.labels))
