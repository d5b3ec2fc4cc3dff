import pytest

from atn_core.base.limits import MAX_DIGITS, MAX_NESTING, MAX_SYNTAX_ERRORS
from atn_core.lisp.printer import show
from atn_core.syntax import builder, lexer, reader
from atn_core.syntax.reader import read
from atn_core.syntax.source import Edit, Source, apply_edits
from atn_core.syntax.tree import to_value


def document(text, notation=lexer.PLANES):
    return read(Source("test.atn", text), notation)


def printed(text, notation=lexer.PLANES):
    result = document(text, notation)
    assert [fault.message for fault in result.faults] == []
    return " ".join(show(to_value(form)) for form in result.forms)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(a Bc nil ())", "(A BC NIL NIL)"),
        ("'a ''(b)", "(QUOTE A) (QUOTE (QUOTE (B)))"),
        ("`(a ,b ,@c)", "(BACKQUOTE (A (UNQUOTE B) (UNQUOTE-SPLICING C)))"),
        ("#'car", "(FUNCTION CAR)"),
        (r"(#\a #\Space #\( #\; #\))", r"(#\a #\Space #\( #\; #\))"),
        (r'"a \"b\" ; (c"', r'"a \"b\" ; (c"'),
        ('"two\r\nlines"', '"two\nlines"'),
        (r"|a b| a|b|c \a \. |(|", "|a b| |AbC| |a| |.| |(|"),
        ("(a . b) (a . (b c)) (a b . c) (a . nil)", "(A . B) (A B C) (A B . C) (A)"),
        ("a #| b #| c |# ( |# d ; e (", "A D"),
        ("$subj $ $5", "(GETR SUBJ) $ $5"),
        ("12 -3 +4 1. 1.5 2/4 1e3 1+ - 1a", "12 -3 4 1 1.5 1/2 1000.0 1+ - 1A"),
        ("np/ abc/a np: #start ?", "NP/ ABC/A NP: #START ?"),
        ("(/. /, /; /')", "(|.| |,| |;| |'|)"),
        ("(don't a'b)", "(|DON'T| A (QUOTE B))"),
        ("(wrd , t)", "(WRD |,| T)"),
        ("#+sbcl (a) #-sbcl b c", "B C"),
        ("(‘a “b”\xa0c)", '((QUOTE A) "b" C)'),
        ("(e\u0301te\u0301 été дом)", "(ÉTÉ ÉTÉ ДОМ)"),
        ("\f(a\tb)\x1a\x03", "(A B)"),
    ],
)
def test_lisp_syntax(text, expected):
    assert printed(text) == expected


@pytest.mark.parametrize(
    ("notation", "text", "expected"),
    [
        (lexer.MACLISP, "(NP// /( 1. $x)", "(NP/ |(| 1 |$X|)"),
        (lexer.INTERLISP, "[SAW V (SEE (TNS PAST] [%( P *]", "(SAW V (SEE (TNS PAST))) (|(| P *)"),
        (lexer.DICTIONARY, "(examinees' n *)", "(|EXAMINEES'| N *)"),
        (lexer.SNEPS, "(sneps:node-p member-)", "(NODE-P MEMBER-)"),
        (lexer.SNEPS, "#!((a ~b #c))", "(WITH-SNEPSUL ((A (SNEPSUL-INSERT B) (# C))))"),
    ],
)
def test_other_notations(notation, text, expected):
    assert printed(text, notation) == expected


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("(a #.(b))", "#.", "never done"),
        ("(wrd . t (to s))", ".", "a full stop is written |.|"),
        ("(a ')", "'", "nothing follows"),
        (r"(#\Spaec)", r"#\Spaec", "no character is named"),
        ("(a 1e999)", "1e999", "too large"),
        ("(a)\n#| never closed\n(b)", "#|", "never closed"),
        ('(a "b)\n(c d)', '"b)', "string is never closed"),
        ('(a "b)\n(c "d")\n(e)', '"b)', "string is never closed"),
        ("(a |b)\n(c d)", "|b)", "name is never closed"),
    ],
)
def test_one_fault_at_its_place(text, place, words):
    (fault,) = document(text).faults
    assert (fault.node.text, fault.node.start) == (place, text.index(place))
    assert words in fault.message


GRAMMAR = """\
(s (cat det t (setr det *) (to s/det))
   (push np t
         (setr subj *)
         (to s/end)))

(s/det (cat n t (setr head *) (to s/end)))

(s/end (pop (buildq (s + +) subj head) t))
"""


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("(to s/det))", "(to s/det)"),
        ("(setr det *)", "(setr det *"),
        ("(setr subj *)", "(setr subj *"),
        ("(to s/end)))\n\n(s/det", "(to s/end))\n\n(s/det"),
        ("(to s/end)))\n\n(s/det", "(to s/end\n\n(s/det"),
        ("head) t))", "head) t)"),
        ("(to s/det))", "(to s/det)))"),
        ("(setr det *)", "(setr det *))"),
        ("(setr subj *)", "(setr subj *))"),
        ("head) t))", "head) t)))"),
        ("(setr subj *)", "setr subj *)"),
        ("(push np", "push np"),
        ("(s/det (cat", "s/det (cat"),
        ("(cat n t", "((cat n t"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_parenthesis_is_mended_where_it_was_lost_or_added(right, wrong, newline):
    text = GRAMMAR.replace(right, wrong).replace("\n", newline)
    result = document(text)
    (fault,) = result.faults
    mended = apply_edits(text, [Edit(fault.node.span, fault.replacement)])
    assert printed(mended) == printed(GRAMMAR)
    assert " ".join(show(to_value(form)) for form in result.forms) == printed(GRAMMAR)


def test_two_slips_give_two_faults():
    text = GRAMMAR.replace("s/det))", "s/det)").replace("head) t))", "head) t)")
    result = document(text)
    assert [result.source.position(fault.node.start)[0] for fault in result.faults] == [0, 7]


def test_a_slip_inside_one_large_form_is_found_by_its_indentation():
    states = [f"   (s{n} (cat n t (to s{n + 1}))\n       (pop t))\n" for n in range(200)]
    states[120] = states[120].replace("(pop t))", "(pop t)")
    result = document("(defatn big\n  (\n" + "".join(states) + "  ))\n")
    assert [result.source.position(fault.node.start)[0] for fault in result.faults] == [243]


@pytest.mark.parametrize("opening", ["(", "'", "(a\n", "'("])
def test_nesting_past_the_limit_is_one_fault(opening):
    faults = document(opening * 100_000).faults
    assert len(faults) <= MAX_SYNTAX_ERRORS + 1
    assert "limit" in faults[0].message or "too many" in faults[-1].message


def test_nesting_up_to_the_limit_reads():
    assert printed("(" * MAX_NESTING + "a" + ")" * MAX_NESTING).count("(") == MAX_NESTING


@pytest.mark.parametrize("slip", [")", "(a))\n", "(a ”)\n"])
def test_a_file_of_nothing_but_slips_ends(slip):
    assert 0 < len(document(slip * 5_000).faults) <= MAX_SYNTAX_ERRORS + 1


def test_limits_on_numbers_and_items(monkeypatch):
    assert "digits" in document("9" * (MAX_DIGITS + 1)).faults[0].message
    monkeypatch.setattr(reader, "MAX_FILE_FORMS", 30)
    assert "forms" in document("a " * 50).faults[-1].message
    monkeypatch.setattr(builder, "MAX_FILE_ITEMS", 50)
    for text in ("(a b) " * 50, "(" + "a " * 100 + ")"):
        assert "items" in document(text).faults[-1].message


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("(s (cat n t (to s)", 2),
        ("(s (cat n t (to s", 3),
        ("(s\n  (cat n t (to s)\n(q (pop t))", 2),
    ],
)
def test_several_missing_parentheses_are_counted(text, count):
    [fault] = document(text).faults
    assert fault.message == f"missing {count} closing parentheses to close (s … from line 1"
    assert fault.replacement == fault.node.text + ")" * count
