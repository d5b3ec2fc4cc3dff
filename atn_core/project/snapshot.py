"""A grammar's files at one moment, to be loaded again elsewhere or with changes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar, load_lexicon
from atn_core.project.settings import Reference, Settings
from atn_core.project.store import Store
from atn_core.syntax.source import Edit, apply_edits


class Snapshot(NamedTuple):
    path: str
    settings: Settings
    texts: dict[str, str]
    is_lexicon: bool = False

    def edited(self, edits: Sequence[Edit]) -> Snapshot:
        """The edits may change the start state, so the files decide it again."""
        texts = {
            path: apply_edits(text, [edit for edit in edits if edit.span.source.path == path])
            for path, text in self.texts.items()
        }
        return self._replace(texts=texts, settings=self.settings._replace(start=None))

    def load(self) -> Grammar:
        store = Store()
        for path, text in self.texts.items():
            store.set_text(path, text)
        return self.load_from(store)

    def load_from(self, store: Store) -> Grammar:
        """With the store's texts in place of its own."""
        if self.is_lexicon:
            return load_lexicon(self.path, store)
        return load_grammar(self.path, self.settings, store)


def snapshot_of(grammar: Grammar) -> Snapshot:
    """Spells the settings out, so that a change to atn.toml makes a different snapshot."""
    start = None if grammar.chosen_start is None else str(grammar.chosen_start)
    # Where a lexicon is missing, naming the others would hide that.
    named = grammar.lexicon_documents if grammar.has_all_lexicons else []
    lexicons, includes = (
        tuple(Reference(document.source.path) for document in documents)
        for documents in (named, grammar.documents[1:])
    )
    conjunction = str(grammar.conjunction or "off")
    documents = grammar.documents + grammar.lexicon_documents
    return Snapshot(
        grammar.path,
        Settings(
            grammar.dialect.name,
            lexicons,
            includes,
            start,
            None,
            grammar.dialect.edition,
            conjunction,
            grammar.built_in_lexicons,
        ),
        {document.source.path: document.source.text for document in documents},
        is_lexicon=not grammar.documents,
    )
