"""The behaviour tests run on every host. These are about the one that has a single thread."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.ls.hosts.commands import SERVERS

pytestmark = pytest.mark.skipif("one thread" not in SERVERS, reason="it cannot be run here")


@pytest.mark.parametrize(
    "start",
    [
        "import threading; threading.Thread().start()",
        "import subprocess; subprocess.run('true')",
        "import asyncio; asyncio.run(asyncio.to_thread(int))",
        "import asyncio, atn_ls.hosts.processes as p; asyncio.run(p.Processes().call('reset'))",
    ],
)
def test_the_tests_of_this_host_can_start_no_thread_or_process(start):
    code = f"import confined; confined.confine(); {start}"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=Path(__file__).parent, capture_output=True, timeout=90
    )
    assert done.returncode == 99
