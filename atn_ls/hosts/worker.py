"""The worker process. Each job has a thread, so a short one need not wait for a runaway."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import closing

from atn_core.errors import AtnError
from atn_core.limits import allow_deep_recursion
from atn_ls.hosts.pickles import CANCEL, LENGTH, Reply, Request, packed
from atn_ls.pace import Pace
from atn_ls.runs.jobs import Jobs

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
        read = sys.stdin.buffer.read
        while len(header := read(LENGTH.size)) == LENGTH.size:
            request: Request = pickle.loads(read(*LENGTH.unpack(header)))
            if request.job != CANCEL:
                self._stops[request.number] = threading.Event()
                threading.Thread(target=self._do, args=[request], daemon=True).start()
            elif stop := self._stops.get(request.number):
                stop.set()

    def _do(self, request: Request) -> None:
        number, stop = request.number, self._stops[request.number]
        try:
            with closing(
                self._jobs.do(request.job, Pace(stop.is_set), request.arguments)
            ) as slices:
                while not stop.wait(next(slices)):
                    pass
            data = b""  # nobody waits for it
        except StopIteration as end:
            data = packed(Reply(number, end.value))
        except AtnError as error:
            data = packed(Reply(number, error=str(error)))
        except Exception as error:
            traceback.print_exc(limit=-20)
            data = packed(Reply(number, error=f"internal error: {error!r}"))
        del self._stops[number]
        with self._writing:
            self._output.write(data)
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
