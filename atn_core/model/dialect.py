"""The small record of differences that makes a dialect, and how an arc type is declared."""

from __future__ import annotations

from collections.abc import Mapping
from enum import IntEnum, auto
from typing import NamedTuple

from atn_core.lisp.operator import Operator
from atn_core.syntax.lexer import Notation


class Label(IntEnum):
    """What stands second in an arc."""

    WORDS = auto()
    CATEGORIES = auto()
    ROOTS = auto()
    PHRASE = auto()
    STATE = auto()
    STATE_AND_FORM = auto()  # GATN's `(state [form])`
    VALUE = auto()
    HELD = auto()
    FAILURE = auto()
    NAME = auto()  # a note to the reader
    ARCS = auto()  # no label or test; all the rest are arcs


class ArcType(NamedTuple):
    name: str
    #: The engine's name for its behaviour: MEM is a WRD, and GROUP a SELECT.
    kind: str
    label: Label
    signature: str
    doc: str
    example: str
    needs_destination: bool = True


class Dialect(NamedTuple):
    name: str
    title: str
    notation: Notation
    arc_types: Mapping[str, ArcType]
    #: What its grammars can call besides Lisp's own operators.
    operators: Mapping[str, Operator]
    #: NULLR is true of a register that was never set, not only of one set to NIL.
    nullr_when_unset: bool = True
    #: Shapiro's input buffer (section 4 of his paper), and what goes with it in SNePS: words are
    #: strings, results of PUSH and VIR go on the buffer, and the last action names the next state.
    has_buffer: bool = False
    #: An arc without a test is never taken.
    requires_test: bool = False
    #: A state defined twice has the later arcs and then the earlier, not the later alone.
    merges_states: bool = False
    #: A bare symbol in an arc's test or an action's value is a register.
    bare_registers: bool = False
    #: States and arcs are generated, so messages speak of networks and show the source text.
    is_generated: bool = False
