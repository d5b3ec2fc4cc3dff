"""BUILDQ, which fills in a tree from registers."""

from collections.abc import Callable, Iterator

from atn_core.base.errors import LispError
from atn_core.engine.runtime import Runtime
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import STAR, Cons, Symbol, Value, cells, make_list, one_or_many, sym

ACTIONS = Table()
PLUS, HASH, APPEND = sym("+"), sym("#"), sym("@")
STARS = (STAR, sym("**"))
_NONE_LEFT = object()


@ACTIONS.special("buildq", "structure:template fillers...", Effect.LOOKS)
def buildq(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """A copy of the structure with its marks filled in, from left to right.

    `+` takes the register that the next filler names, `#` the value of the next filler, and `*`
    the current constituent. A list that starts with `@` becomes its other elements appended.
    In GATN `+` takes any form, and `#` is no mark.

    `(buildq (np (det +) (@ (adj) +) (n *)) det adjectives)`
    """
    fillers: Iterator[Value] = iter(forms[1:])

    def fill(mark: Value) -> Value:
        if mark in STARS:
            return lisp.path.star
        if mark is not PLUS and (mark is not HASH or lisp.dialect.bare_registers):
            return mark
        filler = next(fillers, _NONE_LEFT)
        if filler is _NONE_LEFT:
            raise LispError(f"BUILDQ has no filler left for a {mark}")
        if mark is PLUS and type(filler) is Symbol and not lisp.dialect.bare_registers:
            return lisp.register(filler)
        return lisp.form(filler, scope)

    return _build(lisp, forms[0], fill)


def _build(lisp: Runtime, template: Value, fill: Callable[[Value], Value]) -> Value:
    if type(template) is not Cons:
        return fill(template)
    pairs = list(cells(template))
    items = [_build(lisp, pair.car, fill) for pair in pairs]
    if template.car is APPEND:
        return appended(lisp, items[1:])
    return make_list(items, fill(pairs[-1].cdr))


def appended(lisp: Runtime, parts: list[Value]) -> Value:
    """An atom counts as a list of one, where Lisp's APPEND would lose it or fail."""
    items = [item for part in parts for item in one_or_many(part)]
    lisp.budget.spend(len(items) // 4)
    return make_list(items)
