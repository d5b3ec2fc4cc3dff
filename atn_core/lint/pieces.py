"""What the rules share: the grammar in pieces, each looked at again only if it changes."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from atn_core.analysis.arc_code import is_opaque
from atn_core.analysis.destinations import logic_of, symbols_in
from atn_core.base.graph_search import reach
from atn_core.engine.runtime import SWITCHES, VARIABLES
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.evaluator import STANDARD_VARIABLES, find_operator
from atn_core.lisp.operator import Effect, Operator, Role
from atn_core.lisp.values import BACKQUOTE, LAMBDA, QUOTE, Value, sym
from atn_core.model.grammar import Arc, Code, Grammar, Interrupt, Network, State
from atn_core.model.uses import Kind, Use
from atn_core.syntax.atoms import fold
from atn_core.syntax.tree import Node

Owner: TypeAlias = State | Network | Arc | Code | Interrupt
_Analysis = TypeVar("_Analysis")

_NAMING = (Kind.CALL, Kind.FUNCTION, Kind.ARC)
_WORD = re.compile(r"""[^\s()'"`,;{}]+""")


def analysis(kind: Callable[[Grammar], _Analysis], grammar: Grammar) -> _Analysis:
    """The one `kind(grammar)` that all the rules of a check share."""
    if kind not in grammar.memo:
        grammar.memo[kind] = kind(grammar)
    result: _Analysis = grammar.memo[kind]
    return result


def survey(grammar: Grammar) -> Survey:
    return analysis(Survey, grammar)


class Piece:
    """A state, a DEFATN's options, a named arc, an interrupt, or a top-level Lisp form."""

    __slots__ = (
        "arcs",
        "enclosing",
        "memo",
        "names",
        "outer",
        "owner",
        "passed",
        "unknown_calls",
        "uses",
    )

    def __init__(self, owner: Owner, grammar: Grammar) -> None:
        self.owner = owner
        self.outer: Sequence[Arc] = ()
        self.uses: list[Use] = []
        if isinstance(owner, State):
            self.outer = owner.arcs
        elif isinstance(owner, Arc):
            self.outer = [owner]
        else:
            self.outer = owner.default_arcs if isinstance(owner, Network) else ()
            self.uses += owner.uses
        #: The arcs written here, inner ones included.
        self.arcs = self.outer
        if any(arc.inner for arc in self.outer):
            self.arcs = [arc for outer in self.outer for arc in outer.walk()]
        for arc in self.arcs:
            self.uses += arc.uses
        naming = [use for use in self.uses if use.kind in _NAMING]
        #: The functions and named arcs that what is known of this piece depends on.
        self.names = {use.name for use in naming}
        functions = grammar.functions
        #: Calls of macros and of functions that nothing defines, whose arguments may be anything.
        self.unknown_calls = [
            use
            for use in naming
            if (functions[use.name].is_macro if use.name in functions else use.operator is None)
            and use.kind is Kind.CALL
        ]
        #: For each use inside one of those calls, the innermost.
        self.enclosing = _enclosing(self.uses, self.unknown_calls) if self.unknown_calls else {}
        #: A bit for each rule in `lint.local` that has found nothing here.
        self.passed = 0
        self.memo: dict[object, Any] = {}


def _enclosing(uses: list[Use], calls: list[Use]) -> dict[Use, Use]:
    enclosing, opening, open_calls = {}, set(calls), list[Use]()
    for use in uses:
        while open_calls and not _is_inside(use.node, open_calls[-1].node):
            open_calls.pop()
        if open_calls:
            enclosing[use] = open_calls[-1]
        if use in opening:
            open_calls.append(use)
    return enclosing


def _is_inside(node: Node, outer: Node) -> bool:
    return outer.read_start <= node.read_start < outer.read_end


class Survey:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._names: dict[Kind, set[Value]] = {}
        self.pieces = _pieces(grammar)
        self.unknown_calls = [use for piece in self.pieces.values() for use in piece.unknown_calls]
        self._faulty = {fault.node.block for d in grammar.documents for fault in d.faults}
        #: Nothing is missing or misread, so it is safe to say that something never happens.
        self.is_sound = grammar.has_all_parts and not self._faulty
        #: Every definition was read, if not always rightly.
        self.is_complete = grammar.has_all_parts and all(block.node for block in self._faulty)

    def uses(self, kind: Kind, names: Collection[Value]) -> list[Use]:
        """The uses of these names, in the order of the files."""
        found = [use for use in self._grammar.uses[kind] if use.name in names] if names else []
        return sorted(found, key=lambda use: self.place(use.node))

    def names(self, *kinds: Kind) -> set[Value]:
        for kind in kinds:
            if kind not in self._names:
                self._names[kind] = {use.name for use in self._grammar.uses[kind]}
        return set().union(*(self._names[kind] for kind in kinds))

    def place(self, node: Node) -> tuple[int, int]:
        """Sorts nodes into the order of the files."""
        return self._file_numbers.get(node.block.source, 0), node.start

    @cached_property
    def _file_numbers(self) -> dict[object, int]:
        return {document.source: n for n, document in enumerate(self._grammar.documents)}

    def calls_around(self, use: Use) -> list[Use]:
        """The calls of macros and unknown functions that `use` stands inside, innermost first."""
        calls: list[Use] = []
        while use in self._enclosing:
            use = self._enclosing[use]
            calls.append(use)
        return calls

    @cached_property
    def _enclosing(self) -> dict[Use, Use]:
        pieces = (piece for piece in self.pieces.values() if piece.unknown_calls)
        return {use: call for piece in pieces for use, call in piece.enclosing.items()}

    @cached_property
    def variables(self) -> set[Value]:
        """The global variables that have a value."""
        return self.names(Kind.ASSIGN).union(SWITCHES, STANDARD_VARIABLES, map(sym, VARIABLES))

    @cached_property
    def called(self) -> set[Value]:
        return set().union(*(piece.names for piece in self.pieces.values()))

    def operators_among(self, names: Iterable[Value]) -> dict[Value, Operator]:
        operators, functions = self._grammar.dialect.operators, self._grammar.functions
        found = ((name, find_operator(str(name), operators)) for name in names)
        return {name: operator for name, operator in found if operator and name not in functions}

    def having(self, logic: Logic, names: Iterable[Value]) -> set[Value]:
        """Those of `names` that are operators with this logic."""
        return {name for name, each in self.operators_among(names).items() if each.logic is logic}

    @cached_property
    def operators(self) -> dict[Value, Operator]:
        """The operators in use."""
        return self.operators_among(self.called)

    @cached_property
    def calling(self) -> set[Value]:
        """The operators in use that run what they are given."""
        return {name for name, each in self.operators.items() if Effect.CALLS in each.effects}

    @cached_property
    def misread(self) -> set[Value]:
        """The names that might have been defined, but for a slip that is reported elsewhere."""
        names: set[Value] = set()
        for block in self._faulty:
            texts = [node.text for node in (block.node, *block.comments) if node]
            names.update(sym(fold(word)) for text in texts for word in _WORD.findall(text))
        for arc in self._grammar.written_arcs:
            # A state that has slipped inside another reads as an arc with arcs in it.
            if arc.type is None and any(self._is_arc(item) for item in arc.node.items[1:]):
                names.add(arc.node.head)
        # So does the name of one whose DEFSTATE is misspelt.
        firsts = (state.arcs[0] for state in self._grammar.definitions if state.arcs)
        names.update(arc.node.symbol for arc in firsts if arc.type is None)
        return names

    def _is_arc(self, node: Node) -> bool:
        arc_type = self._grammar.dialect.arc_types.get(node.head.name) if node.head else None
        return arc_type is not None and (len(node.items) > 2 or arc_type.control is Control.POP)

    @cached_property
    def hidden(self) -> set[Value]:
        """The names in code that cannot be followed: macros, EVAL, quoted lambdas, the unknown."""
        names: set[Value] = set()
        calling = self.calling
        has_eval = bool(self.having(Logic.EVALUATES, calling))
        for piece in self.pieces.values():
            if (
                piece.unknown_calls
                or has_eval
                or piece.names & calling
                or type(piece.owner) is Code
            ):
                if (_hidden_in, has_eval) not in piece.memo:
                    piece.memo[_hidden_in, has_eval] = _hidden_in(piece, self._grammar, has_eval)
                names |= piece.memo[_hidden_in, has_eval]
        for arc in self._grammar.written_arcs:
            if arc.type is None or arc.fault:
                names |= symbols_in(arc.node)
        return names

    def defined_out_of_sight(self, definers: Collection[Value]) -> set[Value]:
        """What a macro or EVAL may define with one of `definers`: any name in the code."""
        if self.hidden.isdisjoint(definers):
            return set()
        loading = [code.node for code in self._grammar.code if not code.defines]
        return self.hidden.union(*map(symbols_in, loading))

    @cached_property
    def opaque_calls(self) -> list[Use]:
        return [use for use in self.unknown_calls if is_opaque(use, self._grammar)]

    @cached_property
    def has_unseen_helpers(self) -> bool:
        """Files that we cannot see may set any variable, or hold anything."""
        return self._grammar.has_outside_helpers and bool(self.opaque_calls)


def _hidden_in(piece: Piece, grammar: Grammar, has_eval: bool) -> set[Value]:
    owner, names = piece.owner, set[Value]()
    if isinstance(owner, Code) and owner.is_macro:
        return symbols_in(owner.node)
    for use in piece.unknown_calls:
        for argument in use.node.items[1:]:
            if use.name in grammar.functions or argument.head is QUOTE or not argument.head:
                names |= symbols_in(argument)
    for use in piece.uses:
        if use.operator and Effect.CALLS in use.operator.effects:
            quoted = (item.unquoted for item in use.node.items if item.head is QUOTE)
            names.update(*(symbols_in(item) for item in quoted if item.head is LAMBDA))
    if has_eval:
        roots = [owner.node] if isinstance(owner, Code) else [arc.node for arc in piece.outer]
        for root in roots:
            names |= _quoted_in(root, grammar)
    return names


def _quoted_in(root: Node, grammar: Grammar) -> set[Value]:
    """What EVAL might be given: quoted lists, and whatever is quoted in a call of it."""
    names: set[Value] = set()
    pending = [(root, False)]
    for node, is_evaluated in pending:
        operator = grammar.operator_of(node)
        if node.head is QUOTE or node.head is BACKQUOTE:
            if is_evaluated or node.items[-1].is_list:
                names |= symbols_in(node)
        elif is_evaluated and operator and operator.takes(Role.TEMPLATE) and node.items[1:]:
            names |= symbols_in(node.items[1])
        else:
            inside = is_evaluated or logic_of(node, grammar) is Logic.EVALUATES
            pending += [(item, inside) for item in node.items if item.is_list]
    return names


def _pieces(grammar: Grammar) -> dict[object, Piece]:
    """Takes over the last check's pieces, but for those that depend on a changed definition."""
    setting = (grammar.dialect.name, grammar.has_outside_helpers)
    old_setting, old, defined = grammar.lasting.get(Survey, (None, {}, set()))
    definitions: set[tuple[Value, Code | Arc]] = {
        *grammar.functions.items(),
        *grammar.named_arcs.items(),
    }
    if old_setting != setting:
        old = {}
    elif changed := _changed(defined - definitions, definitions - defined):
        changed = _with_dependants(changed, [(name, old[each]) for name, each in defined])
        old = {owner: piece for owner, piece in old.items() if changed.isdisjoint(piece.names)}
    owners: list[Owner] = [*grammar.definitions, *grammar.networks]
    owners += [*grammar.arc_definitions, *grammar.code]
    pieces: dict[object, Piece] = {each: old.get(each) or Piece(each, grammar) for each in owners}
    pieces.update((each.function, Piece(each, grammar)) for each in grammar.interrupts)
    grammar.lasting[Survey] = (setting, pieces, definitions)
    return pieces


def _changed(gone: set[tuple[Value, Code | Arc]], new: set[tuple[Value, Code | Arc]]) -> set[Value]:
    """The names whose users must be looked at again."""
    before, after = ({(name, _outline(each)) for name, each in side} for side in (gone, new))
    return {name for name, _ in before ^ after}


def _outline(definition: Code | Arc) -> object:
    """All of a plain function that bears on its callers. Of anything else, all of it does."""
    if isinstance(definition, Arc) or definition.is_macro:
        return definition
    uses = tuple((use.kind, use.name, use.by, len(use.node.items)) for use in definition.uses)
    heading = tuple(node.symbol for item in definition.node.items[:3] for node in item.walk())
    quoted = [node.unquoted for node in definition.node.walk() if node.head in (QUOTE, BACKQUOTE)]
    is_evaluated = any(u.operator and u.operator.logic is Logic.EVALUATES for u in definition.uses)
    return definition if is_evaluated else (uses, heading, any(node.symbol for node in quoted))


def _with_dependants(changed: set[Value], definitions: list[tuple[Value, Piece]]) -> set[Value]:
    users: dict[Value, list[Value]] = {}
    for name, piece in definitions:
        for used in piece.names:
            users.setdefault(used, []).append(name)
    return set(reach(changed, users.get))
