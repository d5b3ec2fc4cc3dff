"""A name where it stands, and what sort of thing it names."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from atn_core.ide.symbols.index import Owner
from atn_core.lisp.values import Value
from atn_core.model.uses import Use
from atn_core.syntax.source import Span


class Sort(Enum):
    STATE = "state"
    NETWORK = "network"
    REGISTER = "register"
    ARC = "named arc"
    FUNCTION = "function"
    VARIABLE = "variable"
    WORD = "word"
    CATEGORY = "category"
    FEATURE = "feature"
    HELD = "hold-list category"


class Access(Enum):
    DEFINES = auto()
    WRITES = auto()
    READS = auto()


class Mention(NamedTuple):
    sort: Sort
    name: Value
    span: Span
    access: Access = Access.READS
    #: None in a lexicon, a directive or an example.
    owner: Owner | None = None
    use: Use | None = None
