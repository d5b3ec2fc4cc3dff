"""Where arcs lead if their tests are ignored, and how many words it then takes to pop."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from math import inf
from typing import NamedTuple

from atn_core.analysis.edges import ENDS, FAILS, NEVER, POPS, Edge, Edges
from atn_core.analysis.topology import Topology
from atn_core.base.graph_search import reach
from atn_core.engine.matching import is_optional
from atn_core.engine.program import Program, RunArc, RunState
from atn_core.lisp.behaviour import Control
from atn_core.model.dialect import Label


class Step(NamedTuple):
    """An edge, in terms of the program that runs."""

    arc: RunArc
    #: None for a POP, and where the destination is worked out as the arc runs.
    target: RunState | None
    #: The network that it runs first.
    below: RunState | None
    consumes: bool
    pops: bool


class Routes:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.topology = Topology(program.grammar)
        self._edges = Edges(self.topology)
        self._of_state: dict[RunState, list[Step]] = {}

    def steps(self, state: RunState) -> list[Step]:
        if state not in self._of_state:
            edges = self._edges.leaving(state.place)
            steps = (step for edge in edges for step in self._steps_along(edge))
            self._of_state[state] = list(dict.fromkeys(steps))
        return self._of_state[state]

    def _steps_along(self, edge: Edge) -> Iterator[Step]:
        arc, program = edge.arc, self._program
        if arc.type is None or arc.fault or edge.target is FAILS or edge.only_prepares:
            return
        target, below = program.at(edge.target), program.state(edge.callee)
        is_undefined = target is None and edge.target not in ENDS
        if is_undefined or (below is None and arc.control is Control.DESCEND):
            return
        run, pops = program.arc_at(edge.source, arc), edge.target is POPS and below is None
        yield Step(run, target, below, edge.consumes is not NEVER and below is None, pops)
        if arc.type.hands_down:
            # The network called may read only what it is handed.
            yield Step(run, target, None, consumes=False, pops=False)


class Distances:
    """The fewest words that take each state to a POP, along the arcs that are `usable`."""

    def __init__(self, routes: Routes, start: RunState, usable: Callable[[RunArc], bool]) -> None:
        self._usable = usable

        def following(state: RunState) -> list[RunState]:
            return [
                each for step in routes.steps(state) for each in (step.target, step.below) if each
            ]

        #: Each state that `start` leads to, with those that lead straight to it.
        sources: dict[RunState, dict[RunState, None]] = {s: {} for s in reach([start], following)}
        for state in sources:
            for other in following(state):
                sources[other][state] = None
        self._fewest = dict.fromkeys(sources, inf)
        pending, waiting = deque(reversed(sources)), set(sources)
        while pending:
            waiting.remove(state := pending.popleft())
            fewest = min(map(self.through, routes.steps(state)), default=inf)
            if fewest < self._fewest[state]:
                self._fewest[state] = fewest
                stale = [source for source in sources[state] if source not in waiting]
                pending += stale
                waiting.update(stale)

    def of(self, state: RunState | None) -> float:
        return self._fewest.get(state, 0) if state else 0

    def through(self, step: Step) -> float:
        if not self._usable(step.arc):
            return inf
        words = int(step.consumes)
        if words and step.arc.type.label is Label.PHRASE:
            words = sum(not is_optional(element) for element in step.arc.labels)
        return words + self.of(step.below) + self.of(step.target)
