"""`atn test`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby

import click

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.cli.options import grammar_options, search_options
from atn_core.cli.output import Output
from atn_core.cli.reports import warn_of_faults
from atn_core.cli.terminal import one_line, say, warn
from atn_core.engine.trace import arc_title
from atn_core.examples.coverage import arc_coverage
from atn_core.examples.junit import Suite, junit_xml
from atn_core.examples.runner import Result, run_examples, save_updates
from atn_core.examples.suites import Job, plan
from atn_core.model.grammar import Grammar
from atn_core.parsing.parser import Parser
from atn_core.project.discovery import Failures
from atn_core.project.loader import files_of, load_grammar, settings_from
from atn_core.project.store import Store

_ARCS_LISTED = 10


@click.command("test")
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@click.option("--sentences", multiple=True, metavar="FILE", help="A sentence file to run.")
@click.option("--update", is_flag=True, help="Rewrite each expectation that is wrong or empty.")
@click.option("--record", is_flag=True, help="As --update, and add one wherever there is none.")
@click.option("--junit", "--junit-xml", metavar="FILE", help="Also write the results as JUnit XML.")
@click.option(
    "--coverage/--no-coverage",
    default=None,
    help=f"List every arc that no example takes, or none.  [default: the first {_ARCS_LISTED}]",
)
@click.option("-v", "--verbose", is_flag=True, help="List the examples that pass, too.")
@click.option("--start", metavar="STATE", help="Parse from this state.")
@search_options
@grammar_options
def command(
    paths: tuple[str, ...],
    sentences: tuple[str, ...],
    update: bool,
    record: bool,
    junit: str | None,
    coverage: bool | None,
    verbose: bool,
    start: str | None,
    engine: str,
    max_steps: int,
    max_seconds: float,
    lexicons: tuple[str, ...],
    dialect: str | None,
) -> int:
    """Run the examples in grammars and sentence files.

    A PATH is a grammar, a folder to search (by default the current one), or a sentence file to run
    in place of the grammar's own examples. The examples of a file run in order, as one dialogue.

    \b
      ;>> the pilot landed              must parse
      ;=> (S (NP THE PILOT) (V LAND))   optional: its first parse
      ;?> 2 parses                      optional: how many it has
      ;>> *pilot the landed             must be rejected
      ;?> known to fail: a reason       optional: its failure is expected

    \b
      atn test grammars --junit results.xml
      atn test english.atn sentences.txt

    Exits 0 if all pass, 1 if any fails, and 2 if something could not be run.
    """
    store, failures = Store(), Failures()
    report = Output(junit, [*paths, *sentences, *lexicons])
    planned = plan(paths, sentences, store, failures)
    suites = [Suite(file or "(searching)", error=message) for message, file in failures.items()]
    for failure in failures:
        warn(f"error: {one_line(failure)}")
    if junit:
        report.spare(_files_of(planned, store))
    for path, jobs in groupby(planned, key=lambda job: job.grammar):
        results: list[Result] = []
        try:
            grammar = load_grammar(path, settings_from(lexicons, dialect), store)
            parser = Parser(grammar, engine, Limits(max_steps, max_seconds))
            warn_of_faults(parser)
            for job in jobs:
                examples = job.examples(grammar, store)
                for result in run_examples(parser, examples, start, coverage=coverage is not False):
                    results.append(result)
                    if not (update or record):
                        _show(result, verbose)
            if update or record:
                results = save_updates(results, record)
                for result in results:
                    _show(result, verbose)
        except AtnError as error:
            warn(f"error: {one_line(str(error))}")
            suites.append(Suite(path, results, str(error)))
            continue
        suites.append(Suite(path, results))
        _summarise(grammar, results, coverage)
    if junit:
        report.write(junit_xml(suites))
    results = [result for suite in suites for result in suite.results]
    if any(suite.error for suite in suites):
        return 2
    if not results:
        raise AtnError("found no examples; write one in a comment, as in ;>> the pilot landed")
    if len(suites) > 1:
        say(f"\n{len(suites)} grammars: {_tally(results)}")
    return max(2 if each.verdict == "error" else int(not each.passed) for each in results)


def _files_of(jobs: Sequence[Job], store: Store) -> Iterator[str]:
    for job in jobs:
        yield from filter(None, job)
        with suppress(AtnError):  # reported when the job is run
            yield from files_of(job.grammar, store)


def _show(result: Result, verbose: bool) -> None:
    where = one_line(f"{result.example.span}: {result.example.title}")
    for note in result.example.unread_notes:
        advice = "write a number of parses, or known to fail, once each"
        warn(one_line(f"warning: {note}: this line is taken as a remark; after ;?> {advice}"))
    if result.passed:
        if verbose or result.verdict == "updated":
            word = {"passed": "ok", "known": "known to fail"}.get(result.verdict, result.verdict)
            say(f"{word} {where}")
        return
    say(f"{'ERROR' if result.verdict == 'error' else 'FAIL'} {where}")
    say(f"  {one_line(result.summary)}")
    for line in result.details:
        say(f"    {one_line(line)}")
    say()


def _tally(results: Sequence[Result]) -> str:
    verdicts = Counter(result.verdict for result in results)
    counts = {
        "passed": verdicts["passed"],
        "updated": verdicts["updated"],
        "known to fail": verdicts["known"],
        "failed": sum(not result.passed for result in results),
    }
    return ", ".join(f"{n} {what}" for what, n in counts.items() if n) or "no examples"


def _share(name: str, part: int, whole: int, what: str) -> None:
    if whole:
        # Rounded down, so that 100% means all.
        say(f"  {name + ':':<16}{part} of {whole} {what} ({100 * part // whole}%)")


def _summarise(grammar: Grammar, results: Sequence[Result], coverage: bool | None) -> None:
    say(f"{one_line(grammar.path)}: {_tally(results)}")
    good = [result.actual is not None for result in results if result.example.must_parse]
    bad = [result.actual is not None for result in results if not result.example.must_parse]
    _share("coverage", sum(good), len(good), "sentences parse")
    _share("overgeneration", sum(bad), len(bad), "starred sentences parse")
    if coverage is False or not good:
        return
    counts = arc_coverage(grammar, (arc for result in results for arc in result.arcs))
    untaken = [count for count in counts if not count.times]
    _share("arcs", len(counts) - len(untaken), len(counts), "are taken")
    listed = untaken if coverage else untaken[:_ARCS_LISTED]
    for arc, owner, _ in listed:
        say(one_line(f"    {arc.span}: not taken: {arc_title(arc)}{f' in {owner}' * bool(owner)}"))
    if more := len(untaken) - len(listed):
        say(f"    and {more} more; --coverage lists them all")
