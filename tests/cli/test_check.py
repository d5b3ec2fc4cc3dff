import json
import os
import subprocess
import sys

import pytest

from atn_core.cli.check.text import describe
from tests.lint.marks import findings
from tests.support import BIN, run

CLEAN = "(s (cat n t (to s/end)))\n(s/end (pop t t))\n"
ERROR = CLEAN.replace("to s/end", "to s/ned")
WARNING = CLEAN + "(lost (pop t t))\n"


@pytest.fixture
def check(tmp_path):
    """`check(*arguments, name=content…)` writes each as NAME.atn, and runs atn-check there."""

    def run_check(*arguments, input=None, env=None, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.atn").write_bytes(text if type(text) is bytes else text.encode())
        return run("atn-check", *arguments, cwd=tmp_path, input=input, env=env)

    return run_check


def test_text_shows_the_line_with_carets(check):
    result = check(a=ERROR, b=CLEAN)
    assert (result.returncode, result.stderr) == (1, "")
    assert result.stdout == (
        "a.atn:1:17: error[undefined-state]: no state named S/NED; did you mean S/END?\n"
        "    1 | (s (cat n t (to s/ned)))\n"
        "      |                 ^^^^^\n"
        "\n"
        "Found 1 error in 2 files.\n"
    )


def test_warnings_fail_only_when_strict(check):
    assert check("a.atn", a=WARNING).returncode == 0
    assert check("a.atn", "--strict").returncode == 1
    assert check("a.atn", "--strict", "--ignore", "unreachable-state,empty-loop").returncode == 0


def test_select_and_json(check):
    result = check("--format=json", "--select", "undefined-state", a=ERROR, b=WARNING)
    assert json.loads(result.stdout) == [
        {
            "file": "a.atn",
            "line": 1,
            "column": 17,
            "endLine": 1,
            "endColumn": 22,
            "rule": "undefined-state",
            "severity": "error",
            "message": "no state named S/NED; did you mean S/END?",
        }
    ]


def test_what_cannot_be_checked_gets_one_line_and_the_rest_goes_on(check, tmp_path):
    (tmp_path / "en.dic").write_text("2\nplane/S\nwing\n")
    (tmp_path / "notes.txt").write_text(ERROR)
    result = check("none.atn", "photo.atn", "en.dic", "notes.txt", photo=b"\0\0\0\x10\0\x01" * 9)
    assert result.returncode == 2
    assert "notes.txt:1:17" in result.stdout
    assert result.stderr.splitlines() == [
        "error: cannot read none.atn: no such file or directory",
        "error: photo.atn is a binary file, not a grammar or lexicon",
        "error: en.dic is a list of words, as for a spelling checker, not a lexicon",
    ]
    assert check().returncode == 0


def test_a_bad_rule_name_and_explain(check):
    result = check("--select", "empty-lop")
    assert (result.returncode, "did you mean empty-loop?" in result.stderr) == (2, True)
    assert "(s (cat adj t (jump s))" in check("--explain", "empty-loop").stdout


def test_standard_input(check, tmp_path):
    assert check("-", input=ERROR).stdout.startswith("<stdin>:1:17")
    (tmp_path / "a.dic").write_text("(fly v irr)")
    assert (
        "a.atn:1:9: warning[unknown-category]"
        in check("-", "--stdin-filename", "a.atn", input=CLEAN).stdout
    )


SLIPS = "(s (cat n (setr é *) (to s)) ; atn: ignore empty-loop\r\n   (pop é t) (jump edn t))\r\n"
MENDED = "(s (cat n t (setr é *) (to s))\r\n   (pop (getr é) t) (jump edn t))\r\n"
END = "(end (pop t t))\r\n"


def test_fix_applies_only_what_is_safe_and_keeps_the_encoding(check, tmp_path):
    result = check("--fix", a=(SLIPS + END).encode("utf-16"))
    assert (result.returncode, result.stdout.splitlines()[-1][:17]) == (1, "Fixed 3 problems.")
    assert (tmp_path / "a.atn").read_bytes() == (MENDED + END).encode("utf-16")
    assert check("--unsafe-fixes").returncode == 0
    assert (tmp_path / "a.atn").read_bytes().decode("utf-16") == MENDED.replace("edn", "end") + END


def test_fix_leaves_a_file_with_a_syntax_error_alone(check, tmp_path):
    check("--fix", a=SLIPS + "(end (pop t t)")
    assert (tmp_path / "a.atn").read_bytes() == (SLIPS + "(end (pop t t)").encode()


def test_fix_is_a_filter_on_standard_input(check):
    result = check("--fix", "-", input=(SLIPS + END).replace("\r", ""))
    assert result.stdout == (MENDED + END).replace("\r", "")
    assert "undefined-state" in result.stderr


HOSTILE = '(s (jump |a\n::error::%0A\x1b[2J"<b>[x](y){0}| t))'


def test_github_annotations_keep_a_name_as_text(check):
    result = check("--format", "github", **{"a,b": HOSTILE, "c": ERROR})
    assert result.stdout.splitlines() == [
        "::error file=a%2Cb.atn,line=1,endLine=2,title=undefined-state::"
        'no state named a%0A::error::%250A\\x1b[2J"<b>[x](y){0}',
        "::error file=c.atn,line=1,endLine=1,col=17,endColumn=22,title=undefined-state::"
        "no state named S/NED; did you mean S/END?",
    ]


def test_sarif(check):
    log = json.loads(check("--format", "sarif", **{"é b": ERROR, "c": HOSTILE}).stdout)
    (only,) = log["runs"]
    hostile, result = only["results"]
    assert log["version"] == "2.1.0"
    assert hostile["message"]["text"].endswith("\\[x\\](y){{0}}")
    assert only["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == "undefined-state"
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "%C3%A9%20b.atn"},
        "region": {"startLine": 1, "startColumn": 17, "endLine": 1, "endColumn": 22},
    }
    (replacement,) = result["fixes"][0]["artifactChanges"][0]["replacements"]
    assert replacement["insertedContent"] == {"text": "s/end"}


def test_a_name_cannot_drive_the_terminal():
    text = describe(findings(HOSTILE)[0])
    assert "\x1b" not in text
    assert len(text.splitlines()) == 3


@pytest.mark.parametrize(
    ("before", "width"), [("\t", 8), ("#|日本😀|# ", 11), ("#|e\u0301|#\t \t", 16), ("\f", 1)]
)
def test_carets_stand_under_the_place(before, width):
    carets = describe(findings(f"(s\n{before}(jump 語 t))")[0]).splitlines()[2]
    assert carets == "      | " + " " * (width + 6) + "^^"


def test_a_long_line_is_cut_around_the_place():
    filler = "(pop t t) " * 500
    finding = next(f for f in findings(f"(s {filler}(jump x t) {filler})") if f.severity == "error")
    _, line, carets = describe(finding).splitlines()
    assert len(line) < 140
    assert line[carets.index("^")] == "x"
    assert line[8] == line[-1] == "…"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("no_color", "expected"), [("", True), ("1", False)])
def test_colour_on_a_terminal(tmp_path, no_color, expected):
    (tmp_path / "a.atn").write_text(ERROR)
    leader, follower = os.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run([BIN / "atn-check", tmp_path], stdout=follower, env=environment, timeout=60)
    assert (b"\x1b[1;31m" in os.read(leader, 4096)) is expected
    os.close(leader)
    os.close(follower)


def test_checking_runs_nothing(check):
    endless = (
        "(defun spin () (spin))\n(defmacro grow () (spin))\n(setq x (progn (print 'ran) (spin)))"
    )
    result = check(a=f"{endless}\n(s (pop (grow) t))", env=os.environ | {"LC_ALL": "C"})
    assert result.stdout == "Found no problems in 1 file.\n"


@pytest.mark.parametrize("style", ["text", "json", "github", "sarif"])
def test_finding_nothing_fails_only_when_strict(check, tmp_path, style):
    (tmp_path / "en.dic").write_text("2\nplane/S\nwing\n")
    assert check("--format", style).returncode == 0
    result = check("--format", style, "--strict")
    assert result.returncode == 2
    assert result.stderr == "error: found no grammars or lexicons to check in .\n"
    (tmp_path / "atn.toml").write_text("[lint]\nstrict = true\n")
    assert check("--format", style).returncode == 2
    assert check("--format", style, a=CLEAN).returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_fix_that_cannot_be_written_is_still_a_finding(tmp_path):
    import resource

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    slip = CLEAN.replace("n t", "n (setr x *)").replace("pop t", "pop (getr x)")
    large = slip + ";" * 1000
    (tmp_path / "a.atn").write_text(large)
    (tmp_path / "b.atn").write_text(slip)
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    result = run("atn-check", "--fix", cwd=tmp_path, preexec_fn=fill_disk, env=env)
    assert (result.returncode, result.stderr) == (2, "error: cannot write a.atn: file too large\n")
    assert result.stdout.startswith("a.atn:1:11: warning[action-as-test]")
    assert result.stdout.endswith("Fixed 1 problem. Found 1 warning in 2 files.\n")
    assert (tmp_path / "a.atn").read_text() == large
    assert (tmp_path / "b.atn").read_text() != slip
