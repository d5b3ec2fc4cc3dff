"""MacLisp's three types of function."""

from atn_core.lisp.arguments import as_pair, needs
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.scope import Closure
from atn_core.lisp.values import (
    Symbol,
    Value,
    lisp_call,
    make_list,
    quoted,
    sym,
)

EXPR, _FEXPR, _MACRO = FUNCTION_TYPES = sym("EXPR"), sym("FEXPR"), sym("MACRO")
_REST = sym("&REST")


def define(lisp: Lisp, name: Symbol, kind: Value, closure: Closure) -> None:
    """Installs a function of one of MacLisp's types. A FEXPR is a macro that calls it."""
    arguments = Symbol("ARGUMENTS")
    if kind is _MACRO:
        whole = make_list([sym("&WHOLE"), as_pair(closure.parameters).car, _REST, arguments])
        closure = Closure(name, whole, closure.body, closure.scope, is_macro=True)
    elif kind is _FEXPR:
        call = lisp_call("LIST*", quoted(sym("CALL-FEXPR")), closure, arguments)
        closure = Closure(name, make_list([_REST, arguments]), [call], None, True)
    elif kind is not EXPR:
        raise needs("EXPR, FEXPR or MACRO", kind)
    lisp.functions[name] = closure
