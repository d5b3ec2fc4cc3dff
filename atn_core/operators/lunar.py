"""The actions of Woods's LUNAR parser, and the Lisp that its helper functions expect."""

from itertools import product

import atn_core.lisp.library  # noqa: F401 (fills LISP)
from atn_core.base.errors import LispError
from atn_core.engine.configuration import Configuration
from atn_core.engine.lunar import FEATURES, Descent, frames
from atn_core.engine.matching import is_one_of
from atn_core.engine.runtime import Runtime
from atn_core.lexicon.lunar import senses_under
from atn_core.lisp.arguments import items_of
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.builtins import sets, symbols
from atn_core.lisp.forms import control as lisp_control
from atn_core.lisp.operator import LISP, Called, Effect, Evaluated, Role, Table
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import (
    STAR,
    Cons,
    Symbol,
    T,
    Value,
    cells,
    cons,
    elements,
    eql,
    make_list,
    one_or_many,
    sym,
    truth,
    unquoted,
)
from atn_core.operators.control import ResumeTag, state_name
from atn_core.operators.registers import put_on_hold, register_name

ACTIONS = Table()
_RESUME = sym("RESUME")
_DESCENDS = Effect.STEERS | Effect.PATH
_SEES_PLACE = Effect.LOOKS | Effect.SEES_STAR


@ACTIONS.special("setr", "register:set value", Effect.PATH, does="set {n1} to {v2}")
def setr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register at this level. It is true even if the value is NIL.

    `(setr det *)`
    """
    lisp.set_register(register_name(forms[0]), lisp.evaluate(forms[1], scope))
    return T


@ACTIONS.special("setrq", "register:set value:datum", Effect.PATH, does="set {n1} to {n2}")
def setrq(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As SETR, but the value is not evaluated.

    `(setrq mood command)`
    """
    lisp.set_register(register_name(forms[0]), forms[1])
    return T


@ACTIONS.special(
    "getr",
    "register:read [level:level]",
    Effect.LOOKS,
    logic=Logic.READS,
    gives="the value of {n1}|the value of {n1} at level {n2}",
    asks="{n1} is <set/empty>",
)
def getr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The contents of a register here, or so many frames up. T is the top; beyond it is NIL.

    `(getr verb 1)`
    """
    name, path = register_name(forms[0]), lisp.path
    holder = _frame(lisp, lisp.evaluate(forms[1], scope) if forms[1:] else None)
    if holder is None:
        return None
    # What LIFTR has set can be read at once, though it is stored only when the level is regained.
    for below in () if holder is path else path.levels():
        for lift in reversed(below.lifts):
            if lift.register is name and below.level.depth - lift.levels == holder.level.depth:
                return lift.value
    return holder.registers.get(name)


@ACTIONS.special(
    "nullr",
    "register:read [level:level]",
    Effect.LOOKS,
    logic=Logic.IS_EMPTY,
    asks="{n1} is <empty/set>",
)
def nullr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if GETR would give NIL.

    `(nullr aux)`
    """
    return truth(getr(lisp, forms, scope) is None)


@ACTIONS.special(
    "liftr",
    "register:lift value [level:level]",
    Effect.PATH,
    does="lift {v2} to the level above as {n1}|lift {v2} to level {n3} as {n1}",
)
def liftr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register in the frame above, or so many up, at once. Beyond the top it does nothing.

    `(liftr number (getf number))`
    """
    name, path = register_name(forms[0]), lisp.path
    level = lisp.evaluate(forms[2], scope) if forms[2:] else None
    if holder := _frame(lisp, 1 if level is None else level):
        value = lisp.evaluate(forms[1], scope)
        if holder is path:
            lisp.set_register(name, value)
        else:
            lisp.lift_register(name, value, path.level.depth - holder.level.depth)
    return None


def _frame(lisp: Runtime, level: Value) -> Configuration | None:
    if level is None or level == 0:
        return lisp.path
    if level is not T and (type(level) is not int or level < 0):
        raise LispError(f"a level is a number of frames up, or T, not {brief(level)}")
    above = frames(lisp.path)
    lisp.budget.spend(len(above) // 16)
    return next(iter(above[level - 1 :] if type(level) is int else above[-1:]), None)


@ACTIONS.special("hold", "form:held [features]", Effect.PATH)
def hold(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Holds a constituent, with a list of features, for the VIR arc that names its first element.

    `(hold * '((topic)))`
    """
    value, features = [*[lisp.evaluate(form, scope) for form in forms], None][:2]
    return put_on_hold(lisp, value.car if type(value) is Cons else value, value, features)


@ACTIONS.special(
    "getf",
    "feature:feature",
    Effect.LOOKS | Effect.SEES_WORD,
    gives="the word's {n1}",
    asks="the word <has/lacks> the feature {n1}",
)
def getf(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """A feature's value in FEATURES, which CAT and VIR arcs set: T if it has none, NIL if absent.

    `(getf number)`
    """
    feature = assq_check_atoms(lisp, unquoted(forms[0]), lisp.variable(FEATURES, scope))
    return feature and (feature.cdr.car if type(feature.cdr) is Cons else T)


@ACTIONS.special(
    "wrd",
    "words:words [place:read]",
    _SEES_PLACE,
    asks="the word <is/is not> {w1}|{n2} <is/is not> {w1}",
)
def wrd(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if the value of the place, as for EVALLOC, is this word or one of this list.

    `(wrd (be have) verb)`
    """
    value = _value_of(lisp, forms[1] if forms[1:] else None, scope)
    return truth(is_one_of(value, one_or_many(unquoted(forms[0]))))


@ACTIONS.function("evalloc", _SEES_PLACE | Effect.CALLS)
def evalloc(lisp: Runtime, place: Evaluated) -> Value:
    """The value of a place: `*` for NIL or `*`, a register for another symbol, or else a form."""
    return _value_of(lisp, place, lisp.eval_scope)


def _value_of(lisp: Runtime, place: Value, scope: Scope | None) -> Value:
    if place is None or place is STAR:
        return lisp.path.star
    if type(place) is Symbol:
        return lisp.path.registers.get(place)
    return lisp.evaluate_nested(sym("EVALLOC"), place, scope)


@ACTIONS.function("dictcheck")
def dictcheck(lisp: Runtime, word: Value, category: Value) -> Value:
    """The senses of a word in a category, each as `(root feature…)`."""
    return make_list(senses_under(word, category, get(lisp, word, category)))


@ACTIONS.special(
    "suspend",
    "[weight:datum]",
    Effect.STEERS,
    control=Control.SUSPEND,
    does="set this path aside until all else has failed",
)
def suspend(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Leaves the arc's later actions until all else has failed, and undoes its earlier ones.

    `(tst rare t (suspend 1) (jump np/end))`
    """
    path = lisp.path
    if entered := path.record.entered:
        path.registers, path.hold, path.lifts = entered.registers, entered.hold, entered.lifts
    path.suspends, path.sends = True, {}
    return T


@ACTIONS.special("push", "state:state", _DESCENDS, control=Control.DESCEND)
def push(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Enters a network with the registers sent. The later actions run once it pops, with `*` set.

    `(tst clause t (sendrq mood relative) (push s/) (setr clause *) (to np/end))`
    """
    raise Descent(state_name(lisp, forms[0], scope), lisp.path.sends)


@ACTIONS.special("resumetag", "state:state", Effect.LOOKS | Effect.STEERS, control=Control.MARK)
def resumetag(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """A list of the one feature RESUME, which records the state and this level's registers.

    `(liftr tag (resumetag np/noun))`
    """
    tag = ResumeTag(state_name(lisp, forms[0], scope), lisp.path.registers)
    return make_list([make_list([_RESUME, tag])])


@ACTIONS.special("resume", "registers:read...", _DESCENDS, control=Control.DESCEND)
def resume(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """If FEATURES has a RESUME, pushes to its state with its registers and those named here.

    `(vir np t (resume verb) (setr object *) (to vp/object))`
    """
    tag = getf(lisp, [_RESUME], scope)
    if not isinstance(tag, ResumeTag):
        return None
    sent = {name: lisp.path.registers.get(name) for name in map(register_name, forms)}
    raise Descent(tag.state, tag.registers | sent)


@ACTIONS.function("interp head")
def semantics(lisp: Runtime, *arguments: Value) -> Value:
    """NIL. It stands in for a part of LUNAR's semantic interpreter."""
    return None


@ACTIONS.function("get")
def get(lisp: Runtime, symbol: Value, indicator: Value) -> Value:
    """The value of a property of a word or other symbol. Anything else has none."""
    return symbols.get(lisp, symbol, indicator) if type(symbol) is Symbol else None


@ACTIONS.function("assq-check-atoms")
def assq_check_atoms(lisp: Runtime, key: Value, alist: Value) -> Value:
    """ASSQ that passes over atoms."""
    items = elements(alist)
    lisp.budget.spend(len(items) // 4)
    return next((item for item in items if type(item) is Cons and eql(item.car, key)), None)


@ACTIONS.function("memq", asks="{v1} <is/is not> in {v2}", mentions=Role.WORDS)
def memq(lisp: Runtime, item: Value, list_: Value) -> Value:
    """MEMBER, comparing with EQ. An atom has no members."""
    return sets.memq(lisp, item, list_) if type(list_) is Cons else None


@ACTIONS.function("listp", logic=Logic.SEES_HEAD)
def listp(lisp: Runtime, value: Value) -> Value:
    """True of a pair, but not of NIL."""
    return truth(type(value) is Cons)


@ACTIONS.function("some", Effect.CALLS)
def some(lisp: Runtime, list_: Value, function: Called, unused: Value = None) -> Value:
    """Interlisp's SOME: the tail of the list from the first element that satisfies the function."""
    lisp.budget.spend(len(items_of(lisp, list_)) // 4)
    for cell in cells(list_):
        if lisp.call(function, [cell.car]) is not None:
            return cell
    return None


@ACTIONS.special("selectq", "key clauses:case_or_default...")
def selectq(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As in the other dialects, except that NIL is a key, not an empty list of them."""
    clauses = [
        cons(cons(None, None), each.cdr) if type(each) is Cons and each.car is None else each
        for each in forms[1:]
    ]
    return lisp_control.selectq(lisp, [forms[0], *clauses], scope)


def _declare_path(steps: str) -> None:
    @ACTIONS.function(f"c{steps}r", doc="As in Lisp, but NIL where it meets an atom.")
    def follow(lisp: Runtime, list_: Value) -> Value:
        for step in reversed(steps):
            if type(list_) is not Cons:
                return None
            list_ = list_.car if step == "a" else list_.cdr
        return list_


# Compiled MacLisp did not check, and the helpers take trees of any shape apart.
for _length in range(1, 5):
    for _steps in product("ad", repeat=_length):
        _declare_path("".join(_steps))

ACTIONS["*RPLACA"] = LISP["RPLACA"].renamed("*RPLACA")
