"""`atn generate`."""

from __future__ import annotations

import random
from itertools import islice

import click

from atn_core.base.limits import MAX_WORDS
from atn_core.cli.options import grammar_options
from atn_core.cli.terminal import one_line, say, warn
from atn_core.generation.sentences import NoSentenceError, generate
from atn_core.project.loader import load_grammar, settings_from

_LENGTH = click.IntRange(0, MAX_WORDS)


@click.command("generate", context_settings={"show_default": True})
@click.argument("path", metavar="GRAMMAR")
@click.option("-n", "--count", type=click.IntRange(0), default=10, help="How many sentences.")
@click.option("--seed", type=int, help="The same seed gives the same sentences.  [default: random]")
@click.option("--min-words", "shortest", type=_LENGTH, default=1, help="The shortest sentence.")
@click.option(
    "--max-words", "--max-length", "longest", type=_LENGTH, default=20, help="The longest."
)
@click.option("--unique", is_flag=True, help="Stop short of the count instead of repeating any.")
@click.option("--start", metavar="STATE", help="Generate what this state's network accepts.")
@grammar_options
def command(
    path: str,
    count: int,
    seed: int | None,
    shortest: int,
    longest: int,
    unique: bool,
    start: str | None,
    lexicons: tuple[str, ...],
    dialect: str | None,
) -> int:
    """Print random sentences that GRAMMAR accepts.

    Each has been parsed before it is printed. Sentences repeat only when no new one can be found.

    \b
      atn generate english.atn -n 20 --seed 1 --max-words 8

    Exits 1 if there is none.
    """
    if shortest > longest:
        raise click.UsageError(f"--min-words is {shortest}, but --max-words is only {longest}")
    grammar = load_grammar(path, settings_from(lexicons, dialect))
    seed = random.getrandbits(64) if seed is None else seed
    found = []
    try:
        for sentence in islice(generate(grammar, seed, shortest, longest, start), count):
            found.append(sentence)
            say(sentence)
    except NoSentenceError as error:
        warn(one_line(f"{path}: {error}"))
        return 1
    if len(found) < count:
        warn(f"found only {len(found)} different sentence{'s' * (len(found) != 1)}")
        repeats = random.Random(seed)
        for _ in range(0 if unique else count - len(found)):
            say(repeats.choice(found))
    return 0
