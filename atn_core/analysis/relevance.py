"""Which values can decide whether a path succeeds.

Most registers only collect a tree. Two paths that differ in nothing else will fare alike, so the
work done for one serves the other. Needs spread backwards from the arcs' tests, through forms,
to the places that they read and on to whatever is stored there.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from atn_core.analysis.effects import STARS, Trait, Traits
from atn_core.analysis.needs import Need, needs_of_arguments
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import QUOTE, Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Code
from atn_core.model.holding import Holding, holding
from atn_core.model.uses import Kind
from atn_core.syntax.tree import Node

#: The place that stands for every held item. The other places are registers and popping arcs.
HELD = "the hold list"
_STORING = (Logic.STORES, Logic.ADDS, Logic.STORES_CHANGED)


class _Demand(NamedTuple):
    form: Node
    need: Need
    #: The arc whose popped value or held item it sees as `*`.
    arc: Arc | None


class _Source(NamedTuple):
    """A form whose value reaches a place, in the way that `logic` says."""

    form: Node
    arc: Arc | None
    logic: Logic | None

    def demand(self, need: Need) -> _Demand:
        may_be_head = self.logic is Logic.ADDS and need is Need.HEAD
        is_changed = self.logic is Logic.STORES_CHANGED and need is not Need.NOTHING
        return _Demand(self.form, Need.VALUE if may_be_head or is_changed else need, self.arc)


class Relevance:
    """Unless it `descends`, needs stop at the arcs that take a lower level's result."""

    def __init__(self, traits: Traits, descends: bool = True) -> None:
        self._descends = descends
        #: The descending arcs whose result is needed.
        self.seeing_results: set[Arc] = set()
        self._traits = traits
        self._grammar = grammar = traits.grammar
        self.needs: dict[object, Need] = {}
        self._sources: dict[object, set[_Source]] = {}
        self._pending: list[_Demand] = []
        uses = (
            use for kind in (Kind.CALL, Kind.FUNCTION, Kind.ASSIGN) for use in grammar.uses[kind]
        )
        self._idle = {
            use.node: False for use in uses if Trait.CHANGES_PATH in traits.of_uses([use])
        }
        for arc in grammar.written_arcs:
            self._begin_with(arc)
        for network in grammar.networks:
            for _, form in network.default_registers:
                self._pending.append(_Demand(form, Need.VALUE, None))
        followed = set()
        while self._pending:
            if (demand := self._pending.pop()) not in followed:
                followed.add(demand)
                self._follow(*demand)

    def _begin_with(self, arc: Arc) -> None:
        # Until an arc has descended, `*` is only the word.
        early = None if arc.control is Control.DESCEND else arc
        if arc.test:
            self._pending.append(_Demand(arc.test, Need.TRUTH, early))
        self._pending += [_Demand(action, Need.NOTHING, early) for action in arc.before]
        self._pending += [_Demand(action, Need.NOTHING, arc) for action in arc.actions]
        if arc.control is Control.POP and arc.label:
            self._flow(arc, _Source(arc.label, None, Logic.STORES))

    def _follow(self, form: Node, need: Need, arc: Arc | None) -> None:
        """The value of `form` matters this much, and so does all that it does to the path."""
        if form.symbol:
            self._read(form.symbol, need, arc)
            return
        if not form.is_list or form.head is QUOTE or (need is Need.NOTHING and self._is_idle(form)):
            return
        operator, arguments = self._grammar.operator_of(form), form.items[1:]
        if helper := self._plain_helper(form):
            self._follow_helper(helper, arguments, need, arc)
        elif operator is None:
            self._read_all(form, arc)
        elif register := _register_of(operator, arguments):
            self._follow_register(operator, register, arguments, need, arc)
        elif (held := holding(operator, arguments)) is not None:
            self._follow_hold(held, arguments, need, arc)
        elif (parts := needs_of_arguments(operator, form, need, self._grammar.dialect)) is not None:
            self._pending += [_Demand(part, part_need, arc) for part, part_need in parts]
        else:
            self._read_all(form, arc)

    def _follow_register(
        self, operator: Operator, name: Node, arguments: Sequence[Node], need: Need, arc: Arc | None
    ) -> None:
        """A call that reads or sets a register gives what the register then holds."""
        self._read(name.symbol, Need.TRUTH if operator.logic is Logic.IS_EMPTY else need, arc)
        if operator.logic in _STORING and len(arguments) == 1:
            self._flow(name.symbol, _Source(name, arc, operator.logic))
        for index, argument in enumerate(arguments[1:], 1):
            role = operator.role(index)
            if operator.logic in _STORING and role in (Role.VALUE, Role.FORM):
                self._flow(name.symbol, _Source(argument, arc, operator.logic))
            elif role is not Role.DATUM:
                self._pending.append(_Demand(argument, Need.VALUE, arc))

    def _follow_hold(
        self, held: Holding, arguments: Sequence[Node], need: Need, arc: Arc | None
    ) -> None:
        self._flow(HELD, _Source(held.item, arc, Logic.STORES))
        # Without a name, the item's head may be its category.
        self._require(HELD, max(need, Need.NOTHING if held.category else Need.HEAD))
        others = [argument for argument in arguments if argument is not held.item]
        self._pending += [_Demand(other, Need.VALUE, arc) for other in others]

    def _follow_helper(
        self, helper: Code, arguments: Sequence[Node], need: Need, arc: Arc | None
    ) -> None:
        """A parameter is a place, like a register of the same name."""
        parameters, *body = helper.node.items[2:]
        for parameter, argument in zip(parameters.items, arguments, strict=False):
            self._flow(parameter.symbol, _Source(argument, arc, Logic.STORES))
        self._pending += [_Demand(form, Need.NOTHING, arc) for form in body[:-1]]
        self._pending += [_Demand(form, need, arc) for form in body[-1:]]

    def _plain_helper(self, call: Node) -> Code | None:
        """A function whose parameters keep their values, and whose last form gives its result."""
        code = self._grammar.functions.get(call.head)
        if code is None or not code.has_plain_parameters:
            return None
        inside = [use.operator for use in code.uses if use.operator and use.node is not code.node]
        return None if any(o.effects & (Effect.PERSISTS | Effect.EXITS) for o in inside) else code

    def _flow(self, place: object, source: _Source) -> None:
        self._sources.setdefault(place, set()).add(source)
        self._pending.append(source.demand(self.needs.get(place, Need.NOTHING)))

    def _require(self, place: object, need: Need) -> None:
        if need > self.needs.get(place, Need.NOTHING):
            self.needs[place] = need
            self._pending += [source.demand(need) for source in self._sources.get(place, ())]

    def _read(self, symbol: Value, need: Need, arc: Arc | None) -> None:
        if symbol not in STARS:
            self._require(symbol, need)
        elif arc and arc.type and arc.type.label is Label.HELD:
            self._require(HELD, need)
        elif arc and arc.control is Control.DESCEND:
            topology = self._traits.topology
            self.seeing_results.update([arc] if need else ())
            for state in topology.members(arc.target) if self._descends else ():
                for popping in topology.arcs_of(state):
                    self._require(popping, need)

    def _read_all(self, form: Node, arc: Arc | None) -> None:
        """The safe way with any form: all that it could read matters in full."""
        for symbol in self._traits.mentions(form):
            self._read(symbol, Need.VALUE, arc)

    def _is_idle(self, form: Node) -> bool:
        """Whether nothing in it changes the path."""
        if form not in self._idle:
            parts = [self._is_idle(item) for item in (*form.items, form.tail) if item]
            self._idle[form] = all(parts)
        return self._idle[form]


def _register_of(operator: Operator, arguments: Sequence[Node]) -> Node | None:
    """The register that a call reads or sets by name. Setting `*` is left to the safe way."""
    name = arguments[0].unquoted if arguments else None
    if name is None or name.symbol is None:
        return None
    is_read = operator.logic in (Logic.READS, Logic.IS_EMPTY)
    return name if is_read or (operator.logic in _STORING and name.symbol not in STARS) else None
