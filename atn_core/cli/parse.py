"""`atn parse`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from typing import cast

import click

from atn_core.base.limits import Limits
from atn_core.cli.dialogue_file import LOAD_HELP, load_network, network_text, read_network
from atn_core.cli.options import grammar_options, search_options, text_options
from atn_core.cli.output import Output, files_read
from atn_core.cli.reports import (
    Report,
    Request,
    make_parser,
    print_reports,
    reports_of,
    warn_of_faults,
)
from atn_core.cli.sentences import sentences_from
from atn_core.cli.terminal import warn
from atn_core.engine.trace import Tracing, usual_tracing
from atn_core.parsing.parser import Parser
from atn_core.project.loader import settings_from
from atn_core.project.settings import named_encoding
from atn_core.syntax.atoms import fold

_POSITIVE = click.IntRange(min=1)


@click.command("parse")
@click.argument("grammar")
@click.argument("sentences", nargs=-1, metavar="[SENTENCE]...")
@grammar_options
@click.option("--start", metavar="STATE", help="Begin at this state.")
@text_options("By default, one a line.")
@click.option("--all", "every", is_flag=True, help="Give every parse, not just the first.")
@click.option("--parses", "most", type=_POSITIVE, metavar="N", help="Give at most N parses.")
@click.option("--count", is_flag=True, help="Give the number of parses.")
@click.option(
    "--fragments",
    is_flag=True,
    help="For a rejected sentence, give the fewest phrases and lone words that cover it.",
)
@click.option("--trace", is_flag=True, help="Trace every state and register.")
@click.option(
    "--trace-state", multiple=True, metavar="STATE", help="Trace this state, or all: '*'."
)
@click.option(
    "--trace-reg", multiple=True, metavar="NAME", help="Trace this register, or all: '*'."
)
@click.option("--trace-arcs", is_flag=True, help="Trace each arc tried, and why it fails.")
@click.option(
    "--explain/--no-explain",
    default=None,
    help="Explain every rejection and ambiguity in full, or none. "
    "By default, the cause of the first 20 rejections.",
)
@click.option(
    "--format",
    "style",
    type=click.Choice(["sexp", "tree", "json"]),
    default="sexp",
    show_default=True,
)
@click.option("--jobs", type=_POSITIVE, default=1, metavar="N", help="Use N processes.")
@search_options
@click.option(
    "--network",
    metavar="FILE",
    help="At the end, write the semantic network to a .json, .dot or .svg file.",
)
@click.option("--load-network", "earlier", metavar="FILE", help=LOAD_HELP)
def command(
    grammar: str,
    sentences: tuple[str, ...],
    lexicons: tuple[str, ...],
    dialect: str | None,
    start: str | None,
    kind: str | None,
    tags: dict[str, list[str]],
    every: bool,
    most: int | None,
    count: bool,
    fragments: bool,
    trace: bool,
    trace_state: tuple[str, ...],
    trace_reg: tuple[str, ...],
    trace_arcs: bool,
    explain: bool | None,
    engine: str,
    style: str,
    jobs: int,
    max_steps: int,
    max_seconds: float,
    network: str | None,
    earlier: str | None,
) -> int:
    """Parse sentences with GRAMMAR: those given, or else one a line from standard input.

    Exits 0 when all parse, 1 when any is rejected, and 2 on an error or a limit.
    """
    if every + bool(most) + count > 1:
        raise click.UsageError("choose one of --all, --parses and --count")
    settings = settings_from(lexicons, dialect, start)
    limits = Limits(max_steps, max_seconds)
    new_parser = partial(
        _with_network, partial(make_parser, grammar, settings, engine, limits, tags), earlier
    )
    parser = new_parser()
    written = Output(network, files_read(parser.grammar))
    parser.start_state()
    warn_of_faults(parser)
    chosen = Tracing({*map(fold, trace_state)}, {*map(fold, trace_reg)})
    tracing = usual_tracing() if trace else chosen
    if trace_arcs:
        tracing.states = tracing.arcs = tracing.states or {"*"}
    request = Request(None if every else most or 1, count, style, tracing, explain, fragments)
    if not (sentences or kind) and sys.stdin and sys.stdin.isatty():
        warn("Type one sentence a line. `atn repl` has history and more.")
    if jobs > 1 and (reason := _needs_one_process(parser, tracing)):
        warn(f"note: using one process, because {reason}")
        jobs = 1
    given = sentences_from(sentences, named_encoding(grammar), kind)
    reports: Iterator[Report] = reports_of(parser, given, request)
    if jobs > 1:
        from atn_core.cli.jobs import lines_on_standard_input, parallel_reports, with_progress

        reports = parallel_reports(parser, new_parser, given, request, jobs)
        if sys.stderr.isatty():
            is_by_line = kind not in ("text", "conllu")
            total = (len(sentences) or lines_on_standard_input()) if is_by_line else None
            reports = with_progress(reports, total)
    with closing(cast("Generator[Report, None, None]", reports)):
        code = print_reports(reports)
    if network:
        written.write(network_text(parser, network))
    return code


def _with_network(new_parser: Callable[[], Parser], network: str | None) -> Parser:
    parser = new_parser()
    if network:
        load_network(parser, network, read_network(network))
    return parser


def _needs_one_process(parser: Parser, tracing: Tracing) -> str | None:
    if parser.traits.keeps_state:
        return "this grammar may keep state between sentences"
    return "a trace must stay in order" if tracing or parser.runtime.service(Tracing) else None
