from collections.abc import Sequence

from atn_core.analysis.destinations import (
    control_of,
    is_destination,
    is_true,
    logic_of,
    looks_like_arc,
)
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import remove
from atn_core.lint.per_piece import each_arc
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import MOVES, Control, Logic
from atn_core.lisp.operator import Role
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Node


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
    if (
        arc.type is None
        or not actions
        or (len(actions) == 1 and control_of(actions[0], grammar) in MOVES)
    ):
        return None
    if arc.ends_in_move:  # after which Woods's PUSH action goes on
        actions = [each for each in actions if control_of(each, grammar) is not Control.HAND_OVER]
    return _in_sequence(actions, grammar, arc.type.needs_destination)


def _in_sequence(
    actions: Sequence[Node], grammar: Grammar, is_expected: bool = True
) -> Finding | None:
    for index, action in enumerate(actions):
        if is_expected and action is not actions[-1] and _always_leaves(action, grammar):
            later = [
                each for each in actions[index + 1 :] if logic_of(each, grammar) is not Logic.REMARK
            ]
            if later:
                return _finding(action, later, grammar)
        for body in _bodies(action, grammar):
            if finding := _in_sequence(body, grammar):
                return finding
    return None


def _bodies(action: Node, grammar: Grammar) -> list[Sequence[Node]]:
    """The runs of forms inside it that are done one after another."""
    arguments = action.items[1:]
    operator = grammar.operator_of(action) if arguments and arguments[-1].is_list else None
    if operator is None:
        return []
    if operator.logic is Logic.COND:
        return [clause.items[1:] for clause in arguments]
    is_let = operator.role(0) is Role.BINDINGS and operator.role(1) is Role.VALUE
    if is_let or operator.logic in (Logic.WHEN, Logic.UNLESS):
        return [arguments[1:]]
    return [arguments] if operator.logic is Logic.SEQUENCE else []


def _always_leaves(action: Node, grammar: Grammar) -> bool:
    logic = None if grammar.dialect.input.goes_by_value else logic_of(action, grammar)
    if logic is Logic.COND:
        clauses = [clause.items for clause in action.items[1:]]
        is_total = bool(clauses) and all(clauses) and is_true(clauses[-1][0])
        return is_total and False not in [_always_leaves(each[-1], grammar) for each in clauses]
    if logic is Logic.IF and len(action.items) == 4:
        return _always_leaves(action.items[2], grammar) and _always_leaves(action.items[3], grammar)
    return is_destination(action, grammar)


def _finding(leaving: Node, later: list[Node], grammar: Grammar) -> Finding:
    source = leaving.block.source
    span = Span(source, later[0].start, later[-1].end)
    if looks_like_arc(later[0], grammar):
        message = f"this {later[0].head} arc stands inside another arc; is a ) missing before it?"
        return Finding(later[0].span, message, explains=span)
    if grammar.dialect.input.goes_by_value:
        message = "the destination must be the last action, and this comes after it"
    else:
        message = f"this is never done, because the {leaving.head} before it ends the arc"
    if any(is_destination(each, grammar) for each in later):
        return Finding(span, message, (remove("Remove it", span),), explains=span)
    swap = Fix(
        "Move it before the destination", (Edit(leaving.span, span.text), Edit(span, leaving.text))
    )
    return Finding(span, message, (swap, remove("Remove it", span)))
