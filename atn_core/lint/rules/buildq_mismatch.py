from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.per_piece import each_piece
from atn_core.lint.pieces import Piece
from atn_core.lint.registry import rule
from atn_core.lisp.operator import Role
from atn_core.model.grammar import Grammar
from atn_core.model.walker import template_slots
from atn_core.syntax.tree import Node


@rule("buildq-mismatch", Severity.ERROR)
@each_piece
def buildq_mismatch(piece: Piece, grammar: Grammar) -> Iterator[Finding]:
    """A BUILDQ has more or fewer fillers than its structure has marks.

    Each `+` takes the next register and each `#` the next form; `*` takes none. With too few the
    arc stops on an error, and with too many a register is left out of the tree.

    Bad:

    ```lisp
    (s (cat det t (setr det *) (to s/det)))
    (s/det (pop (buildq (np + +) det) t))
    ```

    Good:

    ```lisp
    (s (cat det t (setr det *) (to s/det)))
    (s/det (pop (buildq (np +) det) t))
    ```
    """
    for use in piece.uses:
        if not (use.operator and use.operator.special and use.operator.role(0) is Role.TEMPLATE):
            continue
        if use.name in grammar.functions or len(use.node.items) < 2:
            continue
        template, *fillers = use.node.items[1:]
        slots = template_slots(template, grammar.dialect.bare_registers)
        if len(slots) != len(fillers):
            marks = _count(slots, "mark")
            message = f"this {use.name} has {marks} to fill but {_count(fillers, 'filler')}"
            if not template.is_list:
                message += "; its structure should be a list"
                yield Finding(use.node.span, message, explains=use.node.span)
            elif len(slots) > len(fillers):
                yield Finding(use.node.span, message)
            else:
                # Programs as old as LUNAR ran for years with a filler to spare.
                severity = Severity.WARNING if grammar.has_outside_helpers else None
                yield Finding(use.node.span, message, severity=severity)


def _count(nodes: list[Node], noun: str) -> str:
    return f"{len(nodes) or 'no'} {noun}{'s' * (len(nodes) != 1)}"
