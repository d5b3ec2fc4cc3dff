"""LUNAR's bracketed entries: PLANES's properties, among others that only LUNAR's semantics read."""

from atn_core.base.errors import LispError
from atn_core.lexicon.entries import Entry, Reading
from atn_core.lexicon.formats import planes_entry, read_features, word_text
from atn_core.lisp.values import Cons, Symbol, Value, elements, make_list

_NOT_CATEGORIES = {
    *("MARKERS", "NASA", "TABFORM", "SYMBOL", "FILE", "INFLEX", "PASTPART", "PRESPART"),
    *("SRULES", "NRULES", "RRULES", "DRULES"),
}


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
