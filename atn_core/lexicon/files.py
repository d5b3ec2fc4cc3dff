"""Finds the entries in a dictionary file, among whatever else it holds."""

from collections.abc import Callable, Iterable

from atn_core.errors import LispError
from atn_core.lexicon.entries import Dictionary, Entry
from atn_core.lexicon.formats import ant_entry, read_entries
from atn_core.lexicon.lunar import lunar_entries
from atn_core.lisp.values import QUOTE, Value, elements
from atn_core.syntax.lexer import INTERLISP
from atn_core.syntax.tree import Document, Fault, Node, to_value

_NOT_ENTRIES = {"IN-PACKAGE", "EVAL-WHEN", "FILECREATED", "LOADDICT"}
_ANT_FORMS = {"SETQ", "SETF", "DEFVAR", "DEFPARAMETER", "LOADDICT"}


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
                memo[read] = read(to_value(node))
            except LispError as error:
                if not node.block.faults:
                    dictionary.faults.append(Fault(node, error.message))
                continue
        for entry in memo[read]:
            entry.node = node
            dictionary.add(entry)
    return dictionary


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
