"""What a dictionary says about words, whichever format it was written in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from atn_core.lexicon.spellings import outline
from atn_core.lisp.values import Symbol, Value
from atn_core.syntax.atoms import fold
from atn_core.syntax.tree import Fault, Node

Features: TypeAlias = dict[Symbol, Value]

ENGLISH = "english"
#: The lexicons that a grammar can name without a file.
BUILT_IN_LEXICONS = (ENGLISH, "english-guesses")


class Reading(NamedTuple):
    """A word under one category, as written: with a root of its own, or a paradigm."""

    category: Symbol
    root: str | None
    paradigm: str | None
    features: Features
    #: SNePS keeps a root that is written as a symbol, where its other words are strings.
    has_symbol_root: bool = False
    #: LUNAR gives some words a whole phrase in place of a root.
    tree: Value = None
    #: Those of its features that give way to a grammar's own entry for the root.
    assumed: frozenset[Symbol] = frozenset()


class Compound(NamedTuple):
    """The words after the first, each with its alternatives, and the word that they all become."""

    rest: tuple[tuple[str, ...], ...]
    result: str


class Sign(NamedTuple):
    """One of `signs.SIGNS`, with the suffixes, prefixes or categories that it stands for."""

    name: str
    affixes: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class Entry:
    word: str
    readings: list[Reading] = field(default_factory=list)
    #: The FEATURES property, which inflected forms inherit.
    features: Features = field(default_factory=dict)
    substitutes: tuple[tuple[str, ...], ...] = ()
    compounds: tuple[Compound, ...] = ()
    #: A SNePS entry: its case counts, and it replaces an earlier entry for the same word.
    is_exact: bool = False
    node: Node | None = None
    #: Written in ANT's way, which has no paradigms.
    is_ant: bool = False
    #: If set, it is no word's entry but a rule for the unknown words that look so.
    sign: Sign | None = None
    #: In a notation of its own, the text of another like it, from `{word}` and `{category}`.
    pattern: str = ""
    #: Those written as a name and a value, for GET. `properties.py` works out the others.
    properties: Features = field(default_factory=dict)

    def other_words(self) -> Iterator[str]:
        """Those that it has as roots or in phrases."""
        yield from (reading.root for reading in self.readings if reading.root)
        yield from (word for phrase in self.substitutes for word in phrase)
        for compound in self.compounds:
            yield from (word for options in compound.rest for word in options)
            yield compound.result

    def written(self, word: str) -> str:
        """One of its words in the case that the file has, which a symbol does not keep."""
        atoms = (node for node in self.node.walk() if node.symbol) if self.node else ()
        return next((atom.text for atom in atoms if fold(atom.text) == word), word)


class WordFunction(NamedTuple):
    """A function of the grammar that gives a word's categories."""

    name: Symbol
    #: Whether the entries that could be read off its definition are all that it knows.
    is_listed: bool


class Dictionary:
    """The entries of one file, indexed without regard to case."""

    def __init__(self, entries: Iterable[Entry] = (), faults: Iterable[Fault] = ()) -> None:
        self.entries: list[Entry] = []
        self.index: dict[str, list[Entry]] = {}
        #: By outline, the words that have a letter for which another may stand.
        self.outlines: dict[str, list[tuple[str, Entry]]] = {}
        self.categories: set[Symbol] = set()
        self.features: set[Symbol] = set()
        #: If set, a parse asks this, and the entries only describe it.
        self.function: WordFunction | None = None
        self.guesses: list[Entry] = []
        #: One of `BUILT_IN_LEXICONS`, if no file holds it.
        self.built_in = ""
        #: Entries that could not be understood.
        self.faults = list(faults)
        #: LUNAR's table of suffixes, as it is written.
        self.suffixes: Value = None
        for entry in entries:
            self.add(entry)

    def fallback(self, word: str) -> Entry | None:
        """An entry that counts only if the word has no other sense."""
        return None

    def samples(self) -> Iterable[Entry]:
        """Entries to make sentences from."""
        return self.entries

    def adapted(self, features: Features) -> Features:
        """Those that morphology gives, under the names that this dictionary has for them."""
        return features

    def add(self, entry: Entry) -> None:
        if entry.sign:
            self.guesses.append(entry)
        else:
            self.entries.append(entry)
            self.index.setdefault(fold(entry.word), []).append(entry)
        if entry.compounds or not entry.word.isascii():
            later = (word for each in entry.compounds for options in each.rest for word in options)
            for word in (entry.word, *later):
                if (key := outline(word)) != fold(word):
                    self.outlines.setdefault(key, []).append((word, entry))
        self.features.update(entry.features)
        for reading in entry.readings:
            self.categories.add(reading.category)
            self.features.update(reading.features)
