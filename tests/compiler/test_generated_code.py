"""The papers' optimisations show in the code, and a grammar's text stays data there."""

import ast
import re
import subprocess
import sys

import pytest

from atn_core.compiler.machine import python_code
from atn_core.lisp.values import sym
from atn_core.standalone import module_text
from tests.support import GRAMMARS, all_parses, parser_from, run


def code_of(arcs, more=""):
    parser = parser_from(f"(defstate s {arcs}) (defstate end (pop $x)) {more}", "(a det *)")
    text = parser.searcher.compiled.machine.unit_of(sym("S")).text
    return "\n".join(line for line in text.splitlines() if not line.strip().startswith("#"))


def test_registers_are_copied_only_by_an_arc_that_sets_one():
    assert "copy" not in code_of("(cat det $x (to end))")
    assert code_of("(cat det t (setr x *) (setr y *) (to end))").count("copy") == 1


def test_common_actions_are_open_coded():
    code = code_of("(cat det (eq $x 'a) (setr x (buildq (d * +) y)) (liftr x) (to end))")
    assert "interpret" not in code
    assert "call(" not in code


def test_unused_features_get_no_code():
    assert "hold[" not in code_of("(pop t)")
    assert "hold[" in code_of("(pop t) (wrd a t (hold * 'np) (to s))")


def test_lisp_is_simplified():
    wordy = "(wrd a (and t (or nil (progn $x))) (cond (nil (setr y 1)) (t (setr y 2))) (to end))"
    assert code_of(wordy) == code_of("(wrd a $x (setr y 2) (to end))")


def test_a_run_of_word_arcs_is_passed_over_with_one_test():
    code = code_of("(wrd a t (to end)) (wrd b t (to end)) (wrd (c d) t (to end))")
    assert "Words(A, B, C, D)" in code


def test_a_network_is_entered_only_on_a_word_that_can_begin_it():
    code = code_of(
        "(push np t (to end))", "(defstate np (jump det)) (defstate det (cat det t (to end)))"
    )
    assert "if DET in word.senses" in code


def test_only_the_changed_state_is_compiled_again():
    grammar = (
        "(defstate s (wrd a t (to mid))) (defstate mid (wrd b t (to end))) (defstate end (pop '{}))"
    )
    assert all_parses(parser_from(grammar.format("one-edit")), "a b") == ["ONE-EDIT"]
    before = python_code.cache_info().misses
    assert all_parses(parser_from("\n\n" + grammar.format("another-edit")), "a b") == [
        "ANOTHER-EDIT"
    ]
    assert python_code.cache_info().misses == before + 1


def test_a_long_chain_is_compiled_only_as_far_as_pays():
    chain = "".join(f"(c{n} (wrd a t (to c{n + 1})))" for n in range(500)) + "(c500 (pop 'end))"
    parser, before = parser_from(chain), python_code.cache_info().misses
    assert all_parses(parser, "a " * 500) == ["END"]
    assert python_code.cache_info().misses - before == 40
    for _ in range(15):
        assert all_parses(parser, "a " * 500) == ["END"]
    assert python_code.cache_info().misses - before == 501


def test_lisp_too_deep_for_python_still_runs(parses):
    form = "(list " * 600 + "1" + ")" * 600
    assert parses(f"(defstate s (pop {form}))", "") == ["(" * 600 + "1" + ")" * 600]


def test_names_that_python_spells_alike_stay_apart(parses):
    grammar = """
        (defstate s (jump a/b t (setr |a b| 1) (setr a-b 2) (setr once 3) (setr |t| 4) (setr é 5)))
        (defstate a/b (jump a-b))
        (defstate a-b (pop (let ((word 6) (|word| 7))
                             (list (getr |a b|) $a-b $once (getr |t|) $é word |word|))))
    """
    assert parses(grammar, "") == ["(1 2 3 4 5 6 7)"]


HOSTILE = [
    '"""\nimport os; os.mkdir("escaped")\n"""',
    "'); __import__('os').mkdir('escaped'); ('",
    '\rimport os; os.mkdir("escaped") #',
    "\x0cx\u2028{level}\\N{}\x01",
]


@pytest.mark.parametrize("text", HOSTILE)
def test_text_from_a_grammar_stays_data(text, tmp_path):
    name = "|" + text.replace("\\", "\\\\") + "|"
    string = '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    grammar = f"""
        (defstate s (wrd (a {name}) t (setr {name} ({name} {string})) (to {name})))
        (defstate {name} (pop (list (getr {name}) '{name})))
        (defun {name} ({name}) (list {name}))
    """
    expected = all_parses(parser_from(grammar, engine="interpreted"), "a")
    source = module_text(parser_from(grammar))
    imports = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Import | ast.ImportFrom)]
    assert [node.module for node in imports] == ["atn_core.standalone"]
    (tmp_path / "grammar.py").write_text(source, "utf-8", newline="")
    script = "import grammar; print(ascii(str(grammar.parse('a'))))"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.strip() == ascii(expected[0]), done.stderr
    assert not (tmp_path / "escaped").exists()


@pytest.mark.parametrize(
    "name", sorted(p.name for p in GRAMMARS.iterdir() if p.suffix in (".atn", ".hgsl"))
)
def test_a_compiled_module_parses_as_its_grammar_does(name, tmp_path):
    lines = (GRAMMARS / name).read_text("utf-8").splitlines()
    examples = [line[3:].strip(" *") for line in lines if line.startswith(";>>")]
    sentences = "\n".join(examples[:: 1 + len(examples) // 250])
    assert run("atn", "compile", GRAMMARS / name, "-o", tmp_path / "grammar.py").returncode == 0
    expected = run("atn", "parse", GRAMMARS / name, input=sentences)
    actual = run("python", "grammar.py", input=sentences, cwd=tmp_path)
    assert expected.stdout
    assert (actual.returncode, actual.stdout) == (expected.returncode, expected.stdout)


def test_a_module_runs_its_own_functions_and_places_errors(tmp_path):
    source = module_text(parser_from("(defstate s (wrd a t\n (car 5) (to s))\n (pop 1))"))
    (tmp_path / "grammar.py").write_text(source.replace("level[0](1,", "level[0](2,"), "utf-8")
    done = run("python", "grammar.py", "", "a", cwd=tmp_path)
    assert done.stdout == "2\n"
    assert re.search(r"(^|\s)test\.atn:2:2", done.stderr), done.stderr
    assert "in state S, on arc (WRD A …), at the word A" in done.stderr


def test_compile_does_not_overwrite_its_input(tmp_path):
    (tmp_path / "g.atn").write_text("(s (pop t))")
    done = run("atn", "compile", "g.atn", "-o", "g.atn", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "g.atn").read_text()) == (2, "(s (pop t))")
