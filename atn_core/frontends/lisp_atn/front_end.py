"""How ATNs written in Lisp meet the rest of the toolchain."""

import os

from atn_core.frontends.front_end import FrontEnd, lazily
from atn_core.frontends.lisp_atn.defining_forms import DEFINING_FORMS
from atn_core.frontends.lisp_atn.definitions import read_definitions
from atn_core.frontends.lisp_atn.dialects import (
    ANT,
    GATN,
    GATN_1982,
    PLANES,
    WOODS,
    detect,
    read_lisp,
)
from atn_core.frontends.lisp_atn.editions import evident_edition

FRONT_END = FrontEnd(
    name="atn",
    title="Lisp",
    extensions=(".atn",),
    dialects=(PLANES, ANT, WOODS, GATN),
    detect=lambda text, path: detect(text),
    read=read_lisp,
    lower=read_definitions,
    forms=DEFINING_FORMS,
    format=lazily(f"{__package__}.formatter", "format_lisp"),
    editions=(GATN, GATN_1982),
    evident_edition=evident_edition,
    starters=os.path.join(os.path.dirname(__file__), "starters"),
)
