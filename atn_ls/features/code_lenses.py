"""Lenses to parse and debug, and counts of references."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from lsprotocol import types

from atn_core.examples.reader import grammar_examples
from atn_core.ide.features.code_lenses import Runnable, counted_names, runnables
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.ide.symbols.mention import Access
from atn_core.ide.symbols.references import references
from atn_ls.convert import as_is
from atn_ls.server import server

# Past this many, a count waits until the client shows its lens and asks.
_MOST_COUNTED_AT_ONCE = 300


@server.feature(types.TEXT_DOCUMENT_CODE_LENS)
async def on_code_lens(params: types.CodeLensParams) -> Any:
    cursor = server.cursor(params.text_document.uri)
    if cursor is None:
        return None
    plain = server.protocol.fm.converter.unstructure
    return await server.patiently(as_is(plain(lens)) for lens in _lenses(cursor))


def _lenses(cursor: Cursor) -> Iterator[types.CodeLens]:
    numbers = {each.span: n for n, each in enumerate(grammar_examples(cursor.grammar))}
    for runnable in runnables(cursor.index, cursor.document):
        yield from _to_run(runnable, numbers.get(runnable.span))
    names = counted_names(cursor.index, cursor.document)
    for span in names:
        lens = types.CodeLens(server.convert.range(span), data=server.convert.uri(span))
        if len(names) <= _MOST_COUNTED_AT_ONCE:
            lens.command = _count(Cursor(cursor.index, cursor.document, span.start))
        yield lens


@server.feature(types.CODE_LENS_RESOLVE)
def on_resolve(lens: types.CodeLens) -> types.CodeLens:
    if lens.command is None:
        cursor = server.cursor(str(lens.data), lens.range.start)
        lens.command = _count(cursor) if cursor else types.Command("", "")
    return lens


def _to_run(runnable: Runnable, example: int | None) -> list[types.CodeLens]:
    argument = server.convert.argument(runnable.span) | {"start": runnable.start}
    if runnable.sentence is not None:
        argument |= {"sentence": runnable.sentence, "example": example}
    title = "Parse sentence here" if runnable.sentence is None else "Parse"
    commands = [types.Command(title, "atn.parse", arguments=[argument | {"show": True}])]
    if "atn.debug" in server.client_commands:
        commands.append(types.Command("Debug", "atn.debug", arguments=[argument]))
    return [types.CodeLens(server.convert.range(runnable.span), command) for command in commands]


def _count(cursor: Cursor) -> types.Command:
    mention = mention_at(cursor)
    found = references(cursor.index, mention) if mention else []
    spans = [each.span for each in found if each.access is not Access.DEFINES]
    title = f"{len(spans)} reference{'s' * (len(spans) != 1)}"
    if mention is None or "atn.showReferences" not in server.client_commands:
        return types.Command(title, "")
    locations = [server.convert.places.place(span) for span in spans]
    argument = server.convert.argument(mention.span) | {"locations": locations}
    return types.Command(title, "atn.showReferences", arguments=[argument])
