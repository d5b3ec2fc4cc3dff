"""The model made ready to run: forms as Lisp values, and AND as a chain of hidden states."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from atn_core.base.graph_search import reach
from atn_core.base.weights import in_units
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import LISP, Operator, Role
from atn_core.lisp.values import (
    QUOTE,
    Cons,
    Symbol,
    T,
    Value,
    cells,
    elements,
    one_or_many,
    unquoted,
)
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import Arc, Grammar, Inside, State
from atn_core.syntax.tree import Node, to_value

_SEQUENCES = (Logic.ALL, Logic.ANY, Logic.NONE, Logic.SEQUENCE, Logic.WHEN, Logic.UNLESS)


@dataclass(slots=True, eq=False)
class RunArc:
    source: Arc
    #: None for a faulty arc, which is never taken.
    control: Control | None
    label: Value = None
    #: The label's words, categories or roots.
    labels: Sequence[Value] = ()
    test: Value = T
    before: Sequence[Value] = ()
    actions: Sequence[Value] = ()
    form: Value = None
    register: Symbol | None = None
    inner: Sequence[RunArc] = ()
    #: Where it goes, as if by TO, when its actions name no destination.
    onward: RunState | None = None
    #: In the units of base/weights.py.
    weight: float = 0.0

    type: ArcType = field(init=False)

    def __post_init__(self) -> None:
        if self.source.type:
            self.type = self.source.type


@dataclass(slots=True, eq=False)
class RunState:
    source: State
    #: The name of the state, or where it lies among the steps of one of that state's ANDs.
    place: Value
    arcs: list[RunArc] = field(default_factory=list)
    default_registers: Sequence[tuple[Symbol, Value]] = ()
    #: One of the steps of an AND arc. It counts as part of the state that the arc leaves.
    is_hidden: bool = field(init=False)

    @property
    def name(self) -> Value:
        return self.source.name

    def __post_init__(self) -> None:
        self.is_hidden = type(self.place) is Inside


class Program:
    """States are prepared when first asked for, so a large grammar starts quickly."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.dialect = grammar.dialect
        #: The node that each list in the program came from, for placing errors.
        self.origins: dict[Cons, Node] = {}
        self._states: dict[Value, RunState] = {}
        self._arcs_at: dict[Value, dict[Arc, RunArc]] = {}
        operators = (*LISP.values(), *self.dialect.operators.values())
        self._remarks = [each.name for each in operators if each.logic is Logic.REMARK]

    def state(self, name: Value) -> RunState | None:
        state = self._states.get(name)
        if state is None and name in self.grammar.states:
            source = self.grammar.states[name]
            state = self._states[name] = RunState(source, name)
            state.arcs = [self._arc(arc, state, state) for arc in self.grammar.arcs[name]]
            defaults = source.network.default_registers if source.network else []
            state.default_registers = [(register, self.value(form)) for register, form in defaults]
        return state

    def at(self, place: Value) -> RunState | None:
        """The state, hidden or not, at a place of the grammar's edges."""
        self.state(place.state if type(place) is Inside else place)
        return self._states.get(place)

    def arc_at(self, place: Value, arc: Arc) -> RunArc:
        if place not in self._arcs_at:
            state = self.at(place)
            arcs = reach(state.arcs if state else (), lambda each: each.inner)
            self._arcs_at[place] = {each.source: each for each in arcs}
        return self._arcs_at[place][arc]

    def value(self, node: Node | None) -> Value:
        if node is None:
            return None
        value = to_value(node, self.origins)
        if type(value) is Cons and any(name in node.text.upper() for name in self._remarks):
            self._drop_remarks(value)
        return value

    def _drop_remarks(self, form: Value, is_clause: bool = False) -> None:
        """`(comment …)` does nothing, so its value must not decide an AND or a clause."""
        operator = None if is_clause else self._operator(form)
        logic = operator.logic if operator else None
        if operator and (form.car is QUOTE or operator.takes(Role.TEMPLATE)):
            return
        if is_clause or logic in _SEQUENCES:
            for cell in cells(form):
                while type(cell.cdr) is Cons and self._is_remark(cell.cdr.car):
                    cell.cdr = cell.cdr.cdr
        for item in elements(form):
            self._drop_remarks(item, is_clause=logic is Logic.COND)

    def _is_remark(self, form: Value) -> bool:
        operator = self._operator(form)
        return operator is not None and operator.logic is Logic.REMARK

    def _operator(self, form: Value) -> Operator | None:
        is_call = type(form) is Cons and type(form.car) is Symbol
        return self.dialect.operator(form.car) if is_call else None

    def _arc(
        self, arc: Arc, state: RunState, onward: RunState | None, path: tuple[Arc, ...] = ()
    ) -> RunArc:
        """`onward` is where to fall through to: the state itself, or the next step of an AND."""
        # A named arc that contains itself must come to an end.
        is_endless = path and sum(each.type is None for each in path) > len(self.grammar.named_arcs)
        if arc.type is None or arc.fault or is_endless:
            return RunArc(arc, None)
        if not arc.may_fall_through and onward is state:
            onward = None
        if arc.type.label is Label.ARCS:
            if arc.control is Control.CHOOSE:
                arcs = [self._inner(each, state, onward, path) for each in arc.inner]
                return RunArc(arc, arc.control, inner=arcs, onward=onward)
            for each in reversed(arc.inner[1:]):
                place = Inside(state.name, (*path, each))
                arcs = [self._inner(each, state, onward, path)]
                onward = self._states[place] = RunState(state.source, place, arcs)
            return self._inner(arc.inner[0], state, onward, path)
        label = self.value(arc.label)
        is_value = arc.type.label is Label.VALUE
        # Inside an AND there are no later arcs to prepare for, only the next step.
        is_step = arc.control is Control.PREPARE and onward is not None and onward.is_hidden
        weights = self.grammar.weights_among(arc.actions)
        return RunArc(
            arc,
            Control.ACT if is_step else arc.control,
            label if is_value else unquoted(label),
            () if is_value else one_or_many(unquoted(label)),
            self.value(arc.test) if arc.test or self.dialect.requires_test else T,
            [self.value(action) for action in arc.before],
            [self.value(action) for action in arc.actions if action not in weights],
            self.value(arc.form),
            arc.register.symbol if arc.register else None,
            onward=onward,
            weight=sum(map(in_units, weights.values()), in_units(arc.weight)),
        )

    def _inner(
        self, arc: Arc, state: RunState, onward: RunState | None, path: tuple[Arc, ...]
    ) -> RunArc:
        return self._arc(self.grammar.resolve(arc), state, onward or state, (*path, arc))
