"""Sums verdicts up as they come, in memory that does not grow with their number."""

from __future__ import annotations

import sqlite3
from collections import Counter, defaultdict
from heapq import heappush, heappushpop
from typing import Any

from atn_core.corpus.mining import Miner
from atn_core.corpus.verdicts import Verdict

_COVERAGE = ("sentences", "parsed", "rejected", "with_unknown_words", "limit", "error")
_SCORES = ("scored", "phrases", "phrases_found", "right")


class Summary:
    """Each list has at most `most` items."""

    def __init__(self, store: sqlite3.Connection, most: int) -> None:
        self._most = most
        self._miner = Miner(store)
        self._files: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._parses: Counter[int] = Counter()
        self._seconds = 0.0
        self._slowest: list[tuple[float, str, str]] = []

    def add(self, verdict: Verdict) -> None:
        sentence, score = verdict.sentence, verdict.score
        counts = self._files[sentence.path]
        counts.update(["sentences", verdict.status])
        counts["with_unknown_words"] += verdict.status == "rejected" and bool(verdict.unknown)
        if score:
            found = score.phrases - len(score.missed)
            counts.update(scored=1, phrases=score.phrases, phrases_found=found)
            counts["right"] += verdict.is_right
        if verdict.is_parsed:
            self._parses[verdict.parses] += 1
        self._seconds += verdict.seconds
        keep = heappush if len(self._slowest) < self._most else heappushpop
        keep(self._slowest, (verdict.seconds, sentence.place, sentence.text))
        self._miner.add(verdict)

    def to_json(self) -> dict[str, Any]:
        miner, most = self._miner, self._most
        different, unknown = miner.unknown(most)
        return {
            **_figures(sum(self._files.values(), Counter())),
            "files": {path: _figures(counts) for path, counts in self._files.items()},
            "parses": {str(number): count for number, count in sorted(self._parses.items())},
            "seconds": round(self._seconds, 4),
            "slowest": [
                {"seconds": round(seconds, 4), "place": place, "sentence": text}
                for seconds, place, text in sorted(self._slowest, reverse=True)
            ],
            "different_unknown_words": different,
            "unknown_words": [
                {"word": each.words, "count": each.sentences, "place": each.place}
                for each in unknown
            ],
            "suspect_words": [each._asdict() for each in miner.suspects(most, pairs=False)],
            "suspect_pairs": [each._asdict() for each in miner.suspects(most, pairs=True)],
        }


def _figures(counts: Counter[str]) -> dict[str, int]:
    return {name: counts[name] for name in _COVERAGE + _SCORES * bool(counts["scored"])}
