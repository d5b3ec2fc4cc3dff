"""Tells from a call's arguments whether `+ - * = > find assert` is SNePS's or Lisp's."""

from collections.abc import Sequence

from atn_core.lisp.operator import LISP, IsVariable, Operators, Role
from atn_core.lisp.values import QUOTE, STAR, Cons, Symbol, T, Value, elements, is_keyword
from atn_core.semnet.network import Node
from atn_core.semnet.paths import PATH_OPERATORS
from atn_core.semnet.snepsul import COMMANDS, head_name, is_escape_mark, variable_mark


def _is_name(form: Value, is_variable: IsVariable) -> bool:
    """A symbol that Lisp could not evaluate."""
    if type(form) is not Symbol or form is T or is_keyword(form):
        return False
    return not form.name.endswith("*") and not is_variable(form)


def _gives_nodes(form: Value, is_variable: IsVariable, operators: Operators) -> bool:
    if head := head_name(form):
        operator = operators.get(head)
        if operator is None or not (operator.takes(Role.SNEPSUL) or operator.shadows in COMMANDS):
            return is_escape_mark(operator)
        return not operator.claims or operator.claims(elements(form.cdr), is_variable, operators)
    return isinstance(form, Node) or (bool(variable_mark(form)) and not is_variable(form))


def _is_path(form: Value, is_variable: IsVariable, operators: Operators) -> bool:
    head, items = head_name(form), elements(form)
    if head in PATH_OPERATORS and head not in ("AND", "OR"):
        return True
    if not head or (head in operators and operators[head].escapes) or form.car is QUOTE:
        return _is_name(form, is_variable)
    are_paths = [_is_path(item, is_variable, operators) for item in items[1:]]
    return bool(are_paths) and all(are_paths)


def means_nodes(forms: Sequence[Value], is_variable: IsVariable, operators: Operators) -> bool:
    return True in [_gives_nodes(form, is_variable, operators) for form in forms]


def means_variable(forms: Sequence[Value], is_variable: IsVariable, operators: Operators) -> bool:
    """Nobody multiplies one thing, unless it is a number as it stands."""
    return len(forms) == 1 and type(forms[0]) in (Symbol, Cons)


def means_names(forms: Sequence[Value], is_variable: IsVariable, operators: Operators) -> bool:
    is_list = len(forms) == 2 and head_name(forms[0]) != "" and head_name(forms[0]) not in LISP
    return is_list and all(_is_path(form, is_variable, operators) for form in forms)


def means_find(forms: Sequence[Value], is_variable: IsVariable, operators: Operators) -> bool:
    if len(forms) < 2 or any(is_keyword(form) for form in forms[2::2]):
        return False
    if len(forms) > 2:
        return True
    if head_name(forms[1]) == QUOTE.name:
        return False
    is_symbol = type(forms[0]) is Symbol and forms[0] is not STAR
    is_name = (
        is_symbol and forms[0].name[-1] != "*" and _gives_nodes(forms[1], is_variable, operators)
    )
    return is_name or _is_path(forms[0], is_variable, operators)


def means_assert(forms: Sequence[Value], is_variable: IsVariable, operators: Operators) -> bool:
    """Lisp's second argument is a list of places, usually empty."""
    if len(forms) < 2 or type(forms[0]) is not Symbol:
        return False
    is_places = forms[1] is None or type(forms[1]) is Cons
    return (
        _is_name(forms[0], is_variable)
        or not is_places
        or _gives_nodes(forms[1], is_variable, operators)
    )
