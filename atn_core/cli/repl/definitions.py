"""States, arcs, interrupts and lexicons given at the prompt. They follow the grammar's files."""

from __future__ import annotations

import os
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.frontends.parts import Parts
from atn_core.frontends.registry import front_end_of
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.project.loader import lexicon_named
from atn_core.project.settings import Reference
from atn_core.project.snapshot import snapshot_of
from atn_core.project.store import Store
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Node, to_value


class Definition(NamedTuple):
    #: What it defines.
    name: Value
    text: str
    lexicons: tuple[Reference, ...]


def definition_in(text: str, grammar: Grammar) -> Definition | None:
    """None for a form that is only Lisp. Raises AtnError for one that is faulty."""
    if not grammar.dialect.has_registers:
        return None
    front_end = front_end_of(grammar.dialect)
    document = front_end.read(Source("input", text), grammar.dialect, None)
    for part in front_end.lower([document], grammar.dialect):
        arcs = [*part.arcs, *(arc for state in part.states for arc in state.arcs)]
        if part.is_guess or not (part.states or part.faults or _names(part)):
            continue
        faults = [fault for _, fault in part.faults]
        for fault in faults + [each.fault for arc in arcs for each in arc.walk() if each.fault]:
            raise AtnError(fault.message)
        lexicons = tuple(_lexicon(form, grammar) for form in part.dictionary_files)
        return Definition(_names(part)[0], text, lexicons)
    return None


def _names(part: Parts) -> list[Value]:
    nodes = [network.name for network in part.networks]
    nodes += [state.name_node for state in part.states]
    nodes += [arc.name for arc in part.arcs if arc.name]
    nodes += [interrupt.words for interrupt in part.interrupts]
    nodes += [form.items[-1 if len(form.items) < 2 else 1] for form in part.dictionary_files]
    return [to_value(node.unquoted) for node in nodes]


def _lexicon(form: Node, grammar: Grammar) -> Reference:
    """Beside the grammar, or else in the working folder."""
    if len(form.items) < 2:
        raise AtnError("name the lexicon to load")
    here = lexicon_named(form, Store()).path
    form.block.source.path = grammar.path
    path = lexicon_named(form, Store()).path
    return Reference(here if os.path.isfile(here) and not os.path.isfile(path) else path)


def with_definitions(grammar: Grammar, definitions: list[Definition]) -> Grammar:
    if not definitions:
        return grammar
    snapshot = snapshot_of(grammar)
    texts = {f"input {n}": each.text for n, each in enumerate(definitions, 1) if not each.lexicons}
    settings = snapshot.settings._replace(
        includes=(*snapshot.settings.includes, *map(Reference, texts)),
        lexicons=(*snapshot.settings.lexicons, *(r for d in definitions for r in d.lexicons)),
    )
    return snapshot._replace(settings=settings, texts=snapshot.texts | texts).load()
