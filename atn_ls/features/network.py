"""`atn.network`: the states and arcs of one network, for an editor that draws with text."""

from __future__ import annotations

from atn_core.base.errors import AtnError
from atn_core.ide.features.network_listing import network_listing
from atn_core.ide.features.sentence_here import entry_at
from atn_core.model.state_names import find_state
from atn_ls.arguments import Arguments
from atn_ls.jobs.messages import Json
from atn_ls.server import server


@server.command("atn.network")
async def network(arguments: Arguments) -> Json:
    cursor = server.cursors(arguments.required("uri", str), arguments.position)[0]
    grammar, place = cursor.grammar, server.convert.places.place
    if not grammar.states:
        raise AtnError("there are no states to draw yet")
    entry = entry_at(cursor) if arguments.position else None
    if entry is None and (named := arguments.optional("state", str)):
        entry = find_state(grammar, named)
    elif entry is None:
        entry = grammar.start if grammar.start in grammar.states else next(iter(grammar.states))
    title, states = network_listing(cursor.index.topology, entry)
    return {
        "title": title,
        "states": [
            {
                "name": state.name,
                "isDefined": state.is_defined,
                "arcs": [
                    {"text": a.text, "test": a.test, "target": a.target, "callee": a.callee}
                    | place(a.span)
                    for a in state.arcs
                ],
                **place(state.span),
            }
            for state in states
        ],
    }
