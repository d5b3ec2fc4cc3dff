"""What the linter finds."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from atn_core.syntax.source import Edit, Span

# A message quotes names, and a name can be as long as the file.
_LONGEST_MESSAGE = 500


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Fix(NamedTuple):
    """`atn-check --fix` applies only those that are safe: that cannot change a correct parse."""

    title: str
    edits: tuple[Edit, ...]
    is_safe: bool = False
    #: It writes a stub for a person to fill in, so only an editor offers it.
    needs_editing: bool = False


class Finding(NamedTuple):
    """What a rule yields. `severity` overrides the rule's own.

    What other rules find inside `explains` follows from the same slip, and is left out.
    """

    span: Span
    message: str
    fixes: tuple[Fix, ...] = ()
    severity: Severity | None = None
    explains: Span | None = None


class Diagnostic(NamedTuple):
    """Lines and columns count from 1, in characters; the end is just past the last one."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    rule: str
    severity: Severity
    message: str
    span: Span
    fixes: tuple[Fix, ...] = ()

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}"
        return f"{place}: {self.severity}[{self.rule}]: {self.message}"

    def to_json(self) -> dict[str, str | int]:
        return {
            "file": self.file,
            "line": self.line,
            "column": self.column,
            "endLine": self.end_line,
            "endColumn": self.end_column,
            "rule": self.rule,
            "severity": self.severity.value,
            "message": self.message,
        }


def diagnose(rule: str, severity: Severity, finding: Finding) -> Diagnostic:
    span = finding.span
    line, column = span.source.position(span.start)
    end_line, end_column = span.source.position(span.end)
    place = (span.source.path, line + 1, column + 1, end_line + 1, end_column + 1)
    message = finding.message
    if len(message) > _LONGEST_MESSAGE:
        message = message[:_LONGEST_MESSAGE] + "…"
    return Diagnostic(*place, rule, finding.severity or severity, message, span, finding.fixes)
