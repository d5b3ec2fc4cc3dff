"""`atn extend`."""

from __future__ import annotations

import asyncio
import sys

import click

from atn_core.cli.diff import show_diff
from atn_core.cli.options import grammar_options
from atn_core.cli.terminal import one_line, say, warn
from atn_core.examples.reader import grammar_examples
from atn_core.examples.runner import run_examples
from atn_core.model.grammar import Grammar
from atn_core.model.state_names import find_state
from atn_core.netedi.extend import extend, new_network
from atn_core.netedi.repair import edited_texts, is_sentence, repair
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_core.syntax.source import Edit
from atn_core.syntax.writing import require_writable, write_source


@click.command("extend")
@click.argument("path", metavar="GRAMMAR")
@click.argument("words", metavar="[NETWORK] PATTERN", nargs=-1, required=True)
@click.option("--network", "--state", "--start", metavar="NAME", help="The same as NETWORK.")
@click.option("--sentence", "as_sentence", is_flag=True, help="Take PATTERN as a sentence.")
@click.option("--new", metavar="NAME", help="Put the new arcs in a new network.")
@click.option("--diff", "--dry-run", "only_show", is_flag=True, help="Leave the file as it is.")
@click.option("--yes", "-y", is_flag=True, help="Do not ask before a change for a sentence.")
@grammar_options
def command(
    path: str,
    words: tuple[str, ...],
    network: str | None,
    as_sentence: bool,
    new: str | None,
    only_show: bool,
    yes: bool,
    lexicons: tuple[str, ...],
    dialect: str | None,
) -> None:
    """Add the arcs and states that a network lacks for a pattern or a sentence.

    NETWORK names a network or a state; by default it is the start state. In PATTERN, a word is a
    WRD arc, &name pushes to that network, and (:type label [test] action...) is any arc. Words of
    the lexicon without parentheses are a sentence, for which categories and networks are used.
    The file is rewritten, and the change is shown.

    \b
      atn extend english.atn '(show me (:cat det) &np)'
      atn extend english.atn np '(all of &np)' --diff
      atn extend flight.atn 'the pilot landed on the plane' --new pp
    """
    if len(words) > (1 if network else 2):
        raise click.UsageError("put the pattern in quotes, as in '(show me &np)'")
    grammar = load_grammar(path, settings_from(lexicons, dialect))
    network, text = network or (words[0] if words[1:] else None), words[-1]
    start = find_state(grammar, network) if network else None
    remark, edits = "", list[Edit]()
    if as_sentence := as_sentence or is_sentence(grammar, text):
        if found := asyncio.run(repair(grammar, text, start, new, _test)):
            edits, remark = found[0].edits, f"with {found[0].summary}, it parses as {found[1]}"
    elif new and network:
        raise click.UsageError("a pattern goes into NETWORK or into a --new one, not both")
    else:
        edits = new_network(grammar, new, text) if new else extend(grammar, text, start)
    if not edits:
        has = "accepts this sentence" if as_sentence else "has this pattern"
        (warn if only_show else say)(f"nothing to add: the network {has} already")
        return
    texts = edited_texts(edits)
    for source, edited in texts.items():
        if not only_show:
            require_writable(source.path)
        show_diff(source, edited)
    if remark:
        warn(one_line(remark))
    asks = as_sentence and not yes and sys.stdin.isatty() and sys.stdout.isatty()
    if not only_show and (not asks or click.confirm("Make this change?", default=True)):
        for source, edited in texts.items():
            write_source(source, edited)


async def _test(grammar: Grammar, numbers: list[int]) -> list[tuple[bool, str | None]]:
    examples = grammar_examples(grammar)
    chosen = [examples[number] for number in numbers]
    results = run_examples(Parser(grammar), examples, only=chosen, coverage=False)
    return [(result.passed, result.actual) for result in results]
