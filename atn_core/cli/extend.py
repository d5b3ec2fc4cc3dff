"""`atn extend`."""

from __future__ import annotations

import click

from atn_core.cli.diff import show_diff
from atn_core.cli.options import grammar_options
from atn_core.cli.terminal import say, warn
from atn_core.model.state_names import find_state
from atn_core.netedi.extend import extend
from atn_core.project.loader import load_grammar, settings_from
from atn_core.syntax.source import apply_edits
from atn_core.syntax.writing import write_source


@click.command("extend")
@click.argument("path", metavar="GRAMMAR")
@click.argument("words", metavar="[NETWORK] PATTERN", nargs=-1, required=True)
@click.option("--network", "--state", "--start", metavar="NAME", help="The same as NETWORK.")
@click.option("--diff", "--dry-run", "only_show", is_flag=True, help="Leave the file as it is.")
@grammar_options
def command(
    path: str,
    words: tuple[str, ...],
    network: str | None,
    only_show: bool,
    lexicons: tuple[str, ...],
    dialect: str | None,
) -> None:
    """Add the arcs and states that a network lacks for a pattern.

    NETWORK names a network or a state; by default it is the start state. In PATTERN, a word is a
    WRD arc, &name pushes to that network, and (:type label [test] action...) is any arc. The file
    is rewritten, and the change is shown.

    \b
      atn extend english.atn '(show me (:cat det) &np)'
      atn extend english.atn np '(all of &np)' --diff
    """
    if len(words) > (1 if network else 2):
        raise click.UsageError("put the pattern in quotes, as in '(show me &np)'")
    grammar = load_grammar(path, settings_from(lexicons, dialect))
    network = network or (words[0] if words[1:] else None)
    edits = extend(grammar, words[-1], find_state(grammar, network) if network else None)
    if not edits:
        (warn if only_show else say)("nothing to add: the network has this pattern already")
        return
    source = edits[0].span.source
    text = apply_edits(source.text, edits)
    if not only_show:
        write_source(source, text)
    show_diff(source, text)
