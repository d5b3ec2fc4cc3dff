"""The rules. Each registers itself, and its docstring is its page in the manual."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from atn_core.base.errors import AtnError
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.model.grammar import Grammar
from atn_core.project.settings import hint

Check: TypeAlias = Callable[[Grammar], Iterator[Finding]]


class Rule(NamedTuple):
    name: str
    severity: Severity
    check: Check

    @property
    def doc(self) -> str:
        """Its page in the manual, in Markdown."""
        from inspect import cleandoc

        return cleandoc(self.check.__doc__ or "")

    @property
    def summary(self) -> str:
        return " ".join(self.doc.partition("\n\n")[0].split())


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
    importlib.import_module("atn_core.lint.notation_rules")
    return _rules


def rule_named(name: str) -> Rule:
    rules = all_rules()
    if name.lower() not in rules:
        raise AtnError(f"no rule is named {name}{hint(name, sorted(rules))}")
    return rules[name.lower()]
