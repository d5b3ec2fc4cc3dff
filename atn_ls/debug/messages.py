"""The protocol's messages: those that we send, and the fields of those that we get."""

from __future__ import annotations

import json
from itertools import count
from typing import Any, TypeAlias, TypeVar

from atn_core.base.errors import AtnError

Json: TypeAlias = dict[str, Any]
_Value = TypeVar("_Value")

_KINDS = {str: "text", int: "a whole number", bool: "true or false", list: "a list"}


class Outbox:
    def __init__(self) -> None:
        self._messages: list[Json] = []
        self._numbers = count(1)

    def respond(self, request: Json, body: Json | None, **more: object) -> None:
        asked = {"request_seq": request.get("seq", 0), "command": request.get("command", "")}
        self._messages.append(
            {"type": "response", "success": True, "body": body or {}} | asked | more
        )

    def refuse(self, request: Json, message: str) -> None:
        error = {"id": 1, "format": message, "showUser": request.get("command") == "launch"}
        self.respond(request, {"error": error}, success=False, message=message)

    def notify(self, event: str, **body: object) -> None:
        self._messages.append({"type": "event", "event": event, "body": body})

    def take(self) -> list[Json]:
        messages, self._messages = self._messages, []
        return [{"seq": next(self._numbers), **message} for message in messages]


def decoded(body: bytes) -> Json:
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
