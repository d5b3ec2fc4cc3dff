"""Scores and times grammars/technical.hgsl beside Link Grammar. docs/hgsl.md gives the method.

    python benchmarks/text_scores.py TREEBANK.conllu...

It needs `link-parser`, from Debian's package link-grammar.
"""

from __future__ import annotations

import argparse
import random
import re
import resource
import shutil
import subprocess
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from atn_core.corpus.scoring import score
from atn_core.corpus.texts import Sentence, read_text
from atn_core.lisp.values import Value, make_list
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar

GRAMMAR = Path(__file__).parent.parent / "grammars" / "technical.hgsl"
TOKENS = range(5, 41)
FEWEST_TO_SHUFFLE = 8
LINK_OPTIONS = "-constituents=3 -echo=1 -graphics=0 -panic=0 -spell=0 -timeout=2 -verbosity=0"
#: Link Grammar marks a guessed word as `word{?}`, adds a class as in `runs.v`, and braces a word
#: that it has passed over.
_GUESS_MARK = re.compile(r"\{[!?~&].*?\}")
_WORD_CLASS = re.compile(r"(?<=.)\.(#\w+|[a-z]\w?(-\w+)?|ord|adj)$")
_PASSED_OVER = re.compile(r"\{[^\s{}]+\}")


class Result(NamedTuple):
    is_whole: bool
    #: The first parse, or else the best that there is for parts of the sentence.
    trees: Sequence[Value]


class Run(NamedTuple):
    results: list[Result]
    cpu_seconds: float


def run_ours(parser: Parser, texts: list[str]) -> Run:
    began, results = time.process_time(), []
    for text in texts:
        outcome = parser.run(text, fragments=True)
        if outcome.status not in ("parsed", "rejected"):
            raise SystemExit(f"{outcome.status}: {text}")
        results.append(Result(bool(outcome.parses), outcome.values[:1] or outcome.fragments or []))
    return Run(results, time.process_time() - began)


def run_link_grammar(texts: list[str]) -> Run:
    lines, seconds = link_parser(texts)
    results, at = [], 0
    for text in texts:
        at = lines.index(text.strip(), at) + 1
        printed = _GUESS_MARK.sub("", "".join(lines[at : at + 1]))
        if printed.startswith("("):
            results.append(Result(not _PASSED_OVER.search(printed), trees_in(printed)))
        else:
            results.append(Result(False, []))
    return Run(results, seconds - link_parser([])[1])


def link_parser(texts: list[str]) -> tuple[list[str], float]:
    """Its lines, and the CPU time that it took. A leading blank keeps `!` from being a command."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        ["link-parser", "en", *LINK_OPTIONS.split()],
        input="".join(f" {text}\n" for text in texts),
        capture_output=True,
        text=True,
        check=True,
    )
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return [line.strip() for line in done.stdout.splitlines()], seconds


def trees_in(printed: str) -> list[Value]:
    levels: list[list[Value]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", printed):
        if token == "(":
            levels.append([])
        elif token != ")":
            levels[-1].append(_WORD_CLASS.sub("", token))
        elif len(levels) > 1:
            children = levels.pop()
            levels[-1].append(make_list(children))
    return levels[0]


def shuffled(text: str) -> str:
    body = text.rstrip(".?!")
    words = body.split()
    random.Random(text).shuffle(words)
    return " ".join(words) + text[len(body) :]


def figures(sentences: list[Sentence], real: Run, salad: Run) -> list[float]:
    pairs = zip(real.results, sentences, strict=True)
    scores = [(result.is_whole, score(result.trees, each.gold)) for result, each in pairs]
    phrases = sum(each.phrases for _, each in scores)
    missed = sum(len(each.missed) for _, each in scores)
    right = sum(is_whole and not (each.missed or each.crosses) for is_whole, each in scores)
    return [
        100 * sum(result.is_whole for result in real.results) / len(sentences),
        100 * (phrases - missed) / max(phrases, 1),
        100 * right / len(sentences),
        100 * sum(result.is_whole for result in salad.results) / max(len(salad.results), 1),
        1000 * real.cpu_seconds / len(sentences),
    ]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("treebanks", nargs="+", type=Path)
    paths = options.parse_args().treebanks
    if not shutil.which("link-parser"):
        options.error("link-parser is not on the path; install Debian's link-grammar")
    ours = partial(run_ours, Parser(load_grammar(str(GRAMMAR))))
    ours(["Start-up is not timed, so this sentence loads the lexicon."])
    print("| text | sentences | parsed | phrases | right | shuffled | ms |")
    for path in paths:
        read = read_text(str(path), path.read_text("utf-8").splitlines(), "conllu")
        sentences = [each for each in read if len(each.gold) in TOKENS]
        if not sentences:
            options.error(f"{path} has no sentence of {TOKENS[0]} to {TOKENS[-1]} tokens")
        texts = [str(each.text) for each in sentences]
        salad = [shuffled(text) for text in texts if len(text.split()) >= FEWEST_TO_SHUFFLE]
        rows = [figures(sentences, run(texts), run(salad)) for run in (ours, run_link_grammar)]
        cells = " | ".join(f"{a:.0f} / {b:.0f}" for a, b in zip(*rows, strict=True))
        print(f"| {path.stem} | {len(sentences)} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
