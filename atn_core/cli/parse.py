"""`atn parse`."""

from __future__ import annotations

import json

import click

from atn_core.cli.options import grammar_options
from atn_core.cli.terminal import say, warn
from atn_core.engine.trace import Tracer
from atn_core.parsing.parser import ENGINES, Parser
from atn_core.project.loader import load_grammar, settings_from


@click.command("parse")
@click.argument("grammar")
@click.argument("sentences", nargs=-1)
@grammar_options
@click.option("--start", metavar="STATE")
@click.option("--all", "every", is_flag=True)
@click.option("--trace", is_flag=True)
@click.option("--engine", type=click.Choice(ENGINES), default="compiled")
@click.option("--format", "style", type=click.Choice(["sexp", "tree", "json"]), default="sexp")
def command(
    grammar: str,
    sentences: tuple[str, ...],
    lexicons: tuple[str, ...],
    dialect: str | None,
    start: str | None,
    every: bool,
    trace: bool,
    engine: str,
    style: str,
) -> int:
    """Parse sentences with GRAMMAR."""
    parser = Parser(load_grammar(grammar, settings_from(lexicons, dialect)), engine)
    status = 0
    for sentence in sentences:
        tracer = Tracer(lambda line: say(str(line))) if trace else None
        outcome = parser.run(sentence, start, None if every else 1, observer=tracer)
        for line in [json.dumps(outcome.to_json())] if style == "json" else outcome.parses:
            say(line)
        if outcome.error:
            warn(str(outcome.error))
        status = max(status, {"parsed": 0, "rejected": 1}.get(outcome.status, 2))
    return status
