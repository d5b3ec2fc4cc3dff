"""Each language feature, through a real server. tests/ide has the many cases of each."""

import pytest

from tests.ls.editor import JSON
from tests.support import GRAMMARS

GRAMMAR = """\
;; atn: include=np.atn
;>> the plane
(s (push np t (setr subj *) (to s/end)))
(s/end
  (pop (buildq (s +) subj) t))
"""
NP = """\
;; A noun phrase.
(np (cat det t (setr det *) (to np:det)))
(np:det (cat n t (setr n *) (to np/end)))
(np/end (pop (list $det $n) t))
"""
LEXICON = "(the det *)\n(plane n -s)\n"
EVERYTHING = {"start": {"line": 0, "character": 0}, "end": {"line": 10**6, "character": 0}}
STYLE = {"tabSize": 2, "insertSpaces": True}


@pytest.fixture
def editor(editor):
    for name, text in {"g.atn": GRAMMAR, "np.atn": NP, "g.dic": LEXICON}.items():
        editor.write(name, text)
    assert editor.open("g.atn") == []
    return editor


def actions(editor, name, part, **context):
    context = {"diagnostics": [], **context}
    found = editor.ask("codeAction", name, range=editor.range(name, part), context=context)
    return {action["title"]: action for action in found}


def test_diagnostics_follow_the_typing(editor):
    (found,) = editor.replace("g.atn", "(to s/end)", "(to s/ned)")
    assert (found["code"], found["severity"], found["source"]) == ("undefined-state", 1, "atn")
    assert editor.covered("g.atn", found["range"]) == "s/ned"
    assert editor.replace("g.atn", "s/ned", "s/end") == []


def test_quick_fixes(editor):
    editor.replace("g.atn", "(to s/end)", "(to s/ned)")
    best, *others = actions(editor, "g.atn", "s/ned", only=["quickfix"]).values()
    assert best["isPreferred"]
    assert editor.after(best["edit"]) == {"g.atn": GRAMMAR}
    assert len(others) >= 2
    for other in others:
        text, before = editor.after(other["edit"])["g.atn"], editor.text("g.atn")
        editor.change("g.atn", {"text": text})
        assert "undefined-state" not in editor.rules("g.atn"), other["title"]
        editor.change("g.atn", {"text": before})


def test_adding_the_word_of_an_example_to_the_lexicon(editor):
    editor.replace("g.atn", "the plane", "the jet")
    fix = actions(editor, "g.atn", "jet")["Add jet to the lexicon as N"]
    assert "(jet n -s)" in editor.after(fix["edit"])["g.dic"]


def test_definition_across_files(editor):
    places = editor.ask("definition", "g.atn", "push ¦np") + editor.ask(
        "definition", "g.atn", "plane"
    )
    assert list(map(editor.shown, places)) == [("np.atn", "np"), ("g.dic", "plane")]


def test_hover(editor):
    editor.open("np.atn")
    hover = editor.ask("hover", "np.atn", "cat det")
    assert "If the word is a DET, set DET to it and go to NP:DET" in hover["contents"]["value"]
    assert editor.covered("np.atn", hover["range"]) == "(cat det t (setr det *) (to np:det))"


def test_references_and_highlights(editor):
    def found(declarations):
        context = {"includeDeclaration": declarations}
        return list(
            map(editor.shown, editor.ask("references", "g.atn", "push ¦np", context=context))
        )

    assert found(True) == [("g.atn", "np"), ("np.atn", "np")]
    assert found(False) == [("g.atn", "np")]
    assert [each["kind"] for each in editor.ask("documentHighlight", "g.atn", "subj")] == [3, 2]


def test_rename(editor):
    assert editor.ask("prepareRename", "g.atn", "s/e¦nd")["placeholder"] == "s/end"
    texts = editor.after(editor.ask("rename", "g.atn", "push ¦np", newName="noun"))
    assert texts == {
        "g.atn": GRAMMAR.replace("push np", "push noun"),
        "np.atn": NP.replace("(np ", "(noun "),
    }
    with pytest.raises(Exception, match=r"np\.atn:4:2: there is already a state named NP/END"):
        editor.ask("rename", "g.atn", "s/end", newName="np/end")
    with pytest.raises(Exception, match="not defined by this grammar"):
        editor.ask("prepareRename", "g.atn", "setr")


def test_rename_reaches_every_grammar_that_shares_the_file(editor):
    editor.write("other.atn", ";; atn: include=np.atn lexicon=g.dic\n(s (push np t (to s)))")
    texts = editor.after(editor.ask("rename", "g.atn", "push ¦np", newName="noun"))
    assert "(push noun t" in texts["other.atn"]


def test_completion_with_a_snippet(editor):
    editor.replace("g.atn", "(s/end\n", "(s/end (ca)\n")
    items = editor.ask("completion", "g.atn", "(ca¦)")["items"]
    item = next(item for item in items if item["label"] == "cat")
    assert item["insertTextFormat"] == 2
    assert "(cat ${1:category} ${2:t} (to ${3:state}))" in editor.edited(
        "g.atn", [item["textEdit"]]
    )


def test_signature_help(editor):
    found = editor.ask("signatureHelp", "g.atn", "push np ¦t")
    assert found["signatures"][0]["parameters"][found["activeParameter"]]["label"] == "test"


def test_symbols(editor):
    assert [each["name"] for each in editor.ask("documentSymbol", "g.atn")] == ["s", "s/end"]
    found = editor.request("workspace/symbol", query="npdet")
    assert [editor.shown(each["location"]) for each in found] == [("np.atn", "np:det")]


def test_call_hierarchy(editor):
    (item,) = editor.ask("prepareCallHierarchy", "g.atn", "buildq")
    (call,) = editor.request("callHierarchy/outgoingCalls", item=item)
    assert (item["name"], call["to"]["name"]) == ("s", "np")
    (back,) = editor.request("callHierarchy/incomingCalls", item=call["to"])
    assert back["from"] == item
    assert editor.covered("g.atn", *back["fromRanges"]) == "np"


def test_semantic_tokens(editor):
    legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = editor.ask("semanticTokens/full", "g.atn")["data"]
    assert list(data[:10]) == [
        2,
        1,
        1,
        legend.index("class"),
        1,
        0,
        3,
        4,
        legend.index("keyword"),
        0,
    ]
    last = editor.ask("semanticTokens/range", "g.atn", range=editor.range("g.atn", "(pop"))["data"]
    assert list(last[5:]) == list(data[-len(last) + 5 :])


def test_folding_and_selection(editor):
    folds = editor.ask("foldingRange", "g.atn")
    assert [(each["startLine"], each["endLine"]) for each in folds] == [(0, 1), (3, 4)]
    (inner,) = editor.ask("selectionRange", "g.atn", positions=[editor.position("g.atn", "subj")])
    assert editor.covered("g.atn", inner["parent"]["range"]) == "(setr subj *)"


def test_inlay_hints_and_their_setting(editor):
    (hint,) = editor.ask("inlayHint", "g.atn", range=EVERYTHING)
    assert (hint["label"], hint["position"]) == ("subj", editor.position("g.atn", "(s +¦)"))
    editor.configure({"inlayHints": False})
    assert editor.ask("inlayHint", "g.atn", range=EVERYTHING) == []


def test_formatting(editor):
    editor.replace("g.atn", "  (pop", "(pop")
    editor.replace("g.atn", "np t", "np   t")
    assert editor.edited("g.atn", editor.ask("formatting", "g.atn", options=STYLE)) == GRAMMAR
    partly = GRAMMAR.replace("np t", "np   t")
    edits = editor.ask(
        "rangeFormatting", "g.atn", range=editor.range("g.atn", "(pop (b"), options=STYLE
    )
    assert editor.edited("g.atn", edits) == partly
    edits = editor.ask("onTypeFormatting", "g.atn", "(pop", ch="\n", options=STYLE)
    assert editor.edited("g.atn", edits) == partly


def test_a_file_in_a_foreign_notation_is_not_formatted(editor):
    editor.open("other.atn", "s   -->   np,   vp.\n   np  -->  [lucy].\n")
    assert editor.rules("other.atn") == ["unknown-notation"]
    assert editor.ask("formatting", "other.atn", options=STYLE) == []
    assert editor.ask("rangeFormatting", "other.atn", range=EVERYTHING, options=STYLE) == []
    assert editor.ask("onTypeFormatting", "other.atn", "np  -", ch="\n", options=STYLE) == []


def test_code_lenses(editor):
    lenses = [
        (x["range"]["start"]["line"], x["command"]["title"])
        for x in editor.ask("codeLens", "g.atn")
    ]
    assert lenses == [
        (1, "Parse"),
        (2, "Parse sentence here"),
        (2, "0 references"),
        (3, "1 reference"),
    ]


def test_counts_in_a_large_file_wait_to_be_asked_for(editor):
    editor.open("big.atn", "".join(f"(s{n} (jump s{n // 2} t))\n" for n in range(400)))
    lens = editor.ask("codeLens", "big.atn")[2]
    assert "command" not in lens
    assert editor.request("codeLens/resolve", **lens)["command"]["title"] == "2 references"


def test_lenses_for_the_client_s_own_commands(start_editor):
    editor = start_editor(options={"clientCommands": ["atn.debug", "atn.showReferences"]})
    editor.open("g.atn", ";>> a\n(s (wrd a t (to s)) (pop t t))")
    commands = [lens["command"] for lens in editor.ask("codeLens", "g.atn")]
    assert commands[1]["command"] == "atn.debug"
    assert commands[1]["arguments"][0]["sentence"] == "a"
    assert list(map(editor.shown, commands[-1]["arguments"][0]["locations"])) == [("g.atn", "s")]


def test_extending_a_network_from_a_comment(editor):
    editor.replace("g.atn", "(s/end\n", "(s/end ; show me &np\n")
    command = actions(editor, "g.atn", "show me &np")["Extend the network to accept: show me &np"]
    name, arguments = command["command"], command["arguments"]
    assert editor.request("workspace/executeCommand", command=name, arguments=arguments)["applied"]
    editor.change("g.atn", {"text": editor.after(editor.edits[-1])["g.atn"]})
    assert editor.command("atn.parse", "g.atn", sentence="show me the plane")["status"] == "parsed"


@pytest.mark.parametrize(
    "name", sorted(p.name for p in GRAMMARS.iterdir() if p.stat().st_size < 30_000)
)
def test_each_shipped_file_opens_clean_and_answers(editor, name):
    name = str(GRAMMARS / name)
    assert editor.open(name) == []
    position = editor.ask("documentSymbol", name)[-1]["selectionRange"]["start"]
    assert editor.ask("hover", name, position=position)["contents"]["value"]
    assert editor.ask("semanticTokens/full", name)["data"]


@pytest.mark.parametrize("client", ["emacs", "neovim", "visual_studio_code"])
def test_the_capabilities_of_real_clients(start_editor, client):
    from pytest_lsp import client_capabilities

    editor = start_editor(capabilities=JSON.unstructure(client_capabilities(client)))
    editor.open("g.atn", "(defatn a ((s (pop (list t)))))")
    assert editor.ask("documentSymbol", "g.atn")[0]["name"] == "a"
    assert "pop" in [item["label"] for item in editor.ask("completion", "g.atn", "(¦pop")["items"]]
    assert editor.ask("signatureHelp", "g.atn", "list ¦t")["activeParameter"] == 0
