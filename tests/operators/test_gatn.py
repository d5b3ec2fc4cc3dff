"""GATN's arcs, buffer and actions, one construct at a time."""

import pytest

from tests.support import parser_from

LEXICON = """
    ("run" ((ctgy . v) (use . first)) ((ctgy . v) (use . second) (extra . yes)))
    ("ran" ((ctgy . v) (root . "run") (tense . past)))
    ("ice" ((ctgy . multi-start) (multi-rest . ("cream"))) ((ctgy . n)))
    ("ice cream" ((ctgy . n)))
    ("Bill" ((ctgy . npr)))
    ("bill" ((ctgy . n)))
    ("cat" ((ctgy . n)))
"""
#: REST gathers what is left of the buffer into R. WRAP takes one item and pops a list.
STATES = """
    (trees (jump s t (setf *parse-trees* t)))
    (end (pop r t))
    (rest (to (rest) t (addr r (list (getr *)))) (pop r (null (getr lex))))
    (wrap (to (wrap/end) t (setr item *)))
    (wrap/end (pop (list 'got (getr item) (getr sent)) t (liftr up 'lifted)))
"""


@pytest.fixture
def tree(parses):
    """Every parse in tree mode, given the arcs of S and any further states."""

    def parse(arcs, sentence="", more="", start="trees"):
        return parses(f"(s {arcs}) {STATES} {more}", sentence, LEXICON, "gatn", start)

    return parse


@pytest.mark.parametrize(
    ("actions", "flat", "nested"),
    [
        ("(setr r '(x))", "X", "(X)"),
        ("(setr r 'x '(y (z)) nil)", "(X Y Z)", "(X (Y (Z)) NIL)"),
        ("(setr r 1) (setr r)", "NIL", "NIL"),
        ("(addr r 'x)", "X", "X"),
        ("(addr r 'x) (addr r '((y)) ) (addr r 1 2)", "(X Y 1 2)", "(X (Y) 1 2)"),
        ("(addl r 'x) (addl r 1 2)", "(1 2 X)", "(1 2 X)"),
        ("(setr x nil) (setr y 1) (setr r (nullr x) (nullr y) (nullr z))", "(T T)", "(T NIL T)"),
        ("(setq g 'global) (setr x 'own) (setr r x g unset)", "(OWN GLOBAL)", "(OWN GLOBAL NIL)"),
        ("(setr x 1 2) (setr r (buildq (a + (@ + +)) (+ 1 2) x y))", "(A 3 1 2)", "(A 3 (1 2))"),
        ("(setr r (overlap '(a b c) '(\"b\" c d)))", "(B C)", "(B C)"),
        ('(setr r (overlap "a" "A") (overlap nil nil) (disjoint 1 2))', "T", "(NIL NIL T)"),
        ("(setr r (overlap '((a)) '((a) b)))", "A", "((A))"),
        ("(setr r (pconcat 'a nil '(b) 'c) (flistify 'd))", "(A B C D)", "((A B C) (D))"),
        ("(setr r (flatten '((a))) (first-atom '((b) c)))", "(A B)", "(A B)"),
    ],
)
def test_actions_in_both_modes(tree, actions, flat, nested):
    arc = f"(jump end t {actions})"
    assert (tree(arc, start="s"), tree(arc)) == ([flat], [nested])


@pytest.mark.parametrize(
    ("arcs", "sentence", "expected"),
    [
        # CAT
        ("(cat v t (setr r (getf use)) (to end))", "run", ["SECOND", "FIRST"]),
        ("(cat v t (setr r * lex (getf extra)) (to end))", "ran", ['("run" "ran" YES)']),
        ("(cat v t (jump rest))", "ran off", ['("run" "off")']),
        ("(cat n t (jump rest))", "ice cream", ['("ice" "cream")', '("ice cream")']),
        ("(cat n t (setr r (getf num)) (to end))", "Cats", ["PLUR"]),
        ("(cat n t (to end))", "Bill", []),
        ("(cat n (setr r *) (to end))", "cat", ['"cat"']),
        ('(tst x t (setr r (getf use) (getf tense "ran")) (to end))', "run", ["(FIRST PAST)"]),
        # WRD, TST, JUMP and TO
        ('(wrd ("a" b) t (jump rest))', "B", ['("B")']),
        ('(wrd ("a" b) t (jump rest))', "A", []),
        ("(tst x t (jump end))", "", []),
        ("(jump end) (pop 1) (pop 2 t)", "", ["2"]),
        ("(jump end (setr r 'lost))", "", ["NIL"]),
        ("(tst x t (if (getr r) (to nowhere) (to end)))", "a", ["NIL"]),
        ("(to (rest '(x y)) t)", "a b", ['(X Y "b")']),
        ("(tst x t (to rest '(x y)))", "a b", ['((X Y) "b")']),
        ("(tst x t (to rest nil))", "a b", ['("b")']),
        ("(jump rest (endofsentence))", "?", ['("?")']),
        ("(jump rest (endofsentence))", "? a", []),
        # PUSH
        ("(push wrap t (sendr sent 1) (jump rest))", "a b", ['((GOT "a" 1) "b")']),
        ("(push wrap t (setr x 0) (sendr sent 1) (setr r *) (to end))", "a", ['(GOT "a" NIL)']),
        ("(push wrap t (setr r up lex) (to end))", "a", ['(LIFTED "a")']),
        ("(push end t (to end))", "", []),
        ("(jump end t (sendr r 'same-level))", "", ["SAME-LEVEL"]),
        # CALL and RCALL
        (
            "(call wrap '(x y) t v (setr r (list (getr v))) (jump rest))",
            "a",
            ['((GOT X NIL) "a" Y)'],
        ),
        ("(call wrap 'x t (sendr sent 1) * (jump rest))", "a b", ['((GOT X 1) "b")']),
        ("(call wrap nil t * (jump rest))", "a b", ['((GOT "b" NIL))']),
        ("(rcall wrap '(x y) t v (setr r v *) (jump rest))", "a", ['((GOT X NIL) "a" "a")']),
        ("(rcall rest 'x t r (to end))", "a", ["(X)"]),
        # GROUP
        ("(group (wrd b t (to end)) (to (end) t (setr r 1)) (to (end) t))", "a", ["1"]),
        ("(group (jump nowhere t) (pop 1 t)) (pop 2 t)", "", ["2"]),
    ],
)
def test_arcs(tree, arcs, sentence, expected):
    assert tree(arcs, sentence) == expected


def test_star_is_flat_in_flat_mode_wherever_it_came_from(tree):
    more = "(look (to (end) t (setr r (atom (getr *)))))"
    assert tree("(tst x t (to look '(y)))", "a", more, start="s") == ["T"]


def test_vir_takes_the_newest_first_and_puts_it_on_the_buffer(tree):
    more = "(take (vir c t (addr r * ) (to take)) (pop r t))"
    held = "(jump take t (hold 'c 'one) (hold 'c 'two))"
    assert tree(held, more=more, start="s") == ["(TWO ONE)", "(ONE TWO)"]
    assert tree("(jump back t (hold 'c 'x))", "a", "(back (vir c t (jump rest)))") == ['((X) "a")']


def test_a_vir_arc_tests_before_it_takes_and_leaves_lex_alone(tree):
    more = "(take (vir c (disjoint * 'x) (setr r lex) (to rest)))"
    assert tree("(jump take t (hold 'c 'x))", "a", more) == ['("a" "a")']


def test_a_level_cannot_pop_while_it_holds(tree):
    assert tree("(jump end t (hold 'c 'x))") == []


def test_pop_sees_the_last_star_and_runs_actions_before_its_form(tree):
    assert tree("(to (last) t)", "a", "(last (pop (buildq (* +) x) t (setr x 1)))") == ['("a" 1)']


def test_a_state_defined_twice_tries_the_later_arcs_first(tree):
    assert tree("(pop 'earlier t)", more="(s (pop 'later t))") == ["LATER", "EARLIER"]


def test_load_time_forms_and_globals_that_backtracking_leaves(tree):
    more = "(^^ . (defvar tries 0)) (^^ defun bump () (setq tries (+ tries 1))) stray-atom"
    assert tree("(jump nowhere t (bump)) (pop (bump) t)", more=more) == ["2"]


def test_a_word_arcs_test_runs_whatever_the_word(engine):
    arcs = " ".join(f'(wrd "{word}" (princ "{word}") (to end))' for word in "abcd")
    parser = parser_from(f"(s {arcs}) (end (pop t t))", dialect="gatn", engine=engine)
    assert parser.run("c").printed == "abc"
