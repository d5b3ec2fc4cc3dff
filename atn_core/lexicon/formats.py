"""Reads the entries of PLANES, LUNAR, ANT and SNePS dictionaries from Lisp values."""

from collections.abc import Callable, Iterable

from atn_core.errors import LispError
from atn_core.lexicon.entries import Compound, Dictionary, Entry, Features, Reading
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import Cons, Symbol, T, Value, elements, make_list, one_or_many, sym
from atn_core.syntax.tree import Document, Fault, Node, to_value

CTGY, ROOT, TNS = sym("CTGY"), sym("ROOT"), sym("TNS")
NOUN, VERB = sym("N"), sym("V")
MULTI_START, MULTI_REST = sym("MULTI-START"), sym("MULTI-REST")
NUM, SING, PRES = sym("NUM"), sym("SING"), sym("PRES")
_TENSE = sym("TENSE")
_VERB_FORMS = {TNS, *map(sym, ["PASTP", "PPRT", "PRESP", "PRESPRT"])}
_NOT_ENTRIES = {"IN-PACKAGE", "DECLARE", "DECLAIM", "PROCLAIM", "EVAL-WHEN"}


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
    return features


def word_text(value: Value) -> str:
    if type(value) is Cons or value == "":
        raise LispError(f"{brief(value)} is not a word")
    return show(value, escape=False) if type(value) is not Symbol else value.name


def planes_entry(items: list[Value]) -> Entry:
    """`word property value …`, the arguments of DEFW."""
    if len(items) < 2:
        raise LispError("an entry needs a word, then a category and its value, as in (plane n -s)")
    entry = Entry(word_text(items[0]))
    if len(items) % 2 == 0:
        last = brief(items[-1])
        raise LispError(
            f"{last} has no value in the entry for {entry.word}; write {last} * for none"
        )
    for name, value in zip(items[1::2], items[2::2], strict=True):
        if type(name) is not Symbol:
            raise LispError(f"{brief(name)} stands where a category of {entry.word} should")
        if name.name == "FEATURES":
            entry.features |= read_features(value)
        elif name.name == "SUBSTITUTE":
            entry.substitutes += tuple(map(_phrase, one_or_many(value) or [None]))
        elif name.name == "COMPOUNDS":
            entry.compounds += tuple(_compound_tree(value, ()))
        else:
            entry.readings += _readings(name, value)
    return entry


def _phrase(value: Value) -> tuple[str, ...]:
    return tuple(map(word_text, one_or_many(value)))


def _readings(category: Symbol, value: Value) -> list[Reading]:
    if type(value) is not Cons:
        return [Reading(category, None, word_text(value).upper().lstrip("-"), {})]
    if type(value.car) is Cons:
        return [reading for item in elements(value) for reading in _readings(category, item)]
    return [Reading(category, word_text(value.car), None, read_features(value.cdr))]


def _compound_tree(branches: Value, before: tuple[tuple[str, ...], ...]) -> Iterable[Compound]:
    """LUNAR's `((word result branch…) …)`, where a result of NIL means not yet."""
    for branch in map(elements, elements(branches)):
        if branch:
            rest = (*before, (word_text(branch[0]),))
            result = one_or_many(branch[1]) if branch[1:] else []
            if len(result) == 1 and type(result[0]) is not Cons:
                yield Compound(rest, word_text(result[0]))
            yield from _compound_tree(make_list(branch[2:]), rest)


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
    return Entry(word_text(word), readings)


def sneps_entry(items: list[Value]) -> Entry:
    """`"word" ((feature . value) …) …`."""
    entry = Entry(word_text(items[0]), is_exact=True)
    for sense in items[1:]:
        pairs = elements(sense)
        if any(type(pair) is not Cons or type(pair.car) is not Symbol for pair in pairs):
            raise LispError(f"a sense of {entry.word} must be a list of (feature . value) pairs")
        features = {feature_name(pair.car): pair.cdr for pair in reversed(pairs)}
        category = features.pop(CTGY, None)
        if type(category) is not Symbol:
            raise LispError(f"a sense of {entry.word} has no (ctgy . category)")
        root = features.pop(ROOT, None)
        if category is NOUN:
            features.setdefault(NUM, SING)
        if category is VERB and _VERB_FORMS.isdisjoint(features):
            features[TNS] = PRES
        entry.readings.append(Reading(category, root and word_text(root), None, features))
    return entry


#: The forms that define words without evaluating anything.
DEFINERS: dict[str, Callable[[list[Value]], list[Entry]]] = {
    "DEFW": lambda items: [planes_entry(items)],
    "DEFP": compound_entries,
    "DEFSUB": lambda items: [substitute_entry(items)],
    "DW": lambda items: [ant_entry(items)],
}


def read_entries(value: Value) -> list[Entry]:
    """One item of a dictionary file. Its shape tells the format."""
    items = elements(value)
    if not items:
        raise LispError(f"{brief(value)} is not an entry; write (word category value)")
    first = items[0]
    if type(first) is Cons:
        return compound_entries(items)
    if type(first) is Symbol and first.name in DEFINERS and len(items) > 2:
        return DEFINERS[first.name](items[1:])
    if len(items) > 1 and type(items[1]) is Cons:
        return [sneps_entry(items) if type(items[1].car) is Cons else ant_entry(items)]
    return [planes_entry(items)]


def read_dictionary(
    nodes: Iterable[Node], read: Callable[[Value], list[Entry]] = read_entries
) -> Dictionary:
    dictionary = Dictionary()
    for node in nodes:
        try:
            entries = read(to_value(node))
        except LispError as error:
            if not node.block.faults:
                dictionary.faults.append(Fault(node, error.message))
            continue
        for entry in entries:
            entry.node = node
            dictionary.add(entry)
    return dictionary


def dictionary_of(document: Document) -> Dictionary:
    """The entries of a dictionary file."""
    if Dictionary not in document.memo:
        nodes = [n for n in document.forms if not (n.head and n.head.name in _NOT_ENTRIES)]
        document.memo[Dictionary] = read_dictionary(nodes)
    dictionary: Dictionary = document.memo[Dictionary]
    return dictionary
