"""The files of a project as documents. Each is read again only as far as it has changed."""

from __future__ import annotations

import os
import re
from itertools import islice
from typing import Any

from atn_core.base.errors import AtnError, NotTextError
from atn_core.frontends.registry import detect, front_end_of
from atn_core.model.dialect import Dialect
from atn_core.project.settings import file_key, named_encoding
from atn_core.syntax import lexer
from atn_core.syntax.files import read_source
from atn_core.syntax.reader import read, reread
from atn_core.syntax.source import Source, shared_ends
from atn_core.syntax.tree import Document

_ENTRY = re.compile(r'(?:^|[\r\n])[ \t\f]*+(?:(\[)|\(\s*+(["“])|\()')
# Two lines of bare words, as in a spelling dictionary; or the opening of a file for Lex.
_OTHER_FORMAT = re.compile(
    r"(?:\s|#[^|][^\r\n]*+)*+(?:(?:[^\s;(\[#][^\r\n(]*+\s++){2}|(%[{%a-z]|/\*))"
)
# Sure signs, whatever follows: Lex's line between sections, and Hunspell's opening count of words.
_LEX = re.compile(r"(?!\s*+(?:[;\[]|#\||\((?!\*)))(?:[^\n]*+\n)*?%%[ \t\r]*+(?:\n|$)")
_HUNSPELL = re.compile(r"[0-9]+[ \t\r]*\n[^\s;(\[]")
_ENTRIES_SAMPLED = 200
_NEAR = 200


class Store:
    """Not for use by two threads at once. An edit moves the spans of grammars loaded before it."""

    def __init__(self) -> None:
        self._unsaved: dict[str, Source] = {}
        self._saved: dict[str, tuple[tuple[int, int], Source]] = {}
        self._users: dict[str, str] = {}
        #: Each with the name of the dialect that it was read in, or None for a lexicon.
        self._documents: dict[str, tuple[str | None, Document]] = {}
        self._lasting: dict[str, dict[object, Any]] = {}

    def set_text(self, path: str, text: str) -> None:
        """Takes `text` for this file, whatever is on disk."""
        self._unsaved[file_key(path)] = Source(path, text)

    def note_user(self, path: str, grammar: str) -> None:
        """A file is in the code page of a grammar that uses it, unless it has its own."""
        self._users[file_key(path)] = grammar

    def forget(self, path: str) -> None:
        for table in (self._unsaved, self._saved, self._documents, self._lasting):
            table.pop(file_key(path), None)

    def lasting(self, path: str) -> dict[object, Any]:
        """What one model of a grammar leaves for the next."""
        return self._lasting.setdefault(file_key(path), {})

    def exists(self, path: str) -> bool:
        return file_key(path) in self._unsaved or os.path.isfile(path)

    def source(self, path: str) -> Source:
        key = file_key(path)
        if key in self._unsaved:
            return self._unsaved[key]
        try:
            status = os.stat(path)
        except (OSError, ValueError):
            return read_source(path)
        stamp = (status.st_mtime_ns, status.st_size)
        old_stamp, old = self._saved.get(key, (None, None))
        if old and old_stamp == stamp and old.encoding.startswith("utf-"):
            return old
        source = self._read(path, old if old_stamp == stamp else None)
        self._saved[key] = (stamp, source)
        return source

    def _read(self, path: str, unchanged: Source | None) -> Source:
        """atn.toml may name another code page for a file that has not changed."""
        try:
            code_page = named_encoding(path, self._users.get(file_key(path)))
        except AtnError:
            # A fault in atn.toml matters here only to a file that needs it.
            if (source := unchanged or read_source(path)).is_guessed:
                raise
            return source
        if unchanged and code_page == (None if unchanged.is_guessed else unchanged.encoding):
            return unchanged
        return read_source(path, code_page)

    def evident_dialect(self, path: str) -> Dialect | None:
        """The dialect that a file shows signs of. After an edit, only near it is searched."""
        text, lasting = self.source(path).text, self.lasting(path)
        dialect: Dialect | None
        old, dialect = lasting.get(detect, (None, None))
        if old is None or (old is not text and _may_change_dialect(old, text)):
            dialect = detect(text, path)
        lasting[detect] = (text, dialect)
        return dialect

    def grammar_document(self, path: str, dialect: Dialect) -> Document:
        source, name = self.source(path), dialect.name + dialect.edition
        read_as, document = self._documents.get(file_key(path), (None, None))
        if document is None or document.source is not source or read_as != name:
            document = front_end_of(dialect).read(source, dialect, document)
            self._documents[file_key(path)] = name, document
        return document

    def lexicon_document(self, path: str) -> Document:
        source = self.source(path)
        _, document = self._documents.get(file_key(path), (None, None))
        notation = lexicon_notation(source)
        if document is None or document.source is not source or document.notation != notation:
            document = reread(document, source, notation) if document else read(source, notation)
            self._documents[file_key(path)] = None, document
        return document


def _may_change_dialect(before: str, after: str) -> bool:
    head, tail = shared_ends(before, after)
    for text in (before, after):
        start = text.rfind("\n", 0, max(0, head - _NEAR)) + 1
        end = text.find("\n", len(text) - tail + _NEAR)
        near = text[start : end if end >= 0 else None]
        # A bar may open or close a comment of any length.
        if "|" in near or detect(near):
            return True
    return False


def lexicon_notation(source: Source) -> lexer.Notation:
    """Told by how most entries begin. Raises NotTextError for a file of some other program."""
    entries = list(islice(_ENTRY.finditer(source.text), _ENTRIES_SAMPLED))
    other = _OTHER_FORMAT.match(source.text)
    if (other and other[1]) or _LEX.match(source.text):
        raise NotTextError(f"{source.path} is a file for Lex or Flex, not a lexicon")
    if _HUNSPELL.match(source.text) or (other and (not entries or entries[0].start() > 2000)):
        raise NotTextError(
            f"{source.path} is a list of words, as for a spelling checker, not a lexicon"
        )
    margin = [entry for entry in entries if entry[0].lstrip("\r\n\f")[0] in "(["] or entries
    if 2 * sum(bool(entry[1]) for entry in margin) >= max(1, len(margin)):
        return lexer.INTERLISP
    is_sneps = 2 * sum(bool(entry[2]) for entry in margin) >= max(1, len(margin))
    return lexer.SNEPS if is_sneps else lexer.DICTIONARY
