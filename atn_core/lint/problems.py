"""What went wrong in putting a grammar together, as findings."""

from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding
from atn_core.model.grammar import Grammar


def problems(grammar: Grammar, rule: str) -> Iterator[Finding]:
    return (Finding(each.span, each.message) for each in grammar.problems if each.rule == rule)
