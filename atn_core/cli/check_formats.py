"""Findings as other programs read them: JSON, GitHub annotations and SARIF."""

from __future__ import annotations

import json
import os
from pathlib import Path
from urllib.parse import quote

from atn_core import __version__
from atn_core.cli.terminal import printable
from atn_core.lint.diagnostic import Diagnostic, Fix
from atn_core.lint.registry import Rule, all_rules
from atn_core.syntax.source import Span

_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


def as_json(found: list[Diagnostic]) -> str:
    rows = ",\n".join(f"  {json.dumps(each.to_json())}" for each in found)
    return f"[\n{rows}\n]" if found else "[]"


def as_github(found: list[Diagnostic]) -> str:
    return "\n".join(map(_annotation, found))


def _annotation(diagnostic: Diagnostic) -> str:
    properties: dict[str, object] = {
        "file": _relative(diagnostic.file),
        "line": diagnostic.line,
        "endLine": diagnostic.end_line,
        "col": diagnostic.column,
        "endColumn": diagnostic.end_column,
        "title": diagnostic.rule,
    }
    if diagnostic.end_line != diagnostic.line:  # GitHub takes columns only within one line
        del properties["col"], properties["endColumn"]
    listed = ",".join(
        f"{key}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
    )
    return f"::{diagnostic.severity} {listed}::{_escaped(diagnostic.message)}"


def _escaped(text: str) -> str:
    return printable(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def _relative(path: str) -> str:
    """From the current folder, if it is under it, as a repository's tools expect."""
    here = os.path.join(os.getcwd(), "")
    return os.path.normpath(path).removeprefix(here).replace(os.sep, "/")


def as_sarif(found: list[Diagnostic]) -> str:
    rules = all_rules()
    numbers = {name: number for number, name in enumerate(rules)}
    driver = {"name": "atn-check", "version": __version__, "rules": [*map(_rule, rules.values())]}
    results = [
        {
            "ruleId": each.rule,
            "ruleIndex": numbers[each.rule],
            "level": each.severity.value,
            "message": {"text": _plain(each.message)},
            "locations": [
                {
                    "physicalLocation": {
                        "artifactLocation": _artifact(each.file),
                        "region": _region(each.span),
                    }
                }
            ],
            **({"fixes": [*map(_fix, each.fixes)]} if each.fixes else {}),
        }
        for each in found
    ]
    run = {"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}
    return json.dumps({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _plain(text: str) -> str:
    """SARIF reads `[text](target)` as a link, and `{0}` as a placeholder."""
    return text.replace("[", "\\[").replace("]", "\\]").replace("{", "{{").replace("}", "}}")


def _rule(rule: Rule) -> dict[str, object]:
    return {
        "id": rule.name,
        "shortDescription": {"text": rule.summary},
        "help": {"text": rule.doc, "markdown": rule.doc},
        "defaultConfiguration": {"level": rule.severity.value},
    }


def _artifact(path: str) -> dict[str, str]:
    path = _relative(path)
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


FORMATS = {"json": as_json, "github": as_github, "sarif": as_sarif}
