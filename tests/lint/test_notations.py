import pytest

from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_file
from tests.lint.marks import check, findings, rules_in
from tests.support import CORPUS, needs_corpus, run

RULES = "(defparameter *rules* '((s -> (np vp)) (np -> it they)))"
FOREIGN = [
    ("(setq networks '((s ((Initial (0)) (Final (1)) (From 0 to 1 by |#|)))))", "Gazdar"),
    ("vars net;\n[[Initial 0] [Final 1] [From 0 to 1 by NP]] -> net;", "Gazdar"),
    (
        "(defatn pair one\n :nodes ((one (cat key two)) (two (pop pair))))",
        "other than that of PLANES",
    ),
    ("(defatn pair (one (word a two) (word b two)) (two (accept)))", "other than that of PLANES"),
    ("initial(0,s).\nfinal(1,s).\narc(0,1,np,s).\n", "Prolog's notation for networks"),
    ("% it's small\ns(N) --> np(N), vp(N).\nnp(sg) --> [it].\n", "definite clause"),
    ("# it's small :)\nS -> NP VP\nNP -> 'it' | \"they\"\n", "NLTK"),
    ("S[TENSE=?t] -> NP VP[TENSE=?t]\n", "NLTK"),
    (RULES, "context-free rules in Lisp"),
    ("<s> ::= <np> <vp>\n", "BNF"),
    ("(node s (cat n t (setr e *) (to e)))\n(node e (pop e t))", "defines states with NODE"),
    ("(s (word a e) (word b e) (sub np e))", "arcs of its own"),
    ('<?xml version="1.0"?>\n<atn> <state id="s"/> :) </atn>', "other than Lisp"),
]


@pytest.mark.parametrize(("text", "name"), FOREIGN)
def test_another_notation_is_one_finding_with_no_fix(text, name):
    (found,) = findings(text)
    assert (found.rule, found.severity, found.fixes) == ("unknown-notation", "error", ())
    assert name in found.message


@pytest.mark.parametrize(
    "text",
    [
        "; (defnode s (up 1))\n(s (pop '(s -> np vp) t))",
        "(setq old '((From 0 to 1 by np)))\n(s (pop old t))",
        "(defarc done (pop t t))\n(s done (jump defnode t))\n(defnode done (cat n t (to s)))",
    ],
)
def test_a_sign_alone_does_not_make_a_grammar_foreign(text):
    assert rules_in(text) == []


def test_a_slip_is_not_a_notation():
    assert rules_in("(s (catt n t (to s)) (popp t t))") == ["unknown-arc"] * 2


def test_a_foreign_part_leaves_the_rest_checked(tmp_path):
    (tmp_path / "old.lisp").write_text("(node s (cat n t (to e)))\n(node e (pop t t))")
    main = tmp_path / "main.atn"
    main.write_text(";; atn: include=old.lisp\n(s (push start t (to s)) (popp t t))")
    found = check_file(str(main), options=LintOptions())
    assert [each.rule for each in found] == ["unknown-arc", "unknown-notation"]


@pytest.mark.parametrize(
    "command",
    [
        ["check", "--unsafe-fixes", "old.lisp"],
        ["parse", "old.lisp", "bees hum"],
        ["graph", "old.lisp"],
        ["generate", "old.lisp"],
        ["compile", "old.lisp"],
        ["extend", "old.lisp", "(bees sing)"],
        ["fmt", "old.lisp"],
    ],
    ids=lambda command: command[0],
)
def test_every_command_says_the_same_and_changes_nothing(command, tmp_path):
    (tmp_path / "old.lisp").write_text(RULES)
    done = run("atn", *command, cwd=tmp_path)
    assert done.returncode == (1 if command[0] == "check" else 2)
    assert findings(RULES)[0].message in done.stdout + done.stderr
    assert (tmp_path / "old.lisp").read_text() == RULES


def test_no_states():
    assert rules_in("") == rules_in("; to do") == ["no-states"]
    check("""
        (make-network :name 's :arcs 3)
        ;^^^^^^^^^^^^ no-states
        (defun helper () (undefined))
    """)
    assert rules_in("(defw plane n -s)") == []
    assert rules_in(";; atn: include=lost.atn") == ["missing-file"]


@needs_corpus
@pytest.mark.parametrize(("name", "notation"), [("cfg/atis.cfg", "NLTK")])
def test_the_corpus(name, notation):
    (found,) = check_file(str(CORPUS / name))
    assert notation in found.message
