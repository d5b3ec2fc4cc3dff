"""What became of one sentence."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from atn_core.base.errors import AtnError
from atn_core.engine.events import Event
from atn_core.lisp.printer import show
from atn_core.lisp.values import Value
from atn_core.syntax.source import Span

Status = Literal["parsed", "rejected", "limit", "error"]


class Reason(NamedTuple):
    """One line of an explanation, and the arc that it is about."""

    text: str
    span: Span | None = None
    #: It may have nothing to do with the cause, so it comes last and is shown on request.
    is_detail: bool = False
    #: The setting that would put it right. How to give one depends on where the user is.
    setting: str = ""

    @property
    def advised(self) -> str:
        """The text for the command line."""
        advice = f"; name one with --{self.setting} or {self.setting}="
        return self.text + advice * bool(self.setting)


@dataclass(slots=True)
class Outcome:
    sentence: str
    status: Status = "rejected"
    #: The values popped, and each as printed. After a limit or an error, those found before it.
    values: list[Value] = field(default_factory=list)
    parses: list[str] = field(default_factory=list)
    #: The weight of each parse.
    weights: list[float] = field(default_factory=list)
    #: What the grammar itself wrote.
    printed: str = ""
    count: int | None = None
    #: The cause of a limit or an error.
    error: AtnError | None = None
    #: If asked for, of a rejected sentence: the fewest phrases and lone words that cover it.
    fragments: list[Value] | None = None
    #: If asked for: why there is no parse, or where the first two part.
    explanation: list[Reason] = field(default_factory=list)
    #: If asked for: the events on the way to each parse.
    paths: list[list[Event]] = field(default_factory=list)

    def reasons(self, unfolding: str | None) -> list[Reason]:
        """The explanation. With `unfolding`, the way to see its details stands in their place."""
        causes = [reason for reason in self.explanation if not (unfolding and reason.is_detail)]
        more = len(self.explanation) - len(causes)
        return causes + [Reason(f"({more} more, less likely to matter: {unfolding})")] * bool(more)

    def to_json(self) -> dict[str, Any]:
        record: dict[str, Any] = {
            "sentence": self.sentence,
            "status": self.status,
            "parses": self.parses,
            "printed": self.printed,
        }
        if any(self.weights):
            record["weights"] = self.weights
        if self.fragments is not None:
            record["fragments"] = [show(value) for value in self.fragments]
        if self.count is not None:
            record["count"] = self.count
        if self.error:
            record["message"] = str(self.error)
        return record
