"""A chart over the skeleton: for each state and word, the words at which its network could pop.

A set of words is a bit mask. The chart is filled from the end of the sentence backwards, so each
state is worked out once a word, however many paths lead there.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from atn_core.analysis.edges import MAYBE, POPS, Edge
from atn_core.base.graph_search import reach
from atn_core.base.limits import Budget
from atn_core.engine.buffer import after_item
from atn_core.engine.matching import is_one_of, phrase_ends, senses_in, senses_with_root
from atn_core.engine.program import RunArc
from atn_core.lexicon.lexicon import Sense
from atn_core.lexicon.words import Word, all_words
from atn_core.model.dialect import Label
from atn_core.pruning.skeleton import Skeleton

WordTest: TypeAlias = Callable[[Word], bool]
_REMEMBERED_PLANS = 5_000


class _Scan(NamedTuple):
    """An edge that consumes, between places as the skeleton numbers them."""

    source: int
    target: int
    arc: RunArc


class _Step(NamedTuple):
    """An edge that consumes nothing itself."""

    source: int
    callee: int | None
    target: int
    test: WordTest | None

    @property
    def next_place(self) -> int:
        return self.target if self.callee is None else self.callee


class _Plan(NamedTuple):
    """The edges that can matter at one kind of word."""

    scans: list[tuple[int, int]]
    phrases: list[_Scan]
    pops: list[int]
    steps: list[_Step]


class Planner:
    """Works out each kind of word's plan once. `word_test` gives tests that need only the word."""

    def __init__(
        self,
        skeleton: Skeleton,
        word_test: Callable[[RunArc], WordTest | None],
        must_use_all_words: bool,
    ) -> None:
        self.skeleton = skeleton
        self.must_use_all_words = must_use_all_words
        self._by_word: dict[object, _Plan] = {}
        self._by_scans: dict[object, _Plan] = {}
        numbers = skeleton.numbers
        self._popped = numbers[POPS]
        self.scans = [
            _Scan(numbers[edge.source], numbers[edge.target], skeleton.run_arc(edge))
            for edge in skeleton.scans
        ]

        def step(edge: Edge) -> _Step:
            # A path that leaves a PUSH early may do so from within its test.
            test = None if edge.consumes is MAYBE else word_test(skeleton.run_arc(edge))
            return _Step(numbers[edge.source], numbers.get(edge.callee), numbers[edge.target], test)

        rank = {place: index for index, place in enumerate(skeleton.order.nodes)}
        edges = [edge for edge in skeleton.jumps if edge.target is not POPS] + skeleton.calls
        self._steps = [step(edge) for edge in sorted(edges, key=lambda edge: rank[edge.source])]
        self._pops = {numbers[edge.source] for edge in skeleton.jumps if edge.target is POPS}
        #: If a state can go on at some word, so can these.
        self._earlier: dict[int, list[int]] = {}
        #: The networks whose callers go on at each state.
        self._returning_to: dict[int, set[int]] = {}
        for each in self._steps:
            self._earlier.setdefault(each.next_place, []).append(each.source)
            if each.callee is not None:
                self._returning_to.setdefault(each.target, set()).add(each.callee)
        onward = {
            numbers[place]: [numbers[edge.target] for edge in edges]
            for place, edges in skeleton.leaving.items()
        }
        entries = {numbers[edge.callee] for edge in skeleton.calls}
        self._pops_of = {each: self._pops & {*reach([each], onward.get)} for each in entries}

    def plan(self, word: Word) -> _Plan:
        key = (word.value, *word.senses.values())
        if key not in self._by_word:
            if len(self._by_word) > _REMEMBERED_PLANS:
                self._by_word.clear()
                self._by_scans.clear()
            scans = [e for e in self.scans if word.next and _may_match(e.arc, word)]
            kind = (bool(word.next), *map(id, scans))
            if kind not in self._by_scans:
                self._by_scans[kind] = self._make_plan(scans, at_end=not word.next)
            self._by_word[key] = self._by_scans[kind]
        return self._by_word[key]

    def _make_plan(self, scans: list[_Scan], at_end: bool) -> _Plan:
        live, pops = self._live(scans, may_end=at_end or not self.must_use_all_words)
        phrases = [edge for edge in scans if edge.arc.type.label is Label.PHRASE]
        return _Plan(
            [(e.source, e.target) for e in scans if e.arc.type.label is not Label.PHRASE],
            phrases,
            [self._popped, *pops],
            [step for step in self._steps if step.next_place in live],
        )

    def _live(self, scans: list[_Scan], may_end: bool) -> tuple[set[int], set[int]]:
        """The states that can go on at a word, and those whose POP there leads to one."""
        pops = set(self._pops if may_end else ())
        pending = [self._popped, *pops, *(edge.source for edge in scans)]
        live: set[int] = set()
        returning: set[int] = set()
        while pending:
            if (state := pending.pop()) not in live:
                live.add(state)
                pending += self._earlier.get(state, ())
                for entry in self._returning_to.get(state, set()) - returning:
                    returning.add(entry)
                    pops |= self._pops_of[entry]
                    pending += self._pops_of[entry]
        return live, pops


def _may_match(arc: RunArc, word: Word) -> bool:
    if arc.type.label is Label.CATEGORIES:
        return bool(senses_in(word, arc.labels))
    if arc.type.label is Label.ROOTS:
        return bool(senses_with_root(word, arc.labels))
    return arc.type.label is not Label.WORDS or is_one_of(word.value, arc.labels)


class Chart:
    def __init__(self, planner: Planner, first: tuple[Word, ...], budget: Budget) -> None:
        self._planner = planner
        self._first = first
        words = all_words(first)[::-1]
        #: The row of each word, by its number. Word n is bit n, and earlier words are higher.
        self._rows: list[list[int]] = []
        self.rows: dict[Word, list[int]] = {}
        self._unions: dict[int, dict[int, int]] = {}
        ends = [1 << number for number, word in enumerate(words) if not word.next]
        #: Where the top level may pop.
        self.goal = sum(ends) if planner.must_use_all_words else -1
        is_one_path = all(len(word.next) < 2 for word in words) and len(first) == 1
        for word in words:
            budget.spend(1 + len(self._rows) // 8)
            is_consumed = self._fill(word)
            if not is_consumed and word.next and is_one_path and self._is_stray(word):
                self.goal = 0
                return

    def accepts(self, start: int) -> bool:
        return bool(self.goal) and any(self.rows[word][start] & self.goal for word in self._first)

    def _is_stray(self, word: Word) -> bool:
        """No arc can take this word and go on, and no longer match could step over it."""
        planner = self._planner
        has_phrases = any(edge.arc.type.label is Label.PHRASE for edge in planner.scans)
        is_in_item = any(
            sense.extra_words for each in self._first[0].remaining() for sense in _senses(each)
        )
        return planner.must_use_all_words and not has_phrases and not is_in_item

    def _fill(self, word: Word) -> bool:
        """Adds a word's row. False if no arc can consume the word."""
        plan, rows = self._planner.plan(word), self.rows
        row = rows[word] = [0] * len(self._planner.skeleton.numbers)
        bit = 1 << len(self._rows)
        self._rows.append(row)
        consumed = 0
        for following in successors(word):
            after = rows[following]
            for source, target in plan.scans:
                if ends := after[target]:
                    row[source] |= ends
                    consumed = ends
        for edge in plan.phrases:
            for last, matched_any in phrase_ends(word, edge.arc.labels):
                for following in last.next if matched_any else ():
                    row[edge.source] |= rows[following][edge.target]
        for state in plan.pops:
            row[state] |= bit
        self._step(plan.steps, word, row, bit)
        if self._planner.skeleton.order.closing_cycles:
            before: list[int] = []
            while row != before:
                before = row.copy()
                self._step(plan.steps, word, row, bit)
        return bool(consumed)

    def _step(self, steps: list[_Step], word: Word, row: list[int], bit: int) -> None:
        unions = self._unions
        for source, callee, target, test in steps:
            if callee is None:
                ends = row[target]
            elif middles := row[callee]:
                ends = 0
                if middles >= bit:
                    ends, middles = row[target], middles - bit
                known = unions.get(target)
                if known is None:
                    known = unions[target] = {0: 0}
                further = known.get(middles)
                ends |= self._union(target, middles) if further is None else further
            else:
                continue
            if ends and (test is None or test(word)):
                row[source] |= ends

    def _union(self, target: int, middles: int) -> int:
        """Where `target` can end from any of these words. Sets with like tails share work."""
        known, rows = self._unions[target], self._rows
        ends, rest = 0, middles
        while rest not in known:
            number = rest.bit_length() - 1
            ends |= rows[number][target]
            rest ^= 1 << number
        ends = known[middles] = ends | known[rest]
        return ends

    def goal_below(self, word: Word, callee: int, targets: Sequence[int], goal: int) -> int:
        """The words at which a network entered here may pop, so that its caller reaches `goal`."""
        middles, rows, useful = self.rows[word][callee], self._rows, 0
        while middles:
            number = middles.bit_length() - 1
            bit = 1 << number
            middles ^= bit
            for target in targets:
                if rows[number][target] & goal:
                    useful |= bit
        return useful


def _senses(word: Word) -> list[Sense]:
    return [sense for senses in word.senses.values() for sense in senses]


def successors(word: Word) -> Sequence[Word]:
    """The words that can come next, with those after a SNePS multi-word item."""
    if word.senses is word.lexeme.by_category:
        return word.next
    following = list(word.next)
    following += dict.fromkeys(after_item(word, s) for s in _senses(word) if s.extra_words)
    return following
