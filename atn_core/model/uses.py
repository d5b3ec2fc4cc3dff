"""Where a grammar names states, registers, functions, words, categories and features."""

from __future__ import annotations

from enum import IntEnum, auto
from typing import TypeAlias

from atn_core.lisp.behaviour import DESCENTS, MOVES, Control, Logic
from atn_core.lisp.operator import Operator, Role
from atn_core.lisp.values import Symbol, Value
from atn_core.model.dialect import ArcType, Label
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Node


class Kind(IntEnum):
    STATE = auto()
    READ = auto()  # this and the next four are of registers
    SET = auto()
    UPDATE = auto()  # ADDR and ADDL, which read and set
    SEND = auto()
    LIFT = auto()
    VARIABLE = auto()  # an evaluated symbol that no enclosing form binds
    ASSIGN = auto()  # the same, being set
    LOCAL = auto()  # a variable where it is bound, or inside the form that binds it
    CALL = auto()
    FUNCTION = auto()  # `#'name`
    WORD = auto()
    ROOT = auto()
    CATEGORY = auto()
    FEATURE = auto()
    HOLD = auto()  # the name is None where the category is computed
    VIR = auto()
    ARC = auto()  # a named arc


REGISTER_KINDS = frozenset({Kind.READ, Kind.SET, Kind.UPDATE, Kind.SEND, Kind.LIFT})
#: The labels that are one name or a list of names, with what those are.
LISTED_LABELS = {Label.WORDS: Kind.WORD, Label.CATEGORIES: Kind.CATEGORY, Label.ROOTS: Kind.ROOT}


By: TypeAlias = Operator | ArcType | None


class Use:
    """One mention of a name.

    `node` is the name itself, except that for a CALL it is the whole call. `by` is the operator or
    arc type whose argument it is, if that is built in. `under` is the innermost enclosing call
    of something not built in, which might be a macro and so never evaluate this.
    """

    __slots__ = ("by", "call", "kind", "name", "node", "operator", "under")

    def __init__(
        self,
        kind: Kind,
        name: Value,
        node: Node,
        by: By,
        call: Node | None,
        under: Symbol | None,
        operator: Operator | None = None,
    ) -> None:
        self.kind = kind
        self.name = name
        self.node = node
        self.by = by
        #: The call or arc that `node` is an argument of.
        self.call = call
        self.under = under
        #: For a CALL, the built-in operator meant. A DEFUN of the same name takes its place.
        self.operator = operator

    @property
    def span(self) -> Span:
        return (self.node.items[0] if self.kind is Kind.CALL else self.node).span

    @property
    def control(self) -> Control | None:
        return self.by.control if self.by else None

    @property
    def logic(self) -> Logic | None:
        return self.by.logic if isinstance(self.by, Operator) else None

    @property
    def moves(self) -> bool:
        """Whether it names a state to go on to on this level."""
        return self.kind is Kind.STATE and self.control in MOVES

    @property
    def descends(self) -> bool:
        """Whether it names a state to be entered one level down."""
        return self.kind is Kind.STATE and self.control in DESCENTS

    @property
    def is_resumed(self) -> bool:
        """Whether it names a register to be sent to a level that is only known while parsing."""
        return self.kind is Kind.READ and self.control is Control.DESCEND

    @property
    def level(self) -> Node | None:
        """For a register, the argument that says which level's is meant."""
        if not isinstance(self.by, Operator) or not self.call or len(self.call.items) < 3:
            return None
        arguments = enumerate(self.call.items[1:])
        return next((node for index, node in arguments if self.by.role(index) is Role.LEVEL), None)

    def __repr__(self) -> str:
        return f"<{self.kind.name} {self.name} by {self.by and self.by.name}>"
