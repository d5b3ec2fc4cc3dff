"""Which of Lisp's variables are read where nothing can have given them a value."""

from __future__ import annotations

from collections.abc import Iterator

from atn_core.analysis.destinations import symbols_in
from atn_core.analysis.topology import Topology
from atn_core.lint.pieces import Piece, analysis, survey
from atn_core.lint.quoted_names import quoted_functions, quoted_symbols
from atn_core.lint.registers import SETTING
from atn_core.lisp.operator import Effect, Role
from atn_core.lisp.values import QUOTE, Value
from atn_core.model.grammar import Arc, Code, Grammar
from atn_core.model.uses import Kind, Use

_BINDING = (Role.BINDINGS, Role.ITERATION, Role.PARAMETERS, Role.FUNCTIONS, Role.LOOP)


def unbound_variables(grammar: Grammar) -> dict[Value, list[Use]]:
    """Leaves out the names of registers, which `bare-register` reports."""
    surveyed = survey(grammar)
    names = surveyed.names(Kind.VARIABLE) - surveyed.variables
    if not names or not surveyed.is_complete or surveyed.has_unseen_helpers:
        return {}
    names -= surveyed.names(*SETTING) | surveyed.misread | _set_out_of_sight(grammar)
    if grammar.dialect.bare_registers:
        names = {name for name in names if str(name)[:1] != "*"}  # those of SNePS
        # There a category to hold under stands for itself if it has no value.
        held = (use.node.items[1:2] for use in grammar.uses[Kind.CALL] if _holds(use))
        names -= {node.symbol for nodes in held for node in nodes}
    if not names:
        return {}
    pieces = surveyed.pieces.values()
    owners = {use: piece for piece in pieces for use in piece.uses if use.name in names}
    binders: dict[Value, list[Piece]] = {name: [] for name in names}
    for piece in pieces:
        for name in names.intersection(_bound_in(piece)):
            binders[name].append(piece)
    places: dict[Value, list[Use]] = {}
    miscounted = {
        call.node
        for call in grammar.uses[Kind.CALL]
        if call.operator and not call.operator.accepts(len(call.node.items) - 1)
        if call.name not in grammar.functions
    }
    # `(cat n s/end)` lacks its TO, and that is the finding.
    last_tests = {a.test for a in grammar.written_arcs if _lacks_actions(a)}
    for use in surveyed.uses(Kind.VARIABLE, names):
        if use.call in miscounted or (use.node in last_tests and use.name in grammar.states):
            continue
        is_data = surveyed.calls_around(use) or (use.under and use.under not in grammar.functions)
        if not is_data and not any(_may_run(p, owners[use], grammar) for p in binders[use.name]):
            places.setdefault(use.name, []).append(use)
    return places


def _lacks_actions(arc: Arc) -> bool:
    return arc.type is not None and arc.type.needs_destination and not arc.actions


def _holds(call: Use) -> bool:
    return call.operator is not None and call.operator.role(0) is Role.HELD


def _set_out_of_sight(grammar: Grammar) -> set[Value]:
    surveyed = survey(grammar)
    names = set(surveyed.hidden)
    by_name = {name for name, each in surveyed.operators.items() if each.takes(Role.NAMED_VARIABLE)}
    for use in surveyed.uses(Kind.CALL, by_name):
        for node in use.node.items[1:2]:
            names |= symbols_in(node) if node.head is QUOTE else analysis(quoted_symbols, grammar)
    return names


def _bound_in(piece: Piece) -> Iterator[Value]:
    for use in piece.uses:
        if use.operator and use.operator.special:
            for index, node in enumerate(use.node.items[1:]):
                role = use.operator.role(index)
                if role is Role.BINDINGS:
                    yield from (item.head or item.symbol for item in node.items)
                elif role is Role.ITERATION:
                    yield node.head
                elif role in _BINDING:
                    yield from symbols_in(node)
                    # MacLisp's (defun name expr (parameters) …)
                    if role is Role.PARAMETERS and node.symbol and use.node.items[index + 2 :]:
                        yield from symbols_in(use.node.items[index + 2])


def _may_run(binder: Piece, reader: Piece, grammar: Grammar) -> bool:
    """Older Lisps let code see the variables of its callers."""
    functions, topology = grammar.functions, analysis(Topology, grammar)
    uses = [*binder.uses]
    for name in binder.names & functions.keys():
        uses += topology.uses_under(name)
    effects = [use.operator.effects for use in uses if use.operator]
    if any(Effect.STEERS in each for each in effects):
        return True  # it may run a network, and so anything
    if not isinstance(reader.owner, Code) or not reader.owner.defines:
        return False
    name, surveyed = reader.owner.defines.value, survey(grammar)
    is_passed = (
        name not in surveyed.called
        or name in surveyed.hidden | surveyed.names(Kind.FUNCTION)
        or any(use.name is name for use in analysis(quoted_functions, grammar))
    )
    return any(use.name is name for use in uses) or (
        is_passed and any(Effect.CALLS in each for each in effects)
    )
