from collections.abc import Iterator
from itertools import pairwise

from atn_core.analysis.destinations import control_of, is_destination, may_hide_destination
from atn_core.analysis.topology import Topology
from atn_core.lint.action_shapes import has_destination
from atn_core.lint.diagnostic import Finding, Fix, Severity
from atn_core.lint.fixes import in_case_of, indentation, insert, stub
from atn_core.lint.per_piece import each_piece
from atn_core.lint.pieces import Piece, analysis
from atn_core.lint.registry import rule
from atn_core.lisp.behaviour import Control
from atn_core.model.grammar import Arc, Grammar, State
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Node


@rule("missing-destination", Severity.ERROR)
@each_piece
def missing_destination(piece: Piece, grammar: Grammar) -> Iterator[Finding]:
    """An arc never says which state comes next, so it always fails.

    A destination inside COND, or in a function that the arc calls, counts. POP, JUMP, TO, FAIL and
    DO arcs need none, nor do default arcs, a DEFARC that loops, and the inner arcs of AND.

    Bad:

    ```lisp
    (s (cat n t (setr head *)))
    (s/end (pop (getr head) t))
    ```

    Good:

    ```lisp
    (s (cat n t (setr head *) (to s/end)))
    (s/end (pop (getr head) t))
    ```
    """
    following: dict[Arc, Arc] = {}
    topology = analysis(Topology, grammar)
    for arc in piece.arcs:
        if arc.type is None or not arc.type.needs_destination or arc.may_fall_through:
            continue
        if arc.fault or has_destination(arc, grammar) or may_hide_destination(arc, topology):
            continue
        # A NIL test says that the arc is not meant to be taken: `(cat conj nil)` bars conjunction.
        if arc.test and arc.test.text.upper() == "NIL" and grammar.conjunction:
            continue
        last = arc.actions[-1] if arc.actions else arc.test
        if last and control_of(last, grammar) is Control.FAIL:
            continue
        message = f"this {arc.type.name} arc has no destination"
        following = following or dict(pairwise(piece.outer))
        later = following.get(arc)
        if later and _is_shut_out(later, arc, grammar):
            stray = later.node
            message += f"; a ) closes it before {stray.text}"
            yield Finding(arc.span, message, (_take_in(arc, stray),), explains=stray.span)
        elif last and len(last.items) == 1 and last.head in grammar.states:
            name, text = last.items[0], in_case_of(arc.node.items[0].text, "to ")
            fix = insert(f"Change to ({text}{name.text})", arc.span, name.start, text)
            message += f"; did you mean ({text}{name.text})?"
            yield Finding(arc.span, message, (fix,), explains=last.span)
        else:
            message += ", so it always fails; end it with (to STATE) or (jump STATE)"
            yield Finding(arc.span, message, _add_destination(arc, piece, grammar))


def _is_shut_out(later: Arc, arc: Arc, grammar: Grammar) -> bool:
    if later.test is not None or not is_destination(later.node, grammar):
        return False
    return len(indentation(later.node)) > len(indentation(arc.node))


def _take_in(arc: Arc, stray: Node) -> Fix:
    source, end = arc.span.source, arc.node.end
    edits = Edit(Span(source, end - 1, end), ""), Edit(Span(source, stray.end, stray.end), ")")
    return Fix("Move the ) after the destination", edits)


def _add_destination(arc: Arc, piece: Piece, grammar: Grammar) -> tuple[Fix, ...]:
    """To the next state in the file, or back to this one."""
    state, last = piece.owner, arc.node.items[-1]
    if not isinstance(state, State):
        return ()
    following = analysis(_following_states, grammar).get(state)
    choices = [following, state] if following and following.network is state.network else [state]
    test = "" if arc.test else " t"
    return tuple(
        stub(
            f"Add the destination {each.name}",
            arc.span,
            last.end,
            in_case_of(arc.node.items[0].text, f"{test} (to ") + f"{each.name_node.text})",
        )
        for each in choices
    )


def _following_states(grammar: Grammar) -> dict[State, State]:
    return dict(pairwise(grammar.definitions))
