"""`atn.generate`: random sentences that the grammar accepts."""

from __future__ import annotations

import random

from atn_core.base.errors import AtnError
from atn_core.base.limits import MAX_WORDS
from atn_core.ide.features.sentence_here import entry_at
from atn_ls.arguments import Arguments
from atn_ls.features.parse import run_job
from atn_ls.jobs.messages import Json
from atn_ls.server import server

_USUAL_COUNT, _MOST = 10, 1_000
_USUAL_LONGEST = 12


@server.command("atn.generate")
async def generate(arguments: Arguments) -> Json:
    cursor = server.cursors(arguments.required("uri", str), arguments.position)[0]
    if not cursor.grammar.documents:
        raise AtnError("no grammar uses this lexicon")
    start, seed = arguments.optional("start", str), arguments.optional("seed", int)
    if start is None and arguments.position and (entry := entry_at(cursor)) is not None:
        start = str(entry)
    sentences = await run_job(
        "generate",
        cursor.grammar,
        start=start,
        count=min(arguments.optional("count", int) or _USUAL_COUNT, _MOST),
        longest=min(arguments.optional("longest", int) or _USUAL_LONGEST, MAX_WORDS),
        seed=random.getrandbits(64) if seed is None else seed,
    )
    usual = str(cursor.grammar.start)
    return {"sentences": sentences, "start": start or usual, "isWhole": start in (None, usual)}
