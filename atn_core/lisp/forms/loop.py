"""LOOP, both the simple one and the one with clauses."""

import math
from collections.abc import Callable
from typing import TypeAlias

from atn_core.lisp.arguments import as_name, as_number, as_symbol, items_of, needs
from atn_core.lisp.binding import Binder, in_block
from atn_core.lisp.builtins.numbers import add
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.forms.exits import return_from
from atn_core.lisp.forms.loop_drivers import DONE, Clauses, Driver, destructure, read_driver
from atn_core.lisp.operator import LISP
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Cons, T, Value, cons, make_list, quoted, sym

_FINISH = sym("LOOP-FINISH")
_GATHERERS = {
    **dict.fromkeys(["COLLECT", "COLLECTING"], "COLLECT"),
    **dict.fromkeys(["APPEND", "APPENDING", "NCONC", "NCONCING"], "APPEND"),
    **dict.fromkeys(["SUM", "SUMMING"], "SUM"),
    **dict.fromkeys(["COUNT", "COUNTING"], "COUNT"),
    **dict.fromkeys(["MAXIMIZE", "MAXIMIZING"], "MAX"),
    **dict.fromkeys(["MINIMIZE", "MINIMIZING"], "MIN"),
}
#: One clause's part in an iteration. True ends the loop, by way of FINALLY.
_Step: TypeAlias = Callable[[], bool]


class _Gathered:
    """What COLLECT, SUM and their like have so far."""

    def __init__(self, how: str, zero: Value) -> None:
        self.value: Value = zero if how in ("SUM", "COUNT") else None
        self._last: Cons | None = None

    def take(self, lisp: Lisp, how: str, item: Value) -> None:
        if how in ("SUM", "COUNT"):
            self.value = add(lisp, self.value, item if how == "SUM" else int(item is not None))
        elif how in ("MAX", "MIN"):
            both = [as_number(each) for each in (item if self.value is None else self.value, item)]
            self.value = max(both) if how == "MAX" else min(both)
        else:
            for element in [item] if how == "COLLECT" else items_of(lisp, item):
                lisp.budget.spend()
                cell = cons(element, None)
                if self._last is None:
                    self.value = cell
                else:
                    self._last.cdr = cell
                self._last = cell


class _Loop:
    def __init__(self, lisp: Lisp, clauses: Clauses, binder: Binder, name: Value) -> None:
        self._lisp, self._clauses, self._binder, self._name = lisp, clauses, binder, name
        self._initially: list[Value] = []
        self._finally: list[Value] = []
        self._gathered: dict[Value, _Gathered] = {}
        self._default: Value = None
        self._it: Value = None
        self._steps: list[_Step] = []
        self._body_start = 0

    def run(self) -> Value:
        while self._clauses.pending:
            self._lisp.budget.spend()
            self._read_clause()
        outer = self._binder.scope
        in_block(_FINISH, outer, self._iterate)
        self._lisp.evaluate_all(self._finally, outer)
        return self._lisp.give(
            self._gathered[None].value if None in self._gathered else self._default
        )

    def _iterate(self, scope: Scope) -> None:
        self._binder.scope = scope
        self._lisp.evaluate_all(self._initially, scope)
        while True:
            self._lisp.budget.spend(1 + (len(self._steps) >> 1))
            for step in self._steps:
                if step():
                    return

    def _evaluate(self, form: Value) -> Value:
        return self._lisp.evaluate(form, self._binder.scope)

    def _assign(self, name: Value, value: Value) -> None:
        self._lisp.assign(name, value, self._binder.scope)

    def _leave(self, value: Value) -> None:
        return_from(self._lisp, [self._name, quoted(value)], self._binder.scope)

    def _read_clause(self) -> None:
        clauses = self._clauses
        if clauses.accept("WITH"):
            self._with()
        elif clauses.accept("FOR", "AS"):
            drivers = [read_driver(self._lisp, clauses, self._binder)]
            while clauses.accept("AND"):
                clauses.accept("FOR", "AS")
                drivers.append(read_driver(self._lisp, clauses, self._binder))
            self._body_start += self._body_start == len(self._steps)
            self._steps.append(lambda: self._advance(drivers))
        elif clauses.accept("REPEAT"):
            turns = iter(range(math.ceil(as_number(self._evaluate(clauses.form())))))
            # Wherever it is written, it counts the turn before the body runs.
            self._steps.insert(self._body_start, lambda: next(turns, DONE) is DONE)
            self._body_start += 1
        elif clauses.accept("INITIALLY"):
            self._initially += clauses.lists()
        elif clauses.accept("FINALLY"):
            self._finally += (
                [make_list([sym("RETURN"), clauses.form()])]
                if clauses.accept("RETURN")
                else clauses.lists()
            )
        else:
            self._steps.append(self._read_action())

    def _with(self) -> None:
        clauses = self._clauses
        bindings: list[tuple[Value, Value]] = []
        while not bindings or clauses.accept("AND"):
            pattern, value = clauses.form(), clauses.zero()
            bindings.append(
                (pattern, self._binder.evaluate(clauses.form()) if clauses.accept("=") else value)
            )
        for pattern, value in bindings:
            destructure(self._lisp, pattern, value, self._binder.bind)

    def _advance(self, drivers: list[Driver]) -> bool:
        self._lisp.budget.spend(len(drivers) >> 1)
        values = [driver.advance() for driver in drivers]
        if DONE in values:
            return True
        is_over = False
        for driver, value in zip(drivers, values, strict=True):
            destructure(self._lisp, driver.pattern, value, self._assign)
            is_over = is_over or driver.is_past(value)
        return is_over

    def _read_action(self, is_conditional: bool = False) -> _Step:
        clauses = self._clauses
        if word := clauses.accept("WHEN", "IF", "UNLESS"):
            return self._conditional(wanted=word != "UNLESS")
        if word := clauses.accept("WHILE", "UNTIL", "ALWAYS", "NEVER", "THEREIS"):
            self._default = T if word in ("ALWAYS", "NEVER") else self._default
            test = clauses.form()
            return lambda: self._test(word, self._evaluate(test))
        if clauses.accept("DO", "DOING"):
            forms = clauses.lists()
            return _going_on(lambda: self._lisp.evaluate_all(forms, self._binder.scope))
        word = clauses.accept("RETURN", *_GATHERERS)
        if not word:
            raise needs("a word that starts a clause, such as FOR, DO or COLLECT", clauses.form())
        is_it = is_conditional and clauses.accept("IT")
        form = None if is_it else clauses.form()

        def value() -> Value:
            return self._it if is_it else self._evaluate(form)

        if word != "RETURN":
            return self._gatherer(_GATHERERS[word], value)
        if is_it:
            return _going_on(lambda: self._leave(self._it))
        return _going_on(lambda: return_from(self._lisp, [self._name, form], self._binder.scope))

    def _test(self, word: str, value: Value) -> bool:
        if word in ("WHILE", "UNTIL"):
            return (value is None) == (word == "WHILE")
        if (value is None) == (word == "ALWAYS"):
            self._leave(value if word == "THEREIS" else None)
        return False

    def _gatherer(self, how: str, value: Callable[[], Value]) -> _Step:
        name = as_name(self._clauses.form()) if self._clauses.accept("INTO") else None
        zero = self._clauses.zero()
        if name not in self._gathered:
            self._gathered[name] = _Gathered(how, 0 if zero is None else zero)
            if name:
                self._binder.bind(name, self._gathered[name].value)
        gathered = self._gathered[name]

        def step() -> bool:
            item = value()
            if name:
                gathered.value = self._evaluate(name)
            gathered.take(self._lisp, how, item)
            if name:
                self._assign(name, gathered.value)
            return False

        return step

    def _conditional(self, wanted: bool) -> _Step:
        test, then = self._clauses.form(), self._branch()
        otherwise = self._branch() if self._clauses.accept("ELSE") else []
        self._clauses.accept("END")

        def step() -> bool:
            self._it = self._evaluate(test)
            # Not any(): a generator would put each level of a recursion on the C stack.
            for action in then if (self._it is not None) == wanted else otherwise:
                self._lisp.budget.spend()
                if action():
                    return True
            return False

        return step

    def _branch(self) -> list[_Step]:
        steps = [self._read_action(is_conditional=True)]
        while self._clauses.accept("AND"):
            steps.append(self._read_action(is_conditional=True))
        return steps


def _going_on(action: Callable[[], object]) -> _Step:
    def step() -> bool:
        action()
        return False

    return step


@LISP.special("loop", "clauses:loop...")
def loop(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Repeats forms until RETURN, or follows clauses: `(loop for x in l when (f x) collect x)`."""
    clauses = Clauses([sym("DO"), *forms] if forms and type(forms[0]) is Cons else forms)
    name = as_symbol(clauses.form()) if clauses.accept("NAMED") else None

    def run(block: Scope) -> Value:
        with Binder(lisp, block) as binder:
            return _Loop(lisp, clauses, binder, name).run()

    return in_block(name, scope, run)


@LISP.special("loop-finish", "")
def loop_finish(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Ends the innermost LOOP as if it had run out, so that it gives its result."""
    return return_from(lisp, [_FINISH], scope)
