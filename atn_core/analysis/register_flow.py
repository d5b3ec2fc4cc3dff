"""Which registers can have been set at each place, following SENDR and LIFTR."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from atn_core.analysis.edges import BROKEN, COMPUTED, Edge, Place


class MayBeSet(NamedTuple):
    on_reaching: dict[Place, int]
    #: Those that go where we cannot follow, and so cannot be ruled out at any place.
    anywhere: int


def may_be_lifted(
    leaving: Mapping[Place, Sequence[Edge]], earlier: Mapping[Place, Sequence[Place]]
) -> dict[Place, int]:
    """What a level can lift, from each place on. `earlier` has the places that lead to each."""
    lifted = dict.fromkeys([*leaving, None], 0)
    everything, pending = 0, [BROKEN, COMPUTED]
    for place, edges in leaving.items():
        for edge in edges:
            if lifts := edge.code.lifts:
                lifted[place] |= lifts
                everything |= lifts
                pending.append(place)
    lifted[BROKEN] = lifted[COMPUTED] = everything
    for place in pending:
        for source in earlier.get(place, ()):
            if lifted[place] & ~lifted[source]:
                lifted[source] |= lifted[place]
                pending.append(source)
    return lifted


def may_be_set(
    leaving: Mapping[Place, Sequence[Edge]], lifted: Mapping[Place, int], given: Mapping[Place, int]
) -> MayBeSet:
    """`given` has the registers that are set at a place by something other than an edge."""
    known, anywhere = dict.fromkeys(leaving, 0) | dict(given), 0
    for edges in leaving.values():
        for edge in edges:
            if sends := edge.code.sends:
                if edge.callee in known:
                    known[edge.callee] |= sends
                if edge.callee not in known or not edge.arc.before:
                    anywhere |= sends
    pending, is_pending = list(leaving), set(leaving)
    for place in pending:
        is_pending.remove(place)
        for edge in leaving[place]:
            target, after = edge.target, known[place] | edge.code.sets | lifted[edge.callee]
            if target is BROKEN or target is COMPUTED:
                anywhere |= after
            elif target in known and after | known[target] != known[target]:
                known[target] |= after
                if target not in is_pending:
                    is_pending.add(target)
                    pending.append(target)
    return MayBeSet(known, anywhere)
