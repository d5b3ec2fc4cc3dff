"""Lays out HGSL: one blank between tokens, and each line indented under its brace."""

from __future__ import annotations

import re
from collections.abc import Iterator

from atn_core.frontends.lisp_atn.defining_forms import DEFINING_FORMS
from atn_core.frontends.lisp_atn.layout import LispLayout
from atn_core.syntax import lexer
from atn_core.syntax.format_page import Page, has_break
from atn_core.syntax.source import Edit
from atn_core.syntax.tree import Document, Node

_MARK = re.compile(rf"[^{lexer.BLANKS}]")


def format_hgsl(document: Document) -> list[Edit]:
    text, page = document.source.text, Page(document.source)
    tops = {form.start: form for form in document.forms}
    # The column of each open brace; or that of its line, if nothing follows the brace there.
    braces: list[int] = []
    limit, before = 0, ""
    for start, end in _tokens(document):
        token, top = text[start:end], tops.get(start)
        begins_line = has_break(page.gap_before(start))
        if before == "{" and (begins_line or token[0] == ";"):
            braces[-1] = page.line_indent
        indent = braces[-1] + 2 if braces else 2 if start < limit else 0
        if token[0] == ";":
            page.put_comment(start, end, indent, 1 if start < limit else 2)
        elif top and token[0] == "(":
            tokens = list(lexer.scan(text, lexer.PLANES, start, end))
            LispLayout(page, tokens, DEFINING_FORMS, may_wrap=False).run()
        elif top:
            page.put_below(start, end, 0, 2)
            limit = top.end
        elif begins_line:
            page.put_below(start, end, braces[-1] if braces and token in ("/", "}") else indent)
        else:
            page.put(start, end, 1)
        if token == "{":
            braces.append(page.token_column)
        elif token == "}" and braces:
            braces.pop()
        before = token
    return page.finish()


def _tokens(document: Document) -> Iterator[tuple[int, int]]:
    """The tree's leaves and the comments, and the marks that lie between them."""
    text, done = document.source.text, 0
    wholes = [(node.start, node.end) for node in (*_leaves(document), *document.comments)]
    for start, end in [*sorted(wholes), (len(text), len(text))]:
        if start >= done:
            yield from (mark.span() for mark in _MARK.finditer(text, done, start))
            if end > start:
                yield start, end
            done = end


def _leaves(document: Document) -> Iterator[Node]:
    """A literal, a condition and a Lisp form each count as one."""
    text = document.source.text
    pending = list(document.forms)
    while pending:
        node = pending.pop()
        is_whole = (node.head and node.head.name in ("!", "<")) or text.startswith("(", node.start)
        if node.is_list and not is_whole:
            pending += node.items
        elif node.end > node.start:
            yield node
