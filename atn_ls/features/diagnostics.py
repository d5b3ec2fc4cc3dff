"""Publishes what the linter finds in every grammar that has a file open."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from lsprotocol import types

from atn_core.errors import AtnError
from atn_core.project.settings import file_key
from atn_core.queries.warming import warm
from atn_ls.project import REPORT_ENDING, Analysis, Buffer
from atn_ls.server import log, server

#: Gives diagnostics of a grammar, each with the URI of its file.
Finder: TypeAlias = Callable[[Analysis], Iterable[tuple[str, types.Diagnostic]]]

_TYPING_PAUSE = 0.08
# Long enough for a waiting request to be read and answered.
_BREATH = 0.005
_MOST_IN_A_FILE = 1_000


class Checker:
    def __init__(self) -> None:
        self.finders: list[Finder] = [_lint]
        self._task: asyncio.Task[None] | None = None
        self._published: dict[str, list[types.Diagnostic]] = {}
        #: The buffers that are owed an answer, even one that is the same as the last.
        self._owed: dict[str, None] = {}

    def soon(self, uri: str | None = None, seconds: float = _TYPING_PAUSE) -> None:
        if uri:
            self._owed[uri] = None
        self.stop()
        self._task = asyncio.create_task(self._check(seconds))

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    async def _check(self, delay: float) -> None:
        await asyncio.sleep(delay)
        found: dict[str, list[types.Diagnostic]] = {}
        checked: list[Analysis] = []
        buffers = list(server.project.buffers.values())
        for buffer in buffers:
            if not buffer.is_orphan and not buffer.path.endswith(REPORT_ENDING):
                self._check_buffer(buffer, checked, found)
        for buffer in buffers:
            if buffer.is_orphan:
                found.pop(buffer.uri, None)
        self._publish(found)
        for analysis in checked:
            for _ in warm(analysis.index):
                await asyncio.sleep(_BREATH)

    def _check_buffer(
        self, buffer: Buffer, checked: list[Analysis], found: dict[str, list[types.Diagnostic]]
    ) -> None:
        try:
            for analysis in server.project.analyses(buffer.path):
                if analysis not in checked:
                    checked.append(analysis)
                    self._add(analysis, found)
        except AtnError as error:
            found[buffer.uri] = [_at_top(error.message, "cannot-load")]
        except Exception as error:
            log.exception("checking %s failed", buffer.path)
            found[buffer.uri] = [_at_top(f"checking failed: {error!r}", "internal-error")]

    def _add(self, analysis: Analysis, found: dict[str, list[types.Diagnostic]]) -> None:
        # A file that two grammars share has the same findings in both.
        earlier = {(uri, _identity(each)) for uri in found for each in found[uri]}
        for finder in self.finders:
            for uri, diagnostic in finder(analysis):
                if not earlier or (uri, _identity(diagnostic)) not in earlier:
                    found.setdefault(uri, []).append(diagnostic)

    def _publish(self, found: dict[str, list[types.Diagnostic]]) -> None:
        for uri in {**self._owed, **self._published, **found}:
            diagnostics = found.get(uri, [])
            if uri in self._owed or diagnostics != self._published.get(uri, []):
                buffer = server.project.buffers.get(file_key(server.project.path(uri)))
                version = buffer.version if buffer else None
                params = types.PublishDiagnosticsParams(uri, diagnostics, version)
                server.text_document_publish_diagnostics(params)
        self._published, self._owed = found, {}


def _lint(analysis: Analysis) -> Iterator[tuple[str, types.Diagnostic]]:
    counts: dict[str, int] = {}
    # Errors come first, so that they are never among those left out.
    for diagnostic in sorted(analysis.diagnostics, key=lambda each: each.severity):
        counts[diagnostic.file] = counts.get(diagnostic.file, 0) + 1
        if counts[diagnostic.file] <= _MOST_IN_A_FILE:
            yield server.convert.uri(diagnostic.span), server.convert.diagnostic(diagnostic)


def _identity(diagnostic: types.Diagnostic) -> tuple[int, int, str]:
    return diagnostic.range.start.line, diagnostic.range.start.character, diagnostic.message


def _at_top(message: str, code: str) -> types.Diagnostic:
    top = types.Range(types.Position(0, 0), types.Position(0, 0))
    return types.Diagnostic(top, message, types.DiagnosticSeverity.Error, code, source="atn")


checker = Checker()
server.on_stale = checker.soon
