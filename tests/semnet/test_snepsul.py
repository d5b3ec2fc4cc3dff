"""SNePSUL commands, as a grammar runs them."""

import pytest

from atn_core.model.uses import Kind
from tests.support import grammar_from, parser_from

FAMILY = """
    #!((assert member rex class dog) (assert member fido class dog) (build member tom class dog)
       (assert sub dog super mammal) (assert sub mammal super animal)
       (assert agent rex act chase object (fido tom)))
"""


@pytest.fixture
def run(engine):
    """The outcome of popping the last of some forms."""

    def outcome(*forms):
        text = f"(s (pop {forms[-1]} t {' '.join(forms[:-1])}))"
        return parser_from(text, dialect="gatn", engine=engine).run("")

    return outcome


@pytest.fixture
def value(run):
    def popped(*forms):
        outcome = run(*forms)
        assert outcome.error is None, str(outcome.error)
        return outcome.parses[0]

    return popped


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("(find class dog)", "(M3 M2! M1!)"),
        ("(findassert class dog)", "(M2! M1!)"),
        ("(find class dog member (rex tom))", "(M3 M1!)"),
        ("(find class cat)", "NIL"),
        ("(find member nil)", "NIL"),
        ("(find member- (find class dog))", "(TOM FIDO REX)"),
        ("(find (member- ! class) dog)", "(FIDO REX)"),
        ("(find (compose member- ! class) dog agent- (find act chase))", "REX"),
        ("(find (kstar (sub- super)) animal)", "(ANIMAL MAMMAL DOG)"),
        ("(find (kplus (sub- super)) animal)", "(MAMMAL DOG)"),
        ("(find (converse (sub- super)) dog)", "MAMMAL"),
        ("(find (or sub super) mammal)", "(M5! M4!)"),
        ("(find (and (member- member) (object- object)) (rex tom))", "TOM"),
        ("(find (relative-complement (member- class class- member) (object- agent)) rex)", "REX"),
        ("(find (irreflexive-restrict (object- object)) tom)", "FIDO"),
        ("(find (domain-restrict (member rex) class) dog)", "M1!"),
        ("(find (range-restrict member- (class dog)) (find member (rex dog)))", "REX"),
        ("(findbase member- *nodes)", "(TOM FIDO REX)"),
        ("(progn (find sub ?low) (* 'low))", "(MAMMAL DOG)"),
        ("(find agent ?x object ?x)", "NIL"),
        ("(geta object (find act chase))", "(TOM FIDO)"),
        ("(geta class (geta member- 'rex))", "DOG"),
        ('(geta member- "rex")', "NIL"),
        ("(+ (find member rex) (find member tom))", "(M3 M1!)"),
        ("(- (find class dog) (findassert class dog))", "M3"),
        ("(& (find class dog) *assertions)", "(M2! M1!)"),
        ("#!(((find class dog) - (find member rex) = others) (* 'others))", "(M3 M2!)"),
        ("(progn (> (agent- sub-) arcs) (_ (rex fido dog) *arcs))", "FIDO"),
        ("(findorbuild member tom)", "M3"),
        ("(findorbuild member bob)", "M7"),
    ],
)
def test_finding(value, form, expected):
    assert value(FAMILY, form) == expected


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("(geta member (deduce member $x class dog))", "(FIDO REX)"),
        ("(deduce member rex class dog)", "M1!"),
        ("(deduce member tom class dog)", "NIL"),
        ("(deduce 1 member %x class dog)", "M2!"),
        ("(deduce agent %x act chase object *x)", "NIL"),
        ("(geta object (deduce agent rex object %x))", "(TOM FIDO)"),
        ("(geta object (deduce agent %x act chase))", "NIL"),
        ("(geta agent (deduce agent %x act chase object nil))", "REX"),
        ("(deduce object (%x %y %z))", "NIL"),
    ],
)
def test_deducing(value, form, expected):
    assert value(FAMILY, form) == expected


def test_a_question_matches_below_the_top_and_leaves_nothing_behind(value):
    believes = "(assert agent mary object (build member rex class dog))"
    assert value(believes, "(deduce agent %x object (tbuild member %y class dog))") == "M2!"
    assert value(believes, "(deduce agent %x object (tbuild member %y))") == "NIL"
    assert value(believes, "(deduce member %x class dog)", "(find class dog)") == "M1"


@pytest.mark.parametrize(
    ("forms", "expected"),
    [
        (['(list (build lex "a") (build lex "a") (build lex "A") (build lex a))'], "(M1 M1 M2 M2)"),
        (["(list (build a (x y) b z) (build b z a y a x))"], "(M1 M1)"),
        (["(build lex nil)"], "NIL"),
        (["(list (build a #x) (build a $y) (* 'x) (* 'y))"], "(M1 P1 B1 V1)"),
        (["(list #x ($ 'y) (% 'z) (* 'unset))"], "(B1 V1 TV1)"),
        (["(list (geta at (build at *now)) #!((build at *now)))"], "*NOW"),
        (["(1+ (node-to-lisp-object (choose.ns (geta max (build max 2)))))"], "3"),
        (["(tbuild lex a)", "(find lex a)"], "NIL"),
        (["(build arg (tbuild lex a))", "(find lex a)"], "M1"),
        (["(build before (build after now) = end)", "(* 'end)"], "M1"),
        (["(= (build lex a) it)", "(build arg *it)", "(geta arg- (* 'it))"], "M2"),
        (["(list (! (build lex a)) #!(((build lex b) !)))"], "(M1! M2!)"),
        (['(setr w "dog")', "(geta lex (build lex (^ (getr w))))"], "dog"),
        (["(setr w 'a 'b)", "(geta lex (eval `(build lex ,(getr w))))"], "(B A)"),
        (["(let ((r 'lex) (more '(x y))) (geta x #!((build ~r a ~@more))))"], "Y"),
        (["(build lex a)", '(geta lex (build lex "M1"))', "(length #!(*nodes))"], "4"),
        (["(build lex a)", "(resetnet t)", "(list (find lex a) (build lex b))"], "M1"),
        (
            ["(let ((n (first (assert a b)))) (list (node-p n) (isassert.n n) (node-na n)))"],
            "(T T M1)",
        ),
        (['(overlap (geta lex (build lex "be")) \'("be" "Be" other))'], "be"),
    ],
)
def test_building(value, forms, expected):
    assert value(*forms) == expected


def test_the_paper_builds_individuals_through_converse_arcs(value):
    a_saw = "(build member- (build class saw))"
    lucy = "(findorbuild named- (findorbuild name lucy))"
    assert value(f"(list {a_saw} {a_saw} {lucy} {lucy})") == "(B1 B2 B3 B3)"
    assert value(a_saw, a_saw, "(find (member- class) saw)") == "(B2 B1)"


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("(list (+ 1 2) (- 5 1) (* 2 3) (* 4) (= 1 1) (> 2 1))", "(3 4 6 4 T T)"),
        ("(let ((x 2) (y '(1 2))) (list (* x) (+ x x) (> (length y) x) (find x y)))", "(2 4 2)"),
        ('(find "b" \'("a" "b") :test #\'equal)', '"b"'),
        ("(find 'b (list 'a 'b))", "B"),
        ("(progn (setq *n* 2) (+ *n* 1))", "3"),
        ('(let ((ok t)) (assert ok) (assert (+ 1 1) () "never") \'passed)', "PASSED"),
        ("(list (apply #'+ '(1 2)) (sort (list 1 2) '>) (cl:+ 1 1))", "(3 2 1 2)"),
    ],
)
def test_lisp_keeps_its_own_meanings(value, form, expected):
    assert value(form) == expected


def test_describing(run):
    outcome = run('(assert agent #x act (build lex "bite"))', "(describe *assertions)")
    assert outcome.printed == "(M2! (ACT (M1 (LEX bite))) (AGENT B1))\n"


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ("(perform (build action run))", "PERFORM is not supported"),
        ("#!((add member rex class dog))", "ADD is not supported"),
        ("(assert a b :context other)", ":CONTEXT is not supported"),
        ("(build a b c)", "BUILD has no nodes after C"),
        ('(build "a" b)', "the name of a relation"),
        ("(build a ?x)", "belongs in a FIND"),
        ("(! rex)", "REX has no arcs"),
        ("(build member- rex)", "only from a molecular node"),
        ("(find (kstar a b) c)", "is not a path"),
        ("#!((biuld a b))", "BIULD is not a SNePSUL command"),
    ],
)
def test_errors(run, form, message):
    error = run(form).error
    assert message in error.message and error.span


def test_a_question_that_needs_a_rule_is_an_error(run, value):
    rule = "(assert forall $x ant (build member *x class man) cq (build member *x class mortal))"
    facts = [rule, "(assert member socrates class man)"]
    assert "rule-based inference" in run(*facts, "(deduce member %y class mortal)").error.message
    assert value(*facts, "(geta member (deduce member %y class man))") == "SOCRATES"


def test_the_network_lasts_through_a_dialogue_and_backtracking_until_reset(engine):
    text = """
        (s (tst a t (assert word (^ (getr *))) (to nowhere)) (to (end) t))
        (end (pop (geta word (* 'assertions)) t))
    """
    parser = parser_from(text, dialect="gatn", engine=engine)
    assert [parser.run(word).parses for word in "ab"] == [["a"], ["(b a)"]]
    parser.reset()
    assert parser.run("c").parses == ["c"]


def test_only_the_lisp_inside_a_command_counts_as_code():
    command = "#!((find (member first) ~(getr a) (or list rest) (build lex (^ (helper)))))"
    uses = grammar_from(f"(s (pop {command} t))").uses
    assert [str(use.name) for use in uses[Kind.READ]] == ["A"]
    assert not uses[Kind.VARIABLE] + uses[Kind.FUNCTION]
    called = {str(use.name): use.under for use in uses[Kind.CALL]}
    assert called["HELPER"] is None and not {"MEMBER", "OR"} & set(called)
