import pytest

from atn_core.base.errors import AtnError
from atn_core.model.state_names import find_state
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar, settings_from
from atn_ls.debug.places import state_place

GRAMMAR = """
(s (pop t t))
(np/ (pop t t))
(pp: (pop t t))
(7 (pop t t))
(|s| (pop t t))
(defatn clause ((first (pop t t))))
"""
EXPRESSIONS = "NET-DEF #START { #NP }\nNET-DEF #NP { DET N }\nEND-GRAMMAR\n"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("S", "S"),
        ("s", "s"),
        ("np", "NP/"),
        ("Pp", "PP:"),
        ("07", "7"),
        ("clause", "FIRST"),
        ("np", "#NP"),
    ],
)
def test_every_tool_takes_every_spelling(tmp_path, typed, meant):
    path = tmp_path / ("g.hgsl" if "#" in meant else "g.atn")
    path.write_text(EXPRESSIONS if "#" in meant else GRAMMAR)
    grammar = load_grammar(str(path))
    found = [
        find_state(grammar, typed),
        Parser(grammar).start_state(typed).name,
        load_grammar(str(path), settings_from(start=typed)).start,
        state_place(grammar, typed).trigger[1],
    ]
    assert list(map(str, found)) == [meant] * 4


def test_a_state_that_nobody_wrote_is_only_a_start(tmp_path):
    (path := tmp_path / "g.hgsl").write_text(EXPRESSIONS)
    grammar = load_grammar(str(path))
    assert Parser(grammar).start_state("np/1").source.is_synthetic
    for find in (find_state, state_place):
        with pytest.raises(AtnError, match="named"):
            find(grammar, "np/1")
