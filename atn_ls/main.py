"""The `atn-ls` command."""

import logging
import os
from contextlib import closing
from typing import NoReturn

import click

from atn_core import __version__
from atn_core.base.stack import allow_deep_recursion
from atn_core.cli.options import run_click
from atn_core.cli.terminal import exit_code_of


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="atn-ls")
@click.option("--stdio", is_flag=True, help="Talk on standard input and output, as it always does.")
@click.option("--clientProcessId", hidden=True)
def serve(**_: object) -> int:
    """The language server for ATN grammars and their lexicons. Editors start it."""
    from atn_ls.features import register_all
    from atn_ls.hosts.processes import Processes
    from atn_ls.server import server

    allow_deep_recursion()
    logging.basicConfig(format="atn-ls: %(message)s")
    # pygls prints a traceback even for a refused rename. Real faults are logged by `server`.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    register_all()
    with server.at_exit:
        server.host = server.at_exit.enter_context(closing(Processes()))
        server.start_io()
    return 0 if server.was_shut_down else 1


def main() -> NoReturn:
    # A thread may still be waiting on standard input, and freeing a large grammar takes seconds.
    os._exit(exit_code_of(lambda: run_click(serve, "atn-ls")))
