"""How states lead to one another, and so which of them form a network."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from atn_core.base.graph_search import reach
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Code, Grammar
from atn_core.model.uses import Kind, Use


class Topology:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._called: dict[Value, list[Code]] = {}
        self._called_uses: dict[Value, list[Use]] = {}
        self._members: dict[Value, list[Value]] = {}

    def is_helper(self, use: Use) -> bool:
        """Whether it calls or names one of the grammar's own functions."""
        return use.name in self.grammar.functions and use.kind in (Kind.CALL, Kind.FUNCTION)

    def uses_of(self, arc: Arc) -> Iterator[Use]:
        """The uses of this one arc, and of the grammar's own functions that it calls."""
        for use in arc.uses:
            yield use
            if self.is_helper(use):
                yield from self.uses_under(use.name)

    def functions_under(self, name: Value) -> list[Code]:
        """One of the grammar's functions, and all of them that it can call."""
        if name not in self._called:
            self._called[name] = reach([self.grammar.functions[name]], self._called_by)
        return self._called[name]

    def _called_by(self, code: Code) -> Iterator[Code]:
        return (self.grammar.functions[use.name] for use in code.uses if self.is_helper(use))

    def uses_under(self, name: Value) -> list[Use]:
        if name not in self._called_uses:
            self._called_uses[name] = [u for code in self.functions_under(name) for u in code.uses]
        return self._called_uses[name]

    def arcs_of(self, state: Value) -> list[Arc]:
        """A state's arcs with all those inside them, named arcs looked up."""
        grammar = self.grammar
        return reach(grammar.arcs.get(state, ()), lambda arc: map(grammar.resolve, arc.inner))

    @cached_property
    def state_uses(self) -> dict[Value, list[Use]]:
        """The mentions of states on each state's arcs."""
        return {
            state: [u for a in self.arcs_of(state) for u in self.uses_of(a) if u.kind is Kind.STATE]
            for state in self.grammar.states
        }

    @cached_property
    def entries(self) -> list[Value]:
        """Where networks begin: the start, each DEFATN's first state, and those pushed to."""
        grammar = self.grammar
        pushed = [use.name for use in grammar.state_uses if use.descends]
        firsts = [network.states[0].name for network in grammar.networks if network.states]
        names = dict.fromkeys([grammar.start, *firsts, *pushed])
        return [name for name in names if name in grammar.states]

    def members(self, entry: Value) -> list[Value]:
        """The states that can be reached from `entry` on one level, nearest first."""
        if entry not in self._members:
            self._members[entry] = reach([entry], self._following)
        return self._members[entry]

    def _following(self, state: Value) -> Iterator[Value]:
        uses = self.state_uses.get(state, ())
        return (use.name for use in uses if use.moves and use.name in self.grammar.states)

    def entry_of(self, state: Value) -> Value:
        """The first state of its DEFATN; with bare states, the nearest entry that reaches it."""
        network = self.grammar.states[state].network
        if network:
            return network.states[0].name
        entries, earlier = set(self.entries), reach([state], self._predecessors.get)
        return next((name for name in earlier if name in entries), earlier[-1])

    @cached_property
    def _predecessors(self) -> dict[Value, dict[Value, None]]:
        predecessors: dict[Value, dict[Value, None]] = {}
        for state, uses in self.state_uses.items():
            for use in uses:
                if use.moves:
                    predecessors.setdefault(use.name, {})[state] = None
        return predecessors
