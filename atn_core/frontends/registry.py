"""The notations that the toolchain reads, and their dialects."""

import importlib
import re

from atn_core.base.errors import AtnError
from atn_core.frontends.front_end import FrontEnd
from atn_core.model.dialect import Dialect

FRONT_ENDS: list[FrontEnd] = []
DIALECTS: dict[str, Dialect] = {}
_BY_DIALECT: dict[str, FrontEnd] = {}


def register(module: str) -> None:
    """Adds a module's `FRONT_END`. Other modules copy from these tables as they are imported."""
    front_end: FrontEnd = importlib.import_module(module).FRONT_END
    FRONT_ENDS.append(front_end)
    for dialect in front_end.dialects:
        DIALECTS[dialect.name], _BY_DIALECT[dialect.name] = dialect, front_end


register("atn_core.frontends.lisp_atn.front_end")
register("atn_core.frontends.graham.front_end")
register("atn_core.frontends.lunar.front_end")
register("atn_core.frontends.hgsl.front_end")


def front_end_of(dialect: Dialect) -> FrontEnd:
    return _BY_DIALECT[dialect.name]


def keyword_pattern() -> str:
    """A regular expression for what begins a definition in the notations that are not Lisp."""
    forms = (pair for front_end in FRONT_ENDS for pair in front_end.forms.items())
    keywords = [re.escape(name) for name, form in forms if form.defines is None]
    return rf"(?:{'|'.join(keywords)})\s"


def dialect_named(name: str) -> Dialect:
    if name.lower() not in DIALECTS:
        raise AtnError(f"no dialect is named {name}; the dialects are {', '.join(DIALECTS)}")
    return DIALECTS[name.lower()]


def detect(text: str, path: str = "") -> Dialect | None:
    """The dialect that a file shows signs of. None for bare states, which show none.

    Lisp is asked last, as the other notations may have Lisp inside them.
    """
    return next(filter(None, (each.detect(text, path) for each in reversed(FRONT_ENDS))), None)
