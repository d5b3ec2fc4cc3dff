"""Applies the rules to a grammar."""

from __future__ import annotations

from atn_core.lint.diagnostic import Diagnostic, diagnose
from atn_core.lint.registry import all_rules
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar
from atn_core.project.settings import Settings
from atn_core.project.store import Store


def check_grammar(grammar: Grammar) -> list[Diagnostic]:
    """The findings in all of a grammar's files, in order."""
    found = [
        diagnose(rule.name, rule.severity, finding)
        for rule in all_rules().values()
        for finding in rule.check(grammar)
    ]
    return sorted(found, key=lambda each: (each.file, each.line, each.column, each.rule))


def check_file(
    path: str, settings: Settings | None = None, store: Store | None = None
) -> list[Diagnostic]:
    return check_grammar(load_grammar(path, settings, store))
