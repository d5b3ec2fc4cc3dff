"""Cycles that can be followed without using up a word."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from atn_core.analysis.arc_code import register_bits
from atn_core.analysis.destinations import is_true, logic_of
from atn_core.analysis.edges import ALWAYS, Edge
from atn_core.analysis.first_word import can_pop
from atn_core.base.graph_search import components, shortest_path
from atn_core.lint.mended_graph import Graph
from atn_core.lint.pieces import analysis
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.syntax.tree import Node

_LONGEST_ROUTE = 8


class Cycle(NamedTuple):
    #: The edge to report: the descent of a recursion, or the last edge of a loop.
    edge: Edge
    #: The names that a person knows along the way, such as "NP → NP/DET → NP".
    route: str
    #: No test can stop it.
    is_sure: bool


class _Link(NamedTuple):
    """An edge as followed to its target, or down to its callee."""

    edge: Edge
    end: Value
    is_sure: bool
    descends: bool


class Cycles:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._graph = graph = analysis(Graph, grammar)
        self._free = self._set_before_any_word()
        idle = [edge for edge in graph.edges if edge.consumes is not ALWAYS]
        at_entry = self._possible_at_entry(idle)
        may_be_empty = can_pop(at_entry)
        is_empty = can_pop([e for e in at_entry if e.is_sure and e.source in may_be_empty])

        def level_links(edges: list[Edge]) -> list[_Link]:
            return [
                _Link(e, e.target, e.is_sure and (e.callee is None or e.callee in is_empty), False)
                for e in edges
                if e.callee is None or e.callee in may_be_empty or e.arc.form
            ]

        descents = self._possible_at_entry([edge for edge in graph.edges if edge.enters_in_place])
        links = [_Link(edge, edge.callee, edge.is_sure, True) for edge in descents]
        self.recursions = list(self._cycles(level_links(at_entry) + links, by_descent=True))
        recursive = {cycle.edge.arc for cycle in self.recursions}
        looping = level_links([edge for edge in idle if edge.arc not in recursive])
        self.loops = list(self._cycles(looping, by_descent=False))

    def _set_before_any_word(self) -> int:
        grammar, free = self._grammar, 0
        for edge in self._graph.edges:
            code = edge.code
            if code.sends:
                free |= code.sends
            is_idle = edge.consumes is not ALWAYS and edge.callee is None
            if is_idle or (edge.target is edge.source and edge.only_prepares):
                free |= code.sets | code.lifts
        bits = register_bits(grammar)
        for network in grammar.networks:
            for name, value in network.default_registers:
                free |= bits[name] if value.is_list or value.value is not None else 0
        return free

    def _possible_at_entry(self, edges: list[Edge]) -> list[Edge]:
        """Leaves out those that test for a register which only reading a word can have set."""
        grammar, free, bits = self._grammar, self._free, register_bits(self._grammar)
        return [
            edge
            for edge in edges
            if edge.is_sure
            or not edge.code.reads
            or all(bits[name] & free for name in _required_registers(edge.arc.test, grammar))
        ]

    def _cycles(self, links: list[_Link], by_descent: bool) -> Iterator[Cycle]:
        """One for each knot of states: a sure one if there is any."""
        for knot in _knots(links, by_descent):
            sure = _knots([link for link in knot if link.is_sure], by_descent)
            for each in sure or [knot]:
                link = next(link for link in each if link.descends) if by_descent else each[-1]
                path = shortest_path(link.end, link.edge.source, _successors(each))
                yield Cycle(link.edge, self._route(path), bool(sure))

    def _route(self, path: list[Value]) -> str:
        titles = [self._graph.homes[place].title for place in path]
        titles = [title for n, title in enumerate(titles) if n == 0 or title != titles[n - 1]]
        if len(titles) > _LONGEST_ROUTE:
            titles[_LONGEST_ROUTE - 2 : -1] = ["…"]
        return " → ".join([*titles, titles[0]])


def _required_registers(test: Node | None, grammar: Grammar) -> list[Value]:
    """The registers that must hold something for a test to be true."""
    if test is None or is_true(test):
        return []
    operator, last = grammar.dialect.operator(test.head), test.items[-1] if test.items else test
    logic = operator and operator.logic
    if logic is Logic.ALL:
        return [name for item in test.items[1:] for name in _required_registers(item, grammar)]
    if logic is Logic.NONE and logic_of(last, grammar) is Logic.IS_EMPTY:
        return [last.items[-1].symbol] if grammar.dialect.nullr_when_unset else []
    if logic is Logic.READS and len(test.items) == 2:
        return [last.symbol]
    return [test.symbol] if test.symbol and grammar.dialect.bare_registers else []


def _successors(links: list[_Link]) -> dict[Value, list[Value]]:
    successors: dict[Value, list[Value]] = {}
    for link in links:
        successors.setdefault(link.edge.source, []).append(link.end)
    return successors


def _knots(links: list[_Link], by_descent: bool) -> list[list[_Link]]:
    """The links within each set of places that all lead to each other."""
    # Most lead to or from a place that no cycle can pass through.
    for _ in range(2):
        sources, ends = {link.edge.source for link in links}, {link.end for link in links}
        links = [link for link in links if link.end in sources and link.edge.source in ends]
    numbers = components(_successors(links))
    knots: dict[int, list[_Link]] = {}
    for link in links:
        if numbers[link.edge.source] == numbers.get(link.end):
            knots.setdefault(numbers[link.end], []).append(link)
    return [knot for knot in knots.values() if not by_descent or any(k.descends for k in knot)]
