"""The `atn` command. Each subcommand is the `command` of the module with its name."""

from __future__ import annotations

import importlib
from typing import NoReturn

import click

from atn_core import __version__
from atn_core.cli.options import run_click, with_paths
from atn_core.cli.terminal import run_command

COMMANDS = (
    *("parse", "check", "test", "corpus", "fmt", "graph", "generate", "extend"),
    *("compile", "repl", "lexicon", "init", "debug"),
)


class _Commands(click.Group):
    """Imports a command only when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return with_paths(importlib.import_module(f"atn_core.cli.{cmd_name}").command)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="atn")
def atn() -> None:
    """Parse with, test and work on augmented transition network grammars."""


def main() -> NoReturn:
    run_command(lambda: run_click(atn, "atn"))
