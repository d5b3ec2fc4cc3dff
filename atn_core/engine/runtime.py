"""The Lisp that arcs run in: it knows the path being tried, the lexicon and the dialect."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from atn_core.base.errors import AtnError, LispError
from atn_core.base.limits import Budget
from atn_core.engine.configuration import Configuration, Lift, Registers
from atn_core.engine.events import Event, Happening, Observer
from atn_core.engine.program import Program, RunState
from atn_core.engine.signals import Signal
from atn_core.engine.word_properties import listed_properties, update_lexicon
from atn_core.lexicon.words import Word
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.scope import Scope, scope_of
from atn_core.lisp.values import STAR, Cons, Symbol, T, Value, cons, make_list, sym
from atn_core.syntax.source import Span
from atn_core.syntax.tree import to_value

PARSE_TREES = sym("*PARSE-TREES*")
USE_ALL_WORDS = sym("USE-ALL-WORDS?")
_Service = TypeVar("_Service")


def _alist(registers: Registers) -> Value:
    return make_list([cons(name, value) for name, value in reversed(registers.items())])


def _pending_actions(at: Configuration) -> Value:
    waiting = (up.arc.actions if up.arc and not up.pops_on_return else () for up in at.levels()[1:])
    return make_list([make_list(actions) for actions in waiting])


def _features(at: Configuration) -> Value:
    if at.sense is None:
        return at.held.features if at.held else None
    return make_list([make_list(pair) for pair in at.sense.features.items()])


#: The variables that the engine keeps: what each holds, and how to work it out.
VARIABLES: dict[str, tuple[str, Callable[[Configuration], Value]]] = {
    "*": (
        "The current constituent: a root, a popped value, a held item or the word.",
        lambda at: at.star,
    ),
    "**": ("The same as `*`.", lambda at: at.star),
    "LEX": ("The current word as typed, or NIL at the end.", lambda at: at.word.value),
    "STRING": (
        "The words after the current one.",
        lambda at: make_list([word.value for word in at.word.remaining()][1:]),
    ),
    "FEATURES": ("The features of the current sense, or of the held item on a VIR arc.", _features),
    "STACK": (
        "The states pushed to that have not popped, innermost first.",
        lambda at: make_list([each.level.entry.name for each in at.levels()[:-1]]),
    ),
    "HOLD": (
        "The items on the hold list, newest first.",
        lambda at: make_list([held.value for held in reversed(at.hold)]),
    ),
    "STATE": ("The name of the current state.", lambda at: at.state.name),
    "ARC": ("The current arc, as a list.", lambda at: at.arc and to_value(at.arc.source.node)),
    "ALIST": ("This level's registers, as (name . value) pairs.", lambda at: _alist(at.registers)),
    "ALIST-STACK": (
        "The ALIST of each higher level.",
        lambda at: make_list([_alist(up.registers) for up in at.levels()[1:]]),
    ),
    "ARC-STACK": ("The actions waiting on each PUSH arc that has not popped.", _pending_actions),
    "POPSTACK": (
        "The state that each such PUSH arc leaves.",
        lambda at: make_list([up.state.name for up in at.levels()[1:]]),
    ),
}
#: Global variables that have a value before a grammar gives them one.
SWITCHES: dict[Symbol, Value] = {
    USE_ALL_WORDS: T,
    PARSE_TREES: None,
    **dict.fromkeys(map(sym, ["*ALL-PARSES*", "LEXPRESCAN?", "@INITIALSTATE", "AGAIN", "PARSE"])),
}


class Runtime(Lisp):
    def __init__(self, program: Program, budget: Budget) -> None:
        super().__init__(budget, program.dialect.operators)
        self.program = program
        self.dialect = program.dialect
        self.lexicon = self.dialect.lexicon(program.grammar.dictionaries, self.dialect.keeps_case)
        self.globals.update(SWITCHES)
        self.specials.update([USE_ALL_WORDS, sym("@INITIALSTATE")])
        self.observer: Observer | None = None
        #: That of the parse last given, in the units of base/weights.py.
        self.weight_of_parse = 0.0
        #: The path that actions work on. None while the grammar is being loaded.
        self.current: Configuration | None = None
        #: Runs a network for PUSHATN and RESUME; the engine in use supplies it.
        self.descend: Callable[[RunState, Registers], Value] | None = None
        #: Applies word interrupts to a word that the input has advanced to.
        self.readings: Callable[[Word], Iterable[Word]] = lambda word: (word,)
        self._services: dict[type, Any] = {}

    @property
    def path(self) -> Configuration:
        if self.current is None:
            raise LispError("this needs a parse in progress, so it belongs on an arc")
        return self.current

    def service(self, kind: type[_Service]) -> _Service:
        """This grammar's one instance of `kind`, such as its semantic network."""
        if kind not in self._services:
            self._services[kind] = kind()
        service: _Service = self._services[kind]
        return service

    def provide(self, service: object) -> None:
        self._services[type(service)] = service

    def emit(
        self, happening: Happening, at: Configuration, name: Value = None, value: Value = None
    ) -> None:
        if self.observer:
            event = Event(happening, at.copy(), name, value)
            at.trail = (event, at.trail)
            self.observer(event)

    def set_register(self, name: Symbol, value: Value) -> Value:
        path = self.path
        if name is STAR:
            path.star = value
        else:
            path.registers = {**path.registers, name: value}
        self.emit(Happening.SET, path, name, value)
        return value

    def send_register(self, name: Symbol, value: Value) -> Value:
        path = self.path
        path.sends = {**path.sends, name: value}
        self.emit(Happening.SENT, path, name, value)
        return value

    def lift_register(self, name: Symbol, value: Value, levels: int) -> Value:
        path = self.path
        path.lifts = (*path.lifts, Lift(name, value, levels))
        self.emit(Happening.LIFTED, path, name, value)
        return value

    def register(self, name: Symbol) -> Value:
        path = self.path
        if name is STAR:
            return path.star
        if name.name == "LEX" and name not in path.registers:
            return path.word.value
        return path.registers.get(name)

    def form(self, form: Value, scope: Scope | None = None) -> Value:
        """An arc's test or an action's value, where GATN takes a bare symbol for a register."""
        if not self.dialect.bare_registers or type(form) is not Symbol or scope_of(form, scope):
            return self.evaluate(form, scope)
        if form is T or form.name.startswith(":"):
            return form
        value = self.register(form)
        return self.globals.get(form) if value is None else value

    def default_value(self, form: Value) -> Value:
        """DEFATN quotes its arguments, so `(type dcl)` means what `(type 'dcl)` does."""
        is_name = type(form) is Symbol and form.name not in VARIABLES and form not in self.globals
        if type(form) is not Cons:
            return form if is_name else self.evaluate(form)
        node = self.program.origins.get(form)
        with self.between_arcs("a default register", node.span if node else None):
            return self.evaluate(form)

    @contextmanager
    def between_arcs(self, what: str, span: Span | None) -> Iterator[None]:
        """For code that runs during a parse but on no arc, and so has no arc to end."""
        descend, self.descend = self.descend, None
        try:
            yield
        except Signal:
            raise LispError(f"{what} cannot use TO, JUMP, POPATN or FAIL", span) from None
        except AtnError as error:
            error.span = error.span or span
            raise
        finally:
            self.descend = descend

    @contextmanager
    def aside(self, at: Configuration | None, what: str) -> Iterator[None]:
        """For code from outside the grammar, which runs on a path and unobserved."""
        outer = self.current, self.observer
        self.current, self.observer = at, None
        try:
            with self.between_arcs(what, None):
                yield
        finally:
            self.current, self.observer = outer

    def free_variable(self, name: Symbol) -> Value:
        path = self.current
        if path and name in path.registers and self.dialect.bare_registers:
            return path.registers[name]
        own = self.dialect.variables.get(name.name)
        if own or name.name in VARIABLES:
            value = (own or VARIABLES[name.name][1])(self.path)
            if name.name not in ("*", "**", "LEX"):
                self.budget.spend(1 + self.path.level.depth // 8 + len(self.path.registers))
                self.budget.spend(len(self.path.hold))
            return value
        if path and self.dialect.bare_registers and name in self.program.grammar.registers:
            return None
        if path and name in path.registers:
            hint = f"for the register, write (getr {name.name.lower()})"
            raise LispError(f"the variable {name} has no value; {hint}")
        return super().free_variable(name)

    def properties(self, symbol: Value) -> Value:
        if symbol not in self.property_lists and (listed := listed_properties(self, symbol)):
            self.property_lists[symbol] = listed
        return super().properties(symbol)

    def set_properties(self, symbol: Value, plist: Value, changed: Sequence[Value]) -> None:
        super().set_properties(symbol, plist, changed)
        update_lexicon(self, symbol, changed)

    def assign_global(self, name: Symbol, value: Value) -> None:
        if name is STAR and self.current:
            self.current.star = value
        else:
            super().assign_global(name, value)

    def locate(self, error: AtnError, form: Cons) -> None:
        if error.span is None and form in self.program.origins:
            error.span = self.program.origins[form].span
