"""The calls with which a grammar asks to be traced."""

from collections.abc import Callable

from atn_core.engine.runtime import Runtime
from atn_core.engine.trace import Tracing
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Cons, T, Value, unquoted

ACTIONS = Table()


def _names(forms: list[Value]) -> set[str]:
    # `(name break test)` traces the name; breaking is the debugger's job.
    items = [unquoted(form) for form in forms]
    return {str(item.car if type(item) is Cons else item) for item in items} or {"*"}


def _declare_pair(names: str, what: str, chosen: Callable[[Tracing], set[str]]) -> None:
    def trace(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
        chosen(lisp.service(Tracing)).update(_names(forms))
        return T

    def untrace(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
        traced = chosen(lisp.service(Tracing))
        traced -= set(traced) if "*" in _names(forms) else _names(forms)
        return T

    trace.__doc__ = f"Traces the {what} named, or all with `*`, in `atn parse` and `atn repl`."
    untrace.__doc__ = f"Stops tracing the {what} named, or all with `*`."
    ACTIONS.special(names, "names:datum...", Effect.PERSISTS)(trace)
    opposites = " ".join(f"un{name}" for name in names.split())
    ACTIONS.special(opposites, "names:datum...", Effect.PERSISTS)(untrace)


def _declare_switch(name: str, what: str, chosen: Callable[[Tracing], list[set[str]]]) -> None:
    def switch(lisp: Runtime, on: Value = T) -> Value:
        for traced in chosen(lisp.service(Tracing)):
            traced.clear()
            traced.update([] if on is None else ["*"])
        return on

    switch.__doc__ = f"Turns the tracing of {what} on, or off with NIL."
    ACTIONS.function(name, Effect.PERSISTS)(switch)


_declare_pair("trace-state trace-states", "states", lambda tracing: tracing.states)
_declare_pair("trace-reg trace-regs", "registers", lambda tracing: tracing.registers)
_declare_switch("tracestate", "states", lambda tracing: [tracing.states])
_declare_switch("tracearc", "arcs", lambda tracing: [tracing.arcs])
_declare_switch("tracereg", "registers", lambda tracing: [tracing.registers])
_declare_switch("traceall", "states, arcs and registers", lambda t: [t.states, t.arcs, t.registers])
