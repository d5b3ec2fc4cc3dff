import pytest

import atn_core
from atn_core.base.errors import AtnError
from atn_core.cli.compile import command
from atn_core.frontends.hgsl.export import to_atn
from tests.support import CORPUS, corpus_cases, grammar_from, needs_corpus


def test_like_states_and_neighbouring_words_are_merged():
    grammar = grammar_from("""
        ;>> the pump
        NET-DEF #START { !a NOUN / !the NOUN } ; one noun
        END-GRAMMAR
    """)
    assert to_atn(grammar, ["my words.dic"]).splitlines() == [
        ';; atn: dialect=woods start=#START lexicon="my words.dic"',
        "",
        ";>> the pump",
        ";; NET-DEF #START { !a NOUN / !the NOUN }",
        "(#start",
        "  (wrd (a the) t (addr children lex) (to #start/1)))",
        "(#start/1",
        "  (cat noun t (addr children (list 'noun lex)) (to #start/2)))",
        "(#start/2",
        "  (pop (buildq (@ (#start) +) children) t))",
        "",
        "; one noun",
    ]


def test_arcs_that_another_state_has_become_a_jump():
    exported = to_atn(grammar_from("NET-DEF #START { - { DET } { NOUN / NAME } }"))
    assert "(to #start/1))\n  (jump #start/1 t))" in exported
    assert exported.count("(cat noun") == 1


@pytest.mark.parametrize(
    ("grammar", "sentence"),
    [
        (
            "NET-DEF #START * { !; / !| / !\\ / !\" / !' / !( / !. / !$x / !# }",
            "; | \\ \" ' ( . $x #",
        ),
        ("NET-DEF #START * { !quote / !nil / !t / !7 / !é }", "nil quote t 7 É"),
        ("NET-DEF #START { !a / !a / !b }", "a"),
        ("NET-DEF #START { VERB NOUN }", "saw axes"),
        ("NET-DEF #START !a NET-DEF #START { !b !c }", "b c"),
        (";; atn: start=np\nNET-DEF #START !a NET-DEF #NP !b", "b"),
        ("(defw pump noun -s) NET-DEF #START NOUN", "pumps"),
        (
            """
            (defun size (tree) ; children
              (length (cdr tree)))
            NET-DEF #START { #A < > (size A) 1 > < equal `(,(car A) "B") '(#a "B") > * { !a } }
            NET-DEF #A + { !a }
            """,
            "a a a",
        ),
    ],
)
def test_the_same_parses(parses, grammar, sentence):
    lexicon = "(saw verb (see (tns past)) verb *) (ax noun -es) (axe noun -s)"
    expected = parses(grammar, sentence, lexicon)
    assert expected
    assert parses(to_atn(grammar_from(grammar, lexicon)), sentence, lexicon) == expected


def test_a_syntax_error_is_not_exported():
    with pytest.raises(AtnError, match="syntax error"):
        to_atn(grammar_from("NET-DEF #START {"))


def test_states_and_arcs_are_not_exported(tmp_path):
    (tmp_path / "g.atn").write_text("(s (pop t t))")
    with pytest.raises(AtnError, match="is not HGSL: it is written as states and arcs already"):
        command.main([str(tmp_path / "g.atn"), "--to", "atn"], standalone_mode=False)


@needs_corpus
def test_the_reports_grammar(tmp_path):
    text = (CORPUS / "hgsl/technical.hgsl").read_text("utf-8")
    lexicon = CORPUS / "hgsl/technical.dic"
    path = tmp_path / "out.atn"
    path.write_text(to_atn(grammar_from(text, lexicon.read_text("utf-8")), [str(lexicon)]), "utf-8")
    grammar = atn_core.load(path)
    for case in corpus_cases("hgsl/technical.jsonl"):
        if case["first"]:
            assert str(grammar.parse(case["sentence"])) == case["first"]
