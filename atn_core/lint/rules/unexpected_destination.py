from atn_core.analysis.destinations import is_move, looks_like_arc
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import remove
from atn_core.lint.per_piece import each_arc
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import MOVES, Control
from atn_core.model.grammar import Arc, Grammar

_OWN_WAYS = {
    Control.POP: "it returns to the level above",
    **dict.fromkeys(MOVES, "it goes to the state that it names first"),
    Control.FAIL: "it backtracks",
}


@rule("unexpected-destination", Severity.WARNING)
@each_arc
def unexpected_destination(arc: Arc, grammar: Grammar) -> Finding | None:
    """An arc has a destination among its actions, although its type already says where it goes.

    The action cuts the arc short, so a POP never pops, a JUMP never reaches the state that it
    names, and an AND never gets to its later arcs. A destination under a condition is left alone.

    Bad:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t (to s)))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    if arc.type and arc.control is Control.SEQUENCE:
        culprits = arc.inner[:-1]
        message = f"this destination ends the {arc.type.name}, so its later arcs are never tried"
    elif arc.type and arc.type.control in _OWN_WAYS:
        culprits = [arc]
        message = f"a {arc.type.name} arc takes no destination: {_OWN_WAYS[arc.type.control]}"
    else:
        return None
    for each in culprits:
        for action in each.actions:
            if is_move(action, grammar) and not looks_like_arc(action, grammar):
                fix = remove("Remove the destination", action.span)
                return Finding(action.span, message, (fix,))
    return None
