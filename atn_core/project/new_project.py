"""Creates a small grammar from a front end's starters, or the settings for a well-known one."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path

from atn_core.base.errors import AtnError
from atn_core.frontends.registry import FRONT_ENDS, front_end_of
from atn_core.model.dialect import Dialect
from atn_core.project.settings import CONFIG_NAME, GRAMMAR_EXTENSIONS, LEXICON_EXTENSIONS


def starters_of(dialect: Dialect) -> list[Path]:
    """The grammar, and then its lexicon if it has one."""
    folder = front_end_of(dialect).starters
    paths = [Path(folder, dialect.name + each) for each in _extensions(dialect)] if folder else []
    return [path for path in paths if path.exists()]


def _extensions(dialect: Dialect) -> tuple[str, ...]:
    return front_end_of(dialect).shared_extensions + GRAMMAR_EXTENSIONS + LEXICON_EXTENSIONS


def create_starter(stem: str, dialect: Dialect) -> list[str]:
    """Writes both files or neither, and replaces none. Gives their paths, the grammar's first."""
    if not (starters := starters_of(dialect)):
        raise AtnError(f"there is no starter grammar for {dialect.title}")
    # A neighbour of the same name would share the new lexicon, or take its place.
    for path in filter(os.path.lexists, (stem + extension for extension in _extensions(dialect))):
        raise AtnError(f"{path} exists already; choose another folder or name")
    created: list[str] = []
    try:
        os.makedirs(os.path.dirname(stem) or os.curdir, exist_ok=True)
        for starter in starters:
            with open(stem + starter.suffix, "x", encoding="utf-8") as file:
                created.append(stem + starter.suffix)
                file.write(starter.read_text("utf-8"))
    except OSError as error:
        for path in created:
            with suppress(OSError):
                os.remove(path)
        reason = str(error.strerror).lower()
        raise AtnError(f"cannot create {error.filename or stem}: {reason}") from None
    return created


def adopt(folder: str, dialect: Dialect | None = None) -> tuple[str, str] | None:
    """Writes atn.toml if a front end knows the folder's files. Gives its path and the grammar's."""
    path = os.path.normpath(os.path.join(folder, CONFIG_NAME))
    try:
        names = os.listdir(folder) if os.path.isdir(folder) else []
        table = next(filter(None, (each.recognise(names) for each in FRONT_ENDS)), None)
        if table is None or (dialect and table["dialect"] != dialect.name):
            return None
        lines = [f"{key} = {json.dumps(value)}\n" for key, value in table.items()]
        with open(path, "x", encoding="utf-8") as file:
            file.writelines(["[[grammar]]\n", *lines])
    except FileExistsError:
        raise AtnError(f"{path} exists already; for a starter grammar, give --name") from None
    except OSError as error:
        raise AtnError(f"cannot create {path}: {str(error.strerror).lower()}") from None
    return path, os.path.normpath(os.path.join(folder, str(table["file"])))
