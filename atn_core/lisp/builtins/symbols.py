"""Symbols: their names, values, functions and property lists."""

from atn_core.base.errors import LispError
from atn_core.lisp.arguments import (
    as_index,
    as_name,
    as_symbol,
    as_text,
    cells_of,
    items_of,
    needs,
    new_text,
    paced,
    reserve_text,
)
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.builtins.sets import memq
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.function_types import FUNCTION_TYPES, define
from atn_core.lisp.operator import LISP, Effect, NamedFunction, NamedVariable
from atn_core.lisp.places import Replacement, stores
from atn_core.lisp.scope import Closure, Scope
from atn_core.lisp.values import (
    LAMBDA,
    Cons,
    Symbol,
    T,
    Text,
    Value,
    cons,
    eql,
    intern,
    make_list,
    sym,
    truth,
)

# A symbol, with its place in the table of symbols, takes as much room as this many pairs.
_SYMBOL_STEPS = 4


def new_symbol(lisp: Lisp, name: str) -> Symbol | None:
    lisp.budget.spend(_SYMBOL_STEPS)
    reserve_text(lisp, len(name))
    return intern(name)


@LISP.function("symbol-name get_pname")
def symbol_name(lisp: Lisp, symbol: Value) -> Value:
    """The name of a symbol, as a string."""
    return Text(as_text(lisp, as_symbol(symbol)))


@LISP.function("intern find-symbol", Effect.NAMES)
def intern_(lisp: Lisp, name: Value, package: Value = None) -> Value:
    """The symbol with exactly this name. The only package that makes a difference is KEYWORD."""
    is_key = as_text(lisp, package) == "KEYWORD"
    return new_symbol(lisp, ":" * is_key + as_text(lisp, name))


@LISP.function("find-package")
def find_package(lisp: Lisp, name: Value) -> Value:
    """The name itself, since there are no packages."""
    return name


@LISP.function("make-symbol copy-symbol", Effect.PERSISTS)
def make_symbol(lisp: Lisp, name: Value) -> Value:
    """A new symbol with this name, which is EQ to no other."""
    return Symbol(as_text(lisp, name))


def _numbered(lisp: Lisp, prefix: str, digits: int) -> str:
    lisp.symbols_made += 1
    return str(new_text(lisp, [prefix, str(lisp.symbols_made).zfill(digits)]))


@LISP.function("gensym", Effect.PERSISTS)
def gensym(lisp: Lisp, prefix: Value = "G") -> Value:
    """A new symbol that is EQ to no other: G0001, G0002 and so on."""
    if type(prefix) is int:
        lisp.symbols_made, prefix = as_index(prefix, 10**18) - 1, "G"
    return Symbol(_numbered(lisp, as_text(lisp, prefix), 4))


@LISP.function("gentemp", Effect.PERSISTS)
def gentemp(lisp: Lisp, prefix: Value = "T", package: Value = None) -> Value:
    """A numbered symbol, T1, T2 and so on, that reads back as itself."""
    return new_symbol(lisp, _numbered(lisp, as_text(lisp, prefix), 1))


@LISP.function("symbol-value symeval", Effect.CALLS)
def symbol_value(lisp: Lisp, symbol: NamedVariable) -> Value:
    """The value of a global or special variable."""
    return as_symbol(symbol) and lisp.variable(symbol, lisp.eval_scope)


@LISP.function("set", Effect.PERSISTS | Effect.CALLS)
def set_(lisp: Lisp, symbol: NamedVariable, value: Value) -> Value:
    """Gives a value to the global or special variable that `symbol` evaluates to."""
    lisp.assign(as_name(symbol), value, lisp.eval_scope)
    return value


@stores("symbol-value symeval")
def _store_value(lisp: Lisp, value: Value, symbol: Value) -> Value:
    set_(lisp, symbol, value)


@LISP.function("boundp", Effect.CALLS)
def boundp(lisp: Lisp, symbol: NamedVariable) -> Value:
    """True if the symbol has a global or special value."""
    as_symbol(symbol)
    try:
        symbol_value(lisp, symbol)
    except LispError:
        return None
    return T


@LISP.function("makunbound", Effect.PERSISTS | Effect.CALLS)
def makunbound(lisp: Lisp, symbol: NamedVariable) -> Value:
    """Takes away the value of a global variable."""
    lisp.globals.pop(as_name(symbol), None)
    return symbol


@LISP.function("fboundp")
def fboundp(lisp: Lisp, symbol: NamedFunction) -> Value:
    """True if the symbol names a function, a macro or a special form."""
    return truth(as_symbol(symbol) and lisp.find_function(symbol, None))


@LISP.function("fmakunbound", Effect.PERSISTS | Effect.DEFINES)
def fmakunbound(lisp: Lisp, symbol: NamedFunction) -> Value:
    """Takes away a function or macro that the grammar defined."""
    lisp.functions.pop(as_name(symbol), None)
    return symbol


@LISP.function("symbol-function fdefinition", Effect.CALLS | Effect.DEFINES)
def symbol_function(lisp: Lisp, symbol: NamedFunction) -> Value:
    """The function that the symbol names."""
    return lisp.function(as_name(symbol))


@stores("symbol-function fdefinition")
def _store_function(lisp: Lisp, value: Value, symbol: Value) -> Value:
    arguments = Symbol("ARGUMENTS")
    call = make_list([LISP["APPLY"], lisp.function(value), arguments])
    parameters = make_list([sym("&REST"), arguments])
    lisp.functions[symbol] = Closure(as_name(symbol), parameters, [call], None)


def _property(lisp: Lisp, plist: Value, indicator: Value) -> Cons | None:
    """The pair that holds the indicator. The next one holds its value."""
    pairs = cells_of(lisp, plist)
    if len(pairs) % 2:
        raise needs("a list of alternate names and values", plist)
    return next((pair for pair in paced(lisp, pairs[::2]) if eql(pair.car, indicator)), None)


def _with_property(lisp: Lisp, plist: Value, indicator: Value, value: Value) -> Value:
    found = _property(lisp, plist, indicator)
    if found is None:
        return cons(indicator, cons(value, plist))
    found.cdr.car = value
    return plist


def remove_property(lisp: Lisp, plist: Value, indicator: Value) -> tuple[Value, Value]:
    """Cuts the property out of the list itself. Gives what is left, and whether it was there."""
    found = _property(lisp, plist, indicator)
    if found is None:
        return plist, None
    if found is plist:
        return found.cdr.cdr, T
    pairs = cells_of(lisp, plist)
    pairs[pairs.index(found) - 1].cdr = found.cdr.cdr
    return plist, T


@LISP.function("getf")
def getf(lisp: Lisp, plist: Value, indicator: Value, default: Value = None) -> Value:
    """The value that follows the indicator in a list of alternate names and values."""
    found = _property(lisp, plist, indicator)
    return found.cdr.car if found else default


@stores("getf")
def _store_field(
    lisp: Lisp, value: Value, plist: Value, indicator: Value, default: Value = None
) -> Value:
    changed = _with_property(lisp, plist, indicator, value)
    return None if changed is plist else Replacement(changed)


@LISP.function("symbol-plist plist getproplist")
def symbol_plist(lisp: Lisp, symbol: Value) -> Value:
    """A symbol's properties, as alternate names and values. As in MacLisp, a list has its CDR."""
    if type(symbol) is Cons:
        return symbol.cdr
    return lisp.properties(symbol)


@LISP.function("setplist", Effect.PERSISTS)
def setplist(lisp: Lisp, symbol: Value, plist: Value) -> Value:
    """Replaces all of a symbol's properties."""
    lists = (symbol_plist(lisp, symbol), plist)
    names = [pair.car for each in lists if type(each) is Cons for pair in cells_of(lisp, each)[::2]]
    _keep_properties(lisp, symbol, plist, names)
    return plist


def _keep_properties(lisp: Lisp, symbol: Value, plist: Value, changed: list[Value]) -> None:
    if type(symbol) is Cons:
        symbol.cdr = plist
    else:
        lisp.set_properties(as_symbol(symbol), plist, changed)


@stores("symbol-plist plist")
def _store_plist(lisp: Lisp, value: Value, symbol: Value) -> Value:
    setplist(lisp, symbol, value)


@LISP.function("get getprop getp")
def get(lisp: Lisp, symbol: Value, indicator: Value, default: Value = None) -> Value:
    """The value of a property of the symbol."""
    return getf(lisp, symbol_plist(lisp, symbol), indicator, default)


@LISP.function("getl")
def getl(lisp: Lisp, symbol: Value, indicators: Value) -> Value:
    """The symbol's property list from the first of the indicators that it has."""
    pairs = cells_of(lisp, symbol_plist(lisp, symbol))[::2]
    return next((pair for pair in paced(lisp, pairs) if memq(lisp, pair.car, indicators)), None)


@LISP.function("putprop", Effect.PERSISTS | Effect.DEFINES, logic=Logic.PUTS_PROPERTY)
def putprop(lisp: Lisp, symbol: Value, value: Value, indicator: Value) -> Value:
    """Gives the symbol a property. The value comes before the indicator, as in MacLisp."""
    if indicator in FUNCTION_TYPES and type(value) is Cons and value.car is LAMBDA:
        parameters, *body = items_of(lisp, value.cdr) or [None]
        define(lisp, as_name(symbol), indicator, Closure(symbol, parameters, body, None))
    plist = _with_property(lisp, symbol_plist(lisp, symbol), indicator, value)
    _keep_properties(lisp, symbol, plist, [indicator])
    return value


@LISP.function("put", Effect.PERSISTS)
def put(lisp: Lisp, symbol: Value, indicator: Value, value: Value) -> Value:
    """Gives the symbol a property. The indicator comes before the value, as in Interlisp."""
    return putprop(lisp, symbol, value, indicator)


@stores("get getprop")
def _store_property(
    lisp: Lisp, value: Value, symbol: Value, indicator: Value, default: Value = None
) -> Value:
    putprop(lisp, symbol, value, indicator)


@LISP.special(
    "defprop",
    "symbol:new_function value:datum indicator:datum",
    Effect.PERSISTS | Effect.DEFINES,
    logic=Logic.PUTS_PROPERTY,
)
def defprop(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """As PUTPROP, with nothing evaluated."""
    putprop(lisp, *forms)
    return forms[0]


@LISP.function("remprop", Effect.PERSISTS)
def remprop(lisp: Lisp, symbol: Value, indicator: Value) -> Value:
    """Removes a property from the symbol. True if it was there."""
    plist, was_there = remove_property(lisp, symbol_plist(lisp, symbol), indicator)
    _keep_properties(lisp, symbol, plist, [indicator])
    return was_there
