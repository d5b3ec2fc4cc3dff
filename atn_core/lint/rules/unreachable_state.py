from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.graph import Graph
from atn_core.lint.registry import rule
from atn_core.lint.steps import COMPUTED
from atn_core.lint.survey import analysis, survey
from atn_core.model.grammar import Grammar


@rule("unreachable-state", Severity.WARNING)
def unreachable_state(grammar: Grammar) -> Iterator[Finding]:
    """No path leads from the start to this state.

    Of states that lead to each other, only the first is reported. A network that is meant to be
    started by itself is left alone: a DEFATN, GATN's generator G, or any separate network in a file
    that has no state S and names no start. Nothing is reported if a destination is computed.

    Bad:

    ```lisp
    (s (cat n t (to s/end)))
    (s/adj (cat adj t (to s)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end))
       (jump s/adj t))
    (s/adj (cat adj t (to s)))
    (s/end (pop t t))
    ```
    """
    graph = analysis(Graph, grammar)
    if not graph.orphans or not survey(grammar).is_sound or grammar.start not in grammar.states:
        return
    if any(COMPUTED in graph.successors[place] for place in graph.reached if place in graph.homes):
        return
    noun = "network" if grammar.dialect.is_generated else "state"
    for name, others in graph.orphans.items():
        state = graph.homes[name]
        if state.is_generated:
            continue
        verb = "calls" if grammar.dialect.is_generated else "leads to"
        message = f"nothing from {grammar.start} {verb} the {noun} {name}"
        count = sum(
            each in grammar.states and not graph.homes[each].is_generated for each in others
        )
        if count:
            message += f", nor {count} more that only it {verb}"
        yield Finding(state.name_node.span, message)
