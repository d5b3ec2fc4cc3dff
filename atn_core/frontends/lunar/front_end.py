"""How LUNAR's notation meets the rest of the toolchain."""

import os
from collections.abc import Sequence

from atn_core.base.errors import AtnError
from atn_core.frontends.front_end import FrontEnd, lazily
from atn_core.frontends.lisp_atn.dialects import read_lisp
from atn_core.frontends.lunar.dialect import FORMS, LUNAR


def _recognise(names: Sequence[str]) -> dict[str, str | list[str]] | None:
    """LUNAR's files are named as on ITS, with a version for an extension. The latest are taken."""
    parts = (name.rpartition(".") for name in names)
    versions = sorted(
        (int(end), stem, stem + dot + end) for stem, dot, end in parts if end.isdecimal()
    )
    latest = {stem.lower(): name for _, stem, name in versions}
    if "+atn" not in latest:
        return None
    try:
        *helpers, lexicon = (latest[stem] for stem in ("+parse", "+lex", "+sem", "dict"))
    except KeyError as missing:
        wanted = f"{missing.args[0]} file"
        raise AtnError(
            f"{latest['+atn']} is LUNAR's grammar, but its {wanted} is not beside it"
        ) from None
    return {"file": latest["+atn"], "dialect": LUNAR.name, "include": helpers, "lexicon": [lexicon]}


FRONT_END = FrontEnd(
    name="atn",
    title=LUNAR.title,
    extensions=(),
    dialects=(LUNAR,),
    # Files in its style that name no dialect are Woods's, and need none of its helpers.
    detect=lambda text, path: None,
    read=read_lisp,
    lower=lazily(f"{__package__}.definitions", "read_definitions"),
    forms=FORMS,
    format=lazily("atn_core.frontends.lisp_atn.formatter", "format_lisp"),
    starters=os.path.join(os.path.dirname(__file__), "starters"),
    recognise=_recognise,
)
