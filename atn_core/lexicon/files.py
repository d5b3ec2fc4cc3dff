"""Finds the entries in a dictionary file, among whatever else it holds."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise

from atn_core.base.errors import LispError
from atn_core.lexicon.entries import Compound, Dictionary, Entry
from atn_core.lexicon.formats import (
    DEFINERS,
    EVALUATING_DEFINERS,
    ant_entry,
    read_entries,
    word_text,
)
from atn_core.lexicon.lunar import lunar_entries
from atn_core.lisp.values import QUOTE, Symbol, Value, elements, make_list, sym
from atn_core.syntax.atoms import fold
from atn_core.syntax.lexer import INTERLISP
from atn_core.syntax.tree import Document, Fault, Node, to_value

_NOT_ENTRIES = {"IN-PACKAGE", "EVAL-WHEN", "FILECREATED", "LOADDICT"}
_ANT_FORMS = {"SETQ", "SETF", "DEFVAR", "DEFPARAMETER", "LOADDICT"}
# Where Lisp may not have read a word as it was written.
_DIGIT_OR_QUOTE = re.compile(r"[0-9'‘’]")


def read_dictionary(
    nodes: Iterable[Node],
    read: Callable[[Value], list[Entry]] = read_entries,
    into: Dictionary | None = None,
) -> Dictionary:
    dictionary = into or Dictionary()
    for node in nodes:
        # An edit elsewhere in a large dictionary leaves this block, and so its entries, standing.
        memo = node.block.memo if node is node.block.node else {}
        if read not in memo:
            try:
                memo[read] = _entries(node, read)
            except LispError as error:
                if not node.block.faults:
                    dictionary.faults.append(Fault(node, error.message))
                continue
        for entry in memo[read]:
            entry.node = node
            dictionary.add(entry)
    return dictionary


def _entries(node: Node, read: Callable[[Value], list[Entry]]) -> list[Entry]:
    if not _DIGIT_OR_QUOTE.search(node.text):
        return read(to_value(node))
    try:
        entries = read(_with_apostrophes(node))
    except LispError:
        _refuse_quoted_words(node)
        raise
    # Where a list of words may stand, `'tis` passes for the words QUOTE and TIS.
    if any("QUOTE" in (entry.word, *entry.other_words()) for entry in entries):
        _refuse_quoted_words(node)
    numbers = [atom for atom in node.walk() if type(atom.value) in (int, float, Fraction)]
    numerals = {word_text(atom.value): fold(atom.text) for atom in reversed(numbers)}
    if any(printed != written for printed, written in numerals.items()):
        for entry in entries:
            _respell(entry, lambda word: numerals.get(word, word))
    return entries


def _with_apostrophes(node: Node) -> Value:
    """In a grammar, `o'brien` is read as `o` and `'brien`. In an entry it is one word."""
    if not node.is_list or node.tail:
        return to_value(node)
    values: list[Value] = []
    for before, item in pairwise([node, *node.items]):
        last = values[-1] if values else None
        if type(last) is Symbol and last.name not in DEFINERS and is_torn_off(item, before):
            values[-1] = sym(last.name + fold(item.text))
        else:
            values.append(_with_apostrophes(item))
    return make_list(values)


def is_torn_off(node: Node, before: Node) -> bool:
    """Whether this is the `'brien` of `o'brien`."""
    return node.start == before.end and not before.text.endswith(")") and _is_quoted_word(node)


def _is_quoted_word(node: Node) -> bool:
    return node.head is QUOTE and node.text[0] != "(" and not node.unquoted.is_list


def _refuse_quoted_words(entry: Node) -> None:
    if entry.head and entry.head.name in EVALUATING_DEFINERS:
        return
    for node in entry.walk():
        for before, item in pairwise([node, *node.items]):
            if _is_quoted_word(item) and not is_torn_off(item, before):
                raise LispError(
                    f"a word that begins with an apostrophe needs bars: write |{item.text}|"
                )


def _respell(entry: Entry, spell: Callable[[str], str]) -> None:
    """Only its words: the value of a feature stays a number."""
    entry.word = spell(entry.word)
    entry.readings = [r._replace(root=r.root and spell(r.root)) for r in entry.readings]
    entry.substitutes = tuple(tuple(map(spell, phrase)) for phrase in entry.substitutes)
    entry.compounds = tuple(
        Compound(tuple(tuple(map(spell, options)) for options in rest), spell(result))
        for rest, result in entry.compounds
    )


def read_ant_entries(value: Value) -> list[Entry]:
    """One item of a list for LOADDICT."""
    return [ant_entry(elements(value))]


def entry_list(node: Node) -> Node | None:
    """The quoted list of an ANT dictionary: `(setf dictionary '(…))` or `(loaddict '(…))`."""
    holds_list = node.head and node.head.name in _ANT_FORMS and node.items[-1].head is QUOTE
    return node.items[-1].unquoted if holds_list else None


def is_entry(node: Node) -> bool:
    """False for what else a dictionary file may hold. `(declare v s-d)` is an entry."""
    name, items = node.head.name if node.head else "", node.items
    if not node.is_list:
        return node.text.upper() not in ("NIL", "STOP")
    if name in ("COMMENT", "*"):
        return len(items) % 2 == 1 and len(items) > 1 and _is_value(items[2])
    if name in ("DECLARE", "DECLAIM", "PROCLAIM"):
        return len(items) > 1 and not items[1].is_list
    return name not in _NOT_ENTRIES and entry_list(node) is None


def _is_value(node: Node) -> bool:
    return node.is_list or "-" in node.text or node.text.upper() in ("*", "S", "ES", "IRR", "MASS")


def dictionary_of(document: Document) -> Dictionary:
    """The entries of a dictionary file."""
    if Dictionary not in document.memo:
        read = Dictionary()
        for node in document.forms:
            if document.notation == INTERLISP and node.text.startswith("["):
                read_dictionary([node], lunar_entries, into=read)
            elif is_entry(node):
                read_dictionary([node], into=read)
            elif listed := entry_list(node):
                read_dictionary(listed.items, read_ant_entries, into=read)
        document.memo[Dictionary] = read
    dictionary: Dictionary = document.memo[Dictionary]
    return dictionary
