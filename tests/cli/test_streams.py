"""A full disk or a closed standard stream gives one line and exit code 2, from every command."""

import json
import os
import subprocess

import pytest

from atn_core.cli.main import COMMANDS
from tests.support import BIN, run

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")

WRITERS = [
    "atn --help",
    "atn --version",
    "atn parse --help",
    "atn parse g.atn dog",
    "atn parse g.atn --trace dog",
    "atn parse g.atn --jobs 2 <many",
    "atn check",
    "atn test",
    "atn fmt --check",
    "atn fmt - <g.atn",
    "atn graph g.atn",
    "atn corpus g.atn g.dic",
    "atn generate g.atn",
    "atn extend g.atn 'n n'",
    "atn compile g.atn",
    "atn repl g.atn <many",
    "atn lexicon sort --diff g.dic",
    "atn init new",
    "atn debug <debug",
    "atn-check",
    "atn-check --format sarif",
    "atn-check --fix - <g.atn",
    "atn-ls --help",
    "atn-ls <server",
    "_ATN_COMPLETE=zsh_source atn",
]
READERS = [
    "atn parse g.atn",
    "atn parse g.atn --jobs 2",
    "atn repl g.atn",
    "atn fmt -",
    "atn lexicon unknown g.dic -",
    "atn debug",
    "atn-check -",
    "atn-ls",
]


def framed(message):
    body = json.dumps(message)
    return f"Content-Length: {len(body)}\r\n\r\n{body}"


@pytest.fixture
def shell(tmp_path):
    start = {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}
    for name, text in {
        "g.atn": ";>> dog\n(s (cat n t (to s/end)))\n(s/end (pop 'yes t))\n",
        "g.dic": "(dog n -s)\n(cat n -s)\n",
        "many": "dog\n" * 30_000,
        "debug": framed({"seq": 1, "type": "request", "command": "initialize"}),
        "server": framed(start),
    }.items():
        (tmp_path / name).write_text(text)

    def run_line(line):
        env = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
        options = {"cwd": tmp_path, "env": env, "stdin": subprocess.DEVNULL, "timeout": 120}
        done = subprocess.run(line, shell=True, capture_output=True, text=True, **options)
        return done.returncode, done.stdout, done.stderr

    return run_line


def test_every_command_is_tried():
    assert set(COMMANDS) <= {word for line in WRITERS for word in line.split()[1:2]}


@pytest.mark.parametrize("line", WRITERS)
@pytest.mark.parametrize(
    ("redirection", "reason"), [(">/dev/full", "no space left on device"), (">&-", "it is closed")]
)
def test_output_that_cannot_be_written(shell, line, redirection, reason):
    error = f"error: cannot write standard output: {reason}\n"
    assert shell(f"{line} {redirection}") == (2, "", error)


@pytest.mark.parametrize("line", READERS)
def test_closed_input(shell, line):
    assert shell(f"{line} <&-") == (2, "", "error: cannot read standard input: it is closed\n")


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_results_outlast_lost_remarks(shell, redirection):
    _, results, remarks = shell("atn parse g.atn bird dog")
    assert "YES" in results and remarks
    assert shell(f"atn parse g.atn bird dog {redirection}") == (2, results, "")
    assert shell(f"atn parse --wrong {redirection}") == (2, "", "")
    assert shell(f"atn parse g.atn dog >/dev/full {redirection}") == (2, "", "")


def test_a_closed_stream_that_is_not_used_does_no_harm(shell):
    assert shell("atn parse g.atn --jobs 2 dog dog <&- 2>&-") == (0, "YES\nYES\n", "")


def test_unbuffered_output_and_a_compiled_module(shell):
    error = "error: cannot write standard output: no space left on device\n"
    assert shell("atn compile g.atn -o g.py")[0] == 0
    assert shell("python -u g.py dog >/dev/full") == (2, "", error)


def test_a_non_blocking_pipe_loses_nothing(shell, tmp_path):
    (tmp_path / "big.atn").write_text(";" + "x" * 500_000 + "\n(s (pop t t))\n")
    result = run(
        "atn", "compile", tmp_path / "big.atn", preexec_fn=lambda: os.set_blocking(1, False)
    )
    assert (result.returncode, result.stdout) == shell("atn compile big.atn")[:2]


def test_a_current_folder_that_is_gone(shell):
    error = "error: no such file or directory\n"
    assert shell("mkdir gone; cd gone; rmdir ../gone; atn-check") == (2, "", error)
