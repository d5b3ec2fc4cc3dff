"""Tags choose among a word's senses, and make those that it lacks."""

import pytest

from atn_core.lexicon.tags import Token, tagged_sentence
from atn_core.lisp.values import sym
from tests.support import all_parses, parser_from

GRAMMAR = """
(s (cat n t (setr v (list 'n * (checkf number lex))) (to e))
   (cat v t (setr v (list 'v * (getf tns))) (to e))
   (cat wh t (setr v 'wh) (to e))
   (cat sym t (setr v 'sym) (to e))
   (wrd not t (setr v 'not) (to e)))
(e (pop $v t))
"""
WORDS = "(saw n -s v (see (tns past)) wh *)"


@pytest.mark.parametrize(
    ("token", "expected"),
    [
        (Token("saw"), ["(N SAW SG)", "(V SEE PAST)", "WH"]),
        (Token("saw", ("PUNCT",)), ["(N SAW SG)", "(V SEE PAST)", "WH"]),
        (Token("saw", ("VBD",)), ["(V SEE PAST)", "WH"]),
        (Token("saw", ("noun",)), ["(N SAW SG)", "WH"]),
        (Token("saw", ("SYM",)), ["SYM"]),
        (Token("saw", ("MINE",)), ["(V SEE PAST)"]),
        (Token("geese", ("NNS",)), ["(N GEESE PL)"]),
        (Token("Geese", ("PROPN",), "goose", "Number=Plur"), ["(N GOOSE PL)"]),
        (Token("ran", ("VERB",), "run", "Mood=Ind|Tense=Past"), ["(V RUN PAST)"]),
        (Token("n't", ("PART",)), ["NOT"]),
    ],
)
def test_the_senses_of_a_tagged_word(engine, token, expected):
    parser = parser_from(GRAMMAR, WORDS, engine=engine)
    parser.tags.chosen = {"MINE": [sym("V")]}
    assert all_parses(parser, tagged_sentence(token.text, [token])) == expected
    assert len(all_parses(parser, "saw")) == 3
    assert all_parses(parser, "geese") == []


def test_a_gatn_grammar_gets_the_features_of_sneps(engine):
    grammar = "(s (cat n t (setr v (list * (getf num))) (to e))) (e (pop v t))"
    parser = parser_from(grammar, dialect="gatn", engine=engine)
    sentence = tagged_sentence("geese", [Token("geese", ("NNS",), "goose")])
    assert all_parses(parser, sentence) == ['("goose" PLUR)']
