"""Deep input in real processes with a 1 MB stack: an answer or a limit, and never a crash."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

import atn_core
from tests.support import BIN, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the stack limit is Linux's")

#: Prints each grammar's first parse of its sentence, or its limit.
DRIVER = """
import json, sys, threading
import atn_core

def refuse(thread):
    raise RuntimeError("can't start new thread")

engine, has_threads, cases = json.load(sys.stdin)
if not has_threads:
    threading.Thread.start = refuse
for path, sentence in cases:
    try:
        print(atn_core.load(path, engine=engine).parse(sentence), flush=True)
    except atn_core.LimitError as error:
        print("limit:", error.message, flush=True)
    assert sys.getrecursionlimit() == 1000
"""


def small_stack():
    import resource

    resource.setrlimit(resource.RLIMIT_STACK, (2**20, 2**20))


def nested(template, core, depth=1_990):
    before, after = template.split("…")
    return before * depth + core + after * depth


def popping(form):
    return f"(s (pop {form} t))", ""


def recursing(call, depth=2_900):
    grammar = f"(defun f (n) (if (> n 0) {call}) 'done) (defmacro m (n) `(f ,n))"
    return f"{grammar} (s (pop (f {depth}) t))", ""


def in_gatn(case):
    return f";; atn: dialect=gatn\n{case[0]}", case[1]


def pushing(arc, words, last="(pop 'done t)"):
    return f"(s (wrd a t (to more)) (jump e t)) (more {arc}) (e {last})", "a " * words


PUSHATN = "(tst x t (pushatn s) (jump e))"
#: Recursions that have to use the C stack.
THROUGH_C = {
    "pushatn": pushing(PUSHATN, 1_490),
    "funcall": recursing("(funcall #'f (1- n))"),
    "apply": recursing("(apply 'f (list (1- n)))"),
    "mapcar": recursing("(mapcar #'f (list (1- n)))"),
    "some": recursing("(some #'f (list (1- n)))"),
    "sort": recursing("(sort (list (1- n)) #'< :key #'f)"),
    "find": recursing("(find 1 (list (1- n)) :key #'f)"),
    "eval": recursing("(eval `(f ,(1- n)))", 1_400),
    "place": recursing("(setf (car (list (f (1- n)))) 1)"),
}
PLAIN = {
    "calls": recursing("(f (1- n))"),
    "macro": recursing("(m (1- n))", 1_400),
    "loop": recursing("(loop repeat 1 when t do (f (1- n)))", 1_400),
    "nor": recursing("(nor (f (1- n)))"),
    "push": pushing("(push s t (jump e))", 9_999),
    "select": (f"(defstate s {nested('(select …)', '(pop (quote done))', 1_300)})", ""),
    "overlap": in_gatn(popping(f"(car {nested('(overlap … (quote (done)))', '(quote (done))')})")),
    "escape": in_gatn(recursing("(build a (^ (f (1- n))))", 2_000)),
    "build": in_gatn(popping(f"(progn (assert a {nested('(build a …)', 'b')}) 'done)")),
    "forms": popping(nested("(progn …)", "'done")),
    "template": popping(f"(car (buildq {nested('(@ …)', '(done)')}))"),
    "long cond": popping(f"(cond {'($x 1) ' * 3_000} (t 'done))"),
    "long list": popping("(progn (make-list 200000) 'done)"),
}
PAST_LIMITS = {
    "1,500": pushing(PUSHATN, 1_600),
    "3,000": recursing("(mapcar #'f (list (1- n)))", 4_000),
    "50 levels": popping("(parse1 nil 's)"),
}


def answers(cases, engine, folder, has_threads=True):
    listed = []
    for number, (grammar, sentence) in enumerate(cases.values()):
        (path := folder / f"{number}.atn").write_text(grammar)
        listed.append((str(path), sentence))
    done = subprocess.run(
        [sys.executable, "-c", DRIVER],
        input=json.dumps([engine, has_threads, listed]),
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=small_stack,
    )
    lines = done.stdout.splitlines()
    assert done.returncode == 0, (list(cases)[len(lines) :][:1], done.stderr[-2_000:])
    return dict(zip(cases, lines, strict=True))


def test_recursion_within_the_limits_is_answered(engine, tmp_path):
    assert answers(THROUGH_C, engine, tmp_path) == dict.fromkeys(THROUGH_C, "DONE")


def test_most_depth_needs_no_thread(engine, tmp_path):
    assert answers(PLAIN, engine, tmp_path, has_threads=False) == dict.fromkeys(PLAIN, "DONE")


def test_the_rest_meets_a_limit_without_threads(engine, tmp_path):
    for answer in answers(THROUGH_C, engine, tmp_path, has_threads=False).values():
        assert "limit of 250 that holds without threads" in answer


def test_recursion_past_a_limit_names_it(engine, tmp_path):
    for limit, answer in answers(PAST_LIMITS, engine, tmp_path).items():
        assert f"past the limit of {limit}" in answer


DEEP_ARC = f"(wrd a {nested('(not …)', '$x')} (setr x '{nested('(…)', 'a')}) (to e))"
DEEP_FILES = {
    "g.atn": f"(s {DEEP_ARC} {DEEP_ARC} (wrd a t (to e))) (e (pop '{nested('(…)', 'a')} t))",
    "g.hgsl": f"NET-DEF #S {nested('{ … }', '!a')}\nEND-GRAMMAR\n",
}


@pytest.mark.parametrize("name", DEEP_FILES)
@pytest.mark.parametrize("command", ["check", "fmt", "compile", "parse --format tree"])
def test_commands_take_deep_files(command, name, tmp_path):
    (tmp_path / name).write_text(DEEP_FILES[name])
    sentence = ["a"] * command.startswith("parse")
    done = run("atn", *command.split(), tmp_path / name, *sentence, preexec_fn=small_stack)
    assert done.returncode == 0, done.stderr[-2_000:]


def test_ctrl_c_ends_work_on_another_stack(tmp_path):
    grammar, _ = recursing("(if (= n 1) (loop) (funcall #'f (1- n)))", 600)
    (tmp_path / "g.atn").write_text(grammar)
    limits = ["--max-steps", "1000000000", "--max-seconds", "60"]
    with subprocess.Popen([BIN / "atn", "parse", tmp_path / "g.atn", "", *limits]) as process:
        while process.poll() is None and len(os.listdir(f"/proc/{process.pid}/task")) < 3:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130


def test_the_api_leaves_the_recursion_limit_alone(tmp_path):
    (tmp_path / "g.atn").write_text(popping("'" + nested("(…)", "a"))[0])
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(900)
    try:
        assert atn_core.check(tmp_path / "g.atn") == []
        grammar = atn_core.load(tmp_path / "g.atn")
        grammar.reset()
        parses = grammar.parses("")
        value, depth = next(parses).sexp, 0
        while isinstance(value, list):
            value, depth = value[0], depth + 1
        assert (depth, sys.getrecursionlimit()) == (1_990, 900)
    finally:
        sys.setrecursionlimit(usual)
