"""Adds words to a lexicon, written and placed as the entries around it are."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from atn_core.base.casing import downcase, upcase
from atn_core.lexicon.entries import Dictionary, Entry
from atn_core.lexicon.files import read_ant_entries, read_dictionary
from atn_core.lexicon.formats import DEFINERS, read_entries
from atn_core.lexicon.lexicon import Lexicon
from atn_core.lexicon.morphology import regular_paradigm
from atn_core.lisp.printer import show
from atn_core.lisp.values import sym
from atn_core.syntax import lexer
from atn_core.syntax.atoms import fold
from atn_core.syntax.reader import read
from atn_core.syntax.source import Edit, Source, Span
from atn_core.syntax.tree import Document

_REST_OF_LINE = re.compile(r"[ \t]*(?:;[^\r\n]*)?(?=[\r\n]|\Z)")
_HEADINGS = (
    ";;; An entry is a word, then a category and its paradigm, as in (plane n -s) or (the det *).\n"
    ";;; An irregular form has its root and features instead: (flew v (fly (tns past))).",
    ';;; An entry is a word, then the features of each sense, as in ("plane" ((ctgy . n))).',
)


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
    return next(iter(Insertions(dictionaries, documents).edits([new])), None)


class Insertions:
    """Where words go in a lexicon, worked out once for any number of them."""

    def __init__(
        self,
        dictionaries: Sequence[Dictionary],
        documents: Sequence[Document],
        keeps_case: bool = False,
    ) -> None:
        self._documents = documents
        self._model = model_entry(dictionaries, keeps_case)
        placed = [(entry, entry.node) for entry in _largest(dictionaries) if entry.node]
        self._nodes = [node for _, node in placed]
        self._keys = [fold(entry.word) for entry, _ in placed]
        self._is_sorted = all(first <= second for first, second in pairwise(self._keys))

    def edits(self, words: Sequence[NewWord]) -> list[Edit]:
        """One for each place. There are none if there is no lexicon."""
        texts: dict[Span, str] = {}
        for new in sorted(words, key=lambda new: fold(new.word)):
            if edit := self._edit(new, is_first=not texts):
                texts[edit.span] = texts.get(edit.span, "") + edit.text
        return [Edit(span, text) for span, text in texts.items()]

    def _edit(self, new: NewWord, is_first: bool) -> Edit | None:
        text = entry_text(new, self._model)
        if not self._nodes:
            return _at_end(self._documents[0], text, is_first) if self._documents else None
        keys = self._keys
        index = (bisect_right(keys, fold(new.word)) if self._is_sorted else len(keys)) - 1
        neighbour = self._nodes[max(index, 0)]
        source = neighbour.block.source
        line, column = source.position(neighbour.start)
        gap = source.newline + re.sub(r"[^\t]", " ", source.line(line)[:column].lstrip("\f"))
        if index < 0:
            return Edit(Span(source, neighbour.start, neighbour.start), text + gap)
        rest = _REST_OF_LINE.match(source.text, neighbour.end)
        end = rest.end() if rest else neighbour.end
        return Edit(Span(source, end, end), gap + text)


def new_lexicon(words: Sequence[NewWord], keeps_case: bool) -> str:
    """The text of a lexicon that has just these words."""
    model = model_entry([], keeps_case)
    lines = [entry_text(new, model) for new in sorted(words, key=lambda new: fold(new.word))]
    return "".join(f"{line}\n" for line in [_HEADINGS[keeps_case], "", *lines])


def entries_of(new: NewWord, lexicon: Lexicon) -> list[Entry]:
    """What the word's entry would be read as, in this lexicon."""
    model = model_entry(lexicon.dictionaries, lexicon.keeps_case)
    like = model and Entry("", is_exact=model.is_exact, is_ant=model.is_ant)
    forms = read(Source("input", entry_text(new, like)), lexer.DICTIONARY).forms
    return read_dictionary(
        forms, read_ant_entries if like and like.is_ant else read_entries
    ).entries


def model_entry(dictionaries: Sequence[Dictionary], keeps_case: bool = False) -> Entry | None:
    """The entry that a new one should look like. Where case counts, a first one is SNePS's."""
    entries = _largest(dictionaries) or [Entry("", is_exact=True)] * keeps_case
    return next((entry for entry in entries if entry.readings), entries[0] if entries else None)


def _largest(dictionaries: Sequence[Dictionary]) -> list[Entry]:
    return max((dictionary.entries for dictionary in dictionaries), key=len, default=[])


def _at_end(document: Document, text: str, is_first: bool) -> Edit:
    source = document.source
    end = len(source.text.rstrip("\x00\x03\x1a"))
    is_in_line = is_first and source.text[:end][-1:] not in ("", "\r", "\n")
    return Edit(Span(source, end, end), source.newline * is_in_line + text + source.newline)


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

    if like and like.pattern:
        return like.pattern.format(word=spell(new.word), category=spell(new.category))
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
