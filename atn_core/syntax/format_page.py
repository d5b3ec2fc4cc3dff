"""What formatting is for any notation: rewriting the blanks between tokens, and nothing else."""

from __future__ import annotations

import re

from atn_core.syntax.source import LINE_BREAK, Edit, Source, Span

# Form feeds and the control characters of old files stay where they are.
_UP_TO_LAST_ODD = re.compile(r".*[^ \t\r\n\xa0\u2000-\u200a\u202f\u3000]", re.DOTALL)
_DEEPEST_INDENT = 160
_MARGIN_OF_REMARKS = 24


def has_break(text: str) -> bool:
    return "\n" in text or "\r" in text


class Page:
    """Is given each token in order, with where to put it, and collects the edits."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.edits: list[Edit] = []
        #: The column that the last token begins at and the one after its end, as formatted.
        self.token_column = self.column = 0
        #: How many tokens have begun or spanned a new line, and where the latest such line starts.
        self.breaks = self.line_indent = 0
        self._text = source.text
        self._newline = source.newline
        self._done = 0
        #: The old and new column of the last token, if it is a comment beside code.
        self._remark: tuple[int, int] | None = None

    def gap_before(self, start: int) -> str:
        return self._text[self._done : start]

    def put(self, start: int, end: int, spaces: int) -> None:
        """On the same line as the token before."""
        self._place(start, end, " " * spaces if self._done else "")

    def put_below(self, start: int, end: int, indent: int, most_blank_lines: int = 1) -> None:
        """At the start of a line. The line endings that are there already are kept."""
        endings = LINE_BREAK.findall(self.gap_before(start)) or [self._newline]
        kept = "".join(endings[: most_blank_lines + 1]) if self._done else ""
        self._place(start, end, kept + " " * min(indent, _DEEPEST_INDENT))

    def put_comment(self, start: int, end: int, indent: int, most_blank_lines: int = 1) -> None:
        """A `;` comment. One beside code keeps its column if it can, and those under it follow."""
        text = self._text[start:end].rstrip(" \t")
        end, above = start + len(text), self._remark
        line, offset = self.source.position(start)
        was = len(self._text[start - offset : start].replace("\f", "").expandtabs())
        lines_down = line - self.source.position(self._done)[0]
        is_far_out = text[:2] != ";;" and was > max(indent, _MARGIN_OF_REMARKS)
        if self._done and not lines_down:
            self.put(start, end, max(1, was - self.column))
        elif above and lines_down == 1 and (was == above[0] or is_far_out):
            self._place(start, end, LINE_BREAK.findall(self.gap_before(start))[0] + " " * above[1])
        else:
            is_heading = was == 0 and text.startswith(";;;")
            self.put_below(start, end, 0 if is_heading else indent, most_blank_lines)
            return
        self._remark = (was, self.token_column)

    def finish(self) -> list[Edit]:
        end = len(self._text)
        gap = self.gap_before(end)
        if not _UP_TO_LAST_ODD.match(gap):
            ending = [*LINE_BREAK.findall(gap), self._newline][0]
            self._place(end, end, ending if self._done else "")
        return self.edits

    def _place(self, start: int, end: int, gap: str) -> None:
        old = self._text[self._done : start]
        if old != gap:
            if odd := _UP_TO_LAST_ODD.match(old):
                line_ends = list(LINE_BREAK.finditer(old, odd.end()))
                indent = gap[len(gap.rstrip(" ")) :] if has_break(gap) else ""
                if line_ends:
                    gap = old[: line_ends[-1].end()] + indent
                else:
                    gap = odd[0] + gap if has_break(gap) and not has_break(old) else old
            if old != gap:
                self.edits.append(Edit(Span(self.source, self._done, start), gap))
        if self._advance(gap):
            self.line_indent = self.column
        self.token_column = self.column
        self._advance(self._text[start:end])
        self._done, self._remark = end, None

    def _advance(self, text: str) -> bool:
        """True if `text` goes on to another line."""
        if text.isprintable():
            self.column += len(text)
            return False
        *above, last = LINE_BREAK.split(text)
        self.breaks += bool(above)
        before = "" if above else " " * (self.column % 8)
        width = len((before + last.replace("\f", "")).expandtabs()) - len(before)
        self.column = width + (0 if above else self.column)
        return bool(above)
