"""`atn.parse`, and the commands that look into a run or its dialogue."""

from __future__ import annotations

from typing import Any

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.diagrams.trees import TREE_FORMATS
from atn_core.examples.reader import grammar_examples
from atn_core.ide.features.sentence_here import entry_at, example_at, sentence_at
from atn_core.ide.symbols.cursor import Cursor
from atn_core.model.grammar import Grammar
from atn_core.project.snapshot import snapshot_of
from atn_ls.arguments import Arguments
from atn_ls.features.report import show_report
from atn_ls.jobs.messages import (
    MAX_PARSES,
    PAGE_LINES,
    Context,
    Json,
    Question,
    Utterance,
    failed_parse,
)
from atn_ls.server import server

_NO_SENTENCE = (
    "there is no sentence here; write one on a ;>> line or in a comment, or select one, "
    "and ask again there"
)


async def run_job(job: str, grammar: Grammar, **arguments: Any) -> Any:
    """A job on a grammar as it stands in the editor."""
    limits = Limits(seconds=server.project.settings.seconds)
    context = Context(snapshot_of(grammar), server.convert.places, limits)
    return await server.host.call(job, context=context, **arguments)


@server.command("atn.parse")
async def parse(arguments: Arguments) -> Json:
    uri, position = arguments.required("uri", str), arguments.position
    sentence, start = arguments.optional("sentence", str), arguments.optional("start", str)
    most = MAX_PARSES if arguments.optional("all", bool) else 1
    most = min(most, arguments.optional("most", int) or most)
    flags = ("again", "aside", "arcs", "show")
    again, aside, arcs, show = (bool(arguments.optional(name, bool)) for name in flags)
    traces = arguments.optional("trace", bool) is not False
    example = arguments.optional("example", int)
    try:
        cursor = server.cursors(uri, position)[0]
        if not cursor.grammar.documents:
            raise AtnError("no grammar uses this lexicon; name it with ;; atn: lexicon=…")
        if position and sentence is None:
            sentence = sentence_at(cursor)
        if position and example is None:
            example = _example_number(cursor, sentence)
        if start is None:
            entry = entry_at(cursor) if position else None
            state = cursor.grammar.start if entry is None else entry
            start = None if state is None else str(state)
        if sentence is None:
            if show:
                server.tell(_NO_SENTENCE)
            return failed_parse("", start, _NO_SENTENCE) | {"needsSentence": True}
        if arguments.optional("dryRun", bool):
            return failed_parse(sentence, start, "nothing was run") | {"example": example}
        is_usual = start == str(cursor.grammar.start)
        utterance = Utterance(sentence, None if is_usual else start, most)
        question = Question(utterance, example, again, aside, traces, arcs)
        result: Json = await run_job("parse", cursor.grammar, question=question)
    except AtnError as error:
        result = failed_parse(sentence or "", start, str(error))
    if show:
        await show_report(result)
    return result


def _example_number(cursor: Cursor, sentence: str | None) -> int | None:
    example = example_at(cursor)
    if example is None or example.sentence != sentence:
        return None
    spans = [each.span for each in grammar_examples(cursor.grammar)]
    return spans.index(example.span) if example.span in spans else None


@server.command("atn.trace")
async def trace(arguments: Arguments) -> Any:
    chosen = arguments.optional("filter", str) or "all"
    if chosen not in ("all", "path"):
        raise arguments.wrong("filter", '"all" or "path"')
    limit = arguments.optional("limit", int)
    return await server.host.call(
        "trace",
        run=arguments.required("run", int),
        parse=(arguments.optional("parse", int) or 0) if chosen == "path" else None,
        offset=arguments.optional("offset", int) or 0,
        limit=PAGE_LINES if limit is None else limit,
    )


@server.command("atn.step")
async def step(arguments: Arguments) -> Any:
    run, number = arguments.required("run", int), arguments.required("step", int)
    return await server.host.call("step", run=run, step=number)


@server.command("atn.origins")
async def origins(arguments: Arguments) -> Any:
    run, number = arguments.required("run", int), arguments.optional("parse", int) or 0
    return await server.host.call("origins", run=run, parse=number)


@server.command("atn.tree")
async def tree(arguments: Arguments) -> Any:
    run, number = arguments.required("run", int), arguments.optional("parse", int) or 0
    style = arguments.optional("format", str) or "svg"
    if style not in TREE_FORMATS:
        raise arguments.wrong("format", f"one of {', '.join(TREE_FORMATS)}")
    return await server.host.call("tree", run=run, parse=number, style=style)


@server.command("atn.reset")
async def reset(arguments: Arguments) -> None:
    for cursor in server.cursors(arguments.required("uri", str)):
        await server.host.call("reset", path=cursor.grammar.path)
