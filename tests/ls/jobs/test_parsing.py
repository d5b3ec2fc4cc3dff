"""Parsing, traces and examples from the editor."""

import os
import signal
from pathlib import Path

import pytest

from atn_ls.jobs.jobs import RUNS_IN_A_WORKER
from atn_ls.positions import path_of
from tests.support import GRAMMARS

GRAMMAR = """\
(defw the det *)
(defw plane n -s v s-d)
;>> the plane
(s (push wrong t (to s/end))
   (push np t (setr subj *) (to s/end)))
(s/end (pop $subj t))
(wrong (cat det t (setr d *) (to wrong)))
(np (cat det t (setr det *) (to np/det)))
(np/det ; the planes
  (cat (n v) t (setr n *) (to np/end)))
(np/end (pop (list $det $n) t))
"""
RUNAWAY = "(s (wrd spin (loop) (to s)) (wrd a t (to s)) (pop 'done t))"
# Plain backtracking has 2ⁿ ways to read n a's.
EXPONENTIAL = """
(s (push as t (to s/x)) (push some t (to s/y)))
(as (wrd a t (to as)) (wrd (a b) t (to as)) (pop t t))
(some (wrd a t (to some)) (pop t t))
(s/x (wrd x t (to end)))
(s/y (wrd y t (to end)))
(end (pop 'ok t))
"""
COUNTER = "(setq n 0)\n(s (wrd a t (setq n (+ n 1)) (to e)))\n(e (pop n t))"


def parse(editor, sentence=None, at=None, name="g.atn", **more):
    return editor.command("atn.parse", name, at, sentence=sentence, **more)


def test_a_rejection_has_fragments(editor):
    editor.open("g.atn", GRAMMAR)
    result = parse(editor, "the plane plane the planes")
    assert result["fragments"] == ["(THE PLANE)", "PLANE", "(THE PLANE)"]


def test_a_parse_of_the_unsaved_buffer_with_a_trace_that_leads_to_arcs(editor):
    editor.write("g.atn", "(s (pop 'saved t))")
    editor.open("g.atn", GRAMMAR)
    result = parse(editor, "the plane")
    assert (result["status"], result["parses"], result["printed"]) == (
        "parsed",
        ["(THE PLANE)"],
        "",
    )
    assert result["trees"] == [[{"label": "THE", "depth": 0}, {"label": "PLANE", "depth": 1}]]
    lines = {line["text"]: (line["depth"], editor.shown(line)[1]) for line in result["trace"]}
    assert lines["setting register DET to THE"] == (1, "(cat det t (setr det *) (to np/det))")
    assert lines["in state S"] == (0, "s")
    assert (result["traceTotal"], result["traceTruncated"]) == (len(result["trace"]), False)


def test_the_position_gives_the_sentence_and_the_start(editor):
    editor.open("g.atn", GRAMMAR)
    on_example, in_comment = (parse(editor, at=at) for at in (";>> the", "the planes"))
    assert (on_example["sentence"], on_example["start"]) == ("the plane", "S")
    assert (in_comment["sentence"], in_comment["start"]) == ("the planes", "NP")
    assert in_comment["trace"][0]["text"] == "in state NP"
    asked = parse(editor, at="(list")
    assert (asked["status"], asked["needsSentence"], asked["start"]) == ("error", True, "NP")


def test_all_parses_and_the_path_to_each(editor):
    editor.open("g.atn", GRAMMAR)
    result = parse(editor, "the plane", all=True)
    assert len(result["parses"]) == len(result["trees"]) == 2
    assert parse(editor, "the plane", all=True, most=1)["parses"] == result["parses"][:1]
    editor.replace("g.atn", "(defw the", "\n\n(defw the")
    parse(editor, "the plane")
    path = editor.command("atn.trace", run=result["run"], filter="path", parse=1)["lines"]
    assert "in state WRONG" in [line["text"] for line in result["trace"]]
    assert "in state WRONG" not in [line["text"] for line in path]
    assert all(line == result["trace"][line["step"]] for line in path)
    page = editor.command("atn.trace", run=result["run"], filter="all", offset=2, limit=3)
    assert page == {"lines": result["trace"][2:5], "total": result["traceTotal"]}


def test_a_step(editor):
    editor.open("g.atn", GRAMMAR)
    result = parse(editor, "the plane")
    line = next(line for line in result["trace"] if line["text"] == "in state NP/DET")
    step = editor.command("atn.step", run=result["run"], step=line["step"])
    assert step["registers"] == [{"name": "DET", "value": "THE"}]
    assert (step["state"], step["input"], step["stack"]) == ("NP/DET", ["PLANE"], ["NP/DET", "S"])


def test_a_rejection_is_explained(editor):
    editor.open("g.atn", GRAMMAR)
    result = parse(editor, "the plaen", arcs=True)
    assert result["status"] == "rejected"
    assert "plaen" in result["explanation"][0]["text"].lower()
    assert any("does not match" in line["text"] for line in result["trace"])


def test_errors_name_their_place(editor):
    editor.open("g.atn", "(s (pop (car 'x) t))")
    result = parse(editor, "")
    assert (result["status"], editor.shown(result["errorAt"])[1]) == ("error", "(car 'x)")
    assert "no state" in parse(editor, "", start="nowhere")["message"]
    editor.replace("g.atn", "t))", "t)")
    assert "syntax error" in parse(editor, "")["message"]
    assert "cannot read" in parse(editor, "", name="absent.atn")["message"]


def test_hgsl_shows_networks_and_source(editor):
    editor.open("g.hgsl", "NET-DEF #START { - !a #B }\nNET-DEF #B + !b\nEND-GRAMMAR")
    result = parse(editor, "a b b", name="g.hgsl")
    assert result["parses"] == ["(#START A (#B B B))"]
    assert {"!a", "!b", "#B"} <= {editor.shown(line)[1] for line in result["trace"]}
    steps = [editor.command("atn.step", run=result["run"], step=n["step"]) for n in result["trace"]]
    assert {name for step in steps for name in step["stack"]} == {"#START", "#B"}
    assert parse(editor, "b", "+ !b", "g.hgsl")["parses"] == ["(#B B)"]


def test_a_runaway_blocks_nothing_and_can_be_cancelled(editor):
    editor.open("g.atn", RUNAWAY.replace("(loop)", "(dotimes (i 1000000000) (expt 7 3000))"))
    argument = {"uri": editor.uri("g.atn"), "sentence": "spin"}
    runaway = editor.send(
        "workspace/executeCommand", "r", command="atn.parse", arguments=[argument]
    )
    assert editor.ask("hover", "g.atn", "wrd")
    assert parse(editor, "a")["parses"] == ["DONE"]
    assert not runaway.done()
    editor.notify("$/cancelRequest", id="r")
    with pytest.raises(Exception, match="cancel"):
        editor.wait(runaway)
    assert parse(editor, "a a")["parses"] == ["DONE"]


def test_a_cancelled_sentence_stops_and_leaves_nothing_behind(editor):
    spin = "(wrd spin (dotimes (i 1000000000) (setq n (expt 7 3000))) (to e))"
    editor.configure({"limits": {"seconds": 600}})
    editor.open("g.atn", COUNTER.replace("(s ", f"(s {spin} "))
    assert parse(editor, "a")["parses"] == ["1"]
    argument = {"uri": editor.uri("g.atn"), "sentence": "spin"}
    runaway = editor.send(
        "workspace/executeCommand", "s", command="atn.parse", arguments=[argument]
    )
    editor.command("atn.graph", "g.atn")
    editor.notify("$/cancelRequest", id="s")
    with pytest.raises(Exception, match="cancel"):
        editor.wait(runaway)
    assert parse(editor, "a")["parses"] == ["2"]


def test_the_worker_is_started_again_if_it_dies(editor):
    if editor.host != "desktop":
        pytest.skip("this host has no worker")
    editor.open("g.atn", GRAMMAR)
    run = parse(editor, "the plane")["run"]
    os.kill(run // RUNS_IN_A_WORKER, signal.SIGTERM)
    with pytest.raises(Exception, match=r"stopped|no longer kept"):
        editor.command("atn.step", run=run, step=0)
    assert parse(editor, "the plane")["status"] == "parsed"


def test_the_time_limit_is_a_setting(editor):
    editor.open("g.atn", RUNAWAY)
    editor.configure({"limits": {"seconds": 0.05}})
    result = parse(editor, "spin")
    assert (result["status"], "0.05 seconds" in result["message"]) == ("limit", True)


def test_a_trace_that_would_never_end_is_cut_and_the_answer_stands(editor):
    editor.open("g.atn", EXPONENTIAL)
    result = parse(editor, "a " * 40 + "y")
    assert (result["parses"], result["traceTruncated"], len(result["trace"])) == (
        ["OK"],
        True,
        2000,
    )
    last = editor.command("atn.trace", run=result["run"], filter="path")["lines"][-1]
    assert last["text"].endswith("with value OK")
    assert editor.command("atn.step", run=result["run"], step=last["step"])["state"] == "END"


def test_a_sentence_has_its_effects_once_and_they_last_until_reset(editor):
    editor.open("g.atn", COUNTER)
    assert parse(editor, "a", dryRun=True)["start"] == "S"
    assert [parse(editor, "a")["parses"] for _ in range(2)] == [["1"], ["2"]]
    editor.replace("g.atn", "(pop n", "(pop (list n)")
    assert parse(editor, "a")["parses"] == ["(3)"]
    assert parse(editor, "a", again=True)["parses"] == ["(3)"]
    editor.command("atn.reset", "g.atn")
    assert parse(editor, "a")["parses"] == ["(1)"]


def test_a_dialogue_keeps_its_semantic_network(editor):
    for name in ("dialogue.atn", "dialogue.lex"):
        editor.write(name, (GRAMMARS / name).read_text("utf-8"))
    parse(editor, "Young Lucy saw a saw", name="dialogue.atn")
    assert "Lucy" in parse(editor, "Who saw a saw", name="dialogue.atn")["parses"][0]
    assert "Lucy" in editor.command("atn.semanticNetwork", "dialogue.atn")["dot"]
    editor.command("atn.reset", "dialogue.atn")
    assert editor.command("atn.semanticNetwork", "dialogue.atn")["json"]["nodes"] == []


def test_a_plain_client_reads_a_report_whose_lines_lead_to_arcs(editor):
    editor.open("g.atn", GRAMMAR)
    selection, context = editor.range("g.atn", "the planes"), {"diagnostics": []}
    command = editor.ask("codeAction", "g.atn", range=selection, context=context)[0]
    editor.request("workspace/executeCommand", command="atn.parse", arguments=command["arguments"])
    uri = editor.client.shown_documents[-1].uri
    text = Path(path_of(uri)).read_text("utf-8")
    assert "(THE PLANE)" in text
    assert f"{editor.folder / 'g.atn'}:10:3" in text
    assert editor.open(uri, text) == []
    (place,) = editor.ask("definition", uri, "setting register N")
    assert place["range"]["start"] == editor.position("g.atn", "(cat (n v)")
    assert f"{editor.uri('g.atn')}#L10,3" in [n["target"] for n in editor.ask("documentLink", uri)]


def test_the_graph_marks_the_path(editor):
    editor.open("g.atn", GRAMMAR)
    graph = editor.command("atn.graph", "g.atn", "(list", run=parse(editor, "the plane")["run"])
    assert "taken" in graph["dot"]
    assert ("g.atn", "(pop (list $det $n) t)") in map(editor.shown, graph["links"].values())
    assert "WRONG" in editor.command("atn.graph", "g.atn", calls=True)["dot"].upper()


def test_listing_and_running_examples(editor):
    editor.open("g.atn", GRAMMAR + ";>> *the plane\n")
    listed = editor.command("atn.examples", "g.atn")
    assert [(each["sentence"], each["mustParse"]) for each in listed] == [
        ("the plane", True),
        ("the plane", False),
    ]
    report = editor.command("atn.test", "g.atn")
    assert [each["passed"] for each in report["results"]] == [True, False]
    assert [each["count"] for each in report["arcs"]] == [0, 1, 1, 0, 1, 1, 1]
    assert len(editor.command("atn.test", "g.atn", lines=[2])["results"]) == 1


def failures(editor, code="failing-example"):
    return [each for each in editor.diagnostics("g.atn") if each["code"] == code]


def test_examples_run_on_save_and_a_failure_stays_with_its_line(editor):
    editor.open("g.atn", GRAMMAR + ";>> plane the\n")
    assert failures(editor) == []
    editor.save("g.atn")
    (failure,) = editor.until(lambda: failures(editor))
    assert "must parse, but is rejected\n" in failure["message"]
    editor.replace("g.atn", "(defw the", "\n(defw the")
    assert editor.covered("g.atn", failures(editor)[0]["range"]) == "plane the"
    editor.replace("g.atn", ">> plane", ">> *plane")
    assert failures(editor) == []


def test_a_wrong_expectation_can_be_accepted(editor):
    editor.open("g.atn", GRAMMAR.replace("plane\n", "plane\n;=> (OLD)\n"))
    editor.save("g.atn")
    (failure,) = editor.until(lambda: failures(editor))
    fix = editor.ask("codeAction", "g.atn", range=failure["range"], context={"diagnostics": []})[0]
    assert ";=> (THE PLANE)\n" in editor.after(fix["edit"])["g.atn"]


def test_uncovered_arcs_can_be_shown_and_the_examples_turned_off(editor):
    editor.configure({"examples": {"showUncovered": True}})
    editor.open("g.atn", GRAMMAR + ";>> plane the\n")
    editor.save("g.atn")
    found = editor.until(lambda: failures(editor, "uncovered-arc"))
    assert editor.covered("g.atn", found[0]["range"]) == "(push wrong t (to s/end))"
    editor.configure({"examples": {"runOnSave": False}})
    editor.until(lambda: not failures(editor))


def test_sentences_are_heard_in_order_and_once_however_long_their_lisp_takes(editor):
    slow = "(wrd slow t (setq n (* n 10)) (dotimes (i 100000) (list i)) (to e))"
    editor.open("g.atn", COUNTER.replace("(s ", f"(s {slow} "))
    argument = {"uri": editor.uri("g.atn"), "sentence": "slow"}
    assert parse(editor, "a")["parses"] == ["1"]
    earlier = editor.send("workspace/executeCommand", command="atn.parse", arguments=[argument])
    editor.command("atn.graph", "g.atn")
    assert (parse(editor, "a")["parses"], editor.wait(earlier)["parses"]) == (["11"], ["10"])
    assert parse(editor, "slow")["parses"] == ["110"]
    assert parse(editor, "slow", again=True)["parses"] == ["110"]


def test_a_runaway_search_blocks_nothing_and_can_be_cancelled(editor):
    editor.open("g.atn", "(s (wrd a t (setq n 1) (to s)) (wrd (a b) t (to s)) (pop t nil))")
    argument = {"uri": editor.uri("g.atn"), "sentence": "a " * 60}
    runaway = editor.send(
        "workspace/executeCommand", "x", command="atn.parse", arguments=[argument]
    )
    assert editor.command("atn.graph", "g.atn")["dot"]
    assert editor.ask("hover", "g.atn", "wrd")
    editor.notify("$/cancelRequest", id="x")
    with pytest.raises(Exception, match="cancel"):
        editor.wait(runaway)
    assert parse(editor, "a")["status"] == "rejected"
