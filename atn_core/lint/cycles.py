"""Cycles that can be followed without using up a word."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from atn_core.graphs import components, shortest_path
from atn_core.lint.graph import Graph, can_pop
from atn_core.lint.steps import Step, register_bits, required_registers
from atn_core.lint.survey import analysis
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar

_LONGEST_ROUTE = 8


class Cycle(NamedTuple):
    #: The step to report: the descent of a recursion, or the last step of a loop.
    step: Step
    #: The names that a person knows along the way, such as "NP → NP/DET → NP".
    route: str
    #: No test can stop it.
    is_sure: bool


class _Edge(NamedTuple):
    step: Step
    end: Value
    is_sure: bool
    descends: bool


class Cycles:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._graph = graph = analysis(Graph, grammar)
        self._free = self._set_before_any_word()
        idle = [step for step in graph.steps if not step.advances]
        at_entry = self._possible_at_entry(idle)
        may_be_empty = can_pop(at_entry)
        is_empty = can_pop([s for s in at_entry if s.is_sure and s.source in may_be_empty])

        def level_edges(steps: list[Step]) -> list[_Edge]:
            return [
                _Edge(s, s.target, s.is_sure and (s.lower is None or s.lower in is_empty), False)
                for s in steps
                if s.lower is None or s.lower in may_be_empty or s.arc.form
            ]

        descents = self._possible_at_entry([step for step in graph.steps if step.enters_in_place])
        edges = [_Edge(step, step.lower, step.is_sure, True) for step in descents]
        self.recursions = list(self._cycles(level_edges(at_entry) + edges, by_descent=True))
        recursive = {cycle.step.arc for cycle in self.recursions}
        looping = level_edges([step for step in idle if step.arc not in recursive])
        self.loops = list(self._cycles(looping, by_descent=False))

    def _set_before_any_word(self) -> int:
        grammar, free = self._grammar, 0
        for step in self._graph.steps:
            effects = step.effects
            if effects.sends:
                free |= effects.sends
            is_idle = not step.advances and step.lower is None
            if is_idle or (step.target is step.source and step.arc.kind == "DO"):
                free |= effects.sets | effects.lifts
        bits = register_bits(grammar)
        for network in grammar.networks:
            for name, value in network.default_registers:
                free |= bits[name] if value.is_list or value.value is not None else 0
        return free

    def _possible_at_entry(self, steps: list[Step]) -> list[Step]:
        """Leaves out those that test for a register which only reading a word can have set."""
        grammar, free, bits = self._grammar, self._free, register_bits(self._grammar)
        return [
            step
            for step in steps
            if step.is_sure
            or not step.effects.reads
            or all(bits[name] & free for name in required_registers(step.arc.test, grammar))
        ]

    def _cycles(self, edges: list[_Edge], by_descent: bool) -> Iterator[Cycle]:
        """One for each knot of states: a sure one if there is any."""
        for knot in _knots(edges, by_descent):
            sure = _knots([edge for edge in knot if edge.is_sure], by_descent)
            for each in sure or [knot]:
                edge = next(e for e in each if e.descends) if by_descent else each[-1]
                path = shortest_path(edge.end, edge.step.source, _successors(each))
                yield Cycle(edge.step, self._route(path), bool(sure))

    def _route(self, path: list[Value]) -> str:
        titles = [self._graph.homes[place].title for place in path]
        titles = [title for n, title in enumerate(titles) if n == 0 or title != titles[n - 1]]
        if len(titles) > _LONGEST_ROUTE:
            titles[_LONGEST_ROUTE - 2 : -1] = ["…"]
        return " → ".join([*titles, titles[0]])


def _successors(edges: list[_Edge]) -> dict[Value, list[Value]]:
    successors: dict[Value, list[Value]] = {}
    for edge in edges:
        successors.setdefault(edge.step.source, []).append(edge.end)
    return successors


def _knots(edges: list[_Edge], by_descent: bool) -> list[list[_Edge]]:
    """The edges within each set of places that all lead to each other."""
    # Most edges lead to or from a place that no cycle can pass through.
    for _ in range(2):
        sources, ends = {edge.step.source for edge in edges}, {edge.end for edge in edges}
        edges = [edge for edge in edges if edge.end in sources and edge.step.source in ends]
    numbers = components(_successors(edges))
    knots: dict[int, list[_Edge]] = {}
    for edge in edges:
        if numbers[edge.step.source] == numbers.get(edge.end):
            knots.setdefault(numbers[edge.end], []).append(edge)
    return [knot for knot in knots.values() if not by_descent or any(e.descends for e in knot)]
