"""Sentences, and their places, in each kind of input."""

import pytest

from atn_core.base.errors import AtnError
from atn_core.corpus import texts
from atn_core.corpus.texts import read_text


def read(text, kind=None):
    return list(read_text("t", text.split("\n"), kind))


def test_running_text():
    text = "# The pump\nDr. Lee saw Fig. 3. It\n  runs.\n\n```\nx. Y\n```\n1. Open it\n- Shut it"
    assert [(s.text, s.line, s.column, s.end_column, len(s.lines)) for s in read(text)] == [
        ("The pump", 1, 2, 10, 1),
        ("Dr. Lee saw Fig. 3.", 2, 0, 19, 1),
        ("It runs.", 2, 20, 7, 2),
        ("Open it", 8, 3, 10, 1),
        ("Shut it", 9, 2, 9, 1),
    ]


def test_an_endless_paragraph_is_split_as_it_comes(monkeypatch):
    monkeypatch.setattr(texts, "_LONGEST_PARAGRAPH", 50)
    lines = iter(["The pump", *["runs well. The pump"] * 40, "runs well."])
    sentences = read_text("t", lines, "text")
    assert next(sentences).text == "The pump runs well."
    assert lines.__length_hint__() > 30
    assert [(s.text, s.line) for s in sentences] == [
        ("The pump runs well.", n) for n in range(2, 42)
    ]


@pytest.mark.parametrize(
    ("text", "count"),
    [("show flights\nlist fares", 2), ("The dog\nbarks.", 1), ("It runs. It stops.\nSo.", 3)],
)
def test_lines_are_told_from_running_text(text, count):
    assert len(read(text)) == count


def test_word_and_tag():
    [sentence] = read(r"and\/or/CC 1/2/CD plain //SYM", "tagged")
    assert [token[:2] for token in sentence.text.tokens] == [
        ("and/or", ("CC",)),
        ("1/2", ("CD",)),
        ("plain", ()),
        ("/", ("SYM",)),
    ]


CONLLU = """# newdoc

# text = Don't
1-2 Don't _ _ _ _ _ _ _ _
1 Do do AUX VB _ 0 root _ _
2 n't not PART _ _ 1 advmod _ _
2.1 x _ _ _ _ _ _ _ _

1 Go _ _ _ _ _ _ _ _"""
CONLLU = "\n".join(n if "#" in n else n.replace(" ", "\t") for n in CONLLU.split("\n"))


def test_conllu():
    first, second = read(CONLLU)
    assert (first.text, first.line, first.column, second.text, second.line) == (
        "Don't",
        3,
        9,
        "Go",
        9,
    )
    assert [token[:3] for token in first.text.tokens] == [
        ("Do", ("AUX", "VB"), "do"),
        ("n't", ("PART",), "not"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("\tnot", "", "t:6: a word of CoNLL-U has 10 columns"), ("\t1\t", "\t7\t", "t:3: a head")],
)
def test_faulty_conllu(old, new, message):
    with pytest.raises(AtnError, match=message):
        read(CONLLU.replace(old, new))
