"""`atn parse` as a real process."""

import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support import BIN, GRAMMARS, run

GRAMMAR = """
(s (push np t (setr subj *) (to s/np)))
(s/np (cat v t (setr v *) (to s/v)))
(s/v (pop (buildq (s + +) subj v) t))
(np (cat n t (setr n *) (to np/n)))
(np/n (pop (buildq (np +) n) t))
"""
LEXICON = "(dog n -s) (café n -s) (saw v ((see) (saw))) (bark v s-ed)"
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs signals or a terminal")


@pytest.fixture
def parse(tmp_path):
    (tmp_path / "g.atn").write_text(GRAMMAR)
    (tmp_path / "g.dic").write_text(LEXICON, "utf-8")

    def parse(*arguments, grammar=None, **options):
        if grammar:
            (tmp_path / "g.atn").write_text(grammar, "utf-8")
        return run("atn", "parse", "g.atn", *arguments, cwd=tmp_path, **options)

    return parse


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_parse(parse):
    done = parse("dogs bark")
    assert (done.returncode, done.stdout, done.stderr) == (0, "(S (NP DOG) BARK)\n", "")


def test_a_rejection_exits_1_and_says_why(parse):
    done = parse("dogs bark", "dgo barks")
    assert (done.returncode, done.stdout) == (1, "(S (NP DOG) BARK)\n")
    assert "unknown word: DGO (word 1); did you mean DOG?" in done.stderr


@pytest.mark.parametrize(
    ("option", "output"),
    [
        ([], "(S (NP DOG) SEE)\n"),
        (["--all"], "(S (NP DOG) SEE)\n(S (NP DOG) SAW)\n"),
        (["--parses", "1"], "(S (NP DOG) SEE)\n"),
        (["--count"], "2\n"),
        (["--format", "tree"], "S\n├── NP ── DOG\n└── SEE\n"),
    ],
)
def test_how_many_and_how(parse, option, output, engine):
    assert parse("dogs saw", "--engine", engine, *option).stdout == output


def test_json_is_one_line_a_sentence(parse):
    done = parse("--format", "json", "--count", input="dogs saw\n\nsaw\n")
    assert records(done) == [
        {
            "sentence": "dogs saw",
            "status": "parsed",
            "parses": ["(S (NP DOG) SEE)"],
            "printed": "",
            "count": 2,
        },
        {"sentence": "saw", "status": "rejected", "parses": [], "printed": "", "count": 0},
    ]


def test_the_trace(parse):
    assert parse("dogs bark", "--trace").stdout.splitlines() == [
        "in state S",
        "pushing to state NP",
        "  in state NP",
        "  setting register N to DOG",
        "  in state NP/N",
        "  pop from state NP with value (NP DOG)",
        "setting register SUBJ to (NP DOG)",
        "jump to state S/NP",
        "in state S/NP",
        "setting register V to BARK",
        "in state S/V",
        "pop from state TOPLEVEL with value (S (NP DOG) BARK)",
        "(S (NP DOG) BARK)",
    ]


def test_tracing_some_names_or_as_the_grammar_asks(parse):
    expected = "in state S/NP\nsetting register V to BARK\n(S (NP DOG) BARK)\n"
    assert parse("dogs bark", "--trace-state", "s/np", "--trace-reg", "v").stdout == expected
    assert (
        parse("dogs bark", grammar=GRAMMAR + "(trace-state s/np) (trace-reg v)").stdout == expected
    )
    assert "arc (CAT V …) fails: its word" in parse("dogs dogs", "--trace-arcs").stdout


def test_a_start_state(parse):
    assert parse("dogs", "--start", "np").stdout == "(NP DOG)\n"
    done = parse("dogs", "--start", "nq")
    assert (done.returncode, done.stderr.strip()[-16:]) == (2, "did you mean NP?")


def test_a_lint_error_warns_but_a_syntax_error_stops(parse):
    done = parse("dogs bark", grammar=GRAMMAR + "(x (jump nowhere t))")
    assert done.returncode == 0
    assert done.stderr.startswith("warning: g.atn:7:10:")
    done = parse("dogs bark", grammar=GRAMMAR + "(x (jump s t)")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("error: g.atn:7:13: syntax error: missing )")


def test_an_error_or_a_limit_exits_2_and_later_sentences_still_run(parse):
    grammar = "(s (wrd a (car 1) (to s)) (wrd b (loop) (to s)) (pop 'fine t))"
    done = parse("a", "b", "", "--format", "json", "--max-steps", "5000", grammar=grammar)
    assert done.returncode == 2
    assert [record["status"] for record in records(done)] == ["error", "limit", "parsed"]
    assert "g.atn:1:11" in done.stderr


def test_a_missing_file():
    done = run("atn", "parse", "nowhere.atn", "a")
    assert (done.returncode, done.stderr) == (
        2,
        "error: cannot read nowhere.atn: no such file or directory\n",
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_sentence_files_as_people_save_them(parse, tmp_path, encoding, newline):
    text = newline.join(["Cafés\xa0bark", "", "\fdogs\tbark", "\x1a"])
    (tmp_path / "in.txt").write_bytes(text.encode(encoding))
    with (tmp_path / "in.txt").open("rb") as file:
        done = parse(
            stdin=file,
            env=os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"},
        )
    assert (done.returncode, done.stdout) == (0, "(S (NP CAFÉ) BARK)\n(S (NP DOG) BARK)\n")


def test_control_characters_do_not_reach_the_terminal(parse):
    done = parse("", "--trace", grammar='(s (pop (princ "\x1b[2J") t (setr |\x1b]0;x\x07\n| 1)))')
    assert "\x1b" not in done.stdout + done.stderr
    assert "\\x1b[2J" in done.stdout


def test_jobs_keep_the_order(parse):
    sentences = "".join(f"dogs {'bark' if n % 7 else n}\n" for n in range(700))
    alone, shared = (parse("--format", "json", "--jobs", jobs, input=sentences) for jobs in (1, 2))
    assert len(records(alone)) == 700
    assert (shared.returncode, shared.stdout, shared.stderr) == (1, alone.stdout, alone.stderr)


def test_a_grammar_with_state_gets_one_process(parse):
    done = parse("--jobs", "2", "", "", "", grammar="(defvar n 0) (s (pop (incf n) t))")
    assert done.stdout == "1\n2\n3\n"
    assert "using one process" in done.stderr


@posix_only
def test_jobs_show_progress_on_a_terminal(parse, tmp_path):
    import pty

    reader, terminal = pty.openpty()
    command = [BIN / "atn", "parse", "g.atn", "--jobs", "2", "dogs bark", "dogs saw"]
    environment = os.environ | {"TERM": "xterm"}
    done = subprocess.run(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal, env=environment
    )
    assert done.stdout == b"(S (NP DOG) BARK)\n(S (NP DOG) SEE)\n"
    assert b"parsing" in os.read(reader, 10_000)


def started(tmp_path, *arguments):
    """A process that is busy on an endless supply of sentences."""
    feed = subprocess.Popen(
        [sys.executable, "-c", "while True: print('dogs bark')"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    process = subprocess.Popen(
        [BIN / "atn", "parse", "g.atn", *arguments],
        cwd=tmp_path,
        stdin=feed.stdout,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    feed.stdout.close()
    assert process.stdout.readline() == b"(S (NP DOG) BARK)\n"
    return process


@posix_only
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_ends_quietly(parse, tmp_path, jobs):
    process = started(tmp_path, "--jobs", jobs)
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 130)


@posix_only
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_quietly(parse, tmp_path, jobs):
    process = started(tmp_path, "--jobs", jobs)
    process.stdout.close()
    assert (process.stderr.read(), process.wait(timeout=60)) == (b"", 141)


@pytest.mark.parametrize(("name", "start"), [("n.json", "{"), ("n.dot", "digraph"), ("n.svg", "<")])
def test_the_semantic_network_can_be_written(tmp_path, name, start):
    run("atn", "parse", GRAMMARS / "dialogue.atn", "Lucy is sweet", "--network", tmp_path / name)
    text = (tmp_path / name).read_text("utf-8")
    assert text.startswith(start)
    assert "sweet" in text.lower()


def test_no_command_imports_the_language_server():
    script = (
        "import sys; from atn_core.cli.main import COMMANDS, atn\n"
        "for name in COMMANDS: atn.get_command(None, name)\n"
        "print(sorted({'pygls', 'lsprotocol', 'rich', 'wasmtime'} & set(sys.modules)))"
    )
    assert run("python", "-c", script).stdout == "[]\n"
