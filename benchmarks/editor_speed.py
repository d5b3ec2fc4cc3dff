"""How fast a real `atn-ls` answers on a large grammar, against a full check in the same run.

Run it with `python benchmarks/editor_speed.py`. It reads the server's memory with `ps`.
"""

from __future__ import annotations

import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from check_speed import grammar_text, lexicon_text

from atn_core.lint.runner import check_grammar
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store

TARGET = 1 / 50
EDITS = 1_000
#: Each is a request and a place in the grammar, with `|` for the cursor and `@` for a network.
QUERIES = {
    "hover on an arc": ("hover", "(s@/aux\n  (|push"),
    "hover on a state": ("hover", "(to |s@/verb)"),
    "hover on a register": ("hover", "(s@/that\n  (push s@+/ t (setr |obj"),
    "hover on a category": ("hover", "(np@/det\n  (cat |adj"),
    "definition of a state": ("definition", "(to |s@/verb)"),
    "definition of a register": ("definition", "(s@/prep\n  (push np@/ t (addr |mods"),
    "completion of a state": ("completion", "(to s|@/verb)"),
    "completion of a register": ("completion", "(np@/det\n  (cat adj t (addr |adj"),
    "completion of an operator": ("completion", "(np@/det\n  (cat adj t (|addr"),
    "completion of a word": ("completion", "(wrd ba|"),
}
# Large numbers make each step slow, so that this is stopped by the clock and not by its count.
_RUNAWAY = "(spin (pop (dotimes (i 1000000000) (expt 7 4000)) t))\n"


class Client:
    """Just enough of LSP, so that the times are the server's."""

    def __init__(self, folder: Path, text: str) -> None:
        command = [sys.executable, "-m", "atn_ls"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document, self.text = {"uri": (folder / "large.atn").as_uri()}, text
        self.answered: set[int] = set()
        self._version, self._checked = 0, -1
        self._numbers = itertools.count(1)
        options = {"limits": {"seconds": 600}}
        self.request("initialize", capabilities={}, initializationOptions=options)
        item = self.document | {"languageId": "atn", "version": 0, "text": text}
        self.send("textDocument/didOpen", textDocument=item)
        self.wait_for_diagnostics()

    def send(self, method: str, number: int | None = None, **params: Any) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params}
        body = json.dumps(message if number is None else message | {"id": number}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self, is_wanted: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            while self.process.stdout.readline().strip():
                pass
            message = json.loads(self.process.stdout.read(length))
            self.answered.add(message.get("id"))
            self._checked = message.get("params", {}).get("version", self._checked)
            if is_wanted(message):
                return message

    def request(self, method: str, **params: Any) -> Any:
        number = next(self._numbers)
        self.send(method, number, **params)
        return self.receive(lambda message: message.get("id") == number)["result"]

    def wait_for_diagnostics(self) -> None:
        while self._checked != self._version:
            self.receive(lambda message: "method" in message)

    def position(self, marked: str, network: int) -> dict[str, int]:
        marked = marked.replace("@+", str(network + 1)).replace("@", str(network))
        offset = self.text.index(marked.replace("|", "")) + marked.index("|")
        line = self.text.count("\n", 0, offset)
        return {"line": line, "character": offset - self.text.rfind("\n", 0, offset) - 1}

    def edit(self, number: int) -> None:
        """Types a blank at the end of a line, in another state each time, or takes it out again."""
        start = self.position("(s@/verb|\n", number // 2)
        end = start | {"character": start["character"] + number % 2}
        change = {"range": {"start": start, "end": end}, "text": "" if number % 2 else " "}
        self._version += 1
        document = self.document | {"version": self._version}
        self.send("textDocument/didChange", textDocument=document, contentChanges=[change])

    def seconds(self, name: str, network: int, before: Callable[[], None] = lambda: None) -> float:
        feature, marked = QUERIES[name]
        position = self.position(marked, network)
        before()
        start = time.perf_counter()
        result = self.request(
            f"textDocument/{feature}", textDocument=self.document, position=position
        )
        assert result and (feature != "completion" or result["items"]), name
        return time.perf_counter() - start

    def megabytes(self) -> float:
        command = ["ps", "-o", "rss=", "-p", str(self.process.pid)]
        return int(subprocess.run(command, capture_output=True, check=True).stdout) / 1024


def full_check_seconds(path: Path) -> float:
    """As in check_speed.py: processor time for the grammar, its lexicon having been read."""
    store, best = Store(), float("inf")
    for _ in range(4):
        store.forget(str(path))
        start = time.process_time()
        check_grammar(load_grammar(str(path), store=store))
        best = min(best, time.process_time() - start)
    return best


def measure_queries(client: Client, full: float, when: str) -> None:
    for name in QUERIES:
        seconds = statistics.median(
            client.seconds(name, network) for network in range(100, 400, 12)
        )
        verdict = "within" if seconds / full <= TARGET else "MISSES"
        what = f"{name} {when} ({seconds * 1000:.1f} ms) / full check"
        print(f"{what:<72}{seconds / full:7.3f}  {verdict} {TARGET:g}", flush=True)


def measure_during_runaway(client: Client, full: float) -> None:
    argument = client.document | {"sentence": "the pilot sees it"}
    parsed = client.request("workspace/executeCommand", command="atn.parse", arguments=[argument])
    assert parsed["status"] == "parsed", parsed
    argument |= {"sentence": "", "start": "spin"}
    client.send("workspace/executeCommand", -1, command="atn.parse", arguments=[argument])
    time.sleep(0.5)
    measure_queries(client, full, "during a runaway")
    assert -1 not in client.answered, "the runaway ended too soon"
    client.send("$/cancelRequest", id=-1)


def measure_edits(client: Client, full: float) -> None:
    """A request follows each edit, so that the grammar is loaded again each time."""
    names, sizes = list(QUERIES), []
    times: dict[str, list[float]] = {name: [] for name in names}
    for number in range(EDITS):
        name = names[number % len(names)]
        times[name].append(client.seconds(name, 550, lambda n=number: client.edit(n)))
        if number % 10 == 9:
            client.wait_for_diagnostics()
            sizes.append(client.megabytes())
    for name, each in times.items():
        seconds = statistics.median(each)
        what = f"an edit, then {name} ({seconds * 1000:.0f} ms) / full check"
        print(f"{what:<72}{seconds / full:7.3f}")
    early, late = max(sizes[: len(sizes) // 4]), max(sizes[-len(sizes) // 4 :])
    what = f"most memory in the last {EDITS // 4} of {EDITS} edits ({late:.0f} MB) / in the first"
    print(f"{what:<72}{late / early:7.3f}  {'within' if late / early <= 1.1 else 'MISSES'} 1.1")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, text = Path(name), grammar_text() + _RUNAWAY
        (folder / "large.atn").write_text(text, "utf-8")
        (folder / "large.dic").write_text(lexicon_text(), "utf-8")
        full = full_check_seconds(folder / "large.atn")
        print(f"a full check takes {full:.2f} s")
        client = Client(folder, text)
        try:
            measure_queries(client, full, "at rest")
            measure_during_runaway(client, full)
            measure_edits(client, full)
        finally:
            client.process.stdin.close()
            client.process.wait()


if __name__ == "__main__":
    main()
