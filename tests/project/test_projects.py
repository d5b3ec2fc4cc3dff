import os

import pytest

from atn_core.base.errors import AtnError
from atn_core.lint.runner import check_file
from atn_core.project.discovery import find_files
from atn_core.project.loader import load_grammar, settings_from
from atn_core.project.owners import owners_of
from atn_core.project.store import Store

S = "(s (push np t (sendr case 'nom) (to s/end)))\n(s/end (pop t t))\n"
NP = "(np (cat n (getr case) (to s/end)))\n"
WORDS = "(plane n -s)\n"


def rules(path):
    return [each.rule for each in check_file(path)]


def lexicons(path, settings=None):
    return [d.source.path for d in load_grammar(path, settings).lexicon_documents]


def test_a_start_in_the_config_that_is_no_state(project):
    project({"a.atn": "(sentence (pop t t))", "atn.toml": 'start = "sentense"'})
    assert [(each.rule, each.message) for each in check_file("a.atn")] == [
        (
            "undefined-state",
            "no state named SENTENSE to start at, as atn.toml asks; did you mean SENTENCE?",
        )
    ]


def test_where_a_lexicon_comes_from(project):
    project({"a.atn": S, "a.dic": WORDS, "b.dic": WORDS, "c d.dic": WORDS, "e.dic": WORDS})
    assert lexicons("a.atn") == ["a.dic"]
    project({"atn.toml": 'lexicon = "b.dic"'})
    assert lexicons("a.atn") == ["b.dic"]
    project({"a.atn": ';; ATN: Lexicon="c d.dic"\n' + S})
    assert lexicons("a.atn") == ["c d.dic"]
    assert lexicons("a.atn", settings_from(["e.dic"])) == ["e.dic"]


def test_a_spelling_dictionary_of_the_same_name_is_no_lexicon(project):
    project({"a.atn": S, "a.dic": "2\nplane/S\nżółw\n".encode("iso8859-2") + b"\x81"})
    assert lexicons("a.atn") == []


def test_a_part_is_checked_with_the_grammar_that_includes_it(project):
    project({"main.atn": ";; atn: include=parts/np.atn\n" + S + "(lost (pop t t))"})
    project({"parts/np.atn": NP, "main.dic": WORDS})
    part = os.path.join("parts", "np.atn")
    assert owners_of(part) == owners_of("main.dic") == ["main.atn"]
    assert owners_of("main.atn") == []
    assert rules(part) == []
    assert rules("main.atn") == ["unreachable-state"]


def test_files_that_include_each_other(project):
    project({"a.atn": ";; atn: include=b.atn,a.atn\n" + S, "b.atn": ";; atn: include=a.atn\n" + NP})
    assert (owners_of("a.atn"), owners_of("b.atn")) == ([], ["a.atn"])
    assert rules("a.atn") == rules("b.atn") == []


def test_of_files_that_include_each_other_the_one_with_the_settings_is_main(project):
    project({"z.atn": ";; atn: include=a.atn dialect=woods\n" + S, "z.dic": WORDS})
    project({"a.atn": ";; atn: include=z.atn\n" + NP})
    assert (owners_of("a.atn"), owners_of("z.atn")) == (["z.atn"], [])


def test_what_one_grammar_leaves_unused_in_a_shared_part_another_may_use(project):
    project({"lib.atn": "(np (pop 1 t))\n(pp (pop 2 t))\n(vp (pop 3 t))"})
    for name in ("np", "pp"):
        project(
            {f"{name}.atn": f";; atn: include=lib.atn\n(s (push {name} t (to e))) (e (pop t t))"}
        )
    assert [each.span.text for each in check_file("lib.atn")] == ["vp"]


def test_atn_toml_speaks_for_files_that_stay_untouched(project):
    config = '[[grammar]]\nfile = "old/main.lisp"\ninclude = ["old/np.lisp"]\nstart = "np"\n'
    project({"atn.toml": config + '[lint]\nignore = ["unreachable-state", "unset-register"]'})
    project({"old/main.lisp": S, "old/np.lisp": NP})
    assert str(load_grammar("old/main.lisp").start) == "NP"
    assert rules("old/np.lisp") == []
    assert find_files(["."], Store(), {}) == [os.path.join("old", "main.lisp")]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: (text.replace("\n", "\r\n") + "\x1a").encode(),
        lambda text: text.replace(" ", "\t").replace("\n", "\n\f\n").rstrip().encode(),
        lambda text: text.replace("é", "e\u0301").encode(),
    ],
)
def test_files_as_people_save_them(project, save):
    grammar = ";; atn: include=é.atn\n" + S + "(é (pop t t)) ; atn: ignore unreachable-state\n"
    project({"a.atn": save(grammar), "é.atn": save(NP), "mots.dic": save("(été v *)\n")})
    project({"atn.toml": save('# été\nlexicon = "mots.dic"\n[lint]\nstrict = true\n')})
    assert [(each.rule, each.span.text) for each in check_file("a.atn")] == [
        ("unknown-category", "n")
    ]


def test_a_missing_part_is_one_finding(project):
    project({"a.atn": ";; atn: include=np.atn\n" + S})
    assert rules("a.atn") == ["missing-file"]


def test_a_grammar_cannot_have_any_file_quoted(project):
    project({"a.atn": ";; atn: lexicon=notes.txt\n(s (pop t t))", "notes.txt": "(private"})
    assert rules("a.atn") == ["missing-file"]


@pytest.mark.parametrize("line", ["lexicn=a.dic", "lexicon a.dic", "dialect=", "dialect=plains"])
def test_a_bad_directive(project, line):
    project({"a.atn": f";; atn: {line}\n;; atn: start here when reading this file\n(s (pop t t))"})
    assert rules("a.atn") == ["bad-directive"]


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("lexicon = ", "atn.toml"),
        ("lexicon = “a.dic”", "straight quotes"),
        ('lexicn = "a.dic"', "did you mean lexicon"),
        ("start = 3", "text in quotes"),
        ('dialect = "plains"', "atn.toml: no dialect is named plains; did you mean planes"),
        ('[lint]\nignore = ["empty-lop"]', "did you mean empty-loop"),
        ('[lint]\nstrict = "yes"', "true or false"),
        ("[[grammar]]", "needs file"),
    ],
)
def test_a_bad_atn_toml_names_its_fault(project, config, words):
    project({"a.atn": S, "atn.toml": config})
    with pytest.raises(AtnError, match=words):
        check_file("a.atn")


def test_a_folder_search(project):
    wanted = ["a.atn", "b/KEEP.ATN", "b/c.hgsl", "b/words.dic"]
    passed = ["build/x.atn", "b/old.atn", "b/d/drop.lex", ".venv/x.atn", "drafts/x.atn", "n.txt"]
    project(dict.fromkeys(wanted + passed, WORDS))
    project({".gitignore": "build/\n*.ATN\n*.lex\n!\n", "b/.gitignore": "old.atn\n!KEEP.ATN"})
    project({"atn.toml": 'exclude = ["drafts"]', ".git/HEAD": ""})
    project({"photo.atn": b"\0\0\0\x10\0\x01" * 9, "en.dic": "2\na/S\nb\n", "c/s.lex": "%{\nf();"})
    assert find_files(["."], Store(), {}) == [os.path.normpath(each) for each in wanted]
    assert find_files(["b/d", "build"], Store(), {}) == [os.path.join("build", "x.atn")]


def test_the_store_prefers_unsaved_text_and_sees_changes_on_disk(project):
    project({"a.atn": "(s (cat v t (to s)) (pop t t))", "a.dic": WORDS})
    store = Store()
    assert len(check_file("a.atn", store=store)) == 1
    project({"a.dic": WORDS + "(fly v irr)"})
    assert check_file("a.atn", store=store) == []
    store.set_text("a.dic", WORDS)
    assert len(check_file("a.atn", store=store)) == 1


def test_the_dialect_follows_edits():
    store, padding = Store(), "(a (pop t t))\n" * 100
    for middle, dialect in [("", "woods"), ("(ds b)", "ant"), (";(ds b)", "woods")]:
        store.set_text("a.atn", f"{padding}{middle}\n{padding}")
        assert load_grammar("a.atn", store=store).dialect.name == dialect
