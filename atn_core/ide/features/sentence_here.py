"""What "parse sentence here" means at a place: which sentence, and from which state."""

from __future__ import annotations

from atn_core.examples.reader import OUTPUT, PARSE, Example, examples_in
from atn_core.ide.symbols.cursor import Cursor
from atn_core.lisp.values import Value
from atn_core.syntax.source import Span


def sentence_at(cursor: Cursor) -> str | None:
    """The example whose lines the cursor is on, or else the comment on its line."""
    if example := example_at(cursor):
        return example.sentence
    source, start, end = _line(cursor)
    comment = Cursor(cursor.index, cursor.document, end).comment or cursor.comment
    # A remark after an arc is the sentence only if the cursor is in it.
    if comment is None or not (cursor.comment or source.text[start : comment.start].isspace()):
        return None
    text = source.text[max(start, comment.start) : min(end, comment.end)]
    text = text.strip().removeprefix("#|").removesuffix("|#").lstrip("; \t").strip()
    return None if text.lower().startswith(("atn:", PARSE, OUTPUT)) else text or None


def selected_sentence(selection: Span) -> str | None:
    """A selection of words. One that has parentheses or braces is code."""
    lines = (line.strip().lstrip(";").removeprefix(">>") for line in selection.text.splitlines())
    text = " ".join(" ".join(lines).split())
    return text if text and not set(text) & set("(){}") else None


def entry_at(cursor: Cursor) -> Value:
    """The entry state of the network that the cursor is in; None outside all of them."""
    state, network = cursor.state, cursor.network
    if state is None and example_at(cursor):
        return None  # between the states of a network, it is still an example of the grammar
    if network and network.states:
        return network.states[0].name
    return cursor.index.topology.entry_of(state.name) if state else None


def _line(cursor: Cursor) -> Span:
    number = cursor.source.position(cursor.offset)[0]
    start = cursor.source.line_starts[number]
    return Span(cursor.source, start, start + len(cursor.source.line(number)))


def example_at(cursor: Cursor) -> Example | None:
    _, start, end = _line(cursor)
    examples = examples_in(cursor.document)
    return next((e for e in examples if e.extent.start <= end and start <= e.extent.end), None)
