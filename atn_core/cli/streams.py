"""The standard streams, guarded so that a full disk or a closed stream is noticed in one place."""

from __future__ import annotations

import errno
import io
import os
import sys
from typing import Any, NamedTuple

from atn_core.base.limits import MAX_FILE_BYTES
from atn_core.syntax.files import decode, reason_of
from atn_core.syntax.source import Source

_ACTIONS = {
    "stdin": "read standard input",
    "stdout": "write standard output",
    "stderr": "write standard error",
}


class StreamFailure(NamedTuple):
    message: str
    #: The reader has had enough, as `head` does, which is no fault.
    is_closed_pipe: bool


def guard_streams() -> list[StreamFailure]:
    """Gives the list that failures will be added to.

    A failure raises SystemExit, the one exception that click, rich, asyncio and our own loops
    over files and sentences all let through.
    """
    failures: list[StreamFailure] = []
    for descriptor, name in enumerate(_ACTIONS):
        stream = getattr(sys, name)
        if stream is not getattr(sys, f"__{name}__"):
            continue  # a notebook's or an IDE's own
        if stream is None:
            stream = _stand_in(descriptor)
            setattr(sys, f"__{name}__", stream)
        guard = _Guard(getattr(stream.buffer, "raw", stream.buffer), name, failures)
        is_input = name == "stdin"
        guarded = io.TextIOWrapper(
            io.BufferedReader(guard) if is_input else io.BufferedWriter(guard),
            stream.encoding if is_input or stream.isatty() else "utf-8",
            stream.errors if is_input else "backslashreplace",
            line_buffering=stream.line_buffering or stream.write_through,
        )
        setattr(sys, name, guarded)
    return failures


def read_standard_input(name: str, code_page: str | None) -> Source:
    return decode(name, sys.stdin.buffer.read(MAX_FILE_BYTES + 1), code_page)


def _stand_in(descriptor: int) -> io.TextIOWrapper:
    """For a closed stream: it fails when used, and keeps any file from getting its number."""
    wrong_way = os.open(os.devnull, os.O_RDONLY if descriptor else os.O_WRONLY)
    os.set_inheritable(wrong_way, True)
    return io.TextIOWrapper(
        io.FileIO(wrong_way, "w" if descriptor else "r", closefd=False), "utf-8"
    )


class _Guard(io.RawIOBase):
    def __init__(self, raw: io.RawIOBase, name: str, failures: list[StreamFailure]) -> None:
        self._raw, self._failures = raw, failures
        self._has_failed = False
        self.name = name

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        return self._raw.isatty()

    def readable(self) -> bool:
        return self.name == "stdin"

    def writable(self) -> bool:
        return not self.readable()

    def readinto(self, buffer: Any) -> int:
        try:
            while (count := self._raw.readinto(buffer)) is None:
                self._wait()
        except OSError as error:
            self._fail(error)
            return 0
        return count

    def write(self, data: Any) -> int:
        """After a failure the rest is dropped, or Python would meet it again on its way out."""
        try:
            while not self._has_failed:
                if (count := self._raw.write(data)) is not None:
                    return count
                self._wait()
        except OSError as error:
            self._fail(error)
        return len(data)

    def _wait(self) -> None:
        """Another program that shares the stream has made it non-blocking."""
        from select import select

        select([self] * self.readable(), [self] * self.writable(), [])

    def _fail(self, error: OSError) -> None:
        self._has_failed = True
        is_closed_pipe = isinstance(error, BrokenPipeError) or (
            sys.platform == "win32" and error.errno == errno.EINVAL and self.writable()
        )
        reason = "it is closed" if error.errno == errno.EBADF else reason_of(error)
        action = _ACTIONS[self.name]
        self._failures.append(StreamFailure(f"cannot {action}: {reason}", is_closed_pipe))
        # The results are still worth having when only the remarks on them are lost.
        if is_closed_pipe or self.name != "stderr":
            raise SystemExit(2)
