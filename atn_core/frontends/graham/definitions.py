"""Reads a file's nodes, its start and its lexicon, and of its other Lisp what the grammar needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from atn_core.base.graph_search import reach
from atn_core.frontends.front_end import Defines
from atn_core.frontends.graham.arcs import read_arc
from atn_core.frontends.graham.dialect import FORMS, GRAHAM
from atn_core.frontends.graham.needed_code import needed_code
from atn_core.frontends.graham.word_types import TYPES, dictionary_of_types
from atn_core.frontends.lisp_atn.definitions import DefinitionReader
from atn_core.frontends.parts import Parts
from atn_core.lisp.values import BACKQUOTE, QUOTE, Value, sym
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import INITIAL_STATE, Code, State
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Document, Fault, Node

#: The forms whose bodies are at the top level too, and where those begin.
_WRAPPERS = {"PROGN": 1, "EVAL-WHEN": 2}


def read_definitions(documents: Sequence[Document], dialect: Dialect) -> list[Parts]:
    forms = [inner for document in documents for form in document.forms for inner in _opened(form)]
    nodes = [_parts(form) for form in forms if _defines(form) is Defines.STATE]
    states = {state.name: state for part in nodes for state in part.states}
    others = [form for form in forms if _defines(form) is not Defines.STATE]
    needed = needed_code(others, [state.node for state in states.values()])
    code = [_parts(form) for form in others if form in needed]
    whole = Parts(passed_over=[form for form in others if form not in needed])
    functions = {each.defines.value: each for part in code for each in part.code if each.defines}
    if TYPES in functions:
        whole.dictionary = dictionary_of_types(
            functions[TYPES].node, [f for f in others if f in needed]
        )
    trials = [trial for form in whole.passed_over for trial in _trials(form)]
    whole.code = [Code(trial, list(_names_in(trial, functions))) for trial in trials]
    if starts := [trial.items[1] for trial in trials if trial.items[1].value in states]:
        whole.constants[INITIAL_STATE] = _widest(starts, states)
    return [*nodes, *code, whole]


def _opened(form: Node) -> Iterator[Node]:
    pending = [form]
    while pending:
        node = pending.pop()
        if str(node.head) in _WRAPPERS:
            pending += reversed(node.items[_WRAPPERS[str(node.head)] :])
        elif node.head:
            yield node


def _defines(form: Node) -> Defines | None:
    known = FORMS.get(str(form.head))
    # The DEFNODE of chapter 6 takes a question, or a quoted name.
    asks = any(type(item.value) is str or item.head is QUOTE for item in form.items[1:3])
    return known.defines if known and not (known.defines is Defines.STATE and asks) else None


def _parts(form: Node) -> Parts:
    """Kept with its block until that is edited."""
    if (GRAHAM.name, form) not in form.block.memo:
        parts = form.block.memo[GRAHAM.name, form] = Parts()
        if _defines(form) is not Defines.STATE:
            DefinitionReader(GRAHAM).code(form, parts)
        elif form.items[1:] and (name := form.items[1]).symbol:
            parts.states.append(State(name.value, name, form, [*map(read_arc, form.items[2:])]))
        else:
            parts.faults.append(
                ("malformed-arc", Fault(form, "a node needs a name, then its arcs"))
            )
    kept: Parts = form.block.memo[GRAHAM.name, form]
    return kept


def _trials(form: Node) -> Iterator[Node]:
    """Each WITH-PARSES, which may stand inside a function or a test."""
    pending = [form]
    while pending:
        node = pending.pop()
        if _defines(node) is Defines.START and node.items[2:] and node.items[1].symbol:
            yield node
        elif node.head not in (QUOTE, BACKQUOTE):
            pending += reversed(node.items)


def _names_in(trial: Node, functions: dict[Value, Code]) -> Iterator[Use]:
    """It is never run, but its node and functions are renamed with the rest."""
    yield Use(Kind.STATE, trial.items[1].value, trial.items[1], None, trial, None)
    for call in (node for item in trial.items[2:] for node in item.walk()):
        if call.head in functions and trial.items[2].unquoted is not call:
            yield Use(Kind.FUNCTION, call.head, call.items[0], None, call, None)


def _widest(starts: Sequence[Node], states: dict[Value, State]) -> Node:
    """Readers try the parts of a grammar too, so the start is the node that leads to most."""

    def following(name: Value) -> list[Value]:
        uses = (use for arc in states[name].arcs for use in arc.uses)
        return [use.name for use in uses if use.kind is Kind.STATE and use.name in states]

    sizes = {name: len(reach([name], following)) for name in {node.value for node in starts}}
    return max(reversed(starts), key=lambda node: (sizes[node.value], node.value is sym("S")))
