from collections.abc import Iterator

from atn_core.analysis.edges import COMPUTED
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.mended_graph import Graph
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar
from atn_core.syntax.source import Edit, Span


@rule("unreachable-state", Severity.WARNING)
def unreachable_state(grammar: Grammar) -> Iterator[Finding]:
    """No path leads from the start to this state.

    Of states that lead to each other, only the first is reported. If no start is named and there
    is no state S, parsing begins at the first state, and each network that this leaves out is
    reported: name the start with `;; atn: start=NAME`. Otherwise a DEFATN is left alone, as it may
    be started by itself. So are GATN's generator G and a state that PARSE1 starts at. Nothing is
    reported if a destination is computed.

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
    is_sound = survey(grammar).is_sound and grammar.start in grammar.states
    if not is_sound or not (graph.orphans or graph.other_starts):
        return
    if any(COMPUTED in graph.successors[place] for place in graph.reached if place in graph.homes):
        return
    noun, verb = grammar.dialect.terms.state, grammar.dialect.terms.leads_to
    start = f"the guessed start {grammar.start}" if grammar.is_start_guessed else grammar.start
    for name in graph.other_starts:
        node = graph.homes[name].name_node
        directive = f";; atn: start={node.text}"
        message = f"nothing from {start} {verb} the network {name}; to start here, add {directive}"
        yield Finding(node.span, message, (_name_start(directive, grammar),))
    for name, others in graph.orphans.items():
        state = graph.homes[name]
        if state.is_synthetic:
            continue
        message = f"nothing from {start} {verb} the {noun} {name}"
        count = sum(
            each in grammar.states and not graph.homes[each].is_synthetic for each in others
        )
        if count:
            message += f", nor {count} more that only it {verb}"
        yield Finding(state.name_node.span, message)


def _name_start(directive: str, grammar: Grammar) -> Fix:
    """Only an editor offers it: which network is the start is for a person to say."""
    source = grammar.documents[0].source
    # Emacs looks for a mode line at the very top.
    at = source.line_starts[1] if "-*-" in source.line(0) and source.line_starts[1:] else 0
    edit = Edit(Span(source, at, at), directive + "\n")
    return Fix(f"Add {directive}", (edit,), needs_editing=True)
