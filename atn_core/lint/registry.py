"""The rules. Each registers itself, and its docstring is its page in the manual."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.model.grammar import Grammar

Check: TypeAlias = Callable[[Grammar], Iterator[Finding]]


class Rule(NamedTuple):
    name: str
    severity: Severity
    check: Check


_rules: dict[str, Rule] = {}


def rule(name: str, severity: Severity) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        _rules[name] = Rule(name, severity, check)
        return check

    return register


@cache
def all_rules() -> dict[str, Rule]:
    for file in sorted(os.listdir(os.path.join(os.path.dirname(__file__), "rules"))):
        if file.endswith(".py") and not file.startswith("_"):
            importlib.import_module(f"atn_core.lint.rules.{file.removesuffix('.py')}")
    return _rules
