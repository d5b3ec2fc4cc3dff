import pytest

from tests.support import run

WORDS = (
    ";;; Words\n(the   det *)\n; a tool\n(saw n -s v (see (tns past)))  ; two senses\n(a det *)\n"
)


@pytest.fixture
def lexicon(tmp_path):
    (tmp_path / "g.dic").write_text(WORDS)
    (tmp_path / "g.atn").write_text("(defstate s (wrd please t (to s)) (pop t))")
    return lambda *arguments, **options: run("atn", "lexicon", *arguments, cwd=tmp_path, **options)


@pytest.mark.parametrize("start", [["show", "g.dic"], ["g.atn"]])
def test_showing_senses(lexicon, start):
    result = lexicon(*start, "Saw", "saws")
    assert result.returncode == 0
    assert result.stdout.splitlines() == [
        "SAW",
        "  N  SAW  (NUMBER SG)",
        "  V  SEE  (TNS PAST)",
        "SAWS",
        "  N  SAW  (NUMBER PL)",
    ]


def test_showing_an_unknown_word(lexicon):
    result = lexicon("show", "g.dic", "teh")
    assert (result.returncode, result.stdout) == (
        1,
        "TEH is not in the lexicon; did you mean THE?\n",
    )


def test_a_lexicon_with_another_extension(lexicon, tmp_path):
    (tmp_path / "words.txt").write_text(WORDS)
    assert lexicon("words.txt").stdout.split() == ["DET", "2", "N", "1", "V", "1", "3", "words"]


def test_unknown_words(lexicon, tmp_path):
    text = "Please saw the 12 logs\r\nA log saws logs\n"
    (tmp_path / "text.txt").write_text(text, "utf-16")
    assert lexicon("unknown", "g.atn", "text.txt").stdout == "logs\nlog\n"
    result = lexicon("unknown", "g.dic", "--count", input=text)
    assert (result.returncode, result.stdout.split()) == (
        1,
        ["2", "logs", "1", "log", "1", "please"],
    )
    assert lexicon("unknown", "g.dic", input="the saw").returncode == 0


def test_sorting_keeps_comments_and_encoding(lexicon, tmp_path):
    path = tmp_path / "g.dic"
    path.write_text(WORDS, "utf-16")
    assert lexicon("sort", "--check", "g.atn").returncode == 1
    assert path.read_text("utf-16") == WORDS
    assert lexicon("sort", "g.atn").stdout == "sorted g.dic\n"
    assert [line.split()[0] for line in path.read_text("utf-16").splitlines()] == [
        *(";;;", "(a", ";", "(saw", "(the"),
    ]
    assert "; two senses\n(the det *)\n" in path.read_text("utf-16")
    assert lexicon("sort", "--check", "g.dic").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sort", "bad.dic"], "bad.dic:1:"),
        (["show", "bad.dic", "a"], "syntax error"),
        (["show", "missing.dic"], "cannot read missing.dic"),
        (["unknown", "g.dic", "missing.txt"], "cannot read missing.txt"),
        (["sort", "bare.atn"], "bare.atn has no lexicon file to sort"),
    ],
)
def test_refusals(lexicon, tmp_path, arguments, message):
    (tmp_path / "bad.dic").write_text("(b n *\n(a n *)\n")
    (tmp_path / "bare.atn").write_text("(defstate s (pop t))")
    result = lexicon(*arguments)
    assert result.returncode == 2
    assert message in result.stderr
    assert (tmp_path / "bad.dic").read_text() == "(b n *\n(a n *)\n"
