"""How Graham's notation meets the rest of the toolchain."""

import os
import re

from atn_core.frontends.front_end import FrontEnd, lazily
from atn_core.frontends.graham.dialect import FORMS, GRAHAM
from atn_core.frontends.lisp_atn import dialects as lisp
from atn_core.model.dialect import Dialect
from atn_core.syntax.source import Source

_EXTENSIONS = (".lisp", ".lsp", ".cl")
_DEFINER = re.compile("defnode|def-atn-node", re.IGNORECASE)
# Chapter 6 has a DEFNODE too, for twenty questions, so it takes an arc to tell.
_SIGN = rf"\((?:{_DEFINER.pattern})\s+[^\s()]+\s*\((?:cat|down|up|jump)[\s(`']"
_DIRECTIVE = re.compile(r'^[ \t]*;+[ \t]*atn:.*dialect[ \t]*=[ \t]*"?graham', re.I | re.MULTILINE)


def _detect(text: str, path: str) -> Dialect | None:
    if not text and path.lower().endswith(_EXTENSIONS):
        return GRAHAM
    return lisp.detect(text, (*lisp.SURE_SIGNS, (GRAHAM, _SIGN))) if _DEFINER.search(text) else None


def _claims(source: Source) -> bool:
    return _detect(source.text, "") is GRAHAM or bool(_DIRECTIVE.search(source.text))


FRONT_END = FrontEnd(
    name="atn",
    title=GRAHAM.title,
    extensions=(),
    shared_extensions=_EXTENSIONS,
    dialects=(GRAHAM,),
    detect=_detect,
    read=lisp.read_lisp,
    lower=lazily(f"{__package__}.definitions", "read_definitions"),
    forms=FORMS,
    format=lambda document: lazily("atn_core.frontends.lisp_atn.formatter", "format_lisp")(
        document, FORMS
    ),
    claims=_claims,
    starters=os.path.join(os.path.dirname(__file__), "starters"),
)
