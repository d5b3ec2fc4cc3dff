import re

import pytest

from atn_core.lint.registry import all_rules
from atn_core.lint.suppression import suppression_fix
from atn_core.syntax.source import apply_edits
from tests.lint.marks import findings, rules_in

ERRORS = """syntax-error undefined-state missing-destination unknown-arc malformed-arc
    left-recursion empty-loop buildq-mismatch wrong-argument-count missing-file bad-directive
    unknown-notation no-states"""


def example(name, label):
    return re.search(rf"{label}:\n\n```\w+\n(.*?)```", all_rules()[name].doc, re.DOTALL)[1]


def test_which_rules_are_errors():
    errors = {name for name, rule in all_rules().items() if rule.severity == "error"}
    assert errors == set(ERRORS.split())


@pytest.mark.parametrize("name", all_rules())
def test_the_bad_example_has_just_this_fault(name):
    found = findings(example(name, "Bad"))
    assert [(each.rule, each.severity) for each in found] == [(name, all_rules()[name].severity)]


@pytest.mark.parametrize("name", all_rules())
def test_the_good_example_is_clean(name):
    assert rules_in(example(name, "Good")) == []


@pytest.mark.parametrize("name", all_rules())
def test_a_fix_removes_its_finding_and_leaves_the_file_readable(name):
    text = example(name, "Bad")
    (finding,) = findings(text)
    for fix in finding.fixes:
        after = rules_in(apply_edits(text, list(fix.edits)))
        assert not {name, "syntax-error"} & set(after), fix.title
        assert not (fix.is_safe and after), fix.title


@pytest.mark.parametrize("name", sorted(set(all_rules()) - {"syntax-error", "unused-ignore"}))
def test_the_finding_can_be_silenced(name):
    text = example(name, "Bad")
    fix = suppression_fix(findings(text)[0])
    assert rules_in(apply_edits(text, list(fix.edits))) == []
