"""The five dialects, and telling them apart."""

import re

import atn_core.lisp.library  # noqa: F401 (fills the table that every dialect builds on)
from atn_core.actions import (
    buildq,
    control,
    defining,
    englex,
    gatn,
    invoking,
    registers,
    snepsul,
    tracing,
    variants,
    words,
)
from atn_core.errors import AtnError
from atn_core.frontends.lisp_atn.arc_types import GATN_ARCS, HGSL_ARCS, PLANES_ARCS, WOODS_ARCS
from atn_core.lisp.maclisp import MACLISP
from atn_core.model.dialect import Dialect, Terms
from atn_core.model.input_policy import BUFFER
from atn_core.syntax import lexer
from atn_core.syntax.lexer import Notation

_FININ = registers.ACTIONS | control.ACTIONS | words.ACTIONS | buildq.ACTIONS | tracing.ACTIONS
_FININ |= defining.ACTIONS | invoking.ACTIONS
_SNEPS = gatn.ACTIONS | snepsul.ACTIONS | englex.ACTIONS

PLANES = Dialect(
    "planes", "PLANES", lexer.PLANES, PLANES_ARCS, MACLISP | _FININ, nullr_when_unset=False
)
ANT = Dialect("ant", "ANT", lexer.PLANES, PLANES_ARCS, _FININ | variants.ANT)
WOODS = Dialect(
    "woods", "Woods notation", lexer.PLANES, WOODS_ARCS, MACLISP | _FININ | variants.WOODS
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
)
HGSL = Dialect(
    "hgsl",
    "HGSL",
    lexer.PLANES,
    HGSL_ARCS,
    _FININ,
    terms=Terms(state="network", leads_to="calls", recurs="calls"),
    network_mark="#",
    name_pattern=r"[^\s{};/<>()!+*#-][^\s{};/<>()!]*",
    has_registers=False,
    network_stub="NET-DEF {name}\n  {{ {bare} }}",
    is_generated=True,
)
DIALECTS = {dialect.name: dialect for dialect in (PLANES, ANT, WOODS, GATN, HGSL)}

_END = r"(?![^\s()])"
_COMMENT_OR_STRING = re.compile(r'/;|\\.|;[^\r\n]*|"[^"\r\n]*"|#\|.*?\|#', re.DOTALL)
_AFTER_OPEN = re.compile(r"\(\s+")
_DEFINEG = re.compile(rf"^[ \t\f]*\(\s*defineg(?:-grammar)?{_END}", re.IGNORECASE | re.MULTILINE)
_NO_DOLLAR = re.compile(r"\(\s*dollarmacro\s+nil\s*\)", re.IGNORECASE)
_SIGNS = (
    (PLANES, rf"\((?:defatn|defstate|defarc){_END}"),
    (WOODS, rf"\(defineg(?:-grammar)?{_END}"),
    (HGSL, r"net-def\s+#"),
    (GATN, r"\(\^\^"),
    (ANT, rf"\((?:ds|dw|definenetwork|loaddict|to\*){_END}"),
    (GATN, r"\((?:r?call\s+[^\s()]+[\s(]|(?:group|to)\s*\(|(?:geta|overlap|ctgy)[\s(])"),
    (GATN, r"\*parse-trees\*|\#\d?!\(|\((?:verbize|wordize|findorbuild)[\s(]"),
)


def dialect_named(name: str) -> Dialect:
    if name.lower() not in DIALECTS:
        raise AtnError(f"no dialect is named {name}; the dialects are {', '.join(DIALECTS)}")
    return DIALECTS[name.lower()]


def detect(text: str, path: str = "") -> Dialect | None:
    """The dialect that the text shows signs of. None for bare states, which show none."""
    if path.lower().endswith(".hgsl"):
        return HGSL
    # Blanks beside a parenthesis must not count, or formatting could change the dialect.
    code = _AFTER_OPEN.sub("(", _COMMENT_OR_STRING.sub(" ", text).lower())
    return next((dialect for dialect, sign in _SIGNS if re.search(sign, code)), None)


def is_maclisp(text: str) -> bool:
    lowered = text.lower()
    return "defineg" in lowered and bool(_DEFINEG.search(lowered.replace("\r", "\n")))


def notation_of(text: str, dialect: Dialect) -> Notation:
    if dialect is WOODS and is_maclisp(text):
        return lexer.MACLISP
    if dialect.notation.dollar and _NO_DOLLAR.search(text):
        return dialect.notation._replace(dollar=False)
    return dialect.notation
