from collections.abc import Iterator

from atn_core.analysis.edges import ENDS
from atn_core.analysis.first_word import can_pop
from atn_core.base.graph_search import components
from atn_core.lint.cycles import Cycles
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.mended_graph import Graph
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.registry import rule
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar


@rule("dead-end-state", Severity.WARNING)
def dead_end_state(grammar: Grammar) -> Iterator[Finding]:
    """No path leads from this state to a POP, so every parse that comes here fails.

    A path through a PUSH counts only if that network can pop, so a recursion needs a case that
    ends it. The finding is at the end of the road, not at each state on the way. A state that ends
    in FAIL does so on purpose, and is left alone.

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
    if not survey(grammar).is_sound:
        return
    # An action may enter a network under a condition, so only the arc's own descent must return.
    edges = [
        edge
        if edge.callee is None or edge.callee == edge.arc.target
        else edge._replace(callee=None)
        for edge in graph.edges
    ]
    alive = can_pop(edges, ENDS)
    dead: dict[Value, list[Value]] = {
        place: [] for place in graph.leaving if place not in alive and place in graph.reached
    }
    if not dead:
        return
    descents = [edge for edge in edges if edge.source in dead and edge.callee in dead]
    for edge in edges:
        if edge.source in dead:
            dead[edge.source] += [to for to in (edge.target, edge.callee) if to in dead]
    numbers = components(dead)
    passed = {numbers[p] for p in dead for to in dead[p] if numbers[to] != numbers[p]}
    # Where the recursion is at the left, that is the finding.
    recursions = analysis(Cycles, grammar).recursions if descents else []
    passed.update(numbers.get(cycle.edge.source, -1) for cycle in recursions if cycle.is_sure)
    recursive = {numbers[edge.source]: edge.callee for edge in descents}
    for place in dead:
        if numbers[place] in passed or place not in grammar.states:
            continue
        passed.add(numbers[place])
        if numbers[place] in recursive:
            entry = graph.homes[recursive[numbers[place]]]
            why = "every path to its end enters it again, so it needs a case that does not"
            yield Finding(entry.name_node.span, f"{entry.title} has no way out: {why}")
        elif not grammar.states[place].is_lowered:
            why = "no path leads from it to a POP" if dead[place] else "it has no arcs"
            yield Finding(grammar.states[place].name_node.span, f"{place} is a dead end: {why}")
