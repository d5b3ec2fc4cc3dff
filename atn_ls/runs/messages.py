"""What passes between the server and its worker: pickles, each after its length."""

from __future__ import annotations

import pickle
import struct
from typing import Any, NamedTuple, TypeAlias

from atn_core.limits import Limits
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar
from atn_core.project.settings import Reference, Settings
from atn_core.project.store import Store
from atn_ls.positions import Places

Json: TypeAlias = dict[str, Any]
LENGTH = struct.Struct("!Q")
CANCEL = "cancel"
MAX_PARSES = 2_000
PAGE_LINES = 2_000


class Request(NamedTuple):
    number: int
    job: str
    arguments: dict[str, Any]


class Reply(NamedTuple):
    number: int
    result: Any = None
    error: str | None = None


class Snapshot(NamedTuple):
    """A grammar's files as they stood in the editor at one moment."""

    path: str
    settings: Settings
    texts: dict[str, str]

    def load(self) -> Grammar:
        store = Store()
        for path, text in self.texts.items():
            store.set_text(path, text)
        return load_grammar(self.path, self.settings, store)


class Context(NamedTuple):
    """What every job on a grammar is given."""

    snapshot: Snapshot
    places: Places
    limits: Limits


class Utterance(NamedTuple):
    sentence: str
    start: str | None
    most: int


def failed_parse(sentence: str, start: str | None, message: str) -> Json:
    """The result of `atn.parse` when no search could begin."""
    empty: Json = {name: [] for name in ("parses", "trees", "explanation", "trace")}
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


def snapshot_of(grammar: Grammar) -> Snapshot:
    """Spells the settings out, so that a change to atn.toml makes a different snapshot."""
    start = None if grammar.chosen_start is None else str(grammar.chosen_start)
    lexicons, includes = (
        tuple(Reference(document.source.path) for document in documents)
        for documents in (grammar.lexicon_documents, grammar.documents[1:])
    )
    if any(problem.rule == "missing-file" for problem in grammar.problems):
        lexicons = ()  # naming the others would hide the one that is missing
    documents = grammar.documents + grammar.lexicon_documents
    return Snapshot(
        grammar.path,
        Settings(grammar.dialect.name, lexicons, includes, start),
        {document.source.path: document.source.text for document in documents},
    )


def packed(message: Request | Reply) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(data)) + data
