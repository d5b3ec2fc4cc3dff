"""The built-in lexicons, in the names that one grammar has for categories and features."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from atn_core.lexicon.english import CLASS_NAMES
from atn_core.lexicon.entries import ENGLISH, Dictionary, Entry, Features, Reading, Sign
from atn_core.lexicon.vocabulary import closed_words as closed
from atn_core.lexicon.vocabulary.forms import Form, closed_forms, forms_of
from atn_core.lisp.values import Symbol, T, Value, sym

_DET, _PRO, _ADV = (CLASS_NAMES[kind] for kind in ("determiner", "pronoun", "adverb"))
_AUX, _VERB = "AUX AUXILIARY", CLASS_NAMES["verb"]
#: For each class: names of its own, which a grammar must ask for; then those of the wider class.
_CATEGORIES = {
    **{kind: ("", names) for kind, names in CLASS_NAMES.items() if kind != "auxiliary"},
    "name": ("", f"{CLASS_NAMES['name']} {CLASS_NAMES['noun']}"),
    "demonstrative": ("", f"{_DET} DEMONSTRATIVE"),
    "quantifier": ("QUANT QUANTIFIER", _DET),
    "possessive": ("POSSPRO", _DET),
    "wh-determiner": ("QDET WH", _DET),
    "wh-pronoun": ("QWORD QPRO WH", _PRO),
    "wh-adverb": ("QADV QWORD WH", _ADV),
    "indefinite": ("INDEFINITE", _PRO),
    "reflexive": ("REFLEXIVE", _PRO),
    **{verb: (verb.upper(), f"{_AUX} {_VERB}") for verb in ("be", "have", "do", "modal")},
    "particle": ("PARTICLE PRT", _ADV),
    "subordinator": ("SUBORDINATOR BINDER SCONJ", CLASS_NAMES["conjunction"]),
    "negation": ("NEG", _ADV),
    "degree": ("DEGREE DEG", _ADV),
    "numeral": ("NUMERAL", "NUMBER INTEGER NUM"),
    "genitive": ("", "POSS POSSESSIVE"),
    "punctuation": ("", "PUNCT"),
}
#: Features that a word also has, if the grammar asks for them.
_SYNONYMS = {
    "number sg": "singular",
    "number 3sg": "singular",
    "number pl": "plural",
    "untensed": "plural",
    "transitive": "trans",
    "intransitive": "intrans",
    "ditransitive": "indobj two-objects",
    "that-clause": "thatcomp clause",
}
_SNEPS = {
    "number sg": "num sing",
    "number 1sg": "num sing",
    "number 3sg": "num sing",
    "number pl": "num plur",
    "tns present": "tns pres",
    "pastpart": "pprt",
    "prespart": "presprt",
}
_OTHER_FEATURES = "comparative superlative mass transitive intransitive"
#: A sign, then each class with its paradigm. The first rule that fits a word counts.
_GUESSES = (
    *((shape, "name *") for shape in ("url", "email", "path", "date", "time")),
    ("ordinal", "adjective *"),
    ("quantity", "name *, adjective *"),
    ("acronym", "name *, noun S"),
    ("identifier", "name *"),
    ("capitalized", "name *"),
    ("suffix ly wise wards", "adverb *"),
    ("suffix ize ise ify", "verb S-ED"),
    ("suffix tion sion ment ness ity ism ist ance ence ship hood er or", "noun S"),
    ("suffix ous ful less able ible ive ical ish", "adjective *"),
    ("suffix al ic ary ant ent", "adjective *, noun S"),
    ("any", "noun S, verb S-ED"),
)


class Terms(NamedTuple):
    """The names that one grammar has for things."""

    #: Those that its arcs ask for, and those that its own entries have.
    categories: Set[Value]
    listed_categories: Set[Value]
    features: Set[Value]
    words: Set[Value]


class Vocabulary(Dictionary):
    """It has no entries for tools to go through or edit. Words are worked out when asked for."""

    def __init__(self, name: str, terms: Terms, keeps_case: bool) -> None:
        super().__init__()
        self.built_in = name
        self._terms, self._keeps_case = terms, keeps_case
        self._names = {kind: self._category(*names) for kind, names in _CATEGORIES.items()}
        if name != ENGLISH:
            for sign, classes in _GUESSES:
                self.add(self._guess(sign, classes))
            return
        self.categories = set(self._names.values())
        written = [each for _, features, _ in closed.CLOSED_WORDS for each in features.split(", ")]
        written += [*_OTHER_FEATURES.split(), *closed.COMPLEMENTS]
        self.features = set(self._features([each for each in written if each]))

    def _category(self, own: str, wider: str) -> Symbol:
        names = [sym(name) for name in f"{own} {wider}".split()]
        known = (n for used in self._terms[:2] for n in names if n in used)
        return next(known, sym(wider.split()[0]))

    def _guess(self, sign: str, classes: str) -> Entry:
        readings = []
        for kind, paradigm in map(str.split, classes.split(", ")):
            features = {"name": ["number sg"], "verb": ["transitive", "intransitive"]}.get(kind, [])
            readings.append(Reading(self._names[kind], None, paradigm, self._features(features)))
        name, *affixes = sign.upper().split()
        return Entry(sign, readings, sign=Sign(name, tuple(affixes)))

    def adapted(self, features: Features) -> Features:
        named = (f"{name}" if value is T else f"{name} {value}" for name, value in features.items())
        return self._features([each.lower() for each in named])

    def _features(self, written: Sequence[str]) -> Features:
        features: Features = {}
        for each in written:
            name, _, value = (_SNEPS.get(each, each) if self._keeps_case else each).partition(" ")
            features[sym(name.upper())] = (
                int(value) if value.isdigit() else sym(value.upper()) if value else T
            )
            synonyms = map(sym, _SYNONYMS.get(each, "").upper().split())
            features |= {synonym: T for synonym in synonyms if synonym in self._terms.features}
        # A past tense goes with any subject.
        if "tns past" in written and not any(each.startswith("number") for each in written):
            features |= dict.fromkeys({sym("SINGULAR"), sym("PLURAL")} & self._terms.features, T)
        return features

    def fallback(self, word: str) -> Entry | None:
        if self.built_in != ENGLISH:
            return None
        readings = [self._reading(form) for form in forms_of(word, self._keeps_case)]
        phrases = closed.CONTRACTIONS.get(word.lower(), [])
        substitutes = tuple(tuple(phrase.split()) for phrase in phrases)
        mark, terms = self._names["punctuation"], self._terms
        has_arc = mark in terms.categories or not terms.words.isdisjoint([sym(word), word])
        if readings and readings[0].category is mark and not has_arc:
            substitutes = ((),)  # a grammar with no arc for a full stop passes over it
        if not (readings or substitutes):
            return None
        return Entry(word, readings, substitutes=substitutes, is_exact=self._keeps_case)

    def _reading(self, form: Form) -> Reading:
        features = self._features([*form.lexical, *form.features])
        if self._keeps_case:
            features |= {sym(name.upper()): text for name, text in form.parts}
        lexical = frozenset(self._features(form.lexical))
        return Reading(self._names[form.kind], form.root, None, features, assumed=lexical)

    def samples(self) -> Iterator[Entry]:
        common = [(kind, w) for kind, words in closed.COMMON_WORDS.items() for w in words.split()]
        forms = [(w, form) for kind, w in common for form in forms_of(w) if form.kind == kind]
        forms += [(w, form) for w, each in closed_forms().items() for form in each]
        forms += [
            (text, form)
            for _, root in forms
            for _, text in root.parts
            for form in forms_of(text)
            if form[:2] == root[:2]
        ]
        for word, form in forms if self.built_in == ENGLISH else ():
            yield Entry(word, [self._reading(form)], is_exact=self._keeps_case)
