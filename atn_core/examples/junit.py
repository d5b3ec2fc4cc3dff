"""Results as JUnit XML, which CI services display."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from atn_core.base.escaping import xml_text
from atn_core.examples.runner import Result


class Suite(NamedTuple):
    """The results for one grammar, or the reason that it could not be run."""

    name: str
    results: Sequence[Result] = ()
    error: str = ""


def junit_xml(suites: Sequence[Suite]) -> str:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f"<testsuites {_counts(suites)}>"]
    for suite in suites:
        name = xml_text(suite.name)
        lines.append(f'  <testsuite name="{name}" {_counts([suite])}>')
        if suite.error:
            error = f'<error message="{xml_text(suite.error)}"/>'
            lines.append(f'    <testcase classname="{name}" name="(loading)">{error}</testcase>')
        lines += [f"    {_case(name, result)}" for result in suite.results]
        lines.append("  </testsuite>")
    return "\n".join([*lines, "</testsuites>", ""])


def _counts(suites: Sequence[Suite]) -> str:
    results = [result for suite in suites for result in suite.results]
    unloaded = sum(bool(suite.error) for suite in suites)
    errors = sum(result.verdict == "error" for result in results)
    failures = sum(not result.passed for result in results) - errors
    known = sum(result.verdict == "known" for result in results)
    skipped = f'skipped="{known}" ' if known else ""
    return (
        f'tests="{len(results) + unloaded}" failures="{failures}" errors="{errors + unloaded}" '
        f'{skipped}time="{sum(result.seconds for result in results):.3f}"'
    )


def _case(suite: str, result: Result) -> str:
    example = result.example
    source = example.span.source
    opening = (
        f'<testcase classname="{suite}" name="{xml_text(example.title)}" '
        f'file="{xml_text(source.path)}" line="{source.position(example.span.start)[0] + 1}" '
        f'time="{result.seconds:.3f}"'
    )
    if result.passed and result.verdict != "known":
        return f"{opening}/>"
    tag = {"error": "error", "known": "skipped"}.get(result.verdict, "failure")
    attributes = f'type="{result.verdict}" message="{xml_text(result.summary)}"'
    return f"{opening}><{tag} {attributes}>{xml_text(result.message)}</{tag}></testcase>"
