"""Files, lines and columns as the client counts them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from atn_core.syntax.source import Source, Span
from atn_ls.debug.messages import Json


class Coordinates(NamedTuple):
    """Columns count UTF-16 code units."""

    first_line: int = 1
    first_column: int = 1
    uses_uris: bool = False

    def position(self, source: Source, offset: int) -> tuple[int, int]:
        line, column = source.position(offset)
        before = source.text[offset - column : offset].encode("utf-16-le", "surrogatepass")
        return line + self.first_line, len(before) // 2 + self.first_column

    def range(self, span: Span) -> Json:
        line, column = self.position(span.source, span.start)
        end_line, end_column = self.position(span.source, span.end)
        return {"line": line, "column": column, "endLine": end_line, "endColumn": end_column}

    def location(self, span: Span) -> Json:
        path = Path(os.path.abspath(span.source.path))
        source = {"name": path.name, "path": path.as_uri() if self.uses_uris else str(path)}
        return {"source": source, **self.range(span)}


def local_path(path: str) -> str:
    if not path.startswith("file:"):
        return path
    from urllib.request import url2pathname

    parts = urlsplit(path)
    host = "" if parts.netloc in ("", "localhost") else f"//{parts.netloc}"
    return url2pathname(host + parts.path.replace("%3A", ":").replace("%3a", ":"))
