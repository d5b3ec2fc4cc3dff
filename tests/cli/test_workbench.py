"""`atn test`, `fmt`, `graph`, `generate`, `extend` and `init`, as real processes."""

import codecs
import os
from xml.etree import ElementTree

import pytest

from atn_core.cli.options import DIALECT_NAMES
from tests.support import GRAMMARS, run

GRAMMAR = """\
(s (wrd (café thé) t (setr drink *) (to s/end))
   (wrd water t (to s/end)))

(s/end (pop (buildq (order +) drink) t))
"""
SAVED_AS = pytest.mark.parametrize(
    ("mark", "encoding", "newline"),
    [
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\n"),
        (b"", "cp1252", "\r"),
    ],
)


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "mes grammaires é"
    path.mkdir()
    return path


@pytest.fixture
def atn(folder):
    def call(*arguments, status=0, **options):
        done = run("atn", *arguments, cwd=folder, **options)
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return call


def write(folder, name, text):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(text.encode("utf-8"))
    return folder / name


def test_every_shipped_grammar_passes_its_examples(atn):
    report = atn("test", GRAMMARS).stdout
    assert "no examples" not in report
    for path in [*GRAMMARS.glob("*.atn"), *GRAMMARS.glob("*.hgsl")]:
        assert f"{path.name}: " in report


def test_every_shipped_grammar_is_formatted(atn):
    assert "unchanged" in atn("fmt", "--check", GRAMMARS).stdout


@pytest.mark.parametrize("dialect", DIALECT_NAMES)
def test_a_starter_is_ready_for_every_command(atn, folder, dialect):
    atn("init", "new", "--dialect", dialect)
    (grammar,) = [p for p in (folder / "new").iterdir() if p.suffix in (".atn", ".hgsl", ".lisp")]
    checked = run("atn-check", "--format", "json", grammar)
    assert checked.stdout.strip() == "[]"
    assert "are taken (100%)" in atn("test").stdout
    has_word_arcs = dialect != "graham"
    atn("extend", grammar, "(show me (:cat adj) &np)", status=0 if has_word_arcs else 2)
    atn("fmt", "--check")
    sentences = atn("generate", grammar, "--seed", 1).stdout.splitlines()
    assert len(set(sentences)) == 10
    atn("parse", grammar, *["show me old planes"] * has_word_arcs, *sentences)


def test_init_replaces_nothing(atn, folder):
    write(folder, "grammar.dic", "mine")
    assert "grammar.dic exists already" in atn("init", status=2).stderr
    assert os.listdir(folder) == ["grammar.dic"]
    atn("init", "other.hgsl")
    assert sorted(os.listdir(folder)) == ["grammar.dic", "other.dic", "other.hgsl"]
    assert (folder / "grammar.dic").read_text() == "mine"
    assert "cannot create" in atn("init", "grammar.dic/inside", status=2).stderr


def test_a_report_of_failures(atn, folder):
    examples = ';>> café\n;=> (order thé)\n;>> *thé\n;>> *<b> & "\n;>> ]]> \x1b[31m\n'
    write(folder, "g.atn", examples + GRAMMAR)
    report = atn("test", "g.atn", "--junit", "out.xml", status=1).stdout
    assert "\x1b" not in report
    for line in [
        "FAIL g.atn:1:1: café",
        "- (ORDER THÉ)\n    + (ORDER CAFÉ)",
        "g.atn: 1 passed, 3 failed",
        "1 of 2 sentences parse (50%)",
        "1 of 2 starred sentences parse (50%)",
        "2 of 3 are taken (66%)",
        "g.atn:7:4: not taken: (WRD WATER …) in S",
    ]:
        assert line in report
    root = ElementTree.parse(folder / "out.xml").getroot()
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == ("4", "3", "0")
    assert [(case.get("name"), len(case)) for case in root.iter("testcase")] == [
        *[("café", 1), ("*thé", 1), ('*<b> & "', 0), ("]]> \\x1b[31m", 1)]
    ]


@SAVED_AS
def test_update_and_fmt_keep_a_file_as_it_was_saved(atn, folder, mark, encoding, newline):
    def saved(text):
        return mark + text.replace("\n", newline).encode(encoding)

    (folder / "g.atn").write_bytes(saved(";>> thé\n;=> old\n" + GRAMMAR.replace("\n  ", "\n")))
    (folder / "g.sentences").write_bytes(saved("café\n=>\n*thé thé\n"))
    assert "1 passed, 2 updated" in atn("test", "--update").stdout
    atn("fmt")
    assert (folder / "g.atn").read_bytes() == saved(";>> thé\n;=> (ORDER THÉ)\n" + GRAMMAR)
    assert (folder / "g.sentences").read_bytes() == saved("café\n=> (ORDER CAFÉ)\n*thé thé\n")


def test_sentence_files(atn, folder):
    write(folder, "g.atn", ";>> fails\n" + GRAMMAR)
    write(folder, "more.txt", ";>> café\n;>> *tea\n")
    assert "g.atn: 2 passed" in atn("test", "g.atn", "more.txt").stdout
    assert "name their grammar" in atn("test", "more.txt", status=2).stderr


def test_a_folder_is_searched_as_atn_check_does(atn, folder):
    write(folder, "main.atn", ";; atn: include=part.atn\n(s (push p t (to e))) (e (pop t t))")
    write(folder, "part.atn", ";>> a\n(p (wrd a t (to e)))\n")
    write(folder, "build/copy.atn", ";>> no\n(broken")
    write(folder, ".gitignore", "build/\n")
    (folder / "photoshop.atn").write_bytes(b"\0\0\0\x10\0\0\0\x04\0S\0e\0t\0\0\x01TEXT")
    for path in (".", "part.atn"):
        assert atn("test", path).stdout.startswith("main.atn: 1 passed\n")
    assert atn("fmt").stdout == "reformatted main.atn\n1 file reformatted, 1 file unchanged\n"
    assert "binary" in atn("fmt", "photoshop.atn", status=2).stderr


def test_one_broken_grammar_does_not_stop_the_rest(atn, folder):
    write(folder, "a.atn", "(s   (pop t)")
    write(folder, "b.atn", ";>> café\n" + GRAMMAR + "\n\n")
    done = atn("test", "--junit", "out.xml", status=2)
    assert "a.atn:1" in done.stderr and "b.atn: 1 passed" in done.stdout
    assert ElementTree.parse(folder / "out.xml").getroot().get("errors") == "1"
    assert "reformatted b.atn" in atn("fmt", status=2).stdout
    assert (folder / "a.atn").read_text() == "(s   (pop t)"


def test_a_limit_is_not_a_rejection(atn, folder):
    write(folder, "g.atn", ";>> *a\n(s (wrd a (dotimes (i 5000) (list i)) (to nowhere)))")
    done = atn("test", "--max-steps", 100, status=2)
    assert "limit of 100 steps" in done.stdout
    assert "no state named NOWHERE" in done.stderr


def test_having_no_examples_is_not_a_pass(atn, folder):
    write(folder, "g.atn", GRAMMAR)
    assert "no examples" in atn("test", status=2).stderr


def test_fmt_can_leave_files_alone(atn, folder):
    path = write(folder, "g.atn", "(s  (pop t))")
    assert "would reformat g.atn" in atn("fmt", "--check", status=1).stdout
    assert atn("fmt", "--diff", "g.atn", status=1).stdout == (
        "--- g.atn\n+++ g.atn\n@@ -1 +1 @@\n-(s  (pop t))\n\\ No newline at end of file\n"
        "+(s (pop t))\n"
    )
    assert atn("fmt", "-", input="NET-DEF  #É {N}").stdout == "NET-DEF #É { N }\n"
    assert atn("fmt", "-", input="(s  (", status=2).stdout == "(s  ("
    assert "+    (wrd tea t (to s/tea)))" in atn("extend", "g.atn", "s", "tea &s", "--diff").stdout
    assert path.read_text() == "(s  (pop t))"


def test_graph(atn, folder):
    write(folder, "g.atn", GRAMMAR)
    assert 'class="taken"' in atn("graph", "g.atn", "s", "--sentence", "thé").stdout
    atn("graph", "g.atn", "--sentence", "thé", "--tree", "-o", "tree.svg")
    labels = ElementTree.parse(folder / "tree.svg").iterfind(".//{*}text")
    assert [each.text for each in labels] == ["thé", "ORDER", "THÉ"]
    calls = ElementTree.fromstring(atn("graph", "g.atn", "--calls", "--format", "svg").stdout)
    assert [each.text for each in calls.iterfind(".//{*}text")] == ["S"]
    assert "calls around S" in atn("graph", "g.atn", "s", "--calls", "--depth", "2").stdout
    assert "needs --calls" in atn("graph", "g.atn", "--depth", "2", status=2).stderr
    assert "rankdir=TB" in atn("graph", "g.atn", "--direction", "down", "--no-tests").stdout
    assert "no parse" in atn("graph", "g.atn", "--sentence", "tea", status=1).stderr
    assert "--format" in atn("graph", "g.atn", "-o", "g.png", status=2).stderr


def test_svg_is_drawn_under_a_memory_cap(atn, folder):
    resource = pytest.importorskip("resource")
    write(folder, "g.atn", GRAMMAR)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    done = atn("graph", "g.atn", "--format", "svg", preexec_fn=cap)
    assert "</svg>" in done.stdout and done.stderr == ""


def test_generate_is_the_same_in_every_process(atn):
    arguments = ("generate", GRAMMARS / "english.atn", "--seed", 3, "-n", 5)
    first, second = (atn(*arguments, env=os.environ | {"PYTHONHASHSEED": n}) for n in "12")
    assert first.stdout == second.stdout


def test_generate_repeats_only_when_it_must(atn, folder):
    write(folder, "g.atn", GRAMMAR)
    done = atn("generate", "g.atn", "-n", 6)
    assert sorted(done.stdout.split()[:3]) == ["café", "thé", "water"]
    assert len(done.stdout.split()) == 6 and "only 3 different" in done.stderr
    write(folder, "g.atn", "(s (cat n t (to s)))")
    assert "category N" in atn("generate", "g.atn", status=1).stderr


def test_a_known_failure_does_not_fail_the_run_until_it_passes(atn, folder):
    path = folder / "g.atn"
    path.write_text(";>> milk\n;?> known to fail\n;>> water\n;?> one parse\n" + GRAMMAR, "utf-8")
    done = atn("test", "g.atn")
    assert "1 passed, 1 known to fail" in done.stdout
    assert "g.atn:4:1: this line is taken as a remark" in done.stderr
    path.write_text(path.read_text("utf-8").replace("café", "milk"), "utf-8")
    assert "is marked as known to fail, but passes" in atn("test", "g.atn", status=1).stdout
    atn("test", "g.atn", "--update")
    assert path.read_text("utf-8").startswith(";>> milk\n;>> water\n")


def test_tests_that_only_met_an_unknown_word_are_folded_until_asked_for(atn, folder):
    (folder / "g.atn").write_text("(defw a n *) (s (jump e (getr x))) (e (pop t t))", "utf-8")
    folded = atn("parse", "g.atn", "zzz", status=1).stderr
    assert "(1 more, less likely to matter: --explain)" in folded
    assert "is false" not in folded
    assert "(getr x) is false" in atn("parse", "g.atn", "zzz", "--explain", status=1).stderr
    assert "(getr x) is false" in atn("repl", "g.atn", input="zzz\n:why\n").stdout
