"""`atn corpus`."""

from __future__ import annotations

import json
import os
import re
import sqlite3
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from tempfile import TemporaryFile
from typing import Any

import click

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.cli.check.formats import report_pieces
from atn_core.cli.check.text import describe
from atn_core.cli.corpus.findings import PAGES, finding_of
from atn_core.cli.corpus.report import report_lines
from atn_core.cli.jobs import spread, with_progress
from atn_core.cli.options import grammar_options, search_options, text_options
from atn_core.cli.output import Output, files_read
from atn_core.cli.reports import make_parser, warn_of_faults
from atn_core.cli.sentences import lines_of_file
from atn_core.cli.terminal import one_line, say, wants_colour, warn
from atn_core.corpus.runs import HEADER, Comparison, saved_line
from atn_core.corpus.summary import Summary
from atn_core.corpus.texts import Sentence, read_text
from atn_core.corpus.verdicts import Verdict, judge
from atn_core.project.loader import settings_from
from atn_core.project.settings import named_encoding

_POSITIVE = click.IntRange(min=1)
_TEXT_EXTENSIONS = (".txt", ".md", ".conllu")


def _range(context: click.Context, parameter: click.Parameter, value: str | None) -> range:
    if value is None:
        return range(sys.maxsize)
    if (ends := re.fullmatch(r"(\d{1,9})-(\d{1,9})", value)) and int(ends[1]) <= int(ends[2]):
        return range(int(ends[1]), int(ends[2]) + 1)
    raise click.BadParameter("write the least and the most, as in 5-40")


@click.command("corpus")
@click.argument("grammar")
@click.argument("texts", nargs=-1, required=True, metavar="PATH...")
@grammar_options
@click.option("--start", metavar="STATE", help="Begin at this state.")
@text_options("By default, told by its look.")
@click.option("--use-tags", is_flag=True, help="Parse CoNLL-U's words and tags, not its text.")
@click.option(
    "--length", callback=_range, metavar="N-M", help="Take only sentences of so many words."
)
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "json", "github", "sarif"], case_sensitive=False),
    default="text",
    help="How to write the rejected sentences. Unless as text, the summary is on standard error.",
)
@click.option("--quiet", "-q", is_flag=True, help="Give only the summary.")
@click.option("--top", type=_POSITIVE, default=10, metavar="N", help="List N of each kind: 10.")
@click.option(
    "--parses", "most", type=_POSITIVE, default=5, metavar="N", help="Count up to N parses: 5."
)
@click.option("--summary", "summary_path", metavar="FILE", help="Write the summary as JSON.")
@click.option("--save", metavar="FILE", help="Save the run, for --compare.")
@click.option("--compare", metavar="FILE", help="Show what has changed since this saved run.")
@click.option(
    "--fail-under",
    type=click.FloatRange(0, 100),
    default=100,
    metavar="PERCENT",
    help="Exit 1 only if fewer parse.",
)
@click.option("--jobs", type=_POSITIVE, default=1, metavar="N", help="Use N processes.")
@search_options
def command(
    grammar: str,
    texts: tuple[str, ...],
    lexicons: tuple[str, ...],
    dialect: str | None,
    start: str | None,
    kind: str | None,
    tags: dict[str, list[str]],
    use_tags: bool,
    length: range,
    style: str,
    quiet: bool,
    top: int,
    most: int,
    summary_path: str | None,
    save: str | None,
    compare: str | None,
    fail_under: float,
    jobs: int,
    engine: str,
    max_steps: int,
    max_seconds: float,
) -> int:
    """Parse texts with GRAMMAR, and tell what to work on next.

    A PATH is a file, a folder of .txt, .md and .conllu files, or - for standard input. Exits 0 when
    all sentences parse, 1 when any is rejected, and 2 on an error or a limit.
    """
    settings, limits = settings_from(lexicons, dialect, start), Limits(max_steps, max_seconds)
    new_parser = partial(make_parser, grammar, settings, engine, limits, tags)
    parser, paths = new_parser(), [path for text in texts for path in _files(text)]
    parser.start_state()
    inputs = [*files_read(parser.grammar), *paths]
    saved = Output(save, inputs)
    summed_up = Output(summary_path, [*inputs, *filter(None, [compare])])
    if save and summary_path and os.path.realpath(save) == os.path.realpath(summary_path):
        raise click.UsageError("--save and --summary need a file each")
    warn_of_faults(parser)
    if jobs > 1 and parser.traits.keeps_state:
        warn("note: using one process, because this grammar may keep state between sentences")
        jobs = 1

    def sentences() -> Iterator[Sentence]:
        for path in paths:
            for each in read_text(path, lines_of_file(path, named_encoding(grammar)), kind):
                if each.length in length:
                    is_plain = each.gold and not use_tags
                    yield each._replace(text=str(each.text)) if is_plain else each

    with ExitStack() as stack:
        store = stack.enter_context(closing(sqlite3.connect("")))  # a temporary file
        summary = Summary(store, top)
        takers: list[Callable[[Verdict], object]] = [summary.add]
        if compare:
            comparison = Comparison(store, compare, lines_of_file(compare, limit=-1), top)
            takers.append(comparison.add)
        if save:
            run = stack.enter_context(TemporaryFile())
            run.write(f"{HEADER}\n".encode())
            takers.append(lambda verdict: run.write(f"{saved_line(verdict)}\n".encode()))
        work = partial(judge, most=most)
        verdicts = (work(parser, sentence) for sentence in sentences())
        if jobs > 1:
            verdicts = stack.enter_context(closing(spread(new_parser, sentences(), work, jobs)))
        if sys.stderr.isatty():
            total = sum(1 for _ in sentences()) if all(map(os.path.isfile, paths)) else None
            verdicts = stack.enter_context(closing(with_progress(verdicts, total)))
        _write_findings(_failures(verdicts, takers), None if quiet else style)
        figures: dict[str, Any] = summary.to_json() | (
            {"changes": comparison.to_json()} if compare else {}
        )
        if not figures["sentences"]:
            raise AtnError(f"found no sentence in {', '.join(texts)}")
        is_own = (quiet or style == "text") and "-" not in (save, summary_path)
        for line in report_lines(figures, most):
            (say if is_own else warn)(one_line(line))
        if save:
            saved.copy(run)
    if summary_path:
        summed_up.write(json.dumps(figures, indent=2) + "\n")
    if figures["limit"] or figures["error"]:
        return 2
    return int(100 * figures["parsed"] < fail_under * figures["sentences"])


def _files(path: str) -> list[str]:
    if path != "-" and not os.path.exists(path):
        raise AtnError(f"cannot read {path}: no such file or directory")
    if not os.path.isdir(path):
        return [path]
    found = []
    for folder, inner, names in os.walk(path):
        inner[:] = [name for name in inner if not name.startswith(".")]
        found += [os.path.join(folder, n) for n in names if n.lower().endswith(_TEXT_EXTENSIONS)]
    return sorted(found)


def _failures(
    verdicts: Iterable[Verdict], takers: list[Callable[[Verdict], object]]
) -> Iterator[Verdict]:
    """Those that did not parse. On the way, every verdict goes to each of the takers."""
    for verdict in verdicts:
        for take in takers:
            take(verdict)
        if not verdict.is_parsed:
            yield verdict


def _write_findings(failures: Iterator[Verdict], style: str | None) -> None:
    if style in (None, "text"):
        colour = wants_colour()
        for verdict in failures:
            if style:
                print(describe(finding_of(verdict), colour), end="\n\n")
    else:
        for piece in report_pieces(style, map(finding_of, failures), PAGES):
            print(piece)
