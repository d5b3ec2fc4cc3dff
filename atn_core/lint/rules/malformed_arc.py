from collections.abc import Iterator

from atn_core.analysis.destinations import is_action
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import in_case_of, insert
from atn_core.lint.per_piece import each_arc
from atn_core.lint.problems import problems
from atn_core.lint.registry import rule
from atn_core.lisp.values import T
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.tree import Node

_NEVER_T = (Label.CATEGORIES, Label.STATE, Label.HELD)


@rule("malformed-arc", Severity.ERROR)
def malformed_arc(grammar: Grammar) -> Iterator[Finding]:
    """An arc, or the definition around it, lacks a part or has one of the wrong shape.

    An arc is its type, a label, a test and then actions. In GATN the test is required, and an arc
    without one is never taken.

    Bad:

    ```lisp
    (s (push (np) t (to s/end)))
    (s/end (pop t t))
    (np (cat n t (to s/end)))
    ```

    Good:

    ```lisp
    (s (push np t (to s/end)))
    (s/end (pop t t))
    (np (cat n t (to s/end)))
    ```
    """
    yield from problems(grammar, "malformed-arc")
    yield from _malformed_arcs(grammar)


@each_arc
def _malformed_arcs(arc: Arc, grammar: Grammar) -> Finding | None:
    if arc.type is None or arc.inner or arc.is_lowered:
        return None
    name, label, test = arc.type.name, arc.label, arc.test
    if arc.fault:
        return Finding(arc.fault.node.span, arc.fault.message, explains=arc.span)
    if label and _is_no_label(label, arc, grammar):
        message = f"this {name} arc has no {arc.type.signature.split()[1]}: {arc.type.signature}"
        return Finding(label.span, message, explains=arc.span)
    if test is None and grammar.dialect.requires_test:
        last = arc.node.items[-1]
        fix = insert("Add the test T", arc.span, last.end, in_case_of(arc.node.text, " t"))
        message = f"this {name} arc has no test, so it is never taken: {arc.type.signature}"
        return Finding(arc.span, message, (fix,))
    # GATN's last action may be any form that gives a state.
    for action in arc.actions[:-1] if grammar.dialect.input.goes_by_value else arc.actions:
        if (
            action.symbol
            and action.text.upper() not in ("T", "!")
            and not grammar.has_outside_helpers
        ):
            message = f"{action.symbol} stands where an action should; are its parentheses missing?"
            return Finding(action.span, message, explains=arc.span)
    return None


def _is_no_label(label: Node, arc: Arc, grammar: Grammar) -> bool:
    """Whether what stands second is really the test, or an action."""
    kind = arc.type
    if kind is None or not kind.needs_destination or kind.hands_down or kind.label not in _NEVER_T:
        return False
    if label.symbol is T:
        return arc.test is not None and is_action(arc.test, grammar)
    return arc.test is None and is_action(label, grammar)
