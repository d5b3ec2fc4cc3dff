"""The context-free skeleton of a grammar: its arcs without their registers.

It accepts every sentence that the grammar does, and perhaps more. So where the skeleton cannot go
on, neither can the grammar.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from atn_core.analysis.edges import (
    ALWAYS,
    COMPUTED,
    ENDS,
    FAILS,
    MAYBE,
    NEVER,
    POPS,
    Edge,
    Place,
    edges_along,
    home_of,
)
from atn_core.analysis.effects import Trait, Traits
from atn_core.analysis.first_word import first_edges, nullable, on_same_word
from atn_core.base.graph_search import Order, postorder
from atn_core.engine.program import Program, RunArc
from atn_core.lisp.behaviour import MOVES, Control
from atn_core.lisp.operator import Effect
from atn_core.lisp.values import Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Inside
from atn_core.model.uses import Kind


class NoSkeletonError(Exception):
    """Where an arc leads, or what it reads, is decided by code."""


class Skeleton:
    """A scan consumes input, a jump does not, and a call runs a network."""

    def __init__(self, program: Program, traits: Traits) -> None:
        grammar = program.grammar
        # FAIL and SUSPEND only drop or put off a path, where the others make new ones.
        makes_paths = any(
            Effect.STEERS in operator.effects
            and operator.control not in (Control.FAIL, Control.SUSPEND)
            for operator in {use.operator for use in grammar.uses[Kind.CALL]}
            if operator
        )
        if Trait.UNKNOWN in traits.whole or makes_paths or traits.interrupts:
            raise NoSkeletonError
        self._program = program
        self._grammar = grammar
        #: A path that FAILS is at a place with no way on.
        self.leaving: dict[Place, list[Edge]] = {p: [] for p in (POPS, FAILS, *grammar.states)}
        for name, arcs in grammar.arcs.items():
            for written in edges_along(arcs, name, traits.topology):
                for edge in self._sound(written):
                    self.leaving.setdefault(edge.source, []).append(edge)
                    self.leaving.setdefault(edge.target, [])
        self.numbers = {place: number for number, place in enumerate(self.leaving)}
        self.edges = [edge for edges in self.leaving.values() for edge in edges]
        #: An edge that may or may not consume is both a scan and a jump.
        self.scans = [edge for edge in self.edges if edge.consumes is not NEVER]
        self.jumps = [e for e in self.edges if e.consumes is not ALWAYS and e.callee is None]
        self.calls = [edge for edge in self.edges if edge.callee is not None]

    def _sound(self, edge: Edge) -> Iterator[Edge]:
        """The edges that cover all that the engine can do along this one."""
        arc, states = edge.arc, self._grammar.states
        if arc.type is None or arc.fault:
            if arc.node.value in self._grammar.named_arcs:
                raise NoSkeletonError  # the engine unfolds it further than the edges do
            return
        if self._is_computed(edge) or self._rewrites_input(edge):
            raise NoSkeletonError
        if edge.only_prepares:
            return
        goes_on = edge.target in states or edge.target is POPS or type(edge.target) is Inside
        if goes_on and edge.callee is not None and self._may_end_early(edge):
            yield edge._replace(callee=None, consumes=MAYBE, enters_in_place=False)
        if goes_on and (edge.callee is None or edge.callee in states):
            yield edge
        elif edge.callee in states:
            yield edge._replace(target=FAILS)  # it descends all the same, and may loop there

    def _is_computed(self, edge: Edge) -> bool:
        target, via = edge.target, edge.via
        if target is COMPUTED or edge.arc.form is not None:
            return True
        if via is None or target in (POPS, FAILS):
            return False
        # A name that stands anywhere but as a destination might be bound there.
        is_undefined = target not in self._grammar.states and target not in ENDS
        return len(via.node.items) != 2 or (is_undefined and target in self._other_names)

    def _rewrites_input(self, edge: Edge) -> bool:
        """Whether it may leave on the buffer what is no word of the sentence, or go by a value."""
        policy, arc, via = self._grammar.dialect.input, edge.arc, edge.via
        if not (policy.rewrites or policy.goes_by_value):
            return False
        assert arc.type is not None
        if via and edge.target is FAILS:
            return arc.type.needs_destination and not arc.ends_in_move
        if arc.control in (Control.POP, *MOVES):
            return via is not None
        is_last = (
            via and arc.type.needs_destination and arc.ends_in_move and via.node is arc.actions[-1]
        )
        if not (is_last and via and via.operator):
            return True
        puts_in_front = not arc.type.consumes or arc.type.label is Label.CATEGORIES
        return puts_in_front and via.operator.control is Control.STAY

    def _may_end_early(self, edge: Edge) -> bool:
        """Whether the call that ends a descending arc can come before the descent."""
        arc, via = edge.arc, edge.via
        if via is None:
            return False
        early = (node for form in (arc.test, *arc.before) if form for node in form.walk())
        return via not in arc.uses or via.node in early

    @cached_property
    def _other_names(self) -> set[Value]:
        destinations = {use.node for use in self._grammar.uses[Kind.STATE]}
        forms = [form for document in self._grammar.documents for form in document.forms]
        return {n.value for form in forms for n in form.walk() if n not in destinations}

    def run_arc(self, edge: Edge) -> RunArc:
        return self._program.arc_at(edge.source, edge.arc)

    def targets(self, state: Value, arc: RunArc) -> tuple[int, ...]:
        """The numbers of the places where a descending arc of a state can go on."""
        return tuple(self._returns.get((state, arc.source), ()))

    @cached_property
    def _returns(self) -> dict[object, dict[int, None]]:
        returns: dict[object, dict[int, None]] = {}
        for edge in self.calls:
            if edge.target is not FAILS:
                key = (home_of(edge.source), edge.arc)
                returns.setdefault(key, {})[self.numbers[edge.target]] = None
        return returns

    @cached_property
    def _nullable(self) -> set[Place]:
        return nullable(self.edges)

    @cached_property
    def order(self) -> Order:
        """Each place after those that it leads to on the same word."""
        return postorder(
            {
                place: [each for edge in edges for each in on_same_word(edge, self._nullable)]
                for place, edges in self.leaving.items()
            }
        )

    def first_arcs(self, state: Value) -> list[RunArc] | None:
        """The arcs that can consume a network's first word. None if it may pop or loop first."""
        if state in self._nullable:
            return None
        edges = list(first_edges(state, self.leaving.__getitem__, self._nullable))
        if any(edge.source in self.order.closing_cycles for edge in edges):
            return None
        return [self.run_arc(edge) for edge in edges if edge.consumes is not NEVER]
