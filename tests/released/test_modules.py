"""Modules that `atn compile` wrote at commit 04338b0, kept here as they came out."""

import runpy
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("name", "sentence", "expected"),
    [
        ("planes", "the dogs bark", "((NP (N DOG) (KIND PLAIN)) (TAG BARK 2) (A . 1/2) #\\x)"),
        ("gatn", "dogs bark", '("dogs" NP V BARK)'),
        ("hgsl", "the dogs bark", "(#START (#NP THE DOGS) BARK)"),
    ],
)
def test_it_still_imports_and_parses(name, sentence, expected):
    module = runpy.run_path(str(Path(__file__).with_name(f"{name}.py.txt")))
    assert str(module["parse"](sentence)) == expected
    assert module["parse"]("bark bark") is None
