import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from tests.editors.neovim_program import PLUGIN, find_neovim
from tests.support import BIN


@pytest.fixture
def nvim(tmp_path, folder):
    """Runs Lua in a fresh Neovim, and gives what the Lua put in the table `seen`."""

    def run(script, init="", plugin=PLUGIN, path=BIN):
        paths = [tmp_path / name for name in ("init.lua", "script.lua", "seen.json")]
        paths[0].write_text(f"vim.opt.rtp:append([[{plugin}]])\n{init}", "utf-8")
        paths[1].write_text(script, "utf-8")
        homes = {f"XDG_{n}_HOME": str(tmp_path / n) for n in ("CONFIG", "DATA", "STATE", "CACHE")}
        driver = Path(__file__).with_name("neovim_driver.lua")
        done = subprocess.run(
            [
                find_neovim(),
                "--headless",
                "-n",
                "-i",
                "NONE",
                "-u",
                paths[0],
                "-l",
                driver,
                *paths[1:],
            ],
            cwd=folder,
            env=os.environ | homes | {"PATH": str(path)},
            capture_output=True,
            encoding="utf-8",
            timeout=240,
        )
        assert done.returncode == 0, done.stderr
        assert not re.search(r"E\d+:|stack traceback", done.stderr), done.stderr
        return json.loads(paths[2].read_text("utf-8"))

    return run
