"""LUNAR's entries, and its way of looking a word up. An entry is a table of properties."""

import re
from collections.abc import Iterator, Sequence

from atn_core.base.errors import LispError
from atn_core.lexicon.entries import Compound, Dictionary, Entry, Features, Reading
from atn_core.lexicon.formats import NOUN, VERB, planes_entry, read_features, word_text
from atn_core.lexicon.lexicon import Lexeme, Lexicon, Sense, by_category, number_in
from atn_core.lexicon.properties import COMPOUNDS, FEATURES, SUBSTITUTE, properties_of
from atn_core.lisp.printer import show
from atn_core.lisp.values import (
    STAR,
    Cons,
    Symbol,
    T,
    Value,
    cons,
    elements,
    make_list,
    one_or_many,
    sym,
)
from atn_core.syntax.atoms import fold

_NOT_CATEGORIES = {
    *("MARKERS", "NASA", "TABFORM", "SYMBOL", "FILE", "INFLEX", "PASTPART", "PRESPART"),
    *("SRULES", "NRULES", "RRULES", "DRULES"),
}
LEXARCS = sym("LEXARCS")
#: A LUNAR lexicon keeps these apart from the senses too.
_PLAIN_PROPERTIES = {
    *(FEATURES, SUBSTITUTE, COMPOUNDS, LEXARCS),
    *map(sym, [*_NOT_CATEGORIES, "NPREPS", "VPREPS", "PARTICLES", "VALUE", "MIN"]),
    *map(sym, ["CLISPTYPE", "CLISPINFIX", "LISPFN", "UNARYOP"]),
}
_ADJECTIVE, _INTEGER, _PROPER = sym("ADJ"), sym("INTEGER"), sym("NPR")
_NOUN_PARADIGMS = set(map(sym, ["REG", "-S", "-ES", "-IES", "IRR", "MASS"]))
_OF_ROOTS: dict[Value, list[list[str]]] = {
    NOUN: [["NUMBER", "SG"]],
    VERB: [["TNS", "PRESENT"], ["PNCODE", "X3SG"], ["UNTENSED"]],
}
#: The property in which each test of the suffix table looks for the stem's paradigm.
_PARADIGM_UNDER = {"PLURAL": NOUN, "CTYPE": VERB, "COMPFORM": _ADJECTIVE, "SUPFORM": _ADJECTIVE}
_SAMPLE_NUMBER = re.compile(r"S[0-9]+(\.[0-9]+)?")
_HYPHENATED = re.compile(r"(?=.*-)(?=.*[^-])[^.,:;?!'/]+")


def lunar_entries(value: Value) -> list[Entry]:
    """A property that is no category, or whose value is no category's, is kept as a feature."""
    word, *rest = elements(value) or [None]
    if not rest or len(rest) % 2 or any(type(name) is not Symbol for name in rest[::2]):
        return [planes_entry([word, *rest])]
    entry = Entry(word_text(word), properties=dict(zip(rest[::2], rest[1::2], strict=True)))
    for name, listed in zip(rest[::2], rest[1::2], strict=True):
        try:
            _add(entry, word, name, listed)
        except LispError:
            entry.features[name] = listed
    return [entry]


def _add(entry: Entry, word: Value, name: Symbol, value: Value) -> None:
    if name.name in _NOT_CATEGORIES:
        entry.features[name] = value
    elif name.name == "FEATURES" and type(value) is Cons:
        entry.features |= read_features(make_list([f for f in elements(value) if f is not None]))
    elif name.name not in ("COMPOUNDS", "SUBSTITUTE") and _has_tree_roots(value):
        for reading in elements(value):
            entry.readings.append(
                Reading(name, None, None, read_features(reading.cdr), tree=reading.car)
            )
    else:
        part = planes_entry([word, name, value])
        entry.readings += part.readings
        entry.features |= part.features
        entry.substitutes += part.substitutes
        entry.compounds += part.compounds


def _has_tree_roots(value: Value) -> bool:
    """A question word stands for a whole phrase: `(((ADV WHY)))`."""
    readings = elements(value)
    return bool(readings) and all(type(r) is Cons and type(r.car) is Cons for r in readings)


def listed_entries(value: Value) -> list[Entry]:
    """An item of DEFINEDICT, which may be a word with no properties."""
    items = elements(value)
    return [Entry(word_text(items[0]))] if len(items) == 1 else lunar_entries(value)


class ListedSense(Sense):
    """It keeps its features as they are written, since grammars copy them into trees."""

    __slots__ = ("listed",)

    def __init__(self, category: Symbol, sense: Cons) -> None:
        pairs = [each for each in elements(sense.cdr) if type(each) is Cons]
        features = read_features(make_list([each for each in pairs if type(each.car) is Symbol]))
        super().__init__(category, sense.car, features)
        self.listed: Value = sense.cdr


def senses_under(word: Value, category: Value, value: Value) -> list[Cons]:
    """Each `(root . features)` that the value of a word's property stands for."""
    if type(value) is Cons:
        senses = elements(value) if type(value.car) is Cons else [value]
        return [sense for sense in senses if type(sense) is Cons]
    if value is None:
        return []
    if category is NOUN:
        is_own_root = value in _NOUN_PARADIGMS
    else:
        is_own_root = value is STAR or category in (VERB, _ADJECTIVE)
    features = [make_list([*map(sym, names)]) for names in _OF_ROOTS.get(category, ())]
    return [cons(word if is_own_root else value, make_list(features))]


class LunarLexicon(Lexicon):
    """Later entries lie over earlier ones, a property at a time. Forms inherit nothing."""

    splits_punctuation = False
    expands_substitutes = True

    def __init__(self, dictionaries: Sequence[Dictionary] = (), keeps_case: bool = False) -> None:
        super().__init__(dictionaries, keeps_case)
        table = next((each.suffixes for each in reversed(dictionaries) if each.suffixes), None)
        #: The rows of each category: suffix, letters to put back, category, test, features.
        self._suffixes = {
            part.car: [row for row in map(elements, elements(part.cdr)) if len(row) > 3]
            for part in elements(table)
            if type(part) is Cons and type(part.car) is Symbol
        }

    def categories(self) -> set[Symbol]:
        return super().categories() - _PLAIN_PROPERTIES | {_PROPER, _ADJECTIVE}

    def features(self) -> set[object]:
        rows = (row for rows in self._suffixes.values() for row in rows)
        names = {each.car for row in rows for each in row[4:] if type(each) is Cons}
        return super().features() | names | {sym(f[0]) for fs in _OF_ROOTS.values() for f in fs}

    def properties(self, text: str) -> Features:
        found = properties_of(self.entries(text))
        for category, rows in self._suffixes.items():
            if found.get(category) is None and (senses := [*self._inflections(fold(text), rows)]):
                found[category] = make_list(senses)
        return found

    def _inflections(self, text: str, rows: list[list[Value]]) -> Iterator[Value]:
        for suffix, restored, _, test, *features in rows:
            stem = text.removesuffix(_spelt(suffix))
            if stem and stem != text:
                stem += _spelt(restored)
                if _passes(test, properties_of(self.entries(stem))):
                    yield make_list([sym(stem), *features])

    def _describe(self, text: str) -> Lexeme:
        number = number_in(text)
        word = sym(fold(text)) if number is None else number
        properties = self.properties(text) if number is None else {}
        senses = [
            ListedSense(category, sense)
            for category, value in properties.items()
            if category not in _PLAIN_PROPERTIES
            for sense in senses_under(word, category, value)
        ]
        for category in _categories_by_pattern(word):
            if properties.get(category) is None:
                senses.append(ListedSense(category, cons(word, None)))
        compounds = sorted(_compounds(properties.get(COMPOUNDS)), key=lambda each: -len(each.rest))
        phrases = map(one_or_many, one_or_many(properties.get(SUBSTITUTE)))
        return Lexeme(
            word,
            tuple(senses),
            by_category(senses),
            {LEXARCS: T} if properties.get(LEXARCS) else {},
            tuple(compounds),
            tuple(tuple(show(each, escape=False) for each in phrase) for phrase in phrases),
            bool(senses or self.entries(text)),
        )


def _spelt(letters: Value) -> str:
    return "".join(show(letter, escape=False) for letter in one_or_many(letters))


def _passes(test: Value, stem: Features) -> bool:
    """`(plural -s)` and its like, or an OR of them."""
    name, *arguments = elements(test) or [None]
    if str(name) == "OR":
        return any([_passes(each, stem) for each in arguments])  # noqa: C419 (see base/stack.py)
    category = _PARADIGM_UNDER.get(str(name))
    return category is not None and [stem.get(category)] == arguments


def _categories_by_pattern(word: Value) -> list[Symbol]:
    if type(word) is not Symbol:
        return [_INTEGER, _PROPER]
    if _SAMPLE_NUMBER.fullmatch(word.name):
        return [_PROPER]
    return [_ADJECTIVE] if _HYPHENATED.fullmatch(word.name) else []


def _compounds(tree: Value) -> Iterator[Compound]:
    """A branch is the next word, the replacement or NIL, then deeper ones. Others never match."""
    pending: list[tuple[tuple[tuple[str, ...], ...], Value]] = [((), b) for b in elements(tree)]
    for before, branch in pending:
        word, result, *deeper = [*elements(branch), None, None]
        if word is not None and type(word) is not Cons:
            rest = (*before, (show(word, escape=False),))
            if result is not None and type(result) is not Cons:
                yield Compound(rest, show(result, escape=False))
            pending += [(rest, each) for each in deeper if each is not None]
