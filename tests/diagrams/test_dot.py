import re
from xml.etree import ElementTree

import pytest

from atn_core.base.errors import AtnError, LimitError
from atn_core.diagrams.dot import call_diagram, diagram_svg, network_diagram
from atn_core.lisp.values import sym
from atn_core.model.state_names import find_state
from tests.support import grammar_from, parser_from

GRAMMAR = """
(s (push np t (to s/np)) (wrd oh t (to nowhere)))
(s/np (and (wrd is t) (push s/adj t (to s/end)))
      (wrd runs t (if (getr x) (to s/np) (to s/end)))
      (jump s/adj nil))
(s/adj (wrd big t (to s/end)))
(s/end (pop t t))
(np (wrd it t (to np/end)) (push pp t (to np/end)))
(np/end (pop t t))
"""


def drawn(diagram):
    """What Graphviz made of the DOT: (kind, text, source, is taken) for each node and edge."""
    found = []
    for group in ElementTree.fromstring(diagram_svg(diagram)).iterfind(".//{*}g"):
        if group.get("id") in diagram.links:
            kind, *classes = group.get("class").split()
            text = "\n".join(each.text for each in group.iterfind(".//{*}text"))
            found.append((kind, text, diagram.links[group.get("id")].text, "taken" in classes))
    assert len(found) == len(diagram.links)
    return found


def states(diagram):
    return {text for kind, text, _, _ in drawn(diagram) if kind == "node" and text}


def test_a_network_is_the_states_on_one_level():
    grammar = grammar_from(GRAMMAR)
    diagram = network_diagram(grammar, sym("S/ADJ"))
    assert diagram.title == "S"
    assert states(diagram) == {"S", "S/NP", "S/ADJ", "S/END", "NOWHERE"}
    assert states(network_diagram(grammar)) == states(diagram) | {"NP", "NP/END"}
    assert ("edge", "3. JUMP s/adj\nif nil", "(jump s/adj nil)", False) in drawn(diagram)


def test_the_path_of_a_parse_is_marked(engine):
    parser = parser_from(GRAMMAR, engine=engine)
    path = parser.run("it runs", paths=True).paths[0]
    marked = [each[1] for each in drawn(network_diagram(parser.grammar, sym("S"), path)) if each[3]]
    assert sorted(filter(None, marked)) == [
        "1. PUSH np",
        "2. WRD runs",
        "POP",
        "S",
        "S/END",
        "S/NP",
    ]
    calls = drawn(call_diagram(parser.grammar, path))
    assert {each[1:] for each in calls if each[0] == "edge"} == {
        ("", "np", True),
        ("at S/ADJ", "s/adj", False),
        ("", "pp", False),
    }


def test_hgsl_shows_what_was_written():
    grammar = grammar_from("NET-DEF #START { - { !the } + { N } < ATOM LEX > #START }\nEND-GRAMMAR")
    labels = {text for _, text, _, _ in drawn(network_diagram(grammar))}
    assert labels == {"", "#START", "!the", "N", "< ATOM LEX >"}


@pytest.mark.parametrize("name", ['A"]; X -> Y ["', "<SCRIPT>&LT;&#60;", "\\N\\", "A\nB", "É犬"])
def test_names_stay_text(name):
    written = "|" + name.replace("\\", "\\\\") + "|"
    grammar = grammar_from(f"({written} (wrd {written} t (to {written})) (push {written} t))")
    for diagram in (network_diagram(grammar), call_diagram(grammar)):
        assert states(diagram) == {name}


def test_control_characters_are_spelt_out():
    diagram = network_diagram(grammar_from("(|A\x1b\x9b| (pop '|\x07|))"))
    assert not re.search("[\x07\x1b\x9b]", diagram.dot)
    assert states(diagram) == {"A\\x1b\\x9b"}


def test_named_arcs_that_hold_each_other_end(monkeypatch):
    monkeypatch.setattr("atn_core.diagrams.dot.MAX_DRAWN", 1_000)
    arcs = "".join(f"(defarc a{n} (and a{n + 1} a{n + 1}))" for n in range(40))
    with pytest.raises(LimitError):
        network_diagram(grammar_from(f"{arcs} (defstate s a0)"))
    assert network_diagram(grammar_from("(defarc a (and a a)) (defstate s a)")).links


def test_finding_a_network_by_name():
    grammar = grammar_from("(defatn noun-phrase ((np: (pop t))))")
    assert find_state(grammar, "Noun-Phrase") is find_state(grammar, "np") is sym("NP:")
    with pytest.raises(AtnError, match="did you mean NOUN-PHRASE"):
        find_state(grammar, "nounphrase")
