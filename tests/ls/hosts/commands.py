"""How to start the server and the debug adapter on each host."""

import sys
from pathlib import Path

from tests.support import BIN

_CONFINED = [sys.executable, Path(__file__).with_name("confined.py")]
SERVERS = {"desktop": [BIN / "atn-ls", "--stdio"], "one thread": [*_CONFINED, "server"]}
ADAPTERS = {"desktop": [BIN / "atn", "debug"], "one thread": [*_CONFINED, "debug"]}
if sys.platform == "win32":  # its event loop cannot watch standard input without a thread
    del SERVERS["one thread"], ADAPTERS["one thread"]
