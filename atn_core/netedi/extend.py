"""NETEDI: adds the arcs and states that a network lacks to accept a pattern."""

from __future__ import annotations

import re
from collections.abc import Sequence

from atn_core.base.casing import upcase
from atn_core.base.errors import AtnError
from atn_core.engine.program import Program, RunArc
from atn_core.frontends.front_end import Part, PatternArc
from atn_core.frontends.registry import front_end_of
from atn_core.generation.routes import Routes
from atn_core.lexicon.formats import word_text
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Role
from atn_core.lisp.printer import show
from atn_core.lisp.values import T, Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Grammar, State
from atn_core.model.state_names import state_meant, state_named
from atn_core.model.uses import Kind
from atn_core.netedi.patterns import overlap, read_pattern
from atn_core.netedi.scribe import Scribe
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Edit
from atn_core.syntax.tree import Node


def extend(grammar: Grammar, pattern: str, state: Value = None) -> list[Edit]:
    """Edits that let the network accept `pattern` from `state`, by default the start state.

    There are none if it does so already. Raises AtnError if the pattern cannot be added.
    """
    require_extendable(grammar)
    program = Program(grammar)
    entry = program.state(grammar.start if state is None else state)
    if entry is None:
        raise AtnError(f"{grammar.path} has no state to extend from")
    elements, routes = read_pattern(grammar, pattern), Routes(program)
    shared = overlap(routes, entry, elements)
    if shared.is_complete:
        return []
    if entry.source.is_lowered:
        if hook := front_end_of(grammar.dialect).extend:
            return hook(entry.source, elements)
        raise _unextendable(grammar)
    members = [grammar.states[name] for name in routes.topology.members(entry.source.name)]
    branch = shared.state.source
    scribe = Scribe(grammar, branch.span.source, str(entry.source.name), members)
    writer = _Writer(grammar, scribe, members, shared.arcs)
    return scribe.insert(branch, *writer.arcs(elements[shared.length :]))


def require_extendable(grammar: Grammar) -> None:
    grammar.require_sound_syntax()
    if any(arc_type.names_next for arc_type in grammar.dialect.arc_types.values()):
        raise _unextendable(grammar)


def _unextendable(grammar: Grammar) -> AtnError:
    return AtnError(f"a grammar in {grammar.dialect.title} cannot be extended by a pattern")


def new_network(grammar: Grammar, name: str, pattern: str) -> list[Edit]:
    """Edits that start a network which accepts just `pattern`."""
    require_extendable(grammar)
    elements, document = read_pattern(grammar, pattern), grammar.documents[0]
    name = entry_name(grammar, name)
    if define := front_end_of(grammar.dialect).define:
        if any(each.test or each.actions or each.label.is_list for each in elements):
            raise AtnError(f"in {grammar.dialect.title}, use only words, (:cat name) and &network")
        parts = [Part(each.type.label, word_text(each.value)) for each in elements]
        return [define(document, name, parts)]
    scribe = Scribe(grammar, document.source, name, grammar.definitions)
    first, states = _Writer(grammar, scribe, [], ()).arcs(elements)
    return scribe.network([(scribe.cased(name), first), *states])


def entry_name(grammar: Grammar, name: str) -> str:
    """A new network's name as an arc already has it, or with the ending that the start has."""
    if not re.fullmatch(r"#?[^\W\d][\w:/-]*", name) or fold(name) in ("T", "NIL"):
        raise AtnError(f"{name} cannot be the name of a network; use letters, digits and hyphens")
    if state_meant(grammar, name):
        raise AtnError(f"{grammar.path} has a network or state named {fold(name)} already")
    if name[-1] in ":/" or any(use.name is state_named(name) for use in grammar.state_uses):
        return name
    start = grammar.states.get(grammar.start)
    written = start.name_node.text if start else ""
    return name + written[len(written.rstrip(":/")) :]


class _Writer:
    """Turns the elements of a pattern into arcs, after the `shared` arcs of these `members`."""

    def __init__(
        self, grammar: Grammar, scribe: Scribe, members: list[State], shared: Sequence[RunArc]
    ) -> None:
        self._grammar = grammar
        self._scribe = scribe
        self._cased = scribe.cased
        self._members = members
        uses = [use for arc in shared for use in arc.source.uses]
        setting = (use for use in uses if use.kind in (Kind.SET, Kind.UPDATE))
        self._registers = list(dict.fromkeys(use.node.text for use in setting))

    def arcs(self, elements: Sequence[PatternArc]) -> tuple[str, list[tuple[str, str]]]:
        """The first arc, and each new state with its arc."""
        known, scribe = len(self._registers), self._scribe
        bodies = [self._arc(element) for element in elements]
        names = [scribe.new_name(each.register or each.label.text) for each in elements]
        if elements and elements[-1].ends_pattern:
            names.pop()
        elif elements and len(self._registers) == known and (final := self._final_state()):
            names[-1] = final.name_node.text
        else:
            # A POP of its own returns what the new arcs found; the others know nothing of it.
            template = " ".join([scribe.stem, *"+" * len(self._registers)])
            value = " ".join([self._cased(f"(buildq ({template})"), *self._registers]) + ")"
            bodies.append(f"{self._cased('pop')} {value} {self._cased('t')}")
        arcs = [scribe.arc(body, name) for body, name in zip(bodies, [*names, None], strict=False)]
        while arcs[1:] and (twin := self._state_with_only(arcs[-1])):
            del arcs[-1]
            arcs[-1] = scribe.arc(bodies[len(arcs) - 1], twin.name_node.text)
        return arcs[0], list(zip(names, arcs[1:], strict=False))

    def _state_with_only(self, arc: str) -> State | None:
        """A state that an earlier pattern with the same ending left behind."""
        for state in self._members:
            if [each.node.text.split() for each in self._grammar.arcs[state.name]] == [arc.split()]:
                return state
        return None

    def _final_state(self) -> State | None:
        """A state that does nothing but pop."""
        for state in self._members:
            arcs = self._grammar.arcs[state.name]
            only = arcs[0].type if len(arcs) == 1 else None
            pops = only and only.control is Control.POP and not only.is_final
            if pops and (not arcs[0].test or arcs[0].test.symbol is T):
                return state
        return None

    def _arc(self, element: PatternArc) -> str:
        """An arc without its parentheses and its destination."""
        label, actions = element.label.text, [action.text for action in element.actions]
        if element.type.label is Label.STATE:
            label = self._grammar.states[element.value].name_node.text
        elif element.type.label is Label.WORDS and self._grammar.dialect.keeps_case:
            words = [_as_string(member) for member in element.label.unquoted.members]
            label = words[0] if len(words) == 1 else f"({' '.join(words)})"
        if element.register:
            taken = {register.lower() for register in self._registers}
            numbered = (f"{element.register}{n if n > 1 else ''}" for n in range(1, len(taken) + 2))
            self._registers.append(self._cased(next(r for r in numbered if r not in taken)))
            actions.append(f"({self._cased('setr')} {self._registers[-1]} *)")
        for action in element.actions:
            operator = self._grammar.operator_of(action)
            is_setting = operator and (operator.takes(Role.SET) or operator.takes(Role.UPDATE))
            if is_setting and action.items[1:] and action.items[1].text not in self._registers:
                self._registers.append(action.items[1].text)
        test = element.test.text if element.test else self._cased("t")
        return " ".join([self._cased(element.type.name), label, test, *actions])


def _as_string(word: Node) -> str:
    """GATN's words are strings, whose case counts."""
    is_plain = word.symbol and upcase(word.text) == word.symbol.name
    return show(word.text if is_plain else word_text(word.value))
