"""Which registers are read unset or never read, with allowance for code that we cannot see."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from atn_core.analysis.arc_code import EVERY_REGISTER, register_bits
from atn_core.analysis.edges import BROKEN, COMPUTED, Edge
from atn_core.analysis.register_flow import MayBeSet, may_be_lifted, may_be_set
from atn_core.analysis.topology import Topology
from atn_core.base.graph_search import reach
from atn_core.lint.fixes import Speller
from atn_core.lint.mended_graph import Graph
from atn_core.lint.pieces import analysis, survey
from atn_core.lint.quoted_names import quoted_functions
from atn_core.lisp.behaviour import Control
from atn_core.lisp.values import Value, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind, Use

SETTING = (Kind.SET, Kind.UPDATE, Kind.SEND, Kind.LIFT)
_LEX, _ALISTS = sym("LEX"), {sym("ALIST"), sym("ALIST-STACK")}


class Registers:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._survey = surveyed = survey(grammar)
        self._bits = register_bits(grammar)
        #: False where registers are out of sight, or are not the writer's own.
        self.can_tell = surveyed.is_sound and grammar.dialect.has_registers
        self.set = surveyed.names(*SETTING)
        self.read = surveyed.names(Kind.READ)

    @cached_property
    def never_read(self) -> set[Value]:
        surveyed, variables = self._survey, self._survey.names(Kind.VARIABLE)
        if not self.can_tell or variables & _ALISTS:
            return set()
        names = self.set - self.read - variables - surveyed.hidden - {_LEX}
        if names and surveyed.opaque_calls:
            seen = self._seen_by_opaque_calls()
            return {name for name in names if not self._bits[name] & seen}
        return names

    @cached_property
    def unset_reads(self) -> list[Use]:
        """The reads that no path reaches with the register set, in the order of the files."""
        if not self.can_tell:
            return []
        excused = self._survey.hidden | {_LEX}
        never_set = self._survey.uses(Kind.READ, self.read - self.set - excused)
        reads = {*self._unset_on_arcs(), *never_set} - self.after_opaque_calls
        reads = {use for use in reads if use.name not in excused and not self._is_variable(use)}
        return sorted(reads, key=lambda use: self._survey.place(use.node))

    @cached_property
    def after_opaque_calls(self) -> set[Use]:
        """The reads of registers that an unknown function may have set, sent or lifted."""
        grammar, graph = self._grammar, analysis(Graph, self._grammar)
        if not self._survey.opaque_calls:
            return set()
        if self._is_opaque_anywhere:
            return set(grammar.uses[Kind.READ])
        if not self._opaque_edges:
            return set()
        lifted, topology = self._lifted, analysis(Topology, grammar)
        touching = [e for e in graph.edges if e.code.sets < 0 or lifted[e.callee] < 0]
        onward = {place: [e.target for e in edges] for place, edges in graph.leaving.items()}
        starts = [edge.target for edge in touching] + [edge.callee for edge in self._opaque_edges]
        places: set[Value] = set()
        reach(starts, onward.get, places)
        if BROKEN in places or COMPUTED in places:
            return set(grammar.uses[Kind.READ])
        edges = touching + [edge for edge in graph.edges if edge.source in places]
        uses = [use for edge in edges for use in topology.uses_of(edge.arc)]
        return {*uses, *self._uses_out_of_sight, *(u for u in grammar.uses[Kind.READ] if u.level)}

    def _seen_by_opaque_calls(self) -> int:
        """The registers that can have been set when an unknown function is called."""
        if self._is_opaque_anywhere:
            return EVERY_REGISTER
        if not self._opaque_edges:
            return 0
        graph, topology = analysis(Graph, self._grammar), analysis(Topology, self._grammar)
        places: set[Value] = set()
        reach(
            [BROKEN, COMPUTED, *(e.source for e in self._opaque_edges)], graph.earlier.get, places
        )
        edges = self._opaque_edges + [edge for edge in graph.edges if edge.target in places]
        below: set[Value] = set()
        reach([edge.callee for edge in edges], graph.successors.get, below)
        own = (Kind.SET, Kind.UPDATE)
        uses = [use for edge in edges for use in topology.uses_of(edge.arc) if use.kind in own]
        for edge in graph.edges:
            for use in topology.uses_of(edge.arc):
                is_sent = use.kind is Kind.SEND and (edge.callee in places or edge.callee is None)
                if is_sent or (use.kind is Kind.LIFT and edge.source in below):
                    uses.append(use)
        for network in self._grammar.networks:
            if any(state.name in places for state in network.states):
                uses += network.uses
        return self._bits_set_by(uses) | self._set_out_of_sight()

    @cached_property
    def _opaque_edges(self) -> list[Edge]:
        return [edge for edge in analysis(Graph, self._grammar).edges if edge.code.sets < 0]

    @cached_property
    def _is_opaque_anywhere(self) -> bool:
        """Whether an unknown function is called from code that may run on any arc."""
        grammar, topology = self._grammar, analysis(Topology, self._grammar)
        uses = [use for each in grammar.interrupts for use in each.uses]
        uses += [use for network in grammar.networks for use in network.uses]
        names = self._survey.hidden.union(
            u.name for u in uses + analysis(quoted_functions, grammar)
        )
        uses += [u for name in names & grammar.functions.keys() for u in topology.uses_under(name)]
        return not set(uses).isdisjoint(self._survey.opaque_calls)

    @cached_property
    def misspellings(self) -> dict[Value, Value]:
        """For a register that is read and not set, one of much the same name that is set."""
        names = dict.fromkeys(use.name for use in self.unset_reads)
        if not names:
            return {}
        unread, others = Speller(self.never_read), Speller(self.set)
        near = {n: unread.near(n) or ([] if n in self.set else others.near(n)) for n in names}
        return {name: meant[0] for name, meant in near.items() if meant}

    def _is_variable(self, use: Use) -> bool:
        """In GATN, a bare name may be a variable of Lisp or of SNePS."""
        return not use.by and (use.name in self._survey.variables or str(use.name)[:1] == "*")

    def _unset_on_arcs(self) -> Iterator[Use]:
        graph, bits = analysis(Graph, self._grammar), self._bits
        lifted = self._lifted
        known, anywhere = self._may_be_set(graph)
        for edge in graph.edges:
            reads = edge.code.reads
            unset = reads and reads & ~(known[edge.source] | lifted[edge.callee] | anywhere)
            if unset and edge.source in graph.reached and self._is_its_own(edge, graph):
                for use in edge.arc.uses:
                    is_unset = use.kind is Kind.READ and bits[use.name] & unset
                    if is_unset and not use.level and not self._is_set_beside(use, edge):
                        yield use

    def _is_its_own(self, edge: Edge, graph: Graph) -> bool:
        """A default or named arc serves many states, and need not make sense in each."""
        state, arc = graph.homes[edge.source].node, edge.arc.node
        return arc.block is state.block and state.start <= arc.start < state.end

    def _is_set_beside(self, read: Use, edge: Edge) -> bool:
        """Whether an action before the read sets it, or its own action does, perhaps in a loop."""
        arc = edge.arc
        if not edge.code.sets & self._bits[read.name]:
            return False
        return arc.test is None or not arc.test.start <= read.node.start < arc.test.end

    @cached_property
    def _lifted(self) -> dict[Value, int]:
        graph = analysis(Graph, self._grammar)
        return may_be_lifted(graph.leaving, graph.earlier)

    def _may_be_set(self, graph: Graph) -> MayBeSet:
        given = dict.fromkeys(graph.hidden_entries, EVERY_REGISTER)
        for network in self._grammar.networks:
            for name, _ in network.default_registers:
                for state in network.states:
                    given[state.name] = given.get(state.name, 0) | self._bits[name]
        known, anywhere = may_be_set(graph.leaving, self._lifted, given)
        return MayBeSet(known, anywhere | self._set_out_of_sight())

    @cached_property
    def _uses_out_of_sight(self) -> list[Use]:
        """Those of interrupts, and of functions called indirectly."""
        grammar, called = self._grammar, self._survey.called
        names = [name for name in grammar.functions if name not in called]
        uses = [use for interrupt in grammar.interrupts for use in interrupt.uses]
        indirect = uses + analysis(quoted_functions, grammar)
        names += [use.name for use in indirect if use.name in grammar.functions]
        names += [name for name in self._survey.hidden if name in grammar.functions]
        return uses + [u for name in names for u in analysis(Topology, grammar).uses_under(name)]

    def _set_out_of_sight(self) -> int:
        """By code that is called indirectly, and for levels further up."""
        grammar, uses = self._grammar, [*self._uses_out_of_sight]
        uses += [use for use in grammar.uses[Kind.LIFT] if use.level]
        if any(each.control is Control.DESCEND for each in self._survey.operators.values()):
            uses += [use for use in grammar.uses[Kind.READ] if use.is_resumed]
        return self._bits_set_by(uses)

    def _bits_set_by(self, uses: list[Use]) -> int:
        registers = 0
        for use in uses:
            if use.kind in SETTING or use.is_resumed:
                registers |= self._bits[use.name]
        return registers
