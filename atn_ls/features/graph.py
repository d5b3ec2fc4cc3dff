"""`atn.graph` and `atn.semanticNetwork`, which give DOT or SVG for the editor to show."""

from __future__ import annotations

from typing import Any

from atn_core.diagrams.diagram import DIRECTIONS, View
from atn_core.ide.features.sentence_here import entry_at
from atn_ls.arguments import Arguments
from atn_ls.features.parse import run_job
from atn_ls.jobs.graph import Wish
from atn_ls.server import server


@server.command("atn.graph")
async def graph(arguments: Arguments) -> Any:
    cursor = server.cursors(arguments.required("uri", str), arguments.position)[0]
    entry = entry_at(cursor) if arguments.position else None
    direction = arguments.optional("direction", str)
    if direction not in (None, *DIRECTIONS):
        raise arguments.wrong("direction", " or ".join(DIRECTIONS))
    view = View(
        is_picture=direction is not None,
        runs_down=direction == "down",
        has_tests=arguments.optional("tests", bool) is not False,
        has_tables=True,
        width=arguments.optional("width", int) or View().width,
    )
    wish = Wish(
        state=arguments.optional("network", str) if entry is None else str(entry),
        parse=arguments.optional("parse", int) or 0,
        step=arguments.optional("step", int),
        calls=bool(arguments.optional("calls", bool)),
        depth=arguments.optional("depth", int),
        view=view,
    )
    run = (arguments.optional if wish.step is None else arguments.required)("run", int)
    return await run_job("graph", cursor.grammar, run=run, wish=wish)


@server.command("atn.semanticNetwork")
async def semantic_network(arguments: Arguments) -> Any:
    cursor = server.cursors(arguments.required("uri", str))[0]
    return await run_job("semantic_network", cursor.grammar)
