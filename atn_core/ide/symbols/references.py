"""Every mention of one thing, across a grammar's files."""

from __future__ import annotations

from collections.abc import Iterator

from atn_core.engine.matching import same_word, spelling
from atn_core.ide.symbols.grammar_names import (
    MENTIONED,
    declared_mentions,
    directive_mentions,
    example_mentions,
    loader_mentions,
    mentions_in,
)
from atn_core.ide.symbols.index import Index
from atn_core.ide.symbols.lexicon_names import entries_naming, entry_mentions
from atn_core.ide.symbols.mention import Mention, Sort
from atn_core.ide.symbols.register_scopes import levels_of, registers_among
from atn_core.lexicon.formats import feature_name
from atn_core.lisp.values import Value


def references(index: Index, target: Mention) -> list[Mention]:
    """In the order of the files, definitions included."""
    sort, name = target.sort, target.name
    if sort is not Sort.REGISTER or not levels_of(index).are_certain:
        return _in_order(index, namesakes(index, sort, name))
    # A large grammar has thousands of registers of one name, so most are never looked at.
    if (owners := levels_of(index).confined(target)) is not None:
        own = (mention for owner in owners for mention in mentions_in(index, owner, name))
        found = [
            m for m in (*own, *_named_as_data(index, sort)) if (m.sort, m.name) == (sort, name)
        ]
        return _in_order(index, found)
    if name not in index.flows:
        index.flows[name] = registers_among(index, namesakes(index, sort, name))
    return _in_order(index, index.flows[name].get(target.span, [target]))


def _in_order(index: Index, mentions: list[Mention]) -> list[Mention]:
    """Of two mentions in one place, as in `(sendr x)`, the first stands."""
    unique = {mention.span: mention for mention in reversed(mentions)}
    documents = index.grammar.documents + index.grammar.lexicon_documents
    order = {document.source: number for number, document in enumerate(documents)}
    return sorted(unique.values(), key=lambda m: (order.get(m.span.source, 0), m.span.start))


def namesakes(index: Index, sort: Sort, name: Value) -> list[Mention]:
    """All mentions of this sort and name, whichever register they mean. Some may be repeated."""
    found = [m for m in _candidates(index, sort, name) if m.sort is sort]
    if sort is not Sort.WORD:
        return [mention for mention in found if mention.name == name]
    if index.grammar.lexicon.keeps_case:
        return [mention for mention in found if same_word(mention.name, name)]
    return [mention for mention in found if spelling(mention.name) == spelling(name)]


def grammar_mentions(index: Index, sort: Sort, name: Value) -> Iterator[Mention]:
    """Those in arcs and code, without the cost of going through a lexicon."""
    keys = [name]
    if sort is Sort.WORD:
        keys = [key for key in index.by_name if key and spelling(key) == spelling(name)]
    elif sort is Sort.FEATURE:
        keys = [key for key in index.by_name if feature_name(key) is name]
    for key in keys:
        for owner in index.owners_of(key):
            yield from (m for m in mentions_in(index, owner, key) if m.sort is sort)


def _named_as_data(index: Index, sort: Sort) -> Iterator[Mention]:
    calls = [call for call, role in index.naming_calls.items() if MENTIONED[role] is sort]
    for call in calls + ([] if sort in (Sort.REGISTER, Sort.WORD) else [*index.taking_names]):
        for owner in index.owners_of(call):
            yield from mentions_in(index, owner, call)


def _candidates(index: Index, sort: Sort, name: Value) -> Iterator[Mention]:
    grammar = index.grammar
    yield from grammar_mentions(index, sort, name)
    yield from _named_as_data(index, sort)
    yield from declared_mentions(index) if sort is Sort.VARIABLE else ()
    for entry in entries_naming(grammar, sort, spelling(name) if sort is Sort.WORD else name):
        yield from entry_mentions(entry.node) if entry.node else ()
    for document in grammar.documents:
        if sort is Sort.WORD:
            yield from example_mentions(document)
        elif sort is Sort.VARIABLE:
            for form in document.forms:
                yield from loader_mentions(index, form)
        elif sort is Sort.STATE and grammar.chosen_start is not None:
            for comment in document.comments:
                yield from directive_mentions(comment)
        elif sort is Sort.NETWORK and name not in grammar.states:
            for comment in document.comments:
                yield from (each._replace(sort=sort) for each in directive_mentions(comment))
