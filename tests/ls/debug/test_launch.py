"""The editor's settings mean in the debugger what they mean in the language server."""

import pytest

GRAMMAR = "(s (cat n t (setr x *) (to e)))\n(e (pop (getr x) t))"


@pytest.fixture
def launched(client):
    for name in ("own", "chosen", "given"):
        (client.folder / f"{name}.dic").write_text(f"(jet n ({name}))")

    def launch(text, **arguments):
        folders = [str(client.folder / "other"), str(client.folder)]
        client.launch(text, "jet", workspaceFolders=folders, **arguments)
        client.start()
        return client.output.splitlines()[1]

    return launch


@pytest.mark.parametrize(
    ("directive", "given", "used"),
    [("", [], "CHOSEN"), ("lexicon=own.dic", [], "OWN"), ("lexicon=own.dic", ["given"], "GIVEN")],
)
def test_the_lexicon_setting_is_a_fallback_and_the_argument_an_override(
    launched, client, directive, given, used
):
    lexicons = [str(client.folder / f"{name}.dic") for name in given]
    text = f";; atn: {directive}\n{GRAMMAR}"
    assert launched(text, settings={"lexicon": ["chosen.dic"]}, lexicon=lexicons) == used


@pytest.mark.parametrize(
    ("toml", "given", "is_gatn"),
    [("", None, True), ('dialect = "woods"', None, False), ('dialect = "woods"', "gatn", True)],
)
def test_so_is_the_dialect(launched, client, toml, given, is_gatn):
    (client.folder / "atn.toml").write_text(toml)
    client.ask("setExceptionBreakpoints", filters=[])
    text = "(s (wrd jet t (setr x 'b) (to e)))\n(e (pop x t))"
    said = launched(text, settings={"dialect": "gatn"}, dialect=given)
    assert said == "B" if is_gatn else "X has no value" in said


def test_a_part_is_debugged_with_its_grammar_if_the_editor_asks(launched, client):
    (client.folder / "main.atn").write_text(";; atn: include=test.atn lexicon=own.dic start=s")
    assert launched(GRAMMAR, settings={"lexicon": ["chosen.dic"]}, findMain=True) == "OWN"
