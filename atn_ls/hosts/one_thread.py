"""A host with no thread or process to spare, as in a browser: all takes turns on the event loop."""

from __future__ import annotations

import asyncio
import copy
from collections.abc import Callable
from contextlib import closing
from typing import Any

from atn_ls.debug.adapter import Adapter
from atn_ls.jobs.jobs import Jobs
from atn_ls.jobs.messages import Json
from atn_ls.pace import BREATH_SECONDS, Pace


class OneThread:
    def __init__(self) -> None:
        self._jobs = Jobs()

    async def call(self, job: str, **arguments: Any) -> Any:
        # A copy, as a process would get: the server's own moves on with the buffers.
        with closing(self._jobs.do(job, Pace(), copy.deepcopy(arguments))) as slices:
            try:
                while True:
                    await asyncio.sleep(max(next(slices), BREATH_SECONDS))
            except StopIteration as end:
                return end.value


async def debug(inbox: asyncio.Queue[Json], send: Callable[[list[Json]], None]) -> None:
    """Until the client disconnects."""
    adapter = Adapter(Pace())
    while not adapter.is_closed:
        if adapter.is_busy:
            await asyncio.sleep(max(adapter.rest, BREATH_SECONDS))
        if not (adapter.is_busy and inbox.empty()):
            send(adapter.answer(await inbox.get()))
        send(adapter.advance())
