from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar
from atn_core.spelling import closest
from atn_core.syntax.source import Edit


@rule("undefined-state", Severity.ERROR)
def undefined_state(grammar: Grammar) -> Iterator[Finding]:
    """An arc names a state that nothing defines, so it can never be taken."""
    for use in grammar.state_uses:
        if use.name not in grammar.states and not use.node.block.faults:
            near = closest(str(use.name), map(str, grammar.states))
            fixes = tuple(Fix(f"Change to {n}", (Edit(use.span, n.lower()),)) for n in near)
            hint = "".join(f"; did you mean {name}?" for name in near)
            yield Finding(use.span, f"no state named {use.name}{hint}", fixes)
