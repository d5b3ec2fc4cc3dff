"""Gives senses to a word that no dictionary has, by the rules that a lexicon declares."""

from __future__ import annotations

from atn_core.base.casing import downcase, upcase
from atn_core.lexicon.entries import Dictionary, Entry, Reading
from atn_core.lexicon.formats import CTGY, ROOT
from atn_core.lexicon.guessing import likely_roots
from atn_core.lexicon.lexicon import Lexeme, Lexicon, Sense, by_category, distinct
from atn_core.lexicon.morphology import (
    UNINFLECTED_PARADIGMS,
    analyses,
    inflect,
    regular_paradigm,
    root_features,
)
from atn_core.lexicon.signs import CASED_SHAPES, SHAPES, TITLED, reason
from atn_core.lisp.values import Value, sym
from atn_core.syntax.atoms import fold

_OPENING, _CLOSING = "([{<\"'`", ")]}>\"'`.,;:!?"
_MOST_MARKS = 6


def guessed(lexicon: Lexicon, text: str, is_first: bool = False) -> Lexeme:
    """By the first rule that fits. A sentence's first word may owe its capital to its place."""
    lexeme = lexicon.lookup(text)
    senses, why = _senses(lexicon, text)
    if is_first and text.istitle() and text.isalpha():
        others, other_why = _senses(lexicon, downcase(text))
        senses, why = distinct([*senses, *others]), why or other_why
    return lexeme._replace(senses=tuple(senses), by_category=by_category(senses), guess=why)


def titled(lexicon: Lexicon, text: str, lexeme: Lexeme) -> Lexeme:
    """A known word with a capital, and any senses that it gains by it: "the Find window"."""
    own = {category.name for category in lexeme.by_category}
    for dictionary, rule in lexicon.guesses:
        if rule.sign and rule.sign.name == TITLED and not own.isdisjoint(rule.sign.affixes):
            new = [each for each in rule.readings if each.category.name not in own]
            senses = (
                *lexeme.senses,
                *(_sense(lexicon, dictionary, rule, text, text, r) for r in new),
            )
            why = "it has a capital" if new else ""
            return lexeme._replace(senses=senses, by_category=by_category(senses), guess=why)
    return lexeme


def shaped(lexicon: Lexicon, piece: str) -> tuple[str, str, str] | None:
    """A run of text without blanks, as a word of a declared shape and the marks around it."""
    signs = [rule.sign for _, rule in lexicon.guesses if rule.sign and rule.sign.name in SHAPES]
    start = len(piece) - len(piece.lstrip(_OPENING))
    shortest = len(piece.rstrip(_CLOSING).removesuffix("'s"))
    for end in reversed(range(shortest, min(len(piece), shortest + _MOST_MARKS) + 1)):
        if any(reason(sign, piece[start:end]) for sign in signs):
            return piece[:start], piece[start:end], piece[end:]
    return None


def _senses(lexicon: Lexicon, text: str) -> tuple[list[Sense], str]:
    for dictionary, rule in lexicon.guesses:
        assert rule.sign is not None
        forms = [(text, each) for each in rule.readings] if reason(rule.sign, text) else []
        # A word that looks inflected is taken for nothing else.
        inflected = [(root, each) for each in rule.readings for root in _roots(text, each)[:1]]
        if forms := [pair for pair in inflected if reason(rule.sign, pair[0])] or forms:
            senses = [_sense(lexicon, dictionary, rule, text, *pair) for pair in forms]
            return distinct(senses), reason(rule.sign, forms[0][0])
    return [], ""


def _roots(text: str, reading: Reading) -> list[str]:
    if reading.paradigm is None or reading.paradigm in UNINFLECTED_PARADIGMS:
        return []
    if text.endswith("s") and text[:-1].isupper():
        return [text[:-1]]
    roots = [] if text.isupper() else likely_roots(downcase(text), reading.category.name)
    return [text[0] + root[1:] for root in roots]


def _sense(
    lexicon: Lexicon, dictionary: Dictionary, rule: Entry, text: str, root: str, reading: Reading
) -> Sense:
    features = root_features(reading)
    if root != text:
        # The rule cannot know whether the word takes -s or -es.
        paradigm = regular_paradigm(root, reading.category.name).upper().lstrip("-")
        suffix = next((s for each, s in analyses(text) if upcase(each) == upcase(root)), "")
        ways = [inflect(reading._replace(paradigm=p), suffix, False) for p in (paradigm, "S")]
        ways.append(inflect(reading, suffix, False))
        features = next((way for way in ways if way is not None), {})
    features = dictionary.adapted(features) | rule.features | reading.features
    spelt = reading.root or root
    is_cased = rule.sign and rule.sign.name in CASED_SHAPES
    value: Value = spelt if lexicon.keeps_case else sym(spelt if is_cased else fold(spelt))
    if lexicon.keeps_case:
        features |= {CTGY: reading.category, ROOT: value}
    return Sense(reading.category, value, features)
