"""Raising and handling errors. No handler sees a limit, a cancellation or the end of an arc."""

from collections.abc import Sequence

from atn_core.base.errors import LispError
from atn_core.lisp.arguments import items_of, misuse, needs, printed
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.binding import Exit
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.format.directives import formatted
from atn_core.lisp.lambda_list import keyword_values
from atn_core.lisp.objects import Condition, ConditionError, UnsupportedError
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.type_specifiers import has_type
from atn_core.lisp.values import LAMBDA, Symbol, Value, cons, make_list, sym

_NO_ERROR, _CONTROL, _ERROR = sym(":NO-ERROR"), sym(":FORMAT-CONTROL"), sym("ERROR")
_LONGEST_MESSAGE = 2_000
# Unwinding and wording an error take as long as this many calls.
_STEPS_TO_HANDLE = 20


def _made(lisp: Lisp, datum: Value, arguments: Sequence[Value], kind: str) -> Condition:
    if type(datum) is Condition:
        return datum
    kind = datum.name if type(datum) is Symbol else kind
    if type(datum) is Symbol and _CONTROL in arguments[::2]:
        keys = keyword_values(kind, arguments, None)
        datum, arguments = keys[_CONTROL], items_of(lisp, keys.get(sym(":FORMAT-ARGUMENTS")))
    if isinstance(datum, str) and ("~" in str(datum) or not arguments):
        message = formatted(lisp, str(datum), arguments)
    else:
        # MacLisp's (error message datum).
        words = [printed(lisp, datum, False), *[brief(each) for each in arguments[:10]]]
        message = " ".join(words)
    return Condition(kind, message[:_LONGEST_MESSAGE])


def _error(lisp: Lisp, datum: Value, arguments: Sequence[Value]) -> ConditionError:
    condition = _made(lisp, datum, arguments, "SIMPLE-ERROR")
    error = ConditionError(condition.kind, condition.message)
    error.condition = condition
    return error


def _condition(lisp: Lisp, error: LispError) -> Condition:
    if isinstance(error, UnsupportedError):
        raise error
    lisp.budget.spend(_STEPS_TO_HANDLE + (len(error.message) >> 4))
    if isinstance(error, ConditionError):
        return error.condition
    return Condition("ERROR", error.message)


def _signal(lisp: Lisp, condition: Condition) -> None:
    """Leaves for the innermost handler that fits, if there is one."""
    for types in reversed(lisp.handlers):
        lisp.budget.spend()
        if has_type(lisp, condition, types):
            raise Exit(types, condition)


def _guarded(
    lisp: Lisp, kinds: list[Value], forms: list[Value], scope: Scope | None
) -> Sequence[Value] | Condition:
    """The values of the last form, or the condition of one of the types that stopped them."""
    types = make_list([sym("OR"), *kinds])
    lisp.handlers.append(types)
    try:
        lisp.evaluate_all(forms[:-1], scope)
        return lisp.evaluate_values(forms[-1] if forms else None, scope)
    except Exit as leaving:
        if leaving.target is not types:
            raise
        condition: Condition = leaving.value
    except LispError as error:
        condition = _condition(lisp, error)
        if not has_type(lisp, condition, types):
            raise
    finally:
        lisp.handlers.pop()
    return condition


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
    """Prints a warning on a line of its own, unless HANDLER-CASE takes it. Written as ERROR is."""
    condition = _made(lisp, message, arguments, "SIMPLE-WARNING")
    _signal(lisp, condition)
    lisp.write("\n" * bool(lisp.column) + f"WARNING: {condition.message.strip()}\n")
    return None


@LISP.function("signal")
def signal(lisp: Lisp, message: Value, *arguments: Value) -> Value:
    """Gives NIL, unless HANDLER-CASE takes the condition. Written as ERROR is."""
    _signal(lisp, _made(lisp, message, arguments, "SIMPLE-CONDITION"))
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


@LISP.special("check-type", "place type:datum [description]", Effect.CALLS, logic=Logic.TESTS_TYPES)
def check_type(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """It is an error if the value is not of the type."""
    value = lisp.evaluate(forms[0], scope)
    if not has_type(lisp, value, forms[1]):
        problem = f"{brief(forms[0])} is {brief(value)}, which is not of type {brief(forms[1])}"
        raise misuse(problem, "TYPE-ERROR")
    return None


@LISP.special("ignore-errors", "forms...", logic=Logic.CATCHES)
def ignore_errors(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Evaluates the forms. After an error, gives NIL and the error."""
    outcome = _guarded(lisp, [_ERROR], forms, scope)
    return lisp.give(None, outcome) if isinstance(outcome, Condition) else lisp.give(*outcome)


@LISP.special("errset nlsetq ersetq", "form [print]", logic=Logic.CATCHES)
def errset(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """A list of the value of the form, or NIL if it goes wrong."""
    outcome = _guarded(lisp, [_ERROR], forms[:1], scope)
    return None if isinstance(outcome, Condition) else cons(lisp.give(*outcome[:1]), None)


@LISP.special("handler-case", "form clauses:handler...", Effect.CALLS, logic=Logic.TESTS_TYPES)
def handler_case(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The form's value, or on an error or warning that of the `(type ([name]) form…)` that fits."""
    clauses = [items_of(lisp, clause) for clause in forms[1:]]
    for clause, written in zip(clauses, forms[1:], strict=True):
        if len(clause) < 2:
            raise needs("(type ([name]) form…)", written)
    values = _guarded(lisp, [clause[0] for clause in clauses], forms[:1], scope)
    if isinstance(values, Condition):
        fitting = [clause for clause in clauses if has_type(lisp, values, clause[0])]
        values = [] if fitting[0][1] is None else [values]
    else:
        fitting = [clause for clause in clauses if clause[0] is _NO_ERROR]
        if not fitting:
            return lisp.give(*values)
    return lisp.call(Closure(LAMBDA, fitting[0][1], fitting[0][2:], scope), values)
