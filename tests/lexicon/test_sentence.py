"""From a sentence to words."""

import pytest

from atn_core.lexicon.describing import unknown_words
from tests.support import parser_from

ECHO = "(defstate s (wrd e.g. t (addr x *) (to s)) (to s (not (wrd e.g.)) (addr x *)) (pop $x))"
WORDS = """
    (and/or conj *) (don't v *) (etc. adv *) (x-ray n -s) (|'s| poss *) (naïve adj *)
    (straße n -s) (c++ n *)
"""


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("  The\tDog \n", "THE DOG"),
        ("this and/or that", "THIS AND/OR THAT"),
        ("his/her", "HIS / HER"),
        ("(and/or)", "|(| AND/OR |)|"),
        ("Don't!", "|DON'T| !"),
        ("don’t", "|DON'T|"),
        ("won't", "WON |'| T"),
        ("the pilot's", "THE PILOT |'S|"),
        ("actions, examinees'", "ACTIONS |,| EXAMINEES |'|"),
        ("nuts etc., e.g. these.", "NUTS ETC. |,| E.G. THESE |.|"),
        ("x-rays, c++.", "X-RAYS |,| C++ |.|"),
        ("tail-number", "TAIL NUMBER"),
        ("a - b -- c pre-", "A - B - - C PRE -"),
        ("5-10", "5 10"),
        ("-5, (-2.5) .5;", "-5 |,| |(| -2.5 |)| 0.5 |;|"),
        ("1,250,000 in 1973.", "1250000 IN 1973 |.|"),
        ("1,2,3 or 3.5.", "1 |,| 2 |,| 3 OR 3.5 |.|"),
        ("3/4 on 12/25/1973", "3/4 ON 12 / 25 / 1973"),
        ("1.2.3", "1 |.| 2 |.| 3"),
        ("1/0", "1 / 0"),
        ("$5 or 10% for A7", "$ 5 OR 10 % FOR A7"),
        ("wait...5", "WAIT |.| |.| |.| 5"),
        ("“so”\u00a0‘be’ it", "|\"| SO |\"| |'| BE |'| IT"),
        ("ﬁne hy\u00adphen\ufeff\x1a", "FINE HYPHEN"),
        ("nai\u0308ve Straße", "NAÏVE STRAßE"),
        ("Привет, мир", "ПРИВЕТ |,| МИР"),
        ("नमस्ते दुनिया। 你好。", "नमस्ते दुनिया । 你好 。"),
        ("¿qué?", "¿ QUÉ ?"),
    ],
)
def test_splitting(parses, sentence, expected):
    assert parses(ECHO, sentence, WORDS) == [f"({expected})"]


def test_a_hyphen_that_is_a_word_is_kept(parses):
    assert parses(ECHO, "tail-number", "(- punct *)") == ["(TAIL - NUMBER)"]


def test_the_word_nil_does_not_end_the_sentence(parses):
    assert parses("(defstate s (to s lex (setr n (1+ (or $n 0)))) (pop $n))", "nil t nil") == ["3"]


READINGS = """
    ((united states) usa) ((united states of america) usa) (united substitute ((joined)))
    (didn't substitute ((did not))) (? substitute (nil)) ((and / or) and-or)
    (craft substitute ((plane) (boat))) ((not once) never)
"""


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("united states", ["(USA)", "(JOINED STATES)", "(UNITED STATES)"]),
        (
            "united states of america",
            [
                "(USA)",
                "(USA OF AMERICA)",
                "(JOINED STATES OF AMERICA)",
                "(UNITED STATES OF AMERICA)",
            ],
        ),
        ("we didn't", ["(WE DID NOT)", "(WE |DIDN'T|)"]),
        ("didn't once", ["(DID NEVER)", "(DID NOT ONCE)", "(|DIDN'T| ONCE)"]),
        ("so?", ["(SO)", "(SO ?)"]),
        ("?", ["NIL", "(?)"]),
        ("craft", ["(PLANE)", "(BOAT)", "(CRAFT)"]),
        ("and/or", ["(AND-OR)", "(AND / OR)"]),
    ],
)
def test_compounds_then_substitutes_then_the_word(parses, sentence, expected):
    assert parses(ECHO, sentence, READINGS) == expected


def test_a_reading_is_chosen_before_any_arc_is_tried(parses):
    grammar = """
        (defstate s (to e t (setr x (list 1 *))) (to e t (setr x (list 2 *))))
        (defstate e (pop $x))
    """
    assert parses(grammar, "united", READINGS) == [
        "(1 JOINED)",
        "(2 JOINED)",
        "(1 UNITED)",
        "(2 UNITED)",
    ]


def test_unknown_words():
    reader = parser_from(ECHO, READINGS).reader
    sentence = "United States, e.g. 50 states of zork?"
    assert unknown_words(reader, sentence) == [",", "STATES", "OF", "ZORK"]
