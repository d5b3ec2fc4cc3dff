"""Sentences from the command line, standard input or a file, however they were saved."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import cast

from atn_core.base.errors import AtnError
from atn_core.base.limits import MAX_SENTENCE_CHARACTERS
from atn_core.corpus.texts import read_text
from atn_core.syntax.files import reason_of

_PADDING = "\x1a\0\ufeff"


def sentences_from(
    arguments: Sequence[str], code_page: str | None = None, kind: str | None = None
) -> Iterator[str]:
    """Those in the arguments, or else in standard input as it arrives. By default, one a line."""
    given = (_mended(argument, code_page) for argument in arguments)
    if kind in (None, "lines"):
        return given if arguments else filter(None, input_lines(code_page))
    texts: list[Iterable[str]] = [each.splitlines() for each in given]
    texts = texts or [lines_of_file("-", code_page)]
    name = "an argument" if arguments else "standard input"
    return (sentence.text for lines in texts for sentence in read_text(name, lines, kind))


def input_lines(code_page: str | None = None) -> Iterator[str]:
    """The lines of standard input, stripped."""
    return (line.strip().strip(_PADDING).strip() for line in lines_of_file("-", code_page))


def lines_of_file(
    path: str, code_page: str | None = None, limit: int = MAX_SENTENCE_CHARACTERS + 2
) -> Iterator[str]:
    """Without their endings, and cut at `limit` unless that is -1. `-` is standard input."""
    if path != "-":
        try:
            with open(path, "rb") as file:
                yield from _lines(path, file, code_page, limit)
        except OSError as error:
            raise AtnError(f"cannot read {path}: {reason_of(error)}") from None
    elif sys.stdin is not None:
        stream = cast("io.BufferedReader", sys.stdin.buffer)
        yield from _lines("standard input", stream, code_page, limit)


def _lines(
    name: str, stream: io.BufferedReader, code_page: str | None, limit: int
) -> Iterator[str]:
    encoding = sys.stdin.encoding if stream.isatty() else _encoding(stream.peek(4)[:4])
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    lines = io.TextIOWrapper(stream, encoding, errors, newline=None)
    try:
        while line := lines.readline(limit):
            if "\0" in line.rstrip("\0"):
                raise AtnError(f"{name} is binary, not sentences")
            text = _mended(line, code_page).removesuffix("\n").strip(_PADDING)
            # The rest of a line that is past the limit is not a sentence of its own.
            while len(line) == limit and not line.endswith("\n"):
                line = lines.readline(limit)
            yield text
    finally:
        if not stream.closed:
            lines.detach()


def _encoding(start: bytes) -> str:
    if (marked := json.detect_encoding(start)) in ("utf-16", "utf-32"):
        return marked
    if start.count(0) == 2 and 0 in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


def _mended(text: str, code_page: str | None) -> str:
    """Bytes that were not in the expected encoding are UTF-8, or failing that the code page."""
    if text.isascii() or not any("\udc80" <= character <= "\udcff" for character in text):
        return text
    data = text.encode("utf-8", "surrogateescape")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(code_page or "cp1252", "replace")
