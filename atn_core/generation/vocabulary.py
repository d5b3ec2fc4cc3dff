"""Picks words that an arc might take, inflected forms included."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from atn_core.analysis.topology import Topology
from atn_core.base.casing import downcase, upcase
from atn_core.engine.matching import phrase_element
from atn_core.engine.program import RunArc
from atn_core.lexicon.entries import Entry
from atn_core.lexicon.formats import MULTI_START, word_text
from atn_core.lexicon.lexicon import NUMBER_CATEGORIES, Lexicon
from atn_core.lexicon.morphology import regular_paradigm, spellings
from atn_core.lisp.printer import brief
from atn_core.lisp.values import QUOTE, Cons, T, Value, elements, one_or_many
from atn_core.model.dialect import Label
from atn_core.model.uses import LISTED_LABELS, Kind
from atn_core.syntax.atoms import fold

_FILLERS = ("this", "that", "it", "thing", "one")


def _as_typed(entry: Entry) -> str:
    # Beside a Turkish i, a capital I does not tell which small letter it stands for.
    is_turkish = "ı" in entry.word or "İ" in entry.word
    return entry.written(entry.word) if is_turkish else downcase(entry.word)


class Vocabulary:
    """Words are as the lexicon spells them: in lower case, unless it keeps case."""

    def __init__(self, lexicon: Lexicon, topology: Topology, random: Random) -> None:
        self._lexicon = lexicon
        self._topology = topology
        self._random = random
        self._words: dict[Value, list[str]] = {}
        # Words with the same features, so that a rare kind is found even in a large lexicon.
        kinds: dict[Value, dict[object, list[str]]] = {}
        self._irregular: dict[str, list[str]] = {}
        self._phrases: dict[str, str] = {}
        for entry in (e for dictionary in lexicon.dictionaries for e in dictionary.samples()):
            word = entry.word if entry.is_exact else _as_typed(entry)
            for reading in entry.readings:
                self._words.setdefault(reading.category, []).append(word)
                features = (entry.features | reading.features).items()
                kind = (reading.paradigm, *((name, brief(value)) for name, value in features))
                kinds.setdefault(reading.category, {}).setdefault(kind, []).append(word)
                if reading.root and fold(reading.root) != fold(word):
                    self._irregular.setdefault(fold(reading.root), []).append(word)
            for compound in entry.compounds:
                rest = (downcase(options[0]) for options in compound.rest if options)
                self._phrases.setdefault(fold(compound.result), " ".join([word, *rest]))
        self._kinds = {category: list(each.values()) for category, each in kinds.items()}
        self._categories = [category for category in self._words if category is not MULTI_START]
        self._hints: dict[RunArc, list[tuple[Kind, Value]]] = {}

    def can_fill(self, arc: RunArc) -> bool:
        """False for a CAT arc whose categories have no word."""
        return arc.type.label is not Label.CATEGORIES or any(map(self._has_words, arc.labels))

    def _has_words(self, category: Value) -> bool:
        return category in self._words or category in NUMBER_CATEGORIES

    def for_arc(self, arc: RunArc, earlier: Sequence[str]) -> list[str]:
        """`earlier` are the words so far, which a test may want to see again."""
        random, label = self._random, arc.type.label
        if label is Label.PHRASE:
            options = (elements(each) if type(each) is Cons else [each] for each in arc.labels)
            chosen = [phrase_element(random.choice(each)) for each in options]
            return [self._pick(Kind[kind], name) for kind, name in chosen if name is not None]
        is_category = label is Label.CATEGORIES
        if label in LISTED_LABELS and not is_category:
            return [self._pick(LISTED_LABELS[label], random.choice(arc.labels))]
        hints, word = self._hints_of(arc), ""
        if hints and random.random() < (0.3 if is_category else 0.6):
            word = self._pick(*random.choice(hints))
        elif earlier and arc.test is not T and random.random() < (0.1 if is_category else 0.7):
            word = random.choice(earlier)
        if not is_category:
            return [word or self.any_word()]
        if word and any(each in self._lexicon.lookup(word).by_category for each in arc.labels):
            return [word]
        return [self._of_category(random.choice(list(filter(self._has_words, arc.labels))))]

    def any_word(self) -> str:
        if self._random.random() < 0.1:
            return self._number()
        if not self._categories:
            return self._random.choice(_FILLERS)
        return self._of_category(self._random.choice(self._categories))

    def written(self, word: str) -> str:
        """How a person would put it: `how much` for the compound HOWMUCH."""
        return self._phrases.get(fold(word), word)

    def kind_of(self, word: str) -> object:
        """The same for words that only a test of their spelling could tell apart."""
        lexeme = self._lexicon.lookup(word)
        kinds = tuple((sense.category, *sense.features.items()) for sense in lexeme.senses)
        return kinds if kinds and type(lexeme.value) is not int else word

    def _hints_of(self, arc: RunArc) -> list[tuple[Kind, Value]]:
        """The words, numbers and categories that an arc's code mentions."""
        if arc not in self._hints:
            hints: list[tuple[Kind, Value]] = []
            for use in self._topology.uses_of(arc.source):
                if use.kind in (Kind.WORD, Kind.ROOT, Kind.CATEGORY):
                    hints.append((use.kind, use.name))
                for item in use.node.items[1:] if use.kind is Kind.CALL else ():
                    if item.head is QUOTE or type(item.value) in (int, str):
                        hints += [(Kind.WORD, each.value) for each in item.unquoted.members]
            self._hints[arc] = [hint for hint in hints if hint[1] not in (None, "")]
            numbers = [value for _, value in hints if type(value) is int]
            near = [number + step for number in numbers for step in (-3, -1, 1, 2, 7)]
            self._hints[arc] += [(Kind.WORD, number) for number in near if number >= 0]
        return self._hints[arc]

    def _pick(self, kind: Kind, name: Value) -> str:
        if kind is Kind.CATEGORY:
            return self._of_category(name) if self._has_words(name) else self.any_word()
        text = word_text(one_or_many(name)[0]) if name not in (None, "") else "nil"
        text = text if type(name) is str else downcase(text)
        if kind is not Kind.ROOT:
            return text
        return self._random.choice([*self._forms(text), *self._irregular.get(fold(text), ())])

    def _of_category(self, category: Value) -> str:
        random = self._random
        if category not in self._words or (category in NUMBER_CATEGORIES and random.random() < 0.5):
            return self._number()
        is_by_kind = random.random() < 0.3
        words = random.choice(self._kinds[category]) if is_by_kind else self._words[category]
        word = random.choice(words)
        forms = [f for f in self._forms(word) if category in self._lexicon.lookup(f).by_category]
        return random.choice([word, *forms])

    def _number(self) -> str:
        return str(self._random.randint(1, self._random.choice([3, 10, 30, 100, 2000])))

    def _forms(self, word: str) -> list[str]:
        """A word, and those of its regular forms that the lexicon takes back to it."""
        root, lookup = upcase(word), self._lexicon.lookup
        is_irregular = self._lexicon.keeps_case and fold(word) in self._irregular
        endings = ("ES", "S") if regular_paradigm(word, "N") == "-es" else ("S", "ES")
        forms = [word]
        for suffixes in (endings, ("ED",), ("ING",), ("ER",), ("EST",)):
            spelt = (min(spellings(root, suffix), key=len, default="") for suffix in suffixes)
            for form in (word[:1] + downcase(each)[1:] for each in spelt):
                if any(fold(word_text(s.root)) == fold(word) for s in lookup(form).senses):
                    forms += [] if is_irregular and suffixes == ("ED",) else [form]
                    break
        return forms
