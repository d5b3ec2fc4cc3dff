"""Works out from the paths given to `atn test` which examples to run on which grammar."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.examples.reader import Example, examples_in, grammar_examples, read_sentence_file
from atn_core.frontends.registry import keyword_pattern
from atn_core.model.grammar import Grammar
from atn_core.project.discovery import Failures, find_files
from atn_core.project.owners import Owners, is_lexicon
from atn_core.project.settings import GRAMMAR_EXTENSIONS, SHARED_EXTENSIONS, file_key
from atn_core.project.store import Store

SENTENCES_EXTENSION = ".sentences"

_CODE_FIRST = re.compile(rf"(?:\s|;[^\r\n]*+)*+(?:\(|#\||{keyword_pattern()})", re.IGNORECASE)


class Job(NamedTuple):
    grammar: str
    #: The file whose examples to run. None for all that belong to the grammar.
    sentences: str | None = None

    def examples(self, grammar: Grammar, store: Store) -> list[Example]:
        if self.sentences is None:
            return grammar_examples(grammar)
        for document in grammar.documents:
            if file_key(document.source.path) == file_key(self.sentences):
                return examples_in(document)
        return read_sentence_file(store.source(self.sentences))


def plan(
    paths: Sequence[str], sentence_files: Sequence[str], store: Store, failures: Failures
) -> list[Job]:
    """Sentence files among `paths` are told by their content. They replace the grammar's own."""
    named = [p for p in paths if not os.path.isdir(p) and _holds_sentences(p, store)]
    others = [path for path in paths if path not in named]
    if named and not others:
        return [Job(_grammar_beside(path), path) for path in [*named, *sentence_files]]
    files = find_files(others or [os.curdir], store, failures)
    owners, jobs = Owners(store, files), list[Job]()
    found = set(map(file_key, files))
    for path in files:
        users = owners.of(path)
        if not users and not is_lexicon(path, store):
            jobs.append(Job(path))
        elif found.isdisjoint(map(file_key, users)):
            jobs += [Job(user, None if is_lexicon(path, store) else path) for user in users]
    if given := [*named, *sentence_files]:
        jobs = [Job(job.grammar, path) for job in jobs for path in given]
    else:
        jobs = [each for job in jobs for each in (job, *_sentences_beside(job))]
    return list(dict.fromkeys(jobs))


def _holds_sentences(path: str, store: Store) -> bool:
    if path.lower().endswith(GRAMMAR_EXTENSIONS) or is_lexicon(path, store):
        return False
    is_named_so = path.lower().endswith(SENTENCES_EXTENSION)
    return is_named_so or not _CODE_FIRST.match(store.source(path).text)


def _grammar_beside(path: str) -> str:
    stem = os.path.splitext(path)[0]
    for grammar in filter(
        os.path.isfile, (stem + e for e in GRAMMAR_EXTENSIONS + SHARED_EXTENSIONS)
    ):
        return grammar
    raise AtnError(f"{path} holds sentences; name their grammar too: atn test GRAMMAR {path}")


def _sentences_beside(job: Job) -> list[Job]:
    path = os.path.splitext(job.grammar)[0] + SENTENCES_EXTENSION
    return [Job(job.grammar, path)] if job.sentences is None and os.path.isfile(path) else []
