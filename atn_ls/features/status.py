"""`atn.status`: how the server reads a file."""

from __future__ import annotations

from collections.abc import Sequence

from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document
from atn_ls.arguments import Arguments
from atn_ls.jobs.messages import Json
from atn_ls.server import server


@server.command("atn.status")
async def status(arguments: Arguments) -> Json:
    grammar = server.cursors(arguments.required("uri", str))[0].grammar
    return {
        "dialect": grammar.dialect.title if grammar.documents else None,
        "start": None if grammar.start is None else str(grammar.start),
        "files": _uris(grammar.documents),
        "lexicons": _uris(grammar.lexicon_documents),
    }


def _uris(documents: Sequence[Document]) -> list[str]:
    return [server.convert.uri(Span(document.source, 0, 0)) for document in documents]
