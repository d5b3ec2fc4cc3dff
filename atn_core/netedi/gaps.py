"""Finds the least that a grammar lacks to take a sentence. No grammar code is run."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from atn_core.analysis.edges import NEVER, POPS, Edge, Place
from atn_core.analysis.walks import FEATURE_LACKED, Input, Point, Walks
from atn_core.base.graph_search import reach
from atn_core.frontends.front_end import Join, Part
from atn_core.lexicon.formats import word_text
from atn_core.lexicon.guessing import word_class
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Grammar, State
from atn_core.model.uses import Kind

#: A gap costs more than any way without one, and less than two gaps.
_GAP, _PART, _UNUSUAL = 500, 12, 5
_MOST_PARTS = 3
#: How far a gap may begin before the furthest word that the grammar reaches.
_MOST_GIVEN_UP = 3
#: Classes whose words can stand in one another's place.
_NOMINAL = {"noun", "pronoun", "name"}
#: Classes whose words begin a phrase, and do not end one.
_LEADING = {"preposition", "conjunction"}


class Gap(NamedTuple):
    #: The entry of the network that lacks the parts, and the state where they begin.
    entry: State
    state: State
    join: Join
    parts: tuple[Part, ...]
    #: The arc that they stand beside or before, or the POP that they put off.
    arc: Arc | None = None


class _Stretch(NamedTuple):
    parts: tuple[Part, ...]
    after: Input


class Gaps:
    def __init__(self, grammar: Grammar, start: Value, words: Input) -> None:
        self._grammar = grammar
        self._start = start
        self._words = words
        self._walks = Walks(grammar)
        self._categories = {str(use.name) for use in grammar.uses[Kind.CATEGORY]}
        self._chunks: dict[Input, list[tuple[Part, Input]]] = {}
        self._tried: set[tuple[State, Join, tuple[Part, ...]]] = set()
        self._furthest = 0
        #: The arcs can take the sentence as they are, so only a test can be in its way.
        self.has_way = False
        for point in self._points(start, words):
            self._furthest = max(self._furthest, point.position)
            if point.is_parse:
                self.has_way = True
                break

    def __iter__(self) -> Iterator[Gap]:
        """The likeliest first, and then only those that are nearly as good."""
        limit = 2 * _GAP
        while not self.has_way:
            points = self._walks.points(self._start, self._words, detours=self._detours)
            end = next((point for point in points if point.is_parse or point.cost >= limit), None)
            if end is None or end.cost >= limit:
                return
            limit = min(limit, end.cost + _PART)
            way = list(end.whole_way())
            gap: Gap = next(point.detour for point in way if point.detour)
            self._tried.add((gap.state, gap.join, gap.parts))
            yield gap._replace(arc=_arc_after_detour(way)) if gap.join is Join.BEFORE else gap

    def _points(self, start: Place, words: Input) -> Iterator[Point]:
        return takewhile(lambda point: point.cost < _GAP, self._walks.points(start, words))

    def _detours(self, point: Point) -> Iterator[Point]:
        is_near = self._furthest - _MOST_GIVEN_UP <= point.position or not point.before
        if point.cost >= _GAP or not is_near or point.level.entry not in self._grammar.states:
            return
        for stretch in self._stretches(point.words):
            words = stretch.after[-1].position - point.position
            for gap, place, toll in self._joins(point, stretch):
                if (gap.state, gap.join, gap.parts) not in self._tried:
                    cost = point.cost + _GAP + _PART * len(gap.parts) + words + toll
                    yield Point(place, point.level, stretch.after, cost, point, detour=gap)

    def _joins(self, point: Point, stretch: _Stretch) -> Iterator[tuple[Gap, Place, int]]:
        """Each way to join a stretch on here, where it leads, and how unusual that is."""
        states, parts, level = self._grammar.states, stretch.parts, point.level
        entry, first = states[level.entry], _class(parts[0])
        is_last = not stretch.after[-1].next
        if point.place is POPS and point.edge and point.edge.source in states:
            # In mid-sentence a phrase goes with what precedes it, and a word with what follows.
            is_usual = level.is_top or (first in _LEADING and not is_last)
            if point.edge.arc.control is Control.POP and first not in _NOMINAL:
                gap = Gap(entry, states[point.edge.source], Join.AFTER, parts, point.edge.arc)
                yield gap, POPS, 0 if is_usual else 2 * _UNUSUAL
        if (state := states.get(point.place)) is None:
            return
        has_network = any(part.label is Label.STATE for part in parts)
        if level.is_top and not point.before and is_last and has_network and parts[1:]:
            yield Gap(entry, state, Join.WHOLE, parts), POPS, _UNUSUAL
        if not is_last and first != "verb" and parts[0].label is not Label.STATE:
            # Ahead of a network, it belongs to the level that was about to enter it.
            toll = _UNUSUAL + (not point.before and not level.is_top) + _PART * (first in _NOMINAL)
            yield Gap(entry, state, Join.BEFORE, parts), point.place, toll
        if first in _NOMINAL and not parts[1:]:
            for edge in self._nominal_edges(point.place):
                yield Gap(entry, state, Join.BESIDE, parts, edge.arc), edge.target, 0

    def _nominal_edges(self, place: Place) -> Iterator[Edge]:
        """Those that take a noun or its like, here or after jumps."""
        leaving = self._walks.edges.leaving

        def jumps(each: Place) -> list[Place]:
            return [e.target for e in leaving(each) if e.consumes is NEVER and e.callee is None]

        for edge in (edge for each in reach([place], jumps) for edge in leaving(each)):
            arc = edge.arc
            is_plain = arc.type and arc.type.label is Label.CATEGORIES and edge.via
            if is_plain and _NOMINAL & {word_class(str(c)) for c in self._walks.labels(arc)}:
                yield edge

    def _stretches(self, words: Input) -> Iterator[_Stretch]:
        pending = [_Stretch((), words)]
        for parts, after in pending:
            is_open = parts and _class(parts[-1]) in _LEADING
            if parts and not is_open and sum(p.label is Label.WORDS for p in parts) <= 1:
                yield _Stretch(parts, after)
            if len(parts) < _MOST_PARTS:
                chunks = (each for each in self._chunks_at(after) if (each[0],) != parts[-1:])
                pending += [_Stretch((*parts, part), rest) for part, rest in chunks]

    def _chunks_at(self, words: Input) -> list[tuple[Part, Input]]:
        """What the next words can be taken as. Of networks that end together, the outermost."""
        if words not in self._chunks:
            phrases: dict[Input, Part] = {}
            for entry in self._walks.topology.entries if words[-1].next else ():
                part = Part(Label.STATE, str(entry))
                ends = (p for p in self._points(entry, words) if p.place is POPS and p.level.is_top)
                for end in ends:
                    if end.words is not words and end.cost < FEATURE_LACKED:
                        # The start is for a sentence within the sentence, if nothing else will do.
                        is_start = phrases.get(end.words) == Part(Label.STATE, str(self._start))
                        if end.words not in phrases or is_start:
                            phrases[end.words] = part
            self._chunks[words] = [(part, after) for after, part in phrases.items()]
            self._chunks[words] += self._word_chunks(words)
        return self._chunks[words]

    def _word_chunks(self, words: Input) -> Iterator[tuple[Part, Input]]:
        for word in (word for word in words if word.next):
            if not (word.senses or word.lexeme.substitutes):
                yield Part(Label.WORDS, word_text(word.value)), word.next
            for name in map(str, word.senses):
                # The grammar has a place for its determiners, and it is not here.
                if word_class(name) != "determiner" or name not in self._categories:
                    yield Part(Label.CATEGORIES, name), word.next


def _class(part: Part) -> str | None:
    return word_class(part.name) if part.label is Label.CATEGORIES else None


def _arc_after_detour(way: list[Point]) -> Arc | None:
    """The first arc that somebody wrote, after the detour on its level."""
    following = {id(point.before): point for point in way}
    point = next(point for point in way if point.detour)
    while later := following.get(id(point)):
        if later.edge and not later.edge.arc.is_synthetic:
            return later.edge.arc
        point = later
    return None
