import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.lint.marks import rules_in
from tests.support import CORPUS, all_parses, corpus_cases, grammar_from, needs_corpus, parser_from

TYPES = "(defun types (w) (case w (bees '(thing)) (hum '(act))))\n"
NODES = """
(defnode start (cat thing who (setr who *)))
(defnode who (cat act act (setr act *)))
(defnode act (up `(clause ,(getr who) ,(getr act))))
"""
CLAUSE = ["(CLAUSE BEES HUM)"]


@needs_corpus
def test_the_corpus_in_the_books_order(engine):
    parser = Parser(load_grammar(str(CORPUS / "onlisp/kitchen.lisp")), engine)
    cases = corpus_cases("onlisp/kitchen.jsonl")
    assert cases
    assert [all_parses(parser, each["sentence"]) for each in cases] == [c["parses"] for c in cases]


@pytest.mark.parametrize(
    ("first", "second", "result"),
    [
        ("", "", "(NIL NIL)"),
        ("(pushr a 1)", "", "(1 NIL)"),
        ("(pushr a 1)", "(pushr a 2)", "((2 1) NIL)"),
        ("(setr a nil)", "(pushr a 2)", "((2 NIL) NIL)"),
        ("(setr a '(1 2))", "(pushr a 3)", "((3 (1 2)) NIL)"),
        ("(pushr a 1) (pushr a 2)", "(pushr a 3)", "((3 1 2) NIL)"),
        ("(pushr a 1) (pushr a 2)", "(pushr a 3) (setr a (getr a))", "((3 (1 2)) NIL)"),
        ("(setr a 1) (setr a 2)", "", "(1 NIL)"),
        ("(setr a 1) (setr b (getr a))", "", "(1 NIL)"),
        ("(setr a 1) (setr b 2)", "(setr a (getr b)) (setr b (getr a))", "(2 1)"),
        ("(setr a 1)", "(setr a 2) (setr b (old-a))", "(2 1)"),
    ],
)
def test_registers_are_stacks_and_actions_are_simultaneous(parses, first, second, result):
    text = f"""
        (defmacro old-a () `(getr a))
        (defnode s (jump one {first}))
        (defnode one (jump two {second}))
        (defnode two (up (list (getr a) (getr b))))
    """
    assert parses(text, "") == [result]


def test_a_lower_level_has_its_own_registers_and_sees_the_next_word(parses):
    text = """
        (defnode s (jump s/1 (setr a 'top)))
        (defnode s/1 (down low s/2 (setr b *)))
        (defnode low (up (list (getr a) *)))
        (defnode s/2 (cat thing s/3))
        (defnode s/3 (up (list (getr a) (getr b))))
    """
    assert parses(TYPES + text, "bees") == ["(TOP (NIL BEES))"]


@pytest.mark.parametrize(
    "lexicon",
    [
        TYPES,
        "(defun types (w) '(noun))" + TYPES,
        "(defun types (w) (cdr (assoc w '((bees thing thing) (hum act) (hum thing)))))",
        "(defparameter *w* '((bees (thing)) (hum (act)))) (defun types (w) (cadr (assoc w *w*)))",
        "(defvar *w* '((bees act))) (defun types (w) (cdr (assoc w *w*)))"
        "(push '(bees thing) *w*) (push '(hum act) *w*)",
        "(defun types (w) (cond ((member w '(bees)) '(thing)) ((eq w 'hum) '(act)) (t nil)))",
        "(defun types (w) (case w (hum '(act)) (otherwise '(thing))))",
        "(defun plural-p (w) (eql #\\S (char (reverse (string w)) 0)))"
        "(defun types (w) (if (plural-p w) '(thing) '(act)))",
        "(defvar *w* (make-hash-table)) (defun note (w c) (push c (gethash w *w*)))"
        "(note 'bees 'thing) (dolist (w '(hum)) (note w 'act)) (defun types (w) (gethash w *w*))",
        "(setf (get 'bees 'kinds) '(thing)) (setf (get 'hum 'kinds) '(act))"
        "(defun types (w) (get w 'kinds))",
    ],
)
def test_any_function_is_a_lexicon(parses, lexicon):
    assert parses(lexicon + NODES, "Bees hum") == CLAUSE
    assert parses(lexicon + NODES, "hum bees") == parses(lexicon + NODES, "hum hum") == []
    assert rules_in(lexicon + NODES) == []


def test_a_word_is_not_inflected_and_a_number_has_only_the_given_categories(parses):
    text = """
        (defun types (w) (case w (bee '(n)) (2 '(n))))
        (defnode s (cat n end (setr x *)) (cat number end))
        (defnode end (up (getr x)))
    """
    assert [parses(text, word) for word in ("bee", "bees", "2", "3")] == [["BEE"], [], ["2"], []]


def test_a_lexicon_file_stands_in_for_types(parses):
    assert parses(NODES, "bees hum", "(bees thing *) (hum act *)") == CLAUSE


@pytest.mark.parametrize(("body", "status"), [("(car w)", "error"), ("(types w)", "limit")])
def test_a_fault_in_types_names_the_word(body, status):
    outcome = parser_from(f"(defun types (w) {body})" + NODES).run("bees")
    assert outcome.status == status
    assert "(in TYPES, on the word BEES)" in outcome.error.message


def test_the_books_compiler_and_trial_calls_are_passed_over(engine):
    text = f"""
        (in-package :reader)
        (load "continuations.lisp")
        (setq *cont* #'values)
        (eval-when (:execute)
          (defmacro defnode (name &rest arcs) (compile-node name arcs))
          (defmacro getr (key) `(lookup ',key regs))
          (defmacro setr (key value regs) `(acons ',key ,value ,regs)))
        (defun fail () (funcall (pop *paths*)))
        (defclass other-chapter () ())
        (defun other-chapter () (aif (read) it))
        (defnode 'people "Is it a man?" 'male 'female)
        (=defun message () (=values 'hello))
        (message)
        {TYPES} (progn {NODES})
        (print (types 'bees))
        (defun try (words) (with-parses start words (pprint parse)))
        (try '(bees hum))
    """
    parser = parser_from(text, engine=engine)
    assert (all_parses(parser, "bees hum"), parser.warnings) == (CLAUSE, [])
    assert rules_in(text) == []


def test_helpers_that_need_a_loaded_file_are_passed_over_unless_the_grammar_calls_them():
    helper = '(load "utilities") (defun tidy (x) (flatten x))' + TYPES
    assert rules_in(helper + NODES) == []
    assert rules_in(helper + NODES.replace("who *", "who (tidy *)")) == ["undefined-function"]


@pytest.mark.parametrize(
    ("trials", "start"),
    [([], "S"), (["np"], "NP"), (["np", "top"], "TOP"), (["top", "s", "np"], "TOP")],
)
def test_the_start(trials, start):
    text = "(defnode top (jump s)) (defnode s (down np np)) (defnode np (up 1))"
    text += "".join(f"(with-parses {name} '(a) (print parse))" for name in trials)
    assert str(grammar_from(text).start) == start
