"""`; atn: ignore rule…` comments: what they cover, and how to write one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from atn_core.lint.diagnostic import Diagnostic, Fix
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Document

_COMMENT = re.compile(r";[ \t]*atn:[ \t]*ignore(-file)?(?![\w-])([^\r\n;]*)", re.IGNORECASE)


class Suppression(NamedTuple):
    comment: Span
    rules: dict[str, Span]
    start: int
    end: int

    def covers(self, diagnostic: Diagnostic) -> bool:
        return self.start <= diagnostic.span.start <= self.end and (
            not self.rules or diagnostic.rule in self.rules
        )


def suppressions(document: Document) -> Iterator[Suppression]:
    source = document.source
    for match in _COMMENT.finditer(source.text):
        span = Span(source, *match.span())
        line = source.position(match.start())[0]
        rules = dict.fromkeys(match[2].replace(",", " ").split(), span)
        yield Suppression(span, rules, source.line_starts[line], match.start())


def suppression_fix(diagnostic: Diagnostic) -> Fix | None:
    """Silences this finding with a comment. None for a syntax error, which cannot be silenced."""
    if diagnostic.rule == "syntax-error":
        return None
    source, line = diagnostic.span.source, diagnostic.line - 1
    end = source.line_starts[line] + len(source.line(line))
    edit = Edit(Span(source, end, end), f" ; atn: ignore {diagnostic.rule}")
    return Fix(f"Ignore {diagnostic.rule} here", (edit,))
