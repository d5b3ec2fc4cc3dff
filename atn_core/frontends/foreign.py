"""Recognises a file in a notation that no front end reads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from atn_core.base.spelling import closest, did_you_mean
from atn_core.frontends.lisp_atn.arc_types import ALL_ARC_NAMES
from atn_core.frontends.registry import FRONT_ENDS
from atn_core.lisp.values import is_keyword
from atn_core.model.grammar import UNKNOWN_NOTATION, Grammar, Problem, State
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document

_NAME = r"[^\s()]++"
_OTHER_DEFATN = "a DEFATN notation other than that of PLANES"
#: Each notation, and a sign of it whose group is the place to report. The first to match counts.
NOTATIONS = {
    "the network notation of Gazdar and Mellish": (rf"[(\[](from\s+{_NAME}\s+to\s+{_NAME}\s+by)\s"),
    _OTHER_DEFATN: rf"\((defatn)\s+{_NAME}\s+(?:{_NAME}\s+)?:",
    "Prolog's notation for networks": r"^(arc)\(\w+ *,.*\) *(?:\.|:-)",
    "Prolog's notation for definite clause grammars": r"^[a-z]\w*+(?:\(.*\))? *(-->)",
    "NLTK's notation for context-free grammars": r"^[ \t]*\w[\w/^-]*(?:\[.*\])?[ \t]+(->)\s",
    "a notation for context-free rules in Lisp": rf"\({_NAME}\s+(--?>)\s",
    "BNF": r"^[ \t]*<?[\w-]++>?[ \t]*(::=)",
}
_COMMENT = re.compile(r";[^\r\n]*")
_STATES_SAMPLED, _CHARACTERS_SEARCHED = 50, 100_000
#: Fewer than this many of a thing may be slips.
_HABIT = 3


def foreign_files(grammar: Grammar) -> Iterator[Problem]:
    """A file is suspect only if most of its states are strange, or if the grammar has none."""
    states: dict[object, list[State]] = {document.source: [] for document in grammar.documents}
    for state in grammar.definitions:
        states[state.node.block.source].append(state)
    for document in grammar.documents:
        sample = states[document.source][:_STATES_SAMPLED]
        strange = [state for state in sample if _is_strange(state, grammar)]
        is_suspect = not grammar.definitions or 2 * len(strange) > len(sample)
        if is_suspect and (found := _known(document) or _unknown(document, strange, grammar)):
            yield found


def _is_strange(state: State, grammar: Grammar) -> bool:
    if state.network and any(is_keyword(item.value) for item in state.network.node.items[2:4]):
        return True
    arcs = map(grammar.resolve, state.arcs)
    has_ours = any(arc.type or str(arc.node.head) in ALL_ARC_NAMES for arc in arcs)
    is_written = bool(state.arcs) and not state.is_lowered
    return is_written and (_has_definer(state, grammar) or not has_ours)


def _has_definer(state: State, grammar: Grammar) -> bool:
    """`(def-node s arc…)` reads as a state DEF-NODE whose first arc is a name."""
    name = state.arcs[0].node.symbol if state.arcs else None
    return bool(name) and name not in grammar.named_arcs


def _known(document: Document) -> Problem | None:
    text = document.source.text[:_CHARACTERS_SEARCHED]
    code = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
    for title, sign in NOTATIONS.items():
        if match := re.search(sign, code, re.IGNORECASE | re.MULTILINE):
            return _problem(Span(document.source, *match.span(1)), title)
    return None


def _unknown(document: Document, strange: Sequence[State], grammar: Grammar) -> Problem | None:
    atoms = [node for node in document.forms if not node.is_list]
    if len(atoms) >= _HABIT and 2 * len(atoms) > len(document.forms) and not strange:
        known = " or ".join(front_end.title for front_end in FRONT_ENDS)
        return _problem(atoms[0].span, f"a notation other than {known}")
    if document.faults or not grammar.has_all_parts:
        return None  # either makes our own states look strange
    defined = [state.name_node for state in strange if _has_definer(state, grammar)]
    if len({node.value for node in defined}) < len(defined):
        hint = did_you_mean(closest(str(defined[0].value), ["DEFSTATE"]))
        title = f"a notation that defines states with {defined[0].value}"
        return _problem(defined[0].span, title, hint)
    if sum(len(state.arcs) for state in strange) >= _HABIT and not defined:
        if network := strange[0].network:
            return _problem(network.node.items[0].span, _OTHER_DEFATN)
        return _problem(strange[0].name_node.span, "a notation with arcs of its own")
    return None


def _problem(span: Span, title: str, hint: str = "") -> Problem:
    return Problem(UNKNOWN_NOTATION, span, f"this file is in {title}, which is not supported{hint}")
