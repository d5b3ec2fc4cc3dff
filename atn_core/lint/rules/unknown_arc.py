from collections.abc import Iterator

from atn_core.analysis.destinations import is_action, is_destination
from atn_core.base.spelling import closest, did_you_mean
from atn_core.frontends.registry import DIALECTS
from atn_core.lint.action_shapes import has_destination
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import Speller, respell
from atn_core.lint.per_piece import each_piece
from atn_core.lint.pieces import Piece
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import CONDITIONALS
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Node


@rule("unknown-arc", Severity.ERROR)
@each_piece
def unknown_arc(piece: Piece, grammar: Grammar) -> Iterator[Finding]:
    """Something stands among a state's arcs that is no arc of this dialect, so it always fails.

    Its type may be misspelt or belong to another dialect, or a misplaced parenthesis may have left
    an action or a whole state there.

    Bad:

    ```lisp
    (s (catt n t (to s/end)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    previous = None
    for arc in piece.arcs:
        node = arc.node
        if arc.type is not None or node.symbol in grammar.named_arcs:
            previous = arc
        elif node.symbol and node.symbol.name in grammar.dialect.arc_types:
            message = f"this {node.symbol} arc needs parentheses around it"
            rest = Span(node.block.source, node.start, piece.outer[-1].node.end)
            yield Finding(node.span, message, explains=rest)
        elif previous and _is_left_over(node, previous, grammar):
            message = (
                f"{node.head} is an action, not an arc; a ) has closed the arc before it too soon"
            )
            later = (each for each in piece.outer if each.node.start > node.start)
            last = next((each for each in later if is_destination(each.node, grammar)), arc)
            whole = Span(node.block.source, previous.node.start, last.node.end)
            yield Finding(node.items[0].span, message, explains=whole)
        else:
            yield _unknown(node, grammar)._replace(explains=node.span)


def _is_left_over(node: Node, previous: Arc, grammar: Grammar) -> bool:
    operator = grammar.operator_of(node)
    is_code = is_action(node, grammar) or bool(operator and operator.logic in CONDITIONALS)
    return is_code and not has_destination(previous, grammar)


def _unknown(node: Node, grammar: Grammar) -> Finding:
    dialect = grammar.dialect
    if node.symbol:
        near = Speller(grammar.named_arcs).near(node.symbol)
        hint = did_you_mean(near) or "; an arc is a list, such as (cat n t (to STATE))"
        return Finding(
            node.span, f"no arc is named {node.symbol}{hint}", respell([node.span], near)
        )
    if node.head is None:
        return Finding(node.span, "an arc is a list that starts with its type, such as CAT or PUSH")
    name, span = node.head.name, node.items[0].span
    others = [each.name for each in DIALECTS.values() if name in each.arc_types]
    if others:
        message = f"{dialect.title} has no {name} arc; if this is {others[0]}, write"
        return Finding(span, f"{message} ;; atn: dialect={others[0]}")
    if node.items[1:] and all(str(item.head) in dialect.arc_types for item in node.items[1:]):
        message = f"{name} looks like a state, but stands inside another; is a ) missing before it?"
        return Finding(span, message)
    near = closest(name, dialect.arc_types)
    hint = did_you_mean(near) or f"; the types are {', '.join(dialect.arc_types)}"
    return Finding(span, f"no type of arc is named {name}{hint}", respell([span], near))
