"""How an operator is declared: once, for the evaluator, compiler, linter, editor and manual."""

from __future__ import annotations

import copy
import sys
from collections.abc import Callable, Mapping, Sequence
from enum import Flag, IntEnum, auto
from functools import cache
from types import FrameType, FunctionType
from typing import Annotated, NamedTuple, TypeAlias, TypedDict, TypeVar, Unpack

from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.values import Opaque, Symbol, Value

_Run = TypeVar("_Run", bound=Callable[..., Value])
_HAS_REST = 0x04  # the CO_VARARGS flag of a code object
_MARK = "operator "

IsVariable: TypeAlias = Callable[[Symbol], bool]
Operators: TypeAlias = Mapping[str, "Operator"]
#: Given a call's unevaluated arguments, and what the names in them mean: is this operator meant?
Claim: TypeAlias = Callable[[Sequence[Value], IsVariable, Operators], bool]


class Role(IntEnum):
    """What an argument is. Only VALUE and FORM are evaluated as they stand."""

    VALUE = auto()
    FORM = auto()  # as VALUE, but in GATN a bare symbol here is a register
    DATUM = auto()
    STATE = auto()
    READ = auto()  # this and the next four name registers
    SET = auto()
    UPDATE = auto()
    SEND = auto()
    LIFT = auto()
    WORDS = auto()
    ROOTS = auto()
    CATEGORIES = auto()
    FEATURE = auto()
    HELD = auto()  # an evaluated hold-list category
    LEVEL = auto()  # evaluated, but TOP and NEAREST need no quote
    FAILURE = auto()  # where to fail to; a bare name stands for itself
    TEMPLATE = auto()  # BUILDQ's structure, which says what the later arguments are
    FUNCTION = auto()  # a function name or a lambda expression
    PLACE = auto()
    PLACES = auto()
    ASSIGNMENTS = auto()  # alternate places and values
    BINDINGS = auto()  # (name or (name value [step]) …), in scope for the later arguments
    BINDINGS_IN_TURN = auto()  # the same, but each is in scope for the next
    ITERATION = auto()  # (name value [result]), likewise
    PARAMETERS = auto()  # a lambda list, likewise
    FUNCTIONS = auto()  # ((name parameters form…) …), likewise
    RECURSIVE_FUNCTIONS = auto()  # the same, and in scope for one another
    CLAUSE = auto()  # (form…)
    CASE = auto()  # (keys form…)
    CASE_OR_DEFAULT = auto()  # as CASE, but the last is a form
    STATEMENT = auto()  # a form, or a tag to GO to
    BACKQUOTE = auto()
    SNEPSUL = auto()  # relations and nodes, with Lisp only under ^ and ~
    HANDLER = auto()  # (type (name) form…)
    LOOP = auto()  # the words, patterns and forms of LOOP
    MIXED = auto()  # a notation of its own, with forms somewhere inside
    # Kinds of VALUE, by what the value stands for:
    CALLED = auto()  # a function to call, or its name
    CODE = auto()  # a form to evaluate or expand
    NAMED_FUNCTION = auto()  # a name, whose definition is looked at or changed
    NAMED_VARIABLE = auto()
    NAMED_STATE = auto()
    NAMED_FEATURE = auto()
    # Kinds of DATUM, by what is defined under the name:
    NEW_FUNCTION = auto()
    NEW_MACRO = auto()
    NEW_STRUCTURE = auto()


# A function declares these roles by annotating its parameters.
Called: TypeAlias = Annotated[Value, Role.CALLED]
Evaluated: TypeAlias = Annotated[Value, Role.CODE]
NamedFunction: TypeAlias = Annotated[Value, Role.NAMED_FUNCTION]
NamedVariable: TypeAlias = Annotated[Value, Role.NAMED_VARIABLE]
NamedState: TypeAlias = Annotated[Value, Role.NAMED_STATE]
NamedFeature: TypeAlias = Annotated[Value, Role.NAMED_FEATURE]


#: For code that need not tell these roles apart: each with the plainer one that it is a kind of.
_PLAINER = {
    Role.BINDINGS_IN_TURN: Role.BINDINGS,
    Role.RECURSIVE_FUNCTIONS: Role.FUNCTIONS,
    Role.CASE_OR_DEFAULT: Role.CASE,
    Role.PLACES: Role.PLACE,
    **dict.fromkeys([Role.CALLED, Role.CODE, Role.NAMED_FUNCTION, Role.NAMED_VARIABLE], Role.VALUE),
    **dict.fromkeys([Role.NAMED_STATE, Role.NAMED_FEATURE], Role.VALUE),
    **dict.fromkeys([Role.NEW_FUNCTION, Role.NEW_MACRO, Role.NEW_STRUCTURE], Role.DATUM),
}


class Effect(Flag):
    """What calling an operator may do besides giving a value."""

    NONE = 0
    LOOKS = auto()  # at the path: the registers, or one of the next four
    SEES_WORD = auto()
    SEES_STAR = auto()  # though no argument names it
    SEES_AHEAD = auto()
    SEES_BACK = auto()
    PATH = auto()  # changes registers or the hold list, which backtracking undoes
    LEAVES = auto()  # ends the arc
    STEERS = auto()  # changes the search beyond this arc
    PRINTS = auto()
    PERSISTS = auto()  # changes something that backtracking does not restore
    CALLS = auto()  # runs a function or form that it is given
    DEFINES = auto()  # changes what the name of a function means, or how a variable is bound
    NAMES = auto()  # makes a symbol from text, so that any name may come of it
    EXITS = auto()  # leaves a form around it


class Behaviour(TypedDict, total=False):
    """What an operator may declare besides its arguments and effects."""

    control: Control
    logic: Logic
    #: Inside a SNePSUL command, a call of it is Lisp.
    escapes: bool
    #: It gives all the values of the function that it calls, not only the first.
    passes_values: bool
    #: What a symbol among its arguments may name to a person, though it is data to the evaluator.
    mentions: Role
    #: How a call reads in plain words: as an action, as a value, and as a test. `|` parts the
    #: wordings for different numbers of arguments, and `<is/is not>` those for true and false.
    #: `{v2}` is the second argument as a value; `{m2}` is it and all after it. `{n2}` is it as a
    #: name, `{w2}` as words to choose from, and `{c2}` as categories.
    does: str
    gives: str
    asks: str


class Parameter(NamedTuple):
    name: str
    role: Role
    optional: bool = False
    repeats: bool = False

    def __str__(self) -> str:
        text = self.name + ("…" if self.repeats else "")
        return f"[{text}]" if self.optional and not self.repeats else text


class Operator(Opaque):
    """A built-in function, or a special form, which gets its arguments unevaluated.

    A function is run as `run(lisp, *values, **keywords)`, a special form as
    `run(lisp, forms, scope)`. The docstring of `run` is the documentation.
    """

    __slots__ = (
        "_roles",
        "_taken",
        "asks",
        "claims",
        "control",
        "does",
        "effects",
        "escapes",
        "gives",
        "keywords",
        "logic",
        "maximum",
        "mentions",
        "minimum",
        "name",
        "parameters",
        "passes_values",
        "run",
        "shadows",
        "special",
    )

    def __init__(
        self,
        name: str,
        run: Callable[..., Value],
        parameters: Sequence[Parameter],
        effects: Effect,
        special: bool,
        keywords: Sequence[str] = (),
        claims: Claim | None = None,
        **behaviour: Unpack[Behaviour],
    ) -> None:
        self.name = name
        self.run = run
        self.parameters = parameters
        self.effects = effects
        self.special = special
        self.keywords = keywords
        #: Set where it shadows an operator of Lisp's, which gets the calls that this refuses.
        self.claims = claims
        #: The name that it was declared under, which a renamed copy keeps.
        self.shadows = name
        self.control = behaviour.get("control")
        self.logic = behaviour.get("logic")
        self.escapes = behaviour.get("escapes", False)
        self.passes_values = behaviour.get("passes_values", False)
        self.mentions = behaviour.get("mentions")
        self.does = behaviour.get("does", "")
        self.gives = behaviour.get("gives", "")
        self.asks = behaviour.get("asks", "")
        self.minimum = sum(not parameter.optional for parameter in parameters)
        unbounded = keywords or any(parameter.repeats for parameter in parameters)
        self.maximum = None if unbounded else len(parameters)
        exact = [self.exact_role(index) for index in range(len(parameters) + 1)]
        #: One for each parameter, and then one for any further arguments.
        self._roles = [_PLAINER.get(role, role) for role in exact]
        self._taken = {*exact[:-1], *self._roles[:-1]}

    @property
    def doc(self) -> str:
        from inspect import cleandoc

        return cleandoc(self.run.__doc__ or "")

    @property
    def signature(self) -> str:
        keys = [f"[:{keyword.rstrip('_').replace('_', '-')}]" for keyword in self.keywords]
        return f"({' '.join([self.name.lower(), *map(str, self.parameters), *keys])})"

    def renamed(self, name: str) -> Operator:
        twin = copy.copy(self)
        twin.name = name
        return twin

    def describe(self) -> str:
        return f"#<FUNCTION {self.name}>"

    def type_name(self) -> str:
        return "FUNCTION"

    def role(self, index: int) -> Role:
        """The plain role of the argument at `index`, counted from 0."""
        return self._roles[index if index < len(self._roles) else -1]

    def exact_role(self, index: int) -> Role:
        if index < len(self.parameters):
            return self.parameters[index].role
        repeats = self.parameters and self.parameters[-1].repeats
        return self.parameters[-1].role if repeats else Role.VALUE

    def takes(self, role: Role) -> bool:
        return role in self._taken

    def accepts(self, count: int) -> bool:
        return count >= self.minimum and (self.maximum is None or count <= self.maximum)


def running_operator() -> str:
    """The innermost operator being run. Reading the stack costs nothing until there is an error."""
    frame: FrameType | None = sys._getframe()
    while frame and not frame.f_code.co_qualname.startswith(_MARK):
        frame = frame.f_back
    return frame.f_code.co_qualname.removeprefix(_MARK) if frame else "this form"


def count_message(name: str, minimum: int, maximum: int | None, given: int) -> str:
    """Says that a call has the wrong number of arguments."""
    if maximum is None:
        wanted = f"at least {minimum}"
    else:
        wanted = str(minimum) if minimum == maximum else f"{minimum} to {maximum}"
    noun = "argument" if wanted in ("1", "at least 1") else "arguments"
    return f"{name} takes {wanted} {noun}, not {given}"


class Table(dict[str, Operator]):
    """Operators by upper-case name. `names` is one name, or several synonyms between blanks."""

    def function(
        self,
        names: str,
        effects: Effect = Effect.NONE,
        keys: str = "",
        doc: str = "",
        **behaviour: Unpack[Behaviour],
    ) -> Callable[[_Run], _Run]:
        """Declares a function. Its Python parameters, after the first, are its Lisp ones.

        `keys` names the keywords that it takes through `**`. `doc` is for a generated function.
        """

        def declare(run: _Run) -> _Run:
            run.__doc__ = doc or run.__doc__
            code = run.__code__
            positional = code.co_varnames[1 : code.co_argcount]
            required = len(positional) - len(run.__defaults__ or ())
            parameters = [
                _evaluated(name, _role_of(run.__annotations__.get(name)), index >= required)
                for index, name in enumerate(positional)
            ]
            named = code.co_argcount + code.co_kwonlyargcount
            if code.co_flags & _HAS_REST:
                parameters.append(Parameter(code.co_varnames[named], Role.VALUE, True, True))
            keywords = (*code.co_varnames[code.co_argcount : named], *keys.split())
            for name in names.upper().split():
                self[name] = Operator(
                    name, self._own(run, name), parameters, effects, False, keywords, **behaviour
                )
            return run

        return declare

    def special(
        self,
        names: str,
        shape: str,
        effects: Effect = Effect.NONE,
        claims: Claim | None = None,
        **behaviour: Unpack[Behaviour],
    ) -> Callable[[_Run], _Run]:
        """Declares a special form. `shape` reads like `register:set [value] forms:statement...`."""
        parameters = [_parameter(text) for text in shape.split()]

        def declare(run: _Run) -> _Run:
            for name in names.upper().split():
                own = self._own(run, name)
                self[name] = Operator(
                    name, own, parameters, effects, True, claims=claims, **behaviour
                )
            return run

        return declare

    def _own(self, run: Callable[..., Value], name: str) -> Callable[..., Value]:
        return run


class NamingTable(Table):
    """Each operator gets a copy of its function, whose frames tell `running_operator` its name."""

    def _own(self, run: Callable[..., Value], name: str) -> Callable[..., Value]:
        code = run.__code__.replace(co_qualname=_MARK + name)
        own = FunctionType(code, run.__globals__, None, run.__defaults__, run.__closure__)
        own.__kwdefaults__, own.__doc__ = run.__kwdefaults__, run.__doc__
        return own


def _role_of(annotation: object) -> Role:
    role: Role = getattr(annotation, "__metadata__", [Role.VALUE])[0]
    return role


@cache
def _evaluated(name: str, role: Role, optional: bool) -> Parameter:
    return Parameter(name.strip("_").replace("_", "-"), role, optional)


@cache
def _parameter(text: str) -> Parameter:
    repeats = text.endswith("...")
    name, _, role = text.strip("[].").partition(":")
    return Parameter(name, Role[role.upper() or "VALUE"], repeats or text[0] == "[", repeats)


#: The closed table of Lisp's own operators. Importing `atn_core.lisp.library` fills it.
LISP = NamingTable()
