"""Lisp where it meets a grammar: shared names, output, and values from outside Lisp."""

import pytest

from atn_core.lisp.forms.structures import structure_functions
from atn_core.lisp.values import Opaque, sym
from tests.lisp.lisp_support import common_lisp_cases, forms_of, new_lisp, value_of
from tests.support import parser_from


@pytest.mark.parametrize("dialect", ["planes", "ant", "woods", "gatn"])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("(let ((l nil)) (push 1 l) (push 2 l) (list (pop l) l))", "(2 (1))"),
        ("(let ((p (list :a 1))) (incf (getf p :a)) (list (getf p :a) (cl:getf p :b 0)))", "(2 0)"),
        ("(list (apply #'+ '(1 2)) (sort (list 1 2) #'>) (reduce '* '(2 3)))", "(3 (2 1) 6)"),
        ("(list (lisp:find 1 '(1)) (string\\= \"a\" 'a) (char= #\\a #\\a))", "(1 NIL T)"),
        ("(let (p) (setf (getf (getf p :a) :b) 1) p)", "(:A (:B 1))"),
        ("(do ((i 0 (1+ i)) (l nil (cons i l))) ((= i 2) l))", "(1 0)"),
        ("(multiple-value-bind (q r) (floor 7 2) (list q r))", "(3 1)"),
        ("(loop for (a b) in '((1 2) (3 4)) collect (+ a b))", "(3 7)"),
        ("(catch 'out (dolist (x '(1 2)) (throw 'out x)))", "1"),
    ],
)
def test_a_helper_means_the_same_in_each_dialect(parses, dialect, body, expected):
    grammar = f"""
        (defun helper () {body})
        (s (jump end t (setq *parse-trees* t)))
        (end (pop (helper) t))"""
    assert parses(grammar, "", dialect=dialect) == [expected]


def test_macros_structures_and_specials_on_arcs(parses):
    grammar = """
        (defvar *mood* 'plain)
        (defstruct phrase head mood)
        (defun phrase (head) (make-phrase :head head :mood *mood*))
        (defmacro in-mood (mood &body body) `(let ((*mood* ',mood)) ,@body))
        (defatn g
          (s (wrd go t (setr vp (in-mood order (phrase *))) (to end)))
          (end (pop (list (getr vp) *mood*) t)))"""
    assert parses(grammar, "go") == ["(#S(PHRASE :HEAD GO :MOOD ORDER) PLAIN)"]


def test_an_error_is_placed_inside_the_helper(engine):
    grammar = "(defun head (x)\n  (car x))\n(defatn g (s (pop (head 5) t)))"
    error = parser_from(grammar, engine=engine).run("").error
    assert "test.atn:2:3" in str(error)
    assert "CAR needs a list, not 5" in str(error)


def test_output_knows_its_column():
    lisp = new_lisp()
    value_of('(princ "ab") (format t "~4Tc~&") (fresh-line) (print "d") (warn "e~A" 1)', lisp)
    assert lisp.take_output() == 'ab  c\n\n"d" \nWARNING: e1\n'


def test_random_numbers_are_the_same_in_each_run():
    text = "(loop repeat 20 collect (random 1000))"
    assert value_of(text) == value_of(text)
    assert len(set(value_of(text).split())) > 10


def test_an_opaque_value_has_the_type_of_its_class():
    class Node(Opaque):
        def describe(self):
            return "M1"

    lisp = new_lisp()
    lisp.globals[sym("N")] = Node()
    text = "(check-type n (or string node)) (list (typep 1 'node) (type-of n) (string n))"
    assert value_of(text, lisp) == '(NIL NODE "M1")'


def test_the_functions_of_a_structure_are_known_without_running_it():
    names = structure_functions(forms_of('(edge (:copier nil)) "An edge." (to (car 1))'))
    assert [*map(str, names)] == ["EDGE-TO", "(SETF EDGE-TO)", "MAKE-EDGE", "EDGE-P"]


@pytest.mark.parametrize("place", ["(s (pop {} t))", "(defun run () {})\n(s (pop (list (run)) t))"])
def test_common_lisp_gives_the_same_values_in_a_grammar(engine, place):
    wrong = []
    for text, expected in common_lisp_cases():
        is_direct = place.startswith("(s")
        grammar = place.format(f"(list {text})" if is_direct else text)
        outcome = parser_from(grammar, dialect="ant", engine=engine).run("")
        if (
            outcome.status != "error"
            if expected == "error"
            else outcome.parses != [f"({expected})"]
        ):
            wrong.append((text, outcome.parses, str(outcome.error)))
    assert wrong == []


CHANGED = '(let ((made (copy-seq "fog"))) (replace made "d") made)'


def test_a_changed_string_is_a_word_as_it_stands(parses):
    grammar = f"""
        (s (jump s1 t (setq *parse-trees* t)))
        (s1 (wrd a t (to s2 {CHANGED})))
        (s2 (wrd "Dog" t (setr seen 'wrong) (to end))
            (wrd "dog" t (setr seen *) (to end)))
        (end (pop seen t))"""
    assert parses(grammar, "a", dialect="gatn") == ['"dog"']


def test_a_string_changes_for_every_name_that_it_has(parses):
    grammar = """
        (defun shout (word) (nstring-upcase word))
        (defatn g
          (s (wrd a t (setr name (format nil "~(~A~)" *)) (to end)))
          (end (pop (let ((same (getr name))) (shout same) (list same (getr name))) t)))"""
    assert parses(grammar, "a") == ['("A" "A")']
