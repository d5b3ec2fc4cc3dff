"""Runs the `server` or the `debug` adapter as a browser must: messages come only by way of the
event loop, and to start a thread or a process ends the run."""

import _thread
import asyncio
import json
import logging
import os
import sys
import threading
import time

STARTING = ("subprocess.Popen", "os.fork", "os.posix_spawn", "os.system", "os.exec", "os.spawn")


def forbidden(*_, **__):
    """Exits, so that no handler of exceptions can hide it."""
    os.write(2, b"a thread or a process was started\n")
    os._exit(99)


def confine():
    sys.addaudithook(lambda event, _: event in STARTING and forbidden())
    threading.Thread.start = _thread.start_new_thread = forbidden
    del time.thread_time


async def bodies():
    reader = asyncio.StreamReader()
    protocol = asyncio.StreamReaderProtocol(reader)
    await asyncio.get_running_loop().connect_read_pipe(lambda: protocol, sys.stdin)
    while header := await reader.readline():
        await reader.readuntil(b"\r\n\r\n" if await reader.readexactly(1) != b"\r" else b"\n")
        yield await reader.readexactly(int(header.split(b":")[1]))


async def serve():
    from pygls.io_ import StdoutWriter

    from atn_ls.features import register_all
    from atn_ls.hosts.one_thread import OneThread
    from atn_ls.server import server

    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    register_all()
    server.host, protocol = OneThread(), server.protocol
    protocol.set_writer(StdoutWriter(sys.stdout.buffer))
    with server.at_exit:
        async for body in bodies():
            protocol.handle_message(json.loads(body, object_hook=protocol.structure_message))


async def debug():
    from atn_ls.debug.messages import decoded
    from atn_ls.hosts import one_thread

    def send(messages):
        for body in (json.dumps(message).encode() for message in messages):
            sys.stdout.buffer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        sys.stdout.buffer.flush()

    async def read():
        async for body in bodies():
            inbox.put_nowait(decoded(body))
        inbox.put_nowait({"command": "disconnect"})

    inbox = asyncio.Queue()
    reading = asyncio.create_task(read())
    await one_thread.debug(inbox, send)
    reading.cancel()


if __name__ == "__main__":
    confine()
    from atn_core.base.stack import allow_deep_recursion

    allow_deep_recursion()
    asyncio.run({"server": serve, "debug": debug}[sys.argv[1]]())
