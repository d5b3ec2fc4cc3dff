"""The file that an option such as `--output` names. It never takes the place of an input."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import IO

from atn_core.base.errors import AtnError
from atn_core.frontends.registry import keyword_pattern
from atn_core.model.grammar import Grammar
from atn_core.project.settings import CONFIG_NAME, GRAMMAR_EXTENSIONS, LEXICON_EXTENSIONS
from atn_core.syntax.files import read_source
from atn_core.syntax.writing import require_writable, write_atomically

_Test = Callable[[str], bool]

_KINDS = {
    GRAMMAR_EXTENSIONS: "a grammar",
    LEXICON_EXTENSIONS: "a lexicon",
    (".sentences",): "a sentence file",
    (os.sep + CONFIG_NAME,): "a project's settings",
}
# Python, XML, JSON and DOT, any of which may quote a grammar.
_RESULT = re.compile(r'\s*(?:"""|[<{]|digraph\b)')
_NOTATION = re.compile(rf"(?i)(?:\A\s*|[\r\n\f])(?:;|#\||'?\(|\[[a-z]|[ \t]*{keyword_pattern()})")


class Output:
    """Made before the work begins, so that a refusal comes first. `-` is standard output.

    `is_ours` tells by a file's text that the command wrote it, and so that nobody's work is in it.
    """

    def __init__(
        self, path: str | None, inputs: Iterable[str] = (), is_ours: _Test | None = None
    ) -> None:
        self.path = None if path == "-" else path
        self.spare(inputs)
        if self.path and os.path.isfile(self.path):
            if _is_stream(self.path, 0):
                raise self._refusal("the standard input of this command")
            if kind := _kind_of(self.path, is_ours):
                raise self._refusal(kind)
            require_writable(self.path)

    def spare(self, inputs: Iterable[str]) -> None:
        """Raises AtnError if it is one of these files, under any name."""
        if self.path and os.path.isfile(self.path):
            for path in inputs:
                if _is_same(path, self.path):
                    alias = f"{path}, " * (path != self.path)
                    raise self._refusal(f"{alias}an input of this command")

    def write(self, text: str) -> None:
        if self.path and not _is_stream(self.path, 1):
            write_atomically(self.path, text.encode("utf-8"))
        else:
            sys.stdout.write(text)

    def copy(self, file: IO[bytes]) -> None:
        """Writes a file that may be too large to read into memory."""
        file.seek(0)
        if self.path and not _is_stream(self.path, 1):
            write_atomically(self.path, file)
        else:
            sys.stdout.writelines(line.decode() for line in file)

    def _refusal(self, what: str) -> AtnError:
        return AtnError(f"{self.path} is {what}; choose another file to write")


def files_read(grammar: Grammar) -> list[str]:
    return [document.source.path for document in grammar.documents + grammar.lexicon_documents]


def _kind_of(path: str, is_ours: _Test | None) -> str | None:
    """What a person keeps in the file, told by any of its names or else by its text."""
    text = ""
    with suppress(AtnError):
        text = read_source(path).text
    if not os.path.getsize(path) or (is_ours and is_ours(text)):
        return None
    names = [os.path.abspath(path), os.path.realpath(path)]
    if os.stat(path).st_nlink > 1:
        with suppress(OSError), os.scandir(os.path.dirname(names[-1])) as entries:
            names += [entry.path for entry in entries if _is_same(entry.path, path)]
    for endings, kind in _KINDS.items():
        if any(name.lower().endswith(endings) for name in names):
            return kind
    is_source = not _RESULT.match(text) and _NOTATION.search(text)
    return "written like a grammar or lexicon" if is_source else None


def _is_same(first: str, second: str) -> bool:
    return os.path.exists(first) and os.path.samefile(first, second)


def _is_stream(path: str, descriptor: int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(descriptor))
    except (OSError, ValueError):
        return False
