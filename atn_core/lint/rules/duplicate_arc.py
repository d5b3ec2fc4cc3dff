from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import remove, where
from atn_core.lint.per_piece import each_piece
from atn_core.lint.pieces import Piece, analysis
from atn_core.lint.registry import rule
from atn_core.lint.safety import Safety
from atn_core.lisp.behaviour import Control
from atn_core.model.grammar import Arc, Grammar
from atn_core.syntax.tree import Node


@rule("duplicate-arc", Severity.WARNING)
@each_piece
def duplicate_arc(piece: Piece, grammar: Grammar) -> Iterator[Finding]:
    """A state has the same arc twice.

    Every parse that takes it is found twice, and every failure is paid for twice. In HGSL the
    finding is for an alternative that repeats another. Removing it is safe only where no arc
    between the two keeps changes to the registers, and nothing in the grammar has a lasting effect.

    Bad:

    ```lisp
    (s (cat n t (to s/end))
       (cat n t (to s/end)))
    (s/end (pop t t))
    ```

    Good:

    ```lisp
    (s (cat n t (to s/end)))
    (s/end (pop t t))
    ```
    """
    alike: dict[object, list[Arc]] = {}
    for arc in piece.outer:
        if arc.control is not Control.PREPARE:
            alike.setdefault((arc.node.head, arc.label and arc.label.value), []).append(arc)
    for arcs in alike.values():
        seen: dict[object, Arc] = {}
        for arc in arcs if len(arcs) > 1 else ():
            first = seen.setdefault(_shape(arc.node), arc)
            if first.node.start == arc.node.start:
                continue
            place = where(first.node, arc.node)
            if arc.is_lowered:
                yield Finding(arc.span, f"this matches just what {first.node.text} on {place} does")
            else:
                fix = remove(
                    "Remove the duplicate", arc.span, _is_harmless(first, arc, piece, grammar)
                )
                yield Finding(
                    arc.span, f"this repeats the arc on {place}", (fix,), explains=arc.span
                )


def _shape(node: Node) -> object:
    """Flat, because Python hashes and compares nested tuples on the C stack."""
    return tuple(
        (len(each.items), bool(each.tail)) if each.is_list else (type(each.value), each.value)
        for each in node.walk()
    )


def _is_harmless(first: Arc, copy: Arc, piece: Piece, grammar: Grammar) -> bool:
    """Whether the copy can only give the first one's parses again, and holds no comment."""
    safety = analysis(Safety, grammar)
    if not safety.is_repeatable or any(mark in copy.node.text for mark in (";", "#|")):
        return False
    between = piece.outer[piece.outer.index(first) : piece.outer.index(copy)]
    return not any(map(safety.may_change_path, between))
