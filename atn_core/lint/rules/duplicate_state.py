from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import where
from atn_core.lint.registry import rule
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar, State


@rule("duplicate-state", Severity.WARNING)
def duplicate_state(grammar: Grammar) -> Iterator[Finding]:
    """A state is defined twice.

    The later definition replaces the earlier, whose arcs are never tried. In GATN both stay, but
    the later arcs are tried first. In HGSL the finding is for a second NET-DEF of one name.

    Bad:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop 'noun t))
    (s/end (pop 'name t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop 'noun t)
           (pop 'name t))
    ```
    """
    if len(grammar.states) == len(grammar.definitions):
        return
    noun = grammar.dialect.terms.state
    effect = (
        "its arcs now come after these" if grammar.dialect.merges_states else "this replaces it"
    )
    first: dict[Value, State] = {}
    for state in grammar.definitions:
        earlier = first.setdefault(state.name, state)
        if earlier is not state and not state.is_synthetic:
            place = where(earlier.name_node, state.name_node)
            message = f"the {noun} {state.name} is already defined on {place}; {effect}"
            yield Finding(state.name_node.span, message)
