"""The small record of differences that makes a dialect, and how an arc type is declared."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import IntEnum, auto
from typing import Any, NamedTuple

from atn_core.lexicon.lexicon import Lexicon
from atn_core.lisp.behaviour import Control
from atn_core.lisp.evaluator import find_operator
from atn_core.lisp.operator import LISP, Operator
from atn_core.lisp.values import Symbol, Value
from atn_core.model.input_policy import SENTENCE, InputPolicy
from atn_core.syntax.lexer import Notation
from atn_core.syntax.tree import Node, to_value


class Label(IntEnum):
    """What stands second in an arc, and so how the arc matches."""

    WORDS = auto()
    CATEGORIES = auto()
    ROOTS = auto()
    PHRASE = auto()
    HELD = auto()
    # An arc with one of the rest matches anything, once.
    STATE = auto()
    STATE_AND_FORM = auto()  # GATN's `(state [form])`
    VALUE = auto()
    FAILURE = auto()
    NAME = auto()  # a note to the reader
    ARCS = auto()  # no label or test; all the rest are arcs


#: The labels that are compared with the words of the input.
WORD_LABELS = frozenset({Label.WORDS, Label.CATEGORIES, Label.ROOTS, Label.PHRASE})


class Handed(IntEnum):
    """What the level below gets to read, where a descending arc has a form and a register."""

    IN_FRONT = auto()  # the form's value in place of the current word, and then the rest
    ALONE = auto()  # only the form's value


class ArcType(NamedTuple):
    name: str
    control: Control
    label: Label
    signature: str
    doc: str
    example: str
    #: Once it has popped, the search never backs up into its level.
    is_final: bool = False
    #: It matches a word once, however many of the word's senses fit.
    first_sense_only: bool = False
    hands_down: Handed | None = None
    #: The state that it goes to stands after the label, where other arcs have a test.
    names_next: bool = False
    #: In plain words, what it matches and its steps, with slots as in an operator's `Behaviour`.
    #: They number the label, form and register, and `…` stands for the actions.
    asks: str = ""
    does: tuple[str, ...] = ("…",)

    @property
    def needs_destination(self) -> bool:
        return self.control is Control.ACT or self.control is Control.DESCEND

    @property
    def consumes(self) -> bool:
        """Whether advancing from it uses up a word. A held item or a lower level stands for one."""
        return self.label is not Label.HELD and self.control is not Control.DESCEND


class Terms(NamedTuple):
    """The words in which messages speak of what a grammar's author wrote."""

    #: What the author names and defines: "no network named #NP". Add "s" for the plural.
    state: str = "state"
    #: "nothing leads to the state X"
    leads_to: str = "leads to"
    #: "NP is pushed to from itself"
    recurs: str = "is pushed to from"


class Dialect(NamedTuple):
    name: str
    title: str
    notation: Notation
    arc_types: Mapping[str, ArcType]
    #: What its grammars can call besides Lisp's own operators.
    operators: Mapping[str, Operator]
    input: InputPolicy = SENTENCE
    #: Words are strings, whose case counts.
    keeps_case: bool = False
    #: NULLR is true of a register that was never set, not only of one set to NIL.
    nullr_when_unset: bool = True
    #: An arc without a test is never taken.
    requires_test: bool = False
    #: A state defined twice has the later arcs and then the earlier, not the later alone.
    merges_states: bool = False
    #: A bare symbol in an arc's test or an action's value is a register.
    bare_registers: bool = False
    terms: Terms = Terms()
    #: What begins a network's name and tells it from a category. It may be left off where only a
    #: network can be meant.
    network_mark: str = ""
    #: A regular expression for the name of a network, less its mark, or of a category. Empty where
    #: names are Lisp symbols.
    name_pattern: str = ""
    #: False if the author names no registers: the front end makes them up, to build its trees.
    has_registers: bool = True
    #: The text that defines a missing network, from `{name}` and `{bare}` (no mark).
    network_stub: str = ""
    #: Which version of its system it follows, where there are several. See `FrontEnd.editions`.
    edition: str = ""
    lexicon: type[Lexicon] = Lexicon
    #: A kind of interpreter with a search of its own, which is neither compiled nor pruned.
    interpreter: type[Any] | None = None
    #: Variables that the engine works out from the path, besides or in place of the usual ones.
    variables: Mapping[str, Callable[[Any], Value]] = {}
    #: Only the SENDRs that open a PUSH arc's actions run before it descends.
    sends_lead: bool = False
    #: The value of the `conjunction` setting where a grammar gives none.
    conjunction: str = "off"

    def operator(self, name: Symbol | None) -> Operator | None:
        return find_operator(name.name, self.operators) if name else None

    def operator_of(self, call: Node) -> Operator | None:
        """The operator that a form calls, where its arguments may choose Lisp's over ours."""
        operator = self.operator(call.head)
        if operator and operator.claims:
            forms = [to_value(argument) for argument in call.items[1:]]
            if not operator.claims(forms, lambda _: False, self.operators):
                return LISP[operator.shadows]
        return operator
