"""States, arcs and the grammar that they make up. Each knows the source that it came from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from atn_core.base.errors import AtnError
from atn_core.base.weights import is_weight
from atn_core.lexicon.entries import Dictionary
from atn_core.lexicon.lexicon import Lexicon
from atn_core.lisp.behaviour import MOVES, Control, Logic
from atn_core.lisp.operator import Operator
from atn_core.lisp.values import LAMBDA, Symbol, Value, sym
from atn_core.model.dialect import ArcType, Dialect, Label
from atn_core.model.uses import Kind, Use
from atn_core.syntax.source import Span
from atn_core.syntax.tree import Document, Fault, Node

USUAL_STARTS = tuple(map(sym, ["#START", "S", "S/", "S:"]))
INITIAL_STATE = sym("@INITIALSTATE")
#: With conjunction on, these words are conjunctions whatever the lexicon says.
USUAL_CONJUNCTIONS = (sym("AND"), sym("OR"))
#: A grammar may define this function to build the node for two conjuncts.
JOINER = sym("JOIN-CONJUNCTS")
UNKNOWN_NOTATION = "unknown-notation"


@dataclass(slots=True, eq=False)
class Arc:
    node: Node
    #: None for a mention of a named arc, and for something that is no arc at all.
    type: ArcType | None
    #: The words, categories, state or value that stand second.
    label: Node | None = None
    test: Node | None = None
    #: What a PUSH or CALL does before it descends.
    before: Sequence[Node] = ()
    actions: Sequence[Node] = ()
    #: The form of a CALL, or of GATN's TO arc; and the register that a CALL's result goes to.
    form: Node | None = None
    register: Node | None = None
    inner: Sequence[Arc] = ()
    #: Those of this arc alone, not of its inner arcs, in the order that they stand.
    uses: Sequence[Use] = ()
    #: Why this arc can never be taken as written.
    fault: Fault | None = None
    #: Set for an arc that DEFARC defines.
    name: Node | None = None
    #: Without a destination it goes on to the next arc of its AND, or loops (DEFARC, default arcs).
    may_fall_through: bool = False
    #: A front end made it from a term of another notation. `node.text` is that term, not Lisp:
    #: show it as it stands, and offer no fix that edits the arc's parts.
    is_lowered: bool = False
    #: Nobody wrote it: a jump or pop that only holds lowered arcs together. Never show or count it.
    is_synthetic: bool = False
    #: What a front end gives a lowered arc. A written arc has its weight among its actions.
    weight: float = 0

    @property
    def control(self) -> Control | None:
        return self.type.control if self.type else None

    @property
    def span(self) -> Span:
        return self.node.span

    @property
    def target(self) -> Value:
        """The state that a PUSH, CALL, JUMP or TO arc names."""
        names_state = self.type and self.type.label in (Label.STATE, Label.STATE_AND_FORM)
        return self.label.value if names_state and self.label else None

    @property
    def ends_in_move(self) -> bool:
        """Whether the last action is a TO or JUMP."""
        calls = (use.operator for use in self.uses if use.node in self.actions[-1:])
        return any(operator and operator.control in MOVES for operator in calls)

    def walk(self) -> Iterator[Arc]:
        """This arc and all inside it."""
        pending = [self]
        while pending:
            yield (arc := pending.pop())
            pending += reversed(arc.inner)


class Inside(NamedTuple):
    """The place before one of the later arcs of an AND."""

    state: Value
    #: The inner arcs, as written, that lead down to that one. A named arc may serve many ANDs.
    path: tuple[Arc, ...]

    def __str__(self) -> str:
        return str(self.state)


@dataclass(slots=True, eq=False)
class Network:
    """States under one name, such as those of a DEFATN. Its first state is its entry."""

    name: Node
    node: Node
    states: list[State] = field(default_factory=list)
    default_arcs: list[Arc] = field(default_factory=list)
    #: (register, form) pairs, set whenever a state of this network is pushed to.
    default_registers: list[tuple[Symbol, Node]] = field(default_factory=list)
    uses: Sequence[Use] = ()
    #: A front end made its states and arcs from an expression.
    is_lowered: bool = False
    #: The registers that the front end keeps for itself, which mean nothing to the author.
    synthetic_registers: frozenset[Symbol] = frozenset()


@dataclass(slots=True, eq=False)
class State:
    name: Value
    name_node: Node
    node: Node
    #: As written. `Grammar.arcs` adds default arcs and looks named ones up.
    arcs: list[Arc]
    network: Network | None = None
    #: Nobody wrote it: it lies inside a lowered network, under a name that the author never sees.
    is_synthetic: bool = False

    @property
    def span(self) -> Span:
        return self.node.span

    @property
    def is_lowered(self) -> bool:
        """True of every state of a lowered network, its entry included."""
        return self.network is not None and self.network.is_lowered

    @property
    def title(self) -> str:
        """What to call it in a message."""
        return str(self.network.name.value if self.is_synthetic and self.network else self.name)


@dataclass(slots=True, eq=False)
class Code:
    """A top-level Lisp form, run when a grammar is loaded to parse."""

    node: Node
    uses: Sequence[Use]
    #: The name, if it defines a function or macro.
    defines: Node | None = None
    #: A macro or FEXPR, whose arguments are not evaluated as they stand.
    is_macro: bool = False

    @property
    def has_plain_parameters(self) -> bool:
        """Whether it is `(defun name (a b c) …)`, with nothing optional."""
        if self.is_macro or self.defines is not self.node.items[1]:
            return False
        parameters = self.node.items[2]
        are_names = all(item.symbol and item.text[0] != "&" for item in parameters.items)
        is_list = parameters.value is None and parameters.head is not LAMBDA
        return are_names and is_list and not parameters.tail


class Interrupt(NamedTuple):
    words: Node
    function: Node
    uses: Sequence[Use]


class Problem(NamedTuple):
    """Something wrong with how a grammar is put together, under the lint rule that reports it."""

    rule: str
    span: Span
    message: str


@dataclass(eq=False)
class Grammar:
    """Everything that belongs to one grammar, across its files."""

    path: str
    dialect: Dialect
    #: The main file first.
    documents: list[Document]
    lexicon_documents: list[Document] = field(default_factory=list)
    dictionaries: list[Dictionary] = field(default_factory=list)
    #: Every definition in order, repeats included.
    definitions: list[State] = field(default_factory=list)
    networks: list[Network] = field(default_factory=list)
    arc_definitions: list[Arc] = field(default_factory=list)
    code: list[Code] = field(default_factory=list)
    interrupts: list[Interrupt] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    #: Top-level forms that are never run, such as LOAD or a trial PARSE.
    passed_over: list[Node] = field(default_factory=list)
    #: The start state that a setting or `@INITIALSTATE` asks for.
    chosen_start: Value = None
    #: The category of the words that are parsed as conjunctions with no arcs for them.
    conjunction: Symbol | None = None
    #: LUNAR style: helper functions live elsewhere, and take register and state names unquoted.
    has_outside_helpers: bool = False
    #: False if a part, or a lexicon, that it names could not be read.
    has_all_parts: bool = True
    has_all_lexicons: bool = True
    #: For later stages to keep what they worked out from this model.
    memo: dict[object, Any] = field(default_factory=dict)
    #: The same, but handed on to the next model of this file that the same store gives.
    lasting: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def states(self) -> dict[Value, State]:
        """The last definition of each name."""
        return {state.name: state for state in self.definitions}

    @cached_property
    def named_arcs(self) -> dict[Value, Arc]:
        return {arc.name.value: arc for arc in self.arc_definitions if arc.name}

    @cached_property
    def functions(self) -> dict[Value, Code]:
        return {code.defines.value: code for code in self.code if code.defines}

    @cached_property
    def arcs(self) -> dict[Value, list[Arc]]:
        """The arcs that each state tries, in order."""
        arcs: dict[Value, list[Arc]] = {}
        for state in self.definitions:
            defaults = state.network.default_arcs if state.network else []
            own = [self.resolve(arc) for arc in defaults + state.arcs]
            arcs[state.name] = own + arcs.get(state.name, []) if self.dialect.merges_states else own
        return arcs

    def operator_of(self, call: Node) -> Operator | None:
        """The built-in operator that a form calls, unless the grammar has its own of that name."""
        return None if call.head in self.functions else self.dialect.operator_of(call)

    def weights_among(self, actions: Sequence[Node]) -> dict[Node, float]:
        """The actions that give their arc a weight, and how much."""
        return {
            action: action.items[1].value
            for action in actions
            if len(action.items) == 2
            and is_weight(action.items[1].value)
            and (operator := self.operator_of(action))
            and operator.logic is Logic.WEIGHS
        }

    @cached_property
    def has_weighted_arcs(self) -> bool:
        return any(arc.weight or self.weights_among(arc.actions) for arc in self.written_arcs)

    def resolve(self, arc: Arc) -> Arc:
        """The arc that a mention of a named arc stands for."""
        return arc if arc.type else self.named_arcs.get(arc.node.value, arc)

    @cached_property
    def written_arcs(self) -> list[Arc]:
        """Each arc once, where it is written, inner arcs included."""
        outer = [arc for state in self.definitions for arc in state.arcs]
        outer += [arc for network in self.networks for arc in network.default_arcs]
        outer += self.arc_definitions
        return outer + [arc for top in outer if top.inner for arc in top.walk() if arc is not top]

    @cached_property
    def uses(self) -> dict[Kind, list[Use]]:
        """Every use in the grammar, by kind."""
        uses: dict[Kind, list[Use]] = {kind: [] for kind in Kind}
        for owners in (self.written_arcs, self.networks, self.code, self.interrupts):
            for owner in owners:
                for use in owner.uses:
                    uses[use.kind].append(use)
        return uses

    @cached_property
    def categories(self) -> set[Value]:
        """Those that its arcs and code ask for."""
        return {use.name for use in self.uses[Kind.CATEGORY]}

    @cached_property
    def registers(self) -> set[Value]:
        """Those that it sets somewhere."""
        kinds = (Kind.SET, Kind.UPDATE, Kind.SEND, Kind.LIFT)
        return {use.name for kind in kinds for use in self.uses[kind]}

    @property
    def state_uses(self) -> list[Use]:
        return self.uses[Kind.STATE]

    @cached_property
    def start(self) -> Value:
        """The name of the state where parsing begins. None if there are no states."""
        if self.chosen_start is not None:
            return self.chosen_start
        usual = (name for name in USUAL_STARTS if name in self.states)
        return next(usual, next(iter(self.states), None))

    @property
    def is_start_guessed(self) -> bool:
        """Parsing begins at the first state only because nothing says where else."""
        return self.chosen_start is None and self.start not in USUAL_STARTS

    @cached_property
    def lexicon(self) -> Lexicon:
        return self.dialect.lexicon(self.dictionaries, self.dialect.keeps_case)

    @property
    def built_in_lexicons(self) -> tuple[str, ...]:
        return tuple(each.built_in for each in self.dictionaries if each.built_in)

    @property
    def syntax_faults(self) -> list[Fault]:
        """Leaves out those of a file in an unknown notation, which has a syntax of its own."""
        documents = self.documents + self.lexicon_documents
        return [fault for d in documents if not self.is_foreign(d) for fault in d.faults]

    def is_foreign(self, document: Document) -> bool:
        """Whether the file is in a notation that no front end reads."""
        sources = (each.span.source for each in self.problems if each.rule == UNKNOWN_NOTATION)
        return document.source in sources

    def require_known_notation(self) -> None:
        for problem in self.problems:
            if problem.rule == UNKNOWN_NOTATION:
                raise AtnError(problem.message, problem.span)

    def require_sound_syntax(self) -> None:
        self.require_known_notation()
        for fault in self.syntax_faults:
            raise AtnError(f"syntax error: {fault.message}", fault.node.span)
