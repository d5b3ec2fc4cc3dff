"""The operators that ANT and Woods's notation define in their own way."""

from atn_core.engine.configuration import Registers
from atn_core.engine.runtime import VARIABLES, Runtime
from atn_core.engine.signals import ArcFails, HandOver
from atn_core.lexicon.formats import feature_name
from atn_core.lisp.behaviour import Control, Logic
from atn_core.lisp.operator import Effect, Table
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Cons, Symbol, T, Value, sym, truth, unquoted
from atn_core.operators import words
from atn_core.operators.control import ResumeTag, abort, descend, resume, state_name
from atn_core.operators.registers import put_on_hold, register_name

ANT = Table()
WOODS = Table()
_FAIL, _FEATURES = sym("FAIL"), sym("FEATURES")


def _is_bare(lisp: Runtime, form: Value, scope: Scope | None) -> bool:
    """A name that is no variable, and so can only stand for itself."""
    return type(form) is Symbol and not (form.name in VARIABLES or lisp.is_bound(form, scope))


@ANT.special(
    "root",
    "word:statement",
    Effect.LOOKS | Effect.SEES_WORD,
    asks="the word <is/is not> a form of {w1}",
)
def ant_root(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The root of a word, or the word itself if the dictionary gives none.

    Given a bare word, it is true if the current word has that root.

    `(root (getr verb))`
    """
    form = forms[0]
    if _is_bare(lisp, form, scope):
        return words.root(lisp, forms, scope)
    return words.root_of(lisp, lisp.evaluate(form, scope))


@WOODS.special("hold", "first:held [second:held] [features]", Effect.PATH)
def woods_hold(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Puts a constituent on the hold list, for a VIR arc to take later.

    `(hold form [features])` goes under the form's first element, and `(hold 'category form)` under
    the category. PLANES's `(hold form 'category)` works too.

    `(hold (buildq (np +) noun))`
    """
    first, second, features = [*[lisp.evaluate(form, scope) for form in forms], None, None][:3]
    is_quoted = [type(form) is Cons and type(unquoted(form)) is Symbol for form in forms]
    if is_quoted[0] and len(forms) == 2:
        return put_on_hold(lisp, first, second, None)
    if type(second) is Symbol:
        return put_on_hold(lisp, second, first, features)
    return put_on_hold(lisp, first.car if type(first) is Cons else first, first, second)


@WOODS.special(
    "push",
    "state:state",
    Effect.LEAVES | Effect.STEERS,
    lambda forms, *_: len(forms) == 1,
    control=Control.HAND_OVER,
    does="finish with a phrase from {n1}",
)
def woods_push(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Ends the arc by entering a network at the current word; this level pops what that one pops.

    If the arc ends in a TO or JUMP of its own, it goes on instead, with the value popped in `*`.
    Before the descent of a PUSH arc, it chooses the network to descend to.

    `(tst complement (wrd that) (push compl/))`
    """
    path, name = lisp.path, state_name(lisp, forms[0], scope)
    if not path.arc or path.is_before_descent or not path.arc.source.ends_in_move:
        raise HandOver(name)
    return _descend_or_fail(lisp, name, {})


def _descend_or_fail(lisp: Runtime, name: Value, registers: Registers) -> Value:
    value = descend(lisp, name, registers)
    if value is _FAIL:
        raise ArcFails
    return value


@WOODS.special(
    "resume",
    "[tag:statement] registers:read...",
    Effect.STEERS | Effect.PATH,
    control=Control.DESCEND,
)
def woods_resume(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """As in PLANES. With no tag, it takes the one in FEATURES, and does nothing if there is none.

    A constituent that is held with its tag for features can so be taken up again by a VIR arc.

    `(vir np t (resume verb) (setr obj *) (to vp/np))`
    """
    if forms and not _is_bare(lisp, forms[0], scope):
        return resume(lisp, forms, scope)
    tag = lisp.variable(_FEATURES, scope)
    if not isinstance(tag, ResumeTag):
        return None
    sent = {name: lisp.register(name) for name in map(register_name, forms)}
    return _descend_or_fail(lisp, tag.state, tag.registers | sent)


@WOODS.special(
    "checkf",
    "feature:datum word:statement [category:categories]",
    Effect.LOOKS | Effect.SEES_WORD,
    gives=words.FEATURE_VALUE,
    asks=words.HAS_FEATURE,
)
def woods_checkf(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The value of a feature of any word, as in PLANES, or a test of the current word.

    With two bare names, it is `(checkf category feature)` if the first is a category of the
    lexicon, and otherwise `(checkf feature value)`, which is true if the feature has that value.

    `(checkf v untensed)`
    """
    first, second = unquoted(forms[0]), forms[1]
    if len(forms) > 2 or not _is_bare(lisp, second, scope):
        return words.checkf(lisp, forms, scope)
    if first in lisp.lexicon.categories():
        return words.feature_of(lisp.path.word.lexeme, feature_name(second), first)
    return truth(words.getf(lisp, [first], scope) is second)


@WOODS.special(
    "mem",
    "words:words [where:read]",
    Effect.LOOKS | Effect.SEES_WORD | Effect.SEES_STAR,
    asks="the word <is/is not> {w1}",
)
def mem(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """The same as the test WRD.

    `(mem (which that who))`
    """
    return words.wrd(lisp, forms, scope)


@WOODS.special("verify", "test", Effect.LEAVES, control=Control.CHECK)
def verify(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """Fails the arc unless the test is true. On a PUSH arc it can test what was popped.

    `(push np/ t (verify (agrees * (getr v))) (setr subj *) (to s/subj))`
    """
    if (value := lisp.evaluate(forms[0], scope)) is None:
        abort(lisp, [], scope)
    return value


@WOODS.special("nor", "forms...", logic=Logic.NONE)
def nor(lisp: Runtime, forms: list[Value], scope: Scope | None) -> Value:
    """True if every form is NIL. It stops at the first that is not.

    `(nor (getr subj) (getr aux))`
    """
    for form in forms:
        if lisp.evaluate(form, scope) is not None:
            return None
    return T
