"""Puts a grammar together from its files. Nothing in them is run."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress

from atn_core.base.errors import AtnError, NotTextError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.frontends.foreign import foreign_files
from atn_core.frontends.lisp_atn.dialects import GATN, WOODS
from atn_core.frontends.parts import Parts
from atn_core.frontends.registry import DIALECTS, dialect_named, front_end_of
from atn_core.lexicon.entries import BUILT_IN_LEXICONS
from atn_core.lexicon.files import dictionary_of
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import Grammar, Problem
from atn_core.project.linking import add_built_in, choose_start, link
from atn_core.project.settings import (
    GRAMMAR_EXTENSIONS,
    LEXICON_EXTENSIONS,
    Reference,
    Settings,
    beside,
    file_key,
    find_config,
    hint,
    read_directives,
)
from atn_core.project.store import Store, lexicon_notation
from atn_core.syntax import lexer
from atn_core.syntax.collector import collector_paused
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document, Node

# A grammar is untrusted, so it may not have just any file read and quoted back in messages.
_NAMEABLE = (*GRAMMAR_EXTENSIONS, *LEXICON_EXTENSIONS, ".lisp", ".lsp", ".cl", ".l", ".dat")
_LOADDIC = re.compile(r"\((?i:loaddic)\s")


def load_grammar(
    path: str, settings: Settings | None = None, store: Store | None = None
) -> Grammar:
    """Raises AtnError if a file that the user named cannot be read. Faults are in the result."""
    with collector_paused():
        return _Loader(path, store or Store()).load(settings or Settings())


def load_lexicon(path: str, store: Store | None = None) -> Grammar:
    """A lexicon by itself, as a grammar with no states."""
    with collector_paused():
        document = (store or Store()).lexicon_document(path)
        dialect = GATN if document.notation == lexer.SNEPS else WOODS
        return Grammar(path, dialect, [], [document], [dictionary_of(document)])


def files_of(path: str, store: Store) -> list[str]:
    """The parts and lexicons that a grammar names, found without reading its states."""
    return _Loader(path, store).files()


def settings_from(
    lexicons: Sequence[str] = (), dialect: str | None = None, start: str | None = None
) -> Settings:
    return Settings(dialect, tuple(map(Reference, lexicons)), (), start).naming(lexicons)


def lexicon_named(form: Node, store: Store) -> Reference:
    """`(loaddic name [extension])`. The old systems had no lower case, so any case is found."""
    given = [item.unquoted for item in form.items[1:3]]
    name = ".".join(item.value if type(item.value) is str else item.text for item in given)
    name = name if len(given) > 1 or os.path.splitext(name)[1] else f"{name}.dic"
    paths = [beside(form.block.source.path, n) for n in (name, name.lower(), name.upper())]
    return Reference(next(filter(store.exists, paths), paths[0]), form.span)


class _Loader:
    def __init__(self, path: str, store: Store) -> None:
        self._path = path
        self._store = store
        self._problems: list[Problem] = []
        self._lacks_part = self._lacks_lexicon = False
        self._built_in: set[str] = set()

    def files(self) -> list[str]:
        paths, lexicons = self._follow_includes(self._settings(Settings()), keep_lexicons=True)
        if any(_LOADDIC.search(self._store.source(path).text) for path in paths):
            grammar = self.load(Settings())
            return paths[1:] + [document.source.path for document in grammar.lexicon_documents]
        return paths[1:] + [reference.path for reference in lexicons or self._lexicon_beside()]

    def load(self, given: Settings) -> Grammar:
        settings = self._settings(given)
        paths, lexicons = self._follow_includes(settings, keep_lexicons=not given.lexicons)
        dialect = self._dialect(settings, paths)
        documents, parts = self._read(paths, dialect or WOODS)
        loaded = [
            lexicon_named(form, self._store) for part in parts for form in part.dictionary_files
        ]
        defines_words = any(part.entries or part.entry_lists or part.dictionary for part in parts)
        references = lexicons + ([] if given.lexicons else loaded)
        if not references and not defines_words:
            references = self._lexicon_beside()
        lexicon_documents = self._lexicon_documents(references)
        if dialect is None and any(d.notation == lexer.SNEPS for d in lexicon_documents):
            dialect = self._edition(GATN, settings, paths)
            documents, parts = self._read(paths, dialect)
        dialect = dialect or WOODS
        grammar = self._linked(dialect, documents, lexicon_documents, parts)
        if foreign := list(foreign_files(grammar)):
            # What seemed to be defined there was misread, so those files count as missing.
            self._problems += foreign
            self._lacks_part = True
            unread = {file_key(problem.span.source.path) for problem in foreign}
            _, parts = self._read([p for p in paths if file_key(p) not in unread], dialect)
            grammar = self._linked(dialect, documents, lexicon_documents, parts)
        grammar.conjunction = settings.conjunction_category(dialect.conjunction)
        if settings.start:
            # A start from atn.toml has no place of its own, so the top of the grammar stands in.
            span = None if given.start else settings.start_span or Span(documents[0].source, 0, 0)
            choose_start(grammar, settings.start, span)
        return grammar

    def _linked(
        self,
        dialect: Dialect,
        documents: list[Document],
        lexicon_documents: list[Document],
        parts: list[Parts],
    ) -> Grammar:
        grammar = Grammar(self._path, dialect, documents, lexicon_documents)
        grammar.dictionaries = [dictionary_of(document) for document in lexicon_documents]
        grammar.has_outside_helpers = any(d.notation == lexer.MACLISP for d in documents)
        grammar.problems = list(self._problems)
        grammar.has_all_parts = not self._lacks_part
        grammar.has_all_lexicons = not self._lacks_lexicon
        grammar.lasting = self._store.lasting(self._path)
        link(grammar, parts)
        add_built_in(grammar, self._built_in)
        return grammar

    def _settings(self, given: Settings) -> Settings:
        config = find_config(self._path)
        settings = given.over(self._directives(self._path))
        if config is None:
            return settings
        listed = config.settings_for(self._path)
        if (name := listed.dialect) and name.lower() not in DIALECTS:
            raise AtnError(f"{config.path}: no dialect is named {name}{hint(name, [*DIALECTS])}")
        return settings.over(listed)

    def _directives(self, path: str) -> Settings:
        settings, problems = read_directives(self._store.source(path), list(DIALECTS))
        self._problems += problems
        return settings

    def _follow_includes(
        self, settings: Settings, keep_lexicons: bool
    ) -> tuple[list[str], list[Reference]]:
        paths = {file_key(self._path): self._path}
        lexicons = list(settings.lexicons)
        self._built_in.update(settings.built_in)
        pending = list(reversed(settings.includes))
        while pending:
            reference = pending.pop()
            if file_key(reference.path) not in paths and self._is_readable(reference):
                paths[file_key(reference.path)] = reference.path
                included = self._directives(reference.path)
                self._built_in.update(included.built_in)
                pending += reversed(included.includes)
                lexicons += included.lexicons if keep_lexicons else ()
        return list(paths.values()), lexicons

    def _is_readable(self, reference: Reference, as_lexicon: bool = False) -> bool:
        try:
            if reference.span and not file_key(reference.path).lower().endswith(_NAMEABLE):
                name = os.path.basename(reference.path)
                if as_lexicon and (near := closest(name, BUILT_IN_LEXICONS)):
                    raise AtnError(f"no lexicon is named {name}{did_you_mean(near)}")
                raise AtnError(
                    f"a grammar may name only files that end in {', '.join(_NAMEABLE)}; "
                    "name others in atn.toml or on the command line"
                )
            self._store.note_user(reference.path, self._path)
            (self._store.lexicon_document if as_lexicon else self._store.source)(reference.path)
        except AtnError as error:
            if reference.span is None:
                raise
            self._problems.append(Problem("missing-file", reference.span, error.message))
            self._lacks_lexicon |= as_lexicon
            self._lacks_part |= not as_lexicon
            return False
        return True

    def _dialect(self, settings: Settings, paths: list[str]) -> Dialect | None:
        if settings.dialect:
            return self._edition(dialect_named(settings.dialect), settings, paths)
        evident = next(filter(None, map(self._store.evident_dialect, paths)), None)
        return evident and self._edition(evident, settings, paths)

    def _edition(self, dialect: Dialect, settings: Settings, paths: list[str]) -> Dialect:
        front_end = front_end_of(dialect)
        for each in front_end.editions:
            if (each.name, each.edition) == (dialect.name, settings.edition):
                return each
        return front_end.evident_edition(dialect, [self._store.source(p).text for p in paths])

    def _read(self, paths: list[str], dialect: Dialect) -> tuple[list[Document], list[Parts]]:
        documents = [self._store.grammar_document(path, dialect) for path in paths]
        return documents, front_end_of(dialect).lower(documents, dialect)

    def _lexicon_beside(self) -> list[Reference]:
        stem = os.path.splitext(self._path)[0]
        names = [
            stem + e for extension in LEXICON_EXTENSIONS for e in (extension, extension.upper())
        ]
        for name in filter(self._store.exists, names):
            # A spelling dictionary may share the name by chance.
            with suppress(NotTextError):
                lexicon_notation(self._store.source(name))
                return [Reference(name)]
        return []

    def _lexicon_documents(self, references: list[Reference]) -> list[Document]:
        unique = {file_key(reference.path): reference for reference in references}
        readable = [r for r in unique.values() if self._is_readable(r, as_lexicon=True)]
        return [self._store.lexicon_document(reference.path) for reference in readable]
