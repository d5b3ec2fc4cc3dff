"""The host on a desktop: jobs go to a worker process, so that a runaway cannot slow the editor."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import logging
import os
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from typing import Any

from atn_core.base.errors import AtnError

#: The bytes before each of the worker's replies, which give its length.
LENGTH_BYTES = 8


class Processes:
    """Starts the worker when it is first needed, and again if it has died."""

    def __init__(self) -> None:
        self._process: Process | None = None
        self._starting = asyncio.Lock()
        self._listener: asyncio.Task[None] | None = None
        self._waiting: dict[int, asyncio.Future[Any]] = {}
        self._numbers = itertools.count(1)

    async def call(self, job: str, **arguments: Any) -> Any:
        pipe = (await self._started()).stdin
        assert pipe is not None
        number = next(self._numbers)
        self._waiting[number] = asyncio.get_running_loop().create_future()
        try:
            pipe.write(pickle.dumps((number, job, arguments)))
            return await self._waiting[number]
        except asyncio.CancelledError:
            pipe.write(pickle.dumps((number, None, {})))
            raise
        finally:
            del self._waiting[number]

    def close(self) -> None:
        logging.disable()  # asyncio would remark that the worker has outlived the loop
        if self._process:
            with contextlib.suppress(ProcessLookupError):
                self._process.kill()

    async def _started(self) -> Process:
        async with self._starting:
            if self._process is None:
                # -P keeps the current folder, which may be anyone's project, off the import path.
                command = [sys.executable, "-P", "-m", "atn_ls.hosts.worker"]
                environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
                self._process = await asyncio.create_subprocess_exec(
                    *command, stdin=PIPE, stdout=PIPE, env=environment
                )
                self._listener = asyncio.create_task(self._listen(self._process))
            return self._process

    async def _listen(self, process: Process) -> None:
        assert process.stdout is not None
        with contextlib.suppress(asyncio.IncompleteReadError):
            while True:
                length = int.from_bytes(await process.stdout.readexactly(LENGTH_BYTES))
                self._answer(*pickle.loads(await process.stdout.readexactly(length)))
        self._process = None
        for number in self._waiting:
            self._answer(number, None, "the process that runs grammars stopped; try again")

    def _answer(self, number: int, result: object, error: str | None) -> None:
        future = self._waiting.get(number)
        if future and not future.done():
            if error is None:
                future.set_result(result)
            else:
                future.set_exception(AtnError(error))
