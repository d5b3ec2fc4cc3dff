"""Looks words up across a grammar's dictionaries."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from atn_core.base.casing import downcase
from atn_core.base.weights import in_units
from atn_core.lexicon.entries import Compound, Dictionary, Entry, Features, Reading
from atn_core.lexicon.formats import CTGY, MULTI_REST, MULTI_START, ROOT, WEIGHT, word_text
from atn_core.lexicon.morphology import analyses, implied_features, inflect, root_features
from atn_core.lexicon.properties import properties_of, without_property
from atn_core.lexicon.spellings import may_spell, outline
from atn_core.lisp.values import Cons, Symbol, Value, one_or_many, sym
from atn_core.syntax.atoms import fold, plain, read_number

NUMBER_CATEGORIES = (sym("NUMBER"), sym("INTEGER"))
_THOUSANDS = re.compile(r"[0-9]{1,3}(,[0-9]{3})+(\.[0-9]+)?")
_NUMERAL = re.compile(r"[+-]?([0-9]+(\.[0-9]+|/[0-9]+)?|\.[0-9]+)")
_REMEMBERED_WORDS = 20_000
_OF_ONE_FORM = implied_features() | {sym("SINGULAR"), sym("PLURAL")}


class Sense:
    """One way to take a word. `extra_words` is how many more a SNePS multi-word entry covers."""

    __slots__ = ("category", "extra_words", "features", "root", "weight")

    def __init__(
        self, category: Symbol, root: Value, features: Features, extra_words: int = 0
    ) -> None:
        self.category = category
        self.root = root
        self.features = features
        self.extra_words = extra_words
        #: In the units of base/weights.py.
        self.weight = in_units(features[WEIGHT]) if WEIGHT in features else 0.0


#: A word's senses under each category, in the order that arcs try them.
Senses: TypeAlias = dict[Symbol, tuple[Sense, ...]]


class Lexeme(NamedTuple):
    """All that is known of one spelling."""

    value: Value
    senses: tuple[Sense, ...]
    by_category: Senses
    features: Features  # the FEATURES property, which needs no category
    compounds: tuple[Compound, ...]
    substitutes: tuple[tuple[str, ...], ...]
    is_known: bool
    #: Other words that the same letters may spell.
    rivals: tuple[Lexeme, ...] = ()
    #: Why an unknown word has been given senses, such as "it has a capital".
    guess: str = ""


class Lexicon:
    """Words are upper-case symbols, or, with `keeps_case`, strings as typed (as in GATN)."""

    #: Whether "olivine?" is two words.
    splits_punctuation = True
    #: Whether substitutes come before compounds, and are themselves replaced in turn.
    expands_substitutes = False

    def __init__(self, dictionaries: Sequence[Dictionary] = (), keeps_case: bool = False) -> None:
        self.dictionaries = list(dictionaries)
        self.keeps_case = keeps_case
        #: Goes up when a word is defined, so that what was looked up before can be dropped.
        self.version = 0
        #: Whether any word has a letter for which another may stand.
        self.has_outlines = any(dictionary.outlines for dictionary in dictionaries)
        #: Calls the grammar's function of this name on a word. Only a parser can.
        self.call: Callable[[Symbol, Value], Value] | None = None
        self._functions = [d.function for d in dictionaries if d.function]
        #: Whether any word that has been looked up has a sense with a weight.
        self.has_met_weights = False
        #: The rules for unknown words, in order, each with its dictionary.
        self.guesses = [(d, rule) for d in dictionaries for rule in d.guesses]
        self._built_in = [d for d in dictionaries if d.built_in]
        self._guessed: dict[Value, Lexeme] = {}
        #: The words of the sentence at hand, as its tags have them.
        self.tagged: dict[Value, Lexeme] | None = None
        self._defined = Dictionary()
        #: All the entries of each word that has had a property replaced.
        self._replaced: dict[str, list[Entry]] = {}
        self._lexemes: dict[str, Lexeme] = {}

    def define(self, entries: Iterable[Entry]) -> None:
        """Adds entries to this lexicon alone; the dictionaries may be shared."""
        if self._defined not in self.dictionaries:
            self.dictionaries.append(self._defined)
        for entry in entries:
            self._defined.add(entry)
            self._replaced.get(fold(entry.word), []).append(entry)
        self.has_outlines |= bool(self._defined.outlines)
        self.forget()

    def forget(self) -> None:
        """Drops what has been looked up."""
        self.version += 1
        self._lexemes.clear()

    def properties(self, text: str) -> Features:
        """A word's entry as GET sees it. A regular form has the entry that morphology gives it."""
        if not self.lookup(text).is_known:
            return {}
        entries = self.entries(text)
        if not any(entry.readings for entry in entries):
            senses = self._inflected_senses(text)
            readings = [Reading(s.category, word_text(s.root), None, s.features) for s in senses]
            entries = [Entry(text, readings), *entries]
        return properties_of(entries)

    def replace(self, text: str, name: Symbol, entry: Entry | None) -> None:
        """Takes one property from a word's entries, and adds the entry that stands for it."""
        rest = [without_property(each, name) for each in self.entries(text)]
        self._replaced[fold(text)] = [each for each in rest if properties_of([each])]
        self.define([entry] if entry else [])

    @property
    def is_empty(self) -> bool:
        return not any(
            d.entries or d.function or d.built_in or d.guesses for d in self.dictionaries
        )

    @property
    def is_listed(self) -> bool:
        """Whether its categories and features can be told without running the grammar's code."""
        return all(function.is_listed for function in self._functions)

    def categories(self) -> set[Symbol]:
        return set(NUMBER_CATEGORIES).union(*(d.categories for d in self.dictionaries))

    def features(self) -> set[object]:
        return implied_features().union([CTGY, ROOT], *(d.features for d in self.dictionaries))

    def words(self) -> Iterator[str]:
        """Each word that has an entry, without inflected forms."""
        return iter({e.word: None for d in self.dictionaries for e in d.entries})

    def entries(self, text: str) -> list[Entry]:
        key = fold(text)
        found: list[Entry] = []
        for each in self.dictionaries:
            # Of a function's cases for one word, the first counts.
            found += each.index.get(key, [])[: 1 if each.function else None]
        found = self._replaced.get(key, found)
        latest = {entry.word: entry for entry in found if entry.is_exact}
        return [
            entry
            for entry in found
            if not entry.is_exact
            or (latest[entry.word] is entry and (plain(entry.word) == text or not self.keeps_case))
        ]

    def respellings(self, text: str, is_known: bool) -> list[str]:
        """The other listed words that `text` may spell. A known word is surer of its letters."""
        if text.isascii() and not self.has_outlines:
            return []
        key, own = outline(text), fold(text)
        words = [pair for d in self.dictionaries for pair in d.outlines.get(key, ())]
        if key != own:
            words += [(e.word, e) for d in self.dictionaries for e in d.index.get(key, ())]
        return [
            word
            for word, entry in words
            if fold(word) != own and may_spell(text, entry.written(word), not is_known)
        ]

    def lookup(self, text: str) -> Lexeme:
        lexeme = self._lexemes.get(text)
        if lexeme is None:
            if len(self._lexemes) >= _REMEMBERED_WORDS:
                self._lexemes.clear()
            lexeme = self._lexemes[text] = self._describe(text)
            self.has_met_weights |= any(sense.weight for sense in lexeme.senses)
        return lexeme

    def lookup_value(self, value: Value) -> Lexeme:
        """For any Lisp value, such as a register's. One that is no word has no senses."""
        if value is None or type(value) is Cons or value == "":
            return Lexeme(value, (), {}, {}, (), (), False)
        if self.tagged and type(value) in (Symbol, str) and value in self.tagged:
            return self.tagged[value]
        lexeme = self.lookup(word_text(value))
        if not lexeme.is_known and value in self._guessed:
            return self._guessed[value]
        if self.keeps_case and type(value) is Symbol and not lexeme.is_known:
            return self.lookup(downcase(value.name))
        return lexeme

    def note_guess(self, lexeme: Lexeme) -> None:
        """So that code which finds the word or its root in a register can ask for its features."""
        if len(self._guessed) >= _REMEMBERED_WORDS:
            self._guessed.clear()
        self.has_met_weights |= any(sense.weight for sense in lexeme.senses)
        for value in (lexeme.value, *(sense.root for sense in lexeme.senses)):
            self._guessed[value] = lexeme

    def senses_as_written(self, lexeme: Lexeme) -> tuple[Sense, ...]:
        """SNePS 2.8's CAT tries the last sense first, but all else looks from the first."""
        return lexeme.senses[::-1] if self.keeps_case else lexeme.senses

    def senses_with_phrases(self, lexeme: Lexeme, following: Sequence[Value]) -> list[Sense]:
        """A word's senses, with those of each SNePS multi-word entry that starts here in place."""
        senses = []
        for start in lexeme.senses:
            senses.append(start)
            rest = [word_text(word) for word in one_or_many(start.features.get(MULTI_REST))]
            if start.category is MULTI_START and rest == list(following[: len(rest)]):
                phrase = self.lookup(" ".join([lexeme.value, *rest]))
                senses += [Sense(s.category, s.root, s.features, len(rest)) for s in phrase.senses]
        return senses

    def _describe(self, text: str) -> Lexeme:
        number = number_in(text)
        value = text if self.keeps_case else sym(fold(text)) if number is None else number
        entries = self._asked(text, value) if self._functions else self.entries(text)
        features = {name: v for entry in entries for name, v in entry.features.items()}
        root = value if number is None or self.keeps_case or self._functions else _as_listed(text)
        senses = [s for entry in entries for s in self._listed_senses(entry, root, features)]
        compounds = [compound for entry in entries for compound in entry.compounds]
        substitutes = [phrase for entry in entries for phrase in entry.substitutes]
        if not self.keeps_case:
            compounds += [_as_compound(text, s) for s in senses if s.category is MULTI_START]
        if not senses:
            senses = list(self._inflected_senses(text))
        if not senses and (entry := self._fallback(text)):
            senses = list(self._listed_senses(entry, value, features))
            substitutes = substitutes or list(entry.substitutes)
            entries = [*entries, entry]
        if number is not None and not self._functions:
            categories = NUMBER_CATEGORIES[: 2 if type(number) is int else 1]
            senses += [Sense(category, value, {}) for category in categories]
        senses = distinct(senses)
        if self.keeps_case:
            senses.reverse()
        compounds.sort(key=lambda compound: -len(compound.rest))
        return Lexeme(
            value,
            tuple(senses),
            by_category(senses),
            features,
            tuple(dict.fromkeys(compounds)),
            tuple(dict.fromkeys(substitutes)),
            bool(entries or senses),
        )

    def _fallback(self, text: str) -> Entry | None:
        """A form of a root that the grammar lists has that root's features, not the usual ones."""
        entry = next(filter(None, (each.fallback(text) for each in self._built_in)), None)
        if entry is None or (
            self.keeps_case and not text.islower() and self.entries(downcase(text))
        ):
            return None
        for index, reading in enumerate(entry.readings):
            roots = (r for e in self.entries(reading.root or "") for r in e.readings if not r.root)
            if own := next((r for r in roots if r.category is reading.category), None):
                inflected = {n: v for n, v in reading.features.items() if n not in reading.assumed}
                kept = {n: v for n, v in own.features.items() if n not in _OF_ONE_FORM}
                entry.readings[index] = reading._replace(features=kept | inflected)
        return entry

    def _asked(self, text: str, word: Value) -> list[Entry]:
        """A word's entries, with what the functions say in place of what was read off them."""
        if self.call is None:
            return self.entries(text)
        described = [
            e for d in self.dictionaries if d.function for e in d.index.get(fold(text), ())
        ]
        given = [each for f in self._functions for each in one_or_many(self.call(f.name, word))]
        readings = [Reading(each, None, None, {}) for each in given if type(each) is Symbol]
        listed = [entry for entry in self.entries(text) if entry not in described]
        return [Entry(text, readings), *listed] if readings else listed

    def _listed_senses(self, entry: Entry, value: Value, own: Features) -> Iterator[Sense]:
        for reading in entry.readings:
            root, inherited = reading.tree or value, {}
            if reading.root is not None:
                root = self._root_value(reading, entry)
                inherited = self._inherited(reading.root)
            features = inherited | root_features(reading) | own | reading.features
            yield self._sense(reading, root, features)

    def _inflected_senses(self, text: str) -> Iterator[Sense]:
        for root, suffix in analyses(text):
            entries = self.entries(root)
            if not (entries or self.keeps_case):
                root = next(iter(self.respellings(root, is_known=False)), "")
                entries = self.entries(root) if root else []
            for entry in entries:
                for reading in entry.readings:
                    features = inflect(reading, suffix, entry.is_exact)
                    if features is not None:
                        value = self._root_value(reading, entry)
                        yield self._sense(reading, value, self._inherited(root) | features)

    def _sense(self, reading: Reading, root: Value, features: Features) -> Sense:
        if self.keeps_case:
            features = features | {CTGY: reading.category, ROOT: root}
        return Sense(reading.category, root, features)

    def _inherited(self, root: str) -> Features:
        return {name: v for entry in self.entries(root) for name, v in entry.features.items()}

    def _root_value(self, reading: Reading, entry: Entry) -> Value:
        text = reading.root or entry.word
        if self.keeps_case and not reading.has_symbol_root:
            return text if entry.is_exact else downcase(text)
        return _as_listed(text)


def by_category(senses: Iterable[Sense]) -> Senses:
    grouped: Senses = {}
    for sense in senses:
        grouped[sense.category] = (*grouped.get(sense.category, ()), sense)
    return grouped


def distinct(senses: Iterable[Sense]) -> list[Sense]:
    """An entry given twice should not double every parse."""
    return list({(s.category, s.root, frozenset(s.features.items())): s for s in senses}.values())


def _as_compound(first: str, start: Sense) -> Compound:
    rest = [word_text(word) for word in one_or_many(start.features.get(MULTI_REST))]
    return Compound(tuple((word,) for word in rest), " ".join([first, *rest]))


def _as_listed(text: str) -> Value:
    """A numeral is its number only if it prints the same: the name 007 is not 7."""
    number = number_in(text)
    return number if number is not None and word_text(number) == text else sym(fold(text))


def number_in(text: str) -> Value:
    """The number that a word of a sentence spells, if any."""
    if _THOUSANDS.fullmatch(text):
        text = text.replace(",", "")
    try:
        return read_number(text) if _NUMERAL.fullmatch(text) else None
    except ValueError:
        return None
