"""Which networks push to which. A network is known by the state where it is entered."""

from __future__ import annotations

from collections.abc import Iterator

from atn_core.ide.features.sentence_here import entry_at
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.index import Index
from atn_core.ide.symbols.mention import Sort
from atn_core.lisp.values import Value
from atn_core.model.grammar import Network, State
from atn_core.model.uses import Use
from atn_core.syntax.source import Span

Calls = dict[State, list[Span]]


def network_at(cursor: Cursor) -> State | None:
    """The network whose state the cursor names, or else the one that it is in."""
    states, topology, mention = cursor.grammar.states, cursor.index.topology, mention_at(cursor)
    if mention and mention.sort is Sort.STATE and mention.name in states:
        is_entry = mention.name in topology.entries
        return states[mention.name if is_entry else topology.entry_of(mention.name)]
    return states.get(entry_at(cursor))


def callers(index: Index, entry: State) -> Calls:
    """Each network that pushes to this one, with the places where it does."""
    targets = _states(index, entry) if _own_network(entry) else [entry.name]
    calls: Calls = {}
    for state in index.grammar.states:
        for use in _pushes(index, state):
            if use.name in targets:
                _add(calls, index.grammar.states[index.topology.entry_of(state)], use)
    return calls


def callees(index: Index, entry: State) -> Calls:
    calls: Calls = {}
    for state in _states(index, entry):
        for use in _pushes(index, state):
            _add(calls, index.grammar.states[use.name], use)
    return calls


def _own_network(entry: State) -> Network | None:
    return entry.network if entry.network and entry.network.states[0] is entry else None


def _states(index: Index, entry: State) -> list[Value]:
    network = _own_network(entry)
    own = [state.name for state in network.states] if network else []
    return list(dict.fromkeys(own + index.topology.members(entry.name)))


def _pushes(index: Index, state: Value) -> Iterator[Use]:
    uses = index.topology.state_uses[state]
    return (use for use in uses if use.descends and use.name in index.grammar.states)


def _add(calls: Calls, other: State, use: Use) -> None:
    if use.span not in calls.setdefault(other, []):
        calls[other].append(use.span)
