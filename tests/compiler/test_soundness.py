"""Grammars on which a shortcut would change the result. Each runs by every method."""

from itertools import product

import pytest

from atn_core.compiler.engine import Method
from atn_core.errors import AtnError
from atn_core.lisp.library import LISP
from atn_core.lisp.maclisp import MACLISP
from atn_core.lisp.operator import Effect
from atn_core.lisp.printer import show
from atn_core.lisp.values import IDENTITY_TESTS, make_list, sym
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value
from tests.support import all_parses, parser_from, starting_with


def two_ways(first, second, test, more=""):
    """Only the second way passes the test, and the first comes to the same state before it."""
    return f"""(s (wrd x t {first} (to e)) (wrd x t {second} (to e)))
               (e (pop 'ok {test})) {more}"""


def twice(value, more=""):
    """A network that reads nothing gives `value` twice, and the results are compared."""
    return f"""(s (push make t (setr a *) (to s1))) (s1 (push make t (setr b *) (to s2)))
               (s2 (wrd x t (to e))) (e (pop (eq $a $b) (not (eq $a 'never))))
               (make (pop {value})) {more}"""


def labelled(definitions, action=""):
    return f"(defun label () 'plain) {definitions} (s (wrd x t {action} (to e))) (e (pop (label)))"


CASES = {
    "a popped NIL beside a value that nothing needs": (
        """(s (push a t (to s1)) (push opt t (setr o *) (to s2)))
           (s1 (wrd z t (to s2))) (s2 (pop 'ok (not $o)))
           (a (wrd x t (to a1))) (a1 (pop 'a)) (opt (wrd x t (to opt1))) (opt1 (pop nil))""",
        "OK",
    ),
    "a popped list beside a value that is needed for its truth": (
        """(s (push a t (setr p *) (to s1)) (push b t (setr q *) (to s2)))
           (s1 (pop 'no (equal $p '(other)))) (s2 (pop 'ok (not $q)))
           (a (wrd x t (to a1))) (a1 (pop '(k))) (b (wrd x t (to b1))) (b1 (pop nil))""",
        "OK",
    ),
    **{
        f"{test} of lists": (
            two_ways("(setr a (list 1)) (setr b (list 1))", "(setr a (list 1)) (setr b $a)", test),
            "OK",
        )
        for test in ("(eq $a $b)", "(memq $a (list $b))", "(intersection (list $a) (list $b))")
    },
    "a fresh list made twice": (twice("(list 'k)"), "NIL"),
    "a constant BUILDQ made twice": (twice("(buildq (k))"), "NIL"),
    "a quoted list given twice": (twice("'(k)"), "T"),
    "a helper's quoted list, compiled and not": (
        """(defun k () '(k))
           (s (wrd x t (setr a (k)) (setr b (car (mapcar (lambda (v) (k)) '(1)))) (to e)))
           (e (pop (eq $a $b)))""",
        "T",
    ),
    "the head that ADDL gives": (
        two_ways("(addl a '(np))", "(addl a '(pp))", "(equal (car $a) '(pp))"),
        "OK",
    ),
    "the head that ADDL takes from a register": (
        """(s (wrd x t (setr b (list 'k 1)) (to m)) (wrd x t (setr b (list 'k 2)) (to m)))
           (m (jump e t (addl a $b))) (e (pop 'ok (equal (car $a) '(k 2))))""",
        "OK",
    ),
    "a parameter that is set": (
        """(defun copy (v w) (setr junk (setq v w)) (setr b v))
           (s (wrd x t (setr a nil) (to m)) (wrd x t (setr a t) (to m)))
           (m (jump e t (copy nil $a))) (e (pop 'ok $b))""",
        "OK",
    ),
    "a helper that is left early": (
        """(defun early (v) (setr junk (and v (return-from early nil))) (setr b t))
           (s (wrd x t (setr a t) (to m)) (wrd x t (setr a nil) (to m)))
           (m (jump e t (early $a))) (e (pop 'ok $b))""",
        "OK",
    ),
    "a function that a LOOP steps by": (
        """(defun skip (v) (setr b $a) nil)
           (s (wrd x t (setr a nil) (to m)) (wrd x t (setr a t) (to m)))
           (m (jump e t (loop for v on '(1) by 'skip do (progn)))) (e (pop 'ok $b))""",
        "OK",
    ),
    "a destination that a macro puts together": (
        """(defmacro finish (how) `(progn ,(list how 'e)))
           (s (push low t (to e))) (low (wrd x t (finish to))) (e (pop 'ok))""",
        "OK",
    ),
    "a cut that a name made of text brings about": (
        """(s (wrd x t (to m)) (wrd x t (to e))) (e (pop 'ok))
           (m (jump e t (eval (list (intern "FAIL") ''state))) (jump e))""",
        "OK",
    ),
    "a destination in a variable that SET made": (
        "(s (wrd x t (set 'onward 'e) (to onward))) (e (pop 'ok))",
        "OK",
    ),
    "the word before, asked for by EVAL": (
        "(s (wrd x t (to e))) (e (pop (eval '(lastwrd))))",
        "X",
    ),
    "redefined under a condition": (labelled("(when t (defun label () 'new))"), "NEW"),
    "redefined as a closure": (labelled("(let ((v 'new)) (defun label () v))"), "NEW"),
    "redefined by SETF": (labelled("(setf (symbol-function 'label) (lambda () 'new))"), "NEW"),
    "redefined on an arc": (labelled("", "(label) (defun label () 'new)"), "NEW"),
    "redefined by EVAL": (labelled("", "(label) (eval '(defun label () 'new))"), "NEW"),
    "redefined by PUTPROP": (labelled("", "(putprop 'label '(lambda () 'new) 'expr)"), "NEW"),
    "a built-in function redefined with an effect on the path": (
        "(when t (defun nextwrd () (to e))) (s (push low t (to e))) (low (wrd x t (nextwrd))) "
        "(e (pop 'ok))",
        "OK",
    ),
}
ON_A_BUFFER = {
    "a list of NIL, which lifting unwraps": (
        """(s (jump s0 t (setf *parse-trees* t))) (s0 (push low t (to e))) (e (pop 'ok a))
           (low (wrd x t (setr a '(nil)) (to m)) (wrd x t (setr a '(k)) (to m)))
           (m (jump up t (liftr a))) (up (pop 'k t))""",
        "OK",
    ),
    "a list of NIL, which popping flattens": (
        """(s (push low t (setr a *) (to e))) (e (pop 'ok a))
           (low (wrd x t (to m))) (m (pop '(nil) t) (pop 'k t))""",
        "OK",
    ),
    "a feature of the word that was popped": (
        """(s (push low t (setr a (getf g)) (to e))) (e (pop 'ok a))
           (low (wrd x t (to m))) (m (pop "plain" t) (pop "marked" t))""",
        "OK",
    ),
    "a TO that consumes on an arc that jumps": (
        "(s (jump e t (to nowhere))) (e (pop 'ok t))",
        "OK",
    ),
}


@pytest.mark.parametrize("method", Method, ids=lambda method: method.name)
@pytest.mark.parametrize("name", CASES | ON_A_BUFFER)
def test_the_one_parse_is_found_and_counted(name, method):
    (text, expected), dialect = (CASES | ON_A_BUFFER)[name], "planes" if name in CASES else "gatn"
    lexicon = None if name in CASES else '("marked" ((ctgy . n) (g . t)))'
    assert all_parses(parser_from(text, lexicon, dialect, "interpreted"), "x") == [expected]
    parser = starting_with(method, parser_from(text, lexicon, dialect))
    assert all_parses(parser, "x") == [expected]
    assert parser.run("x", count=True).count == 1


@pytest.mark.parametrize(
    ("form", "sentence", "expected"),
    [
        ("(defun label () 'new)", "x", ["NEW"]),
        ("(defun label () (fail 'top))", "x", []),
        ("(setq use-all-words? nil)", "x x", ["PLAIN"]),
    ],
)
def test_lisp_from_a_prompt_reaches_code_that_is_compiled_already(form, sentence, expected):
    parser = starting_with(Method.CHART, parser_from(labelled("")))
    assert all_parses(parser, "x") == ["PLAIN"]
    parser.evaluate(to_value(read(Source("", form), parser.grammar.dialect.notation).forms[0]))
    assert all_parses(starting_with(Method.CHART, parser), sentence) == expected


def test_every_function_that_tells_equal_lists_apart_says_so():
    """The table relies on this to know when sharing its entries could show."""
    lisp, telling = parser_from("(s (pop t))").runtime, set()
    wrappings = (lambda v: v, lambda v: make_list([v]), lambda v: make_list([make_list([v, 1])]))
    for operator in (*LISP.values(), *MACLISP.values()):
        if operator.special or operator.effects not in Effect.CALLS or operator.minimum > 3:
            continue
        for wraps in product(wrappings, repeat=max(2, operator.minimum)):
            one, results, before = make_list([sym("K")]), [], IDENTITY_TESTS.count
            for lists in ([one] * 3, [make_list([sym("K")]) for _ in wraps]):
                try:
                    values = [wrap(each) for wrap, each in zip(wraps, lists, strict=False)]
                    results.append(show(lisp.call(operator, values)))
                except AtnError:
                    results.append(None)
            if results[0] != results[1]:
                telling.add(operator.name)
                assert IDENTITY_TESTS.count != before, operator.name
    assert {"EQ", "MEMBER", "ASSOC", "TAILP", "UNION", "SUBST"} <= telling
