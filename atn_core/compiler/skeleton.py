"""The context-free skeleton of a grammar: its arcs without their registers.

It accepts every sentence that the grammar does, and perhaps more. So where the skeleton cannot go
on, neither can the grammar.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from atn_core.analysis.effects import Trait, Traits
from atn_core.engine.program import Program, RunArc, RunState
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Effect
from atn_core.lisp.values import Value
from atn_core.model.grammar import MOVING
from atn_core.model.uses import Kind, Use

#: The number of the state that stands for having popped.
POPPED = 0


class Edge(NamedTuple):
    source: int
    target: int
    arc: RunArc
    callee: int = POPPED


class NoSkeletonError(Exception):
    """Where an arc leads, or what it reads, is decided by code."""


class Skeleton:
    """States are numbered. A scan consumes input, a jump does not, and a call runs a network."""

    def __init__(self, program: Program, traits: Traits) -> None:
        steering = {
            use.name.name
            for use in program.grammar.uses[Kind.CALL]
            if use.operator and Effect.STEERS in use.operator.effects
        }
        # FAIL and SUSPEND only drop or put off a path, where the others make new ones.
        if Trait.UNKNOWN in traits.whole or steering - {"FAIL", "SUSPEND"} or traits.interrupts:
            raise NoSkeletonError
        self._program = program
        self._traits = traits
        self.numbers: dict[RunState, int] = {}
        self.scans: list[Edge] = []
        self.jumps: list[Edge] = []
        self.calls: list[Edge] = []
        #: Where each arc can lead.
        self.targets: dict[RunArc, list[int]] = {}
        self._states: list[RunState] = []
        for name in program.grammar.states:
            self._number(program.state(name))
        for state in self._states:
            for arc in state.arcs:
                self._add(self.numbers[state], arc)
        self.size = len(self._states) + 1

    def _number(self, state: RunState | None) -> int | None:
        if state is not None and state not in self.numbers:
            self._states.append(state)
            self.numbers[state] = len(self._states)
        return None if state is None else self.numbers[state]

    def _add(self, source: int, arc: RunArc) -> None:
        for inner in arc.inner:
            self._add(source, inner)
        if arc.kind in ("", "SELECT"):
            return
        if arc.kind in ("CALL", "RCALL") or arc.form is not None:
            raise NoSkeletonError
        for how, target in dict.fromkeys(self._destinations(arc)):
            if target is not None:
                self.targets.setdefault(arc, []).append(target)
                self._add_edge(Edge(source, target, arc), how)
        if arc.kind == "PUSH" and arc not in self.targets:
            # It descends all the same, and may loop there.
            nowhere = self._number(RunState(self._states[source - 1].source, is_hidden=True))
            self._add_edge(Edge(source, nowhere or POPPED, arc), "TO")

    def _add_edge(self, edge: Edge, how: str) -> None:
        kind = edge.arc.kind
        if self._program.dialect.has_buffer and how == "JUMP" and kind in ("PUSH", "VIR", "CAT"):
            raise NoSkeletonError  # what is left on the buffer is not a word of the sentence
        if how == "EARLY":
            self.jumps.append(edge._replace(arc=RunArc(edge.arc.source, Control.STAY)))
            self.scans.append(edge._replace(arc=RunArc(edge.arc.source, Control.ADVANCE)))
        elif kind == "PUSH":
            if (callee := self._number(self._program.state(edge.arc.label))) is not None:
                self.calls.append(edge._replace(callee=callee))
        else:
            (self.scans if how == "TO" and kind != "VIR" else self.jumps).append(edge)

    def _destinations(self, arc: RunArc) -> Iterable[tuple[str, int | None]]:
        state = self._program.state
        if arc.kind in ("POP", "POP!"):
            yield "JUMP", POPPED
        elif arc.kind in ("TO", "JUMP"):
            yield arc.kind, self._number(state(arc.label))
        elif arc.onward and not _always_leaves(arc):
            yield "TO", self._number(arc.onward)
        early = [node for node in (arc.source.test, *arc.source.before) if node]
        for use in self._traits.topology.uses_of(arc.source):
            name = use.operator.name if use.operator else ""
            if name not in MOVING and name != "POPATN":
                continue
            target = POPPED if name == "POPATN" else self._number(state(self._named_by(use)))
            how = "JUMP" if name in ("JUMP", "POPATN") else "TO"
            is_own = use in arc.source.uses
            is_last = use.node in arc.source.actions[-1:] and arc.type.needs_destination
            if self._program.dialect.input.goes_by_value and not is_last:
                raise NoSkeletonError  # it changes the buffer, but the arc goes elsewhere
            if arc.kind == "PUSH" and (not is_own or any(use.node in n.walk() for n in early)):
                yield "EARLY", target  # it may end the arc before the descent
            yield how, target
        if self._program.dialect.has_buffer and arc.kind not in ("POP", "TO", "JUMP"):
            last = arc.source.actions[-1].head if arc.source.actions else None
            if last is None or last.name not in MOVING:
                raise NoSkeletonError  # the value of the last action is taken for a state

    def _named_by(self, call: Use) -> Value:
        arguments = call.node.items[1:]
        name = arguments[0].unquoted.value if len(arguments) == 1 else None
        if name is None or (name not in self._program.grammar.states and self._is_variable(name)):
            raise NoSkeletonError
        return name

    def _is_variable(self, name: Value) -> bool:
        """A name that stands anywhere but as a destination might be bound there."""
        return name in self._other_names

    @cached_property
    def _other_names(self) -> set[Value]:
        grammar = self._program.grammar
        destinations = {use.node for use in grammar.uses[Kind.STATE]}
        forms = [form for document in grammar.documents for form in document.forms]
        return {n.value for form in forms for n in form.walk() if n not in destinations}

    @cached_property
    def nullable(self) -> set[int]:
        """The states from which a network can pop without consuming anything."""
        waiting: dict[int, list[Edge]] = {}
        for edge in self.jumps + self.calls + self.empty_phrases:
            waiting.setdefault(edge.target, []).append(edge)
            waiting.setdefault(edge.callee, []).append(edge)
        found, pending = {POPPED}, [POPPED]
        while pending:
            for edge in waiting.get(pending.pop(), ()):
                if edge.source not in found and edge.target in found and edge.callee in found:
                    found.add(edge.source)
                    pending.append(edge.source)
        return found

    @cached_property
    def empty_phrases(self) -> list[Edge]:
        """PHRASE arcs with an optional part, taken to be able to match nothing."""
        return [
            edge
            for edge in self.scans
            if edge.arc.kind == "PHRASE"
            and edge.arc.source.label
            and any(n.text.upper() in ("NIL", "()", "{}") for n in edge.arc.source.label.walk())
        ]

    @cached_property
    def without_input(self) -> dict[int, list[int]]:
        """For each state, those that it can lead to on the same word."""
        reached: dict[int, list[int]] = {state: [] for state in range(self.size)}
        for edge in self.jumps + self.empty_phrases:
            reached[edge.source].append(edge.target)
        for edge in self.calls:
            reached[edge.source] += [edge.callee] + [edge.target] * (edge.callee in self.nullable)
        return reached

    @cached_property
    def order(self) -> tuple[list[int], set[int]]:
        """Each state after those it leads to on the same word; and those that close a cycle."""
        order: dict[int, None] = {}
        entered: set[int] = set()
        cyclic: set[int] = set()
        for root in range(self.size):
            path = [] if root in entered else [(root, iter(self.without_input[root]))]
            entered.add(root)
            while path:
                state = next(path[-1][1], None)
                if state is None:
                    order[path.pop()[0]] = None
                elif state not in entered:
                    entered.add(state)
                    path.append((state, iter(self.without_input[state])))
                elif state not in order:
                    cyclic.add(state)
        return list(order), cyclic

    @cached_property
    def _scans_from(self) -> dict[int, list[RunArc]]:
        arcs: dict[int, list[RunArc]] = {}
        for edge in self.scans:
            arcs.setdefault(edge.source, []).append(edge.arc)
        return arcs

    def first_arcs(self, state: RunState) -> list[RunArc] | None:
        """The arcs that can consume a network's first word. None if it may pop or loop first."""
        if self.numbers[state] in self.nullable:
            return None
        states, seen = [self.numbers[state]], {self.numbers[state]}
        for each in states:
            fresh = [
                other for other in dict.fromkeys(self.without_input[each]) if other not in seen
            ]
            seen.update(fresh)
            states += fresh
        if not seen.isdisjoint(self.order[1]):
            return None
        return [arc for each in states for arc in self._scans_from.get(each, ())]


def _always_leaves(arc: RunArc) -> bool:
    heads = [action.head.name for action in arc.source.actions if action.head]
    return not MOVING.isdisjoint(heads)
