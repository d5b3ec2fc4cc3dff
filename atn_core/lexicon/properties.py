"""A word's entries as Lisp properties, as section 5.2 of the PLANES manual has them."""

from collections.abc import Iterable
from dataclasses import replace

from atn_core.lexicon.entries import Compound, Entry, Features, Reading
from atn_core.lisp.values import Symbol, T, Value, elements, make_list, sym
from atn_core.syntax.atoms import fold

FEATURES, SUBSTITUTE, COMPOUNDS = sym("FEATURES"), sym("SUBSTITUTE"), sym("COMPOUNDS")


def properties_of(entries: Iterable[Entry]) -> Features:
    """A later entry's property replaces an earlier one's, but DEFP and DEFSUB add to theirs."""
    found: Features = {}
    for entry in entries:
        for category in dict.fromkeys(reading.category for reading in entry.readings):
            found[category] = _category_value(entry, category)
        if entry.features and not entry.features.keys() <= entry.properties.keys():
            found[FEATURES] = make_list(_feature_list(entry.features))
        if entry.substitutes:
            phrases = [make_list([*map(_symbol, phrase)]) for phrase in entry.substitutes]
            found[SUBSTITUTE] = make_list(elements(found.get(SUBSTITUTE)) + phrases)
        if entry.compounds:
            branches = [branch for each in entry.compounds for branch in _branches(each)]
            found[COMPOUNDS] = make_list(elements(found.get(COMPOUNDS)) + branches)
        found |= entry.properties
    return found


def without_property(entry: Entry, name: Symbol) -> Entry:
    return replace(
        entry,
        readings=[reading for reading in entry.readings if reading.category is not name],
        features={} if name is FEATURES else entry.features,
        substitutes=() if name is SUBSTITUTE else entry.substitutes,
        compounds=() if name is COMPOUNDS else entry.compounds,
        properties={key: value for key, value in entry.properties.items() if key is not name},
    )


def _category_value(entry: Entry, category: Symbol) -> Value:
    readings = [reading for reading in entry.readings if reading.category is category]
    first = readings[0]
    if len(readings) == 1 and not (first.root or first.tree or first.features):
        return sym(first.paradigm or "*")
    senses = [_sense(entry, reading) for reading in readings]
    return senses[0] if len(senses) == 1 else make_list(senses)


def _sense(entry: Entry, reading: Reading) -> Value:
    root = reading.tree or _symbol(reading.root or entry.word)
    return make_list([root, *_feature_list(reading.features)])


def _feature_list(features: Features) -> list[Value]:
    return [name if value is T else make_list([name, value]) for name, value in features.items()]


def _branches(compound: Compound) -> list[Value]:
    """`(word result branch…)`, where a result of NIL means not yet."""
    branches: list[Value] = []
    for options in reversed(compound.rest):
        after = [None, *branches] if branches else [_symbol(compound.result)]
        branches = [make_list([_symbol(word), *after]) for word in options]
    return branches


def _symbol(word: str) -> Symbol:
    return sym(fold(word))
