"""Setting variables and other places."""

from collections.abc import Iterator

from atn_core.lisp.arguments import as_list, items_of, misuse
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.builtins.numbers import add, subtract
from atn_core.lisp.builtins.symbols import remove_property
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.places import Place
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Cons, Value, cons, sym

_VALUES = sym("VALUES")


def _set_values(lisp: Lisp, targets: Value, form: Value, scope: Scope | None) -> Value:
    places = [Place(lisp, target, scope) for target in items_of(lisp, targets)]
    values = lisp.evaluate_values(form, scope)
    for index, place in enumerate(places):
        place.set(values[index] if index < len(values) else None)
    return lisp.give(*[*values, *[None] * len(places)][: len(places)])


def _pairs(forms: list[Value]) -> Iterator[tuple[Value, Value]]:
    if len(forms) % 2:
        raise misuse(f"there is no value for {brief(forms[-1])}")
    return zip(forms[::2], forms[1::2], strict=True)


@LISP.special("setf", "pairs:assignments...", Effect.PERSISTS, logic=Logic.ASSIGNS)
@LISP.special(
    "setq",
    "pairs:assignments...",
    Effect.PERSISTS,
    logic=Logic.ASSIGNS,
    does="set the variable {n1} to {v2}",
)
def setf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Gives each variable, or place such as `(car x)` or `(gethash k table)`, the next value."""
    value = None
    for target, form in _pairs(forms):
        if type(target) is Cons and target.car is _VALUES:
            value = _set_values(lisp, target.cdr, form, scope)
        elif type(target) is Cons:
            value = Place(lisp, target, scope).set(lisp.evaluate(form, scope))
        else:
            value = lisp.evaluate(form, scope)
            lisp.assign(target, value, scope)
            lisp.all_values = None
    return value


@LISP.special("psetq psetf", "pairs:assignments...", Effect.PERSISTS, logic=Logic.ASSIGNS)
def psetf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As SETF, but works out all the values before it sets anything."""
    pairs = [(Place(lisp, each, scope), lisp.evaluate(form, scope)) for each, form in _pairs(forms)]
    for place, value in pairs:
        place.set(value)
    return None


@LISP.special("multiple-value-setq", "names:places form", Effect.PERSISTS)
def multiple_value_setq(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Sets the variables to the values of the form."""
    return lisp.give(_set_values(lisp, forms[0], forms[1], scope))


@LISP.special("push", "item place:place", Effect.PERSISTS, logic=Logic.ASSIGNS)
def push(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Puts the item on the front of the list that the place holds."""
    item, place = lisp.evaluate(forms[0], scope), Place(lisp, forms[1], scope)
    return place.set(cons(item, place.get()))


@LISP.special(
    "pushnew", "item place:place keywords...", Effect.PERSISTS | Effect.CALLS, logic=Logic.ASSIGNS
)
def pushnew(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As PUSH, unless the item is there already. Takes :test and :key."""
    item, place = lisp.evaluate(forms[0], scope), Place(lisp, forms[1], scope)
    keywords = [lisp.evaluate(form, scope) for form in forms[2:]]
    return place.set(lisp.call(LISP["ADJOIN"], [item, as_list(place.get()), *keywords]))


@LISP.special("pop", "place:place", Effect.PERSISTS, logic=Logic.ASSIGNS)
def pop(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Takes the first element off the list that the place holds, and gives it."""
    place = Place(lisp, forms[0], scope)
    held = as_list(place.get())
    place.set(held and held.cdr)
    return held and held.car


@LISP.special("incf", "place:place [amount]", Effect.PERSISTS, logic=Logic.ASSIGNS)
def incf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Adds the amount, or 1, to the number that the place holds."""
    place, amount = Place(lisp, forms[0], scope), lisp.evaluate_all(forms[1:] or [1], scope)
    return place.set(add(lisp, place.get(), amount))


@LISP.special("decf", "place:place [amount]", Effect.PERSISTS, logic=Logic.ASSIGNS)
def decf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Takes the amount, or 1, from the number that the place holds."""
    place, amount = Place(lisp, forms[0], scope), lisp.evaluate_all(forms[1:] or [1], scope)
    return place.set(subtract(lisp, place.get(), amount))


@LISP.special("rotatef", "places:place...", Effect.PERSISTS, logic=Logic.ASSIGNS)
def rotatef(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Gives each place the value of the next, and the last that of the first."""
    places = [Place(lisp, form, scope) for form in forms]
    values = [place.get() for place in places]
    for place, value in zip(places, values[1:] + values[:1], strict=True):
        place.set(value)
    return None


@LISP.special("shiftf", "place:place rest...", Effect.PERSISTS | Effect.CALLS)
def shiftf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Gives each place the value of the next argument. Gives what the first held."""
    places = [Place(lisp, form, scope) for form in forms[:-1]]
    values = [*[place.get() for place in places], lisp.evaluate(forms[-1], scope)]
    for place, value in zip(places, values[1:], strict=True):
        place.set(value)
    return values[0]


@LISP.special("remf", "place:place indicator", Effect.PERSISTS)
def remf(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Removes a property from the property list that the place holds. True if it was there."""
    place, indicator = Place(lisp, forms[0], scope), lisp.evaluate(forms[1], scope)
    plist, was_there = remove_property(lisp, place.get(), indicator)
    place.set(plist)
    return was_there
