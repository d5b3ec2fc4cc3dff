import random
import re

import pytest

from atn_core.frontends.hgsl.export import to_atn
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import GRAMMARS, corpus_cases, needs_corpus, parser_from, run

PATH = GRAMMARS / "technical.hgsl"


@pytest.fixture(scope="module")
def parser():
    return Parser(load_grammar(str(PATH)))


def phrases(parser, sentence, network):
    """The words under each node of this network in the first tree."""
    outcome = parser.run(sentence)
    assert outcome.status == "parsed"
    found, open_nodes = [], []
    for opened, word in re.findall(r"\((\S+)|(\|.+?\||[^\s()]+)|\)", outcome.parses[0]):
        if opened:
            open_nodes.append((opened, []))
        elif word:
            for _, words in open_nodes:
                words.append(word.strip("|").lower())
        elif (node := open_nodes.pop())[0] == network:
            found.append(" ".join(node[1]))
    return found


def test_it_is_clean_and_its_examples_pass():
    for command in (["atn-check", "--strict", PATH.with_suffix(".dic")], ["atn", "test"]):
        done = run(*command, PATH)
        assert done.returncode == 0, done.stdout + done.stderr


def test_the_lexicon_has_two_thousand_roots(parser):
    dictionary = parser.grammar.dictionaries[0]
    roots = {e.word for e in dictionary.entries if any(r.root is None for r in e.readings)}
    assert len(roots) > 2_000


@needs_corpus
@pytest.mark.parametrize(
    ("opening", "network", "expected"),
    [
        ("Given", "#COMMAND", "compute the gain or loss and output power"),
        ("Given", "#NP", "the input power in watts"),
        ("Given", "#NOMINAL", "logarithm table"),
        ("In order", "#SUBJECT", "all art work requests leaving and returning to the ipdd"),
        ("In order", "#SUBJECT", "the following procedures"),
        ("In order", "#GERUND", "submitting audio-visual production requests"),
        ("Due to", "#NP", "the technical nature of these performance tests"),
        (
            "Due to",
            "#THAT-CLAUSE",
            "that the proctor be qualified to teach this course of instruction",
        ),
        ("Identify", "#OBJECT", "a drug offender"),
        ("Identify", "#REDUCED", "as specified in applicable publications"),
    ],
)
def test_the_hard_sentences_of_the_report(parser, opening, network, expected):
    sentences = (case["sentence"] for case in corpus_cases("hgsl/technical.jsonl") if case["first"])
    assert expected in phrases(parser, next(s for s in sentences if s.startswith(opening)), network)


@pytest.mark.parametrize(
    ("sentence", "subjects"),
    [
        ("The pump moves water.", ["the pump"]),
        ("All log files record errors.", ["all log files"]),
        ("The manual states that the limit is fixed.", ["the manual", "the limit"]),
        ("The fan runs until the temperature falls.", ["the fan", "the temperature"]),
        ("A valve stuck in this position causes a leak.", ["a valve stuck in this position"]),
    ],
)
def test_the_first_tree_is_the_likely_one(parser, sentence, subjects):
    assert phrases(parser, sentence, "#SUBJECT") == subjects


def test_word_salad_is_rejected(parser):
    sentence = "If the pressure in the tank is too high, the operator must open a drain valve."
    words = sentence.removesuffix(".").split()
    assert parser.run(" ".join(words)).status == "parsed"
    generator = random.Random(0)
    salads = [" ".join(generator.sample(words, len(words))) for _ in range(50)]
    assert {parser.run(salad).status for salad in salads} == {"rejected"}


def test_its_export_gives_the_same_trees(parser):
    exported = parser_from(to_atn(parser.grammar), PATH.with_suffix(".dic").read_text("utf-8"))
    for sentence in re.findall(r"^;>> \*?(.*)", PATH.read_text("utf-8"), re.MULTILINE):
        ours, theirs = (each.run(sentence, most=3) for each in (parser, exported))
        assert (theirs.status, theirs.parses) == (ours.status, ours.parses)
