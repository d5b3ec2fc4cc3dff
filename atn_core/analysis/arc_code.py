"""What an arc's code does to registers and to the search, through the functions that it calls."""

from __future__ import annotations

from atn_core.analysis.topology import Topology
from atn_core.lisp.behaviour import DESCENTS, MOVES, Control
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Grammar
from atn_core.model.uses import Kind, Use

#: A set of registers is a number with a bit for each. This one has them all.
EVERY_REGISTER = -1

_STEERING = MOVES | DESCENTS | {Control.POP, Control.FAIL}
# Looking a member up in its enum is slow enough to show here.
_CALL, _READ, _SET, _UPDATE = Kind.CALL, Kind.READ, Kind.SET, Kind.UPDATE
_SEND, _LIFT, _FUNCTION = Kind.SEND, Kind.LIFT, Kind.FUNCTION
_CHANGING = frozenset({_SET, _UPDATE, _SEND, _LIFT})


class RegisterBits(dict[Value, int]):
    def __missing__(self, name: Value) -> int:
        bit = self[name] = 1 << len(self)
        return bit


def register_bits(grammar: Grammar) -> RegisterBits:
    if RegisterBits not in grammar.lasting:
        grammar.lasting[RegisterBits] = RegisterBits()
    bits: RegisterBits = grammar.lasting[RegisterBits]
    return bits


class ArcCode:
    __slots__ = ("lifts", "may_stop", "reads", "sends", "sets", "steering")

    def __init__(self) -> None:
        self.sets = self.sends = self.lifts = 0
        #: Those that the arc itself reads before it sets them.
        self.reads = 0
        #: It calls SUSPEND, or a function that we cannot see.
        self.may_stop = False
        #: Its calls of TO, JUMP, PUSHATN and the like.
        self.steering: list[Use] = []


def read_code(arc: Arc, topology: Topology) -> ArcCode:
    grammar = topology.grammar
    code, functions, bits = ArcCode(), grammar.functions, register_bits(grammar)
    for use in arc.uses:
        kind = use.kind
        if kind is _READ:
            code.reads |= bits[use.name] & ~code.sets
        elif use.name in functions and (kind is _CALL or kind is _FUNCTION):
            for inner in topology.uses_under(use.name):
                _note(inner, code, bits, grammar)
        elif kind in _CHANGING or (kind is _CALL and (not use.operator or use.operator.control)):
            _note(use, code, bits, grammar)
    return code


def _note(use: Use, code: ArcCode, bits: RegisterBits, grammar: Grammar) -> None:
    kind = use.kind
    if kind is _CALL and use.name not in grammar.functions:
        if use.operator is None:
            code.may_stop = True
            if is_opaque(use, grammar):
                code.sets = code.lifts = EVERY_REGISTER
        elif use.operator.control in _STEERING:
            code.steering.append(use)
        elif use.operator.control is Control.SUSPEND:
            code.may_stop = True
    elif kind is _SET or kind is _UPDATE:
        code.sets |= bits[use.name]
    elif kind is _SEND:
        code.sends |= bits[use.name]
    elif kind is _LIFT:
        code.lifts |= bits[use.name]


def is_opaque(call: Use, grammar: Grammar) -> bool:
    """Whether it calls an unknown function that may use any register of its level.

    With no arguments, registers are all that a function has to work on.
    """
    is_unknown = call.operator is None and call.name not in grammar.functions
    return is_unknown and (len(call.node.items) == 1 or grammar.has_outside_helpers)
