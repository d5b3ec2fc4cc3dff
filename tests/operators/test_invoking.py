"""Calling the parser, and showing and defining things, from a grammar's Lisp."""

import pytest

from tests.support import parser_from

RUNS = """
    (defatn runs
      ((run (wrd a t (addr x 'a) (to run)) (wrd a t (addr x 'b) (to run)) (pop $x))))
"""


def evaluated(engine, form, sentence="", more=""):
    grammar = f"(defstate s (to s) (pop {form} (null lex))) {RUNS} {more}"
    return parser_from(grammar, "(cook n -s v s-ed)", engine=engine).run(sentence)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("(parse1 '(a a) 'run 1)", "(A A)"),
        ("(parse1 '(a a) 'run 2)", "((A A) (A B))"),
        ("(parse1 '(a) 'run 'all)", "((A) (B))"),
        ("(parse1 '(z) 'run 'all)", "FAIL"),
        ('(parse1 "A a" \'run nil)', "(A A)"),
        ("(let ((use-all-words? nil)) (parse1 '(a z) 'run 1))", "(A)"),
        ("(progn (parse1 '(a) 'run 1) again)", "(A)"),
        ("(progn (setr x 'mine) (parse1 '(a) 'run 1) (list $x state))", "(MINE S)"),
        ("(progn (setq @initialstate 'run) (parse1 '(a) nil nil))", "(A)"),
    ],
)
def test_parse1(engine, form, expected):
    assert evaluated(engine, form).parses == [expected]


def test_parse_prints_its_result_and_keeps_it(engine):
    outcome = evaluated(engine, "(list (parse (a) run all) parse (progn (parse nil run) parse))")
    assert outcome.parses == ["(* ((A) (B)) (A))"]
    assert outcome.printed == "((A) (B))\n(A)\n"


def test_parse1_at_the_top_of_a_file(engine):
    assert evaluated(engine, "early", more="(setq early (parse1 '(a) 'run 1))").parses == ["(A)"]


def test_an_interrupt_may_parse_what_follows(parses):
    grammar = f"""
        (definterrupt quote (lambda (words) (list (parse1 (cdr words) 'run 1))))
        (defstate s (to s t (addr x *)) (pop $x))
        {RUNS}
    """
    assert parses(grammar, "say quote a a") == ["(SAY (A A))"]


@pytest.mark.parametrize(
    ("form", "status", "message"),
    [
        ("(parse1 '(a) 'nowhere 1)", "error", "no state named NOWHERE"),
        ("(parse1 '(a) 'run 0)", "error", "1 or more, or ALL, not 0"),
        ("(parse1 nil 's 1)", "limit", "PARSE1 calls itself"),
        ("(showstate nowhere)", "error", "no state named NOWHERE"),
    ],
)
def test_bad_calls(engine, form, status, message):
    outcome = evaluated(engine, form)
    assert outcome.status == status
    assert message in str(outcome.error)


@pytest.mark.parametrize(
    ("form", "start"),
    [
        ("(showword cooked)", "COOKED\n  V  COOK  (TNS PAST) PASTPART\n"),
        ("(showword zork)", "ZORK is not in the lexicon\n"),
        ("(showstate run)", "(run (wrd a t"),
        ("(showstate)", "(defstate s (to s)"),
        ("(showatn runs)", "(defatn runs\n"),
        ("(showatn run)", "(defatn runs\n"),
    ],
)
def test_showing(engine, form, start):
    assert evaluated(engine, form).printed.startswith(start)


NOUNS = "(defstate s (cat n t (addr x *) (to s)) (pop $x))"


@pytest.mark.parametrize(
    "definitions",
    [
        "(defw jet n -s) (defp (air (craft plane)) jet) (defsub um nil)",
        "(definword 'jet '(n -s)) (definephrase '(air plane) 'jet) (defsubstitute 'um nil)",
        "(defineword 'jet (list 'n '-s)) (defphrase (list 'air 'plane) 'jet) (defsub um ())",
        "(progn (defw jet n -s) (defp (air plane) jet)) (when t (defsub um nil))",
        "(defun learn () (defw jet n -s) (defp (air plane) jet) (defsub um nil)) (learn)",
        "(dolist (w '(jet)) (definword w '(n -s))) (defp (air plane) jet) (defsub um nil)",
    ],
)
def test_ways_to_define_words(parses, definitions):
    assert parses(NOUNS + definitions, "jets um air plane") == ["(JET JET)"]


def test_definitions_add_to_an_entry(parses):
    grammar = """
        (defw fly v irr) (definword 'fly '(n -es)) (defw fly features (winged))
        (defstate s (cat (n v) (getf winged) (setr x (getf number)) (to s)) (pop $x))
    """
    assert parses(grammar, "flies") == ["PL"]


def test_a_word_defined_on_an_arc_counts_at_once_and_later(engine):
    grammar = """
        (defstate s
          (cat name t (addr x *) (to s))
          (tst new (and lex (not (cat name))) (definword * '(name *)) (addr x 'new) (jump s))
          (pop $x))
    """
    parser = parser_from(grammar, engine=engine)
    assert parser.run("zed zed").parses == ["(NEW ZED ZED)"]
    assert parser.run("zed").parses == ["(ZED)"]
