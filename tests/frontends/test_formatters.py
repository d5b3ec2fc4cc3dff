import re
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atn_core.frontends.hgsl.reader import read_hgsl
from atn_core.frontends.registry import dialect_named
from atn_core.lisp.printer import show
from atn_core.model.grammar import Grammar
from atn_core.project import formatting
from atn_core.syntax import lexer
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source, apply_edits
from atn_core.syntax.tree import to_value
from tests.support import CORPUS, needs_corpus

NOTATIONS = [lexer.PLANES, lexer.DICTIONARY, lexer.MACLISP, lexer.INTERLISP, lexer.SNEPS]


def document(text, notation=lexer.PLANES):
    source = Source("test", text)
    return read_hgsl(source) if notation == "hgsl" else read(source, notation)


def format_edits(document):
    dialect = dialect_named("hgsl" if document.notation == "hgsl" else "planes")
    return formatting.format_edits(Grammar("test", dialect, [document]), document)


def format_document(document):
    return apply_edits(document.source.text, format_edits(document))


def formatted(text, notation=lexer.PLANES):
    """Also checks what holds for any text: nothing but blanks changes, and only once."""
    before = document(text, notation)
    result = format_document(before)
    after = document(result, notation)
    assert format_document(after) == result
    assert re.sub("[ \t\r\n\xa0]", "", result) == re.sub("[ \t\r\n\xa0]", "", text)
    assert [show(to_value(f)) for f in after.forms] == [show(to_value(f)) for f in before.forms]
    assert len(after.faults) == len(before.faults)
    assert len(after.comments) == len(before.comments)
    return result


@pytest.mark.parametrize(
    "text",
    [
        """\
        (defatn np
          ((np: (cat det t (to np:det))
                (jump np:det))
           ;; A comment stands with what follows it.
           (np:det
             (cat n (getf plural)
                  (setr noun *)
                  (to np:end))
             (push pp:
                   (cat prep)
                   (to np:end))
             (wrd (one two
                   three)))))
        """,
        """\
        (defun agrees (first
                       second)
          (let ((a 1)
                (b '(x y
                     z)))
            (cond ((eq a b)
                   (when a
                     b))
                  (t (do ((i 0))
                         (nil)
                       i)))))
        """,
        """\
        (ds s
          (do defaults t
              (setr a 1))
          (pop (buildq (s + +)
                       a b)))
        """,
        """\
        ("saw" ((ctgy . n))
               ((ctgy . v)))
        """,
    ],
)
def test_indentation_is_restored(text):
    text = textwrap.dedent(text)
    assert formatted(re.sub(r"\n +", "\n ", text)) == text


@pytest.mark.parametrize(
    ("messy", "tidy"),
    [
        ("(  s\t(pop   t )\n )  ", "(s (pop t))\n"),
        ("(s(pop t)(pop'x))(b)", "(s (pop t) (pop'x))\n(b)\n"),
        ("\n\n(a)\n\n\n\n\n(b\n\n\n c)\n\n", "(a)\n\n\n(b\n\n  c)\n"),
        ("(s (pop t) ; why  \n)", "(s (pop t) ; why\n   )\n"),
        ("(s\xa0(pop t))", "(s (pop t))\n"),
        ('(a  "two  blanks\n   kept"  |a  b|  #\\  )', '(a "two  blanks\n   kept" |a  b| #\\ )\n'),
        ("(a  #(1 2)  #| b   c |#  `(, @d))", "(a #(1 2) #| b   c |# `(, @d))\n"),
        (
            "(a  b)   ; one\n         ; two\n  ; three\n",
            "(a b)    ; one\n         ; two\n; three\n",
        ),
        ("(a\r\nb)\r\n(c\nd)", "(a\r\n  b)\r\n(c\n  d)\r\n"),
        ("(a\rb)\r", "(a\r  b)\r"),
        ("(a)\n\f\n  (b  c)\n\x1a", "(a)\n\f\n(b c)\n\x1a"),
        ("(a\n\f\nb)\x03\x03", "(a\n\f\n  b)\x03\x03"),
        (" \n", ""),
    ],
)
def test_blanks(messy, tidy):
    assert formatted(messy) == tidy


def test_only_a_line_that_is_too_long_is_broken():
    arc = "(cat noun t (setr head-of-the-phrase *) (to np/noun))"
    assert formatted(f"(np {arc} (pop t))") == f"(np {arc} (pop t))\n"
    assert formatted(f"(np {arc} {arc} (pop t))") == f"(np {arc}\n    {arc}\n    (pop t))\n"


def test_a_property_stays_with_its_value():
    senses = "(" + "(read (tns past)) " * 4 + "x)"
    assert formatted(f"(read v {senses} features (transitive intransitive))") == (
        f"(read v {senses}\n      features (transitive intransitive))\n"
    )


def test_a_syntax_error_leaves_the_file_alone():
    assert format_edits(document("(s   (pop t)\n(b   (pop t))")) == []
    assert format_edits(document("NET-DEF   #A {  b", "hgsl")) == []


def test_old_notations():
    assert formatted("(NP//   (WRD /  T)  (WRD /; T))", lexer.MACLISP) == (
        "(NP// (WRD /  T) (WRD /; T))\n"
    )
    assert formatted("[DOG   N  (A (B]\n; note\n  [CAT\nN -S]", lexer.INTERLISP) == (
        "[DOG N (A (B]\n; note\n[CAT\n  N -S]\n"
    )


def test_a_weight_in_hgsl_stays_whole():
    assert formatted("NET-DEF #A {<0.5>B/<2>}", "hgsl") == "NET-DEF #A { <0.5> B / <2> }\n"


def test_hgsl():
    messy = "  NET-DEF  #A\n{B  -{!;}  ; why\n{C/\nD}\n/ <  F  X >}  (defun f (x)\nx) END-GRAMMAR"
    assert formatted(messy, "hgsl") == textwrap.dedent("""\
        NET-DEF #A
          { B - { !; } ; why
            { C /
              D }
          / <  F  X > }
        (defun f (x)
          x)
        END-GRAMMAR
    """)


def test_deep_nesting_gives_output_in_step_with_the_input():
    text = "(a\n" * 1_900 + ")" * 1_900
    assert len(formatted(text)) < 50 * len(text)


@needs_corpus
@pytest.mark.parametrize(
    ("name", "notation"),
    [
        ("planes/sample.atn", lexer.PLANES),
        ("planes/sample.dic", lexer.DICTIONARY),
        ("hgsl/technical.hgsl", "hgsl"),
    ],
)
def test_well_kept_files_are_left_as_they_are(name, notation):
    text = (CORPUS / name).read_text("utf-8")
    assert formatted(re.sub(r"\n +", "\n\t", text), notation) == text


GAPS = st.sampled_from(
    [
        *(" ", " ", " ", "", "   ", "\t", "\n", "\n    ", "\n\n\n\n", "\n\f\n", "\f", "\xa0"),
        *(" ; c \n", "\n" + " " * 30 + "; d\n", "\n;;; e\n", " #| f\n g |# "),
    ]
)
ATOMS = st.sampled_from(
    [
        *("a", "cat", "wrd", "defun", "let", "do", "flet", "1.5", "$r", "/.", "|b c|", "é", "*"),
        *('"s\n t"', "#\\(", "!", "=x", "a-very-long-name-that-soon-fills-up-a-whole-line"),
    ]
)


def spaced(items):
    return st.lists(st.tuples(GAPS, items).map("".join), max_size=6).map("".join)


LISP = st.recursive(
    ATOMS,
    lambda inner: st.tuples(
        st.sampled_from(["(", "(", "(", "'(", "`(", "#'(", "#+x ("]), spaced(inner), GAPS
    ).map(lambda parts: "".join(parts) + ")"),
    max_leaves=40,
)


@settings(max_examples=120)
@given(spaced(LISP), st.sampled_from(NOTATIONS), st.sampled_from(["\n", "\r\n", "\r"]))
def test_any_lisp_keeps_its_meaning_and_settles(text, notation, newline):
    result = formatted(f"(\n{text}\n)\n{text}".replace("\n", newline), notation)
    assert set(re.findall("\r\n?|\n", result)) <= {newline}


HGSL_GAPS = st.sampled_from([" ", "   ", "\n", "\n\n\n\t", " ; c\n", "\f "])
TERMS = st.recursive(
    st.sampled_from(["N", "#NP", "!a", "!;", "!}", "< F (G\n X) >"]),
    lambda inner: st.tuples(
        st.sampled_from(["{", "- {", "*{", "+\n{"]),
        st.lists(st.tuples(HGSL_GAPS, inner, HGSL_GAPS).map("".join), min_size=1, max_size=4),
        st.sampled_from(["", "/"]),
    ).map(lambda parts: parts[0] + parts[2].join(parts[1]) + "}"),
    max_leaves=15,
)


@settings(max_examples=50)
@given(TERMS, HGSL_GAPS)
def test_any_hgsl_keeps_its_meaning_and_settles(term, gap):
    text = f"NET-DEF{gap}#A{gap}{term}{gap}END-GRAMMAR"
    assert formatted(text, "hgsl").endswith("\nEND-GRAMMAR\n")


@settings(max_examples=300)
@given(
    st.text("()[]{}'`,@#|\\/%;\"!<>-$. \t\n\fa1", max_size=25),
    st.sampled_from([*NOTATIONS, "hgsl"]),
)
def test_any_text_is_safe(text, notation):
    formatted(text, notation)
