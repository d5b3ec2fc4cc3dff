"""What one top-level form adds to a grammar."""

from __future__ import annotations

from dataclasses import dataclass, field

from atn_core.lexicon.entries import Dictionary
from atn_core.lisp.values import Symbol
from atn_core.model.grammar import Arc, Code, Interrupt, Network, Problem, State
from atn_core.syntax.tree import Fault, Node


@dataclass(slots=True)
class Parts:
    """Worked out from that form alone, so it can be kept until the form is edited."""

    states: list[State] = field(default_factory=list)
    networks: list[Network] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    code: list[Code] = field(default_factory=list)
    interrupts: list[Interrupt] = field(default_factory=list)
    #: Definitions that could not be understood, each with the rule that reports it.
    faults: list[tuple[str, Fault]] = field(default_factory=list)
    #: DEFW, DW and their like; and the quoted lists or variables given to LOADDICT.
    entries: list[Node] = field(default_factory=list)
    entry_lists: list[Node] = field(default_factory=list)
    #: Entries that come before those of the lexicon files.
    first_dictionaries: list[Dictionary] = field(default_factory=list)
    passed_over: list[Node] = field(default_factory=list)
    #: Words that the front end has read for itself.
    dictionary: Dictionary | None = None
    #: The LOADDIC forms.
    dictionary_files: list[Node] = field(default_factory=list)
    #: The quoted value given to each variable.
    constants: dict[Symbol, Node] = field(default_factory=dict)
    #: Read as a state for want of anything better; a DEFUN of that name shows it to be a call.
    is_guess: bool = False
    #: Dictionaries made from `entries` and from `constants`, once asked for.
    dictionaries: dict[Node, Dictionary] = field(default_factory=dict)

    def problems(self) -> list[Problem]:
        return [Problem(rule, fault.node.span, fault.message) for rule, fault in self.faults]
