"""Completion and indentation in HGSL. They go by the text, as a definition is often half typed."""

from __future__ import annotations

import re
from collections.abc import Iterator

from atn_core.frontends.front_end import Wanted
from atn_core.syntax.tree import Node

_LISP = re.compile(r";[^\r\n]*|!\S|(?P<open><|\((?=(?i:def|set)))")
_BRACE = re.compile(r";[^\r\n]*|!\S|(?P<open>\{)(?P<ends_line>[ \t]*(?=[;\r\n]))?|(?P<close>\})")


def wanted(lead: str, typed: str) -> list[Wanted]:
    if lead.endswith("!"):
        return [Wanted.WORDS]
    if lead.strip().upper() == "NET-DEF":
        return [Wanted.UNDEFINED_NETWORKS]
    if typed.startswith("#"):
        return [Wanted.NETWORKS]
    return [*[Wanted.KEYWORDS] * (not lead), Wanted.CATEGORIES, Wanted.NETWORKS]


def lisp_calls(text: str, start: int, end: int) -> Iterator[tuple[int, str]]:
    for mark in _LISP.finditer(text, start, end):
        if mark["open"]:
            yield mark.start(), ">" if mark["open"] == "<" else ")"


def indentation(form: Node, offset: int) -> int:
    source = form.span.source
    columns: list[int] = []
    for mark in _BRACE.finditer(source.text, form.start, offset):
        if mark["open"]:
            number, column = source.position(mark.start())
            line = source.line(number)
            ends_line = mark["ends_line"] is not None
            margin = len(line) - len(line.lstrip())
            columns.append(margin if ends_line else len(line[:column].expandtabs()))
        elif mark["close"]:
            del columns[-1:]
    if columns:
        closes = source.text[offset : offset + 200].lstrip(" \t")[:1] in ("/", "}")
        return columns[-1] + 2 * (not closes)
    return 2 if len(form.items) == 2 or offset < form.end else 0
