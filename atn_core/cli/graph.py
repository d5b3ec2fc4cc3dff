"""`atn graph`."""

from __future__ import annotations

import os

import click

from atn_core.base.errors import AtnError, LimitError
from atn_core.cli.options import grammar_options
from atn_core.cli.output import Output, files_read
from atn_core.cli.terminal import warn
from atn_core.diagrams.dot import call_diagram, diagram_svg, network_diagram
from atn_core.diagrams.trees import tree_dot, tree_svg
from atn_core.model.state_names import find_state
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from

_FORMATS = {".svg": "svg", ".dot": "dot", ".gv": "dot"}


@click.command("graph")
@click.argument("path", metavar="GRAMMAR")
@click.argument("named", metavar="[NETWORK]", required=False)
@click.option("--network", metavar="NAME", help="The same as NETWORK.")
@click.option("--calls", "--call-graph", is_flag=True, help="Draw which networks push to which.")
@click.option("--sentence", metavar="TEXT", help="Highlight the path of its first parse.")
@click.option("--tree", is_flag=True, help="Draw the parse tree of --sentence instead.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["dot", "svg"], case_sensitive=False),
    help="[default: as --output ends; else svg for a tree and dot for the rest]",
)
@click.option("-o", "--output", metavar="FILE", help="Write here instead of to standard output.")
@click.option("--start", metavar="STATE", help="Parse the sentence from this state.")
@grammar_options
def command(
    path: str,
    named: str | None,
    network: str | None,
    calls: bool,
    sentence: str | None,
    tree: bool,
    style: str | None,
    output: str | None,
    start: str | None,
    lexicons: tuple[str, ...],
    dialect: str | None,
) -> int:
    """Draw networks, the call graph or a parse tree.

    NETWORK is the name of a network, or of a state in it. Without one, all are drawn.

    \b
      atn graph english.atn np -o np.svg
      atn graph english.atn --calls
      atn graph english.atn --sentence "the pilot landed" -o path.svg
      atn graph english.atn --sentence "the pilot landed" --tree -o tree.svg

    Exits 1 if the sentence is rejected.
    """
    network = network or named
    if bool(network) + calls + tree > 1:
        raise click.UsageError("choose one of NETWORK, --calls and --tree")
    if tree and sentence is None:
        raise click.UsageError("--tree needs --sentence")
    extension = os.path.splitext(output or "")[1].lower()
    if not style and extension and extension not in _FORMATS:
        raise click.UsageError(f"{output} does not end in .svg or .dot; choose one with --format")
    style = style or _FORMATS.get(extension, "svg" if tree else "dot")
    grammar = load_grammar(path, settings_from(lexicons, dialect))
    written = Output(output, files_read(grammar))
    grammar.require_sound_syntax()
    if not grammar.states:
        raise AtnError(f"{path} defines no states")
    state = find_state(grammar, network) if network else None
    events, value = [], None
    if sentence is not None:
        outcome = Parser(grammar).run(sentence, start, explain=True, paths=not tree)
        if outcome.error:
            raise outcome.error
        if not outcome.values:
            reasons = outcome.reasons("atn parse --explain")
            warn("\n  ".join([f"no parse: {sentence}", *(each.advised for each in reasons)]))
            return 1
        if not tree and not outcome.paths:
            raise LimitError("the sentence parses, but following its path is past the limits")
        events, value = [] if tree else outcome.paths[0], outcome.values[0]
    if tree:
        text = (tree_svg if style == "svg" else tree_dot)(value, sentence or "")
    else:
        drawn = call_diagram(grammar, events) if calls else network_diagram(grammar, state, events)
        text = diagram_svg(drawn) if style == "svg" else drawn.dot
    written.write(text)
    return 0
