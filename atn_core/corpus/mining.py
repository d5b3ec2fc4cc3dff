"""Unknown words, and error mining after van Noord. The counts are kept on disk."""

from __future__ import annotations

import sqlite3
from itertools import pairwise
from typing import Any, NamedTuple

from atn_core.corpus.verdicts import Verdict

_UNKNOWN, _WORD, _PAIR = range(3)
_KEPT_IN_MEMORY = 10_000
_FEWEST_REJECTIONS = 2
_ADD = """
    INSERT INTO counts VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
        seen = seen + excluded.seen,
        parsed = parsed + excluded.parsed,
        place = coalesce(place, excluded.place)
"""
# A pair is to blame only if it parses less often than either of its words. Counting one more
# sentence of each kind puts 0 of 20 before 0 of 2.
_SUSPECTS = """
    SELECT trim(own.first || ' ' || own.second), own.seen, own.parsed, own.place FROM counts own
    WHERE own.kind = :kind AND own.seen - own.parsed >= :fewest AND own.parsed < :usual * own.seen
    AND NOT EXISTS (
        SELECT 1 FROM counts word
        WHERE own.second != '' AND word.kind = :word AND word.second = ''
        AND word.first IN (own.first, own.second)
        AND word.parsed * own.seen <= own.parsed * word.seen
    )
    ORDER BY (own.parsed + :usual) / (own.seen + 1.0), own.seen DESC, 1 LIMIT :most
"""


class Suspect(NamedTuple):
    words: str
    #: In how many sentences it stands, and how many of those parse.
    sentences: int
    parsed: int
    #: That of the first which does not.
    place: str | None


class Miner:
    """A rejection with an unknown word has its cause, and so casts no blame on other words."""

    def __init__(self, store: sqlite3.Connection) -> None:
        self._store = store
        store.execute(
            "CREATE TABLE counts (kind, first, second, seen, parsed, place, "
            "PRIMARY KEY (kind, first, second)) WITHOUT ROWID"
        )
        self._counts: dict[tuple[int, str, str], list[Any]] = {}
        self._mined = self._parsed = 0

    def add(self, verdict: Verdict) -> None:
        for word in verdict.unlisted:
            self._count((_UNKNOWN, word, ""), verdict)
        if verdict.is_parsed or (verdict.status == "rejected" and not verdict.unknown):
            self._mined += 1
            self._parsed += verdict.is_parsed
            for word in set(verdict.words):
                self._count((_WORD, word, ""), verdict)
            for first, second in set(pairwise(verdict.words)):
                self._count((_PAIR, first, second), verdict)
        if len(self._counts) > _KEPT_IN_MEMORY:
            self._flush()

    def _count(self, key: tuple[int, str, str], verdict: Verdict) -> None:
        count = self._counts.setdefault(key, [0, 0, None])
        count[0] += 1
        count[1] += verdict.is_parsed
        if count[2] is None and (key[0] == _UNKNOWN or not verdict.is_parsed):
            count[2] = storable(verdict.sentence.place)

    def _flush(self) -> None:
        self._store.executemany(_ADD, [(*key, *count) for key, count in self._counts.items()])
        self._counts.clear()

    def unknown(self, most: int) -> tuple[int, list[Suspect]]:
        """How many different words are unknown, and the most frequent."""
        self._flush()
        [total] = self._store.execute("SELECT count(*) FROM counts WHERE kind = ?", [_UNKNOWN])
        rows = self._store.execute(
            "SELECT first, seen, parsed, place FROM counts WHERE kind = ? "
            "ORDER BY seen DESC, first LIMIT ?",
            [_UNKNOWN, most],
        )
        return total[0], [Suspect(*row) for row in rows]

    def suspects(self, most: int, pairs: bool) -> list[Suspect]:
        """Those whose sentences parse least often, if that is less often than others do."""
        self._flush()
        given = {"kind": _PAIR if pairs else _WORD, "word": _WORD, "fewest": _FEWEST_REJECTIONS}
        usual = self._parsed / max(1, self._mined)
        rows = self._store.execute(_SUSPECTS, given | {"usual": usual, "most": most})
        return [Suspect(*row) for row in rows]


def storable(path: str) -> str:
    """A file's name may have bytes that are no text."""
    return path.encode("utf-8", "replace").decode()
