"""Grammars on which a shortcut would change the result. Each runs by every method."""

from itertools import product

import pytest

from atn_core.base.errors import AtnError
from atn_core.lisp.library import LISP
from atn_core.lisp.maclisp import MACLISP
from atn_core.lisp.operator import Effect
from atn_core.lisp.printer import show
from atn_core.lisp.values import IDENTITY_TESTS, make_list, sym
from atn_core.parsing.method_choice import Method
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value
from tests.support import all_parses, parser_from, starting_with


def two_ways(first, second, test, more=""):
    """Only the second way passes the test, and the first comes to the same state before it."""
    return f"""(s (wrd x t {first} (to e)) (wrd x t {second} (to e)))
               (e (pop 'ok {test})) {more}"""


def then(first, second, action, test, more=""):
    """As `two_ways` with two values of A, but the ways meet before `action` passes A on."""
    return f"""(s (wrd x t (setr a {first}) (to m)) (wrd x t (setr a {second}) (to m)))
               (m {action}) (e (pop 'ok {test})) {more}"""


def setting(value):
    return f"(jump e t (setr b {value}))"


def twice(value, more=""):
    """A network that reads nothing gives `value` twice, and the results are compared."""
    return f"""(s (push make t (setr a *) (to s1))) (s1 (push make t (setr b *) (to s2)))
               (s2 (wrd x t (to e))) (e (pop (eq $a $b) (not (eq $a 'never))))
               (make (pop {value})) {more}"""


def labelled(definitions, action=""):
    return f"(defun label () 'plain) {definitions} (s (wrd x t {action} (to e))) (e (pop (label)))"


TAKES = "(v (vir h t (setr b *) (setr f (getf f)) (to e)))"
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
    **{
        name: (then(*case), "OK")
        for name, case in {
            "the head that ADDL takes": (
                "'(k 1)",
                "'(k 2)",
                "(jump e t (addl b $a))",
                "(equal (car $b) '(k 2))",
            ),
            "the head that LIST takes": ("1", "2", setting("(list $a)"), "(eql (car $b) 2)"),
            "the value of OR": ("1", "2", setting("(or $a 3)"), "(eql $b 2)"),
            "the value of a bare clause": ("1", "2", setting("(cond ($a))"), "(eql $b 2)"),
            "an action under AND": ("nil", "t", "(jump e t (and $a (setr b t)))", "$b"),
            "an empty BUILDQ": ("nil", "t", setting("(buildq (@ +) a)"), "$b"),
            "a level to lift to": ("1", "0", "(jump e t (liftr b t $a))", "$b"),
            "a computed category": ("'no", "'h", "(jump v t (hold 1 $a))", "t", TAKES),
            "a category at the head": ("'(no)", "'(h)", "(jump v t (hold $a))", "t", TAKES),
            "a held value": ("nil", "t", "(jump v t (hold $a 'h))", "$b", TAKES),
            "held features": ("nil", "'(f)", "(jump v t (hold 1 'h $a) (setr a 0))", "$f", TAKES),
            "a value sent": (
                "nil",
                "t",
                "(push low t (sendr b $a) (to e))",
                "t",
                "(low (pop 1 $b))",
            ),
            "a value that waits to be sent": (
                "nil",
                "t",
                "(jump w t (sendr b $a) (setr a 0))",
                "t",
                "(w (push low t (to e))) (low (pop 1 $b))",
            ),
            "a value that a default register takes": (
                "nil",
                "t",
                "(push low t (sendr a) (to e))",
                "t",
                '(defatn net ("default-register" (b (getr a))) ((low (pop 1 $b))))',
            ),
            "a register of the level above": (
                "nil",
                "t",
                "(push low t (to e))",
                "t",
                "(low (pop 1 (getr a 1)))",
            ),
            "a value lifted": (
                "nil",
                "t",
                "(push low t (sendr a) (to e))",
                "$b",
                "(low (jump up t (liftr b $a) (setr a 0))) (up (pop 1))",
            ),
        }.items()
    },
    **{
        f"a popped value seen by {action}": (
            f"""(s (push low t {action} (to e))) (e (pop 'ok (equal $b '(k))))
                (low (wrd x t (to m))) (m (pop 'j) (pop 'k))""",
            "OK",
        )
        for action in ("(setr b (buildq (*)))", "(and (wrd k) (setr b '(k)))")
    },
    "the same state at the top and below": (
        """(s (jump m) (push m t (to w))) (m (pop 'early))
           (w (wrd x t (to e))) (e (pop 'ok))""",
        "OK",
    ),
    "an item held here, and one held above": (
        """(s (push low t (sendr own t) (to v)) (jump m t (hold 1 'h))) (m (push low t (to v)))
           (low (wrd x t (and $own (hold 1 'h)) (setr own nil) (to up))) (up (pop 1))
           (v (vir h t (to e))) (e (pop 'ok))""",
        "OK",
    ),
    "an item that comes back from a network that was first entered higher up": (
        """(s (jump m t (hold 1 'h)) (push mid t (to e))) (m (push low t (to dead)))
           (mid (jump mid1 t (hold 1 'h))) (mid1 (push low t (to own)))
           (low (wrd x t (to up))) (up (pop 1)) (dead (wrd y t (to e)))
           (own (vir (h 0) t (to up))) (e (pop 'ok))""",
        "OK",
    ),
    "a loop that reads nothing, entered in its middle": (
        """(s (wrd x t (to b))) (a (jump b $never) (jump e)) (b (jump a)) (e (pop 'ok))""",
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
    "a list of a register, which storing flattens": (
        """(s (wrd x t (to m)) (wrd x t (setr a 'k) (to m)))
           (m (jump e t (setr b (list (getr a))))) (e (pop 'ok b))""",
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


@pytest.mark.parametrize("method", Method, ids=lambda method: method.name)
@pytest.mark.parametrize(
    ("text", "lexicon", "dialect", "sentence"),
    [
        ("(s (phrase (a b c) t (to e))) (e (pop 'ok))", None, "planes", "a b c"),
        ("(s (cat n t (to e))) (e (pop 'ok))", "((a b) ab) (ab n *)", "planes", "a b"),
        ("(setq use-all-words? nil) (s (wrd a t (to e))) (e (pop 'ok))", None, "planes", "a b"),
        (
            "(s (cat n t (to e))) (e (pop 'ok t))",
            '("a" ((ctgy . multi-start) (multi-rest . ("b")))) ("a b" ((ctgy . n)))',
            "gatn",
            "a b",
        ),
    ],
    ids=["in a phrase", "in a compound", "left unread", "in an item of several words"],
)
def test_a_word_that_no_arc_takes_by_itself(text, lexicon, dialect, sentence, method):
    assert all_parses(starting_with(method, parser_from(text, lexicon, dialect)), sentence) == [
        "OK"
    ]


@pytest.mark.parametrize("method", Method, ids=lambda method: method.name)
def test_a_check_tells_paths_apart(method):
    text = then("nil", "t", "(jump e t (verify $a))", "t")
    assert all_parses(starting_with(method, parser_from(text, dialect="woods")), "x") == ["OK"]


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
