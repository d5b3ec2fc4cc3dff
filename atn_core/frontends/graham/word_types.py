"""What can be told of TYPES without running it, for the linter and the editor."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from atn_core.lexicon.entries import Dictionary, Entry, Reading, WordFunction
from atn_core.lexicon.formats import word_text
from atn_core.lisp.values import QUOTE, Value, sym
from atn_core.syntax.tree import Form, Node

TYPES = sym("TYPES")
_SETTERS = ("DEFVAR", "DEFPARAMETER", "DEFCONSTANT", "SETQ", "SETF")


class _Table:
    """The rows of a CASE, COND or association list, up to the first that takes running."""

    def __init__(self) -> None:
        #: Each with its words and its categories.
        self.rows: list[tuple[Node, Sequence[Node], Sequence[Node]]] = []
        self.is_whole = False
        self.new_row = ""


def dictionary_of_types(definition: Node, code: Sequence[Node]) -> Dictionary:
    """`code` is all of the grammar's top-level Lisp."""
    table = _table(definition, code)
    dictionary = Dictionary()
    dictionary.function = WordFunction(TYPES, table.is_whole)
    for row, words, categories in table.rows:
        for word in words:
            readings = [Reading(each.symbol, None, None, {}) for each in categories if each.symbol]
            if word.value not in (None, ""):
                # To the editor it is an entry as ANT has them, made of the row's own atoms.
                listed = Form(row.block, row.read_start, row.read_end, list(categories))
                node = Form(row.block, row.read_start, row.read_end, [word, listed])
                text = word_text(word.value)
                dictionary.add(Entry(text, readings, node=node, is_ant=True, pattern=table.new_row))
    return dictionary


def _table(definition: Node, code: Sequence[Node]) -> _Table:
    table = _Table()
    parameters, *body = [i for i in definition.items[2:] if type(i.value) is not str] or [
        definition
    ]
    body = [form for form in body if str(form.head) != "DECLARE"]
    if len(parameters.items) != 1 or len(body) != 1 or len(body[0].items) < 2:
        return table
    word, (head, first, *rest) = parameters.items[0].symbol, body[0].items
    name = str(head.symbol)
    if name in ("CASE", "ECASE") and first.symbol is word:
        table.new_row = "(({word}) '({category}))"
        _read_clauses(table, [(row, _keys(row)) for row in rest])
    elif name == "COND":
        table.new_row = f"((eq {parameters.items[0].text} '{{word}}) '({{category}}))"
        _read_clauses(table, [(row, _tested(row, word)) for row in (first, *rest)])
    elif name in ("CDR", "REST", "CADR", "SECOND") and _asks(first, word, ["ASSOC"]):
        _read_pairs(table, first.items[2], definition, code, is_nested=name in ("CADR", "SECOND"))
    return table


def _asks(call: Node, word: Value, functions: Sequence[str]) -> bool:
    return str(call.head) in functions and len(call.items) > 2 and call.items[1].symbol is word


def _read_clauses(table: _Table, clauses: Sequence[tuple[Node, Sequence[Node] | None]]) -> None:
    for row, words in clauses:
        if len(row.items) != 2 or (categories := _constant(row.items[1])) is None:
            return
        if words is None:
            table.is_whole = not categories and row is clauses[-1][0]
            return
        table.rows.append((row, words, categories))
    table.is_whole = True


def _keys(clause: Node) -> Sequence[Node] | None:
    is_default = not clause.items or str(clause.head) in ("T", "OTHERWISE")
    return None if is_default else clause.items[0].members


def _tested(clause: Node, word: Value) -> Sequence[Node] | None:
    """The words of `(member word '(…))` or `(eq word '…)`."""
    test = clause.items[0] if clause.items else clause
    is_test = _asks(test, word, ["MEMBER", "FIND", "EQ", "EQL", "EQUAL"])
    return test.items[2].unquoted.members if is_test and test.items[2].head is QUOTE else None


def _constant(form: Node) -> Sequence[Node] | None:
    """The elements of a quoted list, or of NIL."""
    if form.head is QUOTE and form.unquoted.value is None:
        return form.unquoted.items
    return () if form.value is None and not form.items else None


def _read_pairs(
    table: _Table, pairs: Node, definition: Node, code: Sequence[Node], is_nested: bool
) -> None:
    table.is_whole = True
    if pairs.symbol:
        users = [f for f in code if f is not definition and pairs.symbol in _symbols(f)]
        values = [f.items[2] for f in users if str(f.head) in _SETTERS and f.items[2:]]
        table.is_whole, pairs = len(users) == 1, values[-1] if values else pairs
    table.is_whole &= pairs.head is QUOTE
    table.new_row = "({word} ({category}))" if is_nested else "({word} {category})"
    for row in _constant(pairs) or ():
        rest = [*row.items[1:], *(row.tail.items if row.tail else ())]
        table.rows.append((row, row.items[:1], rest[0].items if is_nested and rest else rest))


def _symbols(form: Node) -> Iterator[Value]:
    return (node.symbol for node in form.walk())
