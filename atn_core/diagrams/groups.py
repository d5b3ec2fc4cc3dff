"""A grammar's states grouped into networks."""

from __future__ import annotations

from typing import NamedTuple

from atn_core.analysis.topology import Topology
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar, Network
from atn_core.syntax.source import Span


class Group(NamedTuple):
    """A named network, or bare states that hang together. The entry comes first."""

    title: str
    span: Span
    states: list[Value]


def group_states(grammar: Grammar, topology: Topology) -> list[Group]:
    """Each state is in one group. A state that is pushed to in mid-network does not split it."""
    groups: dict[Network | Value, Group] = {}
    placed = set()
    for name, state in grammar.states.items():
        if network := state.network:
            group = Group(str(network.name.value), network.name.span, [])
            groups.setdefault(network, group).states.append(name)
            placed.add(name)
    moves = (use for uses in topology.state_uses.values() for use in uses if use.moves)
    moved_to = {use.name for use in moves}
    entries = sorted(topology.entries, key=lambda name: name in moved_to and name != grammar.start)
    for entry in [*entries, *(n for n in grammar.states if n not in moved_to), *grammar.states]:
        if entry not in placed:
            states = [name for name in topology.members(entry) if name not in placed]
            groups[entry] = Group(str(entry), grammar.states[entry].name_node.span, states)
            placed.update(states)
    order = {name: index for index, name in enumerate(grammar.states)}
    return sorted(groups.values(), key=lambda group: order[group.states[0]])
