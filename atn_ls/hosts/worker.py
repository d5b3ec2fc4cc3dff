"""The worker process. Each job has a thread, so a short one need not wait for a runaway.

It reads pickles of (number, job, arguments), where no job means "cancel", and writes pickles of
(number, result, error).
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import closing, suppress
from typing import Any

from atn_core.base.errors import AtnError
from atn_core.base.stack import allow_deep_recursion
from atn_ls.hosts.processes import LENGTH_BYTES
from atn_ls.jobs.jobs import Jobs
from atn_ls.pace import Pace

_STACK_BYTES = 64 * 2**20
_NICENESS = 5


class Worker:
    def __init__(self) -> None:
        self._jobs = Jobs()
        self._stops: dict[int, threading.Event] = {}
        self._output = sys.stdout.buffer
        self._writing = threading.Lock()

    def serve(self) -> None:
        """Returns when the server has gone."""
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                number, job, _ = request = pickle.load(sys.stdin.buffer)
                if job:
                    self._stops[number] = threading.Event()
                    threading.Thread(target=self._do, args=request, daemon=True).start()
                elif stop := self._stops.get(number):
                    stop.set()

    def _do(self, number: int, job: str, arguments: dict[str, Any]) -> None:
        stop = self._stops[number]
        try:
            with closing(self._jobs.do(job, Pace(stop.is_set), arguments)) as slices:
                while not stop.wait(next(slices)):
                    pass
        except StopIteration as end:
            self._reply(number, end.value, None)
        except AtnError as error:
            self._reply(number, None, str(error))
        except Exception as error:
            traceback.print_exc(limit=-20)
            self._reply(number, None, f"internal error: {error!r}")
        del self._stops[number]

    def _reply(self, *reply: object) -> None:
        data = pickle.dumps(reply)
        with self._writing:
            self._output.write(len(data).to_bytes(LENGTH_BYTES) + data)
            self._output.flush()


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(_NICENESS)  # on a single core, hover still comes first
    allow_deep_recursion()
    threading.stack_size(_STACK_BYTES)
    worker = Worker()
    sys.stdout = sys.stderr
    worker.serve()
    os._exit(0)


if __name__ == "__main__":
    main()
