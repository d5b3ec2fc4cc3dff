"""What the old systems let one type at their prompts."""

import json
import os
import sys

import pytest

from tests.support import GRAMMARS, run

GRAMMAR = """\
;; atn: include=part.atn
(defatn sentence
  ((s (push np t (setr subj *) (to end)))
   (end (pop $subj))))
"""
PART = "(defstate np (cat n t (setr n *) (to np/n)))\n\n(defstate np/n (pop $n))\n"
PAPER = """\
(s (wrd who t (setr who %x) (to q)) (tst any t (setr who *) (to d)))
(q (pop (geta agent (deduce agent (^ who) time *now)) t))
(d (pop (build agent (^ who) time *now) t))
"""


@pytest.fixture
def folder(tmp_path):
    for name, text in {"g.atn": GRAMMAR, "part.atn": PART, "g.dic": "(cat n -s)"}.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def repl(folder, *lines, grammar="g.atn", options=(), env=None):
    text, env = "\n".join(lines), os.environ | (env or {})
    result = run("atn", "repl", grammar, *options, input=text, cwd=folder, env=env)
    assert result.returncode == 0
    return [line.strip() for line in result.stdout.splitlines()], result.stderr.splitlines()


def test_definitions(folder, engine):
    (folder / "more.dic").write_text("(dog n -s)")
    out, errors = repl(
        folder,
        *("(defarc big (wrd big t (setr big t)))", "(defstate np big"),
        *("  (cat n t (setr n (list * $big)) (to np/n)))", "big cats"),
        *("(definterupt (please kindly) cdr)", "(LOADDIC MORE)", "dogs please", "cat"),
        *(":reset", "dog", "(dollarmacro nil)", "(defstate np/n (pop '$n))", "cat"),
        *(":reload", "cat"),
        options=["--engine", engine],
    )
    assert out == [
        *("BIG", "NP", "(CAT T)", "(PLEASE KINDLY)", "MORE", "(DOG NIL)", "(CAT NIL)"),
        *("new dialogue", "(DOG NIL)", "NIL", "NP/N", "|$N|", "CAT"),
    ]
    assert errors == ["reloaded g.atn"]


def test_a_faulty_definition_changes_nothing(folder):
    lines = ["(defstate np (cat))", "(defarc x)", "(loaddic none)", "(loaddic)", "(defstate np", ""]
    out, errors = repl(folder, *lines, "cat")
    assert out == ["CAT"]
    wanted = ["CAT needs", "(defarc name arc)", "none.dic", "name the lexicon", "syntax error"]
    assert all(text in error for text, error in zip(wanted, errors, strict=True))


def test_breaks(folder):
    out, errors = repl(
        folder,
        *("(trace-state (np/n break (eq $n 'cat)))", "cats", "(list $n lex)", "(car 1)"),
        *("(defstate x (pop t))", ":where", "(setr n 'lion)", "$P"),
        *("(parse (cat))", ":abort", ":trace off", "(trace-reg (subj break t))", "cat"),
        *("$subj", ":c", ":trace off", "(defstate end (pop $subj t (break here)))", "cat", ":c"),
    )
    assert out == [
        *("T", "in state NP/N", ";BKPT NP/N", "(CAT NIL)", "at the end of the input"),
        *("in state NP/N, part.atn:3:1", "N = CAT", "in state S, g.atn:3:4", "LION"),
        *("pop from state NP with value LION", "LION", "in state NP/N", ";BKPT NP/N", "T"),
        *("setting register SUBJ to CAT", ";BKPT SUBJ", "CAT", "CAT", "END", ";BKPT HERE", "CAT"),
    ]
    wanted = ["CAR", "cannot change at a break", "given up"]
    assert all(text in error for text, error in zip(wanted, errors, strict=True))


def test_a_break_stops_a_rejected_sentence_once(folder, engine):
    lines = ["(defstate np/n (wrd x t (to end)) (tst b (break)))", "cat", ":c", "(+ 1 2)"]
    out, _ = repl(folder, *lines, options=["--engine", engine])
    assert [line for line in out if line.startswith((";", "3"))] == [";BKPT NP/N", "3"]


def test_the_editor_opens_at_the_place(folder):
    (folder / "editor.py").write_text(
        "import pathlib, sys\n"
        "file = pathlib.Path(sys.argv[2])\n"
        "print(sys.argv[1], file.name)\n"
        "file.write_text(file.read_text().replace('(pop $n)', '(pop (list $n))'))\n"
    )
    out, errors = repl(
        folder,
        *("(editstate)", "(editstate np/n)", "cat", "(editatn end)", "(editstate)", ":edit np"),
        *("(defstate end (pop (editstate s)))", "(editstate end)", "cat"),
        env={"VISUAL": f'"{sys.executable}" editor.py'},
    )
    assert out == [
        *("+3 part.atn", "NP/N", "(CAT)", "+2 g.atn", "SENTENCE", "+4 g.atn", "END"),
        *("+1 part.atn", "END"),
    ]
    errors = [error for error in errors if not error.startswith("reloaded")]
    wanted = ["name a state", "typed at the prompt", "only for what is typed"]
    assert all(text in error for text, error in zip(wanted, errors, strict=True))


def test_a_missing_editor(folder):
    _, [error] = repl(folder, "(editstate s)", env={"VISUAL": str(folder / "absent")})
    assert "cannot run the editor" in error


def test_the_prompt_of_shapiros_paper(folder):
    (folder / "p.atn").write_text(";; atn: dialect=gatn\n" + PAPER)
    lines = ["#NOW", "(: ANN)", "*now", ":export p.json", ":reset", "*now", ":import p.json"]
    out, errors = repl(folder, *lines, ":reload", "(: bob )", "who", "#now", grammar="p.atn")
    assert out == [
        *("(B1)", "M1!", "(B1)", "wrote p.json", "new dialogue", "NIL", "loaded p.json"),
        *("M2!", "(BOB ANN)", "(B2)"),
    ]
    assert errors == ["reloaded p.atn"]


def test_a_dialogue_goes_on_from_its_network(tmp_path, engine):
    def parse(*arguments):
        grammar = GRAMMARS / "dialogue.atn"
        result = run("atn", "parse", grammar, "--engine", engine, *arguments, cwd=tmp_path)
        return result.stdout.splitlines()

    first, then = ["Young Lucy saw a saw", "Lucy is sweet"], ["John ate an apple", "Who saw a saw"]
    whole = parse(*first, *then, "--network", "whole.json")
    parse(*first, "--network", "n.json")
    assert parse(*then, "--load-network", "n.json", "--network", "n.json") == whole[2:]
    both = [json.loads((tmp_path / name).read_text()) for name in ("n.json", "whole.json")]
    assert len({str([(n["name"], n["asserted"]) for n in each["nodes"]]) for each in both}) == 1
