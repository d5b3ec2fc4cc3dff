"""Notices changes on disk, for clients that do not report them and files that they do not watch."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from atn_core.project.discovery import is_claimed
from atn_core.project.settings import CONFIG_NAME, GRAMMAR_EXTENSIONS
from atn_core.project.store import Store
from atn_core.syntax.source import Source

# An editor's workspace may be a whole home folder.
_MOST_FOLDERS = 2_000
_PASSED_OVER = ("node_modules", "__pycache__", "site-packages", "venv")


class WatchedStore(Store):
    """Remembers each file that was asked for, whether it existed or not."""

    def __init__(self) -> None:
        super().__init__()
        self._stamps: dict[str, object] = {}

    def exists(self, path: str) -> bool:
        self._watch(path)
        return super().exists(path)

    def source(self, path: str) -> Source:
        self._watch(path)
        return super().source(path)

    def watch_around(self, path: str) -> None:
        """Watches for a new grammar beside a file, and for each atn.toml that could govern it."""
        self._watch(os.path.dirname(path))
        for folder in Path(path).parents:
            self._watch(str(folder / CONFIG_NAME))

    def take_changes(self) -> list[str]:
        changed = [path for path, stamp in self._stamps.items() if _stamp(path) != stamp]
        for path in changed:
            self._stamps[path] = _stamp(path)
        return changed

    def _watch(self, path: str) -> None:
        if path not in self._stamps:
            self._stamps[path] = _stamp(path)


def _stamp(path: str) -> object:
    try:
        if os.path.isdir(path):
            return frozenset(_grammars_among(os.listdir(path)))
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def _grammars_among(names: Iterable[str]) -> list[str]:
    return [name for name in names if name.lower().endswith(GRAMMAR_EXTENSIONS)]


def grammar_files(folder: str) -> Iterator[str]:
    for parent, folders, names in islice(os.walk(folder), _MOST_FOLDERS):
        folders[:] = sorted(f for f in folders if f[0] != "." and f not in _PASSED_OVER)
        paths = (os.path.join(parent, name) for name in sorted(names))
        yield from (p for p in paths if p.lower().endswith(GRAMMAR_EXTENSIONS) or is_claimed(p))
