from collections.abc import Iterator

from atn_core.lint.components import components, reach
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.graph import Graph
from atn_core.lint.registry import rule
from atn_core.lint.steps import ENDS
from atn_core.lint.survey import analysis, survey
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar


@rule("dead-end-state", Severity.WARNING)
def dead_end_state(grammar: Grammar) -> Iterator[Finding]:
    """No path leads from this state to a POP, so every parse that comes here fails.

    The finding is at the end of the road, not at each state on the way. A state that ends in FAIL
    does so on purpose, and is left alone.

    Bad:

    ```lisp
    (s (cat n t (to s/n)))
    (s/n (cat adv t (to s/n)))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/n)))
    (s/n (cat adv t (to s/n))
         (pop t t))
    ```
    """
    graph = analysis(Graph, grammar)
    if not survey(grammar).is_sound or grammar.dialect.is_generated:
        return
    alive: set[Value] = set()
    reach(ENDS, graph.earlier, alive)
    dead = {
        place: [step.target for step in steps]
        for place, steps in graph.leaving.items()
        if place not in alive and place in graph.reached
    }
    numbers = components(dead)
    passed = {numbers[p] for p in dead for to in dead[p] if numbers.get(to) != numbers[p]}
    for place in dead:
        if numbers[place] not in passed and place in grammar.states:
            passed.add(numbers[place])
            why = "no path leads from it to a POP" if dead[place] else "it has no arcs"
            yield Finding(grammar.states[place].name_node.span, f"{place} is a dead end: {why}")
