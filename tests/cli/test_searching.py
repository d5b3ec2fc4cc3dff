"""What the commands that search a folder do when part of it is broken."""

import pytest

from tests.support import run

GOOD = ";>> a\n(s (wrd a t (to end)))\n\n(end (pop t t))\n"
RESULTS = {"check": "in 2 files", "test": "z.atn: 1 passed", "fmt": "2 files"}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ("a.atn", "z.atn"):
        (tmp_path / name).write_text(GOOD)
    return tmp_path


@pytest.mark.parametrize("command", RESULTS)
def test_broken_parts_are_reported_beside_the_results(folder, command):
    (folder / "atn.toml").write_text('[[grammar]]\nfile = "gone/main.lisp"\n')
    (folder / "sub" / "atn.toml").write_text("start = ")
    (folder / "sub" / "b.atn").write_text(GOOD)
    done = run("atn", command, cwd=folder)
    missing, broken = done.stderr.replace("\\", "/").splitlines()
    assert missing == "error: atn.toml: the [[grammar]] file gone/main.lisp is missing"
    assert broken.startswith("error: sub/atn.toml: ")
    assert (done.returncode, RESULTS[command] in done.stdout) == (2, True)


@pytest.mark.parametrize(
    ("file", "searched", "status"),
    [("sub/x.atn", "sub", 2), ("x.atn", "sub", 0), ("../x.atn", ".", 2), ("drafts/x.atn", ".", 0)],
)
def test_a_missing_file_counts_only_where_it_would_be_searched(folder, file, searched, status):
    (folder / "atn.toml").write_text(f'exclude = "drafts/"\n[[grammar]]\nfile = "{file}"\n')
    assert run("atn-check", searched, cwd=folder).returncode == status
