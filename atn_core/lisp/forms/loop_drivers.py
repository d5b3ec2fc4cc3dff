"""The FOR clauses of LOOP. Each becomes an iterator over the values of its variable."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from atn_core.lisp.arguments import (
    as_list,
    as_number,
    as_pair,
    checked,
    misuse,
    needs,
    reserve,
)
from atn_core.lisp.binding import Binder
from atn_core.lisp.builtins.numbers import add, subtract
from atn_core.lisp.builtins.sequences import elt, length
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.objects import HashTable
from atn_core.lisp.operator import LISP
from atn_core.lisp.scope import Scope
from atn_core.lisp.type_specifiers import classes_of
from atn_core.lisp.values import Cons, Symbol, Value, cons, name_of

_STARTS = ("FROM", "UPFROM", "DOWNFROM")
_ENDS = ("TO", "UPTO", "DOWNTO", "BELOW", "ABOVE")
_TYPES = ("FIXNUM", "FLOAT", "INTEGER")


class Clauses:
    """The arguments of a LOOP, read from left to right."""

    def __init__(self, forms: Sequence[Value]) -> None:
        self.pending = list(reversed(forms))

    def word(self) -> str:
        """The loop keyword that comes next, if it is a symbol."""
        return (
            name_of(self.pending[-1]) if self.pending and type(self.pending[-1]) is Symbol else ""
        )

    def accept(self, *words: str) -> str:
        word = self.word()
        if word not in words:
            return ""
        self.pending.pop()
        return word

    def expect(self, *words: str) -> str:
        if word := self.accept(*words):
            return word
        raise needs(" or ".join(words), self.form())

    def form(self) -> Value:
        if not self.pending:
            raise misuse("the last clause is not complete")
        return self.pending.pop()

    def lists(self) -> list[Value]:
        """One form, and all the lists that follow it."""
        forms = [self.form()]
        while self.pending and type(self.pending[-1]) is Cons:
            forms.append(self.pending.pop())
        return forms

    def zero(self) -> Value:
        """Passes over a type, if one is next. Gives the value that its variables start with."""
        is_next = self.accept("OF-TYPE") or self.word() in _TYPES
        classes = classes_of(self.form()) if is_next else ()
        return 0 if int in classes else 0.0 if float in classes else None


class Driver(NamedTuple):
    pattern: Value
    #: Gives the variable's next value, or DONE.
    advance: Callable[[], Value]
    #: True of a value that ends the loop. FINALLY sees it in the variable.
    is_past: Callable[[Value], bool] = lambda value: False


DONE = object()


def read_driver(lisp: Lisp, clauses: Clauses, binder: Binder) -> Driver:
    """Reads what follows FOR, evaluates the forms that are evaluated once, and binds the names."""
    pattern = clauses.form()
    clauses.zero()
    if clauses.word() in (*_STARTS, *_ENDS, "BY"):
        name = Symbol("COUNTER") if pattern is None else pattern
        return _counter(lisp, clauses, binder, name)
    word = clauses.expect("IN", "ON", "=", "ACROSS", "FROM", "BEING")
    if word == "BEING":
        pattern, values = _table_entries(lisp, clauses, binder, pattern)
    elif word == "=":
        first = clauses.form()
        forms, later = iter([first]), clauses.form() if clauses.accept("THEN") else first
        destructure(lisp, pattern, None, binder.bind)
        return Driver(pattern, lambda: lisp.evaluate(next(forms, later), binder.scope))
    elif word == "ACROSS":
        vector = binder.evaluate(clauses.form())
        values = (elt(lisp, vector, index) for index in range(length(lisp, vector)))
    else:
        start = binder.evaluate(clauses.form())
        step = binder.evaluate(clauses.form()) if clauses.accept("BY") else None
        if word == "ON" and type(pattern) is Symbol:
            binder.bind(pattern, start)
            return _tails(lisp, step, pattern, binder.scope)
        values = _along(lisp, start, step, tails=word == "ON")
    destructure(lisp, pattern, None, binder.bind)
    return Driver(pattern, lambda: next(values, DONE))


def destructure(
    lisp: Lisp, pattern: Value, value: Value, give: Callable[[Value, Value], None]
) -> None:
    """Matches loosely: missing parts are NIL, and parts left over are dropped."""
    while type(pattern) is Cons:
        lisp.budget.spend()
        destructure(lisp, pattern.car, as_list(value) and value.car, give)
        pattern, value = pattern.cdr, value and value.cdr
    if pattern is not None:
        give(pattern, value)


def _along(lisp: Lisp, rest: Value, step: Value, tails: bool) -> Iterator[Value]:
    while type(rest if tails else as_list(rest)) is Cons:
        yield rest if tails else rest.car
        rest = rest.cdr if step is None else lisp.call(step, [rest])


def _tails(lisp: Lisp, step: Value, name: Symbol, home: Scope) -> Driver:
    """The variable itself is stepped, so the body may move it."""
    first = iter([LISP["IDENTITY"]])
    return Driver(
        name,
        lambda: lisp.call(next(first, step or LISP["CDR"]), [lisp.variable(name, home)]),
        lambda rest: type(rest) is not Cons,
    )


def _counter(lisp: Lisp, clauses: Clauses, binder: Binder, name: Value) -> Driver:
    given: dict[str, Value] = {}
    while word := clauses.accept(*_STARTS, *_ENDS, "BY"):
        given[word] = as_number(binder.evaluate(clauses.form()))
    is_down = not given.keys().isdisjoint(["DOWNFROM", "DOWNTO", "ABOVE"])
    is_exclusive = "BELOW" in given or "ABOVE" in given
    end = next((given[word] for word in _ENDS if word in given), None)
    step = given.get("BY", 1)
    if step <= 0:
        raise needs("a positive step", step)
    binder.bind(name, next((given[word] for word in _STARTS if word in given), 0))
    home, steps = binder.scope, iter([0])
    move = subtract if is_down else add
    return Driver(
        name,
        lambda: move(lisp, lisp.variable(name, home), next(steps, step)),
        lambda at: end is not None and (is_exclusive if at == end else (at > end) != is_down),
    )


def _table_entries(
    lisp: Lisp, clauses: Clauses, binder: Binder, pattern: Value
) -> tuple[Value, Iterator[Value]]:
    clauses.expect("THE", "EACH")
    wants_keys = "KEY" in clauses.expect("HASH-KEYS", "HASH-KEY", "HASH-VALUES", "HASH-VALUE")
    clauses.expect("OF", "IN")
    entries = checked(binder.evaluate(clauses.form()), HashTable, "a hash table").entries
    other = as_pair(as_pair(clauses.form()).cdr).car if clauses.accept("USING") else None
    reserve(lisp, len(entries))
    pairs = [cons(key, value) for key, value in entries.values()]
    return cons(pattern, other) if wants_keys else cons(other, pattern), iter(pairs)
