"""What differs on Windows. Elsewhere, the commands are told that they run there."""

import ctypes
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from atn_core.cli.terminal import wants_colour

CLEAN = "(s (cat n t (to s/end)))\n(s/end (pop 'yes t))\n"
PRETEND = """
import sys
import atn_core.cli.{module} as program, atn_core.cli.options, atn_core.cli.parse
{before}
sys.platform = "win32"
program.main()
"""


@pytest.fixture
def windows(tmp_path):
    (tmp_path / "old [1]").mkdir()
    for name in ("a.atn", "b.atn", "old [1]/c.atn"):
        (tmp_path / name).write_text(CLEAN)
    (tmp_path / "a.dic").write_text("(dog n -s)\n")

    def run(command, *arguments, before=""):
        code = PRETEND.format(module="main" if command == "atn" else "check", before=before)
        options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 120}
        return subprocess.run([sys.executable, "-c", code, *arguments], **options)

    return run


@pytest.mark.parametrize(
    ("line", "count"),
    [
        (["atn-check", "*.atn"], "3 files"),
        (["atn-check", "--strict", "**/?.atn"], "4 files"),
        (["atn", "check", "old [1]/*.atn"], "1 file"),
    ],
)
def test_wildcards_in_paths(windows, line, count):
    assert windows(*line).stdout == f"Found no problems in {count}.\n"


def test_wildcards_in_other_commands(windows):
    assert "2 files" in windows("atn", "fmt", "--check", "*.atn").stdout
    assert windows("atn", "lexicon", "sort", "--check", "*.dic").returncode == 0
    assert windows("atn", "parse", "b*.atn", "--lexicon", "*.dic", "dog").stdout == "YES\n"


def test_a_pattern_with_too_few_or_too_many_matches(windows):
    assert windows("atn-check", "*.hgsl").stderr.startswith("error: cannot read *.hgsl")
    assert "*.atn matches 2 files" in windows("atn", "parse", "*.atn", "dog").stderr


def test_sentences_and_state_names_are_no_patterns(windows, tmp_path):
    (tmp_path / "dogs").touch()
    assert '"sentence": "dog?"' in windows("atn", "parse", "a.atn", "--format=json", "dog?").stdout
    traced = windows("atn", "parse", "a.atn", "--trace-state", "*", "dog")
    assert traced.returncode == 0
    assert "S/END" in traced.stdout + traced.stderr


def test_a_closed_pipe_is_an_invalid_argument(windows):
    before = """
import errno, io
class Pipe(io.FileIO):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")
sys.stdout = sys.__stdout__ = io.TextIOWrapper(io.BufferedWriter(Pipe(1, "w", closefd=False)))
"""
    result = windows("atn", "parse", "a.atn", "dog", before=before)
    assert (result.returncode, result.stderr) == (141, "")


@pytest.mark.parametrize("can_colour", [True, False])
def test_colour_is_turned_on_or_left_out(monkeypatch, can_colour):
    asked = []

    def get_mode(console, mode):
        mode.contents.value = 2
        return 1

    def set_mode(console, mode):
        asked.append((console.value, mode))
        return int(can_colour)

    kernel = SimpleNamespace(GetConsoleMode=get_mode, SetConsoleMode=set_mode)
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle={1: 99}.get))
        patch.setattr(sys, "stdout", SimpleNamespace(isatty=lambda: True, fileno=lambda: 1))
        patch.setattr(os, "environ", {})
        patch.setattr(sys, "platform", "win32")
        is_coloured = wants_colour()
    assert (is_coloured, asked) == (can_colour, [(99, 7)])
