"""The behaviour tests run on every host. These are about the one that has a single thread."""

import itertools
import subprocess
import sys
from pathlib import Path

import pytest

from atn_core.base.limits import Limits
from atn_core.project.loader import load_grammar
from atn_core.project.snapshot import snapshot_of
from atn_ls.jobs.jobs import Jobs
from atn_ls.jobs.messages import Context, Question, Utterance
from atn_ls.pace import Pace
from atn_ls.positions import Places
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


@pytest.mark.parametrize("effect", ["(setq n 1)", '(princ "")'])
def test_a_runaway_search_goes_on_in_slices(tmp_path, effect):
    """A rest is asked for only when the work has been given up, to be begun again."""
    (tmp_path / "g.atn").write_text(f"(s (wrd a t {effect} (to s)) (wrd a t (to s)) (pop t nil))")
    context = Context(snapshot_of(load_grammar(str(tmp_path / "g.atn"))), Places(), Limits())
    question = Question(Utterance("a " * 60, None, 1), None, False, False, True, False)
    slices = Jobs().do("parse", Pace(), {"context": context, "question": question})
    rests = list(itertools.islice(slices, 20))
    assert len(rests) == 20 and sum(map(bool, rests)) <= 3
