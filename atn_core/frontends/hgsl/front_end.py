"""How HGSL meets the rest of the toolchain."""

import os

from atn_core.frontends.front_end import FrontEnd, lazily
from atn_core.frontends.hgsl.dialect import HGSL, KEYWORDS
from atn_core.frontends.hgsl.missing_end_grammar import missing_end_grammar
from atn_core.frontends.lisp_atn import dialects as lisp
from atn_core.frontends.lisp_atn.defining_forms import DEFINING_FORMS
from atn_core.model.dialect import Dialect

_EXTENSION = ".hgsl"
# Its top-level Lisp defines no states, so a form that does is the surer sign.
_SIGNS = (*lisp.SURE_SIGNS, (HGSL, r"net-def\s+#"))


def _detect(text: str, path: str) -> Dialect | None:
    if path.lower().endswith(_EXTENSION):
        return HGSL
    return lisp.detect(text, _SIGNS) if "net-def" in text.lower() else None


FRONT_END = FrontEnd(
    name="hgsl",
    title="HGSL",
    extensions=(_EXTENSION,),
    dialects=(HGSL,),
    detect=_detect,
    read=lambda source, dialect, old: lazily(f"{__package__}.reader", "read_hgsl")(source),
    lower=lazily(f"{__package__}.networks", "read_networks"),
    forms=DEFINING_FORMS | KEYWORDS,
    format=lazily(f"{__package__}.formatter", "format_hgsl"),
    starters=os.path.join(os.path.dirname(__file__), "starters"),
    rules={"missing-end-grammar": missing_end_grammar},
    export=lazily(f"{__package__}.export", "to_atn"),
    expression=lazily(f"{__package__}.expressions", "expression_of"),
    extend=lazily(f"{__package__}.extending", "extend_expression"),
    splice=lazily(f"{__package__}.extending", "splice"),
    define=lazily(f"{__package__}.extending", "define"),
    explain=lazily(f"{__package__}.hover", "explain"),
    complete=lazily(f"{__package__}.typing_aids", "wanted"),
    indent=lazily(f"{__package__}.typing_aids", "indentation"),
    lisp_calls=lazily(f"{__package__}.typing_aids", "lisp_calls"),
)
