"""A file's text, and places in it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

# Only these end a line. A form feed does not, whatever `str.splitlines` thinks.
LINE_BREAK = re.compile(r"\r\n?|\n")


class Source:
    """Text as it was saved, line endings included. Offsets and columns count code points."""

    def __init__(self, path: str, text: str, encoding: str = "utf-8", mark: bytes = b"") -> None:
        self.path = path
        self.text = text
        self.encoding = encoding
        #: The byte-order mark that the file began with.
        self.mark = mark
        #: Nothing said what its encoding is, so Windows-1252 was assumed.
        self.is_guessed = False

    @cached_property
    def line_starts(self) -> list[int]:
        if self.text.count("\r") == self.text.count("\r\n"):  # three times as quick
            return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))][:-1]
        return [0, *(match.end() for match in LINE_BREAK.finditer(self.text))]

    @property
    def newline(self) -> str:
        """The line ending that text added to this file should have."""
        first = LINE_BREAK.search(self.text)
        return first.group() if first else "\n"

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of `offset`, both counted from 0."""
        line = bisect_right(self.line_starts, offset) - 1
        return line, offset - self.line_starts[line]

    def line(self, number: int) -> str:
        """The text of a line, counted from 0, without its ending."""
        starts = self.line_starts
        end = starts[number + 1] if number + 1 < len(starts) else None
        return self.text[starts[number] : end].rstrip("\r\n")


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def __str__(self) -> str:
        line, column = self.source.position(self.start)
        return f"{self.source.path}:{line + 1}:{column + 1}"


class Edit(NamedTuple):
    """Replaces the text of a span."""

    span: Span
    text: str


def apply_edits(text: str, edits: list[Edit]) -> str:
    """`text` after edits that do not overlap. Insertions at one place keep their order."""
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.span.start, edit.span.end)):
        pieces += [text[done : edit.span.start], edit.text]
        done = edit.span.end
    return "".join([*pieces, text[done:]])


def shared_ends(first: str, second: str) -> tuple[int, int]:
    """How many characters two texts share at the start, and how many of the rest at the end."""

    def longest(most: int, is_shared: Callable[[int, int], bool]) -> int:
        low, high = 0, most
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if is_shared(low, middle) else (low, middle - 1)
        return low

    size, other = len(first), len(second)
    head = longest(min(size, other), lambda i, j: first[i:j] == second[i:j])
    rest = min(size, other) - head
    return head, longest(
        rest, lambda i, j: first[size - j : size - i] == second[other - j : other - i]
    )
