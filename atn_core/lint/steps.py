"""A state's arcs as the steps that they can take, with what each does to the registers."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.analysis.topology import Topology
from atn_core.lint.actions import (
    DESTINATIONS,
    FAILURES,
    POPATN,
    PUSH,
    is_destination,
    is_true,
    looks_like_arc,
    may_hide_destination,
)
from atn_core.lint.survey import Piece, analysis, is_opaque
from atn_core.lisp.values import STAR, Symbol, Value, sym
from atn_core.model.grammar import Arc, Grammar, State
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Node

# Where a step can lead besides a state. These symbols are in no grammar.
POPS, FAILS = Symbol("pops"), Symbol("fails")
COMPUTED = Symbol("somewhere that is worked out while parsing")
BROKEN = Symbol("somewhere that a slip has lost")
ENDS = frozenset({POPS, FAILS, COMPUTED, BROKEN})
#: A set of registers is a number with a bit for each. This one has them all.
EVERY_REGISTER = -1

_DESCENDING = frozenset({"PUSH", "CALL", "RCALL"})
_MATCHING = frozenset({"WRD", "CAT", "ROOT", "PHRASE", "VIR"})
_JUMP, _PUSHATN, _RESUME, _RESUMETAG = map(sym, ["JUMP", "PUSHATN", "RESUME", "RESUMETAG"])
_SUSPEND = sym("SUSPEND")
_STEERING = DESTINATIONS | FAILURES | {_SUSPEND, POPATN, PUSH, _PUSHATN, _RESUME, _RESUMETAG}
_GETR, _AND, _NOT, _NULLR = map(sym, ["GETR", "AND", "NOT", "NULLR"])
# Looking a member up in its enum is slow enough to show here.
_CALL, _READ, _SET, _UPDATE = Kind.CALL, Kind.READ, Kind.SET, Kind.UPDATE
_SEND, _LIFT, _FUNCTION = Kind.SEND, Kind.LIFT, Kind.FUNCTION
_STATE, _CHANGING = Kind.STATE, frozenset({_SET, _UPDATE, _SEND, _LIFT})
_MOST_MENTIONS = 200


class RegisterBits(dict[Value, int]):
    def __missing__(self, name: Value) -> int:
        bit = self[name] = 1 << len(self)
        return bit


def register_bits(grammar: Grammar) -> RegisterBits:
    bits: RegisterBits = grammar.lasting.setdefault(RegisterBits, RegisterBits())
    return bits


class Effects:
    """What one arc does, through the functions that it calls too."""

    __slots__ = ("lifts", "may_stop", "reads", "sends", "sets", "steering")

    def __init__(self) -> None:
        self.sets = self.sends = self.lifts = 0
        #: Those that the arc itself reads before it sets them.
        self.reads = 0
        #: It calls SUSPEND, or a function that we cannot see.
        self.may_stop = False
        #: Its calls of TO, JUMP, PUSHATN and the like.
        self.steering: list[Node] = []


class Step(NamedTuple):
    """From a state, or from a place between two arcs of an AND, by way of `lower` if not None."""

    source: Value
    target: Value
    lower: Value
    arc: Arc
    effects: Effects
    #: It uses up a word or a held item, whatever `lower` does.
    advances: bool
    #: `lower` starts at the word that this step started at.
    enters_in_place: bool
    #: No test stands in its way.
    is_sure: bool


def steps_of(piece: Piece, grammar: Grammar) -> list[Step]:
    state = piece.owner
    assert isinstance(state, State)
    if Step not in piece.memo:
        piece.memo[Step] = _Stepper(state, piece, grammar).steps
    steps: list[Step] = piece.memo[Step]
    return steps


def required_registers(test: Node | None, grammar: Grammar) -> list[Value]:
    """The registers that must hold something for a test to be true."""
    if test is None or is_true(test):
        return []
    if test.head is _AND:
        return [name for item in test.items[1:] for name in required_registers(item, grammar)]
    if test.head is _NOT and test.items[-1].head is _NULLR:
        return [test.items[-1].items[-1].symbol] if grammar.dialect.nullr_when_unset else []
    if test.head is _GETR and len(test.items) == 2:
        return [test.items[1].symbol]
    return [test.symbol] if test.symbol and grammar.dialect.bare_registers else []


class _Stepper:
    def __init__(self, state: State, piece: Piece, grammar: Grammar) -> None:
        self.steps: list[Step] = []
        self._state = state
        self._piece = piece
        self._grammar = grammar
        self._bits = register_bits(grammar)
        self._mentions = 0
        defaults = state.network.default_arcs if state.network else []
        for default in defaults:
            self._depend_on(default)
        is_open = True
        for arc in (*defaults, *state.arcs):
            self._add(arc, state.name, None, is_open)
            is_open = is_open and arc.kind != "FAIL"

    def _depend_on(self, shared: Arc) -> None:
        self._piece.names.update(use.name for arc in shared.walk() for use in arc.uses)

    def _add(self, arc: Arc, source: Value, onward: Value, is_open: bool) -> None:
        """`onward` is the place before the next arc of an AND. An earlier arc may bar this one."""
        if arc.type is None and self._mentions < _MOST_MENTIONS:  # named arcs can name each other
            self._mentions += 1
            arc = self._grammar.resolve(arc)
            self._depend_on(arc)
        if not arc.inner:
            self._add_single(arc, source, onward, is_open)
        elif arc.kind == "SELECT":
            for inner in arc.inner:
                self._add(inner, source, onward, is_open and inner is arc.inner[0])
        else:
            for inner in arc.inner[:-1]:
                after = Symbol(self._state.title)
                self._add(inner, source, after, is_open)
                source = after
            self._add(arc.inner[-1], source, onward, is_open)

    def _add_single(self, arc: Arc, source: Value, onward: Value, is_open: bool) -> None:
        kind, dialect = arc.kind, self._grammar.dialect
        effects = self._effects(arc)
        exits, lowers = self._exits(arc, effects, onward)
        is_sure = is_open and is_true(arc.test) and len(exits) == 1 and not effects.may_stop
        is_never_taken = dialect.requires_test and arc.test is None
        if kind in _DESCENDING:
            in_place = arc.form is None or arc.form.symbol is STAR
            lowers.append((BROKEN if arc.target is None else arc.target, in_place))
        for target, moves in exits:
            if kind == "PUSH":
                moves = False
            elif kind in _DESCENDING:
                moves = moves or not is_sure  # a test and a register make the usual loop of CALLs
            advances = moves or kind == "VIR" or is_never_taken or bool(arc.fault)
            sure = is_sure and (kind not in _MATCHING or target is source)
            for lower, in_place in lowers or [(None, False)]:
                in_place = in_place and not is_never_taken
                self.steps.append(
                    Step(source, target, lower, arc, effects, advances, in_place, sure)
                )

    def _exits(
        self, arc: Arc, effects: Effects, onward: Value
    ) -> tuple[list[tuple[Value, bool]], list[tuple[Value, bool]]]:
        """Each (target, whether it advances), and each (lower network, whether in place)."""
        grammar, kind = self._grammar, arc.kind
        exits: list[tuple[Value, bool]] = []
        lowers: list[tuple[Value, bool]] = []
        for call in effects.steering:
            head = call.head
            if head in DESTINATIONS:
                exits.append((self._named_by(call, arc), head is not _JUMP or bool(lowers)))
            elif head in FAILURES or head is POPATN:
                exits.append((POPS if head is POPATN else FAILS, False))
            elif head is _RESUMETAG:
                exits += [(self._named_by(call, arc), True)] if call.items[1:] else []
            elif head is _RESUME:
                lowers.append((COMPUTED, False))
            elif head is _PUSHATN or (head is PUSH and arc.ends_in_move and call in arc.actions):
                lowers.append((self._named_by(call, arc), True))
            elif is_destination(call, grammar):
                exits.append((POPS, True))
                lowers.append((self._named_by(call, arc), False))
        actions = arc.actions
        always_leaves = bool(actions) and is_destination(actions[-1], grammar)
        if not always_leaves and any(looks_like_arc(action, grammar) for action in actions):
            exits.append((BROKEN, True))
        if arc.type is None or arc.fault:
            exits.append((BROKEN, True))
        elif kind in ("JUMP", "TO"):
            exits.append((arc.target, kind == "TO"))
        elif kind in ("POP", "POP!", "FAIL"):
            exits.append((FAILS if kind == "FAIL" else POPS, False))
        elif always_leaves:
            pass
        elif may_hide_destination(arc, grammar):
            exits += [(COMPUTED, True), *([(onward, True)] if onward else [])]
        elif onward or kind == "DO" or arc.may_fall_through:
            # A DO is no move, but the later arcs of its state see what it sets.
            exits.append((onward or self._state.name, True))
        elif exits:
            exits.append((FAILS, True) if len(exits) > 1 else exits[0])
        else:
            exits.append((BROKEN, True))
        return exits, lowers

    def _named_by(self, call: Node, arc: Arc) -> Value:
        if len(call.items) < 2:
            return BROKEN
        for use in reversed(arc.uses):
            if use.call is call and use.kind is _STATE:
                return use.name
        uses = analysis(Topology, self._grammar).uses_of(arc)
        return next((u.name for u in uses if u.call is call and u.kind is Kind.STATE), COMPUTED)

    def _effects(self, arc: Arc) -> Effects:
        effects, functions = Effects(), self._grammar.functions
        for use in arc.uses:
            kind = use.kind
            if kind is _READ:
                effects.reads |= self._bits[use.name] & ~effects.sets
            elif use.name in functions and (kind is _CALL or kind is _FUNCTION):
                for inner in analysis(Topology, self._grammar).uses_under(use.name):
                    self._note(inner, effects)
            elif kind in _CHANGING or (
                kind is _CALL and (use.name in _STEERING or not use.operator)
            ):
                self._note(use, effects)
        return effects

    def _note(self, use: Use, effects: Effects) -> None:
        kind = use.kind
        if kind is _CALL:
            if use.name is _SUSPEND:
                effects.may_stop = True
            elif use.operator is None:
                effects.may_stop |= use.name not in self._grammar.functions
                if is_opaque(use, self._grammar):
                    effects.sets = effects.lifts = EVERY_REGISTER
            elif use.name in _STEERING and use.name not in self._grammar.functions:
                effects.steering.append(use.node)
        elif kind is _SET or kind is _UPDATE:
            effects.sets |= self._bits[use.name]
        elif kind is _SEND:
            effects.sends |= self._bits[use.name]
        elif kind is _LIFT:
            effects.lifts |= self._bits[use.name]
