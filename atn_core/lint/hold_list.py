"""Pairs what HOLD puts on the hold list with what VIR takes off."""

from atn_core.lint.fixes import Speller
from atn_core.lint.pieces import survey
from atn_core.lisp.operator import Role
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind, Use


class HoldList:
    def __init__(self, grammar: Grammar) -> None:
        surveyed = survey(grammar)
        #: None stands for a category that is worked out while parsing.
        held = surveyed.names(Kind.HOLD)
        self.taken = surveyed.names(Kind.VIR)
        self.never_held: dict[Value, list[Use]] = {}
        self.never_taken: dict[Value, list[Use]] = {}
        #: For a category that is never held, one of much the same name that is.
        self.misspellings: dict[Value, list[Value]] = {}
        if held == self.taken or not surveyed.is_sound:
            return
        hidden = surveyed.hidden
        holds_unseen = any(o.takes(Role.HELD) for o in surveyed.operators_among(hidden).values())
        may_hold_anything = None in held or holds_unseen or surveyed.has_unseen_helpers
        for use in surveyed.uses(Kind.VIR, () if may_hold_anything else self.taken - held - hidden):
            self.never_held.setdefault(use.name, []).append(use)
        speller = Speller(held)
        self.misspellings = {name: speller.near(name) for name in self.never_held}
        meant = {name for near in self.misspellings.values() for name in near}
        has_unknown_arc = any(arc.type is None and arc.node.is_list for arc in grammar.written_arcs)
        left = held - self.taken - hidden - meant
        if self.taken or has_unknown_arc:
            left.discard(None)
        for use in surveyed.uses(Kind.HOLD, left):
            self.never_taken.setdefault(use.name, []).append(use)
