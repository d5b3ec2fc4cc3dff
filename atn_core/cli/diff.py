"""Shows how a command changes a file."""

from __future__ import annotations

import difflib
import re
import sys

import click

from atn_core.cli.terminal import one_line, printable, wants_colour
from atn_core.syntax.source import Source

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_COLOURS = {"+": "green", "-": "red", "@": "cyan"}


def show_diff(source: Source, text: str) -> None:
    """A unified diff. Through a pipe it keeps CRLF and form feeds, so that `patch` can apply it."""
    name = one_line(source.path)
    old, new = _LINE.findall(source.text), _LINE.findall(text)
    for line in difflib.unified_diff(old, new, name, name):
        body = line.rstrip("\r\n")
        if sys.stdout.isatty():
            colour = _COLOURS.get(body[0]) if wants_colour() else None
            click.secho(printable(body), fg=colour)
        else:
            kept = "\f".join(map(printable, body.split("\f")))
            sys.stdout.write(kept + ("\r\n" if line.endswith("\r\n") else "\n"))
        if body == line:
            print("\\ No newline at end of file")
