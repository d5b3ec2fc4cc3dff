"""The `atn` section of an editor's settings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.frontends.registry import DIALECTS
from atn_core.lint.options import LintOptions


class EditorSettings(NamedTuple):
    dialect: str | None = None
    lexicons: tuple[str, ...] = ()
    runs_examples: bool = True
    shows_uncovered: bool = False
    inlay_hints: bool = True
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    seconds: float = Limits.seconds


def read_settings(*layers: object) -> tuple[EditorSettings, list[str]]:
    """The settings, later layers winning, and a complaint about each bad one, which is left out."""
    given: dict[str, Any] = {}
    values, complaints = {}, []
    for layer in layers:
        layer = layer.get("atn", layer) if isinstance(layer, dict) else layer
        if isinstance(layer, dict):
            given.update(_flattened(layer))
        elif layer not in (None, []):  # Neovim sends an empty table as a list
            complaints.append("the atn settings must be an object")
    for key, value in given.items():
        if key in _READERS and value not in (None, ""):
            field, read = _READERS[key]
            try:
                values[field] = read(value)
            except (ValueError, AtnError) as error:
                complaints.append(f"the setting atn.{key} is ignored: {error}")
    return EditorSettings(**values), complaints


def are_ours(given: object) -> bool:
    """An editor may send the settings of every section, or only those of one that has changed."""
    return isinstance(given, dict) and (
        "atn" in given or any(key in _READERS for key, _ in _flattened(given))
    )


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        name = prefix + key.removeprefix("atn.")
        if isinstance(value, dict) and name not in _READERS:
            yield from _flattened(value, f"{name}.")
        else:
            yield name, value


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("it must be true or false")
    return value


def _dialect(value: object) -> str | None:
    if not isinstance(value, str) or value.lower() not in (*DIALECTS, "auto"):
        raise ValueError(f"{value} is not one of {', '.join(DIALECTS)}")
    return None if value.lower() == "auto" else value.lower()


def _names(value: object) -> tuple[str, ...]:
    names = [value] if isinstance(value, str) else [] if value == {} else value
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError("it must be a list of strings")
    return tuple(filter(None, names))


def _rules(value: object) -> tuple[str, ...]:
    names = _names(value)
    LintOptions().choosing(names)
    return names


def _seconds(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= 86_400:
        raise ValueError("it must be a number of seconds, above 0 and at most 86400")
    return float(value)


_READERS: dict[str, tuple[str, Callable[[object], Any]]] = {
    "dialect": ("dialect", _dialect),
    "lexicon": ("lexicons", _names),
    "examples.runOnSave": ("runs_examples", _switch),
    "examples.showUncovered": ("shows_uncovered", _switch),
    "inlayHints": ("inlay_hints", _switch),
    "lint.select": ("select", _rules),
    "lint.ignore": ("ignore", _rules),
    "limits.seconds": ("seconds", _seconds),
}
