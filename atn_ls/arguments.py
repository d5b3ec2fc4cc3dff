"""The one object that each command takes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

_Field = TypeVar("_Field")
_TYPE_NAMES = {str: "a string", int: "a whole number", bool: "true or false", list: "a list"}


class Arguments:
    """A field that is missing or of the wrong type is an error response that names it."""

    def __init__(self, command: str, given: Sequence[Any] | None) -> None:
        self._command = command
        if not given or len(given) > 1 or not isinstance(given[0], dict):
            raise JsonRpcInvalidParams(f"{command} takes one argument, an object")
        self._fields: dict[str, Any] = given[0]

    def optional(self, name: str, kind: type[_Field]) -> _Field | None:
        value = self._fields.get(name)
        is_negative = type(value) is int and value < 0
        if value is not None and (type(value) is not kind or is_negative):
            raise self.wrong(name, _TYPE_NAMES.get(kind, "an object"))
        return value

    def required(self, name: str, kind: type[_Field]) -> _Field:
        value = self.optional(name, kind)
        if value is None:
            raise self.wrong(name, _TYPE_NAMES.get(kind, "an object"))
        return value

    @property
    def position(self) -> types.Position | None:
        given = self._fields.get("position")
        try:
            return None if given is None else types.Position(given["line"], given["character"])
        except (KeyError, TypeError, ValueError):
            raise self.wrong("position", "{line, character}") from None

    def wrong(self, name: str, wanted: str) -> JsonRpcInvalidParams:
        return JsonRpcInvalidParams(f"the {name} of {self._command} must be {wanted}")
