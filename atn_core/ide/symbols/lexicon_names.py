"""The words, categories and features that the entries of a lexicon name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

from atn_core.ide.symbols.mention import Access, Mention, Sort
from atn_core.lexicon.entries import Dictionary, Entry
from atn_core.lexicon.files import entry_list, is_entry
from atn_core.lexicon.formats import CTGY, DEFINERS, MULTI_REST, ROOT, feature_name
from atn_core.lisp.values import Value
from atn_core.model.grammar import Grammar
from atn_core.syntax.atoms import fold
from atn_core.syntax.tree import Node

#: What a PLANES entry may have in the place of a category.
PROPERTIES = ("FEATURES", "SUBSTITUTE", "COMPOUNDS")


class Contents:
    """A dictionary's entries by what they name. It outlives edits to the grammar."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries

    @cached_property
    def by_category(self) -> dict[Value, list[Entry]]:
        table: dict[Value, list[Entry]] = {}
        for entry in self._entries:
            for category in {reading.category for reading in entry.readings}:
                table.setdefault(category, []).append(entry)
        return table

    @cached_property
    def by_feature(self) -> dict[Value, list[Entry]]:
        table: dict[Value, list[Entry]] = {}
        for entry in self._entries:
            for feature in set(entry.features).union(*(r.features for r in entry.readings)):
                table.setdefault(feature, []).append(entry)
        return table

    @cached_property
    def by_word(self) -> dict[Value, list[Entry]]:
        """Under each folded word, the entries that have it as a root or in a phrase."""
        table: dict[Value, list[Entry]] = {}
        for entry in self._entries:
            for word in entry.other_words():
                table.setdefault(fold(word), []).append(entry)
        return table

    @cached_property
    def words(self) -> list[str]:
        """Folded and sorted, so that those with a prefix can be found by bisection."""
        return sorted({fold(entry.word) for entry in self._entries if not entry.sign})

    @cached_property
    def nodes(self) -> set[Node | None]:
        return {entry.node for entry in self._entries}


_contents: WeakKeyDictionary[Dictionary, Contents] = WeakKeyDictionary()


def contents(grammar: Grammar) -> list[Contents]:
    for dictionary in grammar.dictionaries:
        if dictionary not in _contents:
            _contents[dictionary] = Contents(
                dictionary.entries + [g for g in dictionary.guesses if g.node]
            )
    return [_contents[dictionary] for dictionary in grammar.dictionaries]


def entries_naming(grammar: Grammar, sort: Sort, name: Value) -> list[Entry]:
    """For a word, `name` is its folded text."""
    tables: list[dict[Value, list[Entry]]] = []
    if sort is Sort.WORD:
        tables = [d.index for d in grammar.dictionaries] + [c.by_word for c in contents(grammar)]
    elif sort is Sort.CATEGORY:
        tables = [each.by_category for each in contents(grammar)]
    elif sort is Sort.FEATURE:
        tables = [each.by_feature for each in contents(grammar)]
    return [entry for table in tables for entry in table.get(name, ())]


def entries_in(form: Node) -> Sequence[Node]:
    """The entries that a top-level form of a lexicon file is or holds."""
    listed = entry_list(form)
    return listed.items if listed else [form] * is_entry(form)


def entry_mentions(node: Node) -> Iterator[Mention]:
    """As for `formats.read_entries`, an entry's shape tells its format."""
    items, definer = node.items, ""
    if node.head and node.head.name in DEFINERS and len(items) > 1:
        items, definer = [item.unquoted for item in items[1:]], node.head.name
    if DEFINERS.get(definer) is DEFINERS["DEFINEWORD"]:
        items = [items[0], *items[-1].items]
    if not items:
        return
    if definer == "DEFGUESS":
        yield from _planes(items[1:])
        return
    if items[0].is_list:
        yield from _words(items)
        return
    yield from _named(Sort.WORD, items[:1], Access.DEFINES)
    second = items[1] if items[1:] else items[0]
    if definer.startswith("DEFSUB"):
        yield from _words(items[1:])
    elif second.items and second.items[0].is_list:
        yield from _sneps(items[1:])
    elif definer == "DW" or second.is_list or _is_ant(node, items):
        yield from _ant(items[1:]) if items[1:] else ()
    else:
        yield from _planes(items[1:])


def _is_ant(node: Node, items: Sequence[Node]) -> bool:
    """An entry inside another form is one of a list given to LOADDICT."""
    return node is not node.block.node and len(items) <= 4


def _planes(items: Sequence[Node]) -> Iterator[Mention]:
    """Properties and their values. A value may be followed by further lists."""
    key, value = "", None
    for item in items:
        if not key or (value and not item.is_list):
            key, value = str(item.value), None
            if key not in PROPERTIES:
                yield from _named(Sort.CATEGORY, [item], Access.WRITES)
            continue
        if key == "FEATURES" or (value and not value.is_list):
            yield from _features(item.members)
        elif key in PROPERTIES:
            yield from _words([item])
        elif value and not any(each.is_list for each in item.items):
            yield from _features([item])
        elif item.items:
            for reading in item.items if item.items[0].is_list else [item]:
                yield from _words(reading.items[:1])
                yield from _features(reading.items[1:])
        value = value or item


def _ant(items: Sequence[Node]) -> Iterator[Mention]:
    yield from _named(Sort.CATEGORY, items[0].members, Access.WRITES)
    for item in items[1:]:
        yield from _features(item.items) if item.is_list else _words([item])


def _sneps(senses: Sequence[Node]) -> Iterator[Mention]:
    for pair in (pair for sense in senses for pair in sense.items):
        values = [*pair.items[1:], *([pair.tail] if pair.tail else [])]
        if pair.head is CTGY:
            yield from _named(Sort.CATEGORY, values, Access.WRITES)
        elif pair.head is ROOT or pair.head is MULTI_REST:
            yield from _words(values)
        else:
            yield from _features([pair])


def _features(nodes: Sequence[Node]) -> Iterator[Mention]:
    for name in (node.items[0] if node.items else node for node in nodes):
        if name.symbol:
            yield Mention(Sort.FEATURE, feature_name(name.symbol), name.span, Access.WRITES)


def _words(nodes: Sequence[Node]) -> Iterator[Mention]:
    return _named(Sort.WORD, [inner for node in nodes for inner in node.walk()], Access.READS)


def _named(sort: Sort, nodes: Sequence[Node], access: Access) -> Iterator[Mention]:
    return (Mention(sort, n.value, n.span, access) for n in nodes if n.value not in (None, ""))
