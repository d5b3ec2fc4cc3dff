"""The steps of a whole grammar, with each slip mended by a guess so that it is reported once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import takewhile

from atn_core.graphs import components, reach
from atn_core.lint.fixes import Speller
from atn_core.lint.indirect import parse_starts, quoted_states
from atn_core.lint.steps import BROKEN, COMPUTED, ENDS, POPS, Step, steps_of
from atn_core.lint.survey import survey
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar, State
from atn_core.model.uses import Kind

# SNePS starts here to put a node into words.
_GENERATOR = sym("G")
_MOST_GUESSES = 50


class Graph:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._survey = surveyed = survey(grammar)
        self.steps: list[Step] = []
        #: The state that each place belongs to: itself, or that of the AND that it lies in.
        self.homes: dict[Value, State] = {}
        for state in grammar.definitions:
            steps = steps_of(surveyed.pieces[state], grammar)
            if grammar.states[state.name] is not state and not grammar.dialect.merges_states:
                # These never run, so they make no cycle; but duplicate-state says all there is.
                steps = [step._replace(advances=True, enters_in_place=False) for step in steps]
            self.steps += steps
            self.homes[state.name] = state
            for step in steps:
                self.homes[step.source] = state
        named = surveyed.names(Kind.STATE).union(use.name for use in quoted_states(grammar))
        #: The states that nothing names.
        self.unnamed = grammar.states.keys() - named - {grammar.start}
        #: For each name that is no state's, the states that may have been meant.
        self.suggestions = self._suggestions(named - grammar.states.keys())
        #: The steps from each place.
        self.leaving: dict[Value, list[Step]] = {place: [] for place in self.homes}
        self.successors: dict[Value, list[Value]] = {}
        #: The places on the same level that lead straight to each.
        self.earlier: dict[Value, list[Value]] = defaultdict(list)
        self._link()
        #: The states that code which we cannot follow may go to.
        self.hidden_entries = self._hidden_entries()
        self.reached: set[Value] = set()
        reach([grammar.start, *self.hidden_entries], self.successors, self.reached)
        #: The first state of each group that nothing leads to, with the others in the group.
        self.orphans: dict[Value, list[Value]] = {}
        #: The first states of whole networks that a guessed start does not lead to.
        self.other_starts: list[Value] = []
        if not self.reached.issuperset(grammar.states):
            self._find_orphans()

    def _suggestions(self, undefined: set[Value]) -> dict[Value, list[Value]]:
        if not undefined:
            return {}
        states = self._grammar.states
        unnamed, everything = Speller(self.unnamed), None
        suggestions = {}
        for name in sorted(undefined - self._survey.variables, key=str):
            # A state that nothing names is the likeliest to have been meant.
            suggestions[name] = unnamed.near(name, however_short=True)
            if not suggestions[name]:
                written = (each for each, state in states.items() if not state.is_generated)
                everything = everything or Speller(written)
                suggestions[name] = everything.near(name, 2, however_short=True)
        return suggestions

    def _link(self) -> None:
        homes, leaving, earlier = self.homes, self.leaving, self.earlier
        known = {None, *homes, *ENDS}
        successors = self.successors = {place: [] for place in homes}
        for index, step in enumerate(self.steps):
            source, target, lower = step[:3]
            if target not in known:
                target = self._meant_by(target)
                step = self.steps[index] = step._replace(target=target, advances=True)
            if lower not in known:
                lower = self._meant_by(lower)
                step = step._replace(lower=lower, advances=True, enters_in_place=False)
                self.steps[index] = step
            leaving[source].append(step)
            successors[source].append(target)
            if lower is not None:
                successors[source].append(lower)
            earlier[target].append(source)

    def _meant_by(self, name: Value) -> Value:
        if name not in self.suggestions:
            return COMPUTED
        return next((each for each in self.suggestions[name] if each in self.unnamed), BROKEN)

    def _hidden_entries(self) -> list[Value]:
        grammar, surveyed = self._grammar, self._survey
        uncalled = [
            c for c in grammar.code if not c.defines or c.defines.value not in surveyed.called
        ]
        unused = [
            a
            for top in grammar.arc_definitions
            if top.name and top.name.value not in surveyed.called
            for a in top.walk()
        ]
        uses = [use for code in uncalled for use in code.uses]
        uses += [use for arc in unused for use in arc.uses]
        uses += [use for interrupt in grammar.interrupts for use in interrupt.uses]
        names = surveyed.hidden.union(use.name for use in uses if use.kind is Kind.STATE)
        names |= parse_starts(grammar)
        return [name for name in names if name in grammar.states]

    def _find_orphans(self) -> None:
        heads = self._heads()
        broken = [
            (s.source, s.lower is BROKEN) for s in self.steps if BROKEN in (s.target, s.lower)
        ]
        broken += [
            (p, False) for p, steps in self.leaving.items() if not steps and p in self.reached
        ]
        if len(broken) > _MOST_GUESSES:
            return
        for place, descends in broken:
            self._adopt(self.homes[place], descends, heads)
        for head in heads:
            is_generator = head is _GENERATOR and self._grammar.dialect.has_buffer
            if is_generator or self._is_own_grammar(head):
                if self._grammar.is_start_guessed and not is_generator and head not in self.reached:
                    self.other_starts.append(head)
                reach([head], self.successors, self.reached)
        seen = self.reached | ENDS
        for head in heads:
            if head not in seen:
                self.orphans[head] = reach([head], self.successors, seen)[1:]

    def _heads(self) -> list[Value]:
        """The states not reached that no other such state leads to; of a cycle, the first."""
        lost = {place: to for place, to in self.successors.items() if place not in self.reached}
        numbers = components(lost)
        led_to = {
            numbers[successor]
            for place, successors in lost.items()
            for successor in successors
            if successor in lost and numbers[successor] != numbers[place]
        }
        heads: dict[int, Value] = {}
        for place in lost:
            if numbers[place] not in led_to:
                heads.setdefault(numbers[place], place)
        return list(heads.values())

    def _adopt(self, home: State, descends: bool, heads: list[Value]) -> None:
        """Takes the likeliest of `heads` for the state that `home` has lost its way to."""
        order = self._survey.place
        candidates = [
            head
            for head in heads
            if head not in self.reached and (descends or self.homes[head].network is home.network)
        ]

        def likeness(head: Value) -> tuple[int, bool]:
            is_later = order(self.homes[head].node) > order(home.node)
            same = map(str.__eq__, str(head), str(home.name))
            return sum(takewhile(bool, same)), is_later

        if candidates:
            head = max(candidates, key=likeness)
            self.hidden_entries.append(head)
            reach([head], self.successors, self.reached)

    def _is_own_grammar(self, head: Value) -> bool:
        """Whether it begins a network that could be started by itself."""
        grammar, network = self._grammar, self.homes[head].network
        if network:
            return not network.is_generated and network.states[0].name == head
        if not grammar.is_start_guessed:
            return False
        level, seen = [head], {head, *ENDS}
        for place in level:
            further = {step.target for step in self.leaving[place]} - seen
            if not further.isdisjoint(self.reached):
                return False
            seen |= further
            level += further
        return len(level) > 1


def can_pop(steps: Iterable[Step], ends: Collection[Value] = (POPS,)) -> set[Value]:
    """The places from which these steps alone lead to one of `ends`, on every level entered."""
    waiting: dict[Value, list[Step]] = defaultdict(list)
    for step in steps:
        waiting[step.target].append(step)
        if step.lower is not None:
            waiting[step.lower].append(step)
    found, pending = {*ends, None}, [*ends]
    for place in pending:
        for step in waiting.get(place, ()):
            if step.source not in found and step.target in found and step.lower in found:
                found.add(step.source)
                pending.append(step.source)
    return found
