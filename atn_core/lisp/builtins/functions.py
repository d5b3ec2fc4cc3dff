"""Calling functions: directly, over lists, and through EVAL."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, repeat

from atn_core.lisp.arguments import (
    as_list,
    items_of,
    new_list,
    new_sequence,
    overwritten,
    sequence_of,
)
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.builtins.lists import append
from atn_core.lisp.builtins.matching import callee
from atn_core.lisp.builtins.sequences import length, model_of
from atn_core.lisp.builtins.vectors import move_fill_pointer
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Called, Effect, Evaluated
from atn_core.lisp.scope import Closure
from atn_core.lisp.type_specifiers import dimensions_of
from atn_core.lisp.values import (
    LAMBDA,
    Cons,
    Symbol,
    T,
    Value,
    cons,
    make_list,
    quoted,
    sym,
)

_ARGUMENTS = Symbol("ARGUMENTS")


@LISP.function("funcall apply*", Effect.CALLS, logic=Logic.APPLIES, passes_values=True)
def funcall(lisp: Lisp, function: Called, *arguments: Value) -> Value:
    """Calls the function on the arguments."""
    return lisp.call(callee(lisp, function), arguments)


@LISP.function("apply", Effect.CALLS, logic=Logic.APPLIES, passes_values=True)
def apply(lisp: Lisp, function: Called, argument: Value, *more: Value) -> Value:
    """Calls the function on the arguments, the last of which is a list of further ones."""
    *arguments, last = argument, *more
    arguments += items_of(lisp, last)
    lisp.budget.spend(len(arguments) >> 2)
    found = lisp.function(function)
    if found.is_macro if isinstance(found, Closure) else found.special and not found.claims:
        # As in MacLisp, what takes its arguments unevaluated gets these as they are.
        return eval_(lisp, cons(found, new_list(lisp, arguments)))
    return lisp.call(found, arguments)


@LISP.function("eval", Effect.CALLS, logic=Logic.EVALUATES, passes_values=True)
def eval_(lisp: Lisp, form: Evaluated, environment: Value = None) -> Value:
    """The value of the form, which sees global and special variables only."""
    return lisp.budget.nested(lambda: lisp.evaluate_nested("EVAL", form, lisp.eval_scope))


@LISP.function("macroexpand-1", Effect.CALLS, passes_values=True)
def macroexpand_1(lisp: Lisp, form: Evaluated, environment: Value = None) -> Value:
    """What a call of a macro expands to, and whether the form was one."""
    macro = lisp.functions.get(form.car) if type(form) is Cons else None
    if macro is None or not macro.is_macro:
        return lisp.give(form, None)
    return lisp.give(lisp.call(macro, items_of(lisp, form.cdr)), T)


@LISP.function("macroexpand", Effect.CALLS, passes_values=True)
def macroexpand(lisp: Lisp, form: Evaluated, environment: Value = None) -> Value:
    """Expands the form until it is no longer a call of a macro."""
    expanded = None
    while True:
        form = macroexpand_1(lisp, form)
        if not lisp.all_values or lisp.all_values[1] is None:
            return lisp.give(form, expanded)
        expanded = T


@LISP.function("identity")
def identity(lisp: Lisp, value: Value) -> Value:
    """The value itself."""
    return value


def _function_of_anything(body: Value) -> Closure:
    return Closure(LAMBDA, make_list([sym("&REST"), _ARGUMENTS]), [body], None)


@LISP.function("constantly")
def constantly(lisp: Lisp, value: Value) -> Value:
    """A function that always gives the value."""
    lisp.budget.spend(4)
    return _function_of_anything(quoted(value))


@LISP.function("complement", Effect.CALLS)
def complement(lisp: Lisp, function: Called) -> Value:
    """A function that is true where the given one is false."""
    lisp.budget.spend(4)
    call = make_list([LISP["APPLY"], callee(lisp, function), _ARGUMENTS])
    return _function_of_anything(make_list([LISP["NOT"], call]))


def _rows(lisp: Lisp, lists: Sequence[Value], tails: bool) -> Iterator[list[Value]]:
    """Steps along the lists together. It goes pair by pair, so one of them may be circular."""
    while None not in [as_list(each) for each in lists]:
        lisp.budget.spend(len(lists) >> 2)
        yield [*lists] if tails else [each.car for each in lists]
        lists = [each.cdr for each in lists]


def _declare_mapping(
    names: str, result: Callable[[Lisp, list[Value], Value], Value], doc: str
) -> None:
    """`names` are the function over elements and the one over tails."""

    def declare(name: str, tails: bool) -> None:
        @LISP.function(name, Effect.CALLS, doc=doc.format("tail" if tails else "element"))
        def mapping(lisp: Lisp, function: Called, list_: Value, *more: Value) -> Value:
            found, rows = callee(lisp, function), _rows(lisp, (list_, *more), tails)
            return result(lisp, [lisp.call(found, row) for row in rows], list_)

    for name, tails in zip(names.split(), (False, True), strict=True):
        declare(name, tails)


_declare_mapping(
    "mapcar maplist",
    lambda lisp, values, _: new_list(lisp, values),
    "A list of the function's values for each {}, taking one argument from each list.",
)
_declare_mapping(
    "mapc mapl", lambda _, __, list_: list_, "Calls the function on each {}, and gives the list."
)
_declare_mapping(
    "mapcan mapcon",
    lambda lisp, values, _: append(lisp, *values),
    "Joins the lists that the function gives for each {}.",
)


def _columns(lisp: Lisp, sequences: Sequence[Value]) -> Iterator[Sequence[Value]]:
    return zip(*[sequence_of(lisp, each) for each in sequences], strict=False)


@LISP.function("map", Effect.CALLS)
def map_(lisp: Lisp, type_: Value, function: Called, *sequences: Value) -> Value:
    """MAPCAR on any sequences, giving a LIST, STRING, VECTOR or NIL. With no type, MAPL."""
    if not sequences:
        return LISP["MAPL"].run(lisp, type_, function)
    found = callee(lisp, function)
    values = [lisp.call(found, row) for row in _columns(lisp, sequences)]
    return None if type_ is None else new_sequence(lisp, model_of(lisp, type_), values)


@LISP.function("map-into", Effect.CALLS | Effect.PERSISTS)
def map_into(lisp: Lisp, target: Value, function: Called, *sequences: Value) -> Value:
    """As MAP, but puts the values into the target, as far as it and the sequences reach."""
    has_pointer = getattr(target, "spare", None) is not None
    room = dimensions_of(target)[0] if has_pointer else length(lisp, target)
    found, rows = callee(lisp, function), _columns(lisp, sequences) if sequences else repeat(())
    values = [lisp.call(found, row) for row in islice(rows, room)]
    if has_pointer:
        move_fill_pointer(lisp, len(values), target)
    return overwritten(lisp, target, values + sequence_of(lisp, target)[len(values) :])


def _declare_quantifier(name: str, stops_at_true: bool, otherwise: Value, doc: str) -> None:
    @LISP.function(name, Effect.CALLS, doc=doc)
    def quantifier(lisp: Lisp, predicate: Called, sequence: Value, *more: Value) -> Value:
        found = callee(lisp, predicate)
        for row in _columns(lisp, (sequence, *more)):
            if ((value := lisp.call(found, row)) is not None) == stops_at_true:
                return None if otherwise else value if stops_at_true else T
        return otherwise


_declare_quantifier("some", True, None, "The predicate's first true value for an element, or NIL.")
_declare_quantifier("every", False, T, "True if every element satisfies the predicate.")
_declare_quantifier("notany", True, T, "True if no element satisfies the predicate.")
_declare_quantifier("notevery", False, None, "True if some element fails the predicate.")
