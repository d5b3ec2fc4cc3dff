"""Runs a grammar's examples when it is saved or the editor asks, and shows those that fail."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.examples.reader import Example, grammar_examples
from atn_core.examples.runner import Result, updates
from atn_core.lint.diagnostic import Fix
from atn_core.model.grammar import Grammar
from atn_core.project.snapshot import Snapshot, snapshot_of
from atn_ls.arguments import Arguments
from atn_ls.features.diagnostics import checker
from atn_ls.features.parse import run_job
from atn_ls.jobs.messages import Json
from atn_ls.project import REPORT_ENDING, Analysis
from atn_ls.server import server


class _Run(NamedTuple):
    snapshot: Snapshot
    #: Under `_keyed`'s keys, so that a failure stays with its example as the lines move.
    failures: dict[object, Json]
    uncovered: list[Json]


_TAGS = "text_document.publish_diagnostics.tag_support.value_set"
_latest: dict[str, _Run] = {}
_running: dict[str, asyncio.Task[None]] = {}


@server.command("atn.examples")
async def examples(arguments: Arguments) -> list[Json]:
    cursor = server.cursors(arguments.required("uri", str))[0]
    place = server.convert.places.place
    return [
        {"sentence": each.sentence, "mustParse": each.must_parse, **place(each.span)}
        for each in grammar_examples(cursor.grammar)
    ]


@server.command("atn.test")
async def test(arguments: Arguments) -> Json:
    cursor = server.cursors(arguments.required("uri", str))[0]
    lines = arguments.optional("lines", list)
    chosen = [
        number
        for number, each in enumerate(grammar_examples(cursor.grammar))
        if lines is None
        or (
            each.span.source is cursor.source
            and cursor.source.position(each.span.start)[0] in lines
        )
    ]
    report: Json = await run_job("test", cursor.grammar, chosen=chosen)
    return report


def run_after_save(path: str) -> None:
    if server.project.settings.runs_examples and not path.endswith(REPORT_ENDING):
        with contextlib.suppress(AtnError):
            for analysis in server.project.analyses(path):
                main = analysis.grammar.path
                if main in _running:
                    _running[main].cancel()
                _running[main] = asyncio.create_task(_run(analysis.grammar))


async def _run(grammar: Grammar) -> None:
    keys, snapshot = list(_keyed(grammar)), snapshot_of(grammar)
    report: Json = {"results": [], "arcs": []}
    # What keeps a grammar from running at all is among the linter's findings.
    with contextlib.suppress(AtnError):
        report = await run_job("test", grammar, chosen=list(range(len(keys)))) if keys else report
    results = zip(keys, report["results"], strict=False)
    failures = {key: result for key, result in results if not result["passed"]}
    uncovered = [arc for arc in report["arcs"] if not arc["count"]]
    _latest[grammar.path] = _Run(snapshot, failures, uncovered)
    del _running[grammar.path]
    checker.soon(server.convert.places.uri(grammar.path), seconds=0)


def _keyed(grammar: Grammar) -> dict[object, Example]:
    keyed: dict[object, Example] = {}
    repeats: dict[object, int] = {}
    for example in grammar_examples(grammar):
        text = (example.span.source.path, example.extent.text)
        repeats[text] = repeats.get(text, 0) + 1
        keyed[text, repeats[text]] = example
    return keyed


def failing_examples(grammar: Grammar) -> list[tuple[Example, Json]]:
    run = _latest.get(grammar.path)
    if not (run and run.failures and server.project.settings.runs_examples):
        return []
    return [
        (each, run.failures[key]) for key, each in _keyed(grammar).items() if key in run.failures
    ]


def acceptance(example: Example, result: Json) -> Fix | None:
    """What `atn test --update` would do to this example."""
    found = Result(
        example,
        result["verdict"],
        actual=result.get("actual"),
        printed=result["printed"],
        parse_count=result.get("count"),
    )
    title = "Accept the actual parse" if example.parse else "Accept the actual result"
    title = "Remove the mark of a known failure" if found.verdict == "fixed" else title
    return Fix(title, tuple(edits)) if (edits := updates([found])) else None


def _diagnostics(analysis: Analysis) -> Iterator[tuple[str, types.Diagnostic]]:
    grammar, convert, settings = analysis.grammar, server.convert, server.project.settings
    for example, result in failing_examples(grammar):
        message = f"this example {result['message']}"
        if result["verdict"] == "error":
            message = result["message"]
        where, severity = convert.range(example.sentence_span), types.DiagnosticSeverity.Error
        diagnostic = types.Diagnostic(where, message, severity, "failing-example", source="atn")
        yield convert.uri(example.span), diagnostic
    run, faded = _latest.get(grammar.path), types.DiagnosticTag.Unnecessary
    is_wanted = settings.shows_uncovered and settings.runs_examples
    for arc in run.uncovered if run and is_wanted and run.snapshot == snapshot_of(grammar) else ():
        diagnostic = types.Diagnostic(
            types.Range(*(types.Position(**arc["range"][edge]) for edge in ("start", "end"))),
            "no example takes this arc",
            types.DiagnosticSeverity.Hint,
            "uncovered-arc",
            source="atn",
            tags=[faded] if faded in (convert.client_has(_TAGS) or ()) else None,
        )
        yield arc["uri"], diagnostic


checker.finders.append(_diagnostics)
