"""The options that commands share, and how a command is handed to click."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import click

from atn_core.base.errors import AtnError
from atn_core.base.limits import Limits
from atn_core.cli.windows import expand_wildcards
from atn_core.frontends.registry import DIALECTS

_Command = TypeVar("_Command", bound=Callable[..., Any])

DIALECT_NAMES = tuple(DIALECTS)
_PATH_METAVAR = re.compile(r"FILE|FOLDER|GRAMMAR|PATH")


def grammar_options(command: _Command) -> _Command:
    """Adds `--lexicon` and `--dialect`, passed as `lexicons` and `dialect`."""
    lexicon = click.option(
        "--lexicon",
        "lexicons",
        multiple=True,
        metavar="FILE",
        help="Use this lexicon instead of the grammar's own, or add english or english-guesses "
        "to it. May be repeated.",
    )
    dialect = click.option(
        "--dialect",
        type=click.Choice(DIALECT_NAMES, case_sensitive=False),
        help="Read the grammar as this dialect instead of guessing.",
    )
    return lexicon(dialect(command))


def search_options(command: _Command) -> _Command:
    """Adds `--engine`, `--max-steps` and `--max-seconds`."""
    from atn_core.parsing.parser import ENGINES  # slow, and only these commands need it

    limit = partial(click.option, metavar="N", help="For one parse.")
    engine = click.option(
        "--engine", type=click.Choice(ENGINES), default=ENGINES[0], show_default=True
    )
    steps = limit("--max-steps", type=click.IntRange(1), default=Limits.steps)
    seconds = limit(
        "--max-seconds", type=click.FloatRange(0, min_open=True), default=Limits.seconds
    )
    return engine(steps(seconds(command)))


def text_options(default: str) -> Callable[[_Command], _Command]:
    """Adds `--input` and `--tag`, passed as `kind` and `tags`."""
    kind = click.option(
        "--input",
        "kind",
        type=click.Choice(["lines", "text", "tagged", "conllu"], case_sensitive=False),
        help=f"One sentence a line, running text, word/TAG or CoNLL-U. {default}",
    )
    tags = click.option(
        "--tag",
        "tags",
        multiple=True,
        callback=_tag_map,
        metavar="TAG=CATEGORY,...",
        help="Give words with this tag these categories. May be repeated.",
    )
    return lambda command: kind(tags(command))


def _tag_map(
    context: click.Context, parameter: click.Parameter, values: Sequence[str]
) -> dict[str, list[str]]:
    pairs = [value.rpartition("=") for value in values]
    if not all(tag and all(names.split(",")) for tag, _, names in pairs):
        raise click.BadParameter("write a tag and its categories, as in NNP=name,noun")
    return {tag: names.split(",") for tag, _, names in pairs}


def with_paths(command: click.Command) -> click.Command:
    """Gives completion and wildcards to each parameter that the help calls a file or a folder."""
    for parameter in command.params:
        is_argument = isinstance(parameter, click.Argument)
        shown = parameter.metavar or parameter.human_readable_name * is_argument
        if _PATH_METAVAR.search(shown) and parameter.type is click.STRING:
            parameter.type = click.Path(readable=False)
            parameter.callback = parameter.callback or _expanded
    if isinstance(command, click.Group):
        for inner in command.commands.values():
            with_paths(inner)
    return command


def _expanded(context: click.Context, parameter: click.Parameter, value: Any) -> object:
    if not isinstance(value, str):
        return value and tuple(expand_wildcards(value))
    first, *others = expand_wildcards([value])
    if others:
        raise click.BadParameter(f"{value} matches {1 + len(others)} files; name one")
    return first


def run_click(command: click.Command, name: str, arguments: Sequence[str] | None = None) -> object:
    """Runs a command, or completes it for a shell.

    click's own `main` would write a line on Ctrl-C, and on Windows expand every argument: a
    sentence's ? and $ too, and the * of --trace-state.
    """
    variable = f"_{name}_COMPLETE".replace("-", "_").upper()
    if instruction := os.environ.get(variable):
        from click.shell_completion import shell_complete

        if shell_complete(command, {}, name, variable, instruction):
            raise AtnError(f"{variable} must be bash_source, zsh_source or fish_source")
        return 0
    given = sys.argv[1:] if arguments is None else list(arguments)
    try:
        with command.make_context(name, given) as context:
            return command.invoke(context)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        return 130
