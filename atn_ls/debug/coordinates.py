"""Files, lines and columns as the client counts them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from atn_core.syntax.source import Source, Span
from atn_ls.debug.messages import Json
from atn_ls.positions import Places, path_of

_UTF_16 = Places()


class Coordinates(NamedTuple):
    first_line: int = 1
    first_column: int = 1
    uses_uris: bool = False

    def position(self, source: Source, offset: int) -> tuple[int, int]:
        line, column = _UTF_16.position(source, offset)
        return line + self.first_line, column + self.first_column

    def range(self, span: Span) -> Json:
        line, column = self.position(span.source, span.start)
        end_line, end_column = self.position(span.source, span.end)
        return {"line": line, "column": column, "endLine": end_line, "endColumn": end_column}

    def location(self, span: Span) -> Json:
        path = Path(os.path.abspath(span.source.path))
        source = {"name": path.name, "path": path.as_uri() if self.uses_uris else str(path)}
        return {"source": source, **self.range(span)}


def local_path(path: str) -> str:
    return (path_of(path) or path) if path.startswith("file:") else path
