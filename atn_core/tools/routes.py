"""Where arcs lead if their tests are ignored, and how many words it then takes to pop."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from math import inf
from typing import NamedTuple

from atn_core.analysis.topology import Topology
from atn_core.engine.program import Program, RunArc, RunState
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Cons, elements
from atn_core.model.uses import Kind

#: The arcs that look at the current word, and that TO moves past.
READING = ("WRD", "CAT", "ROOT", "PHRASE", "TST", "TO")


class Step(NamedTuple):
    """One way to follow an arc."""

    arc: RunArc
    #: None for a POP, and where the destination is worked out as the arc runs.
    target: RunState | None
    #: The network that it runs first.
    below: RunState | None
    consumes: bool

    @property
    def pops(self) -> bool:
        return self.arc.kind in ("POP", "POP!")


class Routes:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.topology = Topology(program.grammar)
        self._of_state: dict[RunState, list[Step]] = {}

    def steps(self, state: RunState) -> list[Step]:
        if state not in self._of_state:
            self._of_state[state] = [step for arc in state.arcs for step in self.steps_of(arc)]
        return self._of_state[state]

    def steps_of(self, arc: RunArc) -> Iterator[Step]:
        for inner in arc.inner:
            yield from self.steps_of(inner)
        if arc.kind in ("", "SELECT", "FAIL"):
            return
        uses = [use for use in self.topology.uses_of(arc.source) if use.kind is Kind.STATE]
        called = [self._program.state(use.name) for use in uses if use.descends]
        if arc.control is Control.DESCEND and not any(called):
            return
        named = dict.fromkeys(
            (use.name, use.control is Control.ADVANCE) for use in uses if use.moves
        )
        ends = [(self._program.state(name), is_to) for name, is_to in named]
        ends = [end for end in ends if end[0]] if named else [(arc.onward, True)]
        if arc.kind == "DO" and not (named or called or arc.onward):
            return
        belows: list[RunState | None] = [*dict.fromkeys(filter(None, called))]
        for target, is_to in ends:
            for below in belows or [None]:
                consumes = is_to and arc.kind in (*READING, "DO") and below is None
                yield Step(arc, target, below, consumes)
            if arc.kind in ("CALL", "RCALL"):
                # The network called may read only what it is handed.
                yield Step(arc, target, None, False)


class Distances:
    """The fewest words that take each state to a POP, along the arcs that are `usable`."""

    def __init__(self, routes: Routes, start: RunState, usable: Callable[[RunArc], bool]) -> None:
        self._usable = usable
        sources = _sources(routes, start)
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
        if words and step.arc.kind == "PHRASE":
            words = sum(type(e) is not Cons or None not in elements(e) for e in step.arc.labels)
        return words + self.of(step.below) + self.of(step.target)


def _sources(routes: Routes, start: RunState) -> dict[RunState, dict[RunState, None]]:
    """Each state that `start` leads to, with those that lead straight to it."""
    sources: dict[RunState, dict[RunState, None]] = {start: {}}
    pending = [start]
    for state in pending:
        for step in routes.steps(state):
            for other in filter(None, (step.target, step.below)):
                if other not in sources:
                    pending.append(other)
                sources.setdefault(other, {})[state] = None
    return sources
