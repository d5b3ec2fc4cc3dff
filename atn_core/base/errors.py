"""The errors that bad input causes. Each names its cause and, where there is one, its place."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from atn_core.syntax.source import Span


class AtnError(Exception):
    """A grammar, lexicon, setting or sentence could not be used."""

    def __init__(self, message: str, span: Span | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.span = span

    def __str__(self) -> str:
        return f"{self.span}: {self.message}" if self.span else self.message


class NotTextError(AtnError):
    """The file has one of our extensions but belongs to another program."""


class LispError(AtnError):
    """Grammar code went wrong while it ran."""


class LimitError(AtnError):
    """A run went past one of its limits."""


class CancelledError(AtnError):
    """The caller asked a run to stop."""
