"""URIs as paths and positions as offsets. The worker uses this too, so it imports no LSP types."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from atn_core.project.settings import file_key
from atn_core.syntax.source import Source, Span

_DRIVE = re.compile(r"/([A-Za-z]):")
#: The codec that gives an encoding's units, and the bytes in each.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def path_of(uri: str) -> str | None:
    """One path for all spellings of a file's URI. None if it names no file."""
    parts = urlsplit(uri)
    if parts.scheme.lower() != "file":
        return None
    path = unquote(parts.path, errors="surrogateescape")
    if parts.netloc not in ("", "localhost"):
        path = f"//{unquote(parts.netloc)}{path}"
    elif drive := _DRIVE.match(path):
        path = f"{'' if os.name == 'nt' else '/'}{drive[1].lower()}{path[2:]}"
    return os.path.normpath(path)


class Places:
    """Positions in the encoding agreed with the client, and URIs as the client spells them."""

    def __init__(self, encoding: str = "utf-16") -> None:
        self._codec, self._unit = _UNITS[encoding]
        self._spellings: dict[str, str] = {}
        self._uris: dict[str, str] = {}

    def spell(self, path: str, uri: str | None) -> None:
        """Uses `uri` for this file from now on; with None, its usual URI."""
        self._spellings.pop(file_key(path), None)
        if uri:
            self._spellings[file_key(path)] = uri
        self._uris.clear()

    def uri(self, path: str) -> str:
        if path not in self._uris:
            self._uris[path] = self._spellings.get(file_key(path)) or Path(path).absolute().as_uri()
        return self._uris[path]

    def width(self, text: str) -> int:
        if text.isascii():
            return len(text)
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def offset(self, source: Source, line: int, character: int) -> int:
        """A position past the end of a line or file, or inside a character, is moved back."""
        if line >= len(source.line_starts):
            return len(source.text)
        text = source.line(line)
        column = min(character, len(text))
        while (excess := self.width(text[:column]) - character) > 0:
            column -= max(1, excess // 4)
        return source.line_starts[line] + column

    def position(self, source: Source, offset: int) -> tuple[int, int]:
        line, column = source.position(offset)
        if source.text.isascii():
            return line, column
        return line, self.width(source.text[offset - column : offset])

    def place(self, span: Span) -> dict[str, Any]:
        """`{uri, range}`, as the commands give it."""
        start, end = (
            dict(zip(("line", "character"), self.position(span.source, offset), strict=True))
            for offset in (span.start, span.end)
        )
        return {"uri": self.uri(span.source.path), "range": {"start": start, "end": end}}
