"""The definitions of section 3.3 of the PLANES manual, and what else a file may hold."""

import pytest

from atn_core.parsing.parser import Parser
from tests.support import all_parses, grammar_from

STATES = "(s (wrd a t (addr x *) (to end))) (end (pop $x))"


@pytest.mark.parametrize(
    "grammar",
    [
        f"(defatn net ({STATES}))",
        f"(defatn net {STATES})",
        f"(DEFATN NET NIL NIL '({STATES}))",
        "(defstate s (wrd a t (addr x *) (to end))) (defstate end (pop $x))",
        "(progn (defstate s (wrd a t (addr x *) (to end))) (defstate end (pop (getr x))))",
        f"""(declare (fasload atncompiler)) (in-package :user) (require 'atn) (comment old)
            (eval-when (load eval) (defun unused () 1) (defatn net {STATES}))
            (compileatn net) (parse (to be or not) s all)""",
        f"(defstate s (pop 'replaced)) (defatn net {STATES})",
    ],
)
def test_ways_to_define_states(parses, grammar):
    assert parses(grammar, "a") == ["(A)"]
    assert sorted(map(str, grammar_from(grammar).states)) == ["END", "S"]


@pytest.mark.parametrize("option", ['"default-arc"', "default-arc", '"DEFAULT-ARCS"'])
def test_default_arcs_come_first_in_every_state_and_loop(parses, option):
    grammar = f"""
        (defarc noise (wrd um t (addr x 'noise)))
        (defatn net ({option} noise (wrd stop t (to end)))
          ((s (wrd (a um) t (addr x *) (to s2))) (s2 (wrd b t (to end))) (end (pop $x))))
    """
    assert parses(grammar, "um a um b um") == ["(NOISE A NOISE NOISE)"]
    assert parses(grammar, "um b") == ["(UM)"]
    assert parses(grammar, "um stop") == ["(NOISE)", "(UM)"]


def test_default_registers_are_set_on_each_push_unless_sent(parses):
    grammar = """
        (defatn top ("default-register" (mood 'plain))
          ((s (and (push low t (addr x *)) (push low2 t (sendr n 5) (addr x *) (to end))))
           (end (pop (cons $mood $x)))))
        (defatn lower ("default-register" (n (+ 1 1)) (type dcl) (empty nil))
          ((low (jump low2 t (setr n (1+ $n))))
           (low2 (pop (list $n $type (nullr empty) $mood)))))
    """
    assert parses(grammar, "") == ["(PLAIN (3 DCL T NIL) (5 DCL T NIL))"]


def test_a_named_arc_without_a_destination_loops_in_the_state_that_uses_it(parses):
    grammar = """
        (defarc time (push time t (addr times *)))
        (defarc pair (and (wrd x) (wrd y t (addr times 'xy))))
        (defarc finish (wrd end t (to end)))
        (defstate s time (wrd a t (to s2)))
        (defstate s2 pair time finish)
        (defstate end (pop $times))
        (defstate time (wrd (now then) t (setr t1 *) (to time2)))
        (defstate time2 (pop $t1))
    """
    assert parses(grammar, "now a then x y now end") == ["(NOW THEN XY NOW)"]
    assert parses(grammar, "x y a end") == []


def test_named_arcs_inside_and_and_select(parses):
    grammar = """
        (defarc a (wrd a t (addr x *)))
        (defarc self (and a self))
        (defstate s (and a (wrd b t (to s))) (select self a) (pop $x))
    """
    assert parses(grammar, "a b a") == ["(A A)"]


WORDS = "(defstate s (to s t (addr x *)) (pop $x))"


@pytest.mark.parametrize(
    ("interrupt", "sentence", "expected"),
    [
        ("(definterupt please cdr)", "please go please", "(GO)"),
        ("(definterrupt please cdr)", "please please go", "(GO)"),
        ("(definterrupt (um er) #'cdr)", "a um er b", "(A B)"),
        ("(definterrupt all (lambda (w) (cons 'every (cdr w))))", "all go", "(EVERY GO)"),
        ("(definterrupt go (lambda (w) (list* 'go 'now (cdr w))))", "go home", "(GO NOW HOME)"),
        (
            "(defun pack (w) (cons (list (car w) (cadr w)) (cddr w))) (definterrupt in pack)",
            "go in 1973 now",
            "(GO (IN 1973) NOW)",
        ),
        ("(definterrupt please (lambda (w) (addr x 'polite) (cdr w)))", "go please", "(GO POLITE)"),
        ("(definterrupt stop (lambda (w) nil))", "go stop the rest", "(GO)"),
    ],
)
def test_interrupts(parses, interrupt, sentence, expected):
    assert parses(interrupt + WORDS, sentence) == [expected]


def test_an_interrupt_that_changes_nothing_adds_no_parse(parses):
    grammar = f"(defsub a b) (definterrupt a (lambda (words) words)) {WORDS}"
    assert parses(grammar, "a") == ["(B)", "(A)"]


@pytest.mark.parametrize(
    ("grammar", "start"),
    [
        ("(defstate np (pop 'np)) (defstate s: (pop 's))", "S"),
        ("(defstate np (pop 'np)) (defstate vp (pop 'vp))", "NP"),
        ("(defstate s (pop 's)) (defstate np (pop 'np)) (setq @initialstate 'np)", "NP"),
    ],
)
def test_the_start_state(parses, grammar, start):
    assert parses(grammar, "") == [start]


def test_with_dollarmacro_off_a_dollar_is_a_letter(parses):
    assert parses("(dollarmacro nil) (defstate s (pop '$price))", "") == ["|$PRICE|"]


def test_a_slash_is_a_letter(parses):
    assert parses("(defstate s/ (wrd and/or t (to s/a))) (defstate s/a (pop state))", "and/or") == [
        "S/A"
    ]


@pytest.mark.parametrize("call", ["(loaddic words)", "(LOADDIC WORDS DIC DSK (1 2))"])
def test_loaddic(tmp_path, engine, call):
    (tmp_path / "words.dic").write_text("(jet n -s)")
    text = f"{call} (defstate s (cat n t (setr x *) (to s)) (pop $x))"
    grammar = grammar_from(text, name=str(tmp_path / "g.atn"))
    assert all_parses(Parser(grammar, engine), "jets") == ["JET"]


def test_quoted_definitions_are_known_without_running():
    lexicon = grammar_from("(definword 'jet '(n -s)) (defstate s (pop t))").lexicon
    assert [str(sense.root) for sense in lexicon.lookup("jets").senses] == ["JET"]
