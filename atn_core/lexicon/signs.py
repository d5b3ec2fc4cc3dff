"""What the look of an unknown word may show."""

from __future__ import annotations

import re
from functools import cache

from atn_core.lexicon.entries import Sign

_NUMBER = r"[-+]?\d++(?:[.,]\d++)*+"
_NAME = r"\.?[\w@%+~-]++(?:\.[\w@%+~-]++)*+"
_MONTH = "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
#: The signs that may hold punctuation, each with how it reads and its pattern. No pattern ends in
#: a mark that could be the sentence's, but for the last stop of an abbreviation.
SHAPES = {
    "URL": ("a URL", r"(?i:[a-z]{2,12}://|www\.)[^\s<>\"]*[\w/=#]"),
    "EMAIL": ("an email address", r"[\w.+-]++@[\w-]++(?:\.[\w-]++)++"),
    "PATH": (
        "a path",
        rf"(?:(?:~|\.\.?)?/|[A-Za-z]:[\\/]|\\\\)(?:{_NAME}[\\/]?)++"
        rf"|(?:{_NAME}[\\/])++[\w-]++(?:\.[A-Za-z]\w*+)++",
    ),
    "DATE": (
        "a date",
        rf"\d{{4}}([-/.])\d\d?\1\d\d?|\d\d?([-/.])(?:\d\d?|{_MONTH})\2(?:\d{{4}}|\d\d)",
    ),
    "TIME": ("a time", r"\d\d?(?::\d\d){1,2}(?i:[ap]m)?|\d\d?(?i:[ap]m)"),
    "ORDINAL": ("an ordinal", r"\d++(?i:st|nd|rd|th)"),
    "QUANTITY": (
        "a number with a unit",
        rf"[$€£¥]{_NUMBER}[A-Za-z]{{0,2}}|{_NUMBER}(?:%|°[CF]?|[^\W\d_]{{1,5}}(?:/[a-z]{{1,3}})?)",
    ),
    "ACRONYM": ("an acronym", r"(?:[A-Z]\.){2,}+|[A-Z]{2,}+(?:&[A-Z]++)?s?|[A-Z]&[A-Z]++"),
    "IDENTIFIER": (
        "an identifier",
        r"(?=[^\W\d]|\d++\.\d++\.\d)(?=[\w.:]*?(?:[_\d]|[a-z][A-Z]|\w\w\.\w|::|\(\)))"
        r"\w++(?:(?:\.|::)\w++)*+(?:\(\))?|[A-Z]++(?:-[A-Z]++)*+(?:[-.]\d++)++",
    ),
}
#: Their case is part of their meaning.
CASED_SHAPES = ("URL", "EMAIL", "PATH", "IDENTIFIER", "QUANTITY")
AFFIXES = ("SUFFIX", "PREFIX")
#: The one sign of a known word: a capital that it does not owe to its place.
TITLED = "TITLED"
SIGNS = (*AFFIXES, TITLED, "CAPITALIZED", *SHAPES, "ANY")
_LONGEST = 2000
_SHORTEST_STEM = 2


def reason(sign: Sign, word: str) -> str:
    """Why the sign fits the word, to follow "as". Empty if it does not."""
    if sign.name in SHAPES:
        fits = len(word) <= _LONGEST and _pattern(sign.name).fullmatch(word)
        return f"it looks like {SHAPES[sign.name][0]}" if fits else ""
    if sign.name == TITLED or not word.isalpha():
        return ""
    if sign.name in AFFIXES:
        upper, is_suffix = word.upper(), sign.name == "SUFFIX"
        has = upper.endswith if is_suffix else upper.startswith
        found = (a.lower() for a in sign.affixes if has(a) and len(word) >= len(a) + _SHORTEST_STEM)
        return next((f"it ends in -{a}" if is_suffix else f"it begins {a}-" for a in found), "")
    if sign.name == "CAPITALIZED":
        return "it has a capital" if word[0].isupper() else ""
    return "any unknown word is"


@cache
def _pattern(shape: str) -> re.Pattern[str]:
    return re.compile(SHAPES[shape][1])
