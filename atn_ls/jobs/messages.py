"""What jobs are given and give back."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

from atn_core.base.limits import Limits
from atn_core.project.snapshot import Snapshot
from atn_ls.positions import Places

Json: TypeAlias = dict[str, Any]
MAX_PARSES = 2_000
PAGE_LINES = 2_000


class Context(NamedTuple):
    """What every job on a grammar is given."""

    snapshot: Snapshot
    places: Places
    limits: Limits


class Utterance(NamedTuple):
    sentence: str
    start: str | None
    most: int
    counts: bool = False


class Question(NamedTuple):
    """What `atn.parse` asks. docs/protocol.md has the meanings."""

    utterance: Utterance
    example: int | None
    again: bool
    aside: bool
    traces: bool
    arcs: bool


def failed_parse(sentence: str, start: str | None, message: str) -> Json:
    """The result of `atn.parse` when no search could begin."""
    empty: Json = {name: [] for name in ("parses", "trees", "explanation", "trace", "words")}
    return empty | {
        "sentence": sentence,
        "status": "error",
        "printed": "",
        "message": message,
        "start": start,
        "run": None,
        "traceTotal": 0,
        "traceTruncated": False,
    }
