"""The edges of a whole grammar, with each slip mended by a guess so that it is reported once."""

from __future__ import annotations

from collections import defaultdict
from itertools import takewhile

from atn_core.analysis.edges import ALWAYS, BROKEN, COMPUTED, ENDS, MAYBE, Edge, edges_along
from atn_core.analysis.topology import Topology
from atn_core.base.graph_search import components, reach
from atn_core.lint.fixes import Speller
from atn_core.lint.pieces import Piece, analysis, survey
from atn_core.lint.quoted_names import parse_starts, quoted_states
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value, sym
from atn_core.model.dialect import Label
from atn_core.model.grammar import Grammar, State
from atn_core.model.uses import Kind

# SNePS starts here to put a node into words.
_GENERATOR = sym("G")
_MOST_GUESSES = 50


class Graph:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._survey = surveyed = survey(grammar)
        self.edges: list[Edge] = []
        #: The state that each place belongs to: itself, or that of the AND that it lies in.
        self.homes: dict[Value, State] = {}
        for state in grammar.definitions:
            edges = _edges_of(state, surveyed.pieces[state], grammar)
            if grammar.states[state.name] is not state and not grammar.dialect.merges_states:
                # These never run, so they make no cycle; but duplicate-state says all there is.
                edges = [edge._replace(consumes=ALWAYS, enters_in_place=False) for edge in edges]
            self.edges += edges
            self.homes[state.name] = state
            for edge in edges:
                self.homes[edge.source] = state
        named = surveyed.names(Kind.STATE).union(use.name for use in quoted_states(grammar))
        #: The states that nothing names.
        self.unnamed = grammar.states.keys() - named - {grammar.start}
        #: For each name that is no state's, the states that may have been meant.
        self.suggestions = self._suggestions(named - grammar.states.keys())
        #: The edges from each place.
        self.leaving: dict[Value, list[Edge]] = {place: [] for place in self.homes}
        self.successors: dict[Value, list[Value]] = {}
        #: The places on the same level that lead straight to each.
        self.earlier: dict[Value, list[Value]] = defaultdict(list)
        self._link()
        #: The states that code which we cannot follow may go to.
        self.hidden_entries = self._hidden_entries()
        self.reached: set[Value] = set()
        reach([grammar.start, *self.hidden_entries], self.successors.get, self.reached)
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
                written = (each for each, state in states.items() if not state.is_synthetic)
                everything = everything or Speller(written)
                suggestions[name] = everything.near(name, 2, however_short=True)
        return suggestions

    def _link(self) -> None:
        homes, leaving, earlier = self.homes, self.leaving, self.earlier
        known = {None, *homes, *ENDS}
        successors = self.successors = {place: [] for place in homes}
        for index, edge in enumerate(self.edges):
            source, target, callee = edge.source, edge.target, edge.callee
            if target not in known:
                target = self._meant_by(target)
                edge = self.edges[index] = edge._replace(target=target, consumes=ALWAYS)
            if callee not in known:
                callee = self._meant_by(callee)
                edge = edge._replace(callee=callee, consumes=ALWAYS, enters_in_place=False)
                self.edges[index] = edge
            leaving[source].append(edge)
            successors[source].append(target)
            if callee is not None:
                successors[source].append(callee)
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
            (e.source, e.callee is BROKEN) for e in self.edges if BROKEN in (e.target, e.callee)
        ]
        broken += [
            (p, False) for p, edges in self.leaving.items() if not edges and p in self.reached
        ]
        if len(broken) > _MOST_GUESSES:
            return
        for place, descends in broken:
            self._adopt(self.homes[place], descends, heads)
        for head in heads:
            is_generator = head is _GENERATOR and self._grammar.dialect.input.rewrites
            if is_generator or self._is_own_grammar(head):
                if self._grammar.is_start_guessed and not is_generator and head not in self.reached:
                    self.other_starts.append(head)
                reach([head], self.successors.get, self.reached)
        seen = self.reached | ENDS
        for head in heads:
            if head not in seen:
                self.orphans[head] = reach([head], self.successors.get, seen)[1:]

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
            reach([head], self.successors.get, self.reached)

    def _is_own_grammar(self, head: Value) -> bool:
        """Whether it begins a network that could be started by itself."""
        grammar, network = self._grammar, self.homes[head].network
        if network:
            return not network.is_lowered and network.states[0].name == head
        if not grammar.is_start_guessed:
            return False
        level = reach([head], lambda place: (e.target for e in self.leaving[place]), {*ENDS})
        return len(level) > 1 and self.reached.isdisjoint(level[1:])


def _edges_of(state: State, piece: Piece, grammar: Grammar) -> list[Edge]:
    if Edge not in piece.memo:
        defaults = state.network.default_arcs if state.network else []
        piece.names.update(use.name for top in defaults for a in top.walk() for use in a.uses)
        edges = edges_along([*defaults, *state.arcs], state.name, analysis(Topology, grammar))
        piece.memo[Edge] = [_given_the_benefit(edge, grammar) for edge in edges]
    known: list[Edge] = piece.memo[Edge]
    return known


def _given_the_benefit(edge: Edge, grammar: Grammar) -> Edge:
    """An edge that we cannot accuse of closing a loop counts as one that consumes."""
    if grammar.dialect.requires_test and edge.arc.test is None:
        return edge._replace(consumes=ALWAYS, enters_in_place=False)  # it is never taken
    if edge.consumes is ALWAYS or _may_idle(edge):
        return edge
    return edge._replace(consumes=ALWAYS)


def _may_idle(edge: Edge) -> bool:
    arc_type = edge.arc.type
    if arc_type is None or edge.arc.fault or arc_type.label is Label.HELD:
        return False
    if arc_type.hands_down:
        # A test and a register make the usual loop of CALLs.
        return edge.is_sure and edge.consumes is not MAYBE
    # An action that descends is taken to read a word.
    return edge.consumes is not MAYBE or edge.callee is None or arc_type.control is Control.DESCEND
