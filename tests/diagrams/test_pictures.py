"""What is drawn for eyes: boxed labels, railroads, and the calls around a network."""

import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from atn_core.analysis.topology import Topology
from atn_core.diagrams.diagram import View, wrapped
from atn_core.diagrams.dot import call_diagram, diagram_svg, network_diagram
from atn_core.diagrams.groups import group_states
from atn_core.lisp.values import sym
from atn_core.project.loader import load_grammar
from tests.diagrams.test_dot import GRAMMAR, drawn
from tests.support import GRAMMARS, grammar_from, parser_from

PICTURE = View(is_picture=True)
HGSL = """
NET-DEF #START { - { !the } + { #THING / !big } * { < ATOM LEX > #MISSING } }
NET-DEF #THING { !cat / !dog }
END-GRAMMAR
"""
SHIPPED = sorted(path for path in GRAMMARS.iterdir() if path.suffix in (".atn", ".hgsl"))


def points(text):
    return [tuple(map(float, pair)) for pair in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


def boxes(root):
    """(text, left, top, right, bottom) of each state and label that has text."""
    for group in root.iterfind(".//{*}g[@class]"):
        text = " ".join(each.text or "" for each in group.iterfind(".//{*}text"))
        if group.get("class").startswith("node") and text.strip():
            frame = next(each for each in group.iter() if each.get("stroke"))
            if frame.get("width"):
                x, y, width, height = (float(frame.get(n)) for n in ("x", "y", "width", "height"))
                yield text, x, y, x + width, y + height
            else:
                xs, ys = zip(*points(frame.get("points") or frame.get("d")), strict=True)
                yield text, min(xs), min(ys), max(xs), max(ys)


def along_curves(root):
    for line in root.iterfind(".//{*}g[@class]"):
        for path in line.iterfind(".//{*}path") if line.get("class").startswith("edge") else ():
            corners = points(path.get("d"))
            for start, share in (
                (s, n / 8) for s in range(0, len(corners) - 1, 3) for n in range(8)
            ):
                curve = corners[start : start + 4]
                while len(curve) > 1:
                    curve = [
                        (ax + (bx - ax) * share, ay + (by - ay) * share)
                        for (ax, ay), (bx, by) in pairwise(curve)
                    ]
                yield curve[0]


def collisions(diagram):
    root = ElementTree.fromstring(diagram_svg(diagram))
    found = list(boxes(root))
    assert found
    met = [
        (a[0], b[0])
        for a, b in combinations(found, 2)
        if a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]
    ]
    return met + [
        ("a line", text)
        for x, y in along_curves(root)
        for text, left, top, right, bottom in found
        if left + 4 < x < right - 4 and top + 4 < y < bottom - 4
    ]


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_labels_never_collide(path):
    grammar = load_grammar(str(path))
    for group in group_states(grammar, Topology(grammar)):
        for view in (PICTURE, View(is_picture=True, runs_down=True, width=400)):
            diagram = network_diagram(grammar, group.states[0], (), view)
            assert collisions(diagram) == [], group.title


def test_each_arc_of_a_picture_is_a_label_with_its_source(engine):
    parser = parser_from(GRAMMAR, engine=engine)
    path = parser.run("it runs", paths=True).paths[0]
    found = drawn(network_diagram(parser.grammar, sym("S"), path, PICTURE))
    assert ("node", "1. PUSH np", "(push np t (to s/np))", True) in found
    assert ("node", "3. JUMP\nif nil", "(jump s/adj nil)", False) in found


def test_tests_can_be_hidden():
    view = PICTURE._replace(has_tests=False)
    assert "3. JUMP ?" in {
        e[1] for e in drawn(network_diagram(grammar_from(GRAMMAR), None, (), view))
    }
    texts = {each[1] for each in drawn(network_diagram(grammar_from(HGSL), None, (), view))}
    assert "?" in texts and "< ATOM LEX >" not in texts


@pytest.mark.parametrize(
    ("text", "opens"),
    [
        (GRAMMAR, {"(push np t (to s/np))": "np", "(push s/adj t (to s/end))": "s/adj"}),
        (HGSL, {"#THING": "#THING"}),
    ],
)
def test_a_push_opens_its_network_if_that_is_defined(text, opens):
    diagram = network_diagram(grammar_from(text), None, (), PICTURE)
    assert {diagram.links[key].text: name.text for key, name in diagram.opens.items()} == opens


def test_an_expression_is_a_railroad_with_the_path_marked(engine):
    parser = parser_from(HGSL.replace("#MISSING", "!x"), engine=engine)
    path = parser.run("big dog", paths=True).paths[0]
    diagram = network_diagram(parser.grammar, sym("#START"), path, PICTURE)
    assert not diagram.dot
    terms = {text: is_taken for _, text, source, is_taken in drawn(diagram) if text == source}
    assert terms == {
        "!the": False,
        "#THING": True,
        "!big": True,
        "< ATOM LEX >": False,
        "!x": False,
    }


def test_a_railroad_is_wrapped_to_its_width():
    words = " ".join(f"!word{number}" for number in range(30))
    grammar = grammar_from(f"NET-DEF #START {{ !a / - {{ {words} }} }}\nEND-GRAMMAR")
    for width in (500, 1500):
        diagram = network_diagram(grammar, None, (), View(is_picture=True, width=width))
        root = ElementTree.fromstring(diagram.svg)
        assert width - 200 < float(root.get("width")) <= width
        assert max(box[4] for box in boxes(root)) < float(root.get("height"))


@pytest.mark.parametrize(
    "body",
    [
        "",
        "{ }",
        "{ A / }",
        "{ - }",
        "{ < > }",
        "{ A / <2> }",
        "{ !<b>&\x07 }",
        "- { " * 400 + "A" + " }" * 400,
    ],
)
def test_odd_expressions_are_drawn(body):
    diagram = network_diagram(grammar_from(f"NET-DEF #START {body}\n"), None, (), PICTURE)
    root = ElementTree.fromstring(diagram.svg)
    assert {each.get("id") for each in root.iter()} - {None} == set(diagram.links)


@pytest.mark.parametrize("name", ['A"];X->Y["', "<B>&LT;&#60;", "\\N\\", "É犬"])
def test_names_in_labels_stay_text(name):
    written = "|" + name.replace("\\", "\\\\") + "|"
    diagram = network_diagram(grammar_from(f"(s (wrd {written} t (to s)))"), None, (), PICTURE)
    assert f"WRD {written}" in {each[1].replace("\n", " ") for each in drawn(diagram)}


def test_calls_around_a_network_widen_with_the_depth():
    pushes = {"a": "b", "b": "c", "c": "cdb", "d": "e", "e": "", "x": "e"}
    grammar = grammar_from(
        "".join(
            f"({name} (pop t t) {''.join(f'(push {each} t (to {name}))' for each in callees)})"
            for name, callees in pushes.items()
        )
    )

    def around(depth):
        found = drawn(call_diagram(grammar, centre=sym("C"), depth=depth))
        names = "".join(sorted(text for kind, text, *_ in found if kind == "node"))
        return names, sum(kind == "edge" for kind, *_ in found)

    # B both calls C and is called by it, so it stands on each side.
    assert around(1) == ("BBCD", 4)
    assert around(2) == around(9) == ("ABBCDE", 6)


def test_wrapping():
    assert wrapped("if (follows-auxiliary)", 18, 2) == ["if (follows-auxiliary)"]
    assert wrapped("one two three four five six", 9, 2) == ["one two", "three four…"]
    assert wrapped("", 9, 2) == []
