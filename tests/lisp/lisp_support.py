"""Evaluating Lisp text, without a grammar around it."""

from pathlib import Path

from atn_core.base.errors import LispError
from atn_core.base.limits import Budget, Limits
from atn_core.lisp import library  # noqa: F401 (fills the table)
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.printer import show
from atn_core.syntax.lexer import Notation
from atn_core.syntax.reader import read
from atn_core.syntax.source import Source
from atn_core.syntax.tree import to_value

HERE = Path(__file__).parent


def forms_of(text):
    document = read(Source("test.lisp", text), Notation())
    assert not document.faults
    return [to_value(form) for form in document.forms]


def new_lisp(operators=None, steps=Limits.steps):
    return Lisp(Budget(Limits(steps=steps, seconds=600)), operators)


def value_of(text, lisp=None):
    """The last form's value, printed."""
    return show((lisp or new_lisp()).evaluate_all(forms_of(text)))


def value_or_error(text):
    try:
        return value_of(text)
    except LispError:
        return "error"


def common_lisp_cases():
    """(expression, expected) pairs."""
    lines = (HERE / "common_lisp.txt").read_text("utf-8").splitlines()
    lines = [line for line in lines if line and not line.startswith(";;")]
    return [(a, b.removeprefix("  => ")) for a, b in zip(lines[::2], lines[1::2], strict=True)]
