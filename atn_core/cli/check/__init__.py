"""`atn-check`, which is also `atn check`."""

from __future__ import annotations

import gc
import os
import sys
from typing import TYPE_CHECKING, Any, NoReturn

from atn_core import __version__
from atn_core.cli.terminal import run_command
from atn_core.cli.windows import expand_wildcards

if TYPE_CHECKING:
    import click


def _command() -> click.Command:
    import click

    from atn_core.cli.options import grammar_options

    @click.command("check", context_settings={"help_option_names": ["-h", "--help"]})
    @click.argument("paths", nargs=-1, metavar="[PATH]...")
    @click.option(
        "--format",
        "style",
        type=click.Choice(["text", "json", "github", "sarif"], case_sensitive=False),
        default="text",
        help="How to write the findings.",
    )
    @grammar_options
    @click.option("--strict", is_flag=True, help="Fail on warnings, or if no file is found.")
    @click.option("--fix", is_flag=True, help="Apply the fixes that cannot change a correct parse.")
    @click.option("--unsafe-fixes", is_flag=True, help="Apply the likeliest guesses as well.")
    @click.option("--select", multiple=True, metavar="RULE,...", help="Report only these rules.")
    @click.option("--ignore", multiple=True, metavar="RULE,...", help="Leave these rules out.")
    @click.option("--explain", metavar="RULE", help="Show a rule's page, or list them with 'all'.")
    @click.option("--stdin-filename", metavar="FILE", help="The file that standard input is for.")
    @click.version_option(__version__, prog_name="atn-check")
    def check(**arguments: Any) -> int:
        """Find mistakes in grammars and lexicons, without running them.

        A PATH is a file, a folder to search, or - for standard input; by default, the current
        folder. Exits with 1 if there are errors, and with 2 if something could not be checked.
        """
        return _run(**arguments)

    return check


def __getattr__(name: str) -> click.Command:
    # `command` is made when it is asked for, so that `main` can do without click.
    if name != "command":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _command()


def _run(**arguments: Any) -> int:
    from atn_core.cli.check.run import Request, run_check

    return run_check(Request(**arguments))


def _run_arguments(arguments: list[str]) -> object:
    # Importing click would add a fifth to the time that a small file takes.
    is_completing = "_ATN_CHECK_COMPLETE" in os.environ
    if not is_completing and not any(argument.startswith("-") for argument in arguments):
        return _run(paths=expand_wildcards(arguments))
    from atn_core.cli.options import run_click, with_paths

    return run_click(with_paths(_command()), "atn-check")


def main() -> NoReturn:
    # All that is read stays in use until the end, so there is nothing to collect.
    gc.disable()
    try:
        run_command(lambda: _run_arguments(sys.argv[1:]))
    finally:
        gc.freeze()  # or Python would look through it all on the way out
