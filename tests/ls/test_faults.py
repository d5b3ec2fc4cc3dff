"""The ways in which language servers are known to go wrong."""

import pytest

from atn_core import __version__
from tests.support import GRAMMARS, run

BROKEN = "(s (jump nowhere t) (pop t t))"


def test_a_grammar_typed_a_character_at_a_time(editor):
    text = (GRAMMARS / "anbncn.atn").read_text("utf-8")
    start = text.index("(defatn")
    editor.open("g.atn", text[:start])
    for version, character in enumerate(text[start:], 2):
        end = editor.position("g.atn", editor.text("g.atn") + "¦")
        editor.texts["g.atn"] += character
        document = {"uri": editor.uri("g.atn"), "version": version}
        change = {"range": {"start": end, "end": end}, "text": character}
        editor.notify("textDocument/didChange", textDocument=document, contentChanges=[change])
        editor.ask(("hover", "definition", "signatureHelp")[version % 3], "g.atn", position=end)
    assert editor.replace("g.atn", "(defatn", "(defatn") == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_odd_characters_shift_no_position(start_editor, encoding):
    editor = start_editor(encoding=encoding)
    assert editor.capabilities["positionEncoding"] == encoding
    for number, newline in enumerate(["\r\n", "\r", "\n"]):
        name = f"g{number}.atn"
        lines = [
            "; \u2028 \x85",
            "\f(s (wrd 🛩é t (setr x *) (to ned)))",
            "\f",
            "#|😀|# (end (pop $x t))",
        ]
        found = editor.open(name, newline.join(lines))
        assert editor.covered(name, found[0]["range"]) == "ned"
        assert editor.replace(name, "ned", "end") == []
        assert editor.shown(*editor.ask("definition", name, "to ¦end")) == (name, "end")
        texts = editor.after(editor.ask("rename", name, "$¦x", newName="é😀"))
        assert texts[name] == editor.text(name).replace("x", "é😀")
        trace = editor.command("atn.parse", name, sentence="🛩é")["trace"]
        assert editor.shown(trace[-1])[1] == "(pop $x t)"


def test_an_edit_past_the_end_of_a_line_lands_at_its_end(editor):
    editor.open("g.atn", "(s (jump en\r\n t))\r\n(end (pop t t))")
    far = {"line": 0, "character": 99}
    assert editor.change("g.atn", {"range": {"start": far, "end": far}, "text": "d"}) == []


def test_a_lexicon_on_disk_is_read_in_the_encoding_that_atn_toml_names(editor):
    (editor.folder / "g.dic").write_bytes("(кот сущ *)\n".encode("cp1251"))
    editor.open("g.atn", "(s (cat сущ t (setr x *) (to e)))\n(e (pop $x t))")
    assert editor.rules("g.atn") == ["unknown-category"]
    editor.write("atn.toml", 'encoding = "windows-1251"\n')
    editor.until(lambda: editor.rules("g.atn") == [])
    assert editor.command("atn.parse", "g.atn", sentence="кот")["status"] == "parsed"


def test_a_word_added_to_the_lexicon_is_known_at_once(editor):
    editor.write("g.dic", "(the det *)\n")
    editor.open("g.atn", "(s (cat n t (to e)))\n(e (pop t t))")
    assert editor.rules("g.atn") == ["unknown-category"]
    editor.open("g.dic")
    editor.replace("g.dic", "\n", "\n(jet n -s)")
    editor.until(lambda: not editor.rules("g.atn"))
    assert editor.command("atn.parse", "g.atn", sentence="jets")["status"] == "parsed"
    editor.close("g.dic")
    editor.until(lambda: editor.rules("g.atn"))
    editor.write("g.dic", "(the det *)\n(plane n -s)")
    editor.until(lambda: not editor.rules("g.atn"))
    assert editor.command("atn.parse", "g.atn", sentence="plane")["status"] == "parsed"


def test_a_client_that_can_watch_files_is_asked_to(start_editor):
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    editor = start_editor(capabilities=watching)
    (registration,) = editor.until(lambda: editor.registrations)[0].registrations
    assert {"globPattern": "**/*.dic"} in registration.register_options["watchers"]


def test_a_part_opened_alone_is_judged_with_the_rest(editor):
    editor.write("g.atn", ";; atn: include=parts/np.atn\n(s (push np t (to end)))\n(end (pop t t))")
    editor.write("parts/np.atn", "(np (wrd a t (to end)))")
    assert editor.open("parts/np.atn") == []
    assert editor.command("atn.parse", "parts/np.atn", sentence="a")["start"] == "S"
    editor.open("g.atn")
    editor.replace("g.atn", "include=parts/np.atn", "")
    editor.until(lambda: "undefined-state" in editor.rules("parts/np.atn"))
    editor.replace("g.atn", "atn: ", "atn: include=parts/np.atn")
    editor.until(lambda: not editor.rules("parts/np.atn"))


def test_a_part_that_two_grammars_share(editor):
    editor.write("parts.atn", "(a (pop t t))\n(b (jump nowhere t) (pop t t))")
    for name in "ab":
        editor.write(f"{name}.atn", f";; atn: include=parts.atn\n(s (jump {name} t))")
    editor.open("parts.atn")
    assert editor.rules("parts.atn") == ["undefined-state"]


def test_files_that_include_each_other(editor):
    editor.write("a.atn", ";; atn: include=b.atn include=a.atn\n(s (wrd a t (to b)) (pop t t))")
    editor.write("b.atn", ";; atn: include=a.atn\n(b (wrd b t (to s)))")
    assert editor.open("b.atn") == editor.open("a.atn") == []
    assert editor.shown(*editor.ask("definition", "b.atn", "to ¦s")) == ("a.atn", "s")


def test_a_deleted_file_loses_its_diagnostics(editor):
    editor.write("part.atn", "(b (jump nowhere t) (pop t t))")
    editor.write("g.atn", ";; atn: include=part.atn\n(s (jump b t) (pop t t))")
    editor.open("g.atn")
    editor.until(lambda: editor.rules("part.atn"))
    (editor.folder / "part.atn").unlink()
    editor.until(lambda: not editor.rules("part.atn") and "missing-file" in editor.rules("g.atn"))
    (editor.folder / "g.atn").unlink()
    editor.notify(
        "workspace/didChangeWatchedFiles", changes=[{"uri": editor.uri("g.atn"), "type": 3}]
    )
    editor.until(lambda: not editor.rules("g.atn"))
    assert editor.replace("g.atn", "(s", "(s ")


def test_an_untitled_buffer(editor):
    assert editor.open("untitled:Untitled-1", BROKEN)
    result = editor.command("atn.parse", "untitled:Untitled-1", sentence="")
    assert {line["uri"] for line in result["trace"]} == {"untitled:Untitled-1"}
    assert editor.close("untitled:Untitled-1") == []
    assert editor.open("untitled:Untitled-2", "NET-DEF #START !a\nEND-GRAMMAR", "hgsl") == []


def test_each_spelling_of_a_drive_is_one_file(editor):
    editor.open("file:///C:/my%20work/np.atn", "(np (pop t t))")
    main = "file:///c%3A/my%20work/g.atn"
    assert editor.open(main, ";; atn: include=np.atn\n(s (jump np t))") == []
    position = editor.position(main, "jump ¦np")
    (place,) = editor.ask("definition", "file:///C:/my work/g.atn", position=position)
    assert place["uri"] == "file:///C:/my%20work/np.atn"


@pytest.mark.parametrize(
    "settings",
    [
        {"dialect": "klingon"},
        {"dialect": 7},
        {"lexicon": [1]},
        {"lexicon": ["absent.dic"]},
        {"lint": {"ignore": ["no-such-rule"]}},
        {"limits": {"seconds": -1}},
        {"examples": {"runOnSave": "yes"}},
        "nonsense",
    ],
)
def test_a_bad_setting_is_named_and_passed_over(editor, settings):
    editor.configure(settings)
    assert "setting" in editor.until(lambda: editor.client.messages)[0].message
    assert editor.open("g.atn", BROKEN)[0]["code"] == "undefined-state"


def test_settings_are_asked_for_and_yield_to_the_project(start_editor, tmp_path):
    (tmp_path / "words.dic").write_text("(jet n -s)")
    settings = {"dialect": "gatn", "lexicon": ["words.dic"], "lint.ignore": ["unreachable-state"]}
    editor = start_editor(capabilities={"workspace": {"configuration": True}}, atn=settings)
    editor.open("g.atn", "(s (cat n t (setr x *) (to e)))\n(e (pop x t))\n(lost (pop t t))")
    editor.until(lambda: not editor.rules("g.atn"))
    assert editor.command("atn.parse", "g.atn", sentence="jets")["parses"] == ['"jet"']
    editor.open("words.dic")
    assert (
        len(editor.ask("references", "words.dic", "n -s", context={"includeDeclaration": True}))
        == 2
    )
    editor.replace("g.atn", "(s ", ";; atn: dialect=woods\n(s ")
    assert "bare-register" in editor.rules("g.atn")


def test_a_faulty_atn_toml_is_one_diagnostic_until_it_is_mended(editor):
    editor.write("atn.toml", "dialect = ")
    (found,) = editor.open("g.atn", "(s (pop t t))")
    assert "atn.toml" in found["message"]
    assert editor.ask("hover", "g.atn", "pop") is None
    editor.write("atn.toml", "")
    editor.until(lambda: not editor.rules("g.atn"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("en.dic", "2\nfoo (bar)\n(c)/X"),
        ("scan.lex", "D ([0-9])\r\n%%\r\n({D})+ f();\r\n[ \\t] ;\r\n"),
        ("scan.lex", "(* ML-Lex *)\ntype pos = int\n%%\n[a-z] => (f());\n"),
        ("en.dic", "3\nabout/S\nabove\nabsent/Y\n"),
        (
            "scan.lex",
            '%{\n#include <stdio.h>\n%}\n%%\n[0-9]+ { printf("n"); }\n(a|b) { f(1); }\n%%\n',
        ),
    ],
)
def test_another_program_s_file_is_left_alone(editor, name, text):
    editor.write(name, text)
    editor.write("en.atn", "(s (pop t t))")
    assert editor.open(name) == editor.open("en.atn") == []
    whole = editor.range(name, text)
    assert not editor.ask("formatting", name, options={"tabSize": 2, "insertSpaces": True})
    assert not editor.ask("codeAction", name, range=whole, context={"diagnostics": []})
    assert not editor.ask("completion", name, position=whole["end"])
    for feature in ("semanticTokens/full", "documentSymbol", "foldingRange", "codeLens"):
        assert not editor.ask(feature, name)
    (found,) = editor.replace("en.atn", "(s", f";; atn: lexicon={name}\n(s")
    assert "not a lexicon" in found["message"]


@pytest.mark.parametrize("text", ["(a n -s)\n%%\n(b n -s)", "7\n(a n -s)", "oops\n(a n -s)"])
def test_a_lexicon_with_a_slip_is_not_taken_for_another_program_s(editor, text):
    assert editor.open("words.dic", text)


def test_two_buffers_of_one_file_are_kept_apart(editor):
    editor.write("g.atn", "(s (jump end t))\n(end (pop 'saved t))")
    (editor.folder / "link.atn").symlink_to("g.atn")
    assert editor.open("g.atn") == editor.open("link.atn") == []
    editor.replace("link.atn", "(s ", "; a new line\n(s (jump lost t) ")
    editor.replace("g.atn", "saved", "real")
    editor.replace("link.atn", "saved", "linked")
    assert (editor.rules("g.atn"), editor.rules("link.atn")) == ([], ["undefined-state"])
    for name, parse in [("g.atn", "REAL"), ("link.atn", "LINKED")] * 2:
        assert editor.shown(*editor.ask("definition", name, "jump ¦end")) == (name, "end")
        assert editor.command("atn.parse", name, sentence="")["parses"] == [parse]
    assert editor.close("link.atn") == editor.replace("g.atn", "real", "left") == []
    assert editor.command("atn.parse", "g.atn", sentence="")["parses"] == ["LEFT"]


def test_a_failing_request_is_only_that(editor):
    editor.open("g.atn", BROKEN)
    for command, argument, reason in [
        ("atn.nothing", {}, "no command"),
        ("atn.applyEdit", {"edit": {"changes": {"a": [7]}}}, "must be a workspace edit"),
        ("atn.parse", {}, "uri of atn.parse must be a string"),
        ("atn.parse", {"uri": "x", "position": {"line": -1}}, "position"),
        ("atn.step", {"run": 1, "step": 0}, "no longer kept"),
        ("atn.extend", {"uri": editor.uri("g.atn"), "pattern": "(("}, "cannot be read"),
    ]:
        with pytest.raises(Exception, match=reason):
            editor.command(command, **argument)
    assert editor.ask("hover", "absent.atn", position={"line": 0, "character": 0}) is None
    assert editor.ask("hover", "g.atn", position={"line": 99, "character": 99}) is None
    assert editor.ask("hover", "g.atn", "jump")


def test_version():
    assert __version__ in run("atn-ls", "--version").stdout
