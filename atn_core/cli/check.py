"""`atn-check`, which is also `atn check`."""

from __future__ import annotations

import json
from typing import NoReturn

import click

from atn_core.cli.options import grammar_options, run_click
from atn_core.cli.terminal import run_command, say
from atn_core.lint.diagnostic import Severity
from atn_core.lint.runner import check_file
from atn_core.project.loader import settings_from


@click.command("check")
@click.argument("paths", nargs=-1)
@grammar_options
@click.option("--format", "style", type=click.Choice(["text", "json"]), default="text")
def command(
    paths: tuple[str, ...], lexicons: tuple[str, ...], dialect: str | None, style: str
) -> int:
    """Find mistakes in grammars and lexicons."""
    found = [each for path in paths for each in check_file(path, settings_from(lexicons, dialect))]
    if style == "json":
        say(json.dumps([each.to_json() for each in found]))
    else:
        for each in found:
            say(str(each))
    return int(any(each.severity is Severity.ERROR for each in found))


def main() -> NoReturn:
    run_command(lambda: run_click(command, "atn-check"))
