"""Regular English inflection, undone: from a word to the roots that it might be a form of."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from atn_core.base.casing import upcase
from atn_core.lexicon.entries import Features, Reading
from atn_core.lexicon.formats import NUM, PRES, TNS
from atn_core.lisp.values import T, sym

NUMBER = sym("NUMBER")
_VOWELS = "AEIOU"
_UNLIKELY_ENDING = re.compile(r"(?i)(?:[cijuv]|(?<![sz])[sz]|^[^aeiou]*[aeiou]?l)$")
_PAST, _PRESENT = sym("PAST"), sym("PRESENT")
_KINDS = {
    **dict.fromkeys(["N", "NOUN"], "N"),
    **dict.fromkeys(["V", "VERB"], "V"),
    **dict.fromkeys(["ADJ", "ADV"], "A"),
}


class Inflection(NamedTuple):
    kind: str
    suffixes: dict[str, str]  # by paradigm
    features: Features
    sneps_features: Features


_VERB_PARADIGMS = ("S-ED", "ES-ED", "S-D")
INFLECTIONS = (
    Inflection("N", {"S": "S", "ES": "ES"}, {NUMBER: sym("PL")}, {NUM: sym("PLUR")}),
    Inflection(
        "V",
        {"S-ED": "S", "S-D": "S", "ES-ED": "ES"},
        {TNS: _PRESENT, NUMBER: sym("3SG")},
        {TNS: PRES},
    ),
    Inflection(
        "V",
        dict.fromkeys(_VERB_PARADIGMS, "ED"),
        {TNS: _PAST, sym("PASTPART"): T},
        {TNS: _PAST, sym("PPRT"): T},
    ),
    Inflection(
        "V", dict.fromkeys(_VERB_PARADIGMS, "ING"), {sym("PRESPART"): T}, {sym("PRESPRT"): T}
    ),
    Inflection("A", dict.fromkeys(["ER-EST", "R-ST"], "ER"), {sym("COMPARATIVE"): T}, {}),
    Inflection("A", dict.fromkeys(["ER-EST", "R-ST"], "EST"), {sym("SUPERLATIVE"): T}, {}),
)
_UNINFLECTED: dict[str, Features] = {
    "N": {NUMBER: sym("SG")},
    "V": {TNS: _PRESENT, sym("UNTENSED"): T},
}
#: Paradigms under which a word has no regular forms.
UNINFLECTED_PARADIGMS = ("*", "IRR", "MASS", "T")


def root_features(reading: Reading) -> Features:
    """What a paradigm implies about the word as it stands in the dictionary."""
    if reading.paradigm is None:
        return {}
    implied = _UNINFLECTED.get(_KINDS.get(reading.category.name, ""), {})
    return {**implied, sym("MASS"): T} if reading.paradigm == "MASS" else implied


def analyses(word: str) -> Iterator[tuple[str, str]]:
    """Each (root, suffix) that could spell `word`. The root keeps the word's case."""
    upper = upcase(word)
    if len(upper) != len(word):
        word = upper
    for suffix in ("S", "ES", "ED", "ING", "ER", "EST"):
        stem = word[: -len(suffix)]
        if not upper.endswith(suffix) or not stem:
            continue
        e, y, ie = ("E", "Y", "IE") if word.isupper() else ("e", "y", "ie")
        roots = [stem, stem + e, stem[:-1], stem[:-1] + y, stem[:-1] + ie]
        yield from ((root, suffix) for root in roots if upper in spellings(upcase(root), suffix))


def spellings(root: str, suffix: str) -> list[str]:
    """The spellings of an upper-case root with a suffix. Where stress decides, both count."""
    if not root:
        return []
    if suffix == "S":
        return [root + suffix]
    after_consonant = len(root) > 1 and root[-2] not in _VOWELS
    if root[-1] == "Y" and after_consonant and suffix != "ING":
        # Drier and dryer, shier and shyer.
        keeps_y = suffix in ("ER", "EST") and not any(letter in _VOWELS for letter in root)
        return [root[:-1] + "I" + suffix, *([root + suffix] if keeps_y else [])]
    if root[-1] == "E" and suffix != "ING":
        return [root[:-1] + suffix]
    if root.endswith("IE"):
        return [root[:-2] + "YING"]
    if root[-1] == "E" and len(root) > 2:
        if root[-2] in "EOY":
            return [root + suffix]
        return [root[:-1] + suffix, *([root + suffix] if root[-2] in "GU" else [])]
    if root.endswith("IC") and suffix != "ES":
        return [root + "K" + suffix]
    if _may_double(root) and (suffix != "ES" or root[-1] in "SZ"):
        one_syllable = sum(letter in _VOWELS + "Y" for letter in root.replace("QU", "Q")) == 1
        only_doubled = one_syllable and root[-1] != "S"
        return [root + root[-1] + suffix, *([] if only_doubled else [root + suffix])]
    return [root + suffix]


def _may_double(root: str) -> bool:
    end = root.replace("QU", "Q")[-3:]
    is_short_vowel = len(end) > 1 and end[-2] in _VOWELS and (len(end) < 3 or end[0] not in _VOWELS)
    return is_short_vowel and end[-1] not in _VOWELS + "WXY"


def inflect(reading: Reading, suffix: str, is_exact: bool) -> Features | None:
    """The features of a root's reading with `suffix` added, or None if it does not take it."""
    kind = _KINDS.get(reading.category.name)
    for inflection in INFLECTIONS:
        if inflection.kind != kind or suffix not in inflection.suffixes.values():
            continue
        if is_exact:
            # SNePS has no paradigms: any uninflected noun, verb or adjective takes any suffix.
            features = reading.features
            is_plural = kind == "N" and features.get(NUM) is sym("PLUR")
            if is_plural or features.get(TNS, PRES) is not PRES:
                return None
            kept = {name: value for name, value in features.items() if name is not TNS}
            return kept | inflection.sneps_features
        if inflection.suffixes.get(reading.paradigm or "") == suffix:
            return inflection.features | reading.features
    return None


def regular_paradigm(word: str, category: str) -> str:
    """The paradigm that a regular noun or verb of this spelling has; `*` for other categories."""
    kind, word = _KINDS.get(category.upper()), word.upper()
    takes_es = word.endswith(("S", "X", "Z", "CH", "SH")) or (
        word.endswith("Y") and word[-2:-1] not in _VOWELS
    )
    if kind == "N":
        return "-es" if takes_es else "-s"
    if kind == "V":
        return "es-ed" if takes_es else "s-d" if word.endswith("E") else "s-ed"
    return "*"


def regular_roots(word: str, category: str) -> list[str]:
    """The roots that `word` would be a form of if they were regular, likeliest first."""
    roots = []
    for root, suffix in analyses(word):
        paradigm = regular_paradigm(root, category).upper().lstrip("-")
        if inflect(Reading(sym(category.upper()), None, paradigm, {}), suffix, False) is not None:
            roots.append(root)
    return sorted(roots, key=lambda root: (bool(_UNLIKELY_ENDING.search(root)), len(root)))


def implied_features() -> set[object]:
    """Every feature that morphology can supply."""
    supplied = [*_UNINFLECTED.values(), *(i.features | i.sneps_features for i in INFLECTIONS)]
    return {sym("MASS"), *(name for features in supplied for name in features)}
