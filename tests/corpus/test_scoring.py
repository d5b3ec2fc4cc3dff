"""Trees against dependencies."""

import pytest

from atn_core.corpus.scoring import score
from atn_core.corpus.texts import Dependent
from tests.support import parser_from

GOLD = [
    Dependent(*word)
    for word in [
        *[("The", 2, "det"), ("dog", 3, "nsubj"), ("saw", 0, "root")],
        *[("a", 5, "det"), ("cat", 3, "obj"), (".", 3, "punct")],
    ]
]


@pytest.mark.parametrize(
    ("tree", "missed", "crosses"),
    [
        ("(s (np the dog) (vp saw (np a cat)) |.|)", (), False),
        ("(s (np the dog) (vp saw (np a cat |.|)))", (), False),
        ("(s (np the dog) (vp see (np a cat)))", (), False),
        ("(s the dog saw (np a cat))", ("The dog",), False),
        ("(s (np the dog) (vp saw a) cat)", ("a cat",), True),
    ],
)
def test_phrases_and_crossings(tree, missed, crosses):
    trees = parser_from(f"(s (pop '{tree} t))").first("")
    assert score(trees, GOLD) == (2, missed, crosses)


def test_heads_that_go_round_in_a_circle():
    assert score([], [Dependent("a", 2, "obj"), Dependent("b", 1, "det")]) == (1, ("a b",), False)
