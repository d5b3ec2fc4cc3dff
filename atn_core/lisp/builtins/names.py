"""Taking names apart and putting them together, as MacLisp and Interlisp do."""

from collections.abc import Sequence

from atn_core.lisp.arguments import (
    as_character,
    as_count,
    as_integer,
    as_text,
    items_of,
    needs,
    new_list,
    new_text,
    printed,
    reserve,
)
from atn_core.lisp.builtins.characters import code_char
from atn_core.lisp.builtins.symbols import new_symbol
from atn_core.lisp.evaluator import Lisp
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.values import Symbol, Value, sym, truth
from atn_core.syntax.atoms import read_number


def _letter(lisp: Lisp, item: Value) -> str:
    """MacLisp has two ways to give a character: a symbol, or its code."""
    return as_character(code_char(lisp, item)) if type(item) is int else as_text(lisp, item)[:1]


def _spelt(lisp: Lisp, letters: Value) -> str:
    return str(new_text(lisp, [_letter(lisp, item) for item in items_of(lisp, letters)]))


def _letters(lisp: Lisp, text: str) -> Value:
    reserve(lisp, len(text))
    return new_list(lisp, [sym(letter) for letter in text])


def _atom(lisp: Lisp, name: str) -> Value:
    try:
        number = read_number(name) if name else None
    except (ValueError, ZeroDivisionError):
        raise needs("a name or a number of ordinary size", name) from None
    return new_symbol(lisp, name) if number is None else number


def _joined(lisp: Lisp, values: Sequence[Value]) -> str:
    return str(new_text(lisp, [printed(lisp, value, False) for value in values]))


@LISP.function("explode")
def explode(lisp: Lisp, value: Value) -> Value:
    """The characters that PRIN1 would write for the value, as a list of symbols."""
    return _letters(lisp, printed(lisp, value, True))


@LISP.function("explodec unpack")
def explodec(lisp: Lisp, value: Value) -> Value:
    """The characters that PRINC would write for the value, as a list of symbols."""
    return _letters(lisp, printed(lisp, value, False))


@LISP.function("exploden chcon")
def exploden(lisp: Lisp, value: Value) -> Value:
    """The codes of the characters that PRINC would write for the value."""
    return new_list(lisp, [*map(ord, printed(lisp, value, False))])


@LISP.function("implode", Effect.NAMES)
def implode(lisp: Lisp, letters: Value) -> Value:
    """The symbol spelt by a list of one-letter symbols or character codes."""
    return new_symbol(lisp, _spelt(lisp, letters))


@LISP.function("maknam", Effect.PERSISTS)
def maknam(lisp: Lisp, letters: Value) -> Value:
    """As IMPLODE, but the symbol is EQ to no other."""
    return Symbol(_spelt(lisp, letters))


@LISP.function("readlist", Effect.NAMES)
def readlist(lisp: Lisp, letters: Value) -> Value:
    """What the reader makes of a list of characters: the opposite of EXPLODE."""
    return lisp.call(LISP["READ-FROM-STRING"], [_spelt(lisp, letters)])


@LISP.function("pack", Effect.NAMES)
def pack(lisp: Lisp, parts: Value) -> Value:
    """The symbol or number whose name is the parts run together."""
    return _atom(lisp, _joined(lisp, items_of(lisp, parts)))


@LISP.function("pack* mkatom concat", Effect.NAMES)
def pack_all(lisp: Lisp, *parts: Value) -> Value:
    """The symbol or number whose name is the arguments run together."""
    return _atom(lisp, _joined(lisp, parts))


@LISP.function("flatc nchars")
def flatc(lisp: Lisp, value: Value) -> Value:
    """How many characters PRINC would write for the value."""
    return len(printed(lisp, value, False))


@LISP.function("flatsize")
def flatsize(lisp: Lisp, value: Value) -> Value:
    """How many characters PRIN1 would write for the value."""
    return len(printed(lisp, value, True))


@LISP.function("getchar nthchar")
def getchar(lisp: Lisp, symbol: Value, position: Value) -> Value:
    """A letter of the name, as a symbol, or NIL. 1 is the first, and -1 the last."""
    name = printed(lisp, symbol, False)
    is_inside = 0 < abs(as_integer(position)) <= len(name)
    return sym(name[position - (position > 0)]) if is_inside else None


@LISP.function("ascii")
def ascii_(lisp: Lisp, code: Value) -> Value:
    """The symbol whose name is the character with this code."""
    return new_symbol(lisp, _letter(lisp, as_count(code)))


@LISP.function("alphalessp")
def alphalessp(lisp: Lisp, first: Value, second: Value) -> Value:
    """True if the first name comes before the second."""
    return truth(printed(lisp, first, False) < printed(lisp, second, False))


@LISP.function("samepnamep")
def samepnamep(lisp: Lisp, first: Value, second: Value) -> Value:
    """True if the two have the same name."""
    return truth(as_text(lisp, first) == as_text(lisp, second))
