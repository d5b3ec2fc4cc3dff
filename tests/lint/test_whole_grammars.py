import random

import pytest

from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_file, check_grammar
from atn_core.model.uses import Kind
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store
from tests.support import CORPUS, GRAMMARS, needs_corpus

SHIPPED = sorted([*GRAMMARS.glob("*.atn"), *GRAMMARS.glob("*.hgsl")])
shipped = pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)


def check_text(path, text, store):
    store.set_text(str(path), text)
    return check_grammar(load_grammar(str(path), store=store), LintOptions())


@shipped
def test_a_shipped_grammar_is_clean(path):
    assert [str(each) for each in check_file(str(path))] == []


@shipped
def test_one_misspelt_state_is_one_finding(path):
    store, text = Store(), path.read_text("utf-8")
    uses = load_grammar(str(path)).uses[Kind.STATE]
    spans = [use.span for use in uses if use.span.source.path == str(path) and use.span.text]
    for span in random.Random(1).sample(spans, min(5, len(spans))):
        found = check_text(path, text[: span.end] + "q" + text[span.end :], store)
        assert [each.rule for each in found] == ["undefined-state"], str(span)


@shipped
def test_a_check_after_edits_agrees_with_a_fresh_one(path):
    chance, store, text = random.Random(2), Store(), path.read_text("utf-8")
    check_text(path, text, store)
    for _ in range(3):
        at = chance.randrange(len(text))
        edited = text[:at] + chance.choice(["", "x", " ", "(", ")"]) + text[at + 1 :]
        fresh = Store()
        assert [*map(str, check_text(path, edited, store))] == [
            *map(str, check_text(path, edited, fresh))
        ]


def test_a_changed_function_changes_the_verdict_on_its_callers():
    store, states = (
        Store(),
        "(s (cat n t (outer)))\n\n(e (pop t t))\n\n(defun outer () (inner))\n\n",
    )
    helpers = ["(defun inner () (to e))", "(defun inner () nil)", "(defun inner (x) (to e))"]
    found = [check_text("a.atn", states + "(defun other ())\n\n" + each, store) for each in helpers]
    assert [[each.rule for each in verdict] for verdict in found] == [
        [],
        ["missing-destination"],
        ["wrong-argument-count"],
    ]


@needs_corpus
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "planes/sample.atn",
            [
                ("unknown-category", "aux"),
                ("unused-register", "aspect"),
                ("unknown-feature", "intrans"),
                ("missing-destination", "(push pp: (cat prep) (addr pps *))"),
            ],
        ),
        (
            "hgsl/technical.hgsl",
            [("unknown-category", "HEADING-MARK"), ("undefined-state", "#ADV")],
        ),
        ("gatn/tree-grammar.atn", [("action-as-test", "(setr verb *)")]),
        ("gatn/qa-grammar.atn", []),
        ("gatn/qa-lexicon.lisp", []),
    ],
)
def test_the_corpus(name, expected):
    assert [(each.rule, each.span.text) for each in check_file(str(CORPUS / name))] == expected
