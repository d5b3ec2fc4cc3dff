"""Which false tests lead an explanation, and which are folded."""

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import GRAMMARS


@pytest.fixture(scope="module")
def parsers():
    return {n: Parser(load_grammar(str(GRAMMARS / n))) for n in ("english.atn", "technical.hgsl")}


@pytest.mark.parametrize(
    ("grammar", "sentence", "blamed"),
    [
        ("technical.hgsl", "The ¤ shall log all errors.", []),
        ("technical.hgsl", "The system shall shall log all errors.", []),
        ("technical.hgsl", "The system shall logs errors.", ["< checkf untensed lex 'verb >"]),
        ("english.atn", "the dog slept the cat", ["(takes-object)", "(checkf that-clause"]),
        ("english.atn", "the dog slept than", []),
        ("english.atn", "what did the dog see the cat", ["(pop (build-clause)"]),
    ],
)
def test_only_what_could_have_taken_the_word_is_blamed(parsers, grammar, sentence, blamed):
    reasons = parsers[grammar].run(sentence, explain=True).explanation
    causes = [each.span.text for each in reasons if each.span and not each.is_detail]
    assert len(causes) == len(blamed)
    assert all(map(str.startswith, causes, blamed))
    assert reasons[-1].is_detail
    assert reasons == sorted(reasons, key=lambda each: each.is_detail)
