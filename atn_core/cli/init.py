"""`atn init`."""

from __future__ import annotations

import os

import click
from click.core import ParameterSource

from atn_core.cli.options import DIALECT_NAMES
from atn_core.cli.terminal import say
from atn_core.frontends.lisp_atn.dialects import PLANES
from atn_core.frontends.registry import detect, dialect_named
from atn_core.project.new_project import adopt, create_starter
from atn_core.project.settings import GRAMMAR_EXTENSIONS, SHARED_EXTENSIONS


@click.command("init")
@click.argument("path", metavar="[FOLDER]", default=os.curdir)
@click.option(
    "--dialect",
    type=click.Choice(DIALECT_NAMES, case_sensitive=False),
    help="The notation to write it in.  [default: planes]",
)
@click.option("--name", default="grammar", show_default=True, help="What to call the files.")
def command(path: str, dialect: str | None, name: str) -> None:
    """Create a starter grammar with a lexicon and examples.

    FOLDER is made if need be; by default it is the current one. No file is ever replaced.
    Among LUNAR's files, it writes the atn.toml that runs them instead.

    \b
      atn init demo --dialect gatn
      atn init english.atn
    """
    is_named = (
        click.get_current_context().get_parameter_source("name") is not ParameterSource.DEFAULT
    )
    if not is_named and (adopted := adopt(path, dialect_named(dialect) if dialect else None)):
        grammar = _quoted(adopted[1])
        say(f"created {adopted[0]}")
        say(f'\nTry:\n  atn parse {grammar} "list the samples"\n  atn-check {grammar}')
        return
    stem, extension = os.path.splitext(path)
    if extension.lower() not in GRAMMAR_EXTENSIONS + SHARED_EXTENSIONS or os.path.isdir(path):
        stem, extension = os.path.normpath(os.path.join(path, name)), ""
    chosen = dialect_named(dialect) if dialect else detect("", stem + extension) or PLANES
    created = create_starter(stem, chosen)
    for each in created:
        say(f"created {each}")
    grammar = _quoted(created[0])
    say(f'\nTry:\n  atn parse {grammar} "the pilot landed"\n  atn test {grammar}')


def _quoted(path: str) -> str:
    return f'"{path}"' if " " in path else path
