"""The things that a file defines, as a tree; and a search among those of a whole grammar."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from atn_core.ide.english.descriptions import signature_of
from atn_core.ide.symbols.grammar_names import defined_sort
from atn_core.ide.symbols.index import Index, Owner, defined_name
from atn_core.ide.symbols.lexicon_names import contents, entries_in, entry_mentions
from atn_core.ide.symbols.mention import Sort
from atn_core.model.grammar import Arc, Code, Interrupt, Network, State
from atn_core.syntax.atoms import fold
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document, Node

_MOST_WORDS_FOUND = 100


class Item(NamedTuple):
    name: str
    sort: Sort
    span: Span
    name_span: Span
    detail: str = ""
    children: Sequence[Item] = ()


def outline(index: Index, document: Document) -> Iterator[Item]:
    is_lexicon = index.is_lexicon(document)
    for form in document.forms:
        if is_lexicon or any(form in each.nodes for each in contents(index.grammar)):
            yield from filter(None, map(_word, entries_in(form)))
        owners = () if is_lexicon else index.by_block.get(form.block, ())
        for owner in owners:
            is_inner = isinstance(owner, State) and owner.network and not owner.network.is_lowered
            if not is_inner and (item := _item(owner)):
                yield item


def search(index: Index, query: str) -> Iterator[tuple[Item, str]]:
    """Each with the name of what holds it. A word must begin with the query."""
    wanted = fold(query)
    for document in index.grammar.documents:
        for top in outline(index, document):
            for item, holder in [(top, ""), *((child, top.name) for child in top.children)]:
                letters = iter(fold(item.name))
                if all(letter in letters for letter in wanted):
                    yield item, holder
    in_files = {document.source for document in index.grammar.lexicon_documents}
    for dictionary, each in zip(index.grammar.dictionaries, contents(index.grammar), strict=True):
        words = each.words[bisect_left(each.words, wanted) :][:_MOST_WORDS_FOUND] if wanted else []
        for entry in (e for w in words if w.startswith(wanted) for e in dictionary.index[w]):
            if entry.node and entry.node.block.source in in_files and (word := _word(entry.node)):
                yield word, ""


def _item(owner: Owner) -> Item | None:
    name = defined_name(owner)
    if name is None or not name.text.strip() or isinstance(owner, Interrupt):
        return None
    whole = owner.node.block.node if isinstance(owner, Arc) else owner.node
    item = Item(name.text, defined_sort(owner), (whole or name).span, name.span)
    if isinstance(owner, Network):
        return item._replace(children=list(filter(None, map(_item, owner.states))))
    if isinstance(owner, State):
        if owner.is_lowered:
            return item._replace(sort=Sort.NETWORK)
        return item._replace(detail=f"{len(owner.arcs)} arc{'s' * (len(owner.arcs) != 1)}")
    is_function = isinstance(owner, Code) and owner.defines
    return (
        item._replace(detail=signature_of(owner))
        if isinstance(owner, Code) and is_function
        else item
    )


def _word(entry: Node) -> Item | None:
    mentions = list(entry_mentions(entry))
    if not mentions or not (name := mentions[0].span.text.strip('" ')):
        return None
    categories = ", ".join({m.span.text: None for m in mentions if m.sort is Sort.CATEGORY})
    return Item(name, Sort.WORD, entry.span, mentions[0].span, categories)
