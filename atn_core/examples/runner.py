"""Runs examples in order, as one dialogue, and says why each failure fails."""

from __future__ import annotations

import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from atn_core.examples.coverage import arcs_taken
from atn_core.examples.expectations import (
    expectation_edits,
    normal_form,
    removed,
    same_output,
    same_parse,
    tree_diff,
)
from atn_core.examples.reader import Example
from atn_core.model.grammar import Arc
from atn_core.parsing.outcome import Outcome
from atn_core.parsing.parser import Parser
from atn_core.syntax.source import Edit, Source, apply_edits
from atn_core.syntax.writing import write_source

#: "accepted" is overgeneration; "error" is a limit, or a fault in grammar code. An example
#: that is marked as known to fail is "known" while it does, and then "fixed".
Verdict = Literal[
    "passed", "updated", "rejected", "accepted", "different", "error", "known", "fixed"
]


class Result(NamedTuple):
    example: Example
    verdict: Verdict
    #: One line that says what is wrong, and further lines: a diff, or why there is no parse.
    summary: str = ""
    details: Sequence[str] = ()
    #: The first parse as printed, if there is one, and what the grammar wrote.
    actual: str | None = None
    printed: str = ""
    #: The number of parses, if the example expects one.
    parse_count: int | None = None
    #: The arcs on the path of the first parse, if they were asked for.
    arcs: Sequence[Arc] = ()
    seconds: float = 0.0

    @property
    def passed(self) -> bool:
        """Nothing needs attention, which is also true of a known failure."""
        return self.verdict in ("passed", "updated", "known")

    @property
    def message(self) -> str:
        return "\n".join([self.summary, *self.details])

    @property
    def expected(self) -> str | None:
        """The parse expected, printed as `actual` is."""
        parse = self.example.parse
        return (normal_form(parse.text) or parse.text) if parse else None


def run_examples(
    parser: Parser,
    examples: Sequence[Example],
    start: str | None = None,
    only: Collection[Example] | None = None,
    coverage: bool = True,
) -> Iterator[Result]:
    """Starts a new dialogue. With `only`, the examples before those run too, but unreported."""
    parser.reset()
    wanted = set(examples if only is None else only)
    for example in examples:
        if not wanted:
            return
        count = bool(example.parse_count)
        if example not in wanted:
            parser.run(example.sentence, start, count=count)
            continue
        wanted.remove(example)
        began = time.perf_counter()
        explain = example.must_parse
        outcome = parser.run(
            example.sentence, start, count=count, explain=explain, paths=coverage and explain
        )
        yield judge(example, outcome)._replace(
            arcs=arcs_taken(outcome.paths[0]) if outcome.paths else (),
            seconds=time.perf_counter() - began,
        )


def judge(example: Example, outcome: Outcome) -> Result:
    """The parses must have been counted if the example expects a number."""
    result = _compare(example, outcome)._replace(
        actual=outcome.parses[0] if outcome.parses else None,
        printed=outcome.printed,
        parse_count=outcome.count,
    )
    if not example.known_failure:
        return result
    if result.passed:
        return result._replace(verdict="fixed", summary="is marked as known to fail, but passes")
    summary = ": ".join(filter(None, ["is known to fail", example.known_failure.text]))
    return result._replace(
        verdict="known", summary=summary, details=[result.summary, *result.details]
    )


def _compare(example: Example, outcome: Outcome) -> Result:
    if outcome.error:
        return Result(example, "error", str(outcome.error))
    if not outcome.parses and example.must_parse:
        reasons = [reason.advised for reason in outcome.explanation if not reason.is_detail]
        return Result(example, "rejected", "must parse, but is rejected", reasons)
    if outcome.parses and not example.must_parse:
        return Result(example, "accepted", "must be rejected, but parses", outcome.parses)
    if example.parse and not example.must_parse:
        return Result(example, "different", "is marked *, so it cannot have the parse after =>")
    if example.parse and not same_parse(example.parse.text, outcome.parses[0]):
        if normal_form(example.parse.text) is None:
            problem = "is not one balanced value" if example.parse.text.strip() else "is empty"
            summary = f"has an expectation that {problem}; the parse is:"
            return Result(example, "different", summary, outcome.parses)
        diff = tree_diff(example.parse.text, outcome.parses[0])
        return Result(example, "different", "has a different parse (- expected, + actual)", diff)
    if example.output and not same_output(example.output.text, outcome.printed):
        texts = (("-", example.output.text), ("+", outcome.printed))
        diff = [f"{sign} {' '.join(text.split())}" for sign, text in texts]
        return Result(example, "different", "prints something else (- expected, + actual)", diff)
    if example.parse_count and _is_miscounted(example, outcome.count):
        wanted, found = example.parse_count.text, _parses(outcome.count or 0)
        summary = f"has {found}, " + (f"not {int(wanted):,}" if wanted else "and expects no number")
        return Result(example, "different", summary)
    return Result(example, "passed")


def _is_miscounted(example: Example, count: int | None) -> bool:
    if example.parse_count is None or count is None:
        return False
    return not example.parse_count.text or int(example.parse_count.text) != count


def _parses(count: int) -> str:
    return f"{count:,} parse{'s' * (count != 1)}"


def updates(results: Iterable[Result], record: bool = False) -> list[Edit]:
    """Edits that put wrong expectations right. With `record`, missing ones are added as well.

    Whether a sentence should parse is the writer's decision, so no `*` is added or removed. A
    known failure keeps what it should give, and loses its mark once it passes.
    """
    edits = []
    for result in results:
        example, actual, printed = result.example, result.actual, result.printed
        if result.verdict == "fixed" and example.known_failure:
            edits.append(removed(example.known_failure.span))
        if actual is None or not example.must_parse or result.verdict in ("error", "known"):
            continue
        if example.parse_count and _is_miscounted(example, result.parse_count):
            edits.append(Edit(example.parse_count.span, _parses(result.parse_count or 0)))
        parse, output = example.parse, example.output
        new_parse = not same_parse(parse.text, actual) if parse else record
        new_output = not same_output(output.text, printed) if output else record and printed.strip()
        edits += expectation_edits(
            example, actual if new_parse else None, printed if new_output else None
        )
    return edits


def save_updates(results: Sequence[Result], record: bool = False) -> list[Result]:
    """Writes `updates` to the files, and gives the results with those examples marked updated."""
    edits = [updates([result], record) for result in results]
    by_source: dict[Source, list[Edit]] = {}
    for edit in (edit for each in edits for edit in each):
        by_source.setdefault(edit.span.source, []).append(edit)
    for source, changes in by_source.items():
        write_source(source, apply_edits(source.text, changes))
    return [
        result._replace(verdict="updated", summary="", details=()) if changes else result
        for result, changes in zip(results, edits, strict=True)
    ]
