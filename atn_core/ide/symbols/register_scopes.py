"""Which mentions of a register name are the same register.

Each level has its own registers. States joined by TO and JUMP share a level; SENDR, LIFTR and a
GETR with a level carry one name from a level to another.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary, proxy

from atn_core.base.graph_search import reach
from atn_core.ide.symbols.index import Index, Owner
from atn_core.ide.symbols.mention import Mention
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Effect
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Code, Interrupt, Network, State
from atn_core.model.uses import REGISTER_KINDS, Kind
from atn_core.syntax.source import Span

_Member = TypeVar("_Member", bound=Hashable)
_CALLING = (Kind.CALL, Kind.FUNCTION)
_KEEPING = Effect.LOOKS | Effect.STEERS
_NO_LEVELS: frozenset[Value] = frozenset()


class _Groups(Generic[_Member]):
    """Disjoint sets."""

    def __init__(self) -> None:
        self._parents: dict[_Member, _Member] = {}

    def leader(self, member: _Member) -> _Member:
        parents = self._parents
        while (parent := parents.get(member, member)) != member:
            parents[member] = member = parents.get(parent, parent)
        return member

    def join(self, members: Iterable[_Member]) -> None:
        leaders = [self.leader(member) for member in members]
        for leader in leaders[1:]:
            self._parents[leader] = leaders[0]


class Levels:
    """A level is named by one of its states."""

    def __init__(self, index: Index) -> None:
        self._index: Index = proxy(index)  # a cycle would keep old grammars alive
        states: _Groups[Value] = _Groups()
        state_uses = index.topology.state_uses
        for state, uses in state_uses.items():
            states.join([state, *(u.name for u in uses if u.moves and u.name in state_uses)])
        self.of_state = {state: states.leader(state) for state in state_uses}
        self._calling: dict[Code, set[Value] | None] = {}
        self._below: dict[Value, set[Value]] = {}
        self._above: dict[Value, set[Value]] = {}
        for state, uses in state_uses.items():
            for use in uses:
                if use.descends and use.name in state_uses:
                    upper, lower = self.of_state[state], self.of_state[use.name]
                    self._below.setdefault(upper, set()).add(lower)
                    self._above.setdefault(lower, set()).add(upper)

    @cached_property
    def are_certain(self) -> bool:
        """False if a level may be entered or joined in a way that cannot be seen."""
        index = self._index
        indirection = index.indirection
        # Such an operator keeps this level's registers, for another level to go on with.
        operators = {call.operator for call in indirection.calls}
        if any(operator and _KEEPING in operator.effects for operator in operators):
            return False
        expanded = [use for each in indirection.macro_calls.values() if each for use in each[1]]
        # A function that is called by a name in data runs on levels that are not known.
        hidden = [node.value for node, kind in indirection.quoted.items() if kind is Kind.FUNCTION]
        hidden += [use.name for use in expanded if use.kind in _CALLING]
        hidden += index.grammar.functions if Kind.FUNCTION in indirection.computed else []
        for name in filter(index.grammar.functions.__contains__, hidden):
            expanded += index.topology.uses_under(name)
        return not indirection.opening(Kind.STATE) and not any(
            use.kind is Kind.STATE or use.kind in REGISTER_KINDS for use in expanded
        )

    def confined(self, target: Mention) -> list[Owner] | None:
        """The arcs that use a register, if nothing carries a register so named off its level."""
        state_of, owners = self._index.state_of, self._index.by_name.get(target.name, [])
        own = state_of.get(target.owner) if isinstance(target.owner, Arc) else None
        if own is None or target.name in self.travelling:
            return None
        level = self.of_state[own.name]
        arcs = (owner for owner in owners if isinstance(owner, Arc) and owner in state_of)
        return [arc for arc in arcs if self.of_state[state_of[arc].name] == level]

    @cached_property
    def travelling(self) -> set[Value]:
        """The names that are sent, lifted, read at another level, or used outside any state."""
        grammar, state_of = self._index.grammar, self._index.state_of
        uses = grammar.uses[Kind.SEND] + grammar.uses[Kind.LIFT]
        uses += [u for u in grammar.uses[Kind.READ] if u.is_resumed or u.level]
        shared = [arc for arc in grammar.written_arcs if arc not in state_of]
        for owners in (shared, grammar.code, grammar.networks, grammar.interrupts):
            uses += [use for owner in owners for use in owner.uses]
        return {use.name for use in uses}

    def touched_by(self, mention: Mention) -> set[Value]:
        """The levels whose register of this name the mention may read or set."""
        use, owner = mention.use, mention.owner
        own = set(self._running(owner)) if owner else set()
        if use is None or use.is_resumed:
            return set(self.of_state.values())
        if use.level and (use.level.value is not None or use.level.is_list):
            return own | self._ancestors(own)
        if use.kind is Kind.LIFT:
            return _beyond(own, self._above) or own
        if use.kind is not Kind.SEND:
            return own
        if (
            isinstance(owner, Arc)
            and owner.target in self.of_state
            and owner.control is Control.DESCEND
        ):
            is_early = any(form.start <= use.node.start < form.end for form in owner.before)
            if is_early:
                return {self.of_state[owner.target]}
        # Anywhere else it waits for the next PUSH, or, in GATN, comes back to this level.
        return own | _beyond(own, self._below)

    def _ancestors(self, levels: set[Value]) -> set[Value]:
        return set(reach(_beyond(levels, self._above), self._above.get))

    def _running(self, owner: Owner) -> Iterable[Value]:
        """The levels on which an owner's code runs."""
        if isinstance(owner, Network):
            return [self.of_state[state.name] for state in owner.states]
        if isinstance(owner, Arc):
            state = self._index.state_of.get(owner)
            return [self.of_state[state.name]] if state else self._shared_arcs.get(owner, ())
        callers = self._callers(owner) if isinstance(owner, Code) else None
        return self.of_state.values() if callers is None else callers

    def _callers(self, function: Code) -> set[Value] | None:
        """None where a word interrupt calls it, or nothing seems to: it could run anywhere."""
        if function not in self._calling:
            self._calling[function] = self._find_callers(function)
        return self._calling[function]

    def _find_callers(self, function: Code) -> set[Value] | None:
        levels: set[Value] = set()
        functions = [function]
        for callee in functions:
            name = callee.defines.value if callee.defines else None
            for caller in self._index.by_name[name] if name else ():
                uses = () if isinstance(caller, State) else caller.uses
                if not any(use.name is name and use.kind in _CALLING for use in uses):
                    continue
                if isinstance(caller, Interrupt):
                    return None
                if not isinstance(caller, Code):
                    levels.update(self._running(caller))
                elif caller not in functions:
                    functions.append(caller)
        return levels or None

    @cached_property
    def _shared_arcs(self) -> dict[Arc, set[Value]]:
        """The levels that use each named or default arc."""
        table: dict[Arc, set[Value]] = {}
        for state, level in self.of_state.items():
            for arc in self._index.topology.arcs_of(state):
                if arc not in self._index.state_of:
                    table.setdefault(arc, set()).add(level)
        return table


def _beyond(levels: set[Value], neighbours: dict[Value, set[Value]]) -> set[Value]:
    return {each for level in levels for each in neighbours.get(level, _NO_LEVELS)}


_levels: WeakKeyDictionary[Index, Levels] = WeakKeyDictionary()


def levels_of(index: Index) -> Levels:
    if index not in _levels:
        _levels[index] = Levels(index)
    return _levels[index]


def registers_among(index: Index, namesakes: list[Mention]) -> dict[Span, list[Mention]]:
    """For the place of each mention, all those that a value can flow to or from it."""
    levels = levels_of(index)
    groups: _Groups[object] = _Groups()
    for mention in namesakes:
        # TRACE-REG names every register so called, which does not make them one.
        if mention.use:
            groups.join([mention.span, *levels.touched_by(mention)])
    members: dict[object, list[Mention]] = {groups.leader(m.span): [] for m in namesakes if m.use}
    for mention in namesakes:
        for group in [members[groups.leader(mention.span)]] if mention.use else members.values():
            group.append(mention)
    return {m.span: members[groups.leader(m.span)] if m.use else namesakes for m in namesakes}
