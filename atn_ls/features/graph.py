"""`atn.graph` and `atn.semanticNetwork`, which give DOT for the editor to draw."""

from __future__ import annotations

from typing import Any

from atn_core.ide.features.sentence_here import entry_at
from atn_ls.arguments import Arguments
from atn_ls.features.parse import run_job
from atn_ls.server import server


@server.command("atn.graph")
async def graph(arguments: Arguments) -> Any:
    cursor = server.cursors(arguments.required("uri", str), arguments.position)[0]
    entry = entry_at(cursor) if arguments.position else None
    return await run_job(
        "graph",
        cursor.grammar,
        state=None if entry is None else str(entry),
        run=arguments.optional("run", int),
        parse=arguments.optional("parse", int) or 0,
        calls=bool(arguments.optional("calls", bool)),
    )


@server.command("atn.semanticNetwork")
async def semantic_network(arguments: Arguments) -> Any:
    cursor = server.cursors(arguments.required("uri", str))[0]
    return await run_job("semantic_network", cursor.grammar)
