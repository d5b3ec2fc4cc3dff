import random
import re

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import GRAMMARS, corpus_cases, needs_corpus, run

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


def test_it_is_clean():
    done = run("atn-check", "--strict", PATH.with_suffix(".dic"), PATH)
    assert done.returncode == 0, done.stdout + done.stderr


def test_its_examples_pass_and_take_nine_arcs_in_ten():
    done = run("atn", "test", PATH)
    assert done.returncode == 0, done.stdout + done.stderr
    taken, arcs = map(int, re.search(r"(\d+) of (\d+) are taken", done.stdout).groups())
    assert taken >= 0.9 * arcs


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
        (
            "The bell rings, the gate drops, and the train stops.",
            ["the bell", "the gate", "the train"],
        ),
        ("The Find window lists REQ-12.", ["the find window"]),
        ("Zorblat, the mayor of Quux, resigned.", ["zorblat , the mayor of quux ,"]),
    ],
)
def test_the_first_tree_is_the_likely_one(parser, sentence, subjects):
    assert phrases(parser, sentence, "#SUBJECT") == subjects


@pytest.mark.parametrize(
    ("sentence", "objects"),
    [
        ("Put the cover on the bench.", ["the cover"]),
        ("Restrict access to the vault.", ["access to the vault"]),
        ("Book a train from York to Leeds on Monday.", ["a train from york to leeds on monday"]),
        ("Check the seal before closing the lid.", ["the seal", "the lid"]),
    ],
)
def test_a_phrase_goes_to_the_word_that_asks_for_it(parser, sentence, objects):
    assert phrases(parser, sentence, "#OBJECT") == objects


def test_word_salad_is_rejected(parser):
    sentence = "If the pressure in the tank is too high, the operator must open a drain valve."
    words = sentence.removesuffix(".").split()
    assert parser.run(" ".join(words)).status == "parsed"
    generator = random.Random(0)
    salads = [" ".join(generator.sample(words, len(words))) for _ in range(50)]
    assert {parser.run(salad).status for salad in salads} == {"rejected"}


def test_its_export_gives_the_same_trees(parser, tmp_path):
    assert run("atn", "compile", PATH, "--to", "atn", "-o", tmp_path / "g.atn").returncode == 0
    exported = Parser(load_grammar(str(tmp_path / "g.atn")))
    examples = re.findall(r"^;>> \*?(.*)", PATH.read_text("utf-8"), re.MULTILINE)
    for sentence in random.Random(0).sample(examples, 90):
        ours, theirs = (each.run(sentence, most=3) for each in (parser, exported))
        assert (theirs.status, theirs.parses) == (ours.status, ours.parses)
