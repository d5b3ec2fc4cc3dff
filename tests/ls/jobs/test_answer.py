"""A parse as an example, as a turn of a dialogue and from the wrong start; its tree and trace."""

from pathlib import Path

import pytest

from atn_ls.positions import path_of
from tests.ls.jobs.test_parsing import GRAMMAR, failures, parse

TALLY = """\
;>> add
;=> 1
;>> add
;=> 2
;>> ask
;=> 20
(setq n 0)
(s (wrd add t (incf n) (to e)) (wrd add t (incf n 100) (to e)) (wrd ask t (to told)))
(e (pop n t))
(told (pop (* 10 n) t))
"""
CLAUSES = """\
(defw the det *) (defw pilot n -s) (defw see v s-ed)
(s (push np t (setr subj *) (to s/np)))
(s/np (cat v t (setr v *) (to s/v)))
(s/v (push np t (setr obj *) (to s/end)))
(s/end (wrd |.| t (setr stop *) (to s/end)) (pop (buildq (s + (vp + +) +) subj v obj stop) t))
(np (cat det t (setr det *) (to np/det)))
(np/det (cat n t (setr n *) (to np/n)))
(np/n (pop (buildq (np + +) det n) t))
"""


def replies(result):
    return [turn["reply"] for turn in result["dialogue"]]


def test_an_example_follows_those_above_it_whatever_was_said(editor):
    editor.open("g.atn", TALLY)
    assert parse(editor, "ask")["parses"] == ["0"]
    assert "expectation" not in parse(editor, "ask")
    for _ in range(2):
        result = parse(editor, at=";=> 20")
        assert (result["parses"], replies(result)) == (["20"], ["1", "2"])
        assert result["expectation"]["verdict"] == "passed"
    assert replies(parse(editor, "add")) == ["1", "2", "20"]
    second = parse(editor, at=";=> 2\n", dryRun=True)["example"]
    editor.replace("g.atn", "(incf n)", "(incf n 3)")
    result = parse(editor, "add", example=second, again=True, show=True)
    assert (replies(result), result["expectation"]["details"]) == (["3"], ["- 2", "+ 6"])
    report = Path(path_of(result["report"])).read_text("utf-8")
    assert "This example has a different parse" in report
    assert ">> add\n   3\n" in report


def test_the_other_parses_are_found_aside(editor):
    editor.open("g.atn", TALLY)
    assert parse(editor, "add", trace=False)["parses"] == ["1"]
    assert parse(editor, "add", aside=True, all=True)["parses"] == ["1", "101"]
    assert parse(editor, "ask")["parses"] == ["10"]


def test_a_grammar_without_state_has_no_dialogue_and_need_not_trace(editor):
    editor.open("g.atn", GRAMMAR.replace("plane\n", "plane\n;?> 3 parses\n"))
    result = parse(editor, "the plane", trace=False)
    assert ("dialogue" in result, result["trace"], len(result["trees"])) == (False, [], 1)
    assert result["expectation"]["summary"] == "This example has 2 parses, not 3"


def test_a_rejection_from_inside_a_network_offers_the_start(editor):
    editor.open("g.atn", CLAUSES)
    result = parse(editor, "the pilot sees the pilot", "(cat n")
    assert result["parsesFrom"] == "S"
    assert [each["text"] for each in result["explanation"] if "detail" not in each] == [
        "the parse began at NP; the sentence parses from the grammar's start, S"
    ]
    result = parse(editor, "the the", "(cat n")
    assert "parsesFrom" not in result
    assert "began at NP; it is rejected from" in result["explanation"][-1]["text"]
    assert "began" not in str(parse(editor, "the the")["explanation"])


def test_trying_the_start_leaves_no_mark_on_a_dialogue(editor):
    editor.open("g.atn", TALLY)
    assert parse(editor, "add", start="told")["parsesFrom"] == "S"
    assert parse(editor, "ask")["parses"] == ["0"]


def test_with_no_lexicon_there_is_no_talk_of_flags(editor):
    editor.open("g.atn", "(s (cat n t (to e))) (e (pop t t))")
    result = parse(editor, "pilots")
    assert (result["needsLexicon"], result["unknownWords"]) == (True, ["PILOTS"])
    assert "--" not in str(result["explanation"])


def test_rows_have_their_word_and_nodes_their_step(editor):
    editor.open("g.atn", CLAUSES)
    result = parse(editor, "the pilots see the pilot.")
    run, trace = result["run"], result["trace"]
    assert result["words"] == ["THE", "PILOTS", "SEE", "THE", "PILOT", "."]
    row = next(line for line in trace if line["text"] == "in state NP/DET")
    assert (row["word"], row["position"], trace[-1]["word"]) == ("PILOTS", 1, "")
    assert editor.command("atn.step", run=run, step=row["step"])["star"] == "PILOTS"
    made = [
        (
            node["label"],
            trace[origin["step"]]["text"][:20],
            trace[origin["step"]]["position"],
            origin["words"],
        )
        for node, origin in zip(
            result["trees"][0], editor.command("atn.origins", run=run), strict=True
        )
    ]
    assert made == [
        ("S", "pop from state TOPLE", 6, [0, 6]),
        ("NP", "pop from state NP wi", 2, [0, 2]),
        ("THE", "setting register DET", 0, [0, 2]),
        ("PILOT", "setting register N t", 1, [0, 2]),
        ("VP", "pop from state TOPLE", 6, [0, 6]),
        ("SEE", "setting register V t", 2, [0, 6]),
        ("NP", "pop from state NP wi", 5, [3, 5]),
        ("THE", "setting register DET", 3, [3, 5]),
        ("PILOT", "setting register N t", 4, [3, 5]),
        (".", "setting register STO", 5, [0, 6]),
    ]


def test_an_hgsl_word_leads_to_its_match(editor):
    editor.open("g.hgsl", "NET-DEF #START { - !a #B }\nNET-DEF #B + !b\nEND-GRAMMAR")
    result = parse(editor, "a b b", name="g.hgsl")
    rows = [result["trace"][o["step"]] for o in editor.command("atn.origins", run=result["run"])]
    assert [(row["happening"], row["position"]) for row in rows] == [
        ("popped", 3), ("taken", 0), ("popped", 3), ("taken", 1), ("taken", 2),
    ]  # fmt: skip


def test_exporting_a_tree(editor):
    editor.open("g.atn", "(s (pop '(|#S| (np a_b) |.|) t))")
    run = parse(editor, "")["run"]
    assert ">.</text>" in editor.command("atn.tree", run=run)
    assert editor.command("atn.tree", run=run, format="latex").split() == [
        r"\begin{forest}", r"[{\#S}", "[{NP}", r"[{A\_B}]]", "[{.}]]", r"\end{forest}",
    ]  # fmt: skip
    with pytest.raises(Exception, match="no parse 1"):
        editor.command("atn.tree", run=run, parse=1)


def test_a_known_failure_is_marked_only_once_it_passes(editor):
    editor.open(
        "g.atn", GRAMMAR + ";>> plane\n;?> known to fail\n;>> the planes\n;?> known to fail\n"
    )
    editor.save("g.atn")
    (failure,) = editor.until(lambda: failures(editor))
    fix = editor.ask("codeAction", "g.atn", range=failure["range"], context={"diagnostics": []})[0]
    assert editor.after(fix["edit"])["g.atn"].endswith(";?> known to fail\n;>> the planes\n")
