"""The debug adapter on a pair of streams. A thread reads, so a parse can see if a request waits."""

from __future__ import annotations

import json
import signal
import threading
from queue import SimpleQueue
from typing import BinaryIO

from atn_core.base.errors import AtnError
from atn_ls.debug.adapter import Adapter
from atn_ls.debug.messages import Json, decoded
from atn_ls.pace import Pace

_LONGEST_MESSAGE = 16 * 2**20
_LONGEST_HEADER = 1_000


def debug(incoming: BinaryIO, outgoing: BinaryIO) -> None:
    """Until the client goes. Raises AtnError if what it sends is not the protocol."""
    # Requests; then None when the client has gone, or the error that ended the reading.
    inbox: SimpleQueue[Json | AtnError | None] = SimpleQueue()
    adapter = Adapter(Pace(lambda: not inbox.empty() or adapter.is_awaited))

    def send(messages: list[Json]) -> None:
        for body in (json.dumps(message).encode("ascii") for message in messages):
            outgoing.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        outgoing.flush()

    threading.Thread(target=_read_all, args=[incoming, inbox], daemon=True).start()
    # nvim-dap ends every session with SIGINT, which may come while Python is shutting down.
    signal.signal(signal.SIGINT, lambda *_: inbox.put(None))
    try:
        while not adapter.is_closed:
            if not (adapter.is_busy and inbox.empty()):
                request = inbox.get()
                if isinstance(request, AtnError):
                    raise request
                if request is None:
                    return
                send(adapter.answer(request))
            send(adapter.advance())
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _read_all(incoming: BinaryIO, inbox: SimpleQueue[Json | AtnError | None]) -> None:
    try:
        while (body := _read_body(incoming)) is not None:
            inbox.put(decoded(body))
    except AtnError as error:
        inbox.put(error)
    finally:
        inbox.put(None)


def _read_body(incoming: BinaryIO) -> bytes | None:
    length = None
    while line := incoming.readline(_LONGEST_HEADER):
        name, colon, value = line.strip().partition(b":")
        if name.lower() == b"content-length" and value.strip().isdigit():
            length = int(value)
        elif name and (not colon or not name.replace(b"-", b"").isalpha()):
            raise AtnError(
                "expected a Content-Length header; atn debug speaks the Debug Adapter Protocol "
                "and is meant to be started by an editor"
            )
        elif not name and length is not None:
            if length > _LONGEST_MESSAGE:
                raise AtnError(f"a message is past the limit of {_LONGEST_MESSAGE:,} bytes")
            body = incoming.read(length)
            return body if len(body) == length else None
    return None
