"""Joins what each top-level form defines into one grammar."""

from __future__ import annotations

from atn_core.base.spelling import closest
from atn_core.frontends.lisp_atn.arc_types import ALL_ARC_NAMES
from atn_core.frontends.parts import Parts
from atn_core.lexicon.entries import Dictionary
from atn_core.lexicon.files import read_ant_entries, read_dictionary
from atn_core.lisp.values import QUOTE, Value
from atn_core.model.grammar import INITIAL_STATE, USUAL_STARTS, Code, Grammar, Problem, State
from atn_core.model.state_names import state_hint, state_meant, state_named
from atn_core.model.uses import Kind
from atn_core.model.walker import Walker
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Node


def link(grammar: Grammar, parts: list[Parts]) -> None:
    functions = {code.defines.value for part in parts for code in part.code if code.defines}
    named = _named_states(parts) if any(part.is_guess for part in parts) else set()
    constants: dict[Value, tuple[Parts, Node]] = {}
    entries: list[Node] = []
    first_dictionaries: list[Dictionary] = []
    for part in parts:
        if part.is_guess and part.states[0].name not in functions:
            # What is neither a call nor a state is a form of some other system, and is passed over.
            if part.states[0].name in named or _has_arc_like(part.states[0]):
                grammar.definitions += part.states
            continue
        if not part.is_guess:
            grammar.definitions += part.states
        grammar.code += part.code
        grammar.networks += part.networks
        grammar.arc_definitions += part.arcs
        grammar.interrupts += part.interrupts
        grammar.passed_over += part.passed_over
        entries += part.entries
        grammar.dictionaries += [part.dictionary] if part.dictionary else []
        first_dictionaries += part.first_dictionaries
        if part.faults:
            grammar.problems += part.problems()
        for name, value in part.constants.items():
            constants[name] = (part, value)
        for argument in part.entry_lists:
            if argument.head is QUOTE:
                grammar.dictionaries.append(_ant_dictionary(part, argument.unquoted))
            elif argument.symbol in constants:
                grammar.dictionaries.append(_ant_dictionary(*constants[argument.symbol]))
            else:
                _load_computed_entries(grammar, argument)
    grammar.dictionaries[:0] = first_dictionaries
    if entries:
        grammar.dictionaries.append(read_dictionary(entries))
    if INITIAL_STATE in constants:
        start = constants[INITIAL_STATE][1]
        if start.value is not None:
            choose_start(grammar, start.value, start.span)


def add_built_in(grammar: Grammar, names: set[str]) -> None:
    """They come last, and take the names of their categories and features from the grammar."""
    if names:
        from atn_core.lexicon.vocabulary.dictionary import Terms, Vocabulary

        asked = {kind: {use.name for use in grammar.uses[kind]} for kind in Kind}
        listed = [each.categories for each in grammar.dictionaries]
        terms = Terms(
            grammar.categories, set().union(*listed), asked[Kind.FEATURE], asked[Kind.WORD]
        )
        for name in sorted(names):
            grammar.dictionaries.append(Vocabulary(name, terms, grammar.dialect.keeps_case))


def choose_start(grammar: Grammar, name: Value, span: Span | None) -> None:
    """`name` is a Lisp value, or text as a person typed it."""
    state = grammar.states.get(name) or state_meant(grammar, str(name))
    name = state_named(name) if type(name) is str else name
    grammar.chosen_start = state.name if state else name
    if span and not state:
        hint = state_hint(grammar, str(name))
        origin = "" if span.text else ", as atn.toml asks"
        message = f"no state named {name} to start at{origin}{hint}"
        grammar.problems.append(Problem("undefined-state", span, message))


def _named_states(parts: list[Parts]) -> set[Value]:
    outer = [arc for part in parts for state in part.states for arc in state.arcs]
    outer += [arc for part in parts for arc in part.arcs]
    uses = [use for top in outer for arc in top.walk() for use in arc.uses]
    uses += [use for part in parts for code in part.code for use in code.uses]
    return {use.name for use in uses if use.kind is Kind.STATE}.union(USUAL_STARTS)


def _has_arc_like(state: State) -> bool:
    return any(
        arc.type
        or any(use.kind is Kind.STATE for use in arc.uses)
        or (arc.node.items[2:] and closest(str(arc.node.head), ALL_ARC_NAMES))
        for arc in state.arcs
    )


def _ant_dictionary(part: Parts, listed: Node) -> Dictionary:
    if listed not in part.dictionaries:
        part.dictionaries[listed] = read_dictionary(listed.items, read_ant_entries)
    return part.dictionaries[listed]


def _load_computed_entries(grammar: Grammar, variable: Node) -> None:
    """`(loaddict words)`, where WORDS has no quoted list, is left to run with the other code."""
    uses = (use for code in grammar.code for use in code.uses)
    call = variable.block.node
    if call and any(use.kind is Kind.ASSIGN and use.name is variable.symbol for use in uses):
        call = next(node for node in call.walk() if variable in node.items)
        walker = Walker(grammar.dialect.operators)
        walker.value(call)
        grammar.code.append(Code(call, walker.take()))
    else:
        message = f"{variable.symbol} has not been set to a list of entries"
        grammar.problems.append(Problem("malformed-entry", variable.span, message))
