"""What the VS Code walkthrough has people type works as it says."""

import re
import subprocess

import pytest

from tests.support import BIN, ROOT


def fence(page, language):
    text = (ROOT / "vscode-extension" / "walkthrough" / f"{page}.md").read_text("utf-8")
    return re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]


@pytest.mark.parametrize(("grammar", "examples"), [("grammar", "examples"), ("networks", "words")])
def test_its_grammars_pass_its_examples(tmp_path, grammar, examples):
    (tmp_path / "flight.atn").write_text(fence(grammar, "atn") + fence(examples, "atn"), "utf-8")
    (tmp_path / "flight.dic").write_text(fence("words", "atn-lexicon"), "utf-8")
    for command in (["atn-check", "--strict"], ["atn", "test"]):
        done = subprocess.run(
            [BIN / command[0], command[1], "flight.atn"],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
