from atn_core.analysis.destinations import is_action
from atn_core.lint.action_shapes import is_never_nil
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import in_case_of, insert
from atn_core.lint.per_piece import each_arc
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import MOVES, Logic
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.tree import Node


@rule("action-as-test", Severity.WARNING)
@each_arc
def action_as_test(arc: Arc, grammar: Grammar) -> Finding | None:
    """An action stands where the arc's test should be.

    The third element of an arc is its test, whatever it looks like. The arc then fails whenever the
    action gives NIL. On a PUSH or a GATN arc the action also comes too early, or is undone.

    Bad:

    ```lisp
    (s (cat n (setr head *) (to s/end)))
    (s/end (pop (getr head) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (getr head) t))
    ```
    """
    test = arc.test
    if test is None or not is_action(test, grammar) or arc.is_lowered:
        return None
    label, passes = arc.type and arc.type.label, _is_never_nil(test, grammar)
    # LUNAR's TST arcs have no label, and its tests keep what they find in a register.
    if grammar.has_outside_helpers and (label is Label.NAME or not passes):
        return None
    is_same = label in (Label.CATEGORIES, Label.WORDS, Label.ROOTS) and passes
    is_safe = is_same and (label is Label.CATEGORIES or not grammar.dialect.input.rewrites)
    text = in_case_of(arc.node.items[0].text, "t ")
    fix = insert("Add the test T", test.span, test.start, text, is_safe)
    message = f"this {test.head} stands where the arc's test should; put T before it"
    return Finding(test.span, message, (fix,))


def _is_never_nil(action: Node, grammar: Grammar) -> bool:
    operator = grammar.operator_of(action)
    if operator and (operator.control in MOVES or operator.logic is Logic.ADDS):
        return True
    return len(action.items) == 3 and is_never_nil(action.items[2], grammar, star_is_set=True)
