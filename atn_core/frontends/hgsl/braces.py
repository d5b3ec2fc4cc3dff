"""Mends the braces of a definition where its indentation says that the slip was made."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate

from atn_core.frontends.hgsl.tokens import Token
from atn_core.syntax.recovery import Slip, column_of
from atn_core.syntax.source import Source

PREFIXES = ("-", "+", "*")
_TOKENS_TO_WEIGH = 200_000


@dataclass
class _Group:
    #: Its contents are indented further than this.
    margin: int
    #: Where its expressions start.
    columns: set[int] = field(default_factory=set)


def balanced(source: Source, body: list[Token]) -> tuple[list[Token], Slip | None]:
    """`body` with as many `}` as `{`, if adding or dropping some at one place does it."""
    wanting = sum((token.kind == "{") - (token.kind == "}") for token in body)
    if not wanting:
        return body, None
    layout = _Layout(source, body)
    trials = layout.with_more(wanting) if wanting > 0 else layout.with_fewer(-wanting)
    affordable = zip(range(1 + _TOKENS_TO_WEIGH // len(body)), trials, strict=False)
    best = min((trial for _, trial in affordable), key=lambda t: layout.cost(t[0]), default=None)
    if best is None:
        return body, None
    tokens, index = best
    if wanting > 0:
        return tokens, _missing(source, body[:index], wanting)
    message = "extra } closes a group too soon, or the { that it closes is missing"
    return tokens, Slip(body[index].start, body[index - wanting - 1].end, message, "")


def _missing(source: Source, before: list[Token], count: int) -> Slip:
    opened = []
    for token in before:
        if token.kind == "{":
            opened.append(token.start)
        elif token.kind == "}":
            del opened[-1:]
    line, end = source.position(opened[-1])[0] + 1, before[-1].end
    what = "}" if count == 1 else f"{count} closing braces"
    message = f"missing {what} to close the {{ from line {line}"
    return Slip(end - 1, end, message, source.text[end - 1] + " }" * count)


class _Layout:
    def __init__(self, source: Source, body: list[Token]) -> None:
        self._body = body
        self._columns = {token.start: column_of(source, token.start) for token in body}
        lines = [source.position(token.start)[0] for token in body]
        #: The index after each line's last token, from the last line up.
        self._line_ends = [i for i in range(len(body), 0, -1) if lines[i : i + 1] != [lines[i - 1]]]
        self._leaders = {body[i].start for i in self._line_ends[1:]}
        #: For a brace that ends its line, the indentation of that line.
        self._hanging = {}
        for end in self._line_ends:
            text = source.line(lines[end - 1]).expandtabs()
            self._hanging[body[end - 1].start] = len(text) - len(text.lstrip())

    def with_more(self, count: int) -> Iterator[tuple[list[Token], int]]:
        depths = list(accumulate((t.kind == "{") - (t.kind == "}") for t in self._body))
        for index in self._line_ends:
            index -= index > 1 and self._body[index - 1].kind == "/"
            if depths[index - 1] >= count:
                before = self._body[:index]
                added = [Token("}", before[-1].end, before[-1].end)] * count
                yield before + added + self._body[index:], index

    def with_fewer(self, count: int) -> Iterator[tuple[list[Token], int]]:
        """Drops closing braces that stand together, trying those that end a line first."""
        body, line_ends = self._body, set(self._line_ends)
        closed = [0, *accumulate(token.kind == "}" for token in body)]
        for index in sorted(range(len(body), count - 1, -1), key=lambda i: i not in line_ends):
            if closed[index] - closed[index - count] == count:
                yield body[: index - count] + body[index:], index - count

    def cost(self, tokens: list[Token]) -> int:
        """How badly the nesting disagrees with the indentation."""
        cost = outermost = 0
        groups: list[_Group] = []
        prefix = None
        for token in tokens:
            column = self._columns.get(token.start, 0)
            if groups and token.start in self._leaders and token.end > token.start:
                cost += _misfit(token, column, groups[-1])
            if token.kind == "}":
                cost += 0 if groups else 20
                del groups[-1:]
            elif prefix is None and not groups:
                outermost += 1
            elif prefix is None and token.kind != "/":
                groups[-1].columns.add(column)
            if token.kind == "{":
                margin = column if prefix is None else prefix
                groups.append(_Group(self._hanging.get(token.start, margin)))
            prefix = (column if prefix is None else prefix) if token.kind in PREFIXES else None
        return cost + 3 * (outermost > 1)


def _misfit(leader: Token, column: int, group: _Group) -> int:
    if leader.kind in ("}", "/"):
        return 2 if column < group.margin else int(column > group.margin + 2)
    if column <= group.margin:
        return 2
    return int(bool(group.columns) and column not in group.columns)
