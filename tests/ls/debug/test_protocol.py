import signal
import subprocess
import sys
import time

import pytest

from tests.ls.debug.client import Client
from tests.ls.debug.grammars import CLAUSE
from tests.support import run


def test_a_bad_launch_says_why_and_can_be_tried_again(client):
    client.ask("initialize")
    client.write("(s (pop t t)", "broken.atn")
    broken = str(client.path)
    client.write("(s (pop t t))")
    program = str(client.path)
    for arguments, message in [
        ({}, "program is missing"),
        ({"program": 3}, "program must be text"),
        ({"program": program + "x"}, "test.atnx"),
        ({"program": broken, "sentence": "a"}, "broken.atn:1:"),
        ({"program": program}, "no sentence to parse"),
        ({"program": program, "sentence": "a", "start": "t"}, "T to start from"),
        ({"program": program, "sentence": "a", "dialect": "x"}, "no dialect is named x"),
        ({"program": program, "sentence": "a", "lexicon": ["no.dic"]}, "no.dic"),
    ]:
        assert message in client.refusal("launch", **arguments)
    client.ask("launch", program="test.atn", cwd=str(client.folder), sentence="a")
    assert "already" in client.refusal("launch", program=program)


def test_bad_requests_are_refused_and_the_session_goes_on(client):
    assert "no parse has been launched" in client.refusal("next")
    client.launch(CLAUSE, stopOnEntry=True)
    client.start()
    for body in (b"{not json", b"[]"):
        client.send(body)
        assert not client.receive()["success"]
    assert "not supported" in client.refusal("disassemble")
    assert "no frame 9" in client.refusal("scopes", frameId=9)
    assert "no variable 9" in client.refusal("variables", variablesReference=9)
    assert "source is missing" in client.refusal("setBreakpoints")
    source = {"path": str(client.path)}
    assert "line must be" in client.refusal(
        "setBreakpoints", source=source, lines=[], breakpoints=[{"line": "1"}]
    )
    client.go()
    assert "has ended" in client.refusal("stackTrace")
    client.ask("disconnect")


def test_a_client_that_counts_from_zero_and_uses_uris(client):
    client.write(CLAUSE, "naïve grammar.atn")
    uri = client.path.as_uri()
    client.ask("initialize", linesStartAt1=False, columnsStartAt1=False, pathFormat="uri")
    client.ask("launch", program=uri)
    line = client.line("(cat v") - 1
    client.ask("setBreakpoints", source={"path": uri}, breakpoints=[{"line": line}])
    client.start()
    [frame] = client.frames()
    assert (frame["source"]["path"], frame["line"], frame["column"]) == (uri, line, 2)


def test_input_that_is_not_the_protocol():
    result = run("atn", "debug", input="the dog barked\n")
    assert result.returncode == 2
    assert result.stderr.startswith("error: expected a Content-Length header")


def test_the_adapter_does_not_load_the_language_server():
    code = "import sys, atn_ls.hosts.debug_streams"
    code += "; print({'pygls', 'lsprotocol'} & set(sys.modules))"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "set()\n"


def test_a_client_written_in_lua_sends_empty_lists_for_empty_objects(client):
    client.launch(CLAUSE)
    client.ask("setBreakpoints", source={"path": str(client.path)}, breakpoints={})
    client.send(b'{"seq": 99, "type": "request", "command": "configurationDone", "arguments": []}')
    assert client.event("exited")["exitCode"] == 0


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGINT to send")
@pytest.mark.parametrize("closes_input", [True, False])
@pytest.mark.parametrize("stops", [True, False])
def test_an_interrupt_ends_the_session_quietly_as_nvim_dap_expects(tmp_path, closes_input, stops):
    client = Client(tmp_path)
    client.launch(CLAUSE, stopOnEntry=stops)
    client.start()
    if closes_input:
        client.process.stdin.close()
    while client.process.poll() is None:  # at any point of its way out
        client.process.send_signal(signal.SIGINT)
        time.sleep(0.001)
    assert client.close() == (0, "")
