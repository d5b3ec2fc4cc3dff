import pytest

from atn_core.lexicon.editing import NewWord, add_word
from atn_core.syntax.source import apply_edits
from tests.support import grammar_from

GRAMMAR = "(defstate s (pop t))"
BOX = NewWord("Box", "n")
MICE = NewWord("mice", "n", root="mouse", features=[("number", "pl"), ("small",)])


def added(new, lexicon=None, text=GRAMMAR):
    """The file's text afterwards, which must then define the word."""
    grammar = grammar_from(text, lexicon)
    edit = add_word(grammar.dictionaries, grammar.lexicon_documents, new)
    after = apply_edits(edit.span.source.text, [edit])
    grammar = grammar_from(text, after) if lexicon is not None else grammar_from(after)
    assert not grammar.syntax_faults
    [sense] = grammar.lexicon.lookup(new.word).senses
    assert str(sense.root) == (new.root or new.word).upper()
    return after


@pytest.mark.parametrize(
    ("before", "new", "after"),
    [
        ("(a det *) ; one\n(the det *)\n", BOX, "(a det *) ; one\n(box n -es)\n(the det *)\n"),
        ("(the det *)\n(a det *)", BOX, "(the det *)\n(a det *)\n(box n -es)"),
        (";; Top\n(THE DET *)\n", BOX, ";; Top\n(BOX N -ES)\n(THE DET *)\n"),
        ("(a det *)\r\n", BOX, "(a det *)\r\n(box n -es)\r\n"),
        ("; none yet", BOX, "; none yet\n(box n -es)\n"),
        ("", NewWord("hope", "v", features=[("trans",)]), "(hope v s-d features (trans))\n"),
        ("(a det *)", MICE, "(a det *)\n(mice n (mouse (number pl) small))"),
        ("(a det *)", NewWord("o'er;", "prep"), "(a det *)\n(|O'ER;| prep *)"),
        ("[A DET *]\n", NewWord("b(%)", "n", "irr"), "[A DET *]\n[B%(%%%) N IRR]\n"),
        (
            '("a" ((ctgy . det)))',
            NewWord('b"x', "n"),
            '("a" ((ctgy . det)))\n("b\\"x" ((ctgy . n)))',
        ),
        (
            '("a" ((ctgy . det)))',
            MICE,
            '("a" ((ctgy . det)))\n'
            '("mice" ((ctgy . n) (root . "mouse") (number . pl) (small . t)))',
        ),
        ("(dw a det)", MICE, "(dw a det)\n(dw mice n ((number pl) small) mouse)"),
    ],
)
def test_in_a_lexicon_file(before, new, after):
    assert added(new, before) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("(defw a det *)\n", "(defw a det *)\n(defw box n -es)\n"),
        ("(dw a det)\n", "(dw a det)\n(dw box n)\n"),
        (
            "(setq d '((a det)))\n(loaddict d)",
            "(setq d '((a det)\n          (box n)))\n(loaddict d)",
        ),
    ],
)
def test_in_a_grammar_that_defines_its_own_words(before, after):
    assert added(BOX, text=before + GRAMMAR) == after + GRAMMAR


def test_without_a_lexicon():
    grammar = grammar_from(GRAMMAR)
    assert add_word(grammar.dictionaries, grammar.lexicon_documents, BOX) is None
