import re
from fractions import Fraction

import sexpdata
from hypothesis import given, settings
from hypothesis import strategies as st

from atn_core.lisp.printer import show
from atn_core.lisp.values import Char, Cons, Symbol, elements, intern, make_list
from atn_core.syntax import lexer
from atn_core.syntax.atoms import plain
from atn_core.syntax.reader import read, reread
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value

PIECES = [
    *"((())) '`,\"|\\/%;.$#~![]“”\n\n\r\t\fé😀",
    *["\n(", "\n(", "\n  (", ")\n", "#|", "|#", "#'", "#\\", "#+", "#-", "#!", ",@", " . "],
    *["a", "12", "cat ", "setr ", "(to s)", "\n(s (pop t))\n", "\n(defatn a "],
]
texts = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)
notations = st.sampled_from(
    [lexer.PLANES, lexer.DICTIONARY, lexer.MACLISP, lexer.INTERLISP, lexer.SNEPS]
)


def outline(document):
    return (
        [(n.start, n.end, n.value, n.is_list) for form in document.forms for n in form.walk()],
        [(comment.start, comment.end) for comment in document.comments],
        [(fault.node.start, fault.node.end, fault.message) for fault in document.faults],
    )


@settings(max_examples=200)
@given(texts, notations)
def test_reading_never_raises_and_loses_nothing(text, notation):
    document = read(Source("a", text), notation)
    left = list(text)
    for node in (*document.forms, *document.comments, *(f.node for f in document.faults)):
        assert 0 <= node.start <= node.end <= len(text)
        left[node.start : node.end] = " " * (node.end - node.start)
    assert document.faults or re.fullmatch(f"[{lexer.BLANKS}]*", "".join(left))
    for form in document.forms:
        for node in form.walk():
            assert all(node.start <= item.start <= item.end <= node.end for item in node.items)


@settings(max_examples=200)
@given(
    texts, st.lists(st.tuples(st.integers(0, 120), st.integers(0, 3), texts), max_size=3), notations
)
def test_rereading_gives_what_reading_does(text, edits, notation):
    text = f"(a b)\n(c)\n(d\n e)\n{text}\n(f)\n(g (h))\n(i)\n"
    document = read(Source("a", text), notation)
    for at, length, inserted in edits:
        text = text[:at] + inserted[:4] + text[at + length :]
        document = reread(document, Source("a", text), notation)
        assert outline(document) == outline(read(Source("a", text), notation))


def test_an_edit_keeps_the_forms_that_are_far_from_it():
    text = "".join(f"(s{n} (pop t))\n" for n in range(50))
    document = read(Source("a", text))
    for edited in (text.replace("(s20 (pop t))", "(s20 (pop t)"), text):
        before = set(document.blocks)
        document = reread(document, Source("a", edited), lexer.PLANES)
        assert len(set(document.blocks) - before) <= 4


plain_data = st.recursive(
    st.from_regex(r"[A-Z][A-Z0-9:/-]{0,5}", fullmatch=True).map(sexpdata.Symbol)
    | st.integers()
    | st.text('ab ;()"|\\é', max_size=6),
    lambda inner: st.lists(inner, min_size=1, max_size=4),
)


def as_sexpdata(value):
    if type(value) is Cons:
        return [as_sexpdata(item) for item in elements(value)]
    return sexpdata.Symbol(show(value)) if type(value) is Symbol or value is None else value


@given(plain_data)
def test_sexpdata_reads_plain_data_the_same(data):
    text = sexpdata.dumps(data)
    (form,) = read(Source("a", text)).forms
    theirs = sexpdata.loads(text, nil=None, true=None, false=None)
    if not re.search(r"\b(INF|INFINITY|NAN)\b", text):  # which sexpdata takes for numbers
        assert as_sexpdata(to_value(form)) == theirs


characters = st.sampled_from([*"aAzZ019 .,;:'`\"|\\/()#$%+-*!~@eE\n\téÉ😀\xa0"])
names = st.text(characters, max_size=5).map(plain)
values = st.recursive(
    names.map(intern)
    | names
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.integers().map(lambda n: Fraction(2 * n + 1, 2))
    | characters.map(Char),
    lambda inner: st.builds(make_list, st.lists(inner, min_size=1, max_size=4), st.none() | inner),
)


def is_same(first, second):
    if type(first) is Cons and type(second) is Cons:
        return is_same(first.car, second.car) and is_same(first.cdr, second.cdr)
    return type(first) is type(second) and first == second


@settings(max_examples=150)
@given(values)
def test_a_printed_value_reads_back(value):
    document = read(Source("a", show(value)))
    assert not document.faults
    (form,) = document.forms
    assert is_same(to_value(form), value)
