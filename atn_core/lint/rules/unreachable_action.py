from collections.abc import Sequence

from atn_core.lint.actions import DESTINATIONS, PUSH, is_destination, is_true, looks_like_arc
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import remove
from atn_core.lint.local import each_arc
from atn_core.lint.registry import rule
from atn_core.lisp.values import sym
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Node

_COND, _IF, _COMMENT = sym("COND"), sym("IF"), sym("COMMENT")
_BODIES = {sym("PROGN"): 1, sym("WHEN"): 2, sym("UNLESS"): 2, sym("LET"): 2, sym("LET*"): 2}


@rule("unreachable-action", Severity.WARNING)
@each_arc
def unreachable_action(arc: Arc, grammar: Grammar) -> Finding | None:
    """An action stands after the destination, so it is never done.

    The first TO or JUMP ends the arc. In GATN the later actions do run, but the arc then fails,
    because the last action must give the next state.

    Bad:

    ```lisp
    (s (cat n t (to s/end) (setr head *)))
    (s/end (pop (getr head) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (getr head) t))
    ```
    """
    actions = arc.actions
    if arc.type is None or not actions or (len(actions) == 1 and actions[0].head in DESTINATIONS):
        return None
    if arc.ends_in_move:  # after which Woods's PUSH action goes on
        actions = [action for action in actions if action.head is not PUSH]
    return _in_sequence(actions, grammar, arc.type.needs_destination)


def _in_sequence(
    actions: Sequence[Node], grammar: Grammar, is_expected: bool = True
) -> Finding | None:
    for index, action in enumerate(actions):
        if is_expected and action is not actions[-1] and _always_leaves(action, grammar):
            later = [each for each in actions[index + 1 :] if each.head is not _COMMENT]
            if later:
                return _finding(action, later, grammar)
        bodies = [action.items[_BODIES[action.head] :]] if action.head in _BODIES else []
        if action.head is _COND:
            bodies = [clause.items[1:] for clause in action.items[1:]]
        for body in bodies:
            if finding := _in_sequence(body, grammar):
                return finding
    return None


def _always_leaves(action: Node, grammar: Grammar) -> bool:
    if action.head is _COND and not grammar.dialect.has_buffer:
        clauses = [clause.items for clause in action.items[1:]]
        is_total = bool(clauses) and all(clauses) and is_true(clauses[-1][0])
        return is_total and all(_always_leaves(clause[-1], grammar) for clause in clauses)
    if action.head is _IF and len(action.items) == 4 and not grammar.dialect.has_buffer:
        return all(_always_leaves(branch, grammar) for branch in action.items[2:])
    return is_destination(action, grammar)


def _finding(leaving: Node, later: list[Node], grammar: Grammar) -> Finding:
    source = leaving.block.source
    span = Span(source, later[0].start, later[-1].end)
    if looks_like_arc(later[0], grammar):
        message = f"this {later[0].head} arc stands inside another arc; is a ) missing before it?"
        return Finding(later[0].span, message, explains=span)
    if grammar.dialect.has_buffer:
        message = "the destination must be the last action, and this comes after it"
    else:
        message = f"this is never done, because the {leaving.head} before it ends the arc"
    if any(is_destination(each, grammar) for each in later):
        return Finding(span, message, (remove("Remove it", span),), explains=span)
    swap = Fix(
        "Move it before the destination", (Edit(leaving.span, span.text), Edit(span, leaving.text))
    )
    return Finding(span, message, (swap, remove("Remove it", span)))
