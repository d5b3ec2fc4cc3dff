import pytest

from atn_core.ide.features.signature_help import signature_at
from tests.ide.marked import Marked


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("(s (cat ¦", "(cat «categories» test action… destination)"),
        ("(s (cat n ¦))", "(cat categories «test» action… destination)"),
        ("(s (cat n t (f) ¦))", "(cat categories test «action…» destination)"),
        ("(s (cat n t ¦(to s)))", "(cat categories test action… «destination»)"),
        ("(s (cat n t (setr x ¦)))", "(setr register «value»)"),
        ("(s (cat (n ¦)))", "(cat «categories» test action… destination)"),
        ("(s (to (s) ¦))", "(to (state [form]) «test» action…)"),
        (
            "(s (call s * t r ¦))",
            "(call state form test pre-action… register «action…» destination)",
        ),
        ("(defun f (a &rest b) a)\n(s (pop (f 1 2 3 ¦)))", "(f a &rest «b»)"),
        ("(defarc a ¦)", "(defarc name «arc»)"),
        ("NET-DEF #START < getf ¦ >", "(getf «feature» [word])"),
    ],
)
def test_the_active_part(source, expected):
    label, _, parameters, active = signature_at(Marked(source).cursor)
    start, end = parameters[active]
    assert f"{label[:start]}«{label[start:end]}»{label[end:]}" == expected


def test_a_state_has_no_signature_even_if_named_like_a_function():
    assert signature_at(Marked("(list (pop t) ¦)").cursor) is None
