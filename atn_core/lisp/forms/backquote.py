"""Backquote, which may be nested."""

from atn_core.lisp.arguments import check_length, items_of, new_list
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import BACKQUOTE, SPLICE, UNQUOTE, Cons, Value, cons


@LISP.special("backquote", "template:backquote")
def backquote(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """A copy of the template with each `,form` evaluated and each `,@form` spliced in."""
    return _fill(lisp, forms[0], scope, 1)


def _fill(lisp: Lisp, template: Value, scope: Scope | None, depth: int) -> Value:
    """`depth` counts the backquotes that no comma has cancelled. Commas at 1 are evaluated."""
    if type(template) is not Cons:
        return template
    if _is_marked(template):
        if depth == 1 and template.car is not BACKQUOTE:
            return lisp.evaluate(template.cdr.car, scope)
        depth += 1 if template.car is BACKQUOTE else -1
        return cons(template.car, _fill(lisp, template.cdr, scope, depth))
    items: list[Value] = []
    while type(template) is Cons and not _is_marked(template):
        lisp.budget.spend()
        item, template = template.car, template.cdr
        if depth > 1 or type(item) is not Cons or item.car not in (UNQUOTE, SPLICE):
            items.append(_fill(lisp, item, scope, depth))
            continue
        # An outer `,@` may have left several forms under one comma.
        for form in items_of(lisp, item.cdr):
            value = lisp.evaluate(form, scope)
            if item.car is UNQUOTE:
                items.append(value)
            elif template is None and item.cdr.cdr is None:
                return new_list(lisp, items, value)
            else:
                items += items_of(lisp, value)
                check_length(len(items))
    return new_list(lisp, items, _fill(lisp, template, scope, depth))


def _is_marked(form: Cons) -> bool:
    has_one_argument = type(form.cdr) is Cons and form.cdr.cdr is None
    return has_one_argument and form.car in (BACKQUOTE, UNQUOTE, SPLICE)
