"""The protocol's messages, as bytes on a pair of streams."""

from __future__ import annotations

import json
import threading
from itertools import count
from queue import SimpleQueue
from typing import Any, BinaryIO, TypeAlias, TypeVar

from atn_core.errors import AtnError

Json: TypeAlias = dict[str, Any]
_Value = TypeVar("_Value")

_LONGEST_MESSAGE = 16 * 2**20
_LONGEST_HEADER = 1_000
_KINDS = {str: "text", int: "a whole number", bool: "true or false", list: "a list"}


class Connection:
    """A thread does the reading, so that a running parse can see at a glance if a request waits."""

    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._outgoing = outgoing
        self._numbers = count(1)
        #: Requests; then None when the client has gone, or the error that ended the reading.
        self.inbox: SimpleQueue[Json | AtnError | None] = SimpleQueue()
        threading.Thread(target=self._read_all, args=[incoming], daemon=True).start()

    def _read_all(self, incoming: BinaryIO) -> None:
        try:
            while (body := _read_body(incoming)) is not None:
                self.inbox.put(_decode(body))
        except AtnError as error:
            self.inbox.put(error)
        finally:
            self.inbox.put(None)

    def respond(self, request: Json, body: Json | None) -> None:
        self._send(_response(request, success=True) | {"body": body or {}})

    def refuse(self, request: Json, message: str) -> None:
        error = {"id": 1, "format": message, "showUser": request.get("command") == "launch"}
        self._send(
            _response(request, success=False) | {"message": message, "body": {"error": error}}
        )

    def notify(self, event: str, **body: object) -> None:
        self._send({"type": "event", "event": event, "body": body})

    def _send(self, message: Json) -> None:
        body = json.dumps({"seq": next(self._numbers), **message}).encode("ascii")
        self._outgoing.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._outgoing.flush()


def _response(request: Json, success: bool) -> Json:
    return {
        "type": "response",
        "request_seq": request.get("seq", 0),
        "command": request.get("command", ""),
        "success": success,
    }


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


def _decode(body: bytes) -> Json:
    """What is not a JSON object comes out as a request without a command, and is refused."""
    try:
        message = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return message if isinstance(message, dict) else {}


def optional(arguments: Json, name: str, kind: type[_Value]) -> _Value | None:
    value = arguments.get(name)
    if value == []:  # Lua clients cannot tell an empty object from an empty list.
        return None
    if value is not None and type(value) is not kind:
        raise AtnError(f"{name} must be {_KINDS.get(kind, 'an object')}")
    return value


def required(arguments: Json, name: str, kind: type[_Value]) -> _Value:
    value = optional(arguments, name, kind)
    if value is None:
        raise AtnError(f"{name} is missing")
    return value


def several(arguments: Json, name: str, kind: type[_Value]) -> list[_Value]:
    """A list, for which one item alone may stand."""
    value = arguments.get(name)
    items = value if isinstance(value, list) else [] if value in (None, {}) else [value]
    return [required({f"each of {name}": item}, f"each of {name}", kind) for item in items]
