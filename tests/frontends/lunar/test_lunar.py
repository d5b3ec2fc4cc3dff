"""The `lunar` dialect, on grammars of our own."""

import json
import tomllib

import pytest

from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from tests.support import all_parses, parser_from, run

SUFFIXES = """
(definev (morphtable ((n ((s) nil noun (plural -s) (number pl))
                         ((v e s) (f) noun (plural -f) (number pl)))
                      (v ((s) nil verb (or (ctype regular) (ctype s-ed)) (pncode 3sg))
                         ((e d) nil verb (ctype s-ed) (tns past))))))
"""
LEXICON = """
[the det *] [wolf n -f] [pup n -s markers (animal)] [mice n (mouse (number pl))]
[bark v s-ed n -s features (loud)] [trips n (journey)] [trip n -s v s-ed] [stop v s-ed]
[big adj er-est] [third ord 3] [why qword (((adv why) (asks)))]
[saw v ((see (tns past)) (saw (tns present))) n -s]
[k9 substitute ((hound) (big pup))] [hound substitute ((pup)) n -s] [loop substitute ((loop pup))]
[ice n mass compounds ((cap icecap (edge rim)) ((age iceage)))] [icecap n -s] [rim n -s]
[berg substitute ((ice))] [both lexarcs t] [and conj *] [but conj (and)]
"""


def parses(grammar, sentence):
    return all_parses(parser_from(grammar + SUFFIXES, LEXICON, "lunar"), sentence)


def value(form, sentence="pup"):
    (parse,) = parses(f"(s (tst a t (setr r {form}) (jump e))) {SKIP}", sentence)
    return parse


SKIP = "(e (tst any t (to e)) (pop (getr r) t))"


@pytest.mark.parametrize(
    ("word", "category", "senses"),
    [
        ("pup", "n", ["(PUP (NUMBER SG))"]),
        ("wolf", "n", ["(-F (NUMBER SG))"]),
        ("wolves", "n", ["(WOLF (NUMBER PL))"]),
        ("mice", "n", ["(MOUSE (NUMBER PL))"]),
        ("bark", "v", ["(BARK (TNS PRESENT) (PNCODE X3SG) (UNTENSED))"]),
        ("barked", "v", ["(BARK (TNS PAST))"]),
        ("trips", "n", ["(JOURNEY)"]),
        ("trips", "v", ["(TRIP (PNCODE 3SG))"]),
        ("stopped", "v", []),
        ("big", "adj", ["(BIG)"]),
        ("third", "ord", ["(3)"]),
        ("why", "qword", ["((ADV WHY) (ASKS))"]),
        ("saw", "v", ["(SEE (TNS PAST))", "(SAW (TNS PRESENT))"]),
        ("2.5", "integer", ["(2.5)"]),
        ("12", "npr", ["(12)"]),
        ("s123", "npr", ["(S123)"]),
        ("ice-cold", "adj", ["(ICE-COLD)"]),
        ("a-b/c", "adj", []),
        ("-", "adj", []),
        ("pup?", "n", []),
    ],
)
def test_senses(word, category, senses):
    assert (
        parses(f"(s (cat {category} t (setr r (cons * features)) (to e))) {SKIP}", word) == senses
    )


@pytest.mark.parametrize(
    ("sentence", "readings"),
    [
        ("k9", ["(PUP)", "(HOUND)", "(BIG PUP)", "(K9)"]),
        ("loop", ["(LOOP PUP)", "(LOOP)"]),
        ("ice cap edge", ["(RIM)", "(ICECAP EDGE)", "(ICE CAP EDGE)"]),
        ("berg cap", ["(ICECAP)", "(ICE CAP)", "(BERG CAP)"]),
        ("ice age", ["(ICE AGE)"]),
        ("both the pup", ["(THE PUP)"]),
    ],
)
def test_readings(sentence, readings):
    assert parses("(s (tst any t (addr r *) (to s)) (pop (getr r) t))", sentence) == readings


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("string", "(PUP)"),
        ("(list stack siflag (setr x nil) (getr x 3) (liftr x 1))", "(NIL NIL T NIL NIL)"),
        ("(list (get * 'markers) (get 'pups 'markers) (get '(a) 'n))", "((ANIMAL) NIL NIL)"),
        ("(list (dictcheck 'pups 'n) (dictcheck 3 'n))", "(((PUP (NUMBER PL))) NIL)"),
        ("(progn (setrq x a) (mapcar 'evalloc '(nil * x (list 1))))", "(PUP PUP A (1))"),
        ("(progn (setrq x a) (list (wrd a x) (wrd (a pup) nil) (wrd pup x)))", "(T T NIL)"),
        ("(progn (setq features '((f 1) (g))) (list (getf f) (getf g) (getf h)))", "(1 T NIL)"),
        ("(list (selectq nil (nil 1) (otherwise 2)) (listp nil) (caadr '(a b)))", "(1 NIL NIL)"),
        ("(some '(a 1 b) (function numberp) nil)", "(1 B)"),
        ("(list (assq-check-atoms 'b '(a (b 1))) (memq 'a 'a))", "((B 1) NIL)"),
    ],
)
def test_lisp(form, expected):
    assert value(form) == expected


def test_further_senses_wait_for_the_later_arcs():
    grammar = f"(s (cat v t (setr r *) (to e)) (cat n t (setrq r noun) (to e))) {SKIP}"
    assert parses(grammar, "saw") == ["SEE", "NOUN", "SAW"]


def test_vir_takes_only_the_newest_item_that_passes():
    grammar = """
        (s (jump a t (hold '(np 1) '((ok))) (hold '(np 2) '((ok))) (hold '(np 3) nil)))
        (a (vir np (getf ok) (addr r *) (to b)))
        (b (vir np t (addr r *) (to b)) (pop (getr r) t))
    """
    assert parses(grammar, "") == ["((NP 2) (NP 3) (NP 1))"]


def test_only_leading_sends_run_before_a_push_and_lifts_show_at_once():
    grammar = f"""
        (s (push low t (! (setrq x 1)) (sendr a (getr x)) (setr r (list * (getr up))) (sendrq b 2)
                 (to e)))
        (low (jump low2 t (liftr up 'lifted)))
        (low2 (pop (list (getr a) (getr b) (getr x 1) (getr up 1) (null stack)) t)) {SKIP}
    """
    assert parses(grammar, "") == ["((1 NIL 1 LIFTED NIL) LIFTED)"]


def test_a_suspended_push_action_comes_last_and_runs_each_action_once():
    grammar = f"""
        (s (tst late t (addr r 'undone) (suspend 1) (addr r 'before) (sendrq a 1) (push low)
                (addr r *) (to e))
           (jump e t (setrq r early)))
        (low (cat n t (to low2)))
        (low2 (pop (getr a) t) (pop 2 t)) {SKIP}
    """
    assert parses(grammar, "pup") == ["EARLY", "(BEFORE 1)", "(BEFORE 2)"]


def test_a_held_phrase_is_resumed_where_it_stopped():
    grammar = """
        (s (push np t (hold * (getr tag)) (to s2)))
        (s2 (cat v t (setr verb *) (to s3)))
        (s3 (vir np t (resume verb) (setr r *) (to e)))
        (e (pop (getr r) t))
        (np (cat n t (setr noun *) (to np2)))
        (np2 (cat adj t (setr adj *) (to np2))
             (pop (buildq (np + + +) noun adj verb) t (liftr tag (resumetag np2))))
    """
    assert parses(grammar, "pup barked big") == ["(NP PUP BIG BARK)"]


def test_a_push_action_in_a_test_is_an_error():
    outcome = parser_from("(s (tst a (push s) (to s)))", dialect="lunar").run("a")
    assert "belong among the actions" in str(outcome.error)


CLAUSES = """
(s (cat v (null stack) (setr verb *) (to s3)) (push np t (setr subject *) (to s2)))
(s2 (cat v t (setr verb *) (to s3)))
(s3 (push np t (setr object *) (to s4)) (jump s4 t))
(s4 (pop (buildq (s + + +) subject verb object) t))
(np (cat det t (to np2)) (jump np2 t))
(np2 (cat n t (addr nouns *) (to np3)))
(np3 (cat n t (addr nouns *) (to np3)) (pop (cons 'np (getr nouns)) t))
"""


@pytest.mark.parametrize(
    ("sentence", "first"),
    [
        ("the pup and the mice barked", "(S (NP AND (NP PUP MOUSE) (NP MOUSE)) BARK NIL)"),
        ("both pups but mice barked", "(S (NP AND (NP PUP) (NP MOUSE)) BARK NIL)"),
        ("pups and mice and rims barked", "(S (NP AND (NP PUP) (NP MOUSE) (NP RIM)) BARK NIL)"),
        ("stop and stop", None),
    ],
)
def test_conjunction_is_as_in_the_original(sentence, first):
    assert next(iter(parses(CLAUSES, sentence)), None) == first


def test_a_shared_phrase_is_built_again_if_it_is_sent_registers():
    grammar = """
        (s (cat n t (setr noun *) (to np2)))
        (np2 (push relative t (sendr head (getr noun)) (setr clause *) (to np3)))
        (np3 (pop (buildq (np + +) noun clause) t))
        (relative (cat v (not (eq (getr head) 'rim)) (setr verb *) (to relative2)))
        (relative2 (pop (buildq (+ +) head verb) t))
    """
    assert parses(grammar, "pups and mice barked") == [
        "(NP AND (NP PUP (PUP BARK)) (NP MOUSE (MOUSE BARK)))"
    ]
    assert parses(grammar, "rims and mice barked") == []


def test_conjunction_can_be_turned_off():
    assert parses(";; atn: conjunction=off" + CLAUSES, "pups and mice barked") == []


@pytest.fixture
def system(tmp_path):
    """A grammar among the other files of an old system, under LUNAR's names."""
    files = {
        "+atn.2": "(defineg (old (pop t t)))",
        "+atn.10": """(if-for-lispm (nonsense))
            (defineg-grammar (s// (cat n (kind animal *) (setr r (describe-it)) (to s//n)))
                             (s//n (pop (getr r) t) (cat conj nil)))""",
        "+parse.1": """(defun setr fexpr (arguments) (engine-of-another-kind))
            (defun unused (x) (no-such-function /; x))
            (defun describe-it () (list * (get * 'size) (get * 'colour) marks (head *)))
            (if-for-maclisp (defun kind fexpr (a) (memq (car a) (get (evalloc (cadr a)) 'markers))))
            (print (no-such-function))""",
        "+lex.1": "(definev (marks (/. /,))) (definedict (/,) (pup size 1 colour red))" + SUFFIXES,
        "+sem.1": "(defun head (tree) (no-such-function))",
        "dict.3": "[pup n -s markers (animal) size 2]",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_init_writes_the_settings_that_run_a_system(system):
    assert "atn parse +atn.10" in run("atn", "init", cwd=system).stdout
    include = ["+parse.1", "+lex.1", "+sem.1"]
    assert tomllib.loads((system / "atn.toml").read_text())["grammar"] == [
        {"file": "+atn.10", "dialect": "lunar", "include": include, "lexicon": ["dict.3"]}
    ]
    parser = Parser(load_grammar(str(system / "+atn.10")))
    assert all_parses(parser, "pups") == ["(PUP 2 RED (|.| |,|) NIL)"] and not parser.warnings
    assert json.loads(run("atn-check", "--format", "json", cwd=system).stdout) == []
    assert "atn.toml exists already" in run("atn", "init", cwd=system).stderr


def test_init_names_a_missing_file(system):
    (system / "+lex.1").unlink()
    assert "its +lex file is not beside it" in run("atn", "init", cwd=system).stderr
    assert not (system / "atn.toml").exists()
