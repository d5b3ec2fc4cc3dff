"""Registers and the hold list, as PLANES, ANT and Woods have them."""

from atn_core.base.errors import LispError
from atn_core.engine.configuration import Configuration, Held
from atn_core.engine.events import Happening
from atn_core.engine.runtime import Runtime
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import (
    Cons,
    Symbol,
    Value,
    cons,
    elements,
    make_list,
    sym,
    truth,
    unquoted,
)

ACTIONS = Table()
TOP, NEAREST = sym("TOP"), sym("NEAREST")


def register_name(form: Value) -> Symbol:
    name = unquoted(form)
    if type(name) is not Symbol:
        raise LispError(f"{brief(form)} is not the name of a register")
    return name


@ACTIONS.special(
    "setr", "register:set value", Effect.PATH, logic=Logic.STORES, does="set {n1} to {v2}"
)
def setr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register at this level, and gives the value.

    `(setr det *)`
    """
    return lisp.set_register(register_name(forms[0]), lisp.evaluate(forms[1], scope))


@ACTIONS.special(
    "setrq", "register:set value:datum", Effect.PATH, logic=Logic.STORES, does="set {n1} to {n2}"
)
def setrq(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As SETR, but the value is not evaluated.

    `(setrq type dcl)`
    """
    return lisp.set_register(register_name(forms[0]), forms[1])


@ACTIONS.special(
    "addr",
    "register:update value",
    Effect.PATH,
    logic=Logic.ADDS,
    does="add {v2} to the end of {n1}",
)
def addr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Adds one element at the right of the list in a register.

    `(addr adjectives *)`
    """
    name, value = register_name(forms[0]), lisp.evaluate(forms[1], scope)
    return lisp.set_register(name, added_right(lisp, lisp.register(name), value))


def added_right(lisp: Runtime, items: Value, item: Value) -> Value:
    """The old list is copied, since backtracking may need it again."""
    if items is None:
        return cons(item, None)
    before = elements(items) if type(items) is Cons else [items]
    if len(before) > 3:
        lisp.budget.spend(len(before) // 4)
    before.append(item)
    return make_list(before)


@ACTIONS.special(
    "addl",
    "register:update value",
    Effect.PATH,
    logic=Logic.ADDS,
    does="add {v2} to the front of {n1}",
)
def addl(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Adds one element at the left of the list in a register.

    `(addl modifiers *)`
    """
    name, value = register_name(forms[0]), lisp.evaluate(forms[1], scope)
    return lisp.set_register(name, added_left(lisp.register(name), value))


def added_left(items: Value, item: Value) -> Value:
    return cons(item, items if items is None or type(items) is Cons else cons(items, None))


@ACTIONS.special(
    "sendr",
    "register:send [value]",
    Effect.PATH,
    logic=Logic.STORES,
    does="send {n1} down|send {v2} down as {n1}",
)
def sendr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register in the level that the next PUSH enters. With no value, it copies this one's.

    On a PUSH arc it runs before the descent, wherever it stands among the actions.

    `(sendr subj $obj)`
    """
    name = register_name(forms[0])
    value = lisp.evaluate(forms[1], scope) if forms[1:] else lisp.register(name)
    return lisp.send_register(name, value)


@ACTIONS.special(
    "sendrq",
    "register:send value:datum",
    Effect.PATH,
    logic=Logic.STORES,
    does="send {n2} down as {n1}",
)
def sendrq(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As SENDR, but the value is not evaluated.

    `(sendrq type relative)`
    """
    return lisp.send_register(register_name(forms[0]), forms[1])


@ACTIONS.special(
    "liftr",
    "register:lift [value] [level:level]",
    Effect.PATH,
    logic=Logic.STORES,
    does="lift {n1} to the level above|lift {v2} to the level above as {n1}"
    "|lift {v2} to level {n3} as {n1}",
)
def liftr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register in a higher level, once the parse has popped back to it.

    The level is how many up (1 unless given), TOP, or NEAREST for the closest above where the
    register has a value. With no value, it copies this level's.

    `(liftr number (getf number))`
    """
    name = register_name(forms[0])
    value = lisp.evaluate(forms[1], scope) if forms[1:] else lisp.register(name)
    level = _level(lisp, forms[2], scope) if forms[2:] else None
    if level is NEAREST:
        above = enumerate(lisp.path.levels()[1:], 1)
        level = next((up for up, holder in above if holder.registers.get(name) is not None), 1)
    levels = lisp.path.level.depth if level is TOP else 1 if level is None else level
    return lisp.lift_register(name, value, levels) if levels else lisp.set_register(name, value)


@ACTIONS.special(
    "getr",
    "register:read [level:level] [test]",
    Effect.LOOKS,
    logic=Logic.READS,
    gives="the value of {n1}|the value of {n1} at level {n2}",
    asks="{n1} is <set/empty>",
    escapes=True,
)
def getr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The contents of a register, or NIL if it was never set. `$name` is short for it.

    The level is how many up, TOP, or NEAREST for the closest level where the register has a value.
    With NEAREST, that value must also pass the test, in which `*` stands for it.

    `(getr verb 'nearest '(getf transitive *))`
    """
    name = register_name(forms[0])
    if len(forms) == 1:
        return lisp.register(name)
    holder = _holder(lisp, name, forms[1:], scope)
    return holder.registers.get(name) if holder else None


@ACTIONS.special(
    "nullr",
    "register:read [level:level]",
    Effect.LOOKS,
    logic=Logic.IS_EMPTY,
    asks="{n1} is <empty/set>",
)
def nullr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if the register holds NIL. In PLANES it must have been set to NIL, not merely be unset.

    `(nullr aux)`
    """
    name = register_name(forms[0])
    holder = _holder(lisp, name, forms[1:], scope) if forms[1:] else lisp.path
    if holder is None or name not in holder.registers:
        return truth(lisp.dialect.nullr_when_unset)
    return truth(holder.registers[name] is None)


def _level(lisp: Runtime, form: Value, scope: Scope | None) -> Value:
    level = form if form is TOP or form is NEAREST else lisp.evaluate(form, scope)
    if level is not None and level is not TOP and level is not NEAREST:
        if type(level) is Symbol and level.name == "T":
            return TOP
        if type(level) is not int or level < 0:
            raise LispError(f"a level is a number, TOP or NEAREST, not {brief(level)}")
    return level


def _holder(
    lisp: Runtime, name: Symbol, forms: list[Value], scope: Scope | None
) -> Configuration | None:
    level, levels = _level(lisp, forms[0], scope), lisp.path.levels()
    lisp.budget.spend(len(levels) // 16)
    if level is not NEAREST:
        index = len(levels) - 1 if level is TOP else level or 0
        return levels[index] if index < len(levels) else None
    path = lisp.path
    star, sense = path.star, path.sense
    for holder in levels:
        if (value := holder.registers.get(name)) is not None:
            path.star, path.sense = value, None
            passes = not forms[1:] or lisp.evaluate(unquoted(forms[1]), scope) is not None
            path.star, path.sense = star, sense
            if passes:
                return holder
    return None


@ACTIONS.special("hold", "form [category:held] [features]", Effect.PATH)
def hold(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Puts a constituent on the hold list, for a VIR arc to take later.

    With no category it goes under its own first element. A level cannot POP while something that
    it held remains.

    `(hold * 'np)`
    """
    value, category, features = [*[lisp.evaluate(form, scope) for form in forms], None, None][:3]
    if category is None and type(value) is Cons:
        category = value.car
    return put_on_hold(lisp, value if category is None else category, value, features)


def put_on_hold(lisp: Runtime, category: Value, value: Value, features: Value) -> Value:
    path = lisp.path
    lisp.budget.spend(len(path.hold) // 16)
    path.hold = (*path.hold, Held(category, value, features, path.level.depth))
    lisp.emit(Happening.HELD, path, category, value)
    return value
