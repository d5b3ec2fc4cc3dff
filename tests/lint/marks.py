"""Tests written as small sources, with each expected finding marked under its place."""

import re
import textwrap

from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_grammar
from atn_core.syntax.source import apply_edits
from tests.support import grammar_from

_MARK = re.compile(r"\s*;\s*(\^+) ([\w-]+)(?:\((\w+)\))?(?:: (.*))?$")


def findings(text, lexicon=None, dialect=None, name="test.atn"):
    return check_grammar(grammar_from(text, lexicon, dialect, name), LintOptions())


def rules_in(text, lexicon=None, dialect=None):
    return [each.rule for each in findings(text, lexicon, dialect)]


def check(text, lexicon=None, dialect=None, name="test.atn"):
    """The findings are just those marked `^^^ rule(severity): part of the message`.

    The severity and message are optional. Carets stop at the end of a finding's first line.
    """
    lines = textwrap.dedent(text).split("\n")
    expected, details, code_line = [], [], 0
    for number, line in enumerate(lines, 1):
        if mark := _MARK.match(line):
            expected.append((code_line, mark.start(1) + 1, mark.end(1) + 1, mark[2]))
            details.append((mark[3], mark[4] or ""))
        else:
            code_line = number
    found = [each for each in findings(text, lexicon, dialect, name) if each.file == name]
    ends = [d.end_column if d.end_line == d.line else len(lines[d.line - 1]) + 1 for d in found]
    actual = [(d.line, d.column, end, d.rule) for d, end in zip(found, ends, strict=True)]
    assert actual == expected, "\n".join(map(str, found))
    for each, (severity, words) in zip(found, details, strict=True):
        assert words.lower() in each.message.lower()
        assert severity in (None, each.severity)


def fixed(text, title="", lexicon=None, dialect=None):
    """The text of the file that the first fix with this in its title changes, afterwards."""
    fixes = (fix for each in findings(text, lexicon, dialect) for fix in each.fixes)
    edits = next(fix for fix in fixes if title in fix.title).edits
    return apply_edits(edits[0].span.source.text, list(edits))
