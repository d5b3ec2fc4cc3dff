"""Keeps a grammar's text as text inside Markdown."""

import re

_SPECIAL = re.compile(r"[\\`*\[\]<&~|]|(?<![^\W_])_|_(?![^\W_])|^[#>+-]|(?<=:)/(?=/)")
_MARKED = re.compile(
    r"^(`{3,})\w*\n(?P<block>.*?)\n\1$|(`+)( ?)(?P<code>.+?)\4\3(?!`)|\\(?P<escaped>\W|_)|\*\*",
    re.DOTALL | re.MULTILINE,
)


def plain(text: object) -> str:
    return _SPECIAL.sub(r"\\\g<0>", " ".join(str(text).split()))


def code(text: object) -> str:
    text = " ".join(str(text).split())
    ticks = _ticks(text, 1)
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


def block(text: str, language: str = "atn") -> str:
    ticks = _ticks(text, 3)
    return f"{ticks}{language}\n{text}\n{ticks}"


def without_marks(markdown: str) -> str:
    """For an editor that shows only plain text."""
    return _MARKED.sub(lambda m: m["block"] or m["code"] or m["escaped"] or "", markdown)


def _ticks(text: str, fewest: int) -> str:
    return "`" * max([fewest, *(len(run) + 1 for run in re.findall("`+", text))])
