import pytest

from atn_core.base.errors import AtnError
from atn_core.ide.features.hover import hover
from atn_core.ide.features.new_words import new_lexicon_path
from atn_core.ide.features.rename import rename
from atn_core.ide.symbols.grammar_names import mention_at
from atn_core.lexicon.editing import entry_text
from atn_core.lexicon.vocabulary.forms import forms_of
from atn_core.netedi.guesser import all_new_words
from atn_core.project.loader import load_grammar, settings_from
from atn_core.project.snapshot import snapshot_of
from tests.ide.marked import Marked
from tests.lint.marks import findings, rules_in
from tests.support import GRAMMARS, grammar_from, run

NAMED = ";; atn: lexicon=english\n"
CLAUSE = """
(s (cat det t (to s)) (cat n t (setr n *) (to s/n)))
(s/n (cat v (and (getf tns) (getf intransitive)) (setr v *) (to end)))
(end (pop (list (getr n) (getr v)) t))
"""


@pytest.mark.parametrize(
    ("word", "forms"),
    [
        ("mice", ["noun mouse number pl"]),
        ("sheep", ["noun sheep number sg", "noun sheep number pl"]),
        ("information", ["noun information number sg mass"]),
        ("slept", ["verb sleep tns past pastpart"]),
        ("swum", ["verb swim pastpart"]),
        ("happiest", ["adjective happy superlative"]),
        ("them", ["pronoun they number pl case object"]),
        ("twelve", ["numeral 12"]),
        ("PARIS", ["name Paris number sg"]),
        ("boston", ["name Boston number sg"]),
        ("counties", ["noun county number pl"]),
        ("resized", ["verb resize tns past pastpart"]),
        ("typos", ["noun typo number pl"]),
        ("sleeped", []),
        ("cat,noun", []),
    ],
)
def test_forms(word, forms):
    assert [" ".join([f.kind, f.root, *f.features]) for f in forms_of(word)] == forms


def test_only_a_grammar_that_names_it_has_it(parses):
    assert parses(NAMED + CLAUSE, "The geese slept.") == ["(GOOSE SLEEP)"]
    assert parses(CLAUSE, "the geese slept") == parses(NAMED + CLAUSE, "the frobs slept") == []


@pytest.mark.parametrize(
    ("dialect", "text", "parse"),
    [
        (
            "ant",
            "(ds s (cat pronoun (getf plural) (to v))) (ds e (pop (getr v) t))"
            "(ds v (cat v (getf plural) (setr v *) (to e)))",
            "SLEEP",
        ),
        (
            "gatn",
            "(s (cat pron (overlap (getf num) 'plur) (to v))) (e (pop v t))"
            "(v (cat v (overlap (getf tns) 'past) (setr v (verbize 'past *)) (to e)))",
            '"slept"',
        ),
        ("hgsl", "NET-DEF #START { PRONOUN VERB }\nEND-GRAMMAR", "(PRONOUN THEY) (VERB SLE"),
        (
            "graham",
            "(defnode s (cat pron v)) (defnode v (cat v e (setr v *))) (defnode e (up (getr v)))",
            "SLEEP",
        ),
    ],
    ids=lambda value: value[:6],
)
def test_each_dialect_has_its_own_names(parses, dialect, text, parse):
    (found,) = parses(NAMED + text, "They slept", dialect=dialect)
    assert parse in found


def test_own_entries_come_first(parses):
    own = "(goose v s-d) (eat v irr features (transitive)) (geese n (gander))"
    assert parses(NAMED + CLAUSE, "geese slept", own) == ["(GANDER SLEEP)"]
    assert parses(NAMED + CLAUSE, "the goose slept", own) == []
    assert parses(NAMED + CLAUSE, "geese ate", own) == []
    assert parses(NAMED + CLAUSE, "geese ate") == ["(GOOSE EAT)"]


def test_the_linter_knows_its_categories_features_and_words():
    assert rules_in(NAMED + CLAUSE + ";>> the geese slept") == []
    slips = CLAUSE.replace("cat det", "cat dett").replace("getf tns", "getf tsn")
    assert rules_in(NAMED + slips) == ["unknown-category", "unknown-feature"]
    assert rules_in(NAMED + CLAUSE + ";>> the frobs slept") == ["unknown-word"]


def test_a_misspelt_name():
    (found,) = findings(";; atn: lexicon=englsh\n" + CLAUSE)
    assert found.message == "no lexicon is named englsh; did you mean english?"


def test_hover_and_rename():
    assert "GOOSE" in hover(Marked(NAMED + CLAUSE + ";>> gee¦se slept").cursor).text
    marked = Marked(NAMED + CLAUSE.replace("cat det", "cat d¦et"))
    assert "`english` gives it" in hover(marked.cursor).text
    assert rename(marked.index, mention_at(marked.cursor), "art")
    with pytest.raises(AtnError, match="the built-in lexicon has DET"):
        rename(marked.index, mention_at(marked.cursor), "opener")


def test_a_snapshot_keeps_a_name_that_was_given_outside_the_file():
    grammar = load_grammar(str(GRAMMARS / "teaching.atn"), settings_from(["english"]))
    assert snapshot_of(grammar).load().lexicon.lookup("geese").is_known


def test_commands_with_a_name_in_atn_toml(tmp_path):
    (tmp_path / "g.atn").write_text(CLAUSE)
    (tmp_path / "atn.toml").write_text('lexicon = ["english"]')
    assert len(run("atn", "generate", "g.atn", cwd=tmp_path).stdout.splitlines()) == 10
    (tmp_path / "g.dic").write_text("(frob n -s)")
    run("atn", "compile", "g.atn", "-o", "g.py", cwd=tmp_path)
    done = run("python", "-X", "importtime", "g.py", "frobs slept", cwd=tmp_path)
    assert (done.stdout, "numpy" in done.stderr) == ("(FROB SLEEP)\n", False)


def test_new_entries_have_the_right_roots_and_categories():
    text = "(s (cat (n v adj) t (to s)) (pop t t))\n;>> oases forsook"
    entries = [entry_text(new) for new in all_new_words(grammar_from(text, "(the det *)"))]
    assert entries == ["(oases n (oasis (number pl)))", "(forsook v (forsake (tns past)))"]


def test_a_grammar_with_only_the_built_in_words_can_be_given_a_file():
    assert new_lexicon_path(grammar_from(NAMED + CLAUSE)) == "test.dic"
