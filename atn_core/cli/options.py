"""The options that say which grammar a command works on."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])

DIALECT_NAMES = ("planes", "ant", "woods", "gatn", "hgsl")


def grammar_options(command: _Command) -> _Command:
    """Adds `--lexicon` and `--dialect`, passed as `lexicons` and `dialect`."""
    lexicon = click.option(
        "--lexicon",
        "lexicons",
        multiple=True,
        metavar="FILE",
        help="Use this lexicon instead of the grammar's own. May be repeated.",
    )
    dialect = click.option(
        "--dialect",
        type=click.Choice(DIALECT_NAMES, case_sensitive=False),
        help="Read the grammar as this dialect instead of guessing.",
    )
    return lexicon(dialect(command))


def run_click(command: click.Command, name: str, arguments: Sequence[str] | None = None) -> object:
    """Runs a command, leaving Ctrl-C and a closed pipe for `run_command` to handle."""
    try:
        with command.make_context(
            name, list(sys.argv[1:] if arguments is None else arguments)
        ) as context:
            return command.invoke(context)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        return 130
