"""Completion, as a real bash asks for it."""

import os
import shutil
import subprocess

import pytest

from tests.support import BIN, run

# `compopt` works only at a prompt. It is how the script hands file names over to bash.
SCRIPT = """
eval "$(env _{variable}_COMPLETE=bash_source {command})"
compopt() {{ echo "<files>"; }}
COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
$(complete -p {command} | sed -E 's/.*-F ([^ ]+).*/\\1/') {command}
echo "${{COMPREPLY[@]}}"
"""


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("atn g", "graph generate"),
        ("atn parse g.atn --dialect w", "woods"),
        ("atn parse g", "<files>"),
        ("atn parse g.atn --lexicon g", "<files>"),
        ("atn parse g.atn g", ""),
        ("atn lexicon sort g", "<files>"),
        ("atn init g", "<files>"),
        ("atn-check --stri", "--strict"),
        ("atn-check g", "<files>"),
        ("atn-ls --st", "--stdio"),
    ],
)
def test_bash(line, offered, tmp_path):
    command = line.split()[0]
    script = SCRIPT.format(variable=command.upper().replace("-", "_"), command=command, line=line)
    env = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    options = {"cwd": tmp_path, "env": env, "capture_output": True, "text": True, "timeout": 120}
    done = subprocess.run(["bash", "-c", script], **options)
    assert (done.stdout.strip(), done.stderr) == (offered, "")


def test_an_unknown_shell():
    result = run("atn", env=os.environ | {"_ATN_COMPLETE": "csh_source"})
    assert (result.returncode, "zsh_source" in result.stderr) == (2, True)
