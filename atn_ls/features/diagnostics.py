"""Publishes what the linter finds in every grammar that has a file open."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable
from itertools import product
from typing import TypeAlias

from lsprotocol import types

from atn_core.base.errors import AtnError, NotTextError
from atn_core.ide.symbols.prebuild import warm
from atn_core.lint.diagnostic import Diagnostic, Severity
from atn_core.lint.runner import agreed
from atn_ls.features.rule_pages import link_rules
from atn_ls.pace import BREATH_SECONDS
from atn_ls.project import REPORT_ENDING, Analysis, Buffer
from atn_ls.server import log, server

#: Gives a grammar's diagnostics other than the linter's, each with the URI of its file.
Finder: TypeAlias = Callable[[Analysis], Iterable[tuple[str, types.Diagnostic]]]
_Found: TypeAlias = dict[str, list[types.Diagnostic]]

_TYPING_PAUSE = 0.05
_MOST_IN_A_FILE = 1_000


class Checker:
    def __init__(self) -> None:
        self.finders: list[Finder] = []
        self._task: asyncio.Task[None] | None = None
        self._published: _Found = {}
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
        # If a request held the loop through the pause, the next keystroke may be waiting.
        await asyncio.sleep(delay / 4)
        project, found = server.project, {}
        # Those just edited go first, as a directive in one may change which grammar another is in.
        buffers = sorted(project.buffers.values(), key=lambda b: b.uri not in self._owed)
        for twin in list(project.twins.values()):
            project.focus(twin.uri)
            found[twin.uri] = self._find([twin], {}).get(twin.uri, [])
        for buffer in buffers if found else ():
            project.focus(buffer.uri)
        analyses: dict[Analysis, None] = {}
        self._publish(found | self._find(buffers, analyses))
        for analysis in analyses:
            for _ in warm(analysis.index):
                await asyncio.sleep(BREATH_SECONDS)

    def _find(self, buffers: list[Buffer], analyses: dict[Analysis, None]) -> _Found:
        """Adds the grammars that were checked to `analyses`."""
        failures: _Found = {}
        for buffer in buffers:
            if buffer.is_orphan:
                failures[buffer.uri] = []
            elif not buffer.path.endswith(REPORT_ENDING):
                try:
                    analyses |= dict.fromkeys(_checked(buffer))
                except AtnError as error:
                    # A flex scanner or a spelling dictionary only shares the extension.
                    if not (
                        isinstance(error, NotTextError) and server.project.is_lexicon(buffer.path)
                    ):
                        failures[buffer.uri] = [_at_top(error.message, "cannot-load")]
                except Exception as error:
                    log.exception("checking %s failed", buffer.path)
                    failures[buffer.uri] = [
                        _at_top(f"checking failed: {error!r}", "internal-error")
                    ]
        found = _findings(analyses)
        for finder, analysis in product(self.finders, analyses):
            for uri, diagnostic in finder(analysis):
                found.setdefault(uri, []).append(diagnostic)
        return found | failures

    def _publish(self, found: _Found) -> None:
        buffers = [*server.project.buffers.values(), *server.project.twins.values()]
        versions = {buffer.uri: buffer.version for buffer in buffers}
        for uri in {**self._owed, **self._published, **found}:
            link_rules(diagnostics := found.get(uri, []))
            if uri in self._owed or diagnostics != self._published.get(uri, []):
                params = types.PublishDiagnosticsParams(uri, diagnostics, versions.get(uri))
                server.text_document_publish_diagnostics(params)
        self._published, self._owed = found, {}


def _checked(buffer: Buffer) -> list[Analysis]:
    analyses = server.project.analyses(buffer.path)
    for analysis in analyses:
        analysis.diagnostics()
    return analyses


def _findings(analyses: Iterable[Analysis]) -> _Found:
    """In a file that several grammars share, they are weighed as `atn-check` weighs them."""
    verdicts: dict[str, list[list[Diagnostic]]] = {}
    for analysis in analyses:
        for source in (document.source for document in analysis.documents.values()):
            own = [each for each in analysis.diagnostics() if each.span.source is source]
            verdicts.setdefault(server.convert.places.uri(source.path), []).append(own)
    return {
        uri: list(map(server.convert.diagnostic, _worst(agreed(each))))
        for uri, each in verdicts.items()
    }


def _worst(found: list[Diagnostic]) -> list[Diagnostic]:
    if len(found) <= _MOST_IN_A_FILE:
        return found
    return sorted(found, key=lambda each: each.severity is not Severity.ERROR)[:_MOST_IN_A_FILE]


def _at_top(message: str, code: str) -> types.Diagnostic:
    top = types.Range(types.Position(0, 0), types.Position(0, 0))
    return types.Diagnostic(top, message, types.DiagnosticSeverity.Error, code, source="atn")


checker = Checker()
server.on_stale = checker.soon
