"""How states lead to one another, and so which of them form a network."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Code, Grammar
from atn_core.model.uses import Kind, Use


class Topology:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._called: dict[Value, list[Code]] = {}
        self._called_uses: dict[Value, list[Use]] = {}
        self._members: dict[Value, list[Value]] = {}

    def is_helper(self, use: Use) -> bool:
        """Whether it calls or names one of the grammar's own functions."""
        return use.name in self._grammar.functions and use.kind in (Kind.CALL, Kind.FUNCTION)

    def uses_of(self, arc: Arc) -> Iterator[Use]:
        """The uses of this one arc, and of the grammar's own functions that it calls."""
        for use in arc.uses:
            yield use
            if self.is_helper(use):
                yield from self.uses_under(use.name)

    def functions_under(self, name: Value) -> list[Code]:
        """One of the grammar's functions, and all of them that it can call."""
        if name not in self._called:
            functions = self._grammar.functions
            found = self._called[name] = [functions[name]]
            seen = {name}
            for code in found:
                names = {use.name: None for use in code.uses if self.is_helper(use)}
                found += [functions[each] for each in names if each not in seen]
                seen.update(names)
        return self._called[name]

    def uses_under(self, name: Value) -> list[Use]:
        if name not in self._called_uses:
            self._called_uses[name] = [u for code in self.functions_under(name) for u in code.uses]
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
        pushed = [use.name for use in grammar.state_uses if use.descends]
        firsts = [network.states[0].name for network in grammar.networks if network.states]
        names = dict.fromkeys([grammar.start, *firsts, *pushed])
        return [name for name in names if name in grammar.states]

    def members(self, entry: Value) -> list[Value]:
        """The states that can be reached from `entry` on one level, nearest first."""
        if entry not in self._members:
            names, seen = [entry], {entry}
            for name in names:
                for use in self.state_uses.get(name, ()):
                    if use.moves and use.name not in seen and use.name in self.state_uses:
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
                if use.moves:
                    predecessors.setdefault(use.name, {})[state] = None
        return predecessors
