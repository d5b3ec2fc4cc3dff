"""Interrupts that run a network, and suspending a whole PUSH."""

import pytest

from atn_core.base.limits import Limits
from atn_core.lint.runner import check_grammar
from tests.support import grammar_from, parser_from

TIMES = """
(definterupt in
  (lambda (words)
    (let ((time (pushatn time)))
      (cond ((eq time 'fail) words)
            (t (addr times time) (and lex (cons lex string)))))))
(defstate s
  (phrase (a b) t (addr words 'ab) (to s))
  (tst any lex (addr words *) (to s))
  (pop (list $words $times)))
(defstate time (wrd in t (to month)))
(defstate month (wrd (may june) t (setr when (list *)) (to year)))
(defstate year (cat number t (addr when *) (to end)) (jump end))
(defstate end (pop $when))
"""


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("x in may y", ["((X Y) ((MAY)))"]),
        ("x in may", ["((X) ((MAY)))"]),
        ("in may 1973 x", ["((X) ((MAY 1973)))", "((1973 X) ((MAY)))"]),
        ("in june 2 x in may", ["((X) ((JUNE 2) (MAY)))", "((2 X) ((JUNE) (MAY)))"]),
        ("x in y", ["((X IN Y) NIL)"]),
        ("a in may b", ["((AB) ((MAY)))", "((A B) ((MAY)))"]),
    ],
)
def test_an_interrupt_calls_pushatn(parses, sentence, expected):
    assert parses(TIMES, sentence) == expected


def test_the_network_of_an_interrupt_counts_as_reached():
    assert check_grammar(grammar_from(TIMES)) == []


def test_an_interrupt_that_nests_for_every_word_ends(engine):
    grammar = "(definterupt a (lambda (w) (pushatn s) w)) (defstate s (to s lex) (pop t))"
    parser = parser_from(grammar, engine=engine, limits=Limits(steps=50_000))
    assert parser.run("a " * 200).status == "limit"


SUSPENDS = """
(defstate s (push np t (setr r *) (to e)) (wrd x t (setr r 'other) (to e)))
(defstate np (push n t (setr r *) (to e)) (wrd x t (setr r 'np) (to e)))
(defstate n (wrd x t {} (setr r 'first) (to e)) (wrd x t (setr r 'second) (to e)))
(defstate e (pop $r))
"""


@pytest.mark.parametrize(
    ("action", "order"),
    [
        ("", "FIRST SECOND NP OTHER"),
        ("(suspend)", "SECOND NP OTHER FIRST"),
        ("(suspend 2)", "SECOND NP OTHER FIRST"),
        ("(suspend e)", "SECOND NP OTHER FIRST"),
        ("(suspend n)", "NP OTHER FIRST SECOND"),
        ("(suspend push)", "NP OTHER FIRST SECOND"),
        ("(suspend 'np)", "OTHER FIRST SECOND NP"),
    ],
)
def test_suspend_takes_the_named_push_with_it(parses, action, order):
    assert parses(SUSPENDS.format(action), "x") == order.split()


def test_a_resumed_push_can_still_be_failed_from(parses):
    grammar = SUSPENDS.format("(suspend np)").replace("(setr r 'second)", "(fail push)")
    assert parses(grammar, "x") == ["OTHER", "FIRST", "NP"]
