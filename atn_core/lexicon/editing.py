"""Adds a word to a lexicon, written and placed as the entries around it are."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from atn_core.base.casing import downcase, upcase
from atn_core.lexicon.entries import Dictionary, Entry
from atn_core.lexicon.formats import DEFINERS
from atn_core.lexicon.morphology import regular_paradigm
from atn_core.lisp.printer import show
from atn_core.lisp.values import sym
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Document

_REST_OF_LINE = re.compile(r"[ \t]*(?:;[^\r\n]*)?(?=[\r\n]|\Z)")


class NewWord(NamedTuple):
    """With neither a paradigm nor a root, a noun or verb is taken to be regular."""

    word: str
    category: str
    paradigm: str | None = None
    root: str | None = None
    #: Each a name, or a name and its value.
    features: Sequence[tuple[str, ...]] = ()


def add_word(
    dictionaries: Sequence[Dictionary], documents: Sequence[Document], new: NewWord
) -> Edit | None:
    """The edit to the largest dictionary, which may be in a grammar file. None if there is none.

    Pass a grammar's `dictionaries` and `lexicon_documents`. A sorted dictionary stays sorted.
    """
    placed = [(entry, entry.node) for entry in _largest(dictionaries) if entry.node]
    if not placed:
        return _first_entry(documents[0], new) if documents else None
    keys = [fold(entry.word) for entry, _ in placed]
    index = len(placed) - 1
    if all(first <= second for first, second in pairwise(keys)):
        index = sum(key <= fold(new.word) for key in keys) - 1
    text, neighbour = entry_text(new, model_entry(dictionaries)), placed[max(index, 0)][1]
    source = neighbour.block.source
    line, column = source.position(neighbour.start)
    indent = re.sub(r"[^\t]", " ", source.line(line)[:column].lstrip("\f"))
    if index < 0:
        return Edit(Span(source, neighbour.start, neighbour.start), text + source.newline + indent)
    rest = _REST_OF_LINE.match(source.text, neighbour.end)
    end = rest.end() if rest else neighbour.end
    return Edit(Span(source, end, end), source.newline + indent + text)


def model_entry(dictionaries: Sequence[Dictionary]) -> Entry | None:
    """The entry that a new one should look like."""
    entries = _largest(dictionaries)
    return next((entry for entry in entries if entry.readings), entries[0] if entries else None)


def _largest(dictionaries: Sequence[Dictionary]) -> list[Entry]:
    return max((dictionary.entries for dictionary in dictionaries), key=len, default=[])


def _first_entry(document: Document, new: NewWord) -> Edit:
    source = document.source
    end = len(source.text.rstrip("\x00\x03\x1a"))
    before = "" if source.text[:end][-1:] in ("", "\r", "\n") else source.newline
    return Edit(Span(source, end, end), before + entry_text(new) + source.newline)


def entry_text(new: NewWord, like: Entry | None = None) -> str:
    """An entry in the format and case of `like`, or else in PLANES's."""
    if like and like.is_exact:
        return _sneps_entry(new)
    node = like.node if like else None
    written = node.text if node else ""
    head = node.head.name if node and node.head and node.head.name in DEFINERS else ""
    is_bracketed = written.startswith("[")

    def spell(text: str) -> str:
        cased = upcase(text) if written.isupper() else downcase(text)
        if is_bracketed:
            return re.sub(r'([\s()\[\]"“”%])', r"%\1", cased)
        barred = show(sym(fold(text)))
        return barred if barred.startswith("|") else cased

    def listed(*items: str) -> str:
        return f"({' '.join(items)})"

    features = [spell(f[0]) if len(f) == 1 else listed(*map(spell, f)) for f in new.features]
    items = [spell(new.word), spell(new.category)]
    if head == "DW" or (like and like.is_ant):
        if features or new.root:
            items.append(listed(*features) if features else spell("nil"))
        items += [spell(new.root)] if new.root else []
    elif new.root:
        items.append(listed(spell(new.root), *features))
    else:
        items.append(spell(new.paradigm or regular_paradigm(new.word, new.category)))
        items += [spell("features"), listed(*features)] if features else []
    if head:
        items.insert(0, spell("dw" if head == "DW" else "defw"))
    return f"[{' '.join(items)}]" if is_bracketed else listed(*items)


def _sneps_entry(new: NewWord) -> str:
    def spell(text: str) -> str:
        barred = show(sym(fold(text)))
        return barred if barred.startswith("|") else downcase(text)

    pairs = [("ctgy", spell(new.category)), *([("root", show(new.root))] if new.root else [])]
    pairs += [(spell(name), spell(value[0]) if value else "t") for name, *value in new.features]
    return f"({show(new.word)} ({' '.join(f'({name} . {value})' for name, value in pairs)}))"
