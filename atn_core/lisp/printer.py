"""Values as Lisp prints them, so that they read back."""

import re
from functools import lru_cache

from atn_core.base.casing import upcase
from atn_core.base.errors import LimitError
from atn_core.base.limits import MAX_TEXT
from atn_core.lisp.objects import Condition
from atn_core.lisp.values import (
    Char,
    Compound,
    Cons,
    Opaque,
    Symbol,
    Value,
    elements,
    make_list,
    name_of,
)

CHARACTER_NAMES = {
    " ": "Space",
    "\n": "Newline",
    "\t": "Tab",
    "\r": "Return",
    "\f": "Page",
    "\b": "Backspace",
    "\x7f": "Rubout",
    "\0": "Nul",
}

_NEEDS_BARS = re.compile(
    r"""[\s\x00-\x1f\x7f()'`,;"|\\‘’“”]
      | ^(?: \.* | /\. | [+-]?(?:\d+\.?\d*|\.\d+)(?:[EDFSL][+-]?\d+)? | [+-]?\d+/\d+ )$
      | ^\$[^\W\d] | ^\#(?:[.+-]|\d*!)""",
    re.VERBOSE,
)
_ROOM_IN_A_TRACE = 24


def show(value: Value, escape: bool = True) -> str:
    """`value` on one line: as PRIN1 writes it, or as PRINC does when `escape` is false."""
    pieces: list[str] = []
    size = 0
    tails: list[Value] = []
    while True:
        while type(value) is Cons and size <= MAX_TEXT:
            pieces.append("(")
            size += 2
            tails.append(value.cdr)
            value = value.car
        if size > MAX_TEXT:
            raise LimitError(
                f"a value is circular, or prints past the limit of {MAX_TEXT:,} characters"
            )
        if isinstance(value, Compound) and (parts := value.parts()):
            pieces.append(value.prefix())
            size += len(parts)
            value = make_list(parts)
            continue
        text = _atom(value, escape)
        pieces.append(text)
        size += len(text) + 1
        while tails and tails[-1] is None:
            tails.pop()
            pieces.append(")")
        if not tails:
            return "".join(pieces)
        tail = tails[-1]
        if type(tail) is Cons:
            pieces.append(" ")
            value, tails[-1] = tail.car, tail.cdr
        else:
            pieces.append(" . ")
            value, tails[-1] = tail, None


def bare(value: Value, room: int = 60) -> str:
    """As `brief`, but a symbol is as a person would write it: `.` and not `|.|`."""
    is_visible = type(value) is Symbol and value.name.strip() and value.name.isprintable()
    return value.name if is_visible and len(value.name) <= room else brief(value, room)


def brief(value: Value, room: int = 60) -> str:
    """At most about `room` characters of `value`. Safe on any value, so fit for messages."""
    if isinstance(value, Compound) and (parts := value.parts()):
        return value.prefix() + brief(make_list(parts[: max(room, 0) + 1]), room)
    if type(value) is not Cons:
        text = _atom(str(value)[: max(room, 40)] if isinstance(value, str) else value, True)
        return text if len(text) <= max(room, 40) else text[: max(room, 40)] + "..."
    pieces: list[str] = []
    while type(value) is Cons:
        if room <= 0:
            return f"({' '.join([*pieces, '...'])})"
        pieces.append(brief(value.car, room - 2))
        room -= len(pieces[-1]) + 1
        value = value.cdr
    tail = "" if value is None else f" . {brief(value, room)}"
    return f"({' '.join(pieces)}{tail})"


def abbreviate(value: Value) -> str:
    """A constituent as the PLANES manual's traces give it: `(NP (N PLANE) ...)`."""
    whole = brief(value)
    items = elements(value) if len(whole) > _ROOM_IN_A_TRACE else []
    if len(items) > 2 and any(type(item) is Cons for item in items[:3]):
        return f"({brief(items[0], 30)} {brief(items[1], 30)} ...)"
    return whole


def _atom(value: Value, escape: bool) -> str:
    if value is None:
        return "NIL"
    if type(value) is Symbol:
        return _symbol(value.name) if escape else name_of(value)
    if isinstance(value, str) and escape:
        return '"' + re.sub(r'(["\\])', r"\\\1", str(value)) + '"'
    if type(value) is Char:
        return "#\\" + CHARACTER_NAMES.get(value.text, value.text) if escape else value.text
    if type(value) is float:
        return _float(value)
    if isinstance(value, Compound):
        return value.prefix() + "()"
    if isinstance(value, Condition) and not escape:
        return value.message
    if isinstance(value, Opaque):
        return value.describe()
    return str(value)


def _float(number: float) -> str:
    if number == 0 or 1e-3 <= abs(number) < 1e7:
        return repr(number)
    spellings = (f"{number:.{places}e}" for places in range(1, 17))
    shortest = next((text for text in spellings if float(text) == number), repr(number))
    mantissa, _, exponent = shortest.partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


@lru_cache(maxsize=4096)
def _symbol(name: str) -> str:
    if name == upcase(name) and not _NEEDS_BARS.search(name):
        return name
    return "|" + re.sub(r"([|\\])", r"\\\1", name) + "|"
