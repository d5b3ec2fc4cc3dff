"""A state's arcs as the edges of a graph. Broken code gives edges too.

Tests are not run, so an edge says only what its arc may do. Each client has its own policy for an
edge whose end is COMPUTED, BROKEN, or the name of no state.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum, auto
from typing import NamedTuple, TypeAlias

from atn_core.analysis.arc_code import ArcCode, read_code
from atn_core.analysis.destinations import (
    DESTINATIONS,
    is_true,
    looks_like_arc,
    may_hide_destination,
)
from atn_core.analysis.topology import Topology
from atn_core.engine.matching import is_optional
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Role
from atn_core.lisp.values import STAR, Symbol, Value, one_or_many
from atn_core.model.dialect import WORD_LABELS, Label
from atn_core.model.grammar import Arc, Inside
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import to_value

#: A state's name, an `Inside`, or one of the ENDS.
Place: TypeAlias = Value

# Where an edge can lead besides a state. These symbols are in no grammar.
POPS, FAILS = Symbol("pops"), Symbol("fails")
COMPUTED = Symbol("somewhere that is worked out while parsing")
BROKEN = Symbol("somewhere that a slip has lost")
ENDS = frozenset({POPS, FAILS, COMPUTED, BROKEN})


class Consumes(IntEnum):
    """Whether an edge itself uses up a word, whatever its callee does."""

    NEVER = auto()
    MAYBE = auto()
    ALWAYS = auto()


# Looking a member up in its enum is slow enough to show here.
NEVER, MAYBE, ALWAYS = Consumes
_ADVANCE, _STAY, _DESCEND, _POP = Control.ADVANCE, Control.STAY, Control.DESCEND, Control.POP
_FAIL, _STATE, _PHRASE = Control.FAIL, Kind.STATE, Label.PHRASE
_MAY_NOT_MATCH = WORD_LABELS | {Label.HELD}
_OWN_ENDS = {_POP: POPS, _FAIL: FAILS}
# Named ANDs and SELECTs that name each other can unfold to any size.
_MOST_UNFOLDED = 200


class Edge(NamedTuple):
    source: Place
    target: Place
    #: The state that it enters one level down on the way, or None.
    callee: Value
    arc: Arc
    consumes: Consumes
    code: ArcCode
    #: The call, such as a TO, that gives the target. None if the arc's type or place does.
    via: Use | None
    #: The callee starts at the word that this edge started at.
    enters_in_place: bool
    #: No test stands in its way.
    is_sure: bool

    @property
    def only_prepares(self) -> bool:
        """A DO is no move. Its edge is there because its state's later arcs see what it sets."""
        is_step = self.via is not None or type(self.target) is Inside
        return self.arc.control is Control.PREPARE and not is_step and self.target not in ENDS


class Edges:
    """The edges of a grammar, worked out for each state when first asked for."""

    def __init__(self, topology: Topology) -> None:
        self._topology = topology
        self._leaving: dict[Place, list[Edge]] = {}

    def leaving(self, place: Place) -> list[Edge]:
        """In the order that they are tried."""
        state = home_of(place)
        if state not in self._leaving:
            self._leaving[state] = []
            arcs = self._topology.grammar.arcs.get(state, ())
            for edge in edges_along(arcs, state, self._topology):
                self._leaving.setdefault(edge.source, []).append(edge)
        return self._leaving.get(place, [])


def home_of(place: Place) -> Value:
    """The state that a place is, or whose AND it lies in."""
    return place.state if type(place) is Inside else place


def edges_along(
    arcs: Sequence[Arc], state: Value, topology: Topology, most_unfolded: int = _MOST_UNFOLDED
) -> list[Edge]:
    """The edges of these arcs of a state, those inside its ANDs included."""
    builder = _Builder(state, topology, most_unfolded)
    is_barred = False
    for arc in arcs:
        builder.add(arc, state, None, (), is_barred)
        is_barred = is_barred or arc.control is _FAIL
    return builder.edges


class _Exit(NamedTuple):
    target: Place
    consumes: Consumes
    via: Use | None = None


class _Descent(NamedTuple):
    callee: Value
    in_place: bool


_NO_DESCENT = (_Descent(None, in_place=False),)
_LOST = _Exit(BROKEN, ALWAYS)


class _Builder:
    def __init__(self, state: Value, topology: Topology, most_unfolded: int) -> None:
        self.edges: list[Edge] = []
        self._state = state
        self._topology = topology
        self._grammar = topology.grammar
        self._left_to_unfold = most_unfolded

    def add(
        self, arc: Arc, source: Place, onward: Inside | None, path: tuple[Arc, ...], is_barred: bool
    ) -> None:
        """`onward` is the place before the next arc of an AND. An earlier arc may bar this one."""
        if arc.type is None:
            arc = self._look_up(arc, path)
        if not arc.inner:
            self._add_single(arc, source, onward, is_barred)
        elif arc.control is Control.CHOOSE:
            for inner in arc.inner:
                is_later = inner is not arc.inner[0]
                self.add(inner, source, onward, (*path, inner), is_barred or is_later)
        else:
            places = [Inside(self._state, (*path, inner)) for inner in arc.inner[1:]]
            for inner, after in zip(arc.inner, [*places, onward], strict=True):
                self.add(inner, source, after, (*path, inner), is_barred)
                source = after

    def _look_up(self, mention: Arc, path: tuple[Arc, ...]) -> Arc:
        """A named arc stays a mere mention, which is broken, where it would unfold too far."""
        arc = self._grammar.resolve(mention)
        if not (arc.inner and path):
            return arc
        self._left_to_unfold -= 1
        is_within_itself = any(outer in arc.inner for outer in path)
        return mention if is_within_itself or self._left_to_unfold < 0 else arc

    def _add_single(self, arc: Arc, source: Place, onward: Inside | None, is_barred: bool) -> None:
        code = read_code(arc, self._topology)
        exits, descents = self._steered(arc, code)
        always_leaves = _ends_in_destination(arc, code)
        if not always_leaves and any(looks_like_arc(each, self._grammar) for each in arc.actions):
            exits.append(_LOST)
        at_end = self._exits_at_end(arc, onward, always_leaves, exits)
        exits += at_end
        has_one_way = len(exits) == 1 and (always_leaves or bool(at_end))
        is_free = has_one_way and not is_barred and not code.may_stop and is_true(arc.test)
        if arc.control is _DESCEND:
            callee = BROKEN if arc.target is None else arc.target
            descents.append(_Descent(callee, in_place=not arc.form or arc.form.symbol is STAR))
        for target, consumes, via in exits:
            # Whatever has matched once matches again, on coming straight back.
            is_sure = is_free and (target == source or _always_matches(arc))
            for callee, in_place in descents or _NO_DESCENT:
                edge = Edge(source, target, callee, arc, consumes, code, via, in_place, is_sure)
                self.edges.append(edge)

    def _steered(self, arc: Arc, code: ArcCode) -> tuple[list[_Exit], list[_Descent]]:
        """Where the calls in an arc's code send it."""
        exits: list[_Exit] = []
        descents: list[_Descent] = []
        for call in code.steering:
            assert call.operator is not None
            control = call.operator.control
            if control is _ADVANCE or control is _STAY:
                consumes = _on_advancing(arc) if control is _ADVANCE else NEVER
                # The descent before it may have read the word, or may not have been made.
                exits.append(
                    _Exit(self._named_by(call, arc), MAYBE if descents else consumes, call)
                )
            elif control in _OWN_ENDS:
                exits.append(_Exit(_OWN_ENDS[control], NEVER, call))
            elif control is Control.MARK:
                if call.node.items[1:]:
                    exits.append(_Exit(self._named_by(call, arc), ALWAYS, call))
            elif control is _DESCEND and not call.operator.takes(Role.STATE):
                descents.append(_Descent(COMPUTED, in_place=False))
            elif control is _DESCEND or (arc.ends_in_move and call.node in arc.actions):
                descents.append(_Descent(self._named_by(call, arc), in_place=True))
            else:
                exits.append(_Exit(POPS, MAYBE, call))
                descents.append(_Descent(self._named_by(call, arc), in_place=False))
        return exits, descents

    def _exits_at_end(
        self, arc: Arc, onward: Inside | None, always_leaves: bool, earlier: list[_Exit]
    ) -> list[_Exit]:
        """Where an arc goes once all its actions have run."""
        if arc.type is None or arc.fault:
            return [_LOST]
        control = arc.type.control
        if control is _ADVANCE or control is _STAY:
            return [_Exit(arc.target, ALWAYS if control is _ADVANCE else NEVER)]
        if control in _OWN_ENDS:
            return [_Exit(_OWN_ENDS[control], NEVER)]
        if always_leaves:
            return []
        consumes = _on_advancing(arc)
        if may_hide_destination(arc, self._topology):
            return [_Exit(target, consumes) for target in (COMPUTED, onward) if target]
        if onward:
            return [_Exit(onward, consumes)]
        if control is Control.PREPARE or arc.may_fall_through:
            return [_Exit(self._state, consumes)]
        # Its tests may all be false. One lone destination is taken to be meant, dead end or not.
        if len(earlier) > 1:
            return [_Exit(FAILS, consumes)]
        return [] if earlier else [_Exit(BROKEN, consumes)]

    def _named_by(self, call: Use, arc: Arc) -> Place:
        node = call.node
        if len(node.items) < 2:
            return BROKEN
        for use in reversed(arc.uses):
            if use.call is node and use.kind is _STATE:
                return use.name
        uses = self._topology.uses_of(arc)
        return next((use.name for use in uses if use.call is node and use.kind is _STATE), COMPUTED)


def _ends_in_destination(arc: Arc, code: ArcCode) -> bool:
    for call in code.steering if arc.actions else ():
        if call.node is arc.actions[-1] and call.operator:
            return call.operator.control in DESTINATIONS
    return False


def _on_advancing(arc: Arc) -> Consumes:
    arc_type = arc.type
    if arc_type is None:
        return ALWAYS
    if arc_type.hands_down or (arc_type.label is _PHRASE and may_match_nothing(arc)):
        return MAYBE
    return ALWAYS if arc_type.consumes else NEVER


def _always_matches(arc: Arc) -> bool:
    return arc.type is None or arc.type.label not in _MAY_NOT_MATCH or may_match_nothing(arc)


def may_match_nothing(arc: Arc) -> bool:
    """Whether it is a PHRASE whose every element is optional."""
    if arc.type is None or arc.type.label is not _PHRASE or arc.label is None:
        return False
    return all(map(is_optional, one_or_many(to_value(arc.label.unquoted))))
