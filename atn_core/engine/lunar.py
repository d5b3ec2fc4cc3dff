"""Where the search of Woods's LUNAR parser differs from that of the other dialects."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from atn_core.base.errors import LispError
from atn_core.engine.configuration import Configuration, Lift, Registers
from atn_core.engine.conjunction import ConjoiningInterpreter
from atn_core.engine.conjuncts import Ending, Join, endings
from atn_core.engine.events import Block
from atn_core.engine.matching import same_word, senses_in
from atn_core.engine.program import RunArc, RunState
from atn_core.engine.runtime import VARIABLES, Runtime
from atn_core.engine.signals import Move, Popped
from atn_core.lexicon.lunar import LEXARCS, ListedSense
from atn_core.lexicon.words import Word
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value, elements, make_list, sym
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import Arc

FEATURES = sym("FEATURES")
_SKIP = ArcType("LEXARCS", Control.ACT, Label.NAME, "", "Passes over a word.", "")


class Descent(LispError):
    """An action enters a network, and those after it wait for the POP. An error anywhere else."""

    def __init__(self, state: Value, registers: Registers) -> None:
        super().__init__("PUSH and RESUME belong among the actions of an arc, before TO or JUMP")
        self.state = state
        self.registers = registers


def frames(at: Configuration) -> list[Configuration | None]:
    """The stack as LUNAR counts it, innermost first. Each conjunction adds an empty frame."""
    # A phrase that is built again has the stack of the level that shares it.
    levels = [each for each in at.levels() if not each.record.is_redone]
    found: list[Configuration | None] = []
    for each in levels:
        found += [each, *(None for join in at.record.joins if join.depth == each.level.depth)]
    return found[1:]


def _features(at: Configuration) -> Value:
    if at.record.below:
        return None
    if isinstance(at.sense, ListedSense):
        return at.sense.listed
    # A guess or a tag may give an ordinary sense.
    return VARIABLES[FEATURES.name][1](at)


#: Those of the engine's variables that differ, and the one switch that the grammar reads.
LUNAR_VARIABLES: dict[str, Callable[[Configuration], Value]] = {
    "STRING": lambda at: make_list([word.value for word in at.word.remaining()]),
    "STACK": lambda at: make_list([each and each.state.name for each in frames(at)]),
    "FEATURES": _features,
    "SIFLAG": lambda at: None,
}


class LunarInterpreter(ConjoiningInterpreter):
    """Each method is one difference."""

    def __init__(self, runtime: Runtime, readings: Callable[[Word], Iterable[Word]]) -> None:
        super().__init__(runtime, readings)
        self._skips: dict[RunState, RunArc] = {}
        self._tests_passed = 0

    def _moves_from(self, at: Configuration) -> Iterator[Move]:
        if LEXARCS in at.word.lexeme.features:
            return self._try(self._skip(at.state), at)
        return self._conjoin(at) if self._meets_conjunction(at) else self._own_moves(at)

    def _skip(self, state: RunState) -> RunArc:
        if state not in self._skips:
            source = Arc(state.source.name_node, _SKIP, is_synthetic=True)
            self._skips[state] = RunArc(source, Control.ACT, onward=state)
        return self._skips[state]

    def _own_moves(self, at: Configuration) -> Iterator[Move]:
        """A word's further senses wait until every arc has had its first."""
        yield from super()._own_moves(at)
        for arc in () if at.record.ending else reversed(at.state.arcs):
            if arc.control and arc.type.label is Label.CATEGORIES:
                for sense in senses_in(at.word, arc.labels)[1:]:
                    match = self._on_arc(arc, at)
                    match.sense, match.star = sense, sense.root
                    yield from self._run(arc, match, self._act, tests=True)

    def _on_arc(self, arc: RunArc, at: Configuration) -> Configuration:
        at = super()._on_arc(arc, at)
        at.sends = {}
        return at

    def _matches(self, arc: RunArc, at: Configuration) -> Iterable[Configuration]:
        """VIR takes the newest item that passes its test, and never another."""
        if arc.type.label is not Label.HELD:
            return super()._matches(arc, at)
        if at.record.ending and at.record.is_redone and (held := at.record.ending[0].held):
            match = at.copy()
            match.held, match.star, match.has_consumed = held, held.value, True
            return (match,)
        return self._until_passed(super()._matches(arc, at))

    def _until_passed(self, matches: Iterable[Configuration]) -> Iterator[Configuration]:
        for match in matches:
            tests_passed = self._tests_passed
            yield match
            if self._tests_passed > tests_passed:
                return

    def _passes(self, arc: RunArc, at: Configuration) -> bool:
        """What a grammar assigns to FEATURES lasts for one arc."""
        self.runtime.globals.pop(FEATURES, None)
        passes = super()._passes(arc, at)
        self._tests_passed += passes
        return passes

    def receive(self, at: Configuration, popped: Popped) -> None:
        self.runtime.globals.pop(FEATURES, None)
        super().receive(at, popped)

    def _act(self, arc: RunArc, at: Configuration) -> Iterable[Move]:
        start = at.record.actions_done
        for done, action in enumerate(arc.actions[start:], start + 1):
            try:
                self.runtime.evaluate(action)
            except Descent as descent:
                at.record = at.record._replace(actions_done=done)
                return self._descend_by_action(at, descent)
        if arc.onward:
            return self._enter(at, arc.onward, advances=True)
        return self._blocked(at, Block.NO_DESTINATION)

    def _descend_by_action(self, at: Configuration, descent: Descent) -> Iterable[Move]:
        state = self.runtime.program.state(descent.state)
        if state is None or at.record.ending:
            return self._blocked(at, Block.UNSHARED if state else Block.UNDEFINED)
        at.sends = descent.registers
        return self._open(at, [self.lower(at, state, at.word)])

    def _is_free(self, arc: RunArc) -> bool:
        return arc.control is Control.STAY or arc.type.label is Label.HELD

    def _is_taken_again(self, arc: RunArc) -> bool:
        return arc.control is Control.STAY

    def _joined_lifts(
        self, join: Join, first: Configuration, second: Configuration
    ) -> tuple[Lift, ...]:
        """The replay begins with the frames as the second conjunct left them."""
        before = join.first.levels()[-1 - join.depth]
        return second.lifts + first.lifts[len(before.lifts) :]

    def _endings(self, join: Join, second: Popped) -> list[Ending]:
        """The longest first, unless one would repeat the first conjunct's last word."""
        found, last = endings(second, self._is_free), join.first.record.last
        word = (last or join.first).word.value
        for index, ending in enumerate(found[:-1]):
            if same_word(ending[0].word.value, word):
                found.insert(0, found.pop(index + 1))
                break
        return found

    def _label(self, conjunction: Value, tree: Value) -> list[Value]:
        return elements(tree)[:1]

    def _recalled_lifts(self, phrase: Popped) -> tuple[Lift, ...]:
        return ()

    def _take_recorded_items(self, at: Configuration) -> bool:
        """A shared phrase leaves the hold list alone."""
        at.hold = at.levels()[1].hold
        return True
