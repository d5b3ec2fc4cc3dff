"""`atn compile`."""

from __future__ import annotations

import os
import sys
import zlib

import click

from atn_core.base.errors import AtnError
from atn_core.cli.options import grammar_options
from atn_core.cli.output import Output, files_read
from atn_core.cli.reports import warn_of_faults
from atn_core.cli.terminal import say
from atn_core.frontends.registry import FRONT_ENDS, front_end_of
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_core.standalone import module_text, relative_name

_EXPORTED = " or ".join(each.title for each in FRONT_ENDS if each.export)
_AS_ARCS = ": it is written as states and arcs already"
_SEAL = "\n;; `atn compile` replaces this file unless it has been edited. Checksum: "


@click.command("compile")
@click.argument("grammar")
@grammar_options
@click.option("--start", metavar="STATE", help="Begin at this state.")
@click.option(
    "--to",
    "target",
    type=click.Choice(["python", "atn"]),
    help=f"A Python module (the default), or states and arcs for a grammar in {_EXPORTED}.",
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
    """Write GRAMMAR as a Python module, or as states and arcs if it is in another notation."""
    model = load_grammar(grammar, settings_from(lexicons, dialect, start))
    output, inputs = None if output == "-" else output, files_read(model)
    if target == "atn" or (target is None and output and output.lower().endswith(".atn")):
        if (export := front_end_of(model.dialect).export) is None:
            why = "" if any(n.is_lowered for n in model.networks) else _AS_ARCS
            raise AtnError(f"{model.path} is not {_EXPORTED}{why}")
        paths = [document.source.path for document in model.lexicon_documents]
        # Only a whole path is sure to hold where it is not known where the text will be saved.
        names = [relative_name(p, output) if output else os.path.abspath(p) for p in paths]
        text = export(model, [*names, *model.built_in_lexicons])
        written = Output(output, inputs, lambda old: old == text or _is_sealed(old))
        result = _sealed(text) if output else text
    else:
        written, parser = Output(output, inputs), Parser(model)
        warn_of_faults(parser)
        result = module_text(parser)
    if not output and sys.stdout.isatty():
        say(result.rstrip("\n"))
    else:
        written.write(result)
    return 0


def _sealed(text: str) -> str:
    """People go on to edit such a grammar, and must not lose that by compiling again."""
    return f"{text}{_SEAL}{zlib.crc32(text.encode()):08x}\n"


def _is_sealed(text: str) -> bool:
    text = text.replace("\r\n", "\n")  # as Git may check it out
    return text == _sealed(text.rpartition(_SEAL)[0])
