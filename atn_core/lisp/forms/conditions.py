"""Raising and handling errors. No handler sees a limit, a cancellation or the end of an arc."""

from collections.abc import Sequence

from atn_core.errors import LispError
from atn_core.lisp.arguments import items_of, misuse, needs, printed
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.format.directives import formatted
from atn_core.lisp.objects import Condition, ConditionError
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.type_specifiers import has_type
from atn_core.lisp.values import LAMBDA, Symbol, Value, cons, sym

_NO_ERROR = sym(":NO-ERROR")
_LONGEST_MESSAGE = 2_000
# Unwinding and wording an error take as long as this many calls.
_STEPS_TO_HANDLE = 20


def _error(lisp: Lisp, datum: Value, arguments: Sequence[Value]) -> ConditionError:
    if type(datum) is Condition:
        return ConditionError(datum.kind, datum.message)
    if type(datum) is str and ("~" in datum or not arguments):
        message = formatted(lisp, datum, arguments).strip()
    else:
        # MacLisp's (error message datum).
        words = [printed(lisp, datum, False), *[brief(each) for each in arguments[:10]]]
        message = " ".join(words)
    kind = datum.name if type(datum) is Symbol else "SIMPLE-ERROR"
    return ConditionError(kind, message[:_LONGEST_MESSAGE])


def _condition(lisp: Lisp, error: LispError) -> Condition:
    lisp.budget.spend(_STEPS_TO_HANDLE + (len(error.message) >> 4))
    return Condition(error.kind if isinstance(error, ConditionError) else "ERROR", error.message)


@LISP.function("error")
def error_(lisp: Lisp, message: Value, *arguments: Value) -> Value:
    """Stops the parse with an error. The message is a control string, as for FORMAT."""
    raise _error(lisp, message, arguments)


@LISP.function("cerror")
def cerror(lisp: Lisp, continuation: Value, message: Value, *arguments: Value) -> Value:
    """As ERROR. There is no way to continue, so the first argument is not used."""
    raise _error(lisp, message, arguments)


@LISP.function("err")
def err(lisp: Lisp, value: Value = None) -> Value:
    """MacLisp's way to raise an error for ERRSET to catch."""
    raise misuse(brief(value))


@LISP.function("warn", Effect.PRINTS)
def warn(lisp: Lisp, message: Value, *arguments: Value) -> Value:
    """Prints a warning on a line of its own. The message is a control string, as for FORMAT."""
    text = _error(lisp, message, arguments).message
    lisp.write("\n" * bool(lisp.column) + f"WARNING: {text}\n")
    return None


@LISP.special("assert", "test [places:datum] [message] arguments...")
def assert_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """It is an error if the test is false."""
    if lisp.evaluate(forms[0], scope) is not None:
        return None
    if not forms[2:]:
        raise ConditionError("SIMPLE-ERROR", f"the assertion {brief(forms[0])} failed")
    message, *arguments = [lisp.evaluate(form, scope) for form in forms[2:]]
    raise _error(lisp, message, arguments)


@LISP.special("check-type", "place type:datum [description]", Effect.CALLS)
def check_type(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """It is an error if the value is not of the type."""
    value = lisp.evaluate(forms[0], scope)
    if not has_type(lisp, value, forms[1]):
        problem = f"{brief(forms[0])} is {brief(value)}, which is not of type {brief(forms[1])}"
        raise misuse(problem, "TYPE-ERROR")
    return None


@LISP.special("ignore-errors", "forms...")
def ignore_errors(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms. After an error, gives NIL and the error."""
    try:
        return lisp.evaluate_all(forms, scope)
    except LispError as error:
        return lisp.give(None, _condition(lisp, error))


@LISP.special("errset nlsetq ersetq", "form [print]")
def errset(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """A list of the value of the form, or NIL if it goes wrong."""
    try:
        return cons(lisp.evaluate(forms[0], scope), None)
    except LispError as error:
        _condition(lisp, error)
        return None


@LISP.special("handler-case", "form clauses:handler...")
def handler_case(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the form. After an error, evaluates the `(type ([name]) form…)` that fits it."""
    clauses = [items_of(lisp, clause) for clause in forms[1:]]
    for clause, written in zip(clauses, forms[1:], strict=True):
        if len(clause) < 2:
            raise needs("(type ([name]) form…)", written)
    try:
        values = lisp.evaluate_values(forms[0], scope)
    except LispError as error:
        condition = _condition(lisp, error)
        fitting = [clause for clause in clauses if has_type(lisp, condition, clause[0])]
        if not fitting:
            raise
        values = [] if fitting[0][1] is None else [condition]
    else:
        fitting = [clause for clause in clauses if clause[0] is _NO_ERROR]
        if not fitting:
            return lisp.give(*values)
    return lisp.call(Closure(LAMBDA, fitting[0][1], fitting[0][2:], scope), values)
