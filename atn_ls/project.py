"""The open buffers, and the grammars that they belong to."""

from __future__ import annotations

import os
from dataclasses import dataclass
from itertools import islice
from urllib.parse import quote

from atn_core.base.errors import AtnError
from atn_core.frontends.registry import DIALECTS, FRONT_ENDS, detect
from atn_core.ide.symbols.index import Index
from atn_core.lint.diagnostic import Diagnostic
from atn_core.lint.options import lint_options
from atn_core.lint.runner import check_grammar
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar, load_lexicon, settings_from
from atn_core.project.owners import Owners, is_lexicon
from atn_core.project.settings import Settings, file_key, find_config, read_directives
from atn_core.syntax.collector import collector_paused
from atn_ls.disk import WatchedStore, grammar_files
from atn_ls.positions import Places, path_of
from atn_ls.settings import EditorSettings

#: The ending of a parse report, which an editor opens as a grammar although it is none.
REPORT_ENDING = ".report.atn"
_MOST_GRAMMAR_FILES = 500
_EXTENSIONS = {f.name: f.extensions[0] for f in FRONT_ENDS if f.extensions} | {
    "atn-lexicon": ".dic"
}


@dataclass
class Buffer:
    uri: str
    path: str
    language: str
    version: int
    text: str
    #: Its file was deleted, and it has not been edited since.
    is_orphan: bool = False


class Analysis:
    """One grammar as it stands now. It is dropped when any of its files changes."""

    def __init__(self, grammar: Grammar, settings: EditorSettings) -> None:
        self.grammar = grammar
        self.index = Index(grammar)
        self._settings = settings
        documents = grammar.documents + grammar.lexicon_documents
        self.documents = {file_key(document.source.path): document for document in documents}
        self._diagnostics: list[Diagnostic] | None = None

    def diagnostics(self) -> list[Diagnostic]:
        """Raises AtnError if atn.toml is faulty."""
        if self._diagnostics is None:
            options = lint_options(self.grammar.path)
            chosen = options.choosing(self._settings.select, self._settings.ignore)
            with collector_paused(hides=True):
                self._diagnostics = check_grammar(self.grammar, chosen)
        return self._diagnostics


class Project:
    def __init__(self) -> None:
        self.store = WatchedStore()
        self.settings = EditorSettings()
        self.places = Places()
        self.folders: list[str] = []
        #: Goes up whenever the text of a file changes, which moves the spans in it.
        self.revision = 0
        #: Links can give a file several buffers. Those that do not stand for it, by path.
        self.twins: dict[str, Buffer] = {}
        #: By `file_key`, as are the tables below.
        self.buffers: dict[str, Buffer] = {}
        self._analyses: dict[str, Analysis] = {}
        self._files_of: dict[str, set[str]] = {}
        self._mains: dict[str, list[str]] = {}
        self._owners: Owners | None = None
        self._grammar_files: list[str] | None = None
        self._stand_ins: dict[str, str] = {}

    def path(self, uri: str, language: str = "") -> str:
        """A buffer with no file gets a path in the workspace, where its directives then look."""
        if path := path_of(uri) or self._stand_ins.get(uri):
            return path
        return self.in_workspace(quote(uri, safe="")[-200:] + _EXTENSIONS.get(language, ".atn"))

    def in_workspace(self, name: str) -> str:
        paths = [os.path.join(folder, os.path.expanduser(name)) for folder in self.folders]
        return os.path.abspath(next(filter(os.path.exists, paths), paths[0]) if paths else name)

    def open(self, uri: str, language: str, version: int, text: str) -> None:
        path = self.path(uri, language)
        if path_of(uri) is None:
            self._stand_ins[uri] = path
        self._put_first(Buffer(uri, path, language, version, text))

    def focus(self, uri: str) -> Buffer | None:
        """The buffer with this URI, which stands for its file until a twin is asked for."""
        path = self.path(uri)
        if path in self.twins:
            self._put_first(self.twins[path])
        return self.buffers.get(file_key(path))

    def _put_first(self, buffer: Buffer) -> None:
        key = file_key(buffer.path)
        if other := self.buffers.get(key):
            self.twins[other.path] = other
        self.twins.pop(buffer.path, None)
        self.buffers[key] = buffer
        loaded = [a.documents[key].source for a in self._analyses.values() if key in a.documents]
        self.store.set_text(buffer.path, buffer.text)
        self.places.spell(buffer.path, buffer.uri)
        self.revision += any(source.text != buffer.text for source in loaded)
        self._analyses.clear()
        self._forget_owners()

    def edit(self, buffer: Buffer, text: str) -> None:
        self.store.set_text(buffer.path, text)
        self.revision += 1
        buffer.text, buffer.is_orphan = text, False
        key = file_key(buffer.path)
        self._analyses = {m: a for m, a in self._analyses.items() if key not in a.documents}

    def close(self, buffer: Buffer) -> None:
        key = file_key(buffer.path)
        del self.buffers[key]
        if self._stand_ins.pop(buffer.uri, None):
            self.places.spell(buffer.path, None)
        self.store.forget(buffer.path)
        self._analyses.clear()
        self._forget_owners()
        for twin in [each for each in self.twins.values() if file_key(each.path) == key][:1]:
            self._put_first(twin)

    def forget_all(self) -> None:
        """For when settings, or files other than the open ones, have changed."""
        self.revision += 1
        self._analyses.clear()
        self._grammar_files = None
        self._forget_owners()

    def notice_changes(self) -> bool:
        """Says whether any file that matters has changed on disk."""
        changed = [path for path in self.store.take_changes() if self.on_disk_change(path)]
        if changed:
            self.forget_all()
        return bool(changed)

    def on_disk_change(self, path: str) -> bool:
        """Says whether it matters: an open buffer hides its file, unless that has gone."""
        buffer = self.buffers.get(file_key(path))
        if buffer is None:
            return True
        was_orphan, buffer.is_orphan = buffer.is_orphan, not os.path.exists(path)
        return was_orphan != buffer.is_orphan

    def grammar_files(self) -> list[str]:
        """Those that are open, then those in the workspace."""
        if self._grammar_files is None:
            found = (path for folder in self.folders for path in grammar_files(folder))
            self._grammar_files = list(islice(found, _MOST_GRAMMAR_FILES))
        opened = [b.path for b in self.buffers.values() if not self.is_lexicon(b.path)]
        paths = dict.fromkeys(opened + self._grammar_files)
        return [path for path in paths if not path.endswith(REPORT_ENDING)]

    def mains(self, path: str) -> list[str]:
        """The main file of each grammar that this file is part of, the open ones first."""
        key = file_key(path)
        if key not in self._mains:
            self.store.watch_around(path)
            self._owners = self._owners or Owners(self.store, self.grammar_files())
            mains = self._owners.of(path)
            if key in map(file_key, self.chosen_lexicons()):
                opened = [p for p in self.grammar_files() if file_key(p) in self.buffers]
                mains += [main for each in opened for main in self._owners.of(each) or [each]]
            self._mains[key] = sorted(mains, key=lambda main: file_key(main) not in self.buffers)
        return self._mains[key]

    def analyses(self, path: str) -> list[Analysis]:
        """Never empty. Raises AtnError if the file cannot be loaded even by itself."""
        found = []
        for main in self.mains(path):
            try:
                found.append(self._analysis(main))
            except AtnError:
                continue  # reported when that file is opened
        found = [each for each in dict.fromkeys(found) if file_key(path) in each.documents]
        return found or [self._analysis(path)]

    def chosen_lexicons(self) -> list[str]:
        return [self.in_workspace(name) for name in self.settings.lexicons]

    def _analysis(self, main: str) -> Analysis:
        key = file_key(main)
        if key not in self._analyses:
            self.store.watch_around(main)
            with collector_paused(hides=True):
                if self.is_lexicon(main):
                    grammar = load_lexicon(main, self.store)
                else:
                    grammar = load_grammar(main, self.settings_for(main), self.store)
            analysis = Analysis(grammar, self.settings)
            files = set(analysis.documents)
            if self._files_of.get(key, files) != files:
                self._forget_owners()  # a directive has changed
            self._analyses[key], self._files_of[key] = analysis, files
        return self._analyses[key]

    def settings_for(self, main: str) -> Settings:
        """The editor's settings fill in only what the project leaves open, so that CI agrees."""
        buffer = self.buffers.get(file_key(main))
        # The buffer's language counts for as much as that language's extension would.
        extension = _EXTENSIONS.get(buffer.language, "") if buffer else ""
        evident = detect("", main) or detect("", extension)
        dialect = evident.name if evident else self.settings.dialect
        lexicons = list(filter(self.store.exists, self.chosen_lexicons()))
        built_in = settings_from(self.settings.lexicons).built_in
        if not (dialect or lexicons or built_in):
            return Settings()
        own = read_directives(self.store.source(main), list(DIALECTS))[0]
        if config := find_config(main):
            own = own.over(config.settings_for(main))
        names = [*(() if own.lexicons else lexicons), *built_in]
        return settings_from(names, None if own.dialect else dialect)

    def is_lexicon(self, path: str) -> bool:
        buffer = self.buffers.get(file_key(path))
        return (buffer is not None and buffer.language == "atn-lexicon") or is_lexicon(
            path, self.store
        )

    def _forget_owners(self) -> None:
        self._mains.clear()
        self._owners = None
