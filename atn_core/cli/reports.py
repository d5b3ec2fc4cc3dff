"""What `atn parse` prints for each sentence."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from atn_core.base.limits import Limits
from atn_core.cli.terminal import one_line, say, warn
from atn_core.diagrams.trees import tree_lines
from atn_core.engine.trace import TraceLine, Tracer, Tracing
from atn_core.lexicon.describing import unknown_words
from atn_core.lisp.printer import show
from atn_core.lisp.values import sym
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.settings import Settings
from atn_core.syntax.atoms import fold

#: An explanation takes far longer than a parse, and nobody reads thousands.
EXPLAINED_REJECTIONS = 20
_EXIT_CODES = {"parsed": 0, "rejected": 1, "limit": 2, "error": 2}
_MOST_TRACE_IN_JSON = 200_000
_MOST_FAULTS = 5
_LONGEST_ECHO = 200


class Request(NamedTuple):
    most: int | None = 1
    counts: bool = False
    style: str = "sexp"
    #: None to trace only what the grammar asks to.
    tracing: Tracing | None = None
    #: None to explain the first few rejections, and no ambiguities.
    explain: bool | None = None
    fragments: bool = False


class Report(NamedTuple):
    sentence: str
    status: str
    output: list[str]
    messages: list[str]


def make_parser(
    path: str, settings: Settings, engine: str, limits: Limits, tags: dict[str, list[str]]
) -> Parser:
    parser = Parser(load_grammar(path, settings), engine, limits)
    parser.tags.chosen = {fold(tag): [sym(fold(name)) for name in tags[tag]] for tag in tags}
    return parser


def reports_of(parser: Parser, sentences: Iterable[str], request: Request) -> Iterator[Report]:
    rejections = 0
    for sentence in sentences:
        report = report_on(parser, sentence, request, rejections < EXPLAINED_REJECTIONS)
        rejections += report.status == "rejected"
        yield report


def report_on(parser: Parser, sentence: str, request: Request, may_explain: bool) -> Report:
    """A trace in text is printed as it happens, since it may be very long."""
    tracing = request.tracing or parser.runtime.service(Tracing)
    trace: list[dict[str, object]] = []

    def write(line: TraceLine) -> None:
        if request.style != "json":
            print(one_line(str(line)))
        elif len(trace) < _MOST_TRACE_IN_JSON:
            trace.append({"text": line.text, "depth": line.event.depth})

    explains = may_explain if request.explain is None else request.explain
    tracer = Tracer(write, tracing) if tracing else None
    outcome = parser.run(
        sentence,
        None,
        request.most,
        request.counts,
        tracer,
        explain=explains,
        fragments=request.fragments,
    )
    if request.style == "json":
        record = outcome.to_json() | ({"trace": trace} if tracing else {})
        if request.explain:
            record["explanation"] = [reason.advised for reason in outcome.explanation]
        output = [json.dumps(record)]
    else:
        output = list(_text(outcome, request))
    return Report(sentence, outcome.status, output, _messages(parser, outcome, request))


def _text(outcome: Outcome, request: Request) -> Iterator[str]:
    if outcome.printed:
        yield outcome.printed.removesuffix("\n")
    if request.counts:
        outcome.values = outcome.parses = []
    if request.style == "tree":
        for index, value in enumerate(outcome.fragments or outcome.values):
            yield from [""] * bool(index)
            yield from tree_lines(value)
    else:
        yield from outcome.parses
        yield from map(show, outcome.fragments or ())
    if outcome.count is not None:
        yield str(outcome.count)


def _messages(parser: Parser, outcome: Outcome, request: Request) -> list[str]:
    sentence = outcome.sentence[:_LONGEST_ECHO] + "…" * (len(outcome.sentence) > _LONGEST_ECHO)
    shown = outcome.reasons(None if request.explain else "--explain")
    reasons = [f"  {r.span}: {r.advised}" if r.span else f"  {r.advised}" for r in shown]
    if outcome.error:
        return [f"{outcome.status}: {outcome.error}", f"  while parsing: {sentence}"]
    if outcome.status == "rejected":
        unknown = [] if reasons else dict.fromkeys(unknown_words(parser.reader, outcome.sentence))
        return [f"no parse: {sentence}", *reasons, *(f"  unknown word: {w}" for w in unknown)]
    return [f"ambiguous: {sentence}", *reasons] if reasons else []


def print_reports(reports: Iterable[Report]) -> int:
    """Gives the exit code."""
    code = 0
    for report in reports:
        for line in report.output:
            say(line)
        for message in report.messages:
            warn(one_line(message))
        # Another program may be waiting for this answer before it sends the next sentence.
        sys.stdout.flush()
        code = max(code, _EXIT_CODES[report.status])
    return code


def warn_of_faults(parser: Parser) -> None:
    """A grammar with lint errors still runs, but its user should know."""
    from atn_core.lint.runner import check_grammar

    found = check_grammar(parser.grammar)
    errors = [each for each in found if each.severity == "error" or each.rule == "unknown-encoding"]
    for error in errors[:_MOST_FAULTS]:
        place = f"{error.file}:{error.line}:{error.column}"
        warn(one_line(f"warning: {place}: {error.message} [{error.rule}]"))
    if len(errors) > _MOST_FAULTS:
        warn(f"warning: {len(errors) - _MOST_FAULTS} more errors; atn-check lists them all")
    for fault in [f for d in parser.grammar.dictionaries for f in d.faults][:_MOST_FAULTS]:
        warn(one_line(f"warning: {fault.node.span}: {fault.message} [malformed-entry]"))
    for failure in parser.warnings:
        warn(one_line(f"warning: {failure}"))
