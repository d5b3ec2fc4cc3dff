"""`atn graph`."""

from __future__ import annotations

import os

import click

from atn_core.base.errors import AtnError, LimitError
from atn_core.cli.options import grammar_options
from atn_core.cli.output import Output, files_read
from atn_core.cli.terminal import warn
from atn_core.diagrams.diagram import DIRECTIONS, View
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
@click.option(
    "--depth",
    type=click.IntRange(min=1),
    metavar="N",
    help="With --calls, draw those within N pushes of NETWORK.  [default: 1]",
)
@click.option("--no-tests", is_flag=True, help="Show a ? in place of each test.")
@click.option(
    "--direction",
    type=click.Choice(DIRECTIONS, case_sensitive=False),
    help="The way that arcs run.  [default: across]",
)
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
    depth: int | None,
    no_tests: bool,
    direction: str | None,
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
      atn graph english.atn clause --direction down --no-tests -o clause.svg
      atn graph english.atn np --calls --depth 2
      atn graph english.atn --sentence "the pilot landed" -o path.svg
      atn graph english.atn --sentence "the pilot landed" --tree -o tree.svg

    Exits 1 if the sentence is rejected.
    """
    network = network or named
    if tree and (network or calls):
        raise click.UsageError("--tree goes with neither NETWORK nor --calls")
    if depth and not (calls and network):
        raise click.UsageError("--depth needs --calls, and a NETWORK to count from")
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
        view = View(style == "svg", runs_down=direction == "down", has_tests=not no_tests)
        if calls:
            drawn = call_diagram(grammar, events, view, state, depth or 1)
        else:
            drawn = network_diagram(grammar, state, events, view)
        text = diagram_svg(drawn) if style == "svg" else drawn.dot
    written.write(text)
    return 0
