"""The fewest phrases and lone words that cover a sentence. A phrase is what any network pops.

The chart proposes phrases, and only those on the best cover are parsed in full. One that its tests
refuse is struck out, and the cover is chosen again.
"""

from __future__ import annotations

from bisect import insort
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from atn_core.base.errors import LimitError, LispError
from atn_core.base.limits import ImpatienceError
from atn_core.engine.lightest_first import LightestFirst
from atn_core.engine.runtime import PARSE_TREES, USE_ALL_WORDS
from atn_core.engine.search import Search
from atn_core.engine.signals import Popped
from atn_core.lexicon.words import all_words
from atn_core.lisp.values import Value
from atn_core.parsing.searcher import Input, Searcher
from atn_core.parsing.steps import Steps
from atn_core.pruning.weighted_chart import ChartGuide, WeightedChart, lightest_of

# In steps. A phrase that takes longer to find is passed over, so that there is always an answer.
_PATIENCE = 2_000
_STEPS_A_WORD_WITHOUT_FAILURES = 60
_STEPS_BEFORE_HASTE = 50_000
_STEPS_IN_ALL = 400_000
_MOST_TRIES = 3_000
_MOST_WORDS_IN_A_CHART = 300  # it has an entry for every pair of them
_ANY_NETWORK = -1
_GIVING_UP = (ImpatienceError, LimitError, LispError, RecursionError)


class _Phrase(NamedTuple):
    weight: float
    network: int
    #: None while only the chart speaks for it.
    parse: Popped | None


class _Cover(NamedTuple):
    """Of the words from one on. The least is the best."""

    pieces: int
    lone_words: int
    weight: float
    #: Minus the number of the word after its first piece, so that a longer piece wins a tie.
    onward: int
    is_lone: bool


class FragmentFinder:
    """`trees` is what the search for a whole parse left in GATN's switch."""

    def __init__(self, searcher: Searcher, given: Input, trees: Value, moves: int) -> None:
        self._searcher = searcher
        self._runtime = runtime = searcher.runtime
        self._given = given
        self._trees = trees
        self._spent = 0
        self._moves = moves
        self._interpreter = searcher.interpreter()
        self._engine = searcher.compiled.suited_to(given.first)
        self._words = all_words(given.first)
        self._numbers = {word: number for number, word in enumerate(self._words)}
        # A network goes before those that begin with it, which would only wrap its phrase.
        skeleton = self._engine.plan.skeleton
        names = {*searcher.traits.topology.entries, given.start.name}
        order = skeleton.order.nodes if skeleton else reversed(runtime.program.grammar.states)
        self._networks = [
            s for name in order if name in names if (s := runtime.program.state(name))
        ]
        #: By their first word and the word after them, lightest first.
        self._phrases: list[dict[int, list[_Phrase]]] = [{} for _ in self._words]

    def find(self) -> Steps[list[Value]]:
        variables = self._runtime.globals
        usual, variables[USE_ALL_WORDS] = variables[USE_ALL_WORDS], None
        try:
            chart = None
            if len(self._words) <= _MOST_WORDS_IN_A_CHART:
                chart = self._engine.weighted_chart(self._given.first, ends_anywhere=True)
            if chart:
                self._propose(chart)
                yield from self._confirm(chart)
            else:
                yield from self._search_everywhere()
        finally:
            variables[USE_ALL_WORDS], self._runtime.current = usual, None
        return [
            phrases[0].parse.value if phrases and phrases[0].parse else self._words[start].value
            for start, _, phrases in self._best_cover()
        ]

    def _propose(self, chart: WeightedChart) -> None:
        """Only the lightest phrase of each stretch, since few stretches will be looked at."""
        with suppress(LimitError, RecursionError):
            for start in reversed(range(len(self._words))):
                cells = [
                    cell for place in self._places(chart) if (cell := chart.cell(place, start))[1]
                ]
                base, ends = lightest_of(cells) if cells else (0.0, {})
                self._phrases[start] = {
                    end: [_Phrase(base + weight, _ANY_NETWORK, None)]
                    for end, weight in ends.items()
                    if end != start
                }

    def _places(self, chart: WeightedChart) -> list[int]:
        return [chart.layout.skeleton.numbers[state.name] for state in self._networks]

    def _proposed(self, chart: WeightedChart, start: int, end: int) -> list[_Phrase]:
        cells = enumerate(chart.cell(place, start) for place in self._places(chart))
        return sorted(
            _Phrase(base + ends[end], n, None) for n, (base, ends) in cells if end in ends
        )

    def _confirm(self, chart: WeightedChart) -> Steps[None]:
        is_settled = False
        while not is_settled and self._spent < _STEPS_IN_ALL:
            is_settled = True
            for start, end, phrases in self._best_cover():
                if not phrases or phrases[0].parse:
                    continue
                if phrases[0].network == _ANY_NETWORK:
                    phrases[:] = self._proposed(chart, start, end)
                least, network, _ = phrases.pop(0)
                last = self._words[end]
                guide = ChartGuide(chart, [last])
                search = LightestFirst(
                    self._interpreter, self._given.length, guide, self._engine.likeness, end=last
                )
                patience = _STEPS_A_WORD_WITHOUT_FAILURES * (end - start + 1)
                patience += _PATIENCE if self._spent < _STEPS_BEFORE_HASTE else 0
                found = yield from self._parses(search, network, start, patience, most=1)
                for parse in found:
                    insort(phrases, _Phrase(parse.at.weight, network, parse))
                if not found or found[0].at.weight > least:
                    is_settled = False
        for by_end in () if is_settled else self._phrases:
            for phrases in by_end.values():
                phrases[:] = [phrase for phrase in phrases if phrase.parse]

    def _search_everywhere(self) -> Steps[None]:
        """With no chart to go by, each network is tried at each word for its share of the steps."""
        starts = [number for number, word in enumerate(self._words) if word.next]
        tries = list(islice(product(starts, range(len(self._networks))), _MOST_TRIES))
        for start, network in tries:
            phrases, patience = self._phrases[start], min(_PATIENCE, _STEPS_IN_ALL // len(tries))
            search = Search(self._interpreter, self._given.length)
            for parse in (yield from self._parses(search, network, start, patience)):
                end = self._numbers.get(parse.at.word, start)
                known = phrases.get(end)
                if end > start and (not known or parse.at.weight < known[0].weight):
                    phrases[end] = [_Phrase(parse.at.weight, network, parse)]

    def _parses(
        self, search: Search, network: int, start: int, patience: int, most: int | None = None
    ) -> Steps[list[Popped]]:
        """A network that goes wrong away from its usual caller just gives no more."""
        found: list[Popped] = []
        self._runtime.globals[PARSE_TREES] = self._trees
        self._runtime.budget.restart(patience)
        search.begin(self._interpreter.start(self._networks[network], [self._words[start]]))
        with suppress(*_GIVING_UP):
            while not search.is_over and len(found) != most:
                if parse := search.step(self._moves):
                    found.append(parse)
                yield
        self._spent += self._runtime.budget.spent + len(self._words)
        return found

    def _best_cover(self) -> list[tuple[int, int, list[_Phrase]]]:
        """Each piece's first word, the word after it, and its phrases; a lone word has none."""
        covers: dict[int, _Cover] = {}
        for start in reversed(range(len(self._words))):
            options = []
            for end in map(self._numbers.__getitem__, self._words[start].next):
                pieces, lone, weight, _, _ = covers[end]
                options.append(_Cover(pieces + 1, lone + 1, weight, -end, is_lone=True))
            for end, phrases in self._phrases[start].items():
                if phrases:
                    pieces, lone, weight, _, _ = covers[end]
                    options.append(
                        _Cover(pieces + 1, lone, weight + phrases[0].weight, -end, False)
                    )
            covers[start] = min(options, default=_Cover(0, 0, 0.0, 0, is_lone=False))
        start = min((self._numbers[word] for word in self._given.first), key=covers.__getitem__)
        chosen: list[tuple[int, int, list[_Phrase]]] = []
        while covers[start].pieces:
            end = -covers[start].onward
            chosen.append((start, end, [] if covers[start].is_lone else self._phrases[start][end]))
            start = end
        return chosen
