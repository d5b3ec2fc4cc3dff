"""`atn corpus`, as a real process."""

import json

import pytest

from tests.support import run

GRAMMAR = """
NET-DEF #START { VERB #NP * { #PP } !. }
NET-DEF #NP { DET * { ADJ } NOUN * { #PP } }
NET-DEF #PP { PREP #NP }
END-GRAMMAR
"""
WORDS = "(open verb *) (the det *) (valve noun *) (tank noun *) (on prep *) (now adv *) (red adj *)"
TEXT = """Open the red valve. Open the valve on
the red tank. Open the tank now.

Open the valve now. Open the hatch on the hatch. Open the valve red. Open the
valve red on the tank.
"""


@pytest.fixture
def corpus(tmp_path):
    for name, text in {"g.hgsl": GRAMMAR, "g.dic": WORDS, "t.txt": TEXT}.items():
        (tmp_path / name).write_text(text)
    return lambda *arguments, **more: run(
        "atn", "corpus", "g.hgsl", *arguments, cwd=tmp_path, **more
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_summary(corpus, jobs):
    done = corpus("t.txt", "-q", "--summary", "-", "--jobs", jobs)
    summary = json.loads(done.stdout)
    assert (done.returncode, summary["sentences"], summary["parsed"]) == (1, 7, 2)
    assert summary["parses"] == {"1": 1, "2": 1}
    assert summary["unknown_words"] == [{"word": "HATCH", "count": 2, "place": "t.txt:4"}]
    now = {"words": "NOW", "sentences": 2, "parsed": 0, "place": "t.txt:2"}
    assert summary["suspect_words"] == [now]
    assert [each["words"] for each in summary["suspect_pairs"]] == [
        "THE TANK",
        "VALVE RED",
        "THE VALVE",
    ]


def test_rejections_in_the_formats_of_the_checker(corpus):
    found = json.loads(corpus("t.txt", "--format", "json").stdout)
    places = [(each["line"], each["column"], each["endLine"], each["endColumn"]) for each in found]
    assert (len(places), places[0], places[-1]) == (5, (2, 15, 2, 33), (4, 70, 5, 23))
    [log] = json.loads(corpus("t.txt", "--format", "sarif").stdout)["runs"]
    regions = [each["locations"][0]["physicalLocation"]["region"] for each in log["results"]]
    assert [tuple(region.values()) for region in regions] == places
    done = corpus("-", "--format", "json", input="Open the valve.")
    assert (done.returncode, json.loads(done.stdout)) == (0, [])


def test_what_a_change_gained_lost_and_altered(corpus, tmp_path):
    assert corpus("t.txt", "--save", "run", "--fail-under", 25).returncode == 0
    changed = GRAMMAR.replace("NOUN * { #PP }", "NOUN").replace("!.", "- { ADV } !.")
    (tmp_path / "g.hgsl").write_text(
        changed.replace("VERB #NP", "VERB < not (eq (nextwrd) 'red) > #NP")
    )
    (tmp_path / "t.txt").write_text(f"Open the tank.\n\n{TEXT}")
    done = corpus("t.txt", "-q", "--compare", "run", "--save", "run")
    assert "2 gained, 1 lost, 1 altered, 1 new" in done.stdout
    assert "Lost\n  t.txt:3: Open the red valve.\n" in done.stdout
    assert "0 gained, 0 lost, 0 altered\n" in corpus("t.txt", "--compare", "run").stdout


def test_conllu_is_scored_as_text_or_by_its_tags(corpus):
    rows = ["1 Vent _ VERB _ _ 0 root", "2 the _ DET _ _ 3 det", "3 tank _ NOUN _ _ 1 obj"]
    text = "\n".join(f"{row} _ _".replace(" ", "\t") for row in [*rows, "4 . _ PUNCT _ _ 1 punct"])
    assert "(0.0%); phrases 100.0%, right 0.0%" in corpus("-", input=text).stdout
    assert "(100.0%); phrases 100.0%, right 100.0%" in corpus("-", "--use-tags", input=text).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.txt"], "cannot read none.txt"),
        (["t.txt", "--save", "t.txt"], "t.txt is an input of this command"),
        (["t.txt", "--compare", "g.dic"], "g.dic:1: this is not what `atn corpus --save` writes"),
        (["t.txt", "--length", "50-60"], "found no sentence in t.txt"),
        (["t.txt", "--tag", "NN"], "as in NNP=name,noun"),
    ],
)
def test_bad_input(corpus, arguments, message):
    done = corpus(*arguments)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
