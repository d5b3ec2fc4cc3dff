"""What belongs at the cursor. It goes by the tokens before it, as the form is often half typed."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from atn_core.frontends.front_end import Defines
from atn_core.frontends.registry import front_end_of
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.lexicon_names import PROPERTIES
from atn_core.lexicon.formats import DEFINERS
from atn_core.lisp.behaviour import Control
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import Role
from atn_core.lisp.values import sym
from atn_core.model.dialect import ArcType, Label
from atn_core.model.grammar import Grammar, State
from atn_core.syntax import lexer
from atn_core.syntax.atoms import fold


class Slot(Enum):
    NOTHING = auto()
    DEFINITION = auto()  # a top-level form
    STATES = auto()  # a state with its arcs, or a list of such
    ARC = auto()
    FORM = auto()
    CLAUSE = auto()  # a list of forms
    BINDINGS = auto()
    BINDING = auto()
    STATE = auto()
    PUSHED = auto()  # a state, and likely the entry of a network
    FAILURE = auto()
    REGISTER = auto()
    FUNCTION = auto()
    WORD = auto()
    CATEGORY = auto()
    FEATURE = auto()
    HELD = auto()
    ENTRY = auto()  # this and the rest are of lexicons
    PROPERTY = auto()
    PARADIGM = auto()  # or, in parentheses, a root and its features
    SENSE = auto()
    PAIR = auto()


_LABELS = {
    Label.WORDS: Slot.WORD,
    Label.ROOTS: Slot.WORD,
    Label.PHRASE: Slot.WORD,
    Label.CATEGORIES: Slot.CATEGORY,
    Label.STATE: Slot.STATE,
    Label.STATE_AND_FORM: Slot.STATE,
    Label.VALUE: Slot.FORM,
    Label.HELD: Slot.HELD,
    Label.FAILURE: Slot.FAILURE,
}
_ROLES = {
    **dict.fromkeys([Role.READ, Role.SET, Role.UPDATE, Role.SEND, Role.LIFT], Slot.REGISTER),
    **dict.fromkeys([Role.WORDS, Role.ROOTS], Slot.WORD),
    **dict.fromkeys([Role.DATUM, Role.TEMPLATE, Role.PARAMETERS, Role.LEVEL], Slot.NOTHING),
    **dict.fromkeys([Role.ITERATION, Role.CASE], Slot.BINDING),
    Role.STATE: Slot.STATE,
    Role.CATEGORIES: Slot.CATEGORY,
    Role.FEATURE: Slot.FEATURE,
    Role.HELD: Slot.HELD,
    Role.FAILURE: Slot.FAILURE,
    Role.FUNCTION: Slot.FUNCTION,
    Role.CLAUSE: Slot.CLAUSE,
    Role.BINDINGS: Slot.BINDINGS,
}
#: What each item of a list is, where the list's head makes no difference.
_ITEMS = {
    **{slot: slot for slot in (Slot.WORD, Slot.CATEGORY, Slot.FEATURE)},
    Slot.CLAUSE: Slot.FORM,
    Slot.BINDINGS: Slot.BINDING,
    Slot.SENSE: Slot.PAIR,
}
#: In these places a name is expected, but a list is a call that computes one.
_COMPUTABLE = (Slot.REGISTER, Slot.FUNCTION, Slot.FAILURE)


@dataclass
class OpenList:
    """A list that the cursor is inside. `items` are those before it; a list counts as "("."""

    start: int
    slot: Slot
    items: list[str] = field(default_factory=list)

    @property
    def head(self) -> str:
        return self.items[0] if self.items else ""


class Site(NamedTuple):
    lists: list[OpenList]
    #: What the item at the cursor should be, where it starts, and the mark before it.
    slot: Slot
    start: int
    prefix: str

    @property
    def is_head(self) -> bool:
        return bool(self.lists) and not self.lists[-1].items and not self.prefix


def site_at(cursor: Cursor) -> Site | None:
    """None where the text is not Lisp. Not for use in a comment."""
    text, offset, notation = cursor.source.text, cursor.offset, cursor.document.notation
    if isinstance(notation, lexer.Notation):
        start, outermost = _anchor(cursor)
        return _scan(cursor, notation, start, outermost, [])
    calls, form = front_end_of(cursor.grammar.dialect).lisp_calls, cursor.latest_form
    for start, closer in calls(text, form.start if form else 0, offset) if calls else ():
        site = _scan(cursor, lexer.PLANES, start + 1, Slot.NOTHING, [OpenList(start, Slot.FORM)])
        if site.lists and not any(item.endswith(closer) for item in site.lists[0].items[1:]):
            return site
    return None


def _anchor(cursor: Cursor) -> tuple[int, Slot]:
    """Where to start reading, and what stands there: the latest state, or else top-level form."""
    offset, index = cursor.offset, cursor.index
    outermost = Slot.ENTRY if index.is_lexicon(cursor.document) else Slot.DEFINITION
    if (form := cursor.latest_form) is None:
        return 0, outermost
    states = [owner for owner in index.by_block.get(form.block, ()) if isinstance(owner, State)]
    inner = [s.node.start for s in states if s.node is not form and s.node.start < offset]
    if inner and (offset < form.end or form.block.faults):
        return max(inner), Slot.STATES
    return form.start, outermost


def _scan(
    cursor: Cursor, notation: lexer.Notation, start: int, outermost: Slot, lists: list[OpenList]
) -> Site:
    text, offset, prefix = cursor.source.text, cursor.offset, ""

    def slot_here() -> Slot:
        return _slot_in(cursor.grammar, lists[-1], notation) if lists else outermost

    for kind, begin, end in lexer.scan(text, notation, start, offset):
        token = text[begin:end]
        if end == offset and kind in (lexer.ATOM, lexer.BROKEN):
            return Site(lists, slot_here(), begin, prefix)
        if kind == lexer.OPEN:
            slot = slot_here()
            is_data = prefix in ("'", "`") and slot in (Slot.FORM, Slot.HELD)
            lists.append(OpenList(begin, Slot.NOTHING if is_data else slot))
        elif kind not in (lexer.PREFIX, lexer.COMMENT) and lists:
            if kind == lexer.CLOSE:
                del lists[0 if token == "]" else -1 :]
            if lists:
                lists[-1].items.append("(" if kind == lexer.CLOSE else fold(token))
            elif outermost is Slot.NOTHING:
                break
        prefix = token if kind == lexer.PREFIX else ""
    return Site(lists, slot_here(), offset, prefix)


def _slot_in(grammar: Grammar, inside: OpenList, notation: lexer.Notation) -> Slot:
    """What the next item of a list should be. For its head, that is what the list is."""
    slot, count = inside.slot, len(inside.items)
    if slot in _ITEMS:
        return _ITEMS[slot]
    if slot is Slot.ENTRY or (slot is Slot.DEFINITION and inside.head in DEFINERS):
        return _in_entry(inside, notation)
    if slot is Slot.PARADIGM:
        return Slot.FEATURE if count else Slot.WORD
    if slot is Slot.PAIR:
        values = {"CTGY": Slot.CATEGORY, "ROOT": Slot.WORD}
        return values.get(inside.head, Slot.NOTHING) if count else Slot.FEATURE
    if slot is Slot.BINDING or (slot is Slot.STATE and _has_state_and_form(grammar)):
        return Slot.FORM if count else Slot.STATE if slot is Slot.STATE else Slot.NOTHING
    if slot is Slot.HELD and find_operator(inside.head, grammar.dialect.operators) is None:
        return Slot.NOTHING if count else Slot.FORM
    if not count or slot is Slot.NOTHING:
        return Slot.FORM if slot in (*_COMPUTABLE, Slot.STATE) else slot
    if slot is Slot.ARC:
        return _in_arc(grammar.dialect.arc_types.get(inside.head), inside)
    if slot in (Slot.STATES, Slot.DEFINITION):
        return _in_definition(grammar, inside)
    return _in_call(grammar, inside)


def _has_state_and_form(grammar: Grammar) -> bool:
    return any(each.label is Label.STATE_AND_FORM for each in grammar.dialect.arc_types.values())


def _in_definition(grammar: Grammar, inside: OpenList) -> Slot:
    head, count = inside.head, len(inside.items)
    form = front_end_of(grammar.dialect).forms.get(head)
    defines = form.defines if form else None
    if defines in (Defines.STATE, Defines.ARC):
        return Slot.ARC if count > 1 else Slot.NOTHING
    if inside.slot is Slot.STATES:
        if head.startswith("DEFAULT-REGISTER"):
            return Slot.BINDING
        return Slot.STATES if head == "(" else Slot.ARC
    if defines is Defines.NETWORK:
        return Slot.STATES if count > 1 else Slot.NOTHING
    if defines is Defines.STATE_OR_STATES and inside.items[1:2] not in ([], ["("]):
        return Slot.ARC
    if defines in (Defines.STATE_OR_STATES, Defines.STATES, Defines.LISTED_STATES):
        return Slot.STATES
    if defines is Defines.START:
        return Slot.PUSHED if count == 1 else Slot.FORM
    if defines is Defines.INTERRUPT:
        return Slot.WORD if count == 1 else Slot.FUNCTION
    is_call = find_operator(head, grammar.dialect.operators) or sym(head) in grammar.functions
    if sym(head) in grammar.states or not (is_call or form):
        return Slot.ARC
    return _in_call(grammar, inside)


def _in_arc(arc_type: ArcType | None, inside: OpenList) -> Slot:
    if arc_type and arc_type.label is Label.ARCS:
        return Slot.ARC
    if arc_type and arc_type.names_next and len(inside.items) == 2:
        return Slot.STATE
    if arc_type is None or len(inside.items) > 1:
        return Slot.FORM
    if arc_type.control is Control.DESCEND:
        return Slot.PUSHED
    return _LABELS.get(arc_type.label, Slot.NOTHING)


def _in_call(grammar: Grammar, inside: OpenList) -> Slot:
    operator = find_operator(inside.head, grammar.dialect.operators)
    if operator is None:
        return Slot.FORM
    if (
        operator.takes(Role.TEMPLATE)
        and len(inside.items) > 1
        and not grammar.dialect.bare_registers
    ):
        return Slot.REGISTER
    return _ROLES.get(operator.role(len(inside.items) - 1), Slot.FORM)


def _in_entry(inside: OpenList, notation: lexer.Notation) -> Slot:
    items = inside.items[inside.head in DEFINERS :]
    if not items or inside.head in ("(", "DEFP", "DEFSUB"):
        return Slot.NOTHING if inside.head == "DEFW" or not inside.items else Slot.WORD
    if inside.head == "DW":
        return {1: Slot.CATEGORY, 2: Slot.FEATURE}.get(len(items), Slot.WORD)
    if notation == lexer.SNEPS and inside.slot is Slot.ENTRY:
        return Slot.SENSE
    if len(items) % 2:
        return Slot.PROPERTY
    if items[-1] in PROPERTIES:
        return Slot.FEATURE if items[-1] == "FEATURES" else Slot.WORD
    return Slot.PARADIGM
