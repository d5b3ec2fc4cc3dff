"""`atn debug`."""

import os
import sys

import click


@click.command("debug")
def command() -> int:
    """Run the debug adapter, for an editor to talk to on standard input and output."""
    from atn_ls.hosts.debug_streams import debug

    if sys.stdin.isatty():
        click.echo("atn debug is waiting for an editor; see docs/debugging.md", err=True)
    # A stream of its own: Python cannot shut down while a thread is reading `sys.stdin`.
    debug(os.fdopen(os.dup(sys.stdin.fileno()), "rb"), sys.stdout.buffer)
    return 0
