"""How much real manual prose grammars/technical.hgsl parses. docs/hgsl.md gives the method.

    python benchmarks/technical_coverage.py FOLDER --set tuning|held-out [--show]

FOLDER keeps the Debian packages, which `apt-get download` fetches if they are not there.
"""

from __future__ import annotations

import argparse
import random
import re
import subprocess
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar

GRAMMAR = Path(__file__).parent.parent / "grammars" / "technical.hgsl"
SEED = 1987
FEWEST_WORDS, MOST_WORDS = 5, 40
#: Each package, and where its English pages are.
SETS = {
    "tuning": {
        "debian-handbook": "usr/share/doc/debian-handbook/html/en-US/*.html",
        "debian-reference-en": "usr/share/debian-reference/*.en.html",
        "maint-guide": "usr/share/doc/maint-guide/html/*.en.html",
    },
    "held-out": {
        "aptitude-doc-en": "usr/share/doc/aptitude/html/en/*.html",
        "debian-faq": "usr/share/doc/debian/FAQ/*.en.html",
        "debian-policy": "usr/share/doc/debian-policy/policy.html/*.html",
        "developers-reference": "usr/share/developers-reference/*.html",
        "installation-guide-amd64": "usr/share/doc/installation-guide-amd64/en/*.html",
    },
}
_SENTENCE_BREAK = re.compile(r"(?<=[.?!])(?<!e\.g\.)(?<!i\.e\.) (?=[A-Z])")
_BLOCKS = ("p", "div", "pre", "ul", "ol", "dl", "table")


class Paragraphs(HTMLParser):
    """The text of each paragraph. File names and commands inside one stay as they are."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self._is_inside = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _BLOCKS:
            self._is_inside = tag == "p" or ("class", "para") in attrs
            self.texts.append("")

    def handle_endtag(self, tag: str) -> None:
        self._is_inside &= tag not in _BLOCKS

    def handle_data(self, data: str) -> None:
        if self._is_inside:
            self.texts[-1] += data


def sentences_of(folder: Path, package: str, pages: str) -> set[str]:
    if not (folder / package).is_dir():
        if not any(folder.glob(f"{package}_*.deb")):
            subprocess.run(["apt-get", "download", package], cwd=folder, check=True)
        archive = max(folder.glob(f"{package}_*.deb"))
        subprocess.run(["dpkg-deb", "--extract", archive, folder / package], check=True)
    paragraphs = Paragraphs()
    for page in (folder / package).glob(pages):
        paragraphs.feed(page.read_text("utf-8", errors="replace"))
    found = {
        sentence
        for text in paragraphs.texts
        for sentence in _SENTENCE_BREAK.split(" ".join(text.split()))
        if re.fullmatch(r"[A-Z].*[.?!]", sentence)
        if FEWEST_WORDS <= len(sentence.split()) <= MOST_WORDS
    }
    if not found:
        raise SystemExit(f"{package} has no sentences in {pages}")
    return found


def draw(folder: Path, name: str, size: int) -> list[str]:
    """As many from each manual of the set. None that is held out stands in a tuning manual."""
    generator = random.Random(SEED)
    seen = set()
    if name != "tuning":
        seen = set().union(*(sentences_of(folder, *manual) for manual in SETS["tuning"].items()))
    pools = [sorted(sentences_of(folder, *manual) - seen) for manual in SETS[name].items()]
    return [sentence for pool in pools for sentence in generator.sample(pool, size // len(pools))]


def verdict(parser: Parser, sentence: str) -> tuple[str, str]:
    """What became of a sentence, with its unknown words or its first tree."""
    words = [str(lexeme.value) for lexeme in parser.reader.split(sentence)]
    if unknown := [word for word in words if not parser.reader.knows(word)]:
        return "has an unknown word", " ".join(unknown)
    outcome = parser.run(sentence)
    return outcome.status, "".join(outcome.parses)


def shuffled(sentence: str, generator: random.Random) -> str:
    words = sentence[:-1].split()
    return " ".join(generator.sample(words, len(words))) + sentence[-1]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("folder", type=Path)
    options.add_argument("--set", choices=SETS, default="tuning")
    options.add_argument("--size", type=int, default=100)
    options.add_argument("--show", action="store_true", help="print each sentence and its result")
    arguments = options.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    parser, generator = Parser(load_grammar(str(GRAMMAR))), random.Random(SEED)
    totals: Counter[str] = Counter()
    salads: Counter[str] = Counter()
    for sentence in draw(arguments.folder, arguments.set, arguments.size):
        status, detail = verdict(parser, sentence)
        totals[status] += 1
        if status == "parsed":
            salads[verdict(parser, shuffled(sentence, generator))[0]] += 1
        if arguments.show:
            print(f"{status}: {sentence}\n    {detail}")
    for title, counts in ((arguments.set, totals), ("those that parse, shuffled", salads)):
        print(f"{title}: {counts.total()} sentences")
        for status, count in counts.most_common():
            print(f"{count:6} {status}")


if __name__ == "__main__":
    main()
