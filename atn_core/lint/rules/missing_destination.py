from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.registry import rule
from atn_core.lisp.operator import Effect
from atn_core.model.grammar import Grammar


@rule("missing-destination", Severity.ERROR)
def missing_destination(grammar: Grammar) -> Iterator[Finding]:
    """An arc never says which state comes next, so it always fails."""
    for arc in grammar.written_arcs:
        needs = arc.type and arc.type.needs_destination and not arc.may_fall_through
        if needs and not arc.fault and not arc.node.block.faults:
            if not any(use.operator and Effect.LEAVES in use.operator.effects for use in arc.uses):
                yield Finding(arc.span, f"this {arc.kind} arc has no destination")
