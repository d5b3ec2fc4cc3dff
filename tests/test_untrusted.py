"""A grammar is untrusted input: it reaches nothing outside, and meets limits under a memory cap."""

import json
import os
import sys

import pytest

import atn_core
from tests.support import parser_from, run

REACHES_OUT = [
    '(load "secret.lisp")',
    '(with-open-file (f "made" :direction :output) (print 1 f))',
    '(sb-ext:run-program "touch" (list "made"))',
    '(funcall (intern "OPEN") "secret.lisp")',
    '(eval (read-from-string "#.(+ 1 2)"))',
    '(|__import__| "os")',
    '(funcall (intern "__class__") (function car))',
    '(get (function car) \'|__globals__| (error "nothing there"))',
    '(loaddic "secret.lisp")',
    "lisp",
    "|budget|",
]


@pytest.fixture(scope="module")
def audited():
    """What Python was asked to open, import or start. An audit hook cannot be taken off again."""
    events, is_on = [], [False]
    outside = ("open", "os.", "subprocess.", "socket.", "ctypes.", "shutil.")

    def hook(event, arguments):
        is_own_module = event in ("open", "os.listdir") and ".py" in str(arguments[0])
        if is_on[0] and event.startswith(outside) and not is_own_module:
            events.append((event, arguments))

    def during(action):
        events.clear()
        is_on[0] = True
        try:
            return action(), list(events)
        finally:
            is_on[0] = False

    sys.addaudithook(hook)
    assert during(lambda: os.listdir(os.curdir))[1]
    return during


@pytest.mark.parametrize("form", REACHES_OUT)
def test_grammar_code_reaches_nothing_outside(form, engine, audited, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.lisp").write_text("(secret n *)")
    parser = parser_from(f"(defstate s (pop {form}))", engine=engine)
    outcome, events = audited(lambda: parser.run(""))
    assert (outcome.status, events) == ("error", [])


def test_read_time_evaluation_is_refused(tmp_path):
    (tmp_path / "g.atn").write_text("(s (pop #.(+ 1 2) t))")
    assert [found.rule for found in atn_core.check(tmp_path / "g.atn")] == ["syntax-error"]
    with pytest.raises(atn_core.AtnError, match=r"#\."):
        atn_core.load(tmp_path / "g.atn")


def test_checking_runs_nothing(tmp_path, monkeypatch):
    def refuse(*arguments):
        raise AssertionError("grammar code was run")

    (tmp_path / "g.atn").write_text("(defmacro m () (loop)) (defvar v (m)) (s (pop (m) t))")
    monkeypatch.setattr("atn_core.lisp.evaluator.Lisp.evaluate", refuse)
    assert atn_core.check(tmp_path / "g.atn") == []
    with pytest.raises(AssertionError, match="was run"):
        atn_core.load(tmp_path / "g.atn")


@pytest.mark.parametrize("naming", [";; atn: lexicon=secret.txt", '(loaddic "secret.txt")'])
def test_a_grammar_cannot_have_another_file_quoted(naming, tmp_path):
    (tmp_path / "secret.txt").write_text("(hunter2")
    (tmp_path / "g.atn").write_text(f"{naming}\n(s (pop t t))")
    for done in (run("atn-check", tmp_path / "g.atn"), run("atn", "parse", tmp_path / "g.atn", "")):
        assert done.returncode > 0
        assert "hunter2" not in (done.stdout + done.stderr).lower()


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


# These double on arcs alone, where the compiled engine has its own code and not the evaluator's.
GROWS_ON_ARCS = {
    "append": "(s (to s t (setr x (buildq (@ (a) + +) x x))) (pop $x t))",
    "shared tree": "(s (to s t (setr x (list $x $x))) (pop $x t))",
    "gatn": "(s (to (s) t (addr x 'a x)) (pop x t))",
    "hold list": "(s (jump s t (dotimes (i 100000) (hold 'a 'b))) (pop t t))",
    "output": "(s (jump s t (princ (make-string 1000000))) (pop t t))",
    "parses": "(defvar long (make-string 100000)) (s (to s t) (to s t) (pop long t))",
}


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="the cap is Linux's")
@pytest.mark.parametrize("grammar", GROWS_ON_ARCS.values(), ids=GROWS_ON_ARCS)
def test_growth_ends_in_a_limit_under_a_memory_cap(grammar, engine, tmp_path):
    (tmp_path / "g.atn").write_text(grammar)
    options = ["--engine", engine, "--format", "json", "--all"]
    done = run("atn", "parse", tmp_path / "g.atn", "a " * 50, *options, preexec_fn=capped)
    record = json.loads(done.stdout)
    assert (done.returncode, record["status"]) == (2, "limit")
    assert "memory" not in record["message"]


@pytest.mark.parametrize("sentence", ["a " * 10_001, "a" * 1_000_001, "-" * 20_000], ids=len)
def test_an_overlong_sentence_is_refused_and_the_next_is_read(sentence, tmp_path):
    (tmp_path / "g.atn").write_text("(s (to s t) (pop t t))")
    done = run("atn", "parse", tmp_path / "g.atn", "--format", "json", input=f"{sentence}\na\n")
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == ["limit", "parsed"]
