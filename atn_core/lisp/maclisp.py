"""Where MacLisp and Common Lisp give one name two meanings. PLANES and Woods grammars use these."""

from collections.abc import Sequence

from atn_core.lisp.arguments import as_integer, misuse, needs, new_list
from atn_core.lisp.builtins.matching import TEST_KEYS, Keys, Predicate, same_as
from atn_core.lisp.builtins.sets import first_pair, first_tail
from atn_core.lisp.builtins.trees import substituted
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.forms.definitions import defun, split_definition
from atn_core.lisp.forms.exits import catcher_of, catching, throw
from atn_core.lisp.forms.iteration import do
from atn_core.lisp.free_variables import FreeVariables
from atn_core.lisp.lambda_list import LEXPR_ARGUMENTS
from atn_core.lisp.operator import LISP, Effect, IsVariable, NamingTable, Operators, Role
from atn_core.lisp.scope import Scope, scope_of
from atn_core.lisp.values import (
    Cons,
    Symbol,
    T,
    Value,
    cons,
    is_keyword,
    make_list,
    quoted,
    sym,
    unquoted,
)

MACLISP = NamingTable()
# Helpers read these freely to see the parse, not to see a caller's variable.
_ENGINE_VARIABLES = frozenset(map(sym, ["*", "**", "LEX"]))


def _equal_to(lisp: Lisp, item: Value, keys: Keys) -> Predicate:
    if keys.get("test") or keys.get("test_not") or type(item) is not Cons:
        return same_as(lisp, item, keys)
    return same_as(lisp, item, keys | {"test": LISP["EQUAL"]})


@MACLISP.function(
    "member", Effect.CALLS, TEST_KEYS, asks="{v1} <is/is not> in {v2}", mentions=Role.WORDS
)
def member(lisp: Lisp, item: Value, list_: Value, **keys: Value) -> Value:
    """The tail of the list from the first element that is EQUAL to the item, or NIL."""
    return first_tail(lisp, _equal_to(lisp, item, keys), list_)


@MACLISP.function("assoc", Effect.CALLS, TEST_KEYS)
def assoc(lisp: Lisp, key_: Value, alist: Value, **keys: Value) -> Value:
    """The first pair of an association list whose key is EQUAL to the one given, or NIL."""
    return first_pair(lisp, _equal_to(lisp, key_, keys), alist)


@MACLISP.function("subst", Effect.CALLS, TEST_KEYS)
def subst(lisp: Lisp, new: Value, old: Value, tree: Value, **keys: Value) -> Value:
    """A copy of the tree with `new` for each part that is EQUAL to `old`."""
    return substituted(lisp, new, _equal_to(lisp, old, keys), tree, keys, False)


@MACLISP.function("delete", Effect.CALLS | Effect.PERSISTS)
def delete(lisp: Lisp, item: Value, list_: Value, *options: Value) -> Value:
    """Takes what is EQUAL to the item out of the list itself. A count or keywords may follow."""
    keywords = [sym(":COUNT"), *options] if len(options) == 1 else [*options]
    test = [] if sym(":TEST-NOT") in keywords else [sym(":TEST"), LISP["EQUAL"]]
    return lisp.call(LISP["DELETE"], [item, list_, *keywords, *test])


@MACLISP.special(
    "defun", "name:new_function parameters:parameters forms...", Effect.PERSISTS | Effect.DEFINES
)
def defun_(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """Defines a function, FEXPR or MACRO. Its free variables see the bindings of its callers."""
    _, _, parameters, body = split_definition(forms)
    if scope is None:
        free = FreeVariables(lisp)
        free.function(parameters, body, _ENGINE_VARIABLES)
        found = free.found - _ENGINE_VARIABLES - lisp.specials
        lisp.specials |= found
        lisp.undeclared_specials |= found
    return defun(lisp, forms, scope)


def _has_one_variable(forms: Sequence[Value], is_bound: IsVariable, operators: Operators) -> bool:
    return bool(forms) and type(forms[0]) is Symbol


@MACLISP.special(
    "do", "name:parameters start next until statements:statement...", claims=_has_one_variable
)
def do_one(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The old DO, with one variable. With a list of variables, this is Common Lisp's DO."""
    return do(lisp, [cons(make_list(forms[:3]), None), cons(forms[3], None), *forms[4:]], scope)


def _has_bare_tag(forms: Sequence[Value], is_bound: IsVariable, operators: Operators) -> bool:
    if not 0 < len(forms) < 3 or unquoted(forms[0]) is not forms[0] or is_keyword(forms[0]):
        return False
    return not forms[1:] or (
        type(forms[1]) is Symbol and forms[1] is not T and not is_bound(forms[1])
    )


@MACLISP.special("catch", "form [tag:datum]", claims=_has_bare_tag)
def catch_form(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The old CATCH, whose bare tag follows the form. With a quoted tag first, Common Lisp's."""
    return catching(lisp, forms[1] if forms[1:] else None, forms[:1], scope)


def _may_have_bare_tag(forms: Sequence[Value], is_bound: IsVariable, operators: Operators) -> bool:
    return len(forms) == 1 or (
        len(forms) == 2 and type(forms[1]) is Symbol and not is_bound(forms[1])
    )


@MACLISP.special(
    "throw", "value [tag:datum]", Effect.LOOKS | Effect.EXITS, claims=_may_have_bare_tag
)
def throw_value(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """The old THROW, whose bare tag follows the value. Otherwise, Common Lisp's."""
    tag = forms[1] if forms[1:] else None
    if tag is not None and catcher_of(lisp, tag) is None:
        return throw(lisp, forms, scope)
    return throw(lisp, [quoted(tag), forms[0]], scope)


def _lexpr_arguments(scope: Scope | None) -> list[Value]:
    owner = scope_of(LEXPR_ARGUMENTS, scope)
    if owner is None:
        raise misuse("this belongs in a function that has one name for its parameter list")
    arguments: list[Value] = owner.variables[LEXPR_ARGUMENTS]
    return arguments


@MACLISP.special("arg", "position")
def arg(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """In a lexpr, `(defun name count form…)`, an argument counted from 1. For NIL, their number."""
    position, arguments = lisp.evaluate(forms[0], scope), _lexpr_arguments(scope)
    if position is None:
        return len(arguments)
    if not 0 < as_integer(position) <= len(arguments):
        raise needs(f"a position from 1 to {len(arguments)}", position)
    return arguments[position - 1]


@MACLISP.special("listify", "count")
def listify(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """In a lexpr, a list of the first `count` arguments, or of the last if it is negative."""
    count, arguments = as_integer(lisp.evaluate(forms[0], scope)), _lexpr_arguments(scope)
    return new_list(lisp, arguments[count:] if count < 0 else arguments[:count])
