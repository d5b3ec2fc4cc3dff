"""DOLIST, DOTIMES, DO and PROG."""

from collections.abc import Iterator

from atn_core.lisp.arguments import as_integer, as_list, items_of, needs
from atn_core.lisp.binding import Binder, in_block
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.forms.exits import tagbody
from atn_core.lisp.forms.variables import bind_all
from atn_core.lisp.operator import LISP
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import Value


def _walk(rest: Value) -> Iterator[Value]:
    """Pair by pair, so that the body may add to the list or stop part-way along it."""
    while as_list(rest) is not None:
        item, rest = rest.car, rest.cdr
        yield item


def _each(lisp: Lisp, forms: list[Value], scope: Scope | None, counts: bool) -> Value:
    heading, body = items_of(lisp, forms[0]), forms[1:]
    if len(heading) < 2:
        raise needs("(name value [result])", forms[0])

    def run(block: Scope) -> Value:
        source = lisp.evaluate(heading[1], block)
        values = range(as_integer(source)) if counts else _walk(source)
        with Binder(lisp, block, body) as binder:
            for value in values:
                if not counts:
                    binder.scope = Scope({}, block)
                binder.bind(heading[0], value)
                tagbody(lisp, body, binder.scope)
            if not counts:
                binder.scope = Scope({}, block)
            binder.bind(heading[0], max(source, 0) if counts else None)
            return lisp.evaluate_all(heading[2:], binder.scope)

    return in_block(None, scope, run)


@LISP.special("dolist", "heading:iteration statements:statement...")
def dolist(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """With a heading `(name list [result])`, runs the statements for each element."""
    return _each(lisp, forms, scope, counts=False)


@LISP.special("dotimes", "heading:iteration statements:statement...")
def dotimes(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """With a heading `(name count [result])`, runs the statements from 0 up to count - 1."""
    return _each(lisp, forms, scope, counts=True)


def _do(lisp: Lisp, forms: list[Value], scope: Scope | None, in_turn: bool) -> Value:
    ending, body = items_of(lisp, forms[1]), forms[2:]

    def run(block: Scope) -> Value:
        with Binder(lisp, block, body) as binder:
            steps = [each for each in bind_all(lisp, binder, forms[0], in_turn) if each[2:]]
            inner = binder.scope
            if not ending:
                return tagbody(lisp, body, inner)
            while lisp.evaluate(ending[0], inner) is None:
                tagbody(lisp, body, inner)
                lisp.budget.spend(len(steps) >> 2)
                for group in [[step] for step in steps] if in_turn else [steps]:
                    values = [lisp.evaluate(step[2], inner) for step in group]
                    for step, value in zip(group, values, strict=True):
                        lisp.assign(step[0], value, inner)
            return lisp.evaluate_all(ending[1:], inner)

    return in_block(None, scope, run)


@LISP.special("do", "variables:bindings ending:clause statements:statement...")
def do(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Runs the statements, stepping each `(name start [next])`, until `(test result…)` holds."""
    return _do(lisp, forms, scope, in_turn=False)


@LISP.special("do*", "variables:bindings_in_turn ending:clause statements:statement...")
def do_in_turn(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As DO, but the variables are bound and stepped one after another."""
    return _do(lisp, forms, scope, in_turn=True)


@LISP.special("prog", "variables:bindings statements:statement...")
def prog(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Binds the variables and runs the statements, with tags for GO. NIL unless RETURN is used."""
    return _do(lisp, [forms[0], None, *forms[1:]], scope, in_turn=False)


@LISP.special("prog*", "variables:bindings_in_turn statements:statement...")
def prog_in_turn(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As PROG, but the variables are bound one after another."""
    return _do(lisp, [forms[0], None, *forms[1:]], scope, in_turn=True)
