"""Runs that go wrong say where, and runs that would never end say why."""

import pytest

from atn_core.base.limits import Limits
from tests.support import parser_from

LISTS = """
    (defstate s (push np t (setr x *) (to end)))
    (defstate np (wrd n t (setr x *) (to end)) (push np t (setr x *) (to np/and)))
    (defstate np/and (and (wrd and) (push np t (setr x (list $x *)) (to end))))
    (defstate end (pop $x))
"""


def limit(engine, grammar, sentence, limits=None, most=1):
    outcome = parser_from(grammar, engine=engine, limits=limits).run(sentence, most=most)
    assert outcome.status == "limit"
    return str(outcome.error)


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ("(defstate s (push s t (to s)) (pop t))", "left recursion: S → S"),
        (
            "(defstate s (push np t (to s))) (defstate np (jump np2)) (defstate np2 (push s))",
            "left recursion: ",
        ),
        (
            "(defstate s (wrd a t (to s)) (push s t (jump e)) ) (defstate e (pop t))",
            "left recursion: S → S",
        ),
        (
            "(defstate s (pop t) (wrd a t (to s)) (push s t (to e))) (defstate e (pop t))",
            "left recursion: S → S",
        ),
        ("(defstate s (tst any t (pushatn s) (to s)))", "left recursion: S → S"),
        ("(defstate s (jump s))", "a loop that reads no word: S → S"),
        (
            "(defstate s (wrd a t (to t1))) (defstate t1 (jump t2)) (defstate t2 (jump t1))",
            "T1 → T2",
        ),
        ("(defstate s (push e t (to s))) (defstate e (pop t))", "a loop that reads no word: S → S"),
        (
            "(defstate s (vir np t (hold * 'np) (to s)) (jump s t (hold 'x 'np)))",
            "reads no word: S → S",
        ),
        ("(defarc again (push e)) (defstate s again) (defstate e (pop t))", "reads no word: S → S"),
    ],
)
def test_a_loop_is_named(engine, grammar, message):
    assert message in limit(engine, grammar, "a b")


def test_left_recursion_on_a_later_arc_finds_its_parses_first(engine):
    parser = parser_from(LISTS, engine=engine)
    assert parser.run("n and n").parses == ["(N N)"]
    assert "left recursion: NP → NP" in limit(engine, LISTS, "n and n and")


def test_a_loop_that_uses_up_the_steps_is_still_named(engine):
    grammar = "(defstate s (jump s t (dotimes (i 5000) (list i))))"
    message = limit(engine, grammar, "a", Limits(steps=100_000))
    assert "100,000 steps" in message
    assert "a loop that reads no word: S → S" in message


def test_a_loop_that_ends_is_let_be(parses):
    grammar = """
        (defstate s (push s (< (or $n 0) 300) (sendr n (1+ (or $n 0))) (setr n *) (to end))
                    (pop! $n (eql $n 300)))
        (defstate end (pop $n))
    """
    assert parses(grammar, "") == ["300"]


@pytest.mark.parametrize(
    ("code", "named"),
    [("(defun spin () (spin))", "SPIN"), ("(defun spin () (do () (nil)))", "test.atn:1:")],
)
def test_runaway_lisp_is_placed(engine, code, named):
    grammar = f"{code}\n(defstate s (wrd a (spin) (to s)) (pop t))"
    message = limit(engine, grammar, "a", Limits(50_000))
    assert named in message
    assert "in state S, on arc (WRD A …), at the word A" in message


def test_an_interrupt_that_never_settles(engine):
    grammar = """
        (definterrupt a (lambda (words) (cons 'b (cdr words))))
        (definterrupt b (lambda (words) (cons 'a (cdr words))))
        (defstate s (pop t))
    """
    assert "steps" in limit(engine, grammar, "a", Limits(steps=20_000))


@pytest.mark.parametrize(
    "grammar",
    [
        "(defstate s (wrd a t (setr n (1+ (or $n 0))) (to s)) (pop $n))",
        """(defstate s (and (wrd a) (push s t (setr n (1+ *)) (to e))) (pop 0))
           (defstate e (pop $n))""",
        "(defstate s (and (wrd a) (tst any t (popatn (1+ (pushatn s))))) (pop 0 (null lex)))",
        """(defstate s (wrd a t (hold * 'a) (to s)) (jump count (null lex)))
           (defstate count (vir a t (setr n (1+ (or $n 0))) (to count)) (pop $n))""",
    ],
    ids=["loop", "push", "pushatn", "hold"],
)
def test_a_thousand_words(engine, grammar):
    assert parser_from(grammar, engine=engine).run("a " * 1000).parses == ["1000"]


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ("(car *)", "DOG"),
        ("(missing-function)", "no function named MISSING-FUNCTION"),
        ("(setr y x)", "for the register, write (getr x)"),
        ("(buildq (a + +) x)", "BUILDQ has no filler left"),
        ("(resume 5)", "RESUME needs a tag made by RESUMETAG, not 5"),
        ("(getr x 'far)", "a level is a number, TOP or NEAREST, not FAR"),
        ("(setr (a b) 1)", "(A B) is not the name of a register"),
    ],
)
def test_an_error_names_file_line_state_arc_and_word(engine, action, cause):
    grammar = f"""\
        (defstate s (wrd the t (setr x 1) (to np)))
        (defstate np
          (wrd dog t
            {action}
            (to np)))
    """
    outcome = parser_from(grammar, engine=engine).run("the dog")
    message = str(outcome.error)
    assert outcome.status == "error"
    assert message.startswith("test.atn:4:5: ")
    assert cause in message
    assert message.endswith("(in state NP, on arc (WRD DOG …), at the word DOG)")


@pytest.mark.parametrize(
    ("grammar", "cause"),
    [
        ("(definterrupt a (lambda (w) (to s))) (defstate s (pop t))", "an interrupt cannot use TO"),
        ("(definterrupt a (lambda (w) (fail 'top))) (defstate s (pop t))", "an interrupt cannot"),
        ("(defatn n (default-register (x (pushatn s))) (s (pop t)))", "belong on an arc"),
        ("(definterrupt a car) (defstate s (pop t))", "must give a list of words, not A"),
        ("(defatn n (default-register (x (jump s))) (s (pop t)))", "a default register cannot"),
    ],
)
def test_code_that_is_on_no_arc_cannot_end_one(engine, grammar, cause):
    outcome = parser_from(grammar, engine=engine).run("a")
    assert outcome.status == "error"
    assert cause in str(outcome.error)
    assert str(outcome.error).startswith("test.atn:1:")
