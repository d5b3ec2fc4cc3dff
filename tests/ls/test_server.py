"""The server does as LSP lays down, with clients that can do less, or know more, than ours."""

import json
import subprocess
import sys

import pytest

GRAMMAR = """\
;>> a
(setq seen nil)
(s (wrd a t (setr x seen) (to ned)) (wrd b t (to end)))
(end (pop $x t))
"""
HOVER = {"textDocument": {"uri": "untitled:1"}, "position": {"line": 0, "character": 4}}
OPEN = {"uri": "untitled:1", "languageId": "atn", "version": 1, "text": "(s (pop t t))"}


def session(*messages):
    """The replies of a server that is sent these messages, by id, and its exit code."""
    bodies = [
        each if isinstance(each, bytes) else json.dumps({"jsonrpc": "2.0", **each}).encode()
        for each in [*messages, {"method": "exit"}]
    ]
    sent = b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)
    command = [sys.executable, "-m", "atn_ls"]
    done = subprocess.run(command, input=sent, capture_output=True, timeout=90)
    parts = done.stdout.split(b"Content-Length")[1:]
    replies = [json.loads(part.partition(b"\r\n\r\n")[2]) for part in parts]
    return {reply["id"]: reply for reply in replies if "id" in reply}, done.returncode


def codes(replies):
    return {number: reply.get("error", {}).get("code") for number, reply in replies.items()}


def test_requests_out_of_turn_or_malformed_get_the_errors_laid_down():
    initialize = {"capabilities": {}, "initializationOptions": 7}
    replies, exit_code = session(
        {"id": 0, "method": "textDocument/hover", "params": HOVER},
        {"method": "textDocument/didOpen", "params": {"textDocument": OPEN}},
        {"id": 1, "method": "shutdown"},
        {"id": 2, "method": "initialize", "params": initialize},
        {"id": 3, "method": "initialize", "params": initialize},
        b"{not json",
        {"id": 4, "method": "textDocument/hover", "params": {}},
        {"id": 5, "method": "$/unknown"},
        {"id": 6, "method": "textDocument/hover", "params": HOVER},
        {"id": 7, "method": "shutdown"},
        {"id": 8, "method": "textDocument/hover", "params": HOVER},
        {"id": 9, "method": "shutdown"},
    )
    assert list(codes(replies).items()) == list(
        enumerate([-32002, -32002, None, -32600, -32602, -32601, None, None, -32600, -32600])
    )
    assert (replies[6]["result"], exit_code) == (None, 0)  # the early didOpen was dropped


def test_values_from_a_later_lsp_are_borne():
    later = {"valueSet": [1, 99]}
    capabilities = {
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {
            "symbol": {"symbolKind": later, "tagSupport": later},
            "workspaceEdit": {"resourceOperations": ["link"], "failureHandling": "retry"},
        },
        "textDocument": {
            "hover": {"contentFormat": ["asciidoc", "markdown"]},
            "completion": {
                "completionItemKind": later,
                "insertTextMode": 9,
                "completionItem": {"tagSupport": later, "insertTextModeSupport": later},
            },
            "rename": {"prepareSupportDefaultBehavior": 9},
            "publishDiagnostics": {"tagSupport": later},
            "foldingRange": {"foldingRangeKind": {"valueSet": ["arcs"]}},
            "semanticTokens": {
                "requests": {},
                "tokenTypes": ["arc"],
                "tokenModifiers": [],
                "formats": ["absolute"],
            },
        },
    }
    span = {"start": HOVER["position"], "end": HOVER["position"]}
    found = {"range": span, "message": "", "severity": 0, "tags": [9]}
    action = {"range": span, "context": {"diagnostics": [found], "triggerKind": 9}}
    signature = {"context": {"triggerKind": 9, "isRetrigger": False}}
    replies, exit_code = session(
        {"id": 1, "method": "initialize", "params": {"capabilities": capabilities, "trace": "all"}},
        {"method": "textDocument/didOpen", "params": {"textDocument": OPEN}},
        {"id": 2, "method": "textDocument/hover", "params": HOVER},
        {"id": 3, "method": "textDocument/codeAction", "params": HOVER | action},
        {"id": 4, "method": "textDocument/signatureHelp", "params": HOVER | signature},
        {"id": 5, "method": "textDocument/completion", "params": HOVER | signature},
    )
    assert codes(replies) == dict.fromkeys([1, 2, 3, 4, 5])
    assert replies[1]["result"]["capabilities"]["positionEncoding"] == "utf-8"
    assert (replies[2]["result"]["contents"]["kind"], exit_code) == ("markdown", 1)


def actions(editor, part):
    where = editor.range("g.atn", part)
    return editor.ask("codeAction", "g.atn", range=where, context={"diagnostics": []})


def test_a_client_that_declares_nothing_is_sent_nothing_optional(start_editor):
    editor = start_editor(capabilities={}, options={"examples": {"showUncovered": True}})
    editor.open("g.atn", GRAMMAR)
    assert editor.capabilities["codeActionProvider"] is True
    offers = [
        *editor.ask("completion", "g.atn", "(¦setr")["items"],
        *editor.ask("completion", "g.atn", "x se¦en")["items"],
    ]
    assert "seen" in [offer["label"].lower() for offer in offers]
    assert max(offer["kind"] for offer in offers) <= 18
    texts = [
        editor.ask("hover", "g.atn", "wrd")["contents"],
        editor.ask("signatureHelp", "g.atn", "setr ¦x")["signatures"][0]["documentation"],
        next(offer["documentation"] for offer in offers if offer["label"].lower() == "setr"),
    ]
    assert {text["kind"] for text in texts} == {"plaintext"}
    assert not any("`" in text["value"] or "**" in text["value"] for text in texts)
    assert {each["command"] for each in actions(editor, "ned") + actions(editor, "> a")} == {
        "atn.parse"
    }
    with pytest.raises(Exception, match="does not let the server change files"):
        editor.command("atn.extend", "g.atn", pattern="c")
    editor.save("g.atn")
    editor.until(lambda: "uncovered-arc" in editor.rules("g.atn"))
    assert not any("tags" in each for each in editor.diagnostics("g.atn"))


def test_a_client_without_code_action_literals_gets_its_fixes_as_commands(start_editor):
    editor = start_editor(capabilities={"workspace": {"applyEdit": True}})
    editor.open("g.atn", GRAMMAR)
    fix = actions(editor, "ned")[0]
    assert set(fix) == {"title", "command", "arguments"}
    editor.request("workspace/executeCommand", command=fix["command"], arguments=fix["arguments"])
    assert editor.after(*editor.edits) == {"g.atn": GRAMMAR.replace("ned", "end")}


@pytest.mark.parametrize("asks", [False, True])
def test_our_settings_outlast_those_of_other_sections(start_editor, asks):
    capabilities = {"workspace": {"configuration": asks}}
    editor = start_editor(capabilities=capabilities, options={"dialect": "gatn"})

    def parses():
        for _ in range(2):  # the server's own question may be on its way
            result = editor.command("atn.parse", "g.atn", sentence="a")
        return result["parses"], editor.replace("g.atn", "(s", "(s")

    editor.open("g.atn", "(s (wrd a t (setr x 'b) (to e)))\n(e (pop x t))\n(lost (pop t t))")
    editor.configure({"lint": {"ignore": ["unreachable-state"]}})
    assert parses() == (["B"], [])
    editor.notify("workspace/didChangeConfiguration", settings={"python": {"dialect": "x"}})
    assert parses() == (["B"], [])
    editor.configure({"dialect": None})
    assert parses()[0] == []
