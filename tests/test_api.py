"""The public Python interface."""

from itertools import islice

import pytest
import sexpdata

import atn_core

GRAMMAR = """
(s (cat n t (addr words *) (to s))
   (wrd dog t (addr words "other") (to s))
   (wrd oops t (car 1) (to s))
   (pop (buildq (s 1.5 +) words) t))
(loop (jump loop t))
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "g.atn").write_text(GRAMMAR)
    (tmp_path / "g.dic").write_text("(dog n -s)")
    return tmp_path / "g.atn"


def test_the_public_names():
    assert all(getattr(atn_core, name) for name in atn_core.__all__)
    assert not hasattr(atn_core, "Parser")


def test_parse_gives_the_first_parse_or_none(path, engine):
    grammar = atn_core.load(path, engine=engine)
    assert str(grammar.parse("dog")) == "(S 1.5 (DOG))"
    assert grammar.parse("cat") is None


def test_sexp_is_what_sexpdata_reads(path, engine):
    for parse in atn_core.load(str(path), engine=engine).parses("dog dogs"):
        assert parse.sexp == sexpdata.loads(str(parse))


def test_parses_is_lazy_and_in_order(path, engine):
    found = islice(atn_core.load(path, engine=engine).parses("dog " * 60), 200)
    numbers = [
        str(p)[8:-2].replace("DOG", "0").replace('"other"', "1").replace(" ", "") for p in found
    ]
    assert [int(number, 2) for number in numbers] == list(range(200))


def test_two_iterators_do_not_disturb_each_other(path, engine):
    grammar = atn_core.load(path, engine=engine)
    pairs = zip(grammar.parses("dog"), grammar.parses("dog dogs"), strict=True)
    assert [(str(a), str(b)) for a, b in pairs][1] == ('(S 1.5 ("other"))', '(S 1.5 ("other" DOG))')


def test_parses_before_an_error_are_given_first(tmp_path, engine):
    (tmp_path / "g.atn").write_text("(s (pop 1 t) (pop (car 1) t))")
    found = atn_core.load(tmp_path / "g.atn", engine=engine).parses("")
    assert str(next(found)) == "1"
    with pytest.raises(atn_core.LispError, match=r"g\.atn:1:19"):
        next(found)


def test_errors_and_limits_raise(path, engine):
    grammar = atn_core.load(path, engine=engine)
    with pytest.raises(atn_core.LispError, match=r"g\.atn:4:16.*at the word OOPS"):
        grammar.parse("oops")
    with pytest.raises(atn_core.LimitError, match="LOOP → LOOP"):
        grammar.parse("dog", start="loop")
    with pytest.raises(atn_core.AtnError, match="did you mean LOOP"):
        grammar.parse("dog", start="lop")
    assert grammar.parse("dog")


def test_another_lexicon(path, tmp_path):
    (tmp_path / "other.lex").write_text("(cat n -s)")
    for lexicon in (tmp_path / "other.lex", [str(tmp_path / "other.lex")]):
        assert str(atn_core.load(path, lexicon).parse("cats")) == "(S 1.5 (CAT))"


def test_a_dialogue_lasts_until_reset(tmp_path, engine):
    (tmp_path / "g.atn").write_text("(defvar n 0) (s (pop (princ (incf n)) t))")
    grammar = atn_core.load(tmp_path / "g.atn", engine=engine)
    assert [grammar.parse("").printed for _ in range(2)] == ["1", "2"]
    grammar.reset()
    assert str(grammar.parse("")) == "1"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (None, {}, "cannot read"),
        ("(s (pop t)", {}, r"bad\.atn:1:10: syntax error"),
        ("; nothing", {}, "defines no states"),
        ("(s (pop t))", {"dialect": "lisp"}, "no dialect is named lisp"),
        ("(s (pop t))", {"engine": "fast"}, "no engine is named fast"),
    ],
)
def test_what_cannot_be_loaded(tmp_path, text, options, message):
    if text:
        (tmp_path / "bad.atn").write_text(text)
    with pytest.raises(atn_core.AtnError, match=message):
        atn_core.load(tmp_path / "bad.atn", **options)


def test_check(tmp_path):
    (tmp_path / "g.atn").write_text("(s (wrd a t (to edn)))\n(end (pop t t))")
    [found] = atn_core.check(tmp_path / "g.atn")
    assert (found.rule, found.severity, found.line, found.column) == (
        "undefined-state",
        "error",
        1,
        17,
    )
