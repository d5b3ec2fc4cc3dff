"""The shape of the arc or call being typed, and which part of it the cursor is at."""

from __future__ import annotations

import re
from typing import NamedTuple

from atn_core.frontends.registry import front_end_of
from atn_core.ide.completion.cursor_context import OpenList, Slot, site_at
from atn_core.ide.english.descriptions import comment_above, signature_of
from atn_core.ide.english.markdown import plain
from atn_core.ide.symbols.cursor import Cursor
from atn_core.lisp.behaviour import MOVES
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.values import sym
from atn_core.model.grammar import Grammar

_PARAMETER = re.compile(r"(?<= )(?:\([^()]*\)|\[[^]]*\]|[^\s()]+)")
_NEXT_HEAD = re.compile(r"[ (]*([^\s()]+)")
_CALLS = (Slot.FORM, Slot.HELD, Slot.REGISTER, Slot.DEFINITION)


class Signature(NamedTuple):
    label: str
    doc: str
    #: Where each parameter stands in the label.
    parameters: list[tuple[int, int]]
    active: int | None


def signature_at(cursor: Cursor) -> Signature | None:
    site = None if cursor.comment else site_at(cursor)
    for inside in reversed(site.lists if site else ()):
        if found := _declaration(cursor.grammar, inside):
            label, doc = found
            matches = [m for m in _PARAMETER.finditer(label) if not m[0].startswith("&")]
            active = _active(label, matches, inside, cursor)
            return Signature(label, doc, [match.span() for match in matches], active)
    return None


def _declaration(grammar: Grammar, inside: OpenList) -> tuple[str, str] | None:
    head, dialect = inside.head, grammar.dialect
    if inside.slot is Slot.ARC:
        arc_type = dialect.arc_types.get(head)
        return (arc_type.signature, arc_type.doc) if arc_type else None
    if inside.slot not in _CALLS or (
        inside.slot is Slot.DEFINITION and sym(head) in grammar.states
    ):
        return None
    if function := grammar.functions.get(sym(head)):
        return signature_of(function), plain(comment_above(function.node))
    if inside.slot is Slot.DEFINITION and (form := front_end_of(dialect).forms.get(head)):
        return form.signature, form.doc
    operator = find_operator(head, dialect.operators)
    return (operator.signature, operator.doc) if operator else None


def _active(
    label: str, matches: list[re.Match[str]], inside: OpenList, cursor: Cursor
) -> int | None:
    names, given = [match[0] for match in matches], len(inside.items) - 1
    repeated = [
        number
        for number, match in enumerate(matches)
        if match[0].endswith("…") or label[: match.start()].lower().endswith(("&rest ", "&body "))
    ]
    if not repeated or given < repeated[0]:
        return given if given < len(names) else None
    following = _NEXT_HEAD.match(cursor.source.text, cursor.offset)
    operator = following and find_operator(following[1].upper(), cursor.grammar.dialect.operators)
    if "destination" in names and operator and operator.control in MOVES:
        return names.index("destination")
    # In a CALL, the first bare name after the test is the register, and actions follow it.
    has_register = any(item != "(" for item in inside.items[1 + repeated[0] :])
    return repeated[-1] if has_register else repeated[0]
