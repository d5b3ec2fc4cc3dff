"""Grammar code is untrusted: it ends within the limits, and reaches nothing outside."""

import subprocess
import sys

import pytest

from atn_core.base.errors import CancelledError, LimitError, LispError
from atn_core.lisp.evaluator import OUTSIDE
from atn_core.lisp.library import LISP
from tests.lisp.lisp_support import new_lisp, value_of
from tests.lisp.runaways import RUNAWAYS
from tests.support import ROOT, parser_from


def test_runaway_code_ends_in_a_limit_on_a_thread_and_under_a_memory_cap():
    command = [sys.executable, "-m", "tests.lisp.runaways", "60000"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=600)
    outcomes = [*done.stdout.splitlines(), *[done.stderr] * len(RUNAWAYS)]
    assert dict(zip(RUNAWAYS, outcomes, strict=False)) == dict.fromkeys(RUNAWAYS, "limit")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(defun again () (again)) (again)", "AGAIN recursed past the limit"),
        ("(defmacro again () '(again)) (again)", "AGAIN recursed past the limit"),
        ("(expt 10 (expt 10 10))", "a number is past the limit of 4,000 digits"),
        ("(make-list 1000000000)", "past the limit of 2,000,000 elements"),
        ('(format nil "~1000000000A" 1)', "past the limit of 5,000,000 characters"),
    ],
)
def test_a_limit_says_which_it_is(text, message):
    with pytest.raises(LimitError, match=message):
        value_of(text)


@pytest.mark.parametrize(
    "body",
    [
        "(cond ((null l) 0) (t (1+ (size (cdr l)))))",
        "(prog (n) (if l (let* ((r (cdr l))) (return (1+ (apply #'size (list r)))))) (return 0))",
        "(if l (1+ (car (mapcar (lambda (r) (size r)) (list (cdr l))))) 0)",
        "(or (loop for r in (list (cdr l)) when l return (1+ (size r))) 0)",
    ],
)
def test_recursion_over_a_thousand_elements(body):
    assert value_of(f"(defun size (l) {body}) (size (make-list 1000))") == "1000"


def test_deep_data_needs_no_recursion():
    text = """
        (let (deep (table (make-hash-table :test 'equal)))
          (dotimes (i 60000) (setq deep (list deep)))
          (setf (gethash deep table) 'found)
          (list (equal deep (copy-tree deep)) (gethash deep table) (flatc deep)))"""
    assert value_of(text) == "(T FOUND 120003)"


@pytest.mark.parametrize(
    "text", ["(find 0 l)", "(set-difference l '(0))", "(getf l 0)", "(typep 0 (cons 'member l))"]
)
def test_a_long_search_can_be_cancelled_part_way(text):
    lisp = new_lisp()
    value_of("(setq l (make-list 100000 :initial-element 1))", lisp)
    looks = []
    lisp.budget.should_stop = lambda: looks.append(1)
    value_of(text, lisp)
    assert len(looks) > 3


def test_a_lisp_is_sound_after_a_limit():
    lisp = new_lisp()
    with pytest.raises(LimitError):
        value_of("(defvar *n* 0) (defun f () (catch 'c (let ((*n* 1)) (f)))) (f)", lisp)
    assert value_of("(list *n* (funcall (lambda () 1)) (errset (throw 'c 1)))", lisp) == "(0 1 NIL)"


@pytest.mark.parametrize("guard", ["ignore-errors", "errset"])
def test_cancelling_cannot_be_caught(guard):
    lisp = new_lisp()
    lisp.budget.should_stop = iter([False, True, False]).__next__
    with pytest.raises(CancelledError):
        value_of(f"({guard} (loop))", lisp)


@pytest.mark.parametrize(
    "action",
    ["(ignore-errors (to end))", "(handler-case (to end) (t () nil))", "(errset (to end))"],
)
def test_a_handler_does_not_catch_the_end_of_an_arc(parses, action):
    grammar = f"(defatn g (s (wrd a t {action} (abort))) (end (pop 'done t)))"
    assert parses(grammar, "a") == ["DONE"]


def test_leaving_an_arc_unwinds(parses):
    grammar = """
        (defvar *inside* nil) (defvar *cleaned* nil)
        (defatn g
          (s (wrd a t (let ((*inside* t)) (unwind-protect (to end) (setq *cleaned* t)))))
          (end (pop (list *inside* *cleaned*) t)))"""
    assert parses(grammar, "a") == ["(NIL T)"]


@pytest.mark.parametrize(
    "text",
    [
        '(load "x.lisp")',
        '(cl:open "x")',
        '(with-open-file (s "x" :direction :output) (princ 1 s))',
        '(sb-ext:run-program "ls" nil)',
        '(funcall (intern "REQUIRE") \'sockets)',
        "(read)",
    ],
)
def test_reaching_outside_is_refused(engine, text):
    outcome = parser_from(f"(defatn g (s (pop {text} t)))", engine=engine).run("")
    assert "is not available: a grammar cannot reach files" in str(outcome.error)


def test_nothing_that_reaches_outside_is_defined():
    assert not OUTSIDE & LISP.keys()


def test_reading_a_string_evaluates_nothing():
    lisp = new_lisp()
    with pytest.raises(LispError, match=r"#\. would run code"):
        value_of('(read-from-string "#.(princ 1)")', lisp)
    assert lisp.take_output() == ""


def test_two_lisps_share_nothing():
    value_of("(setq shared 1) (defun car (x) 1) (putprop 'dog 1 'n) (gensym) (defvar v)")
    assert value_of("(list (boundp 'shared) (car nil) (get 'dog 'n) (gensym))") == (
        "(NIL NIL NIL G0001)"
    )
