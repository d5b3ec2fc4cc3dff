"""Tables over one loaded grammar, each made when a query first needs it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from atn_core.analysis.topology import Topology
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.binding import DECLARE
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import Value
from atn_core.model.grammar import Arc, Code, Grammar, Interrupt, Network, State
from atn_core.model.indirect import Indirection, takes_names
from atn_core.model.uses import Kind, Use
from atn_core.project.settings import file_key
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Block, Document, Node

if TYPE_CHECKING:
    from atn_core.ide.symbols.mention import Mention

#: A piece of a grammar that defines or uses names.
Owner: TypeAlias = State | Network | Arc | Code | Interrupt

_DECLARES = re.compile(r"\(\s*special\s", re.IGNORECASE)


class Index:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.topology = Topology(grammar)
        #: What `references` has worked out about each register name.
        self.flows: dict[Value, dict[Span, list[Mention]]] = {}

    def document(self, path: str) -> Document:
        documents = self.grammar.documents + self.grammar.lexicon_documents
        return next(d for d in documents if file_key(d.source.path) == file_key(path))

    def is_lexicon(self, document: Document) -> bool:
        return document not in self.grammar.documents

    def owners_of(self, name: Value) -> Iterable[Owner]:
        """Those that use or define a name, each once."""
        return {id(owner): owner for owner in self.by_name.get(name, ())}.values()

    @cached_property
    def by_block(self) -> dict[Block, list[Owner]]:
        """The outermost owners in each top-level form, networks before their states."""
        grammar = self.grammar
        table: defaultdict[Block, list[Owner]] = defaultdict(list)
        for owners in (grammar.code, grammar.networks, grammar.definitions):
            for owner in owners:
                table[owner.node.block].append(owner)
        for arc in grammar.arc_definitions:
            table[arc.node.block].append(arc)
        for interrupt in grammar.interrupts:
            table[interrupt.words.block].append(interrupt)
        return dict(table)

    @cached_property
    def by_name(self) -> dict[Value, list[Owner]]:
        """The owners that use or define each name, whatever it names."""
        grammar = self.grammar
        table: defaultdict[Value, list[Owner]] = defaultdict(list)
        for state in grammar.definitions:
            table[state.name].append(state)
        for owners in (grammar.networks, grammar.arc_definitions, grammar.code):
            for owner in owners:
                if name := defined_name(owner):
                    table[name.value].append(owner)
        for users in (grammar.written_arcs, grammar.networks, grammar.code, grammar.interrupts):
            for user in users:
                for use in user.uses:
                    table[use.name].append(user)
        return dict(table)

    @cached_property
    def state_of(self) -> dict[Arc, State]:
        """The state that each arc is written in. Named and default arcs have none."""
        table = {arc: state for state in self.grammar.definitions for arc in state.arcs}
        return table | {inner: table[arc] for arc in table if arc.inner for inner in arc.walk()}

    @cached_property
    def registers(self) -> set[Value]:
        """Those that something sets."""
        kinds = (Kind.SET, Kind.UPDATE, Kind.SEND, Kind.LIFT)
        return {use.name for kind in kinds for use in self.grammar.uses[kind]}

    @cached_property
    def variables(self) -> set[Value]:
        """The globals that the grammar declares or assigns."""
        declared = (defined_name(code) for code in self.grammar.code if not code.defines)
        assigned = {use.name for use in self.grammar.uses[Kind.ASSIGN]}
        return assigned | {name.value for name in (*declared, *self.declared) if name}

    @cached_property
    def indirection(self) -> Indirection:
        return Indirection(self.grammar)

    @cached_property
    def taking_names(self) -> set[Value]:
        """The operators called here that may be given a quoted name."""
        called = {use.name: use.operator for use in self.grammar.uses[Kind.CALL] if use.operator}
        return {name for name, operator in called.items() if takes_names(operator)}

    @cached_property
    def naming_calls(self) -> dict[Value, Role]:
        """The operators called here whose arguments are data to them, but names to a person."""
        called = {use.name: use.operator for use in self.grammar.uses[Kind.CALL] if use.operator}
        # An assignment may choose the start state.
        roles = {name: Role.STATE for name, each in called.items() if each.takes(Role.ASSIGNMENTS)}
        return roles | {name: each.mentions for name, each in called.items() if each.mentions}

    def _declares(self, form: Node) -> bool:
        operator = self.grammar.operator_of(form)
        return form.head is DECLARE or bool(operator and operator.logic is Logic.DECLARES)

    @cached_property
    def declared(self) -> list[Node]:
        """The variables that declarations name."""
        documents = (d for d in self.grammar.documents if _DECLARES.search(d.source.text))
        forms = (form for d in documents for form in d.forms if _DECLARES.search(form.text))
        lists = (node for form in forms for node in form.walk() if self._declares(node))
        parts = (item.unquoted for node in lists for item in node.items[1:])
        return [n for part in parts if str(part.head) == "SPECIAL" for n in part.items[1:]]

    @cached_property
    def specials(self) -> set[Value]:
        """The globals that a LET or a parameter may bind for the functions called inside it.

        MacLisp needs no declaration for that, so any that a function uses freely counts.
        """
        grammar = self.grammar
        names = [defined_name(code) for code in grammar.code if not code.defines]
        names += self.declared
        names += [node for node, kind in self.indirection.quoted.items() if kind is Kind.VARIABLE]
        uses = [use for code in grammar.functions.values() for use in code.uses]
        uses += filter(_defines_variable, grammar.uses[Kind.ASSIGN])
        free = {use.name for use in uses if use.kind in (Kind.VARIABLE, Kind.ASSIGN)}
        return (free | {name.value for name in names if name}) & self.variables


def defined_name(owner: Owner) -> Node | None:
    if isinstance(owner, State):
        return None if owner.is_synthetic else owner.name_node
    if isinstance(owner, Network):
        # A lowered network and its entry are one thing, for which the state stands.
        return None if owner.is_lowered else owner.name
    if isinstance(owner, Code):
        own = (use for use in owner.uses if use.call is owner.node and _defines_variable(use))
        return owner.defines or next((use.node for use in own), None)
    return owner.name if isinstance(owner, Arc) else None


def _defines_variable(use: Use) -> bool:
    is_definer = isinstance(use.by, Operator) and Effect.DEFINES in use.by.effects
    return is_definer and use.kind is Kind.ASSIGN


def with_arcs(owner: Owner) -> Iterator[Owner]:
    """An outermost owner and the arcs written in it."""
    if isinstance(owner, Arc):
        yield from owner.walk()
        return
    yield owner
    if isinstance(owner, State | Network):
        for arc in owner.arcs if isinstance(owner, State) else owner.default_arcs:
            yield from arc.walk()
