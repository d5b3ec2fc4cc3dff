"""`atn repl`."""

from __future__ import annotations

import click

from atn_core.cli.dialogue_file import LOAD_HELP
from atn_core.cli.options import grammar_options
from atn_core.cli.repl.commands import Repl
from atn_core.cli.repl.lines import Console
from atn_core.cli.repl.session import Session
from atn_core.parsing.parser import ENGINES
from atn_core.project.loader import settings_from
from atn_core.project.settings import named_encoding


@click.command("repl")
@click.argument("grammar")
@grammar_options
@click.option("--start", metavar="STATE", help="Begin each parse at this state.")
@click.option("--engine", type=click.Choice(ENGINES), default="compiled", help="How to run it.")
@click.option(
    "--learn/--no-learn",
    default=None,
    help="Ask about unknown words. The default is to ask on a terminal only.",
)
@click.option("--load-network", "earlier", metavar="FILE", help=LOAD_HELP)
def command(
    grammar: str,
    lexicons: tuple[str, ...],
    dialect: str | None,
    start: str | None,
    engine: str,
    learn: bool | None,
    earlier: str | None,
) -> int:
    """Type sentences and see how GRAMMAR parses them.

    The grammar is reloaded when you save it. Type :help for the commands.
    """
    session = Session(grammar, settings_from(lexicons, dialect), engine)
    if earlier:
        session.load_network(earlier)
    console = Console(named_encoding(grammar))
    session.parser.start_state(start)
    Repl(session, console, start, console.is_terminal if learn is None else learn).run()
    return 0
