"""The ways through a grammar's edges on a sentence, likeliest first. No grammar code is run.

A test only makes a way less likely, so a walk is what a parse could do, and not what it will.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any, NamedTuple, TypeAlias

from atn_core.analysis.demands import Demand, Whose, demands_of, stored_in
from atn_core.analysis.destinations import is_true
from atn_core.analysis.edges import ALWAYS, NEVER, POPS, Edge, Edges, Place
from atn_core.analysis.topology import Topology
from atn_core.engine.matching import is_one_of, phrase_ends, senses_in, senses_with_root
from atn_core.lexicon.words import Word
from atn_core.lisp.values import Value, one_or_many
from atn_core.model.dialect import WORD_LABELS, Label
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.uses import Kind
from atn_core.syntax.tree import to_value

#: The readings of the next word.
Input: TypeAlias = tuple[Word, ...]
#: What it costs to suppose that a word has a category which the lexicon does not give it.
Supposing: TypeAlias = Callable[[Word, Value], int | None]

# What may well not happen costs more. The test of an arc that takes any word does all its work.
_TESTED, _NEW_FEATURE, _HELD, FEATURE_LACKED, _ANY_WORD = 1, 2, 15, 30, 60
_NOTHING_HELD = 1_500
_MOST_POINTS = 60_000


@dataclass(eq=False)
class Level:
    """A network entered at one word. It is walked once, for all who enter it there."""

    entry: Place
    cost: int
    callers: list[tuple[Point, Edge]] = field(default_factory=list)
    ends: list[Point] = field(default_factory=list)
    is_top: bool = False


class Point(NamedTuple):
    place: Place
    level: Level
    words: Input
    cost: int
    #: The point before it on its level, the edge from there, and the end of the level below.
    before: Point | None = None
    edge: Edge | None = None
    below: Point | None = None
    #: The category that the edge supposed its word to have.
    supposed: Value = None
    #: What stands for the edge, where the grammar has none.
    detour: Any = None

    @property
    def position(self) -> int:
        return self.words[-1].position

    @property
    def is_parse(self) -> bool:
        return self.place is POPS and self.level.is_top and not self.words[-1].next

    def way(self) -> Iterator[Point]:
        """The points that an edge led to on this level, latest first."""
        point = self
        while point.before:
            yield point
            point = point.before

    def whole_way(self) -> Iterator[Point]:
        """The same on every level, those that wait above included, in no order."""
        pending = list(self.with_callers())
        for end in pending:
            for point in end.way():
                yield point
                pending += [point.below] if point.below else []

    def with_callers(self) -> Iterator[Point]:
        """This point, and where each level above waits on the likeliest way here."""
        point = self
        while not point.level.is_top:
            yield point
            point = point.level.callers[0][0]
        yield point


class Walks:
    def __init__(self, grammar: Grammar) -> None:
        self.topology = Topology(grammar)
        self.edges = Edges(self.topology)
        self._demands: dict[Arc, list[Demand]] = {}
        self._labels: dict[Arc, list[Value]] = {}

    def points(
        self,
        start: Place,
        words: Input,
        supposing: Supposing = lambda word, category: None,
        detours: Callable[[Point], Iterable[Point]] = lambda point: (),
    ) -> Iterator[Point]:
        """Each point that can be reached, once, by its cheapest way. A huge search is cut off."""
        order, levels = count(1), dict[tuple[Place, Input], Level]()
        pending = [(0, 0, Point(start, Level(start, 0, is_top=True), words, 0))]
        typed = {word.position: word for word in words[-1].remaining()}
        seen: set[tuple[Place, Level, Input]] = set()
        while pending and len(seen) < _MOST_POINTS:
            point = heapq.heappop(pending)[2]
            if point[:3] not in seen:
                seen.add(point[:3])
                yield point
                for following in chain(self._following(point, levels, supposing), detours(point)):
                    if following[:3] not in seen:
                        cost = following.cost + self._toll(following, typed)
                        heapq.heappush(pending, (cost, next(order), following._replace(cost=cost)))

    def _toll(self, point: Point, typed: dict[int, Word]) -> int:
        """What the test of the edge that led here costs."""
        if point.edge is None:
            return 0
        arc = point.edge.arc
        toll = 0 if is_true(arc.test) else _TESTED
        if arc.type and arc.type.label is Label.HELD and not self._has_held(point):
            toll += _NOTHING_HELD
        for position, feature in self.features_needed(point):
            lexeme = typed[position].lexeme if position in typed else None
            if lexeme and not lexeme.is_known:
                toll += _NEW_FEATURE
            elif not (lexeme and any(s.features.get(feature) for s in lexeme.senses)):
                toll += FEATURE_LACKED * (not lexeme or feature not in lexeme.features)
        return toll

    def _has_held(self, point: Point) -> bool:
        arcs = (each.edge.arc for each in point.whole_way() if each.edge)
        return any(use.kind is Kind.HOLD for arc in arcs for use in self.topology.uses_of(arc))

    def features_needed(self, point: Point) -> Iterator[tuple[int, Value]]:
        """What the test of the edge that led here asks of words, by their positions."""
        if point.edge is None:
            return
        arc = point.edge.arc
        if arc not in self._demands:
            self._demands[arc] = list(demands_of(arc.test, arc.uses, self.topology.grammar))
        for demand in self._demands[arc]:
            yield from self._placed(demand, point)

    def _placed(self, demand: Demand, point: Point) -> Iterator[tuple[int, Value]]:
        assert point.before is not None
        if isinstance(demand.subject, Whose):
            yield point.before.position - (demand.subject is Whose.EARLIER), demand.feature
            return
        for earlier in point.before.way():
            arc = earlier.edge.arc if earlier.edge else None
            if arc is None or (form := stored_in(demand.subject, arc)) is None:
                continue
            if demand.feature is None:
                for inner in demands_of(form, arc.uses, self.topology.grammar):
                    yield from self._placed(inner, earlier)
            elif not (form.is_list or earlier.below):
                yield from self._placed(demand._replace(subject=Whose.CURRENT), earlier)
            return

    def _following(
        self, point: Point, levels: dict[tuple[Place, Input], Level], supposing: Supposing
    ) -> Iterator[Point]:
        if point.place is POPS:
            point.level.ends.append(point)
            yield from (_returned(caller, edge, point) for caller, edge in point.level.callers)
        for edge in self.edges.leaving(point.place):
            if edge.arc.type is None or edge.only_prepares:
                continue
            if edge.callee is not None:
                key = (edge.callee, point.words)
                if key not in levels:
                    levels[key] = Level(edge.callee, point.cost)
                    yield Point(edge.callee, levels[key], point.words, point.cost)
                levels[key].callers.append((point, edge))
                yield from (_returned(point, edge, end) for end in levels[key].ends)
                if not edge.arc.type.hands_down:
                    continue
            for words, cost, supposed in self._matches(edge, point.words, supposing):
                cost += point.cost
                yield Point(edge.target, point.level, words, cost, point, edge, None, supposed)

    def _matches(
        self, edge: Edge, words: Input, supposing: Supposing
    ) -> Iterator[tuple[Input, int, Value]]:
        assert edge.arc.type is not None
        kind = edge.arc.type.label
        if kind not in WORD_LABELS:
            if edge.consumes is not ALWAYS:
                yield words, _HELD * (kind is Label.HELD or edge.callee is not None), None
            if edge.consumes is not NEVER and edge.callee is None:
                yield from ((word.next, _ANY_WORD, None) for word in words if word.next)
            return
        labels = self.labels(edge.arc)
        for word in words:
            found = [(after, 0, None) for after in _after(kind, labels, word)]
            if not found and word.next and kind is Label.CATEGORIES:
                for label in labels:
                    if (cost := supposing(word, label)) is not None:
                        after = words if edge.consumes is NEVER else word.next
                        yield after, cost, label
            yield from found if edge.consumes is not NEVER else [(words, 0, None)] * bool(found)

    def labels(self, arc: Arc) -> list[Value]:
        if arc not in self._labels:
            self._labels[arc] = list(one_or_many(to_value(arc.label.unquoted))) if arc.label else []
        return self._labels[arc]


def _after(kind: Label, labels: list[Value], word: Word) -> Iterator[Input]:
    if kind is Label.PHRASE:
        ends = phrase_ends(word, labels)
        yield from (last.next if has_words else (word,) for last, has_words in ends)
    elif kind is Label.CATEGORIES:
        for sense in senses_in(word, labels):
            after = word.next
            for _ in range(sense.extra_words):
                after = after[-1].next
            yield after
    elif word.next and (
        senses_with_root(word, labels) if kind is Label.ROOTS else is_one_of(word.value, labels)
    ):
        yield word.next


def _returned(caller: Point, edge: Edge, end: Point) -> Point:
    cost = caller.cost + end.cost - end.level.cost
    return Point(edge.target, caller.level, end.words, cost, caller, edge, end)
