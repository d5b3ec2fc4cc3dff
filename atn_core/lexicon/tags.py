"""Tagged input. A tag keeps the senses of its word that fit it, or makes one if none does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from atn_core.lexicon.english import CLASS_NAMES
from atn_core.lexicon.formats import CTGY, NUM, PRES, ROOT, TNS
from atn_core.lexicon.lexicon import Lexeme, Sense, by_category
from atn_core.lisp.values import Symbol, T, Value, sym
from atn_core.syntax.atoms import fold

_NOUN, _VERB, _NAME = CLASS_NAMES["noun"], CLASS_NAMES["verb"], CLASS_NAMES["name"]
_DET, _PREP, _PRO = (CLASS_NAMES[each] for each in ("determiner", "preposition", "pronoun"))
_AUX, _CONJ = f"{CLASS_NAMES['auxiliary']} BE HAVE DO", CLASS_NAMES["conjunction"]
#: The tags of Universal Dependencies and the Penn Treebank, with their categories, the best first.
_CATEGORIES = {
    tag: [sym(name) for name in names.split()]
    for tags, names in {
        "NOUN NN NNS": _NOUN,
        "PROPN NNP NNPS": f"{_NAME} {_NOUN}",
        "VERB VB VBD VBG VBN VBP VBZ": f"{_VERB} {_AUX}",
        "AUX MD": f"{_AUX} {_VERB}",
        "ADJ JJ JJR JJS": CLASS_NAMES["adjective"],
        "ADV RB RBR RBS WRB": CLASS_NAMES["adverb"],
        "DET DT PDT WDT": f"{_DET} {_PRO}",
        "PRON PRP PRP$ WP WP$": f"{_PRO} {_DET}",
        "ADP RP": f"{_PREP} PARTICLE",
        "IN SCONJ": f"{_PREP} SUBORDINATOR {_CONJ}",
        "CCONJ CC": _CONJ,
        "NUM CD": "NUMBER NUMERAL NUM INTEGER",
    }.items()
    for tag in tags.split()
}
_TAGGED = {category for categories in _CATEGORIES.values() for category in categories}
#: The Penn tag that says what a word's Universal Dependencies features do. The first to fit counts.
_FORMS = {
    "VBG": ["VerbForm=Ger", "Tense=Pres|VerbForm=Part"],
    "VBN": ["VerbForm=Part"],
    "VBD": ["Tense=Past"],
    "VBZ": ["Number=Sing|Person=3|Tense=Pres"],
    "VB": ["VerbForm=Inf", "Mood=Imp", "Tense=Pres"],
    "NNS": ["Number=Plur"],
    "NN": ["Number=Sing"],
    "JJR": ["Degree=Cmp"],
    "JJS": ["Degree=Sup"],
}
_NUMBER, _PRESENT, _PAST = sym("NUMBER"), sym("PRESENT"), sym("PAST")
#: The features of each form, in PLANES's words and in SNePS's.
_FEATURES: dict[str, tuple[dict[Symbol, Value], dict[Symbol, Value]]] = {
    tag: features
    for tags, features in {
        "NN NNP": ({_NUMBER: sym("SG")}, {NUM: sym("SING")}),
        "NNS NNPS": ({_NUMBER: sym("PL")}, {NUM: sym("PLUR")}),
        "VB VBP": ({TNS: _PRESENT, sym("UNTENSED"): T}, {TNS: PRES}),
        "VBZ": ({TNS: _PRESENT, _NUMBER: sym("3SG")}, {TNS: PRES}),
        "VBD": ({TNS: _PAST}, {TNS: _PAST}),
        "VBN": ({sym("PASTPART"): T}, {sym("PPRT"): T}),
        "VBG": ({sym("PRESPART"): T}, {sym("PRESPRT"): T}),
        "JJR RBR": ({sym("COMPARATIVE"): T}, {}),
        "JJS RBS": ({sym("SUPERLATIVE"): T}, {}),
    }.items()
    for tag in tags.split()
}
#: Pieces that treebanks cut off or respell, and the words that they stand for.
TREEBANK_SPELLINGS = {
    "n't": "not",
    "n’t": "not",
    "'m": "am",
    "'re": "are",
    "'ve": "have",
    "'ll": "will",
    "-lrb-": "(",
    "-rrb-": ")",
    "-lsb-": "[",
    "-rsb-": "]",
    "``": '"',
    "''": '"',
}


class Token(NamedTuple):
    text: str
    #: Empty for a word that has no tag.
    tags: tuple[str, ...] = ()
    lemma: str | None = None
    #: As in the FEATS column of CoNLL-U.
    features: str = ""


class TaggedSentence(str):
    """The text of a sentence whose words have been told apart already."""

    tokens: Sequence[Token]


def tagged_sentence(text: str, tokens: Sequence[Token]) -> TaggedSentence:
    sentence = TaggedSentence(text)
    sentence.tokens = tokens
    return sentence


class TagMap:
    """`used` are the categories that a grammar's arcs name. `chosen` overrides the usual ones."""

    def __init__(self, used: Set[Value], keeps_case: bool) -> None:
        self.chosen: Mapping[str, Sequence[Symbol]] = {}
        self._used = used
        self._keeps_case = keeps_case

    def lexeme(self, listed: Lexeme, token: Token) -> Lexeme:
        """A category that no tag speaks of, such as WH, is the lexicon's business alone."""
        tags = [fold(tag) for tag in token.tags]
        chosen = [category for tag in tags for category in self.chosen.get(tag, ())]
        usual = [category for tag in tags for category in _CATEGORIES.get(tag, ())]
        named = [sym(tag) for tag in tags if sym(tag) in self._used]
        wanted = chosen or usual + named
        if not wanted:
            return listed
        is_strict = bool(chosen) or not usual
        senses = [
            sense
            for sense in listed.senses
            if sense.category in wanted or not (is_strict or sense.category in _TAGGED)
        ]
        fitting = {sense.category for sense in senses}.intersection(wanted)
        # A grammar that is written in the tags themselves must find them, whatever its lexicon.
        made = [category for category in chosen or named if category not in fitting]
        if not fitting:
            made = made or [category for category in wanted if category in self._used][:1]
        elif chosen or not self._used.isdisjoint(fitting):
            made = []
        senses += [self._sense(category, listed, token, tags) for category in made]
        return listed._replace(
            senses=tuple(senses),
            by_category=by_category(senses),
            is_known=listed.is_known or bool(senses),
        )

    def _sense(self, category: Symbol, listed: Lexeme, token: Token, tags: list[str]) -> Sense:
        given = set(token.features.split("|"))
        implied = [
            tag for tag, signs in _FORMS.items() if any({*s.split("|")} <= given for s in signs)
        ]
        form = next((tag for tag in tags + implied if tag in _FEATURES), None)
        features = _FEATURES[form][self._keeps_case] if form else {}
        root = listed.value
        if token.lemma and fold(token.lemma) != fold(token.text):
            root = token.lemma if self._keeps_case else sym(fold(token.lemma))
        if self._keeps_case:
            features = features | {CTGY: category, ROOT: root}
        return Sense(category, root, features)
