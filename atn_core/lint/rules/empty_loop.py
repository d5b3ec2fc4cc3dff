from collections.abc import Iterator

from atn_core.analysis.destinations import control_of
from atn_core.lint.cycles import Cycles
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import respell
from atn_core.lint.pieces import analysis
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import Control
from atn_core.model.grammar import Arc, Grammar


@rule("empty-loop", Severity.ERROR)
def empty_loop(grammar: Grammar) -> Iterator[Finding]:
    """Arcs lead round in a circle without reading a word, so the search never ends.

    Often a JUMP stands where TO was meant, or a loop pushes to a network that can match nothing.
    Where a test may stop it, this is a warning. So it is for an HGSL repetition of something
    optional, which ends but gives needless parses.

    Bad:

    ```lisp
    (s (cat adj t (jump s))
       (pop t t))
    ```

    Good:

    ```lisp
    (s (cat adj t (to s))
       (pop t t))
    ```
    """
    for edge, route, is_sure in analysis(Cycles, grammar).loops:
        span, message = edge.arc.span, f"this arc closes a loop that reads no word: {route}"
        if edge.arc.is_lowered:
            message = "what is repeated here can match nothing; drop the - or * inside it"
            yield Finding(span, message, severity=Severity.WARNING)
        elif is_sure:
            yield Finding(span, message, _advance(edge.arc, grammar))
        else:
            yield Finding(span, f"unless a test stops it, {message}", severity=Severity.WARNING)


def _advance(arc: Arc, grammar: Grammar) -> tuple[Fix, ...]:
    jumps = arc.actions and control_of(arc.actions[-1], grammar) is Control.STAY
    if not jumps or (arc.control is Control.DESCEND and not arc.form):
        return ()
    return respell([arc.actions[-1].items[0].span], ["TO"])
