"""Helpers that tests share."""

import json
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_core.project.store import Store

ROOT = Path(__file__).parent.parent
GRAMMARS = ROOT / "grammars"
CORPUS = ROOT.parent / "shared" / "corpus"
BIN = Path(sys.executable).parent

needs_corpus = pytest.mark.skipif(
    not CORPUS.is_dir(), reason="other people's grammars are not in ../shared/corpus"
)


def corpus_cases(name):
    path = CORPUS / name
    return (
        [json.loads(line) for line in path.read_text("utf-8").splitlines()] if path.exists() else []
    )


def grammar_from(text, lexicon=None, dialect=None, name="test.atn"):
    """The model of a grammar given as text. No file is written."""
    store = Store()
    store.set_text(name, textwrap.dedent(text))
    if lexicon is not None:
        store.set_text("test.dic", textwrap.dedent(lexicon))
    return load_grammar(name, settings_from(["test.dic"] * (lexicon is not None), dialect), store)


def parser_from(text, lexicon=None, dialect=None, engine="compiled", limits=None):
    return Parser(grammar_from(text, lexicon, dialect), engine, limits)


def all_parses(parser, sentence, start=None):
    """Every parse as printed. A limit or an error fails the test."""
    outcome = parser.run(sentence, start, most=None)
    assert outcome.error is None, str(outcome.error)
    return outcome.parses


def run(command, *arguments, input=None, cwd=None, **options):
    """Runs an installed command, such as `atn`, as a real process."""
    return subprocess.run(
        [BIN / command, *map(str, arguments)],
        input=input,
        cwd=cwd,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        **options,
    )


def starting_with(method, parser):
    """The parser, made to skip the ways of searching before `method` where its grammar allows."""
    parser.searcher.compiled.first_method = method
    return parser


def _last_in_tutorial(title):
    text = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    return text.rpartition(f"title={title}\n")[2].partition("```")[0]


#: The tutorial's finished grammar without its examples, and its words.
TUTORIAL_GRAMMAR = _last_in_tutorial("flight.atn").partition(";>>")[0]
TUTORIAL_LEXICON = _last_in_tutorial("flight.dic")
