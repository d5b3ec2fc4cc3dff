"""Keeps a grammar's text as text inside XML and DOT."""

import re
from unicodedata import category, east_asian_width

# XML cannot hold most of these even as references, and the rest would disturb a label.
_UNFIT = re.compile(
    r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def visible(text: str) -> str:
    """Control characters other than the newline, spelt out."""
    return _UNFIT.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def xml_text(text: str) -> str:
    """Fit for an element's content or a quoted attribute."""
    text = visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text.replace('"', "&quot;")


def dot_string(text: str) -> str:
    """A quoted string. Graphviz gives meaning to backslashes and to entities inside one."""
    text = visible(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + text.replace("\n", "\\n") + '"'


def shortened(text: str, room: int) -> str:
    return text if len(text) <= room else text[: room - 1] + "…"


def columns(text: str) -> int:
    """How wide the text is in a fixed-pitch font."""
    if text.isascii():
        return len(text)
    spacing = (each for each in text if category(each) not in ("Mn", "Me", "Cf"))
    return sum(1 + (east_asian_width(each) in "WF") for each in spacing)
