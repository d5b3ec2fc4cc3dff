"""Findings as a person reads them: the message, the source line, and carets under the place."""

from __future__ import annotations

from bisect import bisect_right

from atn_core.base.escaping import columns
from atn_core.base.spelling import counted
from atn_core.cli.terminal import one_line, printable
from atn_core.lint.diagnostic import Diagnostic, Severity

_WIDEST_LINE, _BEFORE = 120, 40
_BOLD, _GUTTER = "1", "1;34"
_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33"}


def describe(diagnostic: Diagnostic, colour: bool = False) -> str:
    def paint(text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if colour else text

    severity, number = _COLOURS[diagnostic.severity], str(diagnostic.line)
    place = one_line(f"{diagnostic.file}:{number}:{diagnostic.column}:")
    kind = f"{diagnostic.severity}[{diagnostic.rule}]:"
    line, indent, width = _excerpt(diagnostic)
    return "\n".join(
        [
            f"{paint(place, _BOLD)} {paint(kind, severity)} {one_line(diagnostic.message)}",
            f"{paint(f' {number:>4} |', _GUTTER)} {line}".rstrip(),
            f"{paint(' ' * (2 + max(4, len(number))) + '|', _GUTTER)} "
            f"{' ' * indent}{paint('^' * width, severity)}",
        ]
    )


def _excerpt(diagnostic: Diagnostic) -> tuple[str, int, int]:
    """The line as it is shown, and the column and width of the finding in it."""
    source, start = diagnostic.span.source, diagnostic.span.start
    starts = source.line_starts
    below = bisect_right(starts, start)
    first, last = starts[below - 1], starts[below] if below < len(starts) else len(source.text)
    left = first if last - first <= _WIDEST_LINE else max(first, start - _BEFORE)
    right = min(last, left + _WIDEST_LINE)
    end = max(start, min(diagnostic.span.end, right))
    text = source.text[left:right].rstrip()
    before = _shown("…" * (left > first) + text[: start - left], 0)
    marked = _shown(text[start - left : end - left], columns(before))
    after = _shown(text[end - left :], columns(before + marked))
    is_cut = bool(source.text[right : min(last, right + _WIDEST_LINE)].strip())
    return before + marked + after + "…" * is_cut, columns(before), max(1, columns(marked))


def _shown(text: str, column: int) -> str:
    """With control characters spelt out, and tabs as the blanks that they would make."""
    shown, *pieces = printable(text.replace("\f", " ")).split("\t")
    for piece in pieces:
        shown += " " * (8 - (column + columns(shown)) % 8) + piece
    return shown


def summary(found: list[Diagnostic], files: int, fixed: int) -> str:
    errors = sum(each.severity is Severity.ERROR for each in found)
    counts = [
        counted(n, noun) for n, noun in ((errors, "error"), (len(found) - errors, "warning")) if n
    ]
    text = f"Found {' and '.join(counts) or 'no problems'} in {counted(files, 'file')}."
    fixable = sum(bool(each.fixes) and each.fixes[0].is_safe for each in found)
    if fixed:
        return f"Fixed {counted(fixed, 'problem')}. {text}"
    return f"{text} --fix would mend {fixable}." if fixable else text
