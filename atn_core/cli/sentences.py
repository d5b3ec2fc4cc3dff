"""Sentences from the command line or standard input, however they were saved."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Iterator, Sequence
from typing import cast

from atn_core.base.errors import AtnError
from atn_core.base.limits import MAX_SENTENCE_CHARACTERS


def sentences_from(arguments: Sequence[str], code_page: str | None = None) -> Iterator[str]:
    """The arguments, or else the lines of standard input that are not blank, as they arrive."""
    if arguments:
        return (_mended(argument, code_page) for argument in arguments)
    return filter(None, input_lines(code_page))


def input_lines(code_page: str | None = None) -> Iterator[str]:
    """The lines of standard input, stripped."""
    if sys.stdin is None:
        return
    stream = cast("io.BufferedReader", sys.stdin.buffer)
    encoding = sys.stdin.encoding if stream.isatty() else _encoding(stream.peek(4)[:4])
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    lines = io.TextIOWrapper(stream, encoding, errors, newline=None)
    try:
        while line := lines.readline(MAX_SENTENCE_CHARACTERS + 2):
            if "\0" in line.rstrip("\0"):
                raise AtnError("standard input is binary, not sentences")
            sentence = _mended(line, code_page).strip().strip("\x1a\0\ufeff").strip()
            # The rest of a line that is past the limit is not a sentence of its own.
            while len(line) > MAX_SENTENCE_CHARACTERS and not line.endswith("\n"):
                line = lines.readline(MAX_SENTENCE_CHARACTERS + 2)
            yield sentence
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
