import re
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atn_core.frontends.hgsl.reader import read_hgsl
from atn_core.lisp.printer import show
from atn_core.syntax.lexer import BLANKS
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value
from tests.support import grammar_from

SAMPLE = """\
; Orders, with a helper.
(defun head (tree) ; its last word
  (cadr (car (last tree))))

NET-DEF #START
  { - { !please }
    VERB
    * { #NP < not (eq (head NP) '|it|) > /
        { PREP #NP } /
        { !( #NP !) } }
    { !. / !; } }   ; either mark

NET-DEF #NP
  { { - { DET }
      * { ADJ - { !, } }
      + { NOUN } } /
    NAME /
    { !{ NUMBER !} } }

END-GRAMMAR
"""


def read(text):
    return read_hgsl(Source("test.hgsl", text))


def expression(text):
    document = read(f"NET-DEF #A {text}")
    assert document.faults == []
    return show(to_value(document.forms[0].items[2]))


def assert_lossless(text):
    document = read(text)
    covered = list(text)
    for node in document.forms + document.comments:
        assert 0 <= node.start <= node.end <= len(text)
        covered[node.start : node.end] = " " * (node.end - node.start)
    for fault in document.faults:
        assert 0 <= fault.node.start <= fault.node.end <= len(text)
    assert document.faults or not re.sub(f"[{BLANKS}]", "", "".join(covered))


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("{ A B / C }", "({ A B) ({ C)"),
        ("{!a/!b}", "({ (! A)) ({ (! B))"),
        ("{!,/CONJ}", "({ (! |,|)) ({ CONJ)"),
        ("{ !and/or / !/ }", "({ (! AND/OR)) ({ (! /))"),
    ],
)
def test_a_sequence_binds_tighter_than_a_slash(text, tree):
    assert expression(text) == f"(/ {tree})"


@pytest.mark.parametrize("mark", list("{}/;!<>()#-+*.,'\"|\\"))
def test_the_character_after_an_exclamation_mark_is_literal(mark):
    document = read(f"NET-DEF #A {{!{mark}}}")
    assert document.faults == []
    assert document.forms[0].items[2].items[1].items[1].value.name == mark


def test_braces_need_no_blanks():
    spaced = "{ DET * { ADJ } !a - { #N-P } !, + { AUX-IS } < f > - { X } }"
    assert expression("{DET*{ADJ}!a-{#N-P}!,+{AUX-IS}<f>-{X}}") == expression(spaced)


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("<EQUAL (F NP) (F VP) >", "(EQUAL (F NP) (F VP))"),
        ("<lastwrd>", "(LASTWRD)"),
        ("< (null lex) >", "(NULL LEX)"),
        ("< t >", "T"),
        ("< > (length np) 2 >", "(> (LENGTH NP) 2)"),
        ("<< 1 2>", "(< 1 2)"),
        ("< >= 2 1 >", "(>= 2 1)"),
        ("< not (> 1 2) >", "(NOT (> 1 2))"),
        ('< string> lex "a > }" >', '(STRING> LEX "a > }")'),
        ("< apply #'> xs >", "(APPLY (FUNCTION >) XS)"),
        ("< eq lex 'a>", "(EQ LEX (QUOTE A))"),
        ("< word->root lex >", "(WORD->ROOT LEX)"),
        ("< member lex '({ }) >", "(MEMBER LEX (QUOTE ({ })))"),
        ("< f ; not this >\n x >", "(F X)"),
    ],
)
def test_a_condition_is_a_call_without_its_parentheses(text, call):
    assert expression(text) == f"(< {call})"


@pytest.mark.parametrize(
    "marked",
    [
        """
        NET-DEF #A
          { { DET NOUN /
        ;            ^ missing } to close the { from line 3
            { NAME } }
        """,
        """
        NET-DEF #A {
          * {
            ADJ
        ;     ^ missing } to close the { from line 3
          NOUN
        }
        """,
        """
        NET-DEF #A
          { - { DET } }
        ;             ^ extra }
            NOUN }
        """,
        """
        NET-DEF #A { - { * { DET
        ;                      ^ missing 3 closing braces
        """,
        """
        NET-DEF #A DET NOUN
        ;              ^^^^ a network is one expression
        """,
        """
        NET-DEF #A NAME / NOUN
        ;               ^ alternatives are written between braces
        """,
        """
        NET-DEF #A { NAME | NOUN }
        ;                 ^ alternatives are written between braces
        """,
        """
        NET-DEF #A { NAME / }
        ;                   ^ an expression is missing
        """,
        """
        NET-DEF #A { DET { ADJ } * }
        ;                        ^ * goes before what it governs
        """,
        """
        NET-DEF #A { NAME , NAME }
        ;                 ^ , is out of place; the word is written !,
        """,
        """
        NET-DEF #A { - { NAME ) NOUN }
        ;                     ^ ) is out of place
        """,
        """
        NET-DEF #A NOUN ( ADJ )
        ;               ^ ( is out of place
        """,
        """
        (defun f () t) NOUN
        ;              ^^^^ expected NET-DEF here
        NET-DEF #A NOUN
        """,
        """
        NET-DEF #A
          { - { DET } } NOUN - { ADV }
        ;             ^ extra } closes
            VERB }
        """,
        """
        NET-DEF #A { NAME ! . }
        ;                 ^ a word follows its ! with no blank
        """,
        """
        NET-DEF #A { # B }
        ;            ^ a network's name follows its # with no blank
        """,
        """
        NET-DEF #A { < null lex #B { < f > #B } }
        ;            ^ this < is not closed
        """,
        """
        NET-DEF #A { < null (lastwrd > #B }
        ;                            ^ missing ) before the >
        """,
        """
        NET-DEF #A { < null lex) > #B }
        ;                      ^ extra )
        """,
        """
        NET-DEF #A { < equal lex "a > #B }
        ;                        ^ this " is never closed
        """,
        """
        NET-DEF #A { < eq lex #.(f) > #B }
        ;                     ^^ #. would run code
        """,
        """
        NET-DEF #Z NAME
         ; The slip is at the margin, below.
        NAT-DEF #A NOUN
        ^^^^^^^ NAT-DEF should be NET-DEF
        """,
        """
        NET-DEF #A
        ^^^^^^^ write NET-DEF #NAME, then one expression
        """,
        """
        NET-DEF #A NOUN
        (defun f (x)
          (car x
        ;      ^ missing ) to close (car x
          (cdr x))
        """,
    ],
    ids=lambda marked: re.search(r"\^+ (.*)", marked)[1],
)
def test_one_slip_gives_one_fault_where_it_was_made(marked):
    lines = textwrap.dedent(marked).splitlines()
    number = next(number for number, line in enumerate(lines) if "^" in line)
    carets = re.search(r"(\^+) (.*)", lines.pop(number))
    document = read("\n".join([*lines, "NET-DEF #B { NAME }", "END-GRAMMAR"]))
    [fault] = document.faults
    assert document.source.position(fault.node.start) == (number - 1, carets.start())
    assert len(fault.node.text) == len(carets[1])
    assert fault.message.startswith(carets[2])
    names = [str(form.items[1].value) for form in document.forms if str(form.head) == "NET-DEF"]
    assert {"#A", "#B"} <= set(names)


CLOSING_BRACES = [match.start() for match in re.finditer(r"(?<!!)\}", SAMPLE)]


@pytest.mark.parametrize("offset", CLOSING_BRACES)
@pytest.mark.parametrize("slip", ["", "} }"])
def test_any_lost_or_doubled_brace_is_reported_on_its_line(offset, slip):
    document = read(SAMPLE[:offset] + slip + SAMPLE[offset + 1 :])
    [fault] = document.faults
    assert document.source.position(fault.node.start)[0] == SAMPLE.count("\n", 0, offset)
    text = document.source.text
    assert read(text[: fault.node.start] + fault.replacement + text[fault.node.end :]).faults == []


def test_every_prefix_of_a_file_loads_with_at_most_one_fault():
    for end in range(len(SAMPLE) + 1):
        assert_lossless(SAMPLE[:end])
        assert len(grammar_from(SAMPLE[:end], name="test.hgsl").syntax_faults) <= 1, SAMPLE[:end]


@pytest.mark.parametrize("newline", ["\r\n", "\r", "\n\f"])
def test_line_endings_and_case_make_no_difference(newline):
    def forms(text):
        return [show(to_value(form)).upper() for form in read(text).forms]

    assert forms(SAMPLE.lower().replace("\n", newline) + "\x1a") == forms(SAMPLE)


def test_a_comment_belongs_to_the_definition_below_it():
    blocks = read("(defun f ())\n; one\nNET-DEF #A ; two\n X\n; three").blocks
    assert [[c.text for c in b.comments] for b in blocks] == [[], ["; one", "; two"], ["; three"]]


PIECES = [*"{}/-+*<>()!#;'\"|\\ \n`,.", "NET-DEF ", "\nNET-DEF #A ", "END-GRAMMAR", "#A", "x", "#|"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=30), st.booleans())
def test_any_text_is_read_whole_and_compiles(pieces, in_definition):
    text = "NET-DEF #START { " * in_definition + "".join(pieces)
    assert_lossless(text)
    grammar_from(text, name="test.hgsl")


@pytest.mark.parametrize(
    "body",
    [
        "{" * 30_000,
        "{" * 5_000 + "A" + "}" * 5_000,
        "- " * 5_000 + "A",
        "A\n" + "(" * 30_000,
        "< f " + "(" * 5_000 + ")" * 5_000 + " >",
    ],
    ids=["unclosed", "closed", "prefixes", "lisp", "condition"],
)
def test_nesting_past_the_limit_is_one_fault(body):
    [fault] = grammar_from(f"NET-DEF #START {body}", name="test.hgsl").syntax_faults
    assert "nested past the limit" in fault.message


def test_a_file_of_slips_is_given_up():
    faults = read("NET-DEF #A {\n" * 5_000).faults
    assert len(faults) == 101
    assert "too many syntax errors" in faults[-1].message
