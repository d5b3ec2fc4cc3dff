"""Which grammar a file belongs to, so that a part is never judged without the rest."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from atn_core.base.errors import AtnError
from atn_core.project.loader import files_of
from atn_core.project.settings import (
    GRAMMAR_EXTENSIONS,
    LEXICON_EXTENSIONS,
    file_key,
    find_config,
)
from atn_core.project.store import Store

# With no atn.toml to mark the top of a project, a main file is looked for this many folders up.
_FOLDERS_ABOVE = 2
_SNEPS_LEXICON = re.compile(r'(?:\s|;[^\r\n]*+|\(in-package[^()]*\))*+\(\s*"[^"]*"\s*\(\(', re.I)


def owners_of(path: str, store: Store | None = None, candidates: Iterable[str] = ()) -> list[str]:
    """The main files of the grammars that include `path` or use it as a lexicon.

    Empty for a main file, and for a lexicon that no grammar uses. Grammars in the same folder and
    those above, and those that atn.toml lists, are considered besides the `candidates`.
    """
    return Owners(store or Store(), candidates).of(path)


def is_lexicon(path: str, store: Store) -> bool:
    """Told by the extension or, as SNePS's lexicons have none of their own, by the first entry."""
    if path.lower().endswith(GRAMMAR_EXTENSIONS + LEXICON_EXTENSIONS):
        return path.lower().endswith(LEXICON_EXTENSIONS)
    return bool(_SNEPS_LEXICON.match(store.source(path).text))


class Owners:
    """Answers for many files, looking at each folder once."""

    def __init__(self, store: Store, candidates: Iterable[str] = ()) -> None:
        self._store = store
        self._folders: set[str] = set()
        self._grammars: dict[str, str] = {}
        self._users: dict[str, set[str]] = {}
        self._sizes: Counter[str] = Counter()
        for path in candidates:
            self._consider(path)

    def of(self, path: str) -> list[str]:
        self._search_around(path)
        users = sorted(self._users.get(file_key(path), ()))
        mains = [self._grammars[user] for user in users if self._is_main(user)]
        return [] if file_key(path) in self._grammars and self._is_main(file_key(path)) else mains

    def _is_main(self, key: str) -> bool:
        """Of files that include each other, the one that names most files stands for all."""
        return all(
            key in self._users.get(user, ())
            and (-self._sizes[key], key) < (-self._sizes[user], user)
            for user in self._users.get(key, ())
        )

    def _search_around(self, path: str) -> None:
        folder = os.path.dirname(path)
        if folder in self._folders:
            return
        config = find_config(path)
        for listed in config.files if config else ():
            self._consider(listed)
        top = file_key(os.path.dirname(config.path)) if config else None
        above = 0
        while True:
            self._search(folder)
            here = file_key(folder)
            if here in (top, os.path.dirname(here)) or (not config and above == _FOLDERS_ABOVE):
                return
            folder, above = os.path.normpath(os.path.join(folder, os.pardir)), above + 1

    def _search(self, folder: str) -> None:
        if folder not in self._folders:
            self._folders.add(folder)
            with suppress(OSError):
                for name in sorted(os.listdir(folder or os.curdir)):
                    if name.lower().endswith(GRAMMAR_EXTENSIONS):
                        self._consider(os.path.normpath(os.path.join(folder, name)))

    def _consider(self, path: str) -> None:
        key = file_key(path)
        if key in self._grammars or path.lower().endswith(LEXICON_EXTENSIONS):
            return
        self._grammars[key] = path
        # What is wrong with a neighbour is reported when that neighbour is checked.
        with suppress(AtnError):
            for used in files_of(path, self._store):
                self._users.setdefault(file_key(used), set()).add(key)
                self._sizes[key] += 1
