"""`atn compile`."""

from __future__ import annotations

import os
import sys

import click

from atn_core.cli.options import grammar_options
from atn_core.cli.reports import warn_of_faults
from atn_core.cli.terminal import say
from atn_core.dialects.hgsl.export import to_atn
from atn_core.errors import AtnError
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_core.project.settings import file_key
from atn_core.standalone import module_text, relative_name
from atn_core.syntax.writing import write_atomically


@click.command("compile")
@click.argument("grammar")
@grammar_options
@click.option("--start", metavar="STATE", help="Begin at this state.")
@click.option(
    "--to",
    "target",
    type=click.Choice(["python", "atn"]),
    help="A Python module (the default), or states and arcs for an HGSL grammar.",
)
@click.option("-o", "--output", metavar="FILE", help="Write here instead of to standard output.")
def command(
    grammar: str,
    lexicons: tuple[str, ...],
    dialect: str | None,
    start: str | None,
    target: str | None,
    output: str | None,
) -> int:
    """Write GRAMMAR as a Python module, or an HGSL grammar as states and arcs."""
    model = load_grammar(grammar, settings_from(lexicons, dialect, start))
    inputs = [document.source.path for document in model.documents + model.lexicon_documents]
    if output and file_key(output) in map(file_key, inputs):
        raise AtnError(f"{output} is part of the grammar; choose another file to write")
    if target == "atn" or (target is None and output and output.lower().endswith(".atn")):
        paths = [document.source.path for document in model.lexicon_documents]
        # Only a whole path is sure to hold where it is not known where the text will be saved.
        text = to_atn(
            model, [relative_name(p, output) if output else os.path.abspath(p) for p in paths]
        )
    else:
        parser = Parser(model)
        warn_of_faults(parser)
        text = module_text(parser)
    if output:
        write_atomically(output, text.encode("utf-8"))
    elif sys.stdout.isatty():
        say(text.rstrip("\n"))
    else:
        sys.stdout.write(text)
    return 0
