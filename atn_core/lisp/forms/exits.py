"""Blocks, tags and catchers."""

from collections.abc import Sequence

from atn_core.base.errors import CancelledError, LimitError
from atn_core.lisp.arguments import as_symbol, misuse
from atn_core.lisp.binding import Exit, in_block
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect, Role
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope, scope_of
from atn_core.lisp.values import (
    Cons,
    Value,
    eql,
)


@LISP.special("block", "name:datum forms...", mentions=Role.FUNCTION)
def block(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms, which RETURN-FROM can leave early."""
    return in_block(as_symbol(forms[0]), scope, lambda inner: lisp.evaluate_all(forms[1:], inner))


@LISP.special("return-from", "name:datum [value]", Effect.EXITS, mentions=Role.FUNCTION)
def return_from(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Leaves the block or function of this name, with the value."""
    key = ("block", forms[0])
    value = lisp.evaluate_all(forms[1:], scope)
    owner = scope_of(key, scope)
    if owner is None:
        wanted = "a loop or PROG" if forms[0] is None else f"a block named {brief(forms[0])}"
        raise misuse(f"this is not inside {wanted}")
    if not owner.variables[key]:
        raise misuse(f"the block {brief(forms[0])} has already been left")
    raise Exit(owner, value)


@LISP.special("return", "[value]", Effect.EXITS)
def return_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Leaves the innermost loop or PROG, with the value."""
    return return_from(lisp, [None, *forms], scope)


@LISP.special("tagbody", "statements:statement...")
def tagbody(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the lists in order, and gives NIL. The atoms among them are tags for GO."""
    lisp.budget.spend(1 + (len(forms) >> 2))
    tags = {("tag", form): at for at, form in enumerate(forms) if type(form) is not Cons}
    inner = Scope(dict(tags), scope) if tags else None
    start = 0
    try:
        while True:
            try:
                for form in forms[start:]:
                    if type(form) is Cons:
                        lisp.evaluate(form, inner or scope)
                return lisp.give(None)
            except Exit as leaving:
                if leaving.target is not inner:
                    raise
                start = leaving.value
                lisp.budget.spend(len(forms) >> 4)
    finally:
        if inner:
            inner.variables = dict.fromkeys(tags)


@LISP.special("go", "tag:statement", Effect.EXITS)
def go(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Goes on from a tag of an enclosing PROG, loop or TAGBODY. A list computes the tag."""
    tag = lisp.evaluate(forms[0], scope) if type(forms[0]) is Cons else forms[0]
    owner = scope_of(("tag", tag), scope)
    if owner is None or owner.variables["tag", tag] is None:
        raise misuse(f"there is no tag {brief(tag)} to go to")
    raise Exit(owner, owner.variables["tag", tag])


def catching(lisp: Lisp, tag: Value, forms: Sequence[Value], scope: Scope | None) -> Value:
    catcher = (tag,)
    lisp.catchers.append(catcher)
    try:
        return lisp.evaluate_all(forms, scope)
    except Exit as leaving:
        if leaving.target is not catcher:
            raise
        return leaving.value
    finally:
        lisp.catchers.pop()


def catcher_of(lisp: Lisp, tag: Value) -> object:
    lisp.budget.spend(len(lisp.catchers) >> 3)
    return next((each for each in reversed(lisp.catchers) if eql(each[0], tag)), None)


@LISP.special("catch *catch", "tag forms...")
def catch(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms, which a THROW to the tag ends at once, from however deep."""
    return catching(lisp, lisp.evaluate(forms[0], scope), forms[1:], scope)


@LISP.special("throw *throw", "tag value", Effect.EXITS)
def throw(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Makes the innermost CATCH with this tag give the value."""
    tag, value = lisp.evaluate(forms[0], scope), lisp.evaluate(forms[1], scope)
    catcher = catcher_of(lisp, tag)
    if catcher is None:
        raise misuse(f"no CATCH is waiting for {brief(tag)}", "CONTROL-ERROR")
    raise Exit(catcher, value)


@LISP.special("unwind-protect", "form cleanup...")
def unwind_protect(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the form, then the cleanup, even if the form is left early or goes wrong."""
    try:
        values = lisp.evaluate_values(forms[0], scope)
    except (LimitError, CancelledError, RecursionError, MemoryError):
        # A cleanup that left by an exit of its own would cancel the stop.
        raise
    except Exception:
        pending = lisp.all_values
        lisp.evaluate_all(forms[1:], scope)
        lisp.all_values = pending
        raise
    lisp.evaluate_all(forms[1:], scope)
    return lisp.give(*values)
