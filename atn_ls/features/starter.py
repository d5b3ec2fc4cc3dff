"""`atn.dialects` and `atn.starter`, with which an editor begins a new grammar."""

from __future__ import annotations

import os
from pathlib import Path

from atn_core.frontends.registry import DIALECTS, dialect_named
from atn_core.project.new_project import create_starter, starters_of
from atn_core.project.settings import GRAMMAR_EXTENSIONS, SHARED_EXTENSIONS
from atn_ls.arguments import Arguments
from atn_ls.jobs.messages import Json
from atn_ls.positions import path_of
from atn_ls.server import server


@server.command("atn.dialects")
async def dialects(_: Arguments) -> list[Json]:
    return [
        {"name": name, "title": dialect.title, "extension": starters[0].suffix}
        for name, dialect in DIALECTS.items()
        if (starters := starters_of(dialect))
    ]


@server.command("atn.starter")
async def starter(arguments: Arguments) -> Json:
    if not (path := path_of(arguments.required("uri", str))):
        raise arguments.wrong("uri", "that of a file")
    stem, extension = os.path.splitext(path)
    stem = stem if extension.lower() in GRAMMAR_EXTENSIONS + SHARED_EXTENSIONS else path
    created = create_starter(stem, dialect_named(arguments.required("dialect", str)))
    server.project.forget_all()
    server.on_stale()
    return {"files": [Path(each).as_uri() for each in created]}
