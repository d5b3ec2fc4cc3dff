"""Finds the grammars and lexicons under a folder."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from atn_core.base.errors import AtnError, NotTextError
from atn_core.frontends.registry import FRONT_ENDS
from atn_core.project.settings import (
    CONFIG_NAME,
    GRAMMAR_EXTENSIONS,
    LEXICON_EXTENSIONS,
    SHARED_EXTENSIONS,
    Config,
    file_key,
    find_config,
)
from atn_core.project.store import Store, lexicon_notation
from atn_core.syntax.files import read_source
from atn_core.syntax.source import LINE_BREAK

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_NEVER_SEARCHED = ("node_modules", "__pycache__", "site-packages")

#: Each message, with the file that it is about.
Failures = dict[str, str | None]


class _Patterns(NamedTuple):
    folder: str
    spec: GitIgnoreSpec


def find_files(paths: Iterable[str], store: Store, failures: Failures) -> list[str]:
    """Each file that is named, and the grammars and lexicons under each folder, in order of name.

    A search passes over hidden folders, links to folders, what .gitignore or atn.toml excludes,
    and other programs' files that have one of our extensions. It adds to `failures` each subfolder
    that it cannot search and each `[[grammar]]` whose file is missing, and goes on.
    """
    files = []
    for path in paths:
        if os.path.isdir(path):
            patterns = _patterns_above(os.path.abspath(path))
            found = _search(path, patterns, find_config(path), failures)
            files += [file for file in found if _is_ours(file, store)]
        else:
            files.append(path)
    return files


def _is_ours(file: str, store: Store) -> bool:
    try:
        source = store.source(file)
        if file.lower().endswith(LEXICON_EXTENSIONS):
            lexicon_notation(source)
    except AtnError as error:
        return not isinstance(error, NotTextError)
    claimants = [each for each in FRONT_ENDS if file.lower().endswith(each.extensions)]
    return not claimants or any(each.claims(source) for each in claimants)


def is_claimed(file: str) -> bool:
    """Whether a file with an extension such as `.lisp` holds a grammar."""
    if file.lower().endswith(SHARED_EXTENSIONS) and os.path.isfile(file):
        with suppress(AtnError):
            source = read_source(file)
            claimants = (f for f in FRONT_ENDS if file.lower().endswith(f.shared_extensions))
            return any(each.claims(source) for each in claimants)
    return False


def _search(
    folder: str, patterns: list[_Patterns], config: Config | None, failures: Failures
) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        raise AtnError(f"cannot search {folder}: {str(error.strerror).lower()}") from None
    patterns = patterns + _read(folder, ".gitignore")
    if any(entry.name == CONFIG_NAME for entry in entries):
        config = find_config(folder)
    applied = patterns
    if config and config.exclude:
        applied = [*patterns, _compile(os.path.dirname(config.path), config.exclude)]
    if config:
        for file in _missing(config, folder):
            if not _is_ignored(file, applied, is_folder=False):
                failures[f"{config.path}: the [[grammar]] file {file} is missing"] = config.path
    for entry in entries:
        path = os.path.normpath(entry.path)
        if entry.name.startswith(".") or entry.name in _NEVER_SEARCHED:
            continue
        if entry.is_dir(follow_symlinks=False):
            if not _is_ignored(path, applied, is_folder=True):
                try:
                    yield from _search(path, patterns, config, failures)
                except AtnError as error:
                    failures[str(error)] = None
            continue
        has_extension = entry.name.lower().endswith(GRAMMAR_EXTENSIONS + LEXICON_EXTENSIONS)
        is_wanted = has_extension or (config and config.files and file_key(path) in config.grammars)
        is_wanted = is_wanted or is_claimed(path)
        if is_wanted and os.path.isfile(path) and not _is_ignored(path, applied, is_folder=False):
            yield path


def _missing(config: Config, folder: str) -> list[str]:
    """In the atn.toml's own folder, all the files that it lists in vain; below, those in there."""
    key = file_key(folder)
    inside = "" if key == file_key(os.path.dirname(config.path)) else key + os.sep
    return [f for f in config.files if not os.path.isfile(f) and file_key(f).startswith(inside)]


def repository_of(folder: str) -> str | None:
    """The top of the Git work tree that holds a folder, which is given by its absolute path."""
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    return folder


def _patterns_above(folder: str) -> list[_Patterns]:
    """Those of the folders between this one and the top of its repository, if it is in one."""
    if (repository := repository_of(folder)) is None:
        return []
    above, top = [], folder
    while top != repository:
        top = os.path.dirname(top)
        above.append(top)
    patterns = _read(top, os.path.join(".git", "info", "exclude"))
    patterns += [each for parent in reversed(above) for each in _read(parent, ".gitignore")]
    # Whoever names an ignored folder wants it searched.
    return [] if folder != top and _is_ignored(folder, patterns, is_folder=True) else patterns


def _read(folder: str, name: str) -> list[_Patterns]:
    path = os.path.join(folder, name)
    if os.path.isfile(path):
        with suppress(AtnError):
            return [_compile(folder, LINE_BREAK.split(read_source(path).text))]
    return []


def _compile(folder: str, lines: Sequence[str]) -> _Patterns:
    from pathspec import GitIgnoreSpec

    def is_valid(line: str) -> bool:
        try:
            GitIgnoreSpec.from_lines([line])
        except Exception:  # Git passes over a bad pattern; pathspec raises various errors.
            return False
        return True

    return _Patterns(os.path.abspath(folder), GitIgnoreSpec.from_lines(filter(is_valid, lines)))


def _is_ignored(path: str, patterns: list[_Patterns], is_folder: bool) -> bool:
    """The nearest file of patterns that has anything to say decides."""
    for folder, spec in reversed(patterns):
        relative = os.path.relpath(path, folder).replace(os.sep, "/") + "/" * is_folder
        verdict = spec.check_file(relative).include
        if verdict is not None:
            return verdict
    return False
