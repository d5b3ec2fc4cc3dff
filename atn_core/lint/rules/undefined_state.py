from bisect import bisect_left
from collections.abc import Iterator

from atn_core.base.spelling import did_you_mean
from atn_core.frontends.lisp_atn.arc_types import ALL_ARC_NAMES
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import (
    and_others,
    in_case_of,
    indentation,
    replace,
    respell,
    stub,
)
from atn_core.lint.mended_graph import Graph
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.problems import problems
from atn_core.lint.quoted_names import quoted_states
from atn_core.lint.registry import rule
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar, State
from atn_core.model.uses import Kind, Use


@rule("undefined-state", Severity.ERROR)
def undefined_state(grammar: Grammar) -> Iterator[Finding]:
    """An arc names a state that nothing defines, so it can never be taken.

    Usually the name is misspelt, here or where the state is defined. If the state is in another
    file, name that file with `;; atn: include=FILE`. In HGSL the finding is for a `#NETWORK` that
    has no NET-DEF.

    Bad:

    ```lisp
    (s (cat n t (to s/ned)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    surveyed, graph = survey(grammar), analysis(Graph, grammar)
    if not surveyed.is_complete:
        return
    yield from problems(grammar, "undefined-state")
    if not graph.suggestions:
        return
    places: dict[Value, list[Use]] = {}
    names = graph.suggestions.keys() - surveyed.misread
    mentions = surveyed.uses(Kind.STATE, names) + quoted_states(grammar)
    for use in {use.node: use for use in mentions if use.name in names}.values():
        places.setdefault(use.name, []).append(use)
    for name, uses in places.items():
        near = graph.suggestions[name]
        if grammar.dialect.network_stub:
            yield from (_undefined_network(use, near, grammar) for use in uses)
        elif len(uses) > 1 and near and near[0] in graph.unnamed:
            yield _misspelt_definition(uses, grammar.states[near[0]])
        else:
            for use in uses:
                fixes = (*respell([use.span], near), *_create_state(use))
                yield Finding(use.span, f"no state named {name}{did_you_mean(near)}", fixes)


def _misspelt_definition(uses: list[Use], state: State) -> Finding:
    first = uses[0]
    message = f"no state named {first.name}{and_others(len(uses), 'place')}"
    rename = replace(f"Rename {state.name} to {first.name}", state.name_node.span, first.node.text)
    fixes = (rename, *respell([use.span for use in uses], [state.name]))
    return Finding(first.span, message + did_you_mean([state.name]), fixes)


def _create_state(use: Use) -> list[Fix]:
    """After the state that names it, and written as that one is."""
    top = use.node.block.node
    if top is None or use.call is None:
        return []
    inside, state = top, None
    while inside is not use.node and inside.items:
        index = bisect_left(inside.items, use.node.end, key=lambda item: item.end)
        inner = inside.items[index] if index < len(inside.items) else use.node
        if state is None and str(inner.head) in ALL_ARC_NAMES:
            state = inside
        inside = inner
    if state is None or str(state.head).startswith(("DEFUN", "DEFMACRO", "DEFARC", "DEFAULT-")):
        state = top
    definer = state.items[0].text + " " if str(state.head) in ("DEFSTATE", "DS") else ""
    text = f"({definer}{use.node.text} {in_case_of(use.node.text, '(pop t t)')})"
    gap = "\n\n" if state is top else f"\n{indentation(state)}"
    return [stub(f"Create the state {use.name}", state.span, state.end, gap + text)]


def _undefined_network(use: Use, near: list[Value], grammar: Grammar) -> Finding:
    mark, noun, text = grammar.dialect.network_mark, grammar.dialect.terms.state, use.node.text
    category, top = sym(str(use.name).removeprefix(mark)), use.node.block.node or use.node
    hint = did_you_mean(near)
    if mark and category in grammar.lexicon.categories() | survey(grammar).names(Kind.CATEGORY):
        near, hint = [category, *near], f"; did you mean the category {category}?"
    definition = grammar.dialect.network_stub.format(name=text, bare=text.removeprefix(mark))
    create = stub(f"Create the {noun} {use.name}", top.span, top.end, "\n" + definition)
    fixes = (*respell([use.span], near), create)
    return Finding(use.span, f"no {noun} named {use.name}{hint}", fixes)
