"""`; atn: ignore rule…` comments: what they cover, and how to write one."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass, field

from atn_core.examples.reader import SENTENCE
from atn_core.lint.diagnostic import Diagnostic, Fix
from atn_core.lint.fixes import insert
from atn_core.model.grammar import Grammar
from atn_core.syntax import lexer
from atn_core.syntax.source import Source, Span
from atn_core.syntax.tree import Document, Node

_NAME = r"\w+(?:-\w+)"
_COMMENT = re.compile(
    rf";[; \t\xa0]*+atn:[ \t\xa0]*ignore(?P<file>-file)?(?![\w-])[ \t\xa0=:]*"
    rf"(?:all(?![\w-])|(?P<names>{_NAME}*(?:[ \t\xa0,]+{_NAME}+)*))?(?P<reason>[^\r\n]*)",
    re.IGNORECASE,
)
# It opens with a fixed character, which makes the search of a large file quick.
_IGNORE = re.compile(r":(?i:[ \t\xa0]*ignore)")


@dataclass(eq=False)
class Suppression:
    span: Span
    #: Each rule and where it is named. With none, it silences them all.
    rules: dict[str, Span]
    has_reason: bool
    #: The rules that it has silenced.
    used: set[str] = field(default_factory=set)


class Suppressions:
    """After code, a comment covers its line; by itself, the next line and the form it begins."""

    def __init__(self, grammar: Grammar) -> None:
        self.comments: list[Suppression] = []
        # The line is None for the whole file.
        self._by_line: dict[tuple[Source, int | None], list[Suppression]] = {}
        for document in grammar.documents + grammar.lexicon_documents:
            if _IGNORE not in document.memo:
                document.memo[_IGNORE] = bool(_IGNORE.search(document.source.text))
            for comment in document.comments if document.memo[_IGNORE] else ():
                self._read(comment, document)

    def silence(self, diagnostic: Diagnostic) -> bool:
        """Whether a comment covers this finding; if so, that comment counts as used."""
        if not self.comments or diagnostic.rule == "syntax-error":
            return False
        for line in (*range(diagnostic.line - 1, diagnostic.end_line), None):
            for comment in self._by_line.get((diagnostic.span.source, line), ()):
                is_blanket = not comment.rules and diagnostic.rule != "unused-ignore"
                if is_blanket or diagnostic.rule in comment.rules:
                    comment.used.add(diagnostic.rule)
                    return True
        return False

    def _read(self, comment: Node, document: Document) -> None:
        source = document.source
        match = _COMMENT.search(source.text, comment.start, comment.end)
        if match is None or source.text[comment.start] != ";":
            return
        names = re.compile(r"[\w-]+").finditer(source.text, *match.span("names"))
        rules = {name[0].lower(): Span(source, *name.span()) for name in names}
        suppression = Suppression(Span(source, *match.span()), rules, bool(match["reason"].strip()))
        self.comments.append(suppression)
        line, column = source.position(comment.start)
        lines: range | list[int | None] = [None if match["file"] else line]
        stands_alone = match.start() == comment.start and not source.line(line)[:column].strip()
        is_above = stands_alone and not match["file"]
        if is_above and line + 1 < len(source.line_starts) and _is_example(source.line(line + 1)):
            lines = [line + 1]
        elif is_above and (node := _next_node(comment)):
            lines = range(source.position(node.start)[0], source.position(node.end)[0] + 1)
        for each in lines:
            self._by_line.setdefault((source, each), []).append(suppression)


def _is_example(line: str) -> bool:
    """All of its line is its sentence, so a comment about it goes above."""
    return line.lstrip().lstrip(";").startswith(SENTENCE)


def _next_node(comment: Node) -> Node | None:
    node = comment.block.node
    while node and node.start < comment.start:
        index = bisect_left(node.items, comment.end, key=lambda item: item.end)
        node = node.items[index] if index < len(node.items) else None
    return node


def suppression_fix(diagnostic: Diagnostic) -> Fix | None:
    """Silences this finding with a comment. None where that cannot or should not be done."""
    if diagnostic.rule in ("syntax-error", "unused-ignore"):
        return None
    span, rule = diagnostic.span, diagnostic.rule
    source, title = span.source, f"Ignore {rule} here"
    start, line = source.line_starts[diagnostic.line - 1], source.line(diagnostic.line - 1)
    end = start + len(line.rstrip(" \t\x1a"))
    existing = _COMMENT.search(source.text, span.start, end)
    if existing and existing["names"] and not existing["file"]:
        return insert(title, span, existing.end("names"), f", {rule}")
    if line.lstrip().startswith("["):  # in Interlisp's notation a comment must begin its line
        return insert(title, span, start, f"; atn: ignore {rule}\n")
    tokens = lexer.scan(source.text, lexer.PLANES, span.start, end)
    # The line may end inside a string or a #| comment.
    is_open = any(kind == lexer.BROKEN for kind, _, _ in tokens)
    if (is_open and not line.lstrip().startswith(";")) or _is_example(line):
        margin = line[: len(line) - len(line.lstrip(" \t"))]
        return insert(title, span, start, f"{margin};; atn: ignore {rule}\n")
    return insert(title, span, end, f" ; atn: ignore {rule}")
