"""The actions of GATN, as SNePS runs them."""

from atn_core.engine.buffer import flatten, in_front, stored, without_front
from atn_core.engine.matching import is_one_of, same_word
from atn_core.engine.runtime import PARSE_TREES, Runtime
from atn_core.lexicon.formats import CTGY, ROOT, feature_name
from atn_core.lexicon.lexicon import Lexeme, Sense
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.builtins.lists import mklist
from atn_core.lisp.operator import Effect, Role, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import (
    Cons,
    Symbol,
    Value,
    make_list,
    one_or_many,
    sym,
    truth,
    unquoted,
)
from atn_core.operators.control import state_name
from atn_core.operators.registers import put_on_hold, register_name
from atn_core.operators.words import FEATURE_VALUE, HAS_FEATURE, means_feature
from atn_core.semnet.network import Node

ACTIONS = Table()
_EQUAL = sym("EQUAL")


def _values(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """One form gives its value, and several a list."""
    values = [lisp.form(form, scope) for form in forms]
    return stored(lisp, values[0] if len(values) == 1 else make_list(values))


def unwrapped(value: Value) -> Value:
    """SNePS sends and lifts a list of one as its element, even in tree mode."""
    return value.car if type(value) is Cons and value.cdr is None else value


@ACTIONS.special(
    "setr", "register:set forms:form...", Effect.PATH, logic=Logic.STORES, does="set {n1} to {m2}"
)
def setr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register to the value of one form, or to a list of the values of several.

    `(setr subj *)`
    """
    return lisp.set_register(register_name(forms[0]), _values(lisp, forms[1:], scope))


@ACTIONS.special(
    "addr",
    "register:update forms:form...",
    Effect.PATH,
    logic=Logic.ADDS,
    does="add {m2} to the end of {n1}",
)
def addr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Appends values at the right of a register. A list is spliced in.

    `(addr string "by" agent)`
    """
    name, value = register_name(forms[0]), _values(lisp, forms[1:], scope)
    return lisp.set_register(name, joined(lisp, lisp.register(name), value, at_right=True))


@ACTIONS.special(
    "addl",
    "register:update forms:form...",
    Effect.PATH,
    logic=Logic.ADDS,
    does="add {m2} to the front of {n1}",
)
def addl(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Appends values at the left of a register. A list is spliced in.

    `(addl string *)`
    """
    name, value = register_name(forms[0]), _values(lisp, forms[1:], scope)
    return lisp.set_register(name, joined(lisp, lisp.register(name), value, at_right=False))


def joined(lisp: Runtime, old: Value, new: Value, at_right: bool) -> Value:
    if old is None:
        return new
    return pconcat(lisp, old, new) if at_right else pconcat(lisp, new, old)


@ACTIONS.special(
    "sendr",
    "register:send forms:form...",
    Effect.PATH,
    logic=Logic.STORES_CHANGED,
    does="send {n1} down|send {m2} down as {n1}",
)
def sendr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register one level down. With no form, it copies this level's.

    On a PUSH arc, only the SENDRs that come first among the actions run before the descent.

    `(sendr mood 'question)`
    """
    name = register_name(forms[0])
    value = _values(lisp, forms[1:], scope) if forms[1:] else lisp.register(name)
    return lisp.send_register(name, unwrapped(value))


@ACTIONS.special(
    "liftr",
    "register:lift forms:form...",
    Effect.PATH,
    logic=Logic.STORES_CHANGED,
    does="lift {n1} to the level above|lift {m2} to the level above as {n1}",
)
def liftr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets a register one level up when this level pops. With no form, it copies this level's.

    `(liftr mood)`
    """
    name = register_name(forms[0])
    value = _values(lisp, forms[1:], scope) if forms[1:] else lisp.register(name)
    return lisp.lift_register(name, unwrapped(value), 1)


@ACTIONS.special(
    "nullr", "register:read", Effect.LOOKS, logic=Logic.IS_EMPTY, asks="{n1} is <empty/set>"
)
def nullr(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if the register is unset or holds NIL.

    `(nullr obj)`
    """
    return truth(type(forms[0]) is not Symbol or lisp.register(forms[0]) is None)


@ACTIONS.special("hold", "category:held form:form", Effect.PATH)
def hold(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Puts a value on the hold list under a category, for a VIR arc to take later.

    `(hold 'adj *)`
    """
    category = forms[0]
    if type(category) is not Symbol or lisp.is_bound(category, scope):
        category = lisp.evaluate(category, scope)
    return put_on_hold(lisp, category, as_held(lisp, lisp.form(forms[1], scope)), None)


def as_held(lisp: Runtime, value: Value) -> Value:
    return stored(lisp, value) if lisp.globals[PARSE_TREES] is None else flistify(lisp, value)


@ACTIONS.special(
    "to",
    "state:state [form:form]",
    Effect.PATH | Effect.LEAVES,
    control=Control.ADVANCE,
    does="go to {n1}|go to {n1} with {v2} put on the input",
)
def to(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Consumes the front of the input buffer, and gives the state. It must be the last action.

    The form's value, if it is not NIL, becomes the next item to be read.

    `(to np/end)`
    """
    value = lisp.form(forms[1], scope) if forms[1:] else None
    items = [] if value is None else [stored(lisp, value)]
    lisp.path.word = in_front(lisp, items, without_front(lisp.path.word))
    return state_name(lisp, forms[0], scope)


@ACTIONS.special(
    "jump",
    "state:state",
    Effect.LEAVES,
    control=Control.STAY,
    does="go to {n1} without consuming the word",
)
def jump(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Gives the state, and consumes nothing. It must be the last action.

    `(jump respond)`
    """
    return state_name(lisp, forms[0], scope)


@ACTIONS.special(
    "getf",
    "feature:feature [word:form]",
    Effect.LOOKS | Effect.SEES_WORD,
    claims=means_feature,
    gives=FEATURE_VALUE,
    asks=HAS_FEATURE,
    escapes=True,
)
def getf(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The value of a feature of the current word or of the word given; NIL if it has none.

    On a CAT arc it looks at the sense chosen, and then at the entry of its root.

    `(getf num)`
    """
    name = feature_name(unquoted(forms[0]))
    if forms[1:]:
        return listed_feature(lisp, lisp.lexicon.lookup_value(lisp.form(forms[1], scope)), name)
    path = lisp.path
    return (
        sense_feature(lisp, path.sense, name)
        if path.sense
        else listed_feature(lisp, path.word.lexeme, name)
    )


def sense_feature(lisp: Runtime, sense: Sense, name: Symbol) -> Value:
    value = _feature(sense, name)
    return (
        listed_feature(lisp, lisp.lexicon.lookup_value(sense.root), name)
        if value is None
        else value
    )


def listed_feature(lisp: Runtime, lexeme: Lexeme, name: Symbol) -> Value:
    for sense in lisp.lexicon.senses_as_written(lexeme):
        if (value := _feature(sense, name)) is not None:
            return value
    return lexeme.features.get(name)


def _feature(sense: Sense, name: Symbol) -> Value:
    return (
        sense.category if name is CTGY else sense.root if name is ROOT else sense.features.get(name)
    )


@ACTIONS.special(
    "overlap",
    "first:form second:form",
    Effect.LOOKS,
    asks="{v1} <overlaps/does not overlap> {v2}",
    mentions=Role.WORDS,
)
def overlap(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The elements that two values have in common. An atom counts as a list of one.

    `(overlap mood '(question command))`
    """
    return common(lisp, lisp.form(forms[0], scope), lisp.form(forms[1], scope))


@ACTIONS.special(
    "disjoint",
    "first:form second:form",
    Effect.LOOKS,
    asks="{v1} <does not overlap/overlaps> {v2}",
    mentions=Role.WORDS,
)
def disjoint(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if two values do not OVERLAP.

    `(disjoint * done)`
    """
    return truth(overlap(lisp, forms, scope) is None)


def common(lisp: Runtime, first: Value, second: Value) -> Value:
    items, others = one_or_many(first), one_or_many(second)
    lisp.budget.spend(len(items) * len(others) // 8)
    return make_list([x for x in items if any(packageless_equal(lisp, x, y) for y in others)])


@ACTIONS.function("packageless-equal")
def packageless_equal(lisp: Runtime, first: Value, second: Value) -> Value:
    """Equality as WRD and OVERLAP have it: case counts only between two strings.

    A node counts as the string that is its name.
    """
    if type(first) is Cons and type(second) is Cons:
        return lisp.call(lisp.function(_EQUAL), [first, second])
    if (type(first) is Node) != (type(second) is Node):
        node, other = (first, second) if type(first) is Node else (second, first)
        return truth(same_word(node.name, other))
    if {type(first), type(second)} <= {str, Symbol}:
        return truth(same_word(first, second))
    return truth(first is second or (type(first) is type(second) and first == second))


@ACTIONS.function(
    "endofsentence", Effect.LOOKS | Effect.SEES_WORD, asks="the sentence <has/has not> ended"
)
def endofsentence(lisp: Runtime) -> Value:
    """True if the input buffer is empty, or holds just one of `.`, `!` and `?`."""
    word = lisp.path.word
    return truth(not word.next or (is_one_of(word.value, ".!?") and not word.next[0].next))


@ACTIONS.function("flistify")
def flistify(lisp: Runtime, value: Value) -> Value:
    """A list as it is, and an atom in a list of its own."""
    return mklist(lisp, value)


@ACTIONS.function("pconcat")
def pconcat(lisp: Runtime, *values: Value) -> Value:
    """Values joined into one list. An atom counts as a list of one."""
    items: list[Value] = []
    for value in values[:-1]:
        items += one_or_many(value)
        lisp.budget.spend(len(items) // 4)
    return make_list(items, flistify(lisp, values[-1] if values else None))


@ACTIONS.function("flatten")
def flatten_(lisp: Runtime, value: Value) -> Value:
    """The atoms of a value without its nesting or NILs. A single atom stands for itself."""
    return flatten(value, lisp.budget)


@ACTIONS.function("first-atom")
def first_atom(lisp: Runtime, value: Value) -> Value:
    """The leftmost atom of a value."""
    while type(value) is Cons:
        lisp.budget.spend()
        value = value.car
    return value
