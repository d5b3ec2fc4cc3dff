"""Guesses how a sentence might go on, by walking the networks without running their tests."""

from __future__ import annotations

from collections.abc import Sequence
from math import exp, inf
from random import Random
from typing import NamedTuple

from atn_core.engine.configuration import Configuration
from atn_core.engine.program import Program, RunArc, RunState
from atn_core.generation.routes import Distances, Routes, Step
from atn_core.generation.vocabulary import Vocabulary
from atn_core.lexicon.lexicon import Lexicon
from atn_core.lisp.behaviour import Control
from atn_core.model.dialect import Label

_MOST_HOPS = 200


class Guess(NamedTuple):
    words: tuple[str, ...]
    #: The sentence ends after these words.
    is_last: bool


END = Guess((), True)


def _looks_at_word(arc: RunArc) -> bool:
    return arc.type.consumes and arc.type.control in (Control.ACT, Control.ADVANCE)


class Guesser:
    def __init__(self, program: Program, lexicon: Lexicon, start: RunState, random: Random) -> None:
        self._random = random
        self._routes = Routes(program)
        self.vocabulary = Vocabulary(lexicon, self._routes.topology, random)
        self.distances = Distances(self._routes, start, self.vocabulary.can_fill)
        #: How much more to like an arc that makes the sentence longer, while there is room.
        self.relish = 1
        self._returns: dict[RunArc, list[RunState | None]] = {}

    def _waiting(self, at: Configuration) -> list[RunState | None]:
        """Where each level above will go on, outermost first."""
        states = []
        for caller in reversed(at.levels()[1:]):
            if arc := caller.arc:
                if arc not in self._returns:
                    steps = self._routes.steps(caller.state)
                    self._returns[arc] = [s.target for s in steps if s.arc.source is arc.source]
                states.append(min(self._returns[arc] or [None], key=self.distances.of))
        return states

    def words_needed(self, at: Configuration) -> float:
        """At least how many more words the sentence must have."""
        return sum(map(self.distances.of, [at.state, *self._waiting(at)]))

    def guess(
        self, at: Configuration, earlier: Sequence[str], wanted: int, room: int, haste: float
    ) -> Guess:
        """About `wanted` words. `haste` is how strongly to shun needing more than `room`."""
        waiting, words = self._waiting(at), list[str]()
        state: RunState | None = at.state
        has_held = bool(at.hold)
        for _ in range(_MOST_HOPS + wanted):
            spare = room - len(words) - sum(map(self.distances.of, waiting))
            step = state and self._choose(state, spare, haste, has_held, is_top=not waiting)
            if not step:
                break
            has_held = has_held or bool(step.arc.actions and wanted > 1)
            if _looks_at_word(step.arc) and not step.below:
                words += self.vocabulary.for_arc(step.arc, [*earlier, *words])
                if words and (len(words) >= wanted or not step.consumes):
                    break
            if step.pops and not waiting:
                return Guess(tuple(words), True)
            if step.below:
                waiting.append(step.target)
            state = waiting.pop() if step.pops else step.below or step.target
        return Guess(tuple(words or [self.vocabulary.any_word()]), False)

    def _choose(
        self, state: RunState, spare: float, haste: float, has_held: bool, is_top: bool
    ) -> Step | None:
        costs = [(step, self.distances.through(step)) for step in self._routes.steps(state)]
        costs = [(step, cost) for step, cost in costs if cost < inf]
        if not costs:
            return None
        least = min(cost for _, cost in costs)
        allowed = max(spare, least)
        weights = []
        for step, cost in costs:
            weight = exp(-haste * min(max(0, cost - allowed), 30))
            weight *= self.relish if least < cost <= allowed else 1
            if step.arc.type.label is Label.HELD:
                weight *= 3 if has_held else 0.1
            weights.append(weight * (0.3 if is_top and cost == 0 and spare > 0 else 1))
        return self._random.choices(costs, weights)[0][0]
