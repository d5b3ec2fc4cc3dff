"""The suggestions and edits that findings carry."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence

from atn_core.base.casing import downcase, upcase
from atn_core.base.spelling import closest
from atn_core.lint.diagnostic import Fix
from atn_core.lisp.printer import show
from atn_core.lisp.values import Value, sym
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Node

_MOST_COMPARISONS = 100_000


class Speller:
    """Suggests names, until so many are wrong that spelling cannot be the trouble."""

    def __init__(self, known: Iterable[Value]) -> None:
        self._known = {str(name): name for name in known}
        self._turns = max(5, _MOST_COMPARISONS // (len(self._known) + 1))

    def near(self, name: Value, most: int = 1, however_short: bool = False) -> list[Value]:
        self._turns -= 1
        written = str(name)
        texts = closest(written, self._known, most) if self._turns >= 0 else []
        # NP and PP are a letter apart, and neither is a slip for the other.
        return [
            self._known[text]
            for text in texts
            if however_short or max(len(text), len(written)) > 2 or text == written[::-1]
        ]

    def near_or_abbreviated(self, name: Value) -> list[Value]:
        """Also offers N for NOUN, and TRANSITIVE for TRANS."""
        written = str(name)
        longer = [text for text in self._known if len(written) > 2 and text.startswith(written)]
        shorter = [text for text in self._known if written.startswith(text)]
        if len(longer) == 1:
            return [self._known[longer[0]]]
        return self.near(name) or [self._known[text] for text in shorter if len(shorter) == 1]


def and_others(count: int, noun: str) -> str:
    """The end of a message that stands for `count` places."""
    return f" (also in {count - 1} other {noun}{'s' * (count > 2)})" if count > 1 else ""


def where(node: Node, seen_from: Node) -> str:
    """ "line 3", with the file if it is another."""
    source = node.block.source
    line = f"line {source.position(node.start)[0] + 1}"
    return (
        line if source is seen_from.block.source else f"{line} of {os.path.basename(source.path)}"
    )


def in_case_of(model: str, text: str) -> str:
    """Lower-case `text`, in capitals if `model` is."""
    return upcase(text) if model.isupper() else text


def written(name: Value, like: str) -> str:
    text = show(sym(name) if type(name) is str else name)
    return text if "|" in text or fold(downcase(text)) != text else in_case_of(like, downcase(text))


def replace(title: str, span: Span, text: str, is_safe: bool = False) -> Fix:
    return Fix(title, (Edit(span, text),), is_safe)


def insert(title: str, near: Span, offset: int, text: str, is_safe: bool = False) -> Fix:
    text = text.replace("\n", near.source.newline)
    if text[:1].isalnum() and near.source.text[:offset][-1:].strip(" \t\r\n\f(["):
        text = " " + text  # or it would join the name before it
    return replace(title, Span(near.source, offset, offset), text, is_safe)


def stub(title: str, near: Span, offset: int, text: str) -> Fix:
    return insert(title, near, offset, text)._replace(needs_editing=True)


def respell(spans: Sequence[Span], names: Sequence[Value]) -> tuple[Fix, ...]:
    """For each name, a fix that puts it in all these places."""
    return tuple(
        Fix(f"Change to {name}", tuple(Edit(span, written(name, span.text)) for span in spans))
        for name in names
    )


def remove(title: str, span: Span, is_safe: bool = False) -> Fix:
    """Takes the blanks before it too, and its line if nothing else is there."""
    source, text = span.source, span.source.text
    line_start = span.start - source.position(span.start)[1]
    start = line_start + len(text[line_start : span.start].rstrip(" \t"))
    end = span.end
    if start == line_start:
        line = source.position(end)[0]
        line_end = source.line_starts[line + 1] if line + 1 < len(source.line_starts) else len(text)
        start, end = (span.start, end) if text[end:line_end].strip() else (start, line_end)
    elif text[end : end + 1].strip(" \t\r\n()"):
        return replace(title, Span(source, start, end), " ", is_safe)  # or two names would join
    return replace(title, Span(source, start, end), "", is_safe)


def indentation(node: Node) -> str:
    """Blanks as wide as what stands before `node` on its line."""
    source = node.block.source
    before = source.text[node.start - source.position(node.start)[1] : node.start]
    return "".join(each if each == "\t" else " " for each in before[-200:].replace("\f", ""))
