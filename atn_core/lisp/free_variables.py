"""Finds the variables that a function uses without binding them."""

from collections.abc import Sequence

from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Operator, Role
from atn_core.lisp.scope import Closure
from atn_core.lisp.values import (
    LAMBDA,
    QUOTE,
    SPLICE,
    UNQUOTE,
    Cons,
    Symbol,
    T,
    Value,
    cells,
    elements,
    is_keyword,
    make_list,
    one_or_many,
    unquoted,
)

_EVALUATED = (Role.VALUE, Role.FORM, Role.PLACE, Role.ASSIGNMENTS, Role.HELD)
# A quoted name is looked up, or a quoted form run, in the caller's bindings.
_SEEING_CALLERS = (Role.CODE, Role.NAMED_VARIABLE)


class FreeVariables:
    """Errs towards finding too few: it does not look into macro calls or LOOP."""

    def __init__(self, lisp: Lisp) -> None:
        self._lisp = lisp
        self.found: set[Symbol] = set()

    def function(self, parameters: Value, body: Sequence[Value], bound: frozenset[Value]) -> None:
        self._forms(body, bound | self._names(parameters))

    def _names(self, pattern: Value) -> frozenset[Value]:
        names, pending = set(), [pattern]
        while pending:
            self._lisp.budget.spend()
            item = pending.pop()
            if type(item) is Cons:
                pending += (item.car, item.cdr)
            else:
                names.add(item)
        return frozenset(names)

    def _forms(self, forms: Sequence[Value], bound: frozenset[Value]) -> None:
        for form in forms:
            self._form(form, bound)

    def _form(self, form: Value, bound: frozenset[Value]) -> None:
        self._lisp.budget.spend()
        if type(form) is Symbol and form not in bound and form is not T and not is_keyword(form):
            self.found.add(form)
        if type(form) is not Cons:
            return
        head, arguments = form.car, elements(form.cdr)
        function = self._lisp.find_function(head, None) if type(head) is Symbol else None
        if (
            isinstance(function, Operator)
            and function.claims
            and not function.claims(arguments, bound.__contains__, self._lisp.operators)
        ):
            function = LISP[function.shadows]
        if head is QUOTE:
            # A quoted lambda closes over nothing, so it too relies on its callers' bindings.
            if arguments and type(arguments[0]) is Cons and arguments[0].car is LAMBDA:
                self._form(arguments[0], frozenset())
        elif isinstance(function, Operator) and function.special:
            self._special(function, arguments, bound)
        elif not (isinstance(function, Closure) and function.is_macro):
            self._forms([head, *arguments] if type(head) is Cons else arguments, bound)
            if (
                isinstance(function, Operator)
                and function.exact_role(0) in _SEEING_CALLERS
                and arguments
                and unquoted(arguments[0]) is not arguments[0]
            ):
                self._form(unquoted(arguments[0]), frozenset())

    def _special(self, special: Operator, arguments: list[Value], bound: frozenset[Value]) -> None:
        for index, argument in enumerate(arguments):
            role, parts = special.role(index), elements(argument)
            if role is Role.TEMPLATE:
                return
            if role in _EVALUATED or (parts and role in (Role.STATEMENT, Role.FUNCTION)):
                self._form(argument, bound)
            elif role in (Role.CLAUSE, Role.CASE):
                self._forms(parts[role is Role.CASE :], bound)
            elif role is Role.PARAMETERS:
                bound |= self._names(argument)
            elif role in (Role.BINDINGS, Role.ITERATION):
                bindings = (
                    [one_or_many(each) for each in parts] if role is Role.BINDINGS else [parts]
                )
                bound |= {each[0] for each in bindings if each}
                self._forms([form for each in bindings for form in each[1:]], bound)
            elif role is Role.FUNCTIONS:
                for definition in map(elements, parts):
                    self.function(make_list(definition[1:2]), definition[2:], bound)
            elif role is Role.BACKQUOTE:
                self._template(argument, bound)

    def _template(self, template: Value, bound: frozenset[Value]) -> None:
        for pair in cells(template):
            self._lisp.budget.spend()
            if pair.car in (UNQUOTE, SPLICE):
                self._forms(elements(pair.cdr), bound)
                return
            self._template(pair.car, bound)
