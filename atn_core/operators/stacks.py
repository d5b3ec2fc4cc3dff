"""Registers that are stacks, as in On Lisp."""

from atn_core.engine.configuration import Registers
from atn_core.engine.runtime import Runtime
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Compound, Symbol, Value, cons, elements
from atn_core.operators.registers import register_name

ACTIONS = Table()


class Stack(Compound):
    """Two or more values in one register, which differ from one value that is a list."""

    __slots__ = ("values",)

    def __init__(self, values: Value) -> None:
        self.values = values

    def prefix(self) -> str:
        return ""

    def parts(self) -> list[Value]:
        return elements(self.values)


def stacked(value: Value, registers: Registers, name: Symbol) -> Value:
    if name not in registers:
        return value
    old = registers[name]
    return Stack(cons(value, old.values if type(old) is Stack else cons(old, None)))


def unstacked(contents: Value) -> Value:
    return contents.values if type(contents) is Stack else contents


@ACTIONS.special(
    "pushr",
    "register:update value",
    Effect.PATH,
    logic=Logic.STORES_CHANGED,
    does="push {v2} onto {n1}",
)
def pushr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Puts a value in front of those that a register has. A NIL put there by SETR is one of them.

    `(pushr adjectives *)`
    """
    name, value = register_name(forms[0]), lisp.evaluate(forms[1], scope)
    return unstacked(lisp.set_register(name, stacked(value, lisp.path.registers, name)))


@ACTIONS.special("getr", "register:read", Effect.LOOKS, gives="the value of {n1}")
def getr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """A register's one value, a list of its values if it has more, or NIL if it has none.

    `(getr subject)`
    """
    return unstacked(lisp.path.registers.get(register_name(forms[0])))
