"""Actions that decide where the search goes next."""

from atn_core.base.errors import LispError
from atn_core.engine.configuration import Registers
from atn_core.engine.runtime import Runtime
from atn_core.engine.signals import ArcFails, Destination, PopWith, fail_from
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import Effect, Role, Table
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Cons, Opaque, Symbol, T, Value, make_list, sym, unquoted
from atn_core.operators.registers import register_name

ACTIONS = Table()
_PUSH = sym("PUSH")
_DESCENDS = Effect.STEERS | Effect.PATH


class ResumeTag(Opaque):
    def __init__(self, state: Value, registers: Registers) -> None:
        self.state = state
        self.registers = registers

    def describe(self) -> str:
        return f"#<RESUMETAG {brief(self.state)}>"


def state_name(lisp: Runtime, form: Value, scope: Scope | None) -> Value:
    """A bare name stands for itself, unless it is a variable and no state's name."""
    if type(form) is Symbol and (
        form in lisp.program.grammar.states or not lisp.is_bound(form, scope)
    ):
        return form
    return lisp.evaluate(form, scope)


@ACTIONS.special("to to*", "state:state", Effect.LEAVES, control=Control.ADVANCE, does="go to {n1}")
def to(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Ends the arc, consumes the current word, and goes to the state.

    After PUSH and VIR it consumes nothing. At the end of the input it fails.

    `(to np:det)`
    """
    _ = lisp.path
    raise Destination(state_name(lisp, forms[0], scope), advances=True)


@ACTIONS.special(
    "jump",
    "state:state",
    Effect.LEAVES,
    control=Control.STAY,
    does="go to {n1} without consuming the word",
)
def jump(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Ends the arc and goes to the state, with the current word still to be read.

    `(jump s:end)`
    """
    _ = lisp.path
    raise Destination(state_name(lisp, forms[0], scope), advances=False)


@ACTIONS.special(
    "popatn", "value", Effect.LEAVES, control=Control.POP, does="return {v1} to the level above"
)
def popatn(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Ends the arc and returns the value to the level above, as a POP arc would.

    `(popatn (buildq (np +) noun))`
    """
    _ = lisp.path
    raise PopWith(lisp.evaluate(forms[0], scope))


@ACTIONS.special(
    "fail",
    "[where:failure]",
    Effect.LEAVES | Effect.STEERS,
    control=Control.FAIL,
    does="give up this arc|give up ({n1})",
)
def fail(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Gives up and backtracks: from this ARC, this STATE (or `*`), this PUSH, or the TOP.

    Given a state's name, it fails from the latest entry of that state on the current path. Failing
    from the arc is like a false test: the word's next sense, or the PUSH's next result, is tried.

    `(fail 'arc)`
    """
    fail_from(state_name(lisp, forms[0], scope) if forms else None, lisp.path)


@ACTIONS.special("abort", "", Effect.LEAVES, control=Control.FAIL, does="give up this arc")
def abort(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Fails this arc.

    `(or (getf transitive) (abort))`
    """
    _ = lisp.path
    raise ArcFails


@ACTIONS.special(
    "suspend",
    "[push:datum]",
    Effect.STEERS,
    control=Control.SUSPEND,
    does="set this path aside until all else has failed",
    mentions=Role.STATE,
)
def suspend(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Sets this path aside when the arc ends, to be resumed once all else has failed.

    Given a state that has been pushed to and has not popped, or PUSH for the latest, it sets aside
    all that is still to be tried under that PUSH, and the parse goes on as if the PUSH had failed.
    Paths are resumed in the order that they were set aside. LUNAR's weight is ignored.

    `(cat n t (suspend) (setr verb *) (to s:verb))`
    """
    name = unquoted(forms[0]) if forms else None
    levels = (each.level for each in lisp.path.levels()[:-1]) if type(name) is Symbol else ()
    lisp.path.suspends = next((each for each in levels if name in (each.entry.name, _PUSH)), True)
    return T


@ACTIONS.special(
    "pushatn", "state:state", _DESCENDS, control=Control.DESCEND, gives="a phrase parsed from {n1}"
)
def pushatn(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Runs a network from the current word, and gives what it pops, or the symbol FAIL.

    Afterwards `*` is that value and TO consumes nothing. To try the network's next result, the
    arc's code is run again from its start.

    `(setr object (pushatn np:))`
    """
    return descend(lisp, state_name(lisp, forms[0], scope), {})


@ACTIONS.special("resumetag", "[state:state]", Effect.LOOKS | Effect.STEERS, control=Control.MARK)
def resumetag(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """A tag for this level's registers and a state, by default the current one. See RESUME.

    `(liftr tag (resumetag np:modifiers))`
    """
    state = state_name(lisp, forms[0], scope) if forms else lisp.path.state.name
    return ResumeTag(state, lisp.path.registers)


@ACTIONS.special("resume", "tag registers:read...", _DESCENDS, control=Control.DESCEND)
def resume(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As PUSHATN, into the state and registers that a RESUMETAG saved, sending those named.

    `(setr subj (resume $tag verb))`
    """
    tag = lisp.evaluate(forms[0], scope)
    if not isinstance(tag, ResumeTag):
        raise LispError(f"RESUME needs a tag made by RESUMETAG, not {brief(tag)}")
    sent = {name: lisp.register(name) for name in map(register_name, forms[1:])}
    return descend(lisp, tag.state, tag.registers | sent)


def descend(lisp: Runtime, name: Value, registers: Registers) -> Value:
    state = lisp.program.state(name)
    _ = lisp.path
    if lisp.descend is None:
        raise LispError("PUSHATN and RESUME belong on an arc; elsewhere, use PARSE1")
    return lisp.descend(state, registers) if state else sym("FAIL")


@ACTIONS.special("!", "forms:statement...", logic=Logic.BEFORE_DESCENT)
def pre_action(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """On a PUSH arc, marks forms to be evaluated before the descent instead of after.

    `(! (or (eq $v 'be) (sendr v)))`
    """
    if forms and type(forms[0]) is not Cons:
        return lisp.evaluate(make_list(forms), scope)
    return lisp.evaluate_all(forms, scope)
