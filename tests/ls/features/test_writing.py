"""Writing a first grammar, through a real server."""

from pathlib import Path

import pytest
from pygls.uris import to_fs_path

from tests.ls.features.test_features import actions
from tests.support import TUTORIAL_GRAMMAR, TUTORIAL_LEXICON


def run(editor, action):
    command = action["command"] if isinstance(action["command"], dict) else action
    return editor.command(command["command"], **command["arguments"][0])


def marked(editor, name="g.atn"):
    found = (each for each in editor.diagnostics(name) if each["code"] == "unknown-word")
    return [editor.covered(name, each["range"]) for each in found]


def test_completion_can_be_filtered_and_stops_at_a_whole_name(editor):
    editor.open("g.atn", "(s (ca))\n(e (cat n t))")
    found = editor.ask("completion", "g.atn", "(ca¦)")
    assert found["isIncomplete"]
    assert {item["filterText"] for item in found["items"]} >= {"cat", "wrd"}
    assert editor.ask("completion", "g.atn", "n t¦")["items"] == []


def test_a_plain_client_gets_a_template_without_its_marks(start_editor):
    editor = start_editor(capabilities={})
    editor.open("g.atn", "rej")
    items = {item["label"]: item for item in editor.ask("completion", "g.atn", "rej¦")["items"]}
    assert items["reject"]["textEdit"]["newText"] == ";>> *sentence"


def test_words_go_from_an_example_into_a_new_lexicon(editor):
    editor.write("g.atn", TUTORIAL_GRAMMAR + ";>> the mechanics waited\n")
    editor.open("g.atn")
    assert marked(editor) == ["the", "mechanics", "waited"]
    first, *_ = actions(editor, "g.atn", "mechanics").values()
    assert first["title"] == "Add mechanic to the lexicon as N (creates g.dic)"
    assert run(editor, first)["uri"] == editor.uri("g.dic")
    editor.until(lambda: marked(editor) == ["the", "waited"])
    run(editor, actions(editor, "g.atn", "waited")["Add all 2 unknown words to the lexicon"])
    lexicon = editor.after(editor.edits[-1])["g.dic"]
    assert lexicon.endswith("\n(mechanic n -s)\n(the det *)\n(wait v s-ed)\n")
    editor.open("g.dic", lexicon)
    editor.until(lambda: marked(editor) == [])
    result = editor.command("atn.parse", "g.atn", sentence="the mechanic waits")
    assert result["parses"] == ["(S (NP THE MECHANIC) (V WAIT))"]


@pytest.mark.parametrize(
    ("directive", "name"), [("", "g.dic"), ("dialect=gatn", "g.lex"), ("lexicon=w.dic", "w.dic")]
)
def test_a_lexicon_is_created_where_the_grammar_looks(editor, directive, name):
    editor.write("g.atn", f";; atn: {directive}\n(s (cat n t (to e)))\n(e (pop t t))\n;>> jets")
    editor.open("g.atn")
    created = run(editor, actions(editor, "g.atn", "jets")[f"Create the lexicon {name}"])
    assert created == {"uri": editor.uri(name)}
    fix = actions(editor, "g.atn", "jets")["Add jet to the lexicon as N"]
    editor.write(name, editor.after(fix["edit"])[name])
    assert editor.command("atn.parse", "g.atn", sentence="jets")["parses"] == ["T"]
    with pytest.raises(Exception, match="has a lexicon already"):
        editor.command("atn.createLexicon", "g.atn")


def test_another_program_s_file_is_not_overwritten(editor):
    editor.write("g.dic", "2\napple/S\npear/S\n")
    editor.open("g.atn", TUTORIAL_GRAMMAR)
    with pytest.raises(Exception, match=r"cannot create .*g\.dic: file exists"):
        editor.command("atn.createLexicon", "g.atn")


def test_a_panel_can_ask_what_would_be_added(editor):
    editor.write("g.dic", TUTORIAL_LEXICON)
    editor.open("g.atn", TUTORIAL_GRAMMAR)
    found = editor.command("atn.addWords", "g.atn", sentence="the men fixed jets", dryRun=True)
    entries = ["(men n (man (number pl)))", "(fix v es-ed features (transitive))", "(jet n -s)"]
    assert found == {"applied": False, "entries": entries}
    words = [{"word": "oxen", "category": "beast", "root": "ox"}]
    found = editor.command("atn.addWords", "g.atn", words=words, dryRun=True)
    assert found["entries"] == ["(oxen beast (ox))"]
    with pytest.raises(Exception, match="must be a list of"):
        editor.command("atn.addWords", "g.atn", words=["jet"])


LANDED = "the pilot landed on the plane"


def open_tutorial(editor, examples):
    editor.write("g.dic", TUTORIAL_LEXICON)
    editor.open("g.atn", TUTORIAL_GRAMMAR + examples)


def on_last_line(editor):
    here = editor.position("g.atn", "la¦nded")
    where, context = {"start": here, "end": here}, {"diagnostics": []}
    return {a["title"]: a for a in editor.ask("codeAction", "g.atn", range=where, context=context)}


def test_a_repair_is_shown_before_it_is_made(editor, monkeypatch):
    open_tutorial(editor, f";>> {LANDED}")
    offered = on_last_line(editor)
    assert f"Start a network PP to accept: {LANDED}" in offered
    action, made = offered[f"Extend the network to accept: {LANDED}"], len(editor.edits)
    with monkeypatch.context() as patch:
        patch.setattr(editor, "agrees", False)
        assert not run(editor, action)["applied"]
    assert len(editor.edits) == made
    assert "+(s/prep (push np t (setr np *) (to s/np)))" in editor.questions[-1]
    result = run(editor, action)
    assert result["parse"] == "(S (NP THE PILOT) (V LAND) (PP (PREP ON) (NP THE PLANE)))"
    texts = editor.after(editor.edits[-1])
    editor.write("g.dic", texts["g.dic"])
    editor.change("g.atn", {"text": texts["g.atn"]})
    assert editor.command("atn.parse", "g.atn", sentence=LANDED)["parses"] == [result["parse"]]


@pytest.mark.parametrize(
    "line", [";>> pilot the landed", ";>> pilots landed", f";>> *{LANDED}", "; we landed in prose"]
)
def test_no_repair_is_offered_where_none_is_sensible(editor, line):
    open_tutorial(editor, line)
    assert not [title for title in on_last_line(editor) if "network" in title]


def test_an_editor_that_can_shows_the_change_and_links_rules(start_editor):
    edits = {"documentChanges": True, "changeAnnotationSupport": {}}
    capabilities = {
        "workspace": {"applyEdit": True, "workspaceEdit": edits},
        "textDocument": {"publishDiagnostics": {"codeDescriptionSupport": True}},
    }
    editor = start_editor(capabilities=capabilities)
    open_tutorial(editor, f";>> {LANDED}")
    editor.command("atn.extend", "g.atn", sentence=LANDED, preview=True)
    (note,) = editor.edits[-1]["changeAnnotations"].values()
    assert (note["needsConfirmation"], editor.questions) == (True, [])
    versions = [each["textDocument"].get("version") for each in editor.edits[-1]["documentChanges"]]
    assert versions == [1, None]
    (found,) = editor.diagnostics("g.atn")
    page = Path(to_fs_path(found["codeDescription"]["href"])).read_text()
    assert page.startswith("# unknown-word (warning)\n\nAn example that must parse")
    assert editor.command("atn.explainRule", rule="unknown-word")["markdown"] == page
    with pytest.raises(Exception, match="did you mean unknown-word"):
        editor.command("atn.explainRule", rule="unknown-wrod")


@pytest.mark.parametrize("kind", ["source", "source.fixAll", "source.fixAll.atn"])
def test_fix_all_makes_only_the_safe_fixes(editor, kind):
    clean = "(s (wrd a t (to e)))\n(e (pop t t))\n(x (pop t t))\n"
    editor.open("g.atn", clean.replace(")\n(", ") ; atn: ignore empty-loop\n("))
    (action,) = actions(editor, "g.atn", "(s", only=[kind]).values()
    assert editor.after(action["edit"]) == {"g.atn": clean}
    assert editor.command("atn.fixAll", "g.atn")["applied"]
    assert editor.edits[-1] == action["edit"]
    editor.change("g.atn", {"text": clean})
    assert editor.rules("g.atn") == ["unreachable-state"]
    assert actions(editor, "g.atn", "(s", only=[kind]) == {}
