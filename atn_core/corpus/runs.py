"""A run saved as one line of JSON a sentence, and what has changed since it."""

from __future__ import annotations

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from atn_core.base.errors import AtnError
from atn_core.corpus.verdicts import Verdict

HEADER = '{"format": "atn corpus", "version": 1}'
CHANGES = ("gained", "lost", "altered")


def saved_line(verdict: Verdict) -> str:
    sentence = verdict.sentence
    record: dict[str, Any] = {"file": sentence.path, "line": sentence.line}
    record |= {"sentence": sentence.text, "status": verdict.status}
    record["parse"] = verdict.result if verdict.is_parsed else None
    if verdict.score:
        record |= {"right": verdict.is_right, "missed": verdict.score.missed}
    return json.dumps(record)


class Change(NamedTuple):
    place: str
    sentence: str
    #: The first parse, or None.
    before: str | None
    after: str | None


class Comparison:
    """Sentences are matched by their text, so they may have moved. A repeat meets its repeat."""

    def __init__(
        self, store: sqlite3.Connection, path: str, lines: Iterable[str], most: int
    ) -> None:
        self._store = store
        self._most = most
        self.counts: Counter[str] = Counter()
        #: The first few of each kind.
        self.examples: dict[str, list[Change]] = {kind: [] for kind in CHANGES}
        store.execute("CREATE TABLE saved (sentence TEXT NOT NULL, parse TEXT)")
        number, lines = 1, iter(lines)
        try:
            if next(lines, "") != HEADER:
                raise ValueError
            for line in lines:
                number += 1
                record = json.loads(line)
                store.execute(
                    "INSERT INTO saved VALUES (?, ?)", (record["sentence"], record["parse"])
                )
        except (ValueError, LookupError, TypeError, RecursionError, sqlite3.Error):
            raise AtnError(
                f"{path}:{number}: this is not what `atn corpus --save` writes"
            ) from None
        store.execute("CREATE INDEX by_sentence ON saved (sentence)")

    def add(self, verdict: Verdict) -> None:
        text = str(verdict.sentence.text)
        query = "SELECT rowid, parse FROM saved WHERE sentence = ? ORDER BY rowid LIMIT 1"
        row = self._store.execute(query, [text]).fetchone()
        if row is None:
            self.counts["new"] += 1
            return
        self._store.execute("DELETE FROM saved WHERE rowid = ?", row[:1])
        before, after = row[1], verdict.result if verdict.is_parsed else None
        if before != after:
            kind = "gained" if before is None else "lost" if after is None else "altered"
            self.counts[kind] += 1
            if self.counts[kind] <= self._most:
                self.examples[kind].append(Change(verdict.sentence.place, text, before, after))

    def to_json(self) -> dict[str, Any]:
        [(gone,)] = self._store.execute("SELECT count(*) FROM saved")
        changes = {
            kind: {"total": self.counts[kind], "first": [each._asdict() for each in examples]}
            for kind, examples in self.examples.items()
        }
        return {**changes, "new": self.counts["new"], "gone": gone}
