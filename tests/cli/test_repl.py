import os
import select
import subprocess
import sys

import pytest

from tests.support import BIN, run

GRAMMAR = """\
(setq said 0)
(defatn sentence
  ((s (cat n t (addr nouns (list * (getf number))) (to s))
      (jump end $nouns))
   (end (pop (cons (setq said (+ said 1)) $nouns)))))
"""
WORDS = "(cat n -s)\n(fish n ((fish (number sg)) (fish (number pl))))\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "g.atn").write_text(GRAMMAR)
    (tmp_path / "g.dic").write_text(WORDS)
    return tmp_path


def repl(folder, *lines, options=()):
    result = run("atn", "repl", "g.atn", *options, input="\n".join(lines), cwd=folder)
    assert result.returncode == 0
    return result.stdout.splitlines(), result.stderr.splitlines()


def test_a_dialogue_lasts_until_a_reset(folder):
    lines = ["cats", "", ":again", "(setq said 10)", "cat", ":history", ":reset", ":again 1"]
    assert repl(folder, *lines, ":quit", "cat") == (
        [
            *("(1 (CAT PL))", "cats", "(2 (CAT PL))", "10", "(11 (CAT SG))"),
            *("  1  cats", "  2  cat", "new dialogue", "cats", "(1 (CAT PL))"),
        ],
        [],
    )


def test_settings(folder):
    out, _ = repl(folder, ":parses all", "fish", ":parses 1", ":start end", ":tree on", ":parse")
    assert out[:2] == ["(1 (FISH SG))", "(2 (FISH PL))"]
    assert out[-2:] == ["starting at END", "3"]


def test_tracing(folder):
    lines = [":trace states", "cat", ":trace off", "(trace-reg nouns)", "cat", ":trace off", "cat"]
    assert repl(folder, *lines)[0] == [
        *("in state S", "in state S", "jump to state END", "in state END"),
        *("pop from state TOPLEVEL with value (1 (CAT SG))", "(1 (CAT SG))", "T"),
        *("setting register NOUNS to ((CAT SG))", "(2 (CAT SG))", "(3 (CAT SG))"),
    ]


def test_showing(folder):
    out, _ = repl(folder, ":state end", ":word cats", ":network", ":network end")
    assert out == [
        *("; g.atn:5:4", "(end (pop (cons (setq said (+ said 1)) $nouns)))"),
        *("CATS", "  N  CAT  (NUMBER PL)", "SENTENCE  g.atn:2:9", "; g.atn:2:1"),
        *GRAMMAR.splitlines()[1:],
    ]


def test_through_a_pipe_an_unknown_word_is_explained_and_not_asked_about(folder):
    out, _ = repl(folder, "cot", "cat")
    assert out[:2] == ["no parse", "  unknown word: COT (word 1); did you mean CAT?"]
    assert out[-1] == "(1 (CAT SG))"


def test_mistakes_do_not_end_it(folder):
    lines = [":again", ":stat", ":sta", ":hlep", ":state edn", ":parses 0", "(car", "(to s)", "cat"]
    out, errors = repl(folder, *lines)
    assert out == ["(1 (CAT SG))"]
    wanted = ["no sentence yet", "name the state", "did you mean :start or :state?", ":help?"]
    wanted += ["did you mean END?", "a number, or all", "syntax error", "belongs on an arc"]
    assert [part in error for part, error in zip(wanted, errors, strict=True)] == [True] * 8


def test_the_learner_saves_a_regular_word_and_keeps_an_irregular_one_for_now(folder):
    answers = ["noun", "n", "", "(size", "small", "y", "n", "mouse", "(number pl)", "n"]
    out, _ = repl(folder, "cat", "foxes mice", *answers, ":reset", "mice", options=["--learn"])
    assert "Its dictionary form? [fox] " in out
    assert "(2 (FOX PL) (MOUSE PL))" in out
    assert out[-1] == "(1 (MOUSE PL))"
    assert (folder / "g.dic").read_text() == WORDS + "(fox n -es features (small))\n"


def test_the_learner_asks_once_about_a_word_that_is_skipped(folder):
    out, _ = repl(folder, "zork", "", "zork", "cat", options=["--learn"])
    assert sum("is a new word" in line for line in out) == 1
    assert out[-1] == "(1 (CAT SG))"


@pytest.mark.parametrize(
    ("words", "entry", "parse"),
    [
        ("(setq d '((cat n)))\n(loaddict d)\n", "(dogs n ((number pl)) dog)", "DOG"),
        ("(dw cat n)\n", "(dw dogs n ((number pl)) dog)", "DOG"),
    ],
)
@pytest.mark.parametrize("answer", ["y", "n"])
def test_the_learner_writes_as_the_grammar_does(folder, words, entry, parse, answer):
    (folder / "g.atn").write_text(words + "(ds s (cat n t (setr x *) (to* s)) (pop (getr x) t))")
    assert repl(folder, ":learn dogs", "n", "dog", "", answer, "dogs")[0][-1] == parse
    assert (entry in (folder / "g.atn").read_text()) == (answer == "y")


def test_saving_a_file_reloads_it_and_keeps_the_dialogue(folder):
    with subprocess.Popen(
        [BIN / "atn", "repl", "g.atn"],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ) as process:

        def say(sentence, lines):
            print(sentence, file=process.stdin, flush=True)
            return [process.stdout.readline().rstrip() for _ in range(lines)]

        assert say("cat", 1) == ["(1 (CAT SG))"]
        (folder / "g.dic").write_text(WORDS + "(dog n -s)")
        assert say("dogs", 2) == ["reloaded g.dic", "(2 (DOG PL))"]
        (folder / "g.atn").write_text(GRAMMAR + "(defstate")
        error, *rest = say("cat", 3)
        assert error.startswith("error: g.atn:6:")
        assert rest == ["still using the grammar as it last loaded", "(3 (CAT SG))"]
        (folder / "g.atn").write_text(GRAMMAR.replace("(cons", "(list 'new"))
        assert say("cat", 2) == ["reloaded g.atn", "(NEW 4 ((CAT SG)))"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_on_a_terminal(folder):
    ours, theirs = os.openpty()
    environment = os.environ | {"ATN_HISTORY": str(folder / "history"), "TERM": "xterm"}
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    process = subprocess.Popen(
        [BIN / "atn", "repl", "g.atn"], cwd=folder, env=environment, **streams
    )

    def type_in(keys, until=b">> "):
        os.write(ours, keys)
        shown = b""
        while until not in shown.rpartition(b"\n")[2] or (keys and b"\n" not in shown):
            assert select.select([ours], [], [], 60)[0], shown
            shown += os.read(ours, 4096)
        return shown.decode()

    try:
        assert "Type a sentence" in type_in(b"")
        assert "(1 (CAT PL))" in type_in(b"cats\n")
        assert "(2 (CAT PL))" in type_in(b"\n")
        assert "(3 (CAT PL))" in type_in(b"\x1b[A\n")
        assert "; g.atn:5:4" in type_in(b":stat\ten\t\n")
        assert "zork is a new word" in type_in(b"zork\n", until=b"[skip] ")
        type_in(b"\n")
        os.write(ours, b"\x04")
        assert process.wait(60) == 0
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
    assert "cats" in (folder / "history").read_text()
