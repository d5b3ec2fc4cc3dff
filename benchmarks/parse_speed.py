"""How fast parsing is, against its targets. Every figure includes tokenising."""

from __future__ import annotations

import json
import math
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from peers import ContextFree, lark_earley, nltk_chart

import atn_core
from atn_core.examples.reader import grammar_examples
from atn_core.parsing.parser import ENGINES, Parser
from atn_core.project.loader import load_grammar

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT.parent / "shared" / "corpus"
ENGLISH = ROOT / "grammars" / "english.atn"
ROUNDS = 7


class Row(NamedTuple):
    work: str
    figure: str
    target: str
    is_met: bool


def seconds(*works: Callable[[], object], rounds: int = ROUNDS) -> list[float]:
    """The least CPU time of each, taken in turns after one run to warm up."""
    repeats = []
    for work in works:
        work()
        repeats.append(math.ceil(0.05 / max(_timed(work, 1), 1e-5)))
    times = [[_timed(*pair) for pair in zip(works, repeats, strict=True)] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def _timed(work: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def each(function: Callable[[Any], object], items: Sequence[Any]) -> Callable[[], object]:
    return lambda: [function(item) for item in items]


def cases(name: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in (CORPUS / name).read_text("utf-8").splitlines()]


def against_interpreter(
    path: Path, sentences: list[str], lexicon: Path | None = None
) -> Iterator[Row]:
    grammars = [atn_core.load(path, lexicon, engine=engine) for engine in ENGINES]
    ways = {
        "first parse": [grammar.parse for grammar in grammars],
        "all parses": [lambda s, grammar=grammar: list(grammar.parses(s)) for grammar in grammars],
    }
    for way, functions in ways.items():
        fast, slow = seconds(*(each(function, sentences) for function in functions))
        figure = f"{slow / fast:.1f}× ({fast / len(sentences) * 1e6:.0f} µs a sentence)"
        yield Row(f"{path.name}, {way}", figure, "≥ 10× the interpreter", slow / fast >= 10)


def against_peers() -> Iterator[Row]:
    path = CORPUS / "hgsl" / "technical.hgsl"
    long = [case for case in cases("hgsl/technical.jsonl") if len(case["sentence"].split()) > 20]
    sentences = [case["sentence"] for case in long]
    grammar, equivalent = (
        atn_core.load(path),
        ContextFree(Parser(load_grammar(str(path))), sentences),
    )
    tokens = [equivalent.tokens(sentence) for sentence in sentences]
    peers = [lark_earley(equivalent), nltk_chart(equivalent)]
    for peer in peers:
        assert list(map(peer, tokens)) == [bool(case["first"]) for case in long]
    ratios, ours_in_all, best_in_all = [], 0.0, 0.0
    for sentence, words in zip(sentences, tokens, strict=True):
        works = [each(grammar.parse, [sentence]), *(each(peer, [words]) for peer in peers)]
        ours, *theirs = seconds(*works, rounds=3)
        ratios.append(min(theirs) / ours)
        ours_in_all, best_in_all = ours_in_all + ours, best_in_all + min(theirs)
    ratio = best_in_all / ours_in_all
    figure = (
        f"{ratio:.0f}× ({ours_in_all / len(long) * 1e3:.2f} ms against "
        f"{best_in_all / len(long) * 1e3:.0f} ms a sentence; the least is {min(ratios):.0f}×)"
    )
    yield Row("technical.hgsl, over 20 words", figure, "≥ 50× Lark and NLTK", ratio >= 50)


def rejection(work: str, path: Path, sentence_for: Callable[[int], str]) -> Iterator[Row]:
    grammar = atn_core.load(path)
    sentences = [sentence_for(k) for k in (10, 20, 40)]
    assert not any(map(grammar.parse, sentences))
    times = seconds(*(each(grammar.parse, [sentence]) for sentence in sentences), rounds=3)
    lengths = [len(sentence.split()) for sentence in sentences]
    power = max(math.log(times[i + 1] / times[i], lengths[i + 1] / lengths[i]) for i in (0, 1))
    figure = f"{', '.join(f'{t * 1e3:.1f}' for t in times)} ms; power {power:.1f}"
    is_met = power <= 3 and times[-1] < 1
    yield Row(f"{work}, k = 10, 20, 40", figure, "power ≤ 3; within 1 s", is_met)


def scaling(sentences: list[str]) -> Iterator[Row]:
    def run(count: int) -> tuple[float, int]:
        command = [sys.executable, "-m", "atn_core", "parse", str(ENGLISH), "--format", "json"]
        with tempfile.TemporaryFile() as lines:
            for index in range(count):
                lines.write(f"{sentences[index % len(sentences)]}\n".encode())
            lines.seek(0)
            quiet = subprocess.DEVNULL
            process = subprocess.Popen(command, stdin=lines, stdout=quiet, stderr=quiet)
            usage = os.wait4(process.pid, 0)[2]
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss

    (start_up, _), (few, low), (many, high) = run(200), run(20_200), run(200_200)
    growth, memory = (many - start_up) / (few - start_up), high / low
    figure = f"{growth:.1f}× the time, {memory:.2f}× the peak memory"
    yield Row("20,000 and 200,000 sentences", figure, "10×, 1×", growth < 11.5 and memory < 1.1)


def rows() -> Iterator[Row]:
    english = [example.sentence for example in grammar_examples(load_grammar(str(ENGLISH)))]
    english = [each for each in english if not {"and", "or", "but"} & {*each.strip(".").split()}]
    # First, since a process starts out with the peak memory of the one that started it.
    yield from scaling(english)
    yield from against_interpreter(ENGLISH, english)
    yield from rejection(
        "english.atn, bad agreement",
        ENGLISH,
        lambda k: "the pilots" + " of the engine" * k + " lands",
    )
    if not CORPUS.is_dir():
        print("The other benchmarks need the grammars in ../shared/corpus.")
        return
    sample = CORPUS / "planes" / "sample.atn"
    yield from against_interpreter(sample, [c["sentence"] for c in cases("planes/sample.jsonl")])
    yield from rejection(
        "sample.atn, stray word",
        sample,
        lambda k: "I see the records" + " of the engine" * k + " the",
    )
    sentences = [case["sentence"] for case in cases("gatn/tree.jsonl")[:12]]
    gatn = CORPUS / "gatn"
    yield from against_interpreter(gatn / "tree-grammar.atn", sentences, gatn / "qa-lexicon.lisp")
    yield from against_peers()


def main() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for row in rows():
        verdict = "met" if row.is_met else "MISSED"
        print(f"{row.work:<44} {verdict:<7}{row.figure}  [{row.target}]", flush=True)


if __name__ == "__main__":
    main()
