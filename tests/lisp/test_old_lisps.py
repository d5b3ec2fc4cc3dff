"""MacLisp and Interlisp. No such system was run: the values follow their documented meanings."""

import pytest

from atn_core.base.errors import LispError
from atn_core.lisp.maclisp import MACLISP
from tests.lisp.lisp_support import common_lisp_cases, new_lisp, value_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(list (memq 'b '(a b)) (assq 'b '((b . 1))) (memq '(a) '((a))))", "((B) (B . 1) NIL)"),
        ("(list (delq 'a (list 'a 'b 'a)) (delq 'a (list 'a 'b 'a) 1))", "((B) (B A))"),
        ("(setq l (list 'a 'b 'c)) (delq 'b l) l", "(A C)"),
        ("(list (ncons 'a) (xcons '(b) 'a) (append1 '(a) 'b))", "((A) (A B) (A B))"),
        ("(putprop 'dog 'n 'cat) (defprop dog -s end) (plist 'dog)", "(END -S CAT N)"),
        ("(put 'dog 'cat 'n) (list (getp 'dog 'cat) (getl 'dog '(x cat)))", "(N (CAT N))"),
        ("(setq p (list nil)) (putprop p 1 'a) (list p (get p 'a))", "((NIL A 1) 1)"),
        ("(list (get 5 'a) (get nil 'a))", "(NIL NIL)"),
        ("(list (explode '|a|) (explodec '|a|) (exploden 'a))", r"((|\|| |a| |\||) (|a|) (65))"),
        ("(implode (append (explode 'walk) '(e 68)))", "WALKED"),
        ("(list (readlist (explode 42)) (readlist (explode '(a b))))", "(42 (A B))"),
        ("(list (pack '(un do)) (pack* 1 2) (unpack 'ab) (nchars 'dog))", "(UNDO 12 (A B) 3)"),
        ("(list (getchar 'dog 1) (nthchar 'dog -1) (getchar 'dog 4) (ascii 65))", "(D G NIL A)"),
        ("(list (alphalessp 'a 'b) (eq (maknam '(a)) 'a) (samepnamep 'a \"A\"))", "(T NIL T)"),
        ("(list (plus 1 2) (difference 5 2) (times 2 3) (minus 1))", "(3 3 6 -1)"),
        ("(list (quotient 7 2) (quotient -7 2) (quotient 7.0 2) (remainder 7 2))", "(3 -3 3.5 1)"),
        ("(list (add1 1) (sub1 1) (greaterp 3 2 1) (lessp 2 1) (fix 2.7))", "(2 0 T NIL 2)"),
        ("(sortcar (list '(b 1) '(a 2)) 'alphalessp)", "((A 2) (B 1))"),
        ("(caseq 'b ((a b) 1) (t 2))", "1"),
        ("(list (selectq 'b (a 1) (b 2)) (selectq 'z (a 1) (otherwise 3)))", "(2 3)"),
        ("(list (selectq 'z (a 1) 'no) (selectq 'z (a 1) (list 2)) (selectq 1 2))", "(NO (2) 2)"),
        ("(progn (comment any (thing) at all) (if nil 1 2 3))", "3"),
        ("(list (errset 1) (errset (car 1) nil) (errset (err)))", "((1) NIL NIL)"),
        ("(*catch 'a (*throw 'a 1) 2)", "1"),
        ("(prog nil (go (car '(b))) a (return 1) b (return 2))", "2"),
        ("(defun f nil 1) (f)", "1"),
        ("(mapcar '(lambda (x) (list x)) '(a))", "((A))"),
        ("(list (apply 'and '(1 2)) (apply 'or '(nil 3)))", "(2 3)"),
        ("(map (lambda (tail) (setq seen tail)) '(a b)) seen", "(B)"),
        ("(defun q fexpr (l) l) (list (q a (b)) (apply 'q '(c)))", "((A (B)) (C))"),
        ("(defun (q fexpr) (l env) (eval (car l) env)) (let ((x 1)) (q x))", "1"),
        ("(defun zap fexpr (l) (set (car l) 0)) (let ((x 1)) (zap x) x)", "0"),
        ("(defun head macro (form) (list 'car (cadr form))) (head '(a b))", "A"),
        ("(defun macro head (form) (rplaca form 'car)) (head '(a b))", "A"),
        ("(defineq (f (lambda (x) (g x))) (g (lambda (x) (list x)))) (f 1)", "(1)"),
        ("(defun f expr (x) x) (f 1)", "1"),
        ("(defprop twice (lambda (x) (plus x x)) expr) (twice 2)", "4"),
        ("(list (gensym) (gensym 'n) (gentemp))", "(G0001 N0002 T3)"),
    ],
)
def test_in_every_dialect(text, expected):
    assert value_of(text) == expected
    assert value_of(text, new_lisp(MACLISP)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(list (member '(a) '(b (a))) (assoc '(a) '(((a) 1))))", "(((A)) ((A) 1))"),
        ("(list (member '(a) '((a)) :test 'eq) (cl:member '(a) '((a))))", "(NIL NIL)"),
        (
            "(list (delete '(a) (list '(a) 'b '(a)) 1) (delete 1 (list '(1)) :key 'car))",
            "((B (A)) NIL)",
        ),
        ("(list (subst 'x '(a) '((a) b)) (subst nil nil '(a)))", "((X B) (A))"),
        ("(setq r nil) (do i 0 (add1 i) (= i 3) (push i r)) r", "(2 1 0)"),
        ("(do ((x 1)) nil (return x))", "1"),
        ("(catch (progn (throw 'found done) 'not-found) done)", "FOUND"),
        ("(catch (progn (throw 5) 6))", "5"),
        ("(let ((tag 'a) (value 1)) (catch tag (throw tag value)))", "1"),
        ("(defun f n (list n (arg 1) (arg nil) (listify -1))) (f 'a 'b)", "(2 A 2 (B))"),
        ("(defun inner () word) (defun outer (word) (inner)) (outer 'dog)", "DOG"),
        ("(defun f () (prog (n) (setq n 0) (bump) (return n))) (defun bump () (incf n)) (f)", "1"),
        ("(setq n 0) (defun peek () `(,n)) (list (let ((n 1)) (peek)) (peek))", "((1) (0))"),
        ("(defun tag (x l) (mapcar '(lambda (y) (cons x y)) l)) (tag 'n '(a))", "((N . A))"),
        ("(defun f (x) (eval 'x)) (f 1)", "1"),
        ("(defun g () n) (defun adder (n) (lambda (x) (+ x n))) (funcall (adder 1) 2)", "3"),
        ("(defun g () (selectq 1 (1 word))) (defun f (word) (g)) (f 'dog)", "DOG"),
    ],
)
def test_in_the_maclisp_dialects(text, expected):
    assert value_of(text, new_lisp(MACLISP)) == expected


def test_common_lisp_keeps_its_meaning_in_the_maclisp_dialects():
    differing = []
    for text, expected in common_lisp_cases():
        try:
            if expected != "error" and value_of(text, new_lisp(MACLISP)) != expected:
                differing.append(text)
        except LispError:
            differing.append(text)
    assert [
        text for text in differing if "(member (list" not in text and "(subst 'x" not in text
    ] == []


HELPERS = """
    (defun known (phrase) (member phrase phrases))
    (defun check (phrases) (known '(a b)))
    (s (wrd a t (setr r (errset (check '((a b))))) (to end)))
    (end (pop (getr r) t))"""


@pytest.mark.parametrize(
    ("dialect", "expected"), [("planes", "(((A B)))"), ("woods", "(((A B)))"), ("ant", "NIL")]
)
def test_the_dialect_chooses_the_lisp(parses, dialect, expected):
    assert parses(HELPERS, "a", dialect=dialect) == [expected]
