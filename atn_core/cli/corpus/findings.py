"""Sentences that did not parse, as findings for `atn-check`'s formats."""

from __future__ import annotations

from textwrap import shorten

from atn_core.corpus.texts import Sentence
from atn_core.corpus.verdicts import Verdict
from atn_core.lint.diagnostic import Diagnostic, Finding, Severity, diagnose
from atn_core.syntax.source import Source, Span

REJECTED, UNFINISHED = "rejected-sentence", "unfinished-sentence"
PAGES = {
    REJECTED: "The grammar has no parse for this sentence.\n\nReword it, or extend the grammar.",
    UNFINISHED: "The parse ended at a limit or an error.\n\nThe message has the cause.",
}
_LONGEST_ECHO = 200


class _Excerpt(Source):
    """The lines of one sentence, which know their numbers in the file."""

    def __init__(self, sentence: Sentence) -> None:
        super().__init__(sentence.path, "\n".join(sentence.lines))
        self._lines_above = sentence.line - 1

    def position(self, offset: int) -> tuple[int, int]:
        line, column = super().position(offset)
        return self._lines_above + line, column


def finding_of(verdict: Verdict) -> Diagnostic:
    sentence, source = verdict.sentence, _Excerpt(verdict.sentence)
    span = Span(source, sentence.column, source.line_starts[-1] + sentence.end_column)
    if verdict.status != "rejected":
        return diagnose(UNFINISHED, Severity.ERROR, Finding(span, verdict.result))
    message = f"no parse: {shorten(sentence.text, _LONGEST_ECHO, placeholder='…')}"
    if verdict.unknown:
        message += f" (unknown: {', '.join(dict.fromkeys(verdict.unknown))})"
    return diagnose(REJECTED, Severity.ERROR, Finding(span, message))
