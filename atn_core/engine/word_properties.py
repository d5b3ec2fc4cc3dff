"""Keeps the lexicon and Lisp's property lists the same, as they were one thing in MacLisp."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from atn_core.base.errors import LispError
from atn_core.lexicon.entries import Entry, Features
from atn_core.lexicon.formats import planes_entry
from atn_core.lexicon.properties import COMPOUNDS, FEATURES, SUBSTITUTE
from atn_core.lexicon.words import all_words
from atn_core.lisp.builtins.trees import copy_tree
from atn_core.lisp.values import Symbol, Value, elements, make_list, sym
from atn_core.syntax.atoms import fold

if TYPE_CHECKING:
    from atn_core.engine.runtime import Runtime


def listed_properties(lisp: Runtime, word: Value) -> Value:
    """The property list that a word begins with. SNePS's lexicon is a table of its own."""
    if type(word) is not Symbol or lisp.lexicon.keeps_case or word is not sym(word.name):
        return None
    # A copy, since other grammars may share the dictionary.
    return copy_tree(lisp, _as_list(lisp.lexicon.properties(word.name)))


def update_lexicon(lisp: Runtime, word: Value, names: Iterable[Value]) -> None:
    """After these properties of a symbol have been changed."""
    if type(word) is not Symbol or lisp.lexicon.keeps_case or word is not sym(word.name):
        return
    for name in names:
        if type(name) is Symbol and _is_lexical(lisp, name):
            value, entry = _as_table(lisp.property_lists[word]).get(name), None
            # What no dictionary could hold is a property like any other.
            with suppress(LispError):
                entry = None if value is None else planes_entry([word, name, value])
            lisp.lexicon.replace(word.name, name, entry)
            _look_up_again(lisp)


def define_words(lisp: Runtime, entries: Sequence[Entry]) -> None:
    lisp.budget.spend(len(entries))
    lisp.lexicon.define(entries)
    for entry in entries:
        word = sym(fold(entry.word))
        if word in lisp.property_lists:
            both = _as_table(lisp.property_lists[word]) | _as_table(listed_properties(lisp, word))
            lisp.property_lists[word] = _as_list(both)
    _look_up_again(lisp)


def _is_lexical(lisp: Runtime, name: Symbol) -> bool:
    return (
        name in (FEATURES, SUBSTITUTE, COMPOUNDS)
        or any(name in dictionary.categories for dictionary in lisp.lexicon.dictionaries)
        or name in lisp.program.grammar.categories
    )


def _look_up_again(lisp: Runtime) -> None:
    """The words still to be read get their new senses at once."""
    if lisp.current:
        words = all_words((lisp.current.word,))
        lisp.budget.spend(len(words))
        for word in words:
            if word.next:
                word.lexeme = lisp.lexicon.lookup_value(word.value)
                word.senses = word.lexeme.by_category


def _as_table(plist: Value) -> Features:
    items = elements(plist)
    return dict(zip(items[::2], items[1::2], strict=False))


def _as_list(properties: Features) -> Value:
    return make_list([item for pair in properties.items() for item in pair])
