"""The values that atom tokens spell."""

import math
import re
from fractions import Fraction
from unicodedata import normalize

from atn_core.base.casing import upcase
from atn_core.base.limits import MAX_DIGITS
from atn_core.lisp.printer import CHARACTER_NAMES
from atn_core.lisp.values import Char, Value, intern
from atn_core.syntax.lexer import Notation

_NUMBER = re.compile(
    r"([+-]?[0-9]+)\.?|([+-]?[0-9]+/0*[1-9][0-9]*)|([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[edfsl][+-]?[0-9]+)?)",
    re.IGNORECASE,
)
_SNEPS_PACKAGE = re.compile(r"^(?:SNEPS|SNEPSUL|PARSER|ENGLEX|SNIP|MATCH|CL-USER|USER)::?(?=.)")
_CHARACTERS = {name.upper(): text for text, name in CHARACTER_NAMES.items()} | {"LINEFEED": "\n"}
# Soft hyphens, word joiners, and marks of direction and of emoji style. The zero-width joiner and
# non-joiner are not among them, for they tell words apart in Persian and in Indic scripts.
_INVISIBLE = re.compile(
    r"[\xad\u061c\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufe0e\ufe0f\ufeff]"
)
_PLAIN = {"’": "'", "‘": "'", "“": '"', "”": '"', "‐": "-", "‑": "-", "−": "-"}
_PLAIN |= {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
_TYPESET = re.compile(f"[{''.join(_PLAIN)}]")


def plain(text: str) -> str:
    """One spelling for text that looks the same, whether in a sentence, a lexicon or an arc."""
    if text.isascii():
        return text
    return normalize("NFC", _TYPESET.sub(lambda match: _PLAIN[match[0]], _INVISIBLE.sub("", text)))


def fold(text: str) -> str:
    """The spelling under which case does not matter."""
    return text.upper() if text.isascii() else upcase(plain(text) or text)


def read_number(text: str) -> int | float | Fraction | None:
    """The number that `text` spells, if it spells one. Raises ValueError if it is too large."""
    if text[0] not in "0123456789+-.":
        return None
    if len(text) > MAX_DIGITS and text[1:].replace(".", "").replace("/", "").isdigit():
        raise ValueError(f"this number is past the limit of {MAX_DIGITS:,} digits")
    match = _NUMBER.fullmatch(text) if len(text) <= MAX_DIGITS else None
    if match is None:
        return None
    if match[1]:
        return int(match[1])
    if match[2]:
        ratio = Fraction(match[2])
        return ratio.numerator if ratio.denominator == 1 else ratio
    number = float(re.sub("[dfsl]", "e", text.lower()))
    if math.isinf(number):
        raise ValueError(f"{text} is too large for a floating-point number")
    return number


def read_atom(text: str, notation: Notation) -> Value:
    """Raises ValueError, with a message for the writer, if `text` spells nothing."""
    escape = notation.escape
    if text.startswith("#\\") and escape == "\\" and len(text) > 2:
        return _character(name if len(name := plain(text[2:])) == 1 else text[2:])
    if notation.slashed_marks and text in ("/.", "/,", "/;", "/'"):
        return intern(text[1])
    if escape in text or ("|" in text and not notation.brackets):
        name = _unescape(text, escape, bars=not notation.brackets)
    elif (number := read_number(text)) is not None:
        return number
    else:
        name = fold(text)
    return intern(_SNEPS_PACKAGE.sub("", name) if notation.snepsul and ":" in name else name)


def read_string(text: str, notation: Notation) -> str:
    body = re.sub(re.escape(notation.escape) + "(.)", r"\1", text[1:-1], flags=re.DOTALL)
    return normalize("NFC", re.sub(r"\r\n?", "\n", body))


def _character(name: str) -> Char:
    if len(name) > 1 and name.upper() not in _CHARACTERS:
        raise ValueError(f"no character is named {name}")
    return Char(_CHARACTERS.get(name.upper(), name))


def _unescape(text: str, escape: str, bars: bool) -> str:
    name, barred = [], False
    characters = iter(plain(text))
    for character in characters:
        if character == escape:
            name.append(next(characters, ""))
        elif character == "|" and bars:
            barred = not barred
        else:
            name.append(character if barred else upcase(character))
    return normalize("NFC", "".join(name))
