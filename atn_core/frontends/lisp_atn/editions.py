"""Tells a grammar for the SNePS of Shapiro's paper from one for SNePS 2.8."""

import re
from collections.abc import Iterator, Sequence

from atn_core.frontends.lisp_atn.dialects import GATN, GATN_1982, without_remarks
from atn_core.model.dialect import Dialect
from atn_core.semnet.snepsul import COMMANDS

_MAY_BE_1982 = re.compile(r"[\s(](?:%[a-z]|\*[a-z][^\s()]*+(?<!\*))|deduce|wrdize", re.IGNORECASE)
_ONLY_2_8 = re.compile(
    r"\(\s*(?:[\w-]+::?)?assert\s|#\d?!|\)\s*!|\(\s*!\s*[(*]|\*parse-trees\*|sneps::"
)
_DEDUCES = re.compile(r"\(\s*deduce\s")
_BUILDS = re.compile(r"\(\s*(?:findor)?build\s")
_WRDIZE = re.compile(r"\(\s*wrdize\s")
_TOKEN = re.compile(r"['`]?\(|\)|[^\s()]+")
_VARIABLE = re.compile(r"[%*][a-z](?:.*[^*])?")
_PARAMETERS = re.compile(r"(?:lambda|def(?:un|macro)\s+[^\s()]+)\s*\(([^()]*)")
# What follows one of these is a name or a label, and is not evaluated.
_NAMES_NEXT = (
    "set",
    "def",
    "add",
    "send",
    "lift",
    "getr",
    "wrd",
    "cat",
    "vir",
    "push",
    "to",
    "jump",
)


def evident_edition(dialect: Dialect, texts: Sequence[str]) -> Dialect:
    """The paper's, if the grammar has nothing of 2.8's own and something that fails there."""
    if dialect is not GATN or not any(map(_MAY_BE_1982.search, texts)):
        return dialect
    code = "\n".join(without_remarks(text, string='"') for text in texts).lower()
    if _ONLY_2_8.search(code):
        return dialect
    asks_for_the_unasserted = _DEDUCES.search(code) and _BUILDS.search(code)
    is_likely = '"' not in code and (asks_for_the_unasserted or _WRDIZE.search(code))
    return GATN_1982 if is_likely or _has_bare_variable(code) else dialect


def _has_bare_variable(code: str) -> bool:
    """`%x` or `*now` outside a command, where to 2.8 it is a Lisp variable that nothing sets."""
    read: set[str] = set()
    named: set[str] = set()
    parameters = " ".join(_PARAMETERS.findall(code)).split()
    for token, before, is_lisp in _atoms(code):
        if _VARIABLE.fullmatch(token):
            is_label = len(before) == 1 and before[0].startswith(_NAMES_NEXT)
            if is_label or not before or token in parameters:
                named.add(token)
            elif is_lisp:
                read.add(token)
    return bool(read - named)


def _atoms(code: str) -> Iterator[tuple[str, list[str], bool]]:
    """Each with what stands before it in its list, and whether Lisp would evaluate it."""
    lists: list[tuple[list[str], bool]] = [([], False)]
    for token in _TOKEN.findall(code):
        before, is_lisp = lists[-1]
        if token == ")":
            del lists[max(1, len(lists) - 1) :]
            continue
        if token.endswith("("):
            is_data = token != "(" or before == ["wrd"]
            lists.append(([], (is_lisp or len(lists) == 1) and not is_data))
        else:
            if not before and (token == "^" or token.upper() in COMMANDS):
                lists[-1] = (before, token == "^")
            yield token, before, is_lisp
        before.append(token)
