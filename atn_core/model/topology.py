"""How states lead to one another, and so which of them form a network."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from atn_core.lisp.values import Value
from atn_core.model.grammar import MOVING, Arc, Grammar
from atn_core.model.uses import Kind, Use

#: The arc types and operators that enter a state one level down.
DESCENDING = frozenset({"PUSH", "CALL", "RCALL", "PUSHATN", "RESUMETAG"})


class Topology:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._called_uses: dict[Value, list[Use]] = {}
        self._members: dict[Value, list[Value]] = {}

    def uses_of(self, arc: Arc) -> Iterator[Use]:
        """The uses of this one arc, and of the grammar's own functions that it calls."""
        functions = self._grammar.functions
        for use in arc.uses:
            yield use
            if use.name in functions and use.kind in (Kind.CALL, Kind.FUNCTION):
                yield from self.uses_under(use.name)

    def uses_under(self, name: Value) -> list[Use]:
        """The uses of one of the grammar's functions, and of those that it calls."""
        if name not in self._called_uses:
            functions, names, seen, uses = self._grammar.functions, [name], {name}, []
            for each in names:
                for use in functions[each].uses:
                    uses.append(use)
                    is_call = use.kind in (Kind.CALL, Kind.FUNCTION) and use.name in functions
                    if is_call and use.name not in seen:
                        seen.add(use.name)
                        names.append(use.name)
            self._called_uses[name] = uses
        return self._called_uses[name]

    def arcs_of(self, state: Value) -> list[Arc]:
        """A state's arcs with all those inside them, named arcs looked up."""
        arcs = list(self._grammar.arcs.get(state, ()))
        for arc in arcs:
            arcs += [inner for inner in map(self._grammar.resolve, arc.inner) if inner not in arcs]
        return arcs

    @cached_property
    def state_uses(self) -> dict[Value, list[Use]]:
        """The mentions of states on each state's arcs."""
        return {
            state: [u for a in self.arcs_of(state) for u in self.uses_of(a) if u.kind is Kind.STATE]
            for state in self._grammar.states
        }

    @cached_property
    def entries(self) -> list[Value]:
        """Where networks begin: the start, each DEFATN's first state, and those pushed to."""
        grammar = self._grammar
        pushed = [use.name for use in grammar.state_uses if use.by in DESCENDING]
        firsts = [network.states[0].name for network in grammar.networks if network.states]
        names = dict.fromkeys([grammar.start, *firsts, *pushed])
        return [name for name in names if name in grammar.states]

    def members(self, entry: Value) -> list[Value]:
        """The states that can be reached from `entry` on one level, nearest first."""
        if entry not in self._members:
            names, seen = [entry], {entry}
            for name in names:
                for use in self.state_uses.get(name, ()):
                    if use.by in MOVING and use.name not in seen and use.name in self.state_uses:
                        seen.add(use.name)
                        names.append(use.name)
            self._members[entry] = names
        return self._members[entry]

    def entry_of(self, state: Value) -> Value:
        """The first state of its DEFATN; with bare states, the nearest entry that reaches it."""
        network = self._grammar.states[state].network
        if network:
            return network.states[0].name
        entries, names, seen = set(self.entries), [state], {state}
        for name in names:
            if name in entries:
                return name
            earlier = [each for each in self._predecessors.get(name, ()) if each not in seen]
            seen.update(earlier)
            names += earlier
        return names[-1]

    @cached_property
    def _predecessors(self) -> dict[Value, dict[Value, None]]:
        predecessors: dict[Value, dict[Value, None]] = {}
        for state, uses in self.state_uses.items():
            for use in uses:
                if use.by in MOVING:
                    predecessors.setdefault(use.name, {})[state] = None
        return predecessors
