"""Lisp text as tokens, in the notations that the dialects use."""

import re
from bisect import bisect
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

ATOM, OPEN, CLOSE, COMMENT, STRING, PREFIX, BLOCK_COMMENT, BROKEN = range(1, 9)

#: (kind, start, end). Plain numbers, because a large grammar has half a million.
Token: TypeAlias = tuple[int, int, int]

BLANKS = r"\s\x00-\x1f\x7f\ufeff\u200b"
_BLOCK_MARK = re.compile(r"#\||\|#")
_DOLLARMACRO = re.compile(
    r"""/;|\\.|;[^\r\n]*|"[^"\r\n]*"|#\|.*?\|#|\(\s*dollarmacro\s+'?(\(\s*\)|[^\s()]+)\s*\)""",
    re.IGNORECASE | re.DOTALL,
)


class Notation(NamedTuple):
    """What the special characters of a file mean."""

    escape: str = "\\"
    dollar: bool = False  # `$x` is `(getr x)`
    slashed_marks: bool = False  # `/.` `/,` `/;` `/'` standing alone are those marks
    after_apostrophe: str = ""  # a pattern for what may follow `'` inside a word
    brackets: bool = False  # `[` opens a list, and `]` closes all back to it
    snepsul: bool = False  # `#!`, `#name`, `~` and package prefixes
    node_variables: bool = False  # `*x`, `$x` and `%x` are `(* x)`, `($ x)` and `(% x)`
    #: What each DOLLARMACRO of the file turns `dollar` to, so that a change to one reads it again.
    dollar_switches: tuple[bool, ...] = ()


PLANES = Notation(
    dollar=True, slashed_marks=True, after_apostrophe=r"(?i:s|t|re|ve|ll|d|m|clock)(?![\w-])"
)
DICTIONARY = Notation(slashed_marks=True, after_apostrophe="(?:)")
MACLISP = Notation(escape="/")
INTERLISP = Notation(escape="%", brackets=True, after_apostrophe="(?:)")
SNEPS = Notation(snepsul=True)


def scan(text: str, notation: Notation, start: int = 0, stop: int | None = None) -> Iterator[Token]:
    """The tokens of `text[start:stop]`. Only blanks lie between them."""
    pattern = _pattern(notation)
    stop = len(text) if stop is None else stop
    while True:
        for match in pattern.finditer(text, start, stop):
            kind = match.lastindex
            if kind is None:
                return
            begin, end = match.span(kind)
            if kind == PREFIX and notation.dollar_switches and _is_plain_dollar(text, begin):
                word = next(scan(text, notation._replace(dollar=False), begin, stop))
                yield word
                start = word[2]
                break
            if kind == BLOCK_COMMENT:
                start = _end_of_block_comment(text, end, stop)
                yield (COMMENT, begin, start) if start else (BROKEN, begin, stop)
                start = start or stop
                break
            yield kind, begin, end


@lru_cache(maxsize=2)
def dollar_switches(text: str) -> dict[int, bool]:
    """Where each `(dollarmacro …)` ends, and whether it turns `$` on."""
    found = _DOLLARMACRO.finditer(text) if "dollarmacro" in text.lower() else ()
    return {m.end(): m[1][0] != "(" and m[1].upper() != "NIL" for m in found if m[1]}


def _is_plain_dollar(text: str, offset: int) -> bool:
    switches = dollar_switches(text)
    passed = bisect(list(switches), offset)
    return text[offset] == "$" and passed > 0 and not list(switches.values())[passed - 1]


def _end_of_block_comment(text: str, start: int, stop: int) -> int:
    depth = 1
    for mark in _BLOCK_MARK.finditer(text, start, stop):
        depth += 1 if mark.group() == "#|" else -1
        if depth == 0:
            return mark.end()
    return 0


@cache
def _pattern(notation: Notation) -> re.Pattern[str]:
    escape = re.escape(notation.escape)
    opens, closes = (r"(\[", r")\]") if notation.brackets else ("(", ")")
    # Interlisp has no comment, quote or bar characters.
    special = "" if notation.brackets else ";'‘’`,|"
    plain = rf'[^{BLANKS}{opens}{closes}"“”{special}{escape}]'
    piece = rf"{plain}++|{escape}."
    if not notation.brackets:
        piece += rf"|\|(?:[^|{escape}]|{escape}.)*+\|"
    if notation.after_apostrophe:
        # `\w` lacks combining accents and vowel signs.
        piece += rf"|(?:(?<=\w)|(?<![\x00-\x7f]))['‘’](?={notation.after_apostrophe})"
    if not notation.brackets:
        # No Lisp takes a curly mark for a quote, so inside a word it is part of the word.
        piece += r"|(?:(?<=\w)|(?<![\x00-\x7f]))[‘’](?=\w)"
    prefix = r"['‘’`]|,@?|\#['’.+-]"
    if notation.escape != "\\":
        prefix = "(?!)" if notation.brackets else r"['‘’`]|,@?|\#'"
    if notation.dollar:
        prefix += r"|\$(?=[^\W\d]|\*)"
    if notation.snepsul:
        prefix += r"|\#\d?!|~@?|\#(?=[^\W\d])"
    if notation.node_variables:
        prefix += rf"|[*$%](?=[^\W\d]{plain}*+(?<!\*))"
    word = rf"(?!{prefix}|\#\|)(?:{piece})++"
    if notation.slashed_marks:
        word = rf"/[.,;'](?=[{BLANKS}()]|\Z)|{word}"
    if notation.snepsul:
        word = rf"!|=(?=[^\W\d])|{word}"
    if notation.escape == "\\":
        word = rf"\#\\.{plain}*+|{word}"
    line_comment = r"(?:(?<![^\r\n]);[^\r\n]*)" if notation.brackets else r";[^\r\n]*"
    if notation.brackets:
        word = rf"(?!{line_comment}){word}"
    # Most tokens are parentheses or plain names, which need none of the care above.
    simple = "A-Za-z0-9:*-" if notation.escape == "/" else "A-Za-z0-9:*/-"
    first = "A-Za-z" if notation.node_variables else "A-Za-z*"
    word = rf"(?![()])(?:[{first}][{simple}]*+(?=[ ()\r\n])|{word})"
    string = rf'"(?:[^"{escape}]|{escape}.)*+"|“[^”"\r\n]*+[”"]'
    kinds = [word, f"[{opens}]", f"[{closes}]", line_comment, string, prefix, r"\#\|"]
    groups = "|".join(f"({kind})" for kind in [*kinds, r"[^\r\n]+"])
    return re.compile(rf"[{BLANKS}]*+(?:{groups}|\Z)", re.DOTALL)
