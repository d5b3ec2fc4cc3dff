from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("syntax-error", Severity.ERROR)
def syntax_error(grammar: Grammar) -> Iterator[Finding]:
    """The file cannot be read as it stands, so the grammar will not run."""
    for fault in grammar.syntax_faults:
        yield Finding(fault.node.span, fault.message)
