"""LUNAR's arcs, operators and defining forms."""

from __future__ import annotations

from atn_core.engine.lunar import LUNAR_VARIABLES, LunarInterpreter
from atn_core.frontends.front_end import Defines, DefiningForm
from atn_core.frontends.lisp_atn import arc_types
from atn_core.frontends.lisp_atn.defining_forms import DEFINING_FORMS
from atn_core.lexicon.lunar import LunarLexicon
from atn_core.lisp.maclisp import MACLISP
from atn_core.model.dialect import Dialect
from atn_core.operators import ant_and_woods, buildq, control, lunar, registers, tracing, words
from atn_core.syntax import lexer

_CAT = arc_types.CAT._replace(
    first_sense_only=True,
    doc="Taken when the current word can be of this category and the test is true. `*` is the "
    "word's root. Its further senses are tried after all the other arcs of the state.",
)
_VIR = arc_types.VIR._replace(
    doc="Takes the newest held item that starts with this category and passes the test, as if it "
    "stood here in the input. `*` is the item. No other is tried."
)
_PUSH = arc_types.PUSH._replace(
    doc="If the test is true, runs the network that starts at the state, one level down. Leading "
    "SENDRs and `(! …)` actions run first. When that level pops, `*` is its value and the rest run."
)
_ARCS = {
    **{name: arc_types.WOODS_ARCS[name] for name in ("WRD", "MEM", "TST", "JUMP", "POP", "SPOP")},
    **{each.name: each for each in (_CAT, _VIR, _PUSH)},
}
_COMMON = registers.ACTIONS | control.ACTIONS | words.ACTIONS | ant_and_woods.WOODS
_SHARED = ("ADDL", "ADDR", "SENDR", "SENDRQ", "TO", "JUMP", "ABORT", "!", "CAT", "NEXTWRD", "NOR")

LUNAR = Dialect(
    "lunar",
    "LUNAR",
    lexer.MACLISP,
    _ARCS,
    MACLISP
    | {name: _COMMON[name] for name in _SHARED}
    | buildq.ACTIONS
    | tracing.ACTIONS
    | lunar.ACTIONS,
    lexicon=LunarLexicon,
    interpreter=LunarInterpreter,
    variables=LUNAR_VARIABLES,
    sends_lead=True,
    conjunction="on",
)

FORMS = DEFINING_FORMS | {
    "DEFINEV": DefiningForm(
        Defines.CODE,
        "(definev (variable value)…)",
        "Gives variables unevaluated values. MORPHTABLE is the table of suffixes.",
        ("lunar",),
        "(${1:variable} ${2:value})",
    ),
    "DEFINEDICT": DefiningForm(
        Defines.LISTED_ENTRIES,
        "(definedict (word property value…)…)",
        "Defines words. The entries of the lexicon files lie over these, a property at a time.",
        ("lunar",),
        "(${1:word} ${2:n} ${3:-s})",
    ),
}
