"""Other people's grammars give the results recorded for them."""

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from tests.support import CORPUS, all_parses, corpus_cases, needs_corpus, parser_from

pytestmark = needs_corpus


def corpus_parser(grammar, lexicon, engine):
    settings = settings_from([str(CORPUS / lexicon)] if lexicon else [])
    return Parser(load_grammar(str(CORPUS / grammar), settings), engine)


def cases(name, keep=lambda case: True):
    kept = [case for case in corpus_cases(name) if keep(case)]
    return pytest.mark.parametrize("case", kept, ids=[case["sentence"][:40] for case in kept])


def first_parse(parser, sentence, start=None):
    outcome = parser.run(sentence, start)
    assert outcome.error is None, str(outcome.error)
    return outcome.parses[0] if outcome.parses else None


@cases("planes/sample.jsonl")
def test_planes_sample(case, engine):
    parser = corpus_parser("planes/sample.atn", None, engine)
    assert all_parses(parser, case["sentence"]) == case["parses"]


@cases("hgsl/technical.jsonl", lambda case: case["first"])
def test_hgsl_first_tree(case, engine):
    parser = corpus_parser("hgsl/technical.hgsl", None, engine)
    assert first_parse(parser, case["sentence"]) == case["first"]


@cases("gatn/tree.jsonl")
def test_sneps_tree_grammar(case, engine):
    parser = corpus_parser("gatn/tree-grammar.atn", "gatn/qa-lexicon.lisp", engine)
    assert first_parse(parser, case["sentence"]) == case["first"]


@pytest.mark.parametrize("mode", ["flat", "trees"])
@cases("gatn/probes.jsonl", lambda case: not case.get("quirk"))
def test_sneps_probe(case, mode, engine):
    text = (CORPUS / "gatn/probes.atn").read_text("utf-8")
    text += "(flat (jump s t)) (trees (jump s t (setf *parse-trees* t)))"
    lexicon = (CORPUS / "gatn/probes-lexicon.lisp").read_text("utf-8")
    parser = parser_from(text, lexicon, engine=engine)
    assert first_parse(parser, case["sentence"], start=mode) == case[mode]


@cases("hgsl/technical.jsonl")
def test_hgsl_count(case, engine):
    parser = corpus_parser("hgsl/technical.hgsl", None, engine)
    assert parser.run(case["sentence"], count=True).count == case["count"]


@cases("hgsl/technical.jsonl", lambda case: not case["first"])
def test_hgsl_rejection(case):
    parser = corpus_parser("hgsl/technical.hgsl", None, "compiled")
    assert first_parse(parser, case["sentence"]) is None


def test_sneps_dialogue(engine):
    parser = corpus_parser("gatn/qa-grammar.atn", "gatn/qa-lexicon.lisp", engine)
    for case in corpus_cases("gatn/qa.jsonl"):
        outcome = parser.run(case["sentence"])
        assert outcome.error is None, str(outcome.error)
        assert ([*outcome.parses, None][0], outcome.printed) == (case["first"], case["printed"])
