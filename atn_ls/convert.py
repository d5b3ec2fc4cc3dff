"""The core's plain data as LSP types, and back."""

from __future__ import annotations

from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any

from lsprotocol import types

from atn_core.ide.english.markdown import without_marks
from atn_core.lint.diagnostic import Diagnostic, Severity
from atn_core.syntax.source import Edit, Source, Span
from atn_ls.positions import Places

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
}


class Converter:
    def __init__(self, places: Places, capabilities: types.ClientCapabilities) -> None:
        self.places = places
        self._capabilities = capabilities

    def client_has(self, capability: str) -> Any:
        """The capability at a dotted path such as `window.show_document.support`, or None."""
        value: object = self._capabilities
        for name in capability.split("."):
            value = getattr(value, name, None)
        return value

    def markup(self, markdown: str, formats: str) -> dict[str, Any]:
        """In the first of the `formats`, a capability, that we write. Plain text by default."""
        known = (kind for kind in self.client_has(formats) or () if kind in list(types.MarkupKind))
        if next(known, None) == types.MarkupKind.Markdown:
            return {"kind": types.MarkupKind.Markdown, "value": markdown}
        return {"kind": types.MarkupKind.PlainText, "value": without_marks(markdown)}

    def offset(self, source: Source, position: types.Position) -> int:
        return self.places.offset(source, position.line, position.character)

    def span(self, source: Source, range_: types.Range) -> Span:
        return Span(source, *sorted(self.offset(source, p) for p in (range_.start, range_.end)))

    def position(self, source: Source, offset: int) -> types.Position:
        return types.Position(*self.places.position(source, offset))

    def range(self, span: Span) -> types.Range:
        source = span.source
        return types.Range(self.position(source, span.start), self.position(source, span.end))

    def uri(self, span: Span) -> str:
        return self.places.uri(span.source.path)

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span), self.range(span))

    def diagnostic(self, found: Diagnostic) -> types.Diagnostic:
        severity = _SEVERITIES[found.severity]
        return types.Diagnostic(
            self.range(found.span), found.message, severity, found.rule, source="atn"
        )

    def argument(self, span: Span) -> dict[str, object]:
        """`{uri, position}`, as the commands take it."""
        place = self.places.place(span)
        return {"uri": place["uri"], "position": place["range"]["start"]}

    def text_edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit.span), edit.text)

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        changes: dict[str, list[types.TextEdit]] = {}
        for edit in edits:
            changes.setdefault(self.uri(edit.span), []).append(self.text_edit(edit))
        return types.WorkspaceEdit(changes=changes)


def as_is(fields: dict[str, Any]) -> Any:
    """JSON for pygls to send without walking it, which costs more than making a long answer."""
    return SimpleNamespace(**fields)
