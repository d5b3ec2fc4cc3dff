"""`atn debug`."""

import io
import sys
from typing import cast

import click


@click.command("debug")
def command() -> int:
    """Run the debug adapter, for an editor to talk to on standard input and output."""
    from atn_ls.hosts.debug_streams import debug

    if sys.stdin.isatty():
        click.echo("atn debug is waiting for an editor; see docs/debugging.md", err=True)
    # A stream of its own: Python cannot shut down while a thread is reading `sys.stdin`.
    debug(io.BufferedReader(cast("io.BufferedReader", sys.stdin.buffer).raw), sys.stdout.buffer)
    return 0
