"""The four dialects, and telling them apart."""

import re
from collections.abc import Sequence

import atn_core.lisp.library  # noqa: F401 (fills the table that every dialect builds on)
from atn_core.frontends.lisp_atn.arc_types import GATN_ARCS, PLANES_ARCS, WOODS_ARCS
from atn_core.lisp.maclisp import MACLISP
from atn_core.model.dialect import Dialect
from atn_core.model.input_policy import BUFFER
from atn_core.operators import (
    ant_and_woods,
    buildq,
    control,
    defining,
    englex,
    gatn,
    invoking,
    registers,
    snepsul,
    tracing,
    weights,
    words,
)
from atn_core.syntax import lexer
from atn_core.syntax.lexer import Notation
from atn_core.syntax.reader import read, reread
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Document

FININ_OPERATORS = (
    registers.ACTIONS | control.ACTIONS | words.ACTIONS | buildq.ACTIONS | tracing.ACTIONS
)
FININ_OPERATORS |= defining.ACTIONS | invoking.ACTIONS | weights.ACTIONS
_SNEPS = gatn.ACTIONS | snepsul.ACTIONS | englex.ACTIONS | weights.ACTIONS

PLANES = Dialect(
    "planes", "PLANES", lexer.PLANES, PLANES_ARCS, MACLISP | FININ_OPERATORS, nullr_when_unset=False
)
ANT = Dialect("ant", "ANT", lexer.PLANES, PLANES_ARCS, FININ_OPERATORS | ant_and_woods.ANT)
WOODS = Dialect(
    "woods",
    "Woods notation",
    lexer.PLANES,
    WOODS_ARCS,
    MACLISP | FININ_OPERATORS | ant_and_woods.WOODS,
)
GATN = Dialect(
    "gatn",
    "GATN",
    lexer.SNEPS,
    GATN_ARCS,
    {"GETR": registers.ACTIONS["GETR"]} | _SNEPS | buildq.ACTIONS | tracing.ACTIONS,
    input=BUFFER,
    keeps_case=True,
    requires_test=True,
    merges_states=True,
    bare_registers=True,
    edition="2.8",
)
GATN_1982 = GATN._replace(
    title="GATN of 1982",
    notation=lexer.SNEPS._replace(node_variables=True),
    keeps_case=False,
    edition=snepsul.PAPER,
)

_END = r"(?![^\s()])"
_COMMENT_OR_STRING = re.compile(r'/;|\\.|;[^\r\n]*|"[^"\r\n]*"|#\|.*?\|#', re.DOTALL)
_AFTER_OPEN = re.compile(r"\(\s+")
_DEFINEG = re.compile(rf"^[ \t\f]*\(\s*defineg(?:-grammar)?{_END}", re.IGNORECASE | re.MULTILINE)
SURE_SIGNS = (
    (PLANES, rf"\((?:defatn|defstate|defarc){_END}"),
    (WOODS, rf"\(defineg(?:-grammar)?{_END}"),
)
_SIGNS = (
    *SURE_SIGNS,
    (GATN, r"\(\^\^"),
    (ANT, rf"\((?:ds|dw|definenetwork|loaddict|to\*){_END}"),
    (GATN, r"\((?:r?call\s+[^\s()]+[\s(]|(?:group|to)\s*\(|(?:geta|overlap|ctgy)[\s(])"),
    (GATN, r"\*parse-trees\*|\#\d?!\(|\((?:verbize|wordize|findorbuild)[\s(]"),
)


def without_remarks(text: str, string: str = "") -> str:
    """The text without its comments, and with `string` in place of each string."""
    return _COMMENT_OR_STRING.sub(lambda found: f" {string} " if found[0][0] == '"' else " ", text)


def detect(text: str, signs: Sequence[tuple[Dialect, str]] = _SIGNS) -> Dialect | None:
    """By the first of the signs that the text has, outside its comments and strings."""
    # Blanks beside a parenthesis must not count, or formatting could change the dialect.
    code = _AFTER_OPEN.sub("(", without_remarks(text).lower())
    return next((dialect for dialect, sign in signs if re.search(sign, code)), None)


def read_lisp(source: Source, dialect: Dialect, old: Document | None) -> Document:
    notation = _notation_of(source.text, dialect)
    if old and old.source is source and old.notation == notation:
        return old
    return reread(old, source, notation) if old else read(source, notation)


def _is_maclisp(text: str) -> bool:
    lowered = text.lower()
    return "defineg" in lowered and bool(_DEFINEG.search(lowered.replace("\r", "\n")))


def _notation_of(text: str, dialect: Dialect) -> Notation:
    if dialect is WOODS and _is_maclisp(text):
        return lexer.MACLISP
    if dialect.notation.dollar and (switches := lexer.dollar_switches(text)):
        return dialect.notation._replace(dollar_switches=tuple(switches.values()))
    return dialect.notation
