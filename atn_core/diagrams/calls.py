"""Which networks push to which."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from atn_core.analysis.topology import Topology
from atn_core.diagrams.groups import Group
from atn_core.lisp.values import Value
from atn_core.model.uses import Use


class Call(NamedTuple):
    """A network goes by its first state, and an undefined one by the name that is pushed to."""

    caller: Value
    callee: Value
    use: Use


def calls_between(groups: Sequence[Group], topology: Topology) -> list[Call]:
    """The first push from each network to each state."""
    first = {name: group.states[0] for group in groups for name in group.states}
    calls: dict[tuple[Value, Value], Call] = {}
    for state, caller in first.items():
        for use in (use for use in topology.state_uses[state] if use.descends):
            calls.setdefault((caller, use.name), Call(caller, first.get(use.name, use.name), use))
    return list(calls.values())


def calls_around(calls: Sequence[Call], centre: Value, depth: int) -> list[list[Call]]:
    """The calls that lead from `centre`, and those that lead to it.

    Each side has only a shortest chain to each network, as all the calls would make a tangle.
    """
    sides = [_chains(calls, centre, depth, is_outward) for is_outward in (True, False)]
    sides[0] += [call for call in calls if call.caller == call.callee == centre]
    return sides


def _chains(calls: Sequence[Call], centre: Value, depth: int, is_outward: bool) -> list[Call]:
    onward: dict[Value, list[tuple[Value, Call]]] = {}
    for call in calls:
        near, far = (call.caller, call.callee) if is_outward else (call.callee, call.caller)
        onward.setdefault(near, []).append((far, call))
    chains, pending = [], [centre]
    reached: dict[Value, tuple[Value, int]] = {centre: (None, 0)}
    for near in pending:
        distance = reached[near][1] + 1
        for far, call in onward.get(near, ()) if distance <= depth else ():
            if far not in reached:
                reached[far] = (near, distance)
                pending.append(far)
            if reached[far] == (near, distance):
                chains.append(call)
    return chains
