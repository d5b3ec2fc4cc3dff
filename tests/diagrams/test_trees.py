from itertools import pairwise
from xml.etree import ElementTree

import pytest

from atn_core.base.errors import LimitError
from atn_core.diagrams.trees import flat_tree, tree_lines, tree_svg
from atn_core.lisp.values import cons, make_list, sym
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value


def value(text):
    return to_value(read(Source("", text)).forms[0])


def texts(svg):
    return ElementTree.fromstring(svg).findall("{*}text")


def test_a_flat_tree_is_in_preorder():
    assert flat_tree(value('(s (np "Al") ((a . b)) nil)')) == [
        *[("S", 0), ("NP", 1), ('"Al"', 2)],
        *[("()", 1), ("A", 2), (". B", 3), ("NIL", 1)],
    ]
    assert flat_tree(None) == [("NIL", 0)]


def test_a_terminal_tree():
    assert list(tree_lines(value("(s (np (det the) (n pilot)) (vp land past))"))) == [
        "S",
        "├── NP",
        "│   ├── DET ── THE",
        "│   └── N ── PILOT",
        "└── VP",
        "    ├── LAND",
        "    └── PAST",
    ]


def test_a_very_deep_tree_takes_room_in_step_with_its_depth():
    tree = None
    for _ in range(20_000):
        tree = make_list([sym("A"), tree])
    assert max(map(len, tree_lines(tree))) < 200
    assert len(texts(tree_svg(tree))) == 20_001


def test_a_circular_value_meets_a_limit(monkeypatch):
    monkeypatch.setattr("atn_core.diagrams.trees.MAX_TEXT", 1_000)
    loop = cons(None, None)
    loop.car = loop
    with pytest.raises(LimitError):
        flat_tree(loop)


def test_labels_in_a_picture_do_not_overlap():
    tree = value("(s (a-very-long-label x) (b (another-long-label y) z) (c wide-leaf-here) d)")
    for left, right in pairwise(sorted(texts(tree_svg(tree)), key=place)):
        if left.get("y") == right.get("y"):
            assert place(right)[1] - place(left)[1] >= 4.2 * len(left.text + right.text)


def place(element):
    return float(element.get("y")), float(element.get("x"))


def test_markup_stays_text():
    svg = tree_svg(make_list([sym("<B>&AMP;"), "\x1b\n\uffff"]), "</text><script/>")
    assert [each.text for each in texts(svg)] == [
        "</text><script/>",
        "<B>&AMP;",
        '"\\x1b\\n\\uffff"',
    ]
