"""Guesses from its spelling how likely a new word is in a category, and what entry it needs."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cache

from atn_core.base.casing import downcase, upcase
from atn_core.lexicon import english
from atn_core.lexicon.editing import NewWord, model_entry
from atn_core.lexicon.entries import Sign
from atn_core.lexicon.lexicon import Lexicon
from atn_core.lexicon.morphology import analyses, regular_paradigm, regular_roots
from atn_core.lexicon.signs import SHAPES, reason
from atn_core.lexicon.vocabulary.forms import Form, forms_of, is_installed
from atn_core.lisp.values import sym

_CLASSES = {name: kind for kind, names in english.CLASS_NAMES.items() for name in names.split()}
_USUAL_COSTS = {"noun": 10, "verb": 14, "adjective": 16, "adverb": 28, "name": 30}
_ENDINGS = {
    "noun": r"..(?:tion|sion|ment|ness|ity|[^e]er|or|ist|ance|ence)s?$",
    "verb": r"..(?:[^e]ed|ing|izes?|ifi?e?[sy])$",
    "adjective": r"..(?:ous|ful|ive|less|[ai]ble|ical|ish|est)$",
    "adverb": r"...ly$",
}
_LIKELY, _UNLISTED_CLASS, _UNLIKELY = 4, 35, 45
_NOT_USUAL = 14
#: Words that only look inflected.
_UNINFLECTED = re.compile(
    r"(?:[su]s|[sx]is|(?<!agr)(?<!fr)(?<!guarant)eed|^(?:news|series|species|gas|lens|embed))$"
    r"|^(?:bitter|clever|eager|former|inner|other|outer|proper|silver|upper|honest|modest)$"
)
#: What is left of a root that has lost its E, as of decided, created and handled.
_LOST_E = re.compile(
    r"(?:[^aeiou](?:[aiou]d|[au]t|[aiu]r|[iu]l|in|[aou]k|[au]m|ap|ib)|[iu]at|uir|uid|creat|plet"
    r"|elet|(?:st|n|pl|sc)or|[bcdfgkptz]l|[^gn]g|(?:ch|r)ang|eng|vit|cit|typ|[^aeiou]ot|ast)$"
)
#: The features of each form, in PLANES's words and in SNePS's.
_FORMS: dict[str, tuple[str, str]] = {
    "singular": ("number sg", ""),
    "plural": ("number pl", "num plur"),
    "present": ("tns present", "tns pres"),
    "third": ("tns present, number 3sg", "tns pres"),
    "past": ("tns past", "tns past"),
    "participle": ("pastpart", "pprt"),
    "progressive": ("prespart", "presprt"),
    "comparative": ("comparative", "comparative"),
    "superlative": ("superlative", "superlative"),
    "untensed": ("tns present, untensed", ""),
}
_ROOT_FORMS = {"noun": ["singular"], "verb": ["untensed"]}
_SUFFIX_FORMS = {
    "ED": ["past", "participle"],
    "ING": ["progressive"],
    "ER": ["comparative"],
    "EST": ["superlative"],
}


def word_class(category: str) -> str | None:
    """Such as "noun" for N. None for a category whose name says nothing."""
    return _CLASSES.get(upcase(category))


def unlikeliness(word: str, category: str, is_first: bool = False) -> int:
    """From 0 to about 50. `is_first` in its sentence, a word's capital means nothing."""
    kind, lower = word_class(category), downcase(word)
    closed = [name for name, words in english.CLOSED_CLASSES.items() if lower in words.split()]
    if kind in closed or (kind == "name" and word != lower and not (is_first or closed)):
        return 0
    if kind and lower in _irregular(kind):
        return _LIKELY
    if kind in _USUAL_COSTS and not closed and (usual := _usual_classes(word)):
        return _USUAL_COSTS[kind] // 2 if kind in usual else _USUAL_COSTS[kind] + _NOT_USUAL
    if kind is None:
        return _UNLISTED_CLASS
    if closed or kind not in _USUAL_COSTS:
        return _UNLIKELY
    if kind in _ENDINGS and re.search(_ENDINGS[kind], lower):
        return _LIKELY
    looks_inflected = likely_roots(lower, "n") or lower.endswith("ed")
    return _USUAL_COSTS[kind] + 10 * bool(looks_inflected and kind not in ("noun", "verb"))


def guess_entries(
    word: str, category: str, lexicon: Lexicon, seen: Container[str] = ()
) -> list[NewWord]:
    """The entries that would give `word` this category, likeliest first. There is at least one.

    `seen` has other words in use, in lower case. A root that is among them is the surer.
    """
    kind, lower = word_class(category) or "", downcase(word)
    model = model_entry(lexicon.dictionaries, lexicon.keeps_case)
    lists_every_form = bool(model and model.is_ant)
    is_sneps = bool(model and model.is_exact)
    irregular = _irregular(kind)

    def features(forms: list[str]) -> list[tuple[str, ...]]:
        parts = (part for form in forms for part in _FORMS[form][is_sneps].split(", "))
        return [tuple(part.split()) for part in parts if part]

    def as_root(root: str) -> NewWord:
        if lists_every_form:
            return NewWord(root, category, features=features(_ROOT_FORMS.get(kind, [])))
        paradigm = "irr" if downcase(root) in irregular else _paradigm(root, category)
        return NewWord(root, category, paradigm)

    def as_form_of(root: str) -> NewWord:
        # A root that is listed in this category would have given the form, if it were regular.
        is_listed = sym(upcase(category)) in lexicon.lookup(root).by_category
        if not (lists_every_form or is_listed or (root in irregular and not is_sneps)):
            return as_root(root)._replace(paradigm=_paradigm(root, category, is_compared=True))
        suffix = next(suffix for each, suffix in analyses(lower) if each == root)
        forms = _SUFFIX_FORMS.get(suffix, ["plural" if kind == "noun" else "third"])
        return NewWord(word, category, root=root, features=features(forms))

    if lower in irregular:
        root, forms = irregular[lower]
        if root == lower:
            return [as_root(word)]
        return [NewWord(word, category, root=root, features=features(forms)), as_root(word)]
    known, regular = [form for form in _forms(lower) if form.kind == kind], dict(analyses(lower))
    if known and all(f.root.lower() != lower and f.root.lower() not in regular for f in known):
        names = [name for name, (own, _) in _FORMS.items() if own in _together(known[0].features)]
        form = NewWord(word, category, root=known[0].root, features=features(names))
        return [form, as_root(word)]
    roots = [root for root in regular if any(form.root == root for form in known)]
    roots = roots if known else likely_roots(lower, category)
    roots.sort(key=lambda r: not (r in seen or r in irregular or lexicon.lookup(r).is_known))
    return [*map(as_form_of, roots), as_root(word)]


def _forms(word: str) -> list[Form]:
    """What the built-in lexicon knows, though the grammar need not name it."""
    return forms_of(word) if is_installed() else []


def _usual_classes(word: str) -> set[str]:
    is_shaped = any(reason(Sign(shape), word) for shape in SHAPES if shape != "ORDINAL")
    return {form.kind for form in _forms(word)} or ({"name"} if is_shaped else set())


def _together(features: tuple[str, ...]) -> list[str]:
    return [", ".join(features)] if "tns present" in features else list(features)


def likely_roots(word: str, category: str) -> list[str]:
    if _UNINFLECTED.search(word):
        return []
    if word_class(category) == "adjective":
        stems = [(root, end) for root, end in analyses(word) if end in ("ER", "EST")]
        # These suffixes are spelt as a verb's -ed is.
        word, category = (word[: -len(stems[0][1])] + "ed", "v") if stems else ("", "")
    roots = [r for r in regular_roots(word, category) if re.search("[aeiouy].|.[aeiouy]", r)]
    roots = [root for root in roots if len(root) > 2 or root in ("be", "do", "go")]
    if roots and _LOST_E.search(roots[0]) and roots[0] + "e" in roots:
        roots.insert(0, roots[0] + "e")
    return list(dict.fromkeys(roots))


def _paradigm(root: str, category: str, is_compared: bool = False) -> str:
    syllables = len(re.findall("[aeiouy]+", downcase(root).removesuffix("e")))
    is_short = syllables == 1 or (syllables == 2 and root.endswith("y"))
    if word_class(category) == "adjective" and (is_short or is_compared):
        return "r-st" if root.endswith("e") else "er-est"
    return regular_paradigm(root, category)


@cache
def _irregular(kind: str) -> dict[str, tuple[str, list[str]]]:
    """Each irregular root and form of a class, with its root and the names of its forms."""
    table, names = {
        "noun": (english.IRREGULAR_NOUNS, ["plural"]),
        "verb": (english.IRREGULAR_VERBS, ["past", "participle"]),
        "adjective": (english.IRREGULAR_ADJECTIVES, ["comparative", "superlative"]),
    }.get(kind, ("", []))
    found: dict[str, tuple[str, list[str]]] = {}
    for root, *forms in filter(None, map(str.split, table.split(","))):
        found[root] = (root, [])
        for form, name in zip([*forms, forms[-1]], names, strict=False):
            found.setdefault(form, (root, []))[1].append(name)
    if kind == "verb":
        found["be"] = ("be", [])
        found |= {word: (root, [name]) for word, (root, name) in english.OTHER_VERB_FORMS.items()}
    return found
