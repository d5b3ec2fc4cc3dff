from atn_core.lint.actions import DESTINATIONS, looks_like_arc
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import remove
from atn_core.lint.local import each_arc
from atn_core.lint.registry import rule
from atn_core.model.grammar import Arc, Grammar

_OWN_WAYS = {
    **dict.fromkeys(["POP", "POP!"], "it returns to the level above"),
    **dict.fromkeys(["JUMP", "TO"], "it goes to the state that it names first"),
    "FAIL": "it backtracks",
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
    if arc.kind == "AND":
        culprits = arc.inner[:-1]
    elif arc.kind in _OWN_WAYS:
        culprits = [arc]
    else:
        return None
    for each in culprits:
        for action in each.actions:
            if action.head in DESTINATIONS and not looks_like_arc(action, grammar):
                if each is arc:
                    message = f"a {arc.kind} arc takes no destination: {_OWN_WAYS[arc.kind]}"
                else:
                    message = "this destination ends the AND, so its later arcs are never tried"
                return Finding(
                    action.span, message, (remove("Remove the destination", action.span),)
                )
    return None
