"""Words as people write them: in any case, script and style, and never as another word."""

import sys
from unicodedata import normalize

import pytest

from atn_core.base.casing import downcase, upcase
from atn_core.lexicon.describing import describe_word, unknown_words
from atn_core.lisp.printer import show
from atn_core.lisp.values import sym
from atn_core.syntax.atoms import fold, read_atom
from atn_core.syntax.lexer import PLANES
from tests.support import all_parses, parser_from, run

NOUN = "(defstate s (cat n t (setr x *) (to e))) (defstate e (pop $x))"


def wrd(word):
    return f"(defstate s (wrd {word} t (setr x *) (to e))) (defstate e (pop $x))"


def test_no_letter_is_lost_by_a_change_of_case():
    letters = (normalize("NFC", chr(code)) for code in range(min(sys.maxunicode, 0x1F000)))
    for letter in (each for each in letters if each.upper() != each.lower()):
        capital = upcase(letter)
        assert upcase(capital) == capital == upcase(downcase(capital)) == upcase(downcase(letter))
        assert read_atom(show(sym(fold(letter))), PLANES) is sym(fold(letter))


@pytest.mark.parametrize(
    ("written", "typed", "value"),
    [
        ("kır", "kır Kır KIR", "KıR"),
        ("ışık", "ışık Işık IŞIK", "ıŞıK"),
        ("Işık", "ışık Işık IŞIK", "IŞıK"),
        ("IŞIK", "ışık Işık IŞIK", "IŞIK"),
        ("iyi", "iyi İyi İYİ IYI", "IYI"),
        ("İzmir", "izmir İzmir İZMİR", "İZMIR"),
        ("İZMİR", "izmir İzmir", "İZMİR"),
        ("Straße", "straße STRASSE STRAẞE STRAßE", "STRAßE"),
        ("STRASSE", "Straße strasse", "STRASSE"),
        ("λόγος", "Λόγος ΛΌΓΟΣ ΛΟΓΟΣ λόγοσ", "ΛΌΓΟΣ"),
        ("ΛΟΓΟΣ", "λόγος", "ΛΟΓΟΣ"),
        ("μαΐου", "Μαΐου ΜΑΪΟΥ", "ΜΑΪ́ΟΥ"),
        ("tʼiis", "tʼiis TʼIIS t'iis t’iis t‘iis", "TʼIIS"),
        ("t‘iis", "tʼiis t'iis t’iis t‘iis", "|T'IIS|"),
        ("t’iis", "tʼiis t'iis t’iis t‘iis", "|T'IIS|"),
        ("don't", "donʼt don‘t", "|DON'T|"),
        ("Hawaiʻi", "hawaiʻi Hawai'i Hawai‘i", "HAWAIʻI"),
        ("ʼaʼ", "ʼaʼ 'a'", "ʼAʼ"),
        ("cafe\u0301's", "café's cafe\u0301’s", "|CAFÉ'S|"),
        ("किताब", "किताब", "किताब"),
        ("\u095bरा", "\u095bरा ज\u093cरा", "ज\u093cरा"),
        ("می\u200cروم", "می\u200cروم \u202bمی\u200cروم\u202c", "می\u200cروم"),
        ("שלום\u200f", "שלום", "שלום"),
        ("x‑ray", "x-ray x‐ray x‑ray", "X-RAY"),
        ("ﬁ\u00adne", "fine ﬁne", "FINE"),
        ("❤\ufe0f", "❤ ❤\ufe0f", "❤"),
        ("|007|", "007", "|007|"),
        ("|1.50|", "1.50", "|1.50|"),
        ("|1,000|", "1,000", "|1,000|"),
        ("|1E3|", "1e3", "|1E3|"),
    ],
)
def test_a_word_is_found_however_it_is_typed(parses, written, typed, value):
    for word in typed.split():
        assert parses(NOUN, word, f"({written} n *)") == [value]
        assert parses(f"(defw {written} n *) {NOUN}", word) == [value]
        assert parses(wrd(written), word) == [value]


@pytest.mark.parametrize(
    "pair",
    ["kır kir", "Kır Kir", "buße busse", "Maße Masse", "χώρᾳ χώραι", "πότε ποτέ", "maʼno maʻno"],
)
def test_different_words_stay_different(parses, pair):
    for one, other in (pair.split(), pair.split()[::-1]):
        assert parses(NOUN, other, f"({one} n *)") == []
        assert parses(NOUN, other, f"({one} n *) ({other} v *)") == []
        assert parses(wrd(one), other) == []
        assert unknown_words(parser_from(NOUN, f"({one} n *)").reader, other) == [fold(other)]


def test_capitals_that_spell_two_words_are_read_as_both(parses):
    lexicon = "(kır n *) (kir n *) (buße n *) (busse v *) ((kır evi) villa) (villa n *)"
    assert parses(NOUN, "KIR", lexicon) == ["KıR", "KIR"]
    assert parses(NOUN, "KİR", lexicon) == ["KIR"]
    assert parses(NOUN, "BUSSE", lexicon) == ["BUßE"]
    assert parses(NOUN, "KIR EVI", lexicon) == ["VILLA"]
    assert describe_word(parser_from(NOUN, lexicon).reader.lexicon, "BUSSE")[::2] == [
        "BUSSE",
        "BUßE",
    ]


def test_forms_and_compounds_in_capitals(parses):
    lexicon = "(straße n -s) ((alte straße) altstadt) (altstadt n *)"
    assert parses(NOUN, "straßes", lexicon) == parses(NOUN, "STRASSES", lexicon) == ["STRAßE"]
    assert parses(NOUN, "ALTE STRASSE", lexicon) == ["ALTSTADT"]


def test_a_compound_whose_later_words_hold_punctuation(parses):
    lexicon = "((the u.s. navy) usn) (usn n *) ((cul de-sac) impasse) (impasse n *)"
    assert parses(NOUN, "the U.S. Navy", lexicon) == ["USN"]
    assert parses(NOUN, "cul de-sac", lexicon) == ["IMPASSE"]
    assert parses(NOUN, "the U.S.", lexicon) == parses(NOUN, "the U.K. Navy", lexicon) == []


def test_a_word_defined_on_an_arc_is_found_in_capitals(engine):
    grammar = "(defstate s (wrd go t (defw straße n *) (to e)) (cat n t (to e))) (e (pop t t))"
    parser = parser_from(grammar, engine=engine)
    assert [len(all_parses(parser, each)) for each in ("STRASSE", "go", "STRASSE")] == [0, 1, 1]


def test_generated_words_keep_their_letters(tmp_path):
    words = ["007", "Işık", "buße", "kır", "tʼiis", "İzmir", "λόγος"]
    (tmp_path / "g.atn").write_text("".join(f"(defw {w} n *)" for w in words) + NOUN, "utf-8")
    done = run("atn", "generate", "g.atn", "-n", "7", "--seed", "1", cwd=tmp_path)
    assert sorted(done.stdout.split()) == words


def test_an_unknown_word_keeps_its_letter_apostrophe():
    reader = parser_from(NOUN, "(pilot n *) (|'s| poss *)").reader
    assert unknown_words(reader, "tʼiix pilotʼs") == ["TʼIIX"]


def test_gatn_keeps_case_but_for_the_first_letter(parses):
    grammar = "(s (cat n t (setr x *) (to e))) (e (pop x t))"
    lexicon = "".join(f'("{word}" ((ctgy . n)))\n' for word in ["ışık", "iyi", "tʼiis", "ﬁn"])
    for typed, word in [("Işık", "ışık"), ("İyi", "iyi"), ("tʼiis", "tʼiis"), ("fin", "fin")]:
        assert parses(grammar, typed, lexicon, "gatn") == [f'"{word}"']


@pytest.mark.parametrize("word", ["007", "1e3", "2/4", "+5", "1.50", "1.", "2d4", ".5"])
def test_a_numeral_in_an_entry_is_a_word_as_written(parses, word):
    root = f"|{word.upper()}|"
    assert parses(NOUN, word, f"({word} n *)") == [root]
    assert parses(NOUN, word, f"(dw {word} n)") == [root]
    assert parses(NOUN, "bond", f"(bond n ({word}))") == [root]
    assert parses(NOUN, f"agent {word}", f"((agent {word}) spy) (spy n *)") == ["SPY"]


def test_a_listed_numeral_is_still_a_number(parses):
    grammar = "(defstate s (cat (n number) t (setr x (list * (getf size))) (to e))) (e (pop $x))"
    lexicon = "(007 n * features ((size 007))) (1/2 n *)"
    assert parses(grammar, "007", lexicon) == ["(|007| 7)", "(7 NIL)"]
    assert parses(grammar, "7", lexicon) == ["(7 NIL)"]
    assert parses(NOUN, "1/2", lexicon) == ["1/2"]


def test_an_apostrophe_inside_a_word_that_a_grammar_defines(parses):
    grammar = f"(defw o'brien n *) (defsub rock'n'roll (o'brien)) {NOUN}"
    assert parses(grammar, "O'Brien") == parses(grammar, "rock'n'roll") == ["|O'BRIEN|"]
