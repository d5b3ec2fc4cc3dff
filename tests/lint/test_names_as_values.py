"""Variables, quoted functions, and what macros define."""

import pytest

from tests.lint.marks import check, fixed, rules_in
from tests.support import all_parses, parser_from


def popping(form, definitions=""):
    return f"{definitions}\n(s (wrd a t (to s/end)))\n(s/end (pop {form} t))\n"


def test_unbound_variables_and_their_likely_causes():
    check("""
        (defvar counter 0)
        (s (wrd rain always (setr mood statement) (to s/end))
        ;            ^^^^^^ unbound-variable(warning): written T
        ;                              ^^^^^^^^^ unbound-variable: write 'statement
           (wrd snow t (setr mood (list statement countre modo)) (to s/end)))
        ;                                         ^^^^^^^ unbound-variable: did you mean counter?
        ;                                                 ^^^^ unbound-variable: (getr mood)?
        (s/end (pop (getr mood) t))
    """)


def test_gatn_needs_no_quote_on_a_held_category():
    text = '(s (wrd "a" t (hold np *) (to e))) (e (vir np t (to end))) (end (pop t t))'
    assert all_parses(parser_from(text, dialect="gatn"), "a") == ["T"]
    assert rules_in(text, dialect="gatn") == []


def test_a_name_that_another_slip_left_bare_is_not_reported():
    assert rules_in("(s (cat n e)) (e (pop t t))") == ["missing-destination"]
    assert rules_in(popping("(car nil extra)")) == ["wrong-argument-count"]


def test_adding_the_quote_makes_it_parse():
    text = fixed(popping("(list noun noun)"), "'noun")
    assert all_parses(parser_from(text), "a") == ["(NOUN NOUN)"]


@pytest.mark.parametrize(
    ("form", "definitions"),
    [
        ("(list x pi lex string :key nil)", "(setq x 1)"),
        ("x", "(set 'x 1)"),
        ("x", "(dolist (name '(x y)) (set name 1))"),
        ("x", "(eval '(setq x 1))"),
        ("x", "(defmacro switch (name) `(setq ,name t))\n(switch x)"),
        ("(named x)", "(defmacro named (name) `',name)"),
        ("(and (boundp 'x) x)", ""),
        ("(progv '(x) '(1) x)", ""),
        ("(outer 1)", "(defun outer (x) (inner))\n(defun inner () x)"),
        ("(outer 1)", "(defun outer expr (x) (inner))\n(defun inner () x)"),
        ("(let ((x 1)) (funcall 'inner))", "(defun inner () x)"),
        ("(loop for (a . b) in '((1 . 2)) collect (+ a b))", ""),
        ("(loop named outer for a in '(1) summing a)", ""),
        ("(loop for a in '(1) when a return it)", ""),
        ("(destructuring-bind (a &optional (b a)) '(1) b)", ""),
        ("(multiple-value-bind (a b) (floor 3 2) (list a b))", ""),
        ('(handler-case (error "x") (error (e) e))', ""),
        ("(prog (a) again (case a (one (go again)) (otherwise (return a))))", ""),
        ("(do ((a 0 b) (b 1 (1+ b))) ((> a 2) b))", ""),
        ("(block done (return-from done 1))", ""),
        ("(catch (throw 1 done) done)", ""),
        ("(point-x (make-point))", "(defstruct point (x 1))"),
        ("(f)", "(defun f (&key (a 1 given)) (declare (ignore a) (fixnum a)) given)"),
        ("(mapcar 'car (sort (list '(1)) '< :key 'car))", ""),
        ("(funcall 'f)", "(defmacro maker (name) `(defun ,name () 1))\n(maker f)"),
        ("(f)", "(eval '(defun f () 1))"),
        ("(member 'test '(a) :test 'eq)", ""),
    ],
)
def test_what_runs_is_not_reported(form, definitions):
    text = popping(form, definitions)
    assert len(all_parses(parser_from(text), "a")) == 1
    assert rules_in(text) == []


@pytest.mark.parametrize(
    ("form", "definitions", "rule"),
    [
        ("(list (let ((x 1)) x) x)", "", "unbound-variable"),
        ("(f noun)", "(defun f (x) x)", "unbound-variable"),
        ("(g)", "(defun f (x) x)\n(defun g () x)", "unbound-variable"),
        ("`(a ,b)", "", "unbound-variable"),
        ("(buildq (a #) b)", "", "unbound-variable"),
        ("(funcall 'missing)", "", "undefined-function"),
        ("(apply 'missing nil)", "", "undefined-function"),
        ("(remove-if 'missing '(1))", "", "undefined-function"),
        ("(sort (list 1 2) 'missing)", "", "undefined-function"),
        ("(member 1 '(1) :test 'missing)", "", "undefined-function"),
        ("(f (mapcar 'missing '(1)))", "(defun f (x) x)", "undefined-function"),
        ("(f (mapcar #'missing '(1)))", "(defun f (x) x)", "undefined-function"),
        ("(parse1 '(a) 'missing)", "", "undefined-state"),
    ],
)
def test_what_stops_a_parse_is_reported(form, definitions, rule):
    text = popping(form, definitions)
    assert parser_from(text).run("a").status == "error"
    assert rules_in(text) == [rule]


def test_a_quoted_function_is_respelt():
    assert "'length " in fixed(popping("(mapcar 'lenght nil)"))


@pytest.mark.parametrize(
    "definitions",
    [
        "(defmacro noun (w) `(defw ,w n -s features (count)))\n(noun plane)",
        "(defmacro word (w c f) `(defw ,w ,c -s features ,f))\n(word plane n (count))",
        "(defmacro noun (w) (list 'defw w 'n '-s 'features '(count)))\n(noun plane)",
        "(defmacro nouns (&rest ws)\n `(progn ,@(mapcar (lambda (w) `(dw ,w n (count))) ws)))"
        "\n(nouns plane wing)",
        "(defun noun fexpr (ws) (definword (car ws) '(n -s features (count))))\n(noun plane)",
        "(dolist (w '(plane)) (eval `(defw ,w n -s features (count))))",
        "(mapc 'definword '(plane) '((n -s features (count))))",
    ],
)
def test_a_word_that_code_defines_is_no_fault(definitions):
    text = f"(defw the det *)\n{definitions}\n(s (cat n (getf count) (to e)))\n(e (pop t t))"
    assert all_parses(parser_from(text), "plane") == ["T"]
    assert rules_in(text) == []


def test_a_macro_that_defines_words_leaves_other_categories_checked():
    check("""
        (defw the det *)
        (defmacro noun (w) `(defw ,w n -s))
        (noun plane)
        (s (cat n t (to s)) (cat verb t (to s)) (pop t t))
        ;                        ^^^^ unknown-category
    """)
