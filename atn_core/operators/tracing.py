"""The calls with which a grammar asks to be traced or stopped."""

from collections.abc import Callable, Iterable

from atn_core.engine.runtime import Runtime
from atn_core.engine.trace import Tracing
from atn_core.engine.user import User
from atn_core.lisp.operator import Effect, Role, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import STAR, T, Value, one_or_many, sym, unquoted
from atn_core.model.uses import REGISTER_KINDS

ACTIONS = Table()
_BREAK = sym("BREAK")


@ACTIONS.special(
    "trace-state trace-states", "states:datum...", Effect.PERSISTS, mentions=Role.STATE
)
def trace_state(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Traces the states named, or all with `*`, in `atn parse` and `atn repl`.

    `(name break test)` also stops the debugger there whenever the test is true.

    `(trace-state np: (s:verb break (null $subj)))`
    """
    tracing = lisp.service(Tracing)
    return _trace(forms, tracing.states, tracing.state_breaks)


@ACTIONS.special("trace-reg trace-regs", "registers:datum...", Effect.PERSISTS, mentions=Role.READ)
def trace_reg(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Traces each SETR, SENDR and LIFTR of the registers named, or of all with `*`.

    `(name break test)` also stops the debugger there whenever the test is true.

    `(trace-reg subj obj)`
    """
    tracing = lisp.service(Tracing)
    return _trace(forms, tracing.registers, tracing.register_breaks)


@ACTIONS.special(
    "untrace-state untrace-states", "states:datum...", Effect.PERSISTS, mentions=Role.STATE
)
def untrace_state(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Stops tracing the states named, or all with `*`.

    `(untrace-state *)`
    """
    tracing, states = lisp.service(Tracing), lisp.program.grammar.states.values()
    return _untrace(forms, tracing.states, tracing.state_breaks, (s.title for s in states))


@ACTIONS.special(
    "untrace-reg untrace-regs", "registers:datum...", Effect.PERSISTS, mentions=Role.READ
)
def untrace_reg(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Stops tracing the registers named, or all with `*`.

    `(untrace-reg obj)`
    """
    tracing, uses = lisp.service(Tracing), lisp.program.grammar.uses
    registers = (str(use.name) for kind in REGISTER_KINDS for use in uses[kind])
    return _untrace(forms, tracing.registers, tracing.register_breaks, registers)


@ACTIONS.special("break", "[name:datum] [test:form]", Effect.LOOKS | Effect.PRINTS | Effect.CALLS)
def break_(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """In `atn repl`, stops for you to type Lisp, unless the test is false. Elsewhere it goes on.

    `(break no-subject (null $subj))`
    """
    is_met = lisp.form(forms[1], scope) if forms[1:] else T
    if is_met is not None and (pause := lisp.service(User).pause):
        pause(unquoted(forms[0]) if forms else lisp.current and lisp.current.state.name)
    return None


def _requests(forms: list[Value]) -> list[list[Value]]:
    return [one_or_many(unquoted(form)) or [None] for form in forms] or [[STAR]]


def _trace(forms: list[Value], traced: set[str], breaks: dict[str, Value]) -> Value:
    for name, *rest in _requests(forms):
        traced.add(str(name))
        if rest and rest[0] is _BREAK:
            breaks[str(name)] = rest[1] if rest[1:] else T
    return T


def _untrace(
    forms: list[Value], traced: set[str], breaks: dict[str, Value], every: Iterable[str]
) -> Value:
    names = {str(request[0]) for request in _requests(forms)}
    if "*" in names:
        names = traced | set(breaks)
    elif "*" in traced:
        traced.remove("*")
        traced.update(every)
    traced -= names
    for name in names:
        breaks.pop(name, None)
    return T


def _declare_switch(name: str, what: str, chosen: Callable[[Tracing], list[set[str]]]) -> None:
    def switch(lisp: Runtime, on: Value = T) -> Value:
        for traced in chosen(lisp.service(Tracing)):
            traced.clear()
            traced.update([] if on is None else ["*"])
        return on

    switch.__doc__ = f"Turns the tracing of {what} on, or off with NIL.\n\n`({name} t)`"
    ACTIONS.function(name, Effect.PERSISTS)(switch)


_declare_switch("tracestate", "states", lambda tracing: [tracing.states])
_declare_switch("tracearc", "arcs", lambda tracing: [tracing.arcs])
_declare_switch("tracereg", "registers", lambda tracing: [tracing.registers])
_declare_switch("traceall", "states, arcs and registers", lambda t: [t.states, t.arcs, t.registers])
