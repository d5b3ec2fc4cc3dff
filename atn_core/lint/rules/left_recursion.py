from collections.abc import Iterator

from atn_core.lint.cycles import Cycles
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.pieces import analysis
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar


@rule("left-recursion", Severity.ERROR)
def left_recursion(grammar: Grammar) -> Iterator[Finding]:
    """A network can push to itself before it has read a word, so the search never ends.

    The way round may lead through JUMP arcs, other networks, and networks that can match nothing.
    Read something first, and turn the recursion into a loop. Where a test may stop it, this is a
    warning.

    Bad:

    ```lisp
    (np (push np t (to np/np))
        (cat n t (to np/end)))
    (np/np (cat prep t (to np/end)))
    (np/end (pop t t))
    ```

    Good:

    ```lisp
    (np (cat n t (to np/end)))
    (np/end (cat prep t (to np/end))
            (pop t t))
    ```
    """
    for edge, route, is_sure in analysis(Cycles, grammar).recursions:
        verb = grammar.dialect.terms.recurs
        message = f"{edge.callee} {verb} itself before any word is read: {route}"
        span = (edge.arc.label if edge.arc.target is edge.callee else None) or edge.arc.node
        if is_sure:
            yield Finding(span.span, message)
        else:
            yield Finding(
                span.span, f"unless a test stops it, {message}", severity=Severity.WARNING
            )
