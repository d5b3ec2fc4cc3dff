"""Reads LUNAR's files, in which the grammar's helpers stand among the rest of that system."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from atn_core.base.graph_search import reach
from atn_core.frontends.lisp_atn.definitions import DefinitionReader
from atn_core.frontends.lowering import lisp_at
from atn_core.frontends.parts import Parts
from atn_core.lexicon.entries import Dictionary
from atn_core.lexicon.files import read_dictionary
from atn_core.lexicon.lunar import listed_entries
from atn_core.lisp.maclisp import MACLISP
from atn_core.lisp.values import Value, sym
from atn_core.model.dialect import Dialect
from atn_core.model.grammar import JOINER, Code
from atn_core.model.uses import Kind, Use
from atn_core.syntax.tree import Document, Fault, Node, to_value

_SUFFIXES = sym("MORPHTABLE")
_CALLS = (Kind.CALL, Kind.FUNCTION)


def read_definitions(documents: Sequence[Document], dialect: Dialect) -> list[Parts]:
    """An included file is a library: of its code, only what the grammar needs is taken."""
    reader = DefinitionReader(dialect)
    own, *others = [list(_parts_of(document, reader, dialect)) for document in documents]
    library = [part for parts in others for part in parts]
    own = [_keeping(part, [c for c in part.code if not _is_native(c, dialect)]) for part in own]
    definitions: dict[tuple[bool, Value], list[Code]] = {}
    for code in (code for part in library for code in part.code):
        if code.defines and not dialect.operator(code.defines.symbol):
            definitions.setdefault((True, code.defines.value), []).append(code)
        for use in () if code.defines else code.uses:
            if use.kind is Kind.ASSIGN and use.call is code.node:
                definitions.setdefault((False, use.name), []).append(code)
    for code in (code for part in own for code in part.code):
        if code.defines:
            definitions.pop((True, code.defines.value), None)

    def needed_by(uses: Sequence[Use]) -> list[Code]:
        names = [(u.kind in _CALLS, u.name) for u in uses if u.kind in (*_CALLS, Kind.VARIABLE)]
        return [code for name in names for code in definitions.get(name, ())]

    states = [state for part in own + library if not part.is_guess for state in part.states]
    uses = [use for state in states for arc in state.arcs for use in arc.uses]
    uses += [use for part in own for code in part.code for use in code.uses]
    roots = needed_by(uses) + definitions.get((True, JOINER), [])
    needed = set(reach(roots, lambda code: needed_by(code.uses)))
    taken = (_keeping(part, [code for code in part.code if code in needed]) for part in library)
    return own + [part for part in taken if not part.is_guess]


def _is_native(code: Code, dialect: Dialect) -> bool:
    """LUNAR's own SETR, TO and the rest are written for another engine."""
    name = str(code.defines.value) if code.defines else ""
    return name in dialect.operators and name not in ("HEAD", "INTERP", *MACLISP)


def _keeping(part: Parts, code: list[Code]) -> Parts:
    return part if len(code) == len(part.code) else replace(part, code=code)


def _parts_of(document: Document, reader: DefinitionReader, dialect: Dialect) -> Iterator[Parts]:
    for block in document.blocks:
        if block.node:
            if dialect.name not in block.memo:
                block.memo[dialect.name] = list(_read(block.node, reader))
            yield from block.memo[dialect.name]


def _read(form: Node, reader: DefinitionReader) -> Iterator[Parts]:
    name = str(form.head)
    if name == "IF-FOR-MACLISP":
        for item in form.items[1:]:
            yield from _read(item, reader)
    elif name == "DEFINEDICT":
        yield Parts(first_dictionaries=[read_dictionary(form.items[1:], listed_entries)])
    elif name == "DEFINEV":
        yield from (_variable(pair, reader) for pair in form.items[1:])
    elif name != "IF-FOR-LISPM":
        yield reader.read(form)


def _variable(pair: Node, reader: DefinitionReader) -> Parts:
    parts = Parts()
    if pair.head is None or len(pair.items) != 2:
        message = "DEFINEV takes pairs, each written (variable value)"
        parts.faults.append(("wrong-argument-count", Fault(pair, message)))
        return parts
    name, value = pair.items
    reader.code(lisp_at(["SETQ", name, ["QUOTE", value]], pair), parts)
    if pair.head is _SUFFIXES:
        parts.first_dictionaries.append(Dictionary())
        parts.first_dictionaries[0].suffixes = to_value(value)
    return parts
