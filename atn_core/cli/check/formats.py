"""Findings as other programs read them: JSON, GitHub annotations and SARIF."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from textwrap import shorten
from typing import NamedTuple
from urllib.parse import quote

from atn_core import __version__
from atn_core.cli.terminal import printable
from atn_core.lint.diagnostic import Diagnostic, Fix, Severity
from atn_core.lint.registry import all_rules
from atn_core.project.discovery import repository_of
from atn_core.syntax.source import Span

_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
# What stands for a rule where a file could not be checked.
_NOT_CHECKED = "not-checked"
_NOT_CHECKED_DOC = (
    "A file could not be checked.\n\nIt, a file that it needs, or its atn.toml could not be read "
    "or written. The message has the cause. Any mistakes in the file go unreported."
)
_LONGEST_DESCRIPTION = 1024  # all that GitHub takes
_OPENING_PLACE = re.compile(r"(.+?)(?::(\d+))?(?::\d+)?: (?:.*\(at line (\d+), column)?")


class _Failure(NamedTuple):
    message: str
    file: str | None
    line: int


def format_report(style: str, found: list[Diagnostic], failures: dict[str, str | None]) -> str:
    """`failures` has each error's text, with the file that was being checked."""
    if style == "json":
        rows = ",\n".join(f"  {json.dumps(each.to_json())}" for each in found)
        return f"[\n{rows}\n]" if found else "[]"
    placed = [_placed(message, file) for message, file in failures.items()]
    return _as_github(found, placed) if style == "github" else _as_sarif(found, placed)


def report_pieces(style: str, found: Iterable[Diagnostic], pages: dict[str, str]) -> Iterator[str]:
    """A report's lines as its findings come, under rules of their own, which `pages` describe."""
    if style == "github":
        yield from (_as_github([each], []) for each in found)
        return
    rules = [_rule(name, Severity.ERROR, page) for name, page in pages.items()]
    numbers = {name: number for number, name in enumerate(pages)}
    opening, _, closing = ("[]" if style == "json" else _log(rules, [], [])).rpartition("[]")
    line = f"{opening}["
    for count, each in enumerate(found):
        yield line + "," * bool(count)
        line = f"  {json.dumps(each.to_json() if style == 'json' else _finding(each, numbers))}"
    yield f"{line}\n]{closing}"


def _placed(message: str, file: str | None) -> _Failure:
    """An error that opens with a place belongs there, which may be in a part or in atn.toml."""
    if (place := _OPENING_PLACE.match(message)) and os.path.isfile(place[1]):
        return _Failure(message, place[1], int(place[2] or place[3] or 1))
    return _Failure(message, file, 1)


def _as_github(found: list[Diagnostic], failures: list[_Failure]) -> str:
    lines = []
    for each in found:
        place = {"file": _from_root(each.file), "line": each.line, "endLine": each.end_line}
        if each.end_line == each.line:  # GitHub takes columns only within one line
            place |= {"col": each.column, "endColumn": each.end_column}
        lines.append(_annotation(each.severity, place | {"title": each.rule}, each.message))
    for message, file, line in failures:
        place = {"file": _from_root(file), "line": line} if file else {}
        lines.append(_annotation("error", place | {"title": _NOT_CHECKED}, message))
    return "\n".join(lines)


def _annotation(level: str, properties: dict[str, object], message: str) -> str:
    listed = ",".join(
        f"{key}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
    )
    return f"::{level} {listed}::{_escaped(message)}"


def _escaped(text: str) -> str:
    return printable(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def _from_root(path: str) -> str:
    """From the top of the repository, wherever the command runs; absolute if it is outside."""
    folder, name = os.path.split(path)
    return (_folder_from_root(os.path.abspath(folder)) / name).as_posix()


@cache
def _folder_from_root(folder: str) -> Path:
    folder, here = os.path.realpath(folder), os.path.realpath(os.curdir)
    # The current repository comes before a submodule. A checkout made without Git has no .git.
    roots = (repository_of(here), repository_of(folder), os.environ.get("GITHUB_WORKSPACE"), here)
    for root in map(os.path.realpath, filter(None, roots)):
        if Path(folder).is_relative_to(root):
            return Path(folder).relative_to(root)
    return Path(folder)


def _as_sarif(found: list[Diagnostic], failures: list[_Failure]) -> str:
    rules = [_rule(rule.name, rule.severity, rule.doc) for rule in all_rules().values()]
    rules.append(_rule(_NOT_CHECKED, Severity.ERROR, _NOT_CHECKED_DOC))
    numbers = {str(rule["id"]): number for number, rule in enumerate(rules)}
    results = [_finding(each, numbers) for each in found]
    results += [
        _result(_NOT_CHECKED, numbers, "error", message, file, {"startLine": line})
        for message, file, line in failures
        if file
    ]
    return _log(rules, results, failures)


def _finding(found: Diagnostic, numbers: dict[str, int]) -> dict[str, object]:
    region = _region(found.span)
    result = _result(found.rule, numbers, found.severity, found.message, found.file, region)
    return result | ({"fixes": [*map(_fix, found.fixes)]} if found.fixes else {})


def _result(
    rule: str, numbers: dict[str, int], level: str, message: str, file: str, region: object
) -> dict[str, object]:
    location = {"artifactLocation": _artifact(file), "region": region}
    return {
        "ruleId": rule,
        "ruleIndex": numbers[rule],
        "level": level,
        "message": {"text": _plain(message)},
        "locations": [{"physicalLocation": location}],
    }


def _log(
    rules: list[dict[str, object]], results: list[dict[str, object]], failures: list[_Failure]
) -> str:
    """The results come last, so that they can be written one by one."""
    notices = [{"level": "error", "message": {"text": _plain(each.message)}} for each in failures]
    run = {
        "tool": {"driver": {"name": "atn-check", "version": __version__, "rules": rules}},
        "invocations": [
            {"executionSuccessful": not failures, "toolExecutionNotifications": notices}
        ],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return json.dumps({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _plain(text: str) -> str:
    """SARIF reads `[text](target)` as a link, and `{0}` as a placeholder."""
    return text.replace("[", "\\[").replace("]", "\\]").replace("{", "{{").replace("}", "}}")


def _rule(name: str, level: str, page: str) -> dict[str, object]:
    summary, prose = page.partition("\n\n")[0], re.split(r"(?:\n\n.{,20}:\s*)?```", page)[0]
    return {
        "id": name,
        "shortDescription": {"text": " ".join(summary.split())},
        "fullDescription": {"text": shorten(prose, _LONGEST_DESCRIPTION, placeholder="…")},
        "help": {"text": page, "markdown": page},
        "defaultConfiguration": {"level": level},
    }


def _artifact(path: str) -> dict[str, str]:
    path = _from_root(path)
    return {"uri": Path(path).as_uri() if os.path.isabs(path) else quote(os.fsencode(path))}


def _region(span: Span) -> dict[str, int]:
    (line, column), (end_line, end_column) = map(span.source.position, (span.start, span.end))
    return {
        "startLine": line + 1,
        "startColumn": column + 1,
        "endLine": end_line + 1,
        "endColumn": end_column + 1,
    }


def _fix(fix: Fix) -> dict[str, object]:
    changes: dict[str, list[object]] = {}
    for span, text in fix.edits:
        replacement = {"deletedRegion": _region(span), "insertedContent": {"text": text}}
        changes.setdefault(span.source.path, []).append(replacement)
    return {
        "description": {"text": _plain(fix.title)},
        "artifactChanges": [
            {"artifactLocation": _artifact(path), "replacements": replacements}
            for path, replacements in changes.items()
        ],
    }
