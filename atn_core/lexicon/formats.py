"""Reads the entries of PLANES, LUNAR, ANT and SNePS dictionaries from Lisp values."""

from collections.abc import Callable
from typing import TypeAlias

from atn_core.base.errors import LispError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.base.weights import WHAT_A_WEIGHT_IS, is_weight
from atn_core.lexicon.entries import Compound, Entry, Features, Reading, Sign
from atn_core.lexicon.signs import AFFIXES, SIGNS, TITLED
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import (
    Cons,
    Symbol,
    T,
    Value,
    elements,
    make_list,
    one_or_many,
    sym,
    unquoted,
)

CTGY, ROOT, TNS = sym("CTGY"), sym("ROOT"), sym("TNS")
NOUN, VERB = sym("N"), sym("V")
MULTI_START, MULTI_REST = sym("MULTI-START"), sym("MULTI-REST")
NUM, SING, PRES = sym("NUM"), sym("SING"), sym("PRES")
#: A keyword, since a lexicon may well have a feature WEIGHT of its own.
WEIGHT = sym(":WEIGHT")
_TENSE = sym("TENSE")
_VERB_FORMS = {TNS, *map(sym, ["PASTP", "PPRT", "PRESP", "PRESPRT"])}


def feature_name(name: Value) -> Value:
    """TENSE and TNS are one feature."""
    return TNS if name is _TENSE else name


def read_features(value: Value) -> Features:
    """From a list of `name`, `(name)` and `(name value)`."""
    features: Features = {}
    for item in one_or_many(value):
        name, rest = (item.car, item.cdr) if type(item) is Cons else (item, None)
        if type(name) is not Symbol:
            raise LispError(f"{brief(item)} is not a feature; write name or (name value)")
        is_single = type(rest) is Cons and rest.cdr is None
        features[feature_name(name)] = T if rest is None else rest.car if is_single else rest
    return _with_sound_weight(features)


def _with_sound_weight(features: Features) -> Features:
    if WEIGHT in features and not is_weight(features[WEIGHT]):
        raise LispError(f"{WHAT_A_WEIGHT_IS}, not {brief(features[WEIGHT])}")
    return features


def word_text(value: Value) -> str:
    if type(value) is Cons or value == "":
        raise LispError(f"{brief(value)} is not a word")
    if type(value) is str:
        return value
    return show(value, escape=False) if type(value) is not Symbol else value.name


def planes_entry(items: list[Value]) -> Entry:
    """`word property value …`, the arguments of DEFW."""
    if len(items) < 2:
        raise LispError("an entry needs a word, then a category and its value, as in (plane n -s)")
    entry = Entry(word_text(items[0]))
    index = 1
    while index < len(items):
        name = items[index]
        if type(name) is not Symbol:
            raise LispError(f"{brief(name)} stands where a category of {entry.word} should")
        if index + 1 == len(items):
            raise LispError(
                f"{brief(name)} has no value in the entry for {entry.word}; "
                f"write {brief(name)} * for none"
            )
        value, index = items[index + 1], index + 2
        entry.properties[name] = value
        if name.name == "FEATURES":
            entry.features |= read_features(value)
        elif name.name == "SUBSTITUTE":
            entry.substitutes += tuple(map(_phrase, one_or_many(value) or [None]))
        elif name.name == "COMPOUNDS":
            entry.compounds += tuple(_compound_tree(value, ()))
        else:
            entry.readings += _readings(name, value)
            while index < len(items) and type(items[index]) is Cons:
                _add_loose_list(entry, items[index])
                index += 1
    return entry


def _add_loose_list(entry: Entry, value: Cons) -> None:
    """The manual also writes `v es-ed (intransitive)`, `v (crash) (tense past)` and
    `v (see (tns past)) (saw (tns present))`."""
    last, items = entry.readings[-1], elements(value)
    if value.car is WEIGHT:
        last.features.update(read_features(make_list([value])))
    elif last.paradigm is not None:
        entry.features |= read_features(value)
        entry.properties.pop(sym("FEATURES"), None)
        return
    entry.properties.pop(last.category, None)
    if any(type(item) is Cons for item in items) or word_text(items[0]) == entry.word:
        entry.readings += _readings(last.category, value)
    else:
        last.features.update(read_features(make_list([value])))


def _phrase(value: Value) -> tuple[str, ...]:
    return tuple(map(word_text, one_or_many(value)))


def _readings(category: Symbol, value: Value) -> list[Reading]:
    if type(value) is not Cons:
        return [Reading(category, None, word_text(value).upper().lstrip("-"), {})]
    if type(value.car) is Cons:
        return [reading for item in elements(value) for reading in _readings(category, item)]
    return [Reading(category, word_text(value.car), None, read_features(value.cdr))]


def _compound_tree(branches: Value, before: tuple[tuple[str, ...], ...]) -> list[Compound]:
    """LUNAR's `((word result branch…) …)`, where a result of NIL means not yet."""
    found: list[Compound] = []
    for branch in map(elements, elements(branches)):
        if branch and type(branch[0]) is Cons:  # branches in a list of their own
            found += _compound_tree(make_list(branch), before)
        elif branch:
            rest = (*before, (word_text(branch[0]),))
            result = one_or_many(branch[1]) if branch[1:] else []
            if len(result) == 1 and type(result[0]) is not Cons:
                found.append(Compound(rest, word_text(result[0])))
            found += _compound_tree(make_list(branch[2:]), rest)
    return found


def compound_entries(items: list[Value]) -> list[Entry]:
    """`phrase word`, the arguments of DEFP."""
    if len(items) != 2 or type(items[0]) is not Cons:
        raise LispError("a compound needs a phrase and one word, as in ((how much) howmuch)")
    first, *rest = map(_phrase, elements(items[0]))
    compound = Compound(tuple(rest), word_text(items[1]))
    return [Entry(word, compounds=(compound,)) for word in first]


def substitute_entry(items: list[Value]) -> Entry:
    """`word phrase`, the arguments of DEFSUB."""
    if len(items) != 2:
        raise LispError("a substitute needs a word and what replaces it")
    return Entry(word_text(items[0]), substitutes=(_phrase(items[1]),))


def guess_entry(items: list[Value]) -> Entry:
    """`sign category value …`, the arguments of DEFGUESS."""
    if len(items) < 3:
        raise LispError("a guess needs a sign, a category and its value: (defguess any n -s)")
    name, *affixes = [
        word_text(each).upper().strip("-") for each in one_or_many(items[0]) or [None]
    ]
    if name not in SIGNS:
        hint = did_you_mean(closest(name, SIGNS)) or f"; use one of {', '.join(SIGNS)}"
        raise LispError(f"no sign of a word is named {name}{hint}")
    takes = "letters" if name in AFFIXES else "categories" if name == TITLED else ""
    if bool(affixes) != bool(takes):
        written = f"({name} …), with the {takes}" if takes else "by itself"
        raise LispError(f"the sign {name} is written {written}")
    entry = planes_entry([sym(name), *items[1:]])
    entry.sign = Sign(name, tuple(affixes))
    return entry


def ant_entry(items: list[Value]) -> Entry:
    """`word categories [features] [root]`, the arguments of DW."""
    categories = one_or_many(items[1]) if 2 <= len(items) <= 4 else []
    if not categories or any(type(category) is not Symbol for category in categories):
        raise LispError(
            "an entry needs a word and its categories, then perhaps features and a root"
        )
    word, _, features, root = [*items, None, None][:4]
    if len(items) == 3 and type(features) is Symbol:
        features, root = None, features
    root_text = None if root is None else word_text(root)
    readings = [Reading(c, root_text, None, read_features(features)) for c in categories]
    return Entry(word_text(word), readings, is_ant=True)


def sneps_entry(items: list[Value]) -> Entry:
    """`"word" ((feature . value) …) …`."""
    entry = Entry(word_text(items[0]), is_exact=True)
    for sense in items[1:]:
        pairs = elements(sense)
        if any(type(pair) is not Cons or type(pair.car) is not Symbol for pair in pairs):
            raise LispError(f"a sense of {entry.word} must be a list of (feature . value) pairs")
        features = {feature_name(pair.car): pair.cdr for pair in reversed(pairs)}
        category = _with_sound_weight(features).pop(CTGY, None)
        if type(category) is not Symbol:
            raise LispError(f"a sense of {entry.word} has no (ctgy . category)")
        root = features.pop(ROOT, None)
        if category is NOUN:
            features.setdefault(NUM, SING)
        if category is VERB and _VERB_FORMS.isdisjoint(features):
            features[TNS] = PRES
        root_text = None if root is None else word_text(root)
        entry.readings.append(Reading(category, root_text, None, features, type(root) is Symbol))
    return entry


_Definer: TypeAlias = Callable[[list[Value]], list[Entry]]


def _quoted_word(items: list[Value]) -> list[Entry]:
    return [planes_entry([unquoted(items[0]), *elements(unquoted(items[-1]))])]


#: The forms that evaluate their arguments. They can be read without running if those are quoted.
EVALUATING_DEFINERS: dict[str, _Definer] = {
    **dict.fromkeys(["DEFINWORD", "DEFINEWORD"], _quoted_word),
    **dict.fromkeys(
        ["DEFINEPHRASE", "DEFPHRASE"], lambda items: compound_entries([*map(unquoted, items)])
    ),
    "DEFSUBSTITUTE": lambda items: [substitute_entry([*map(unquoted, items)])],
}
#: The forms that define words.
DEFINERS: dict[str, _Definer] = {
    "DEFW": lambda items: [planes_entry(items)],
    "DEFGUESS": lambda items: [guess_entry(items)],
    "DEFP": compound_entries,
    "DEFSUB": lambda items: [substitute_entry(items)],
    "DW": lambda items: [ant_entry(items)],
    **EVALUATING_DEFINERS,
}


def read_entries(value: Value) -> list[Entry]:
    """One item of a dictionary file. Its shape tells the format."""
    items = elements(value)
    if not items:
        raise LispError(f"{brief(value)} is not an entry; write (word category value)")
    first = items[0]
    if type(first) is Cons:
        return compound_entries(items)
    if type(first) is Symbol and first.name in DEFINERS and len(items) > 1:
        return DEFINERS[first.name](items[1:])
    if len(items) > 1 and type(items[1]) is Cons:
        return [sneps_entry(items) if type(items[1].car) is Cons else ant_entry(items)]
    return [planes_entry(items)]
