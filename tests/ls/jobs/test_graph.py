"""Diagrams for an editor, and the marker that a trace moves through them."""

import pytest
from pygls.exceptions import JsonRpcException

GRAMMAR = """\
(s (wrd it t (to s/dead))
   (push np t (to s/end)))
(s/dead (wrd never t (to s/end)))
(s/end (pop t t))

; between
(np (wrd it t (if nil (to np) (to np/end))))
(np/end (pop t t))
"""
HGSL = "NET-DEF #START { !a !b / #REST }\nNET-DEF #REST { !a !c }\nEND-GRAMMAR\n"


def played(editor, name, sentence, **more):
    """For each line of the trace: its network and its marker, with sources in place of ids."""
    result = editor.command("atn.parse", name, sentence=sentence)
    steps = {}
    for line in result["trace"]:
        at = {"run": result["run"], "step": line["step"], "network": "", "direction": "down"}
        graph = editor.command("atn.graph", name, **at | more)
        assert "taken" not in graph["dot"] + graph.get("svg", "")
        source = {key: editor.shown(place)[1] for key, place in graph["links"].items()}
        marker = graph["marker"]
        marker |= {each: [source[key] for key in marker[each]] for each in ("trail", "abandoned")}
        steps[line["text"]] = marker | {"id": source.get(marker["id"]), "title": graph["title"]}
    return steps


def test_the_marker_backtracks_and_descends(editor):
    editor.open("g.atn", GRAMMAR)
    steps = played(editor, "g.atn", "it")
    wrong, push = "(wrd it t (to s/dead))", "(push np t (to s/end))"
    assert steps["in state S/DEAD"]["trail"] == ["s", wrong, "s/dead"]
    assert not steps["in state S/DEAD"]["fails"] and steps["failing from state S/DEAD"]["fails"]
    pushing = steps["pushing to state NP"]
    assert (pushing["title"], pushing["id"], pushing["trail"]) == ("S", push, ["s", push])
    assert set(pushing["abandoned"]) == {wrong, "s/dead"}
    below = steps["in state NP/END"]
    assert (below["title"], below["levels"], below["abandoned"]) == ("NP", ["S", "NP"], [])
    assert steps["in state S/END"]["trail"] == ["s", push, "s/end"]


def test_the_marker_runs_along_a_railroad(editor):
    editor.open("g.hgsl", HGSL)
    steps = played(editor, "g.hgsl", "a c")
    pushing = steps["pushing to state #REST"]
    assert (pushing["title"], pushing["id"], pushing["abandoned"]) == ("#START", "#REST", ["!a"])
    matching = steps["matching !c to C"]
    assert (matching["title"], matching["trail"]) == ("#REST", ["#REST", "!a", "!c"])


def test_the_marker_moves_through_the_call_graph(editor):
    editor.open("g.atn", GRAMMAR)
    step = played(editor, "g.atn", "it", calls=True, depth=1)["in state NP/END"]
    assert (step["title"], step["id"]) == ("calls around S", "np")


def test_between_networks_the_one_named_is_drawn(editor):
    editor.open("g.atn", GRAMMAR)

    def title(at, **more):
        return editor.command("atn.graph", "g.atn", at, **more)["title"]

    assert title("between") == "g.atn"
    assert title("between", network="NP") == "NP"
    assert title("between", network="gone") == title("s/dead", network="NP") == "S"
    assert title("np/end", calls=True) == "calls in g.atn"
    assert title("np/end", calls=True, depth=1) == "calls around NP"


def test_a_picture_has_a_row_for_each_arc(editor):
    editor.open("g.atn", GRAMMAR)
    graph = editor.command("atn.graph", "g.atn", "s/dead", direction="down")
    ((key, opened),) = graph["opens"].items()
    assert editor.shown(graph["links"][key])[1] == "(push np t (to s/end))"
    assert editor.shown(opened)[1] == "np"
    assert editor.shown(graph["links"][graph["entry"]])[1] == "s"
    assert graph["dot"].count("<tr>") == 4


@pytest.mark.parametrize(
    ("more", "message"), [({"direction": "up"}, "across or down"), ({"step": 1}, "the run of")]
)
def test_a_wrong_wish_is_named(editor, more, message):
    editor.open("g.atn", GRAMMAR)
    with pytest.raises(JsonRpcException, match=message):
        editor.command("atn.graph", "g.atn", **more)
