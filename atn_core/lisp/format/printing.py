"""Printing, to the grammar's output or to a string, and reading from a string."""

from collections.abc import Iterator

from atn_core.lisp.arguments import (
    as_bounds,
    as_character,
    as_pair,
    as_string,
    as_text,
    checked,
    items_of,
    misuse,
    new_text,
    unsupported,
)
from atn_core.lisp.behaviour import Logic
from atn_core.lisp.binding import Binder
from atn_core.lisp.builtins.characters import code_char
from atn_core.lisp.evaluator import PRINT_ESCAPE, STANDARD_OUTPUT, TERMINAL, Lisp
from atn_core.lisp.format.directives import formatted
from atn_core.lisp.format.print_variables import written
from atn_core.lisp.objects import Stream
from atn_core.lisp.operator import LISP, Effect
from atn_core.lisp.printer import brief
from atn_core.lisp.scope import Scope
from atn_core.lisp.values import T, Text, Value, truth
from atn_core.syntax.builder import Builder, TooLargeError, UnbalancedError
from atn_core.syntax.lexer import Notation, Token, scan
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Block, to_value


def _stream(lisp: Lisp, designator: Value) -> Stream | Lisp:
    if designator is None or designator is T:
        designator = lisp.globals.get(STANDARD_OUTPUT, T)
    return (
        lisp if designator in (T, TERMINAL) else checked(designator, Stream, "a stream, T or NIL")
    )


def _write(lisp: Lisp, designator: Value, text: str) -> None:
    lisp.budget.spend(len(text) >> 4)
    _stream(lisp, designator).write(text)


def _declare_printer(names: str, before: str, escape: bool, after: str, doc: str) -> None:
    @LISP.function(names, Effect.PRINTS, doc=doc, does="print {v1}")
    def print_(lisp: Lisp, value: Value, stream: Value = None) -> Value:
        _write(lisp, stream, before + written(lisp, value, escape) + after)
        return value


_declare_printer("princ", "", False, "", "Prints the value for people: no quotes or bars.")
_declare_printer("prin1", "", True, "", "Prints the value so that it would read back.")
_declare_printer(
    "print", "\n", True, " ", "Prints a new line, the value as PRIN1 does, and a blank."
)


@LISP.function("pprint sprinter", Effect.PRINTS)
def pprint(lisp: Lisp, value: Value, stream: Value = None) -> Value:
    """Prints a new line, and the value as PRIN1 does."""
    _write(lisp, stream, "\n" + written(lisp, value, True))
    return lisp.give()


@LISP.function("write", Effect.PRINTS, "escape pretty")
def write(lisp: Lisp, value: Value, *, stream: Value = None, **keys: Value) -> Value:
    """Prints the value as PRIN1 does, or with `:escape nil` as PRINC does."""
    _write(lisp, stream, write_to_string(lisp, value, **keys))
    return value


@LISP.function("write-string write-char", Effect.PRINTS)
def write_string(lisp: Lisp, text: Value, stream: Value = None) -> Value:
    """Prints a string or a character as it is."""
    _write(lisp, stream, as_text(lisp, text))
    return text


@LISP.function("write-line", Effect.PRINTS)
def write_line(lisp: Lisp, text: Value, stream: Value = None) -> Value:
    """Prints a string as it is, and ends the line."""
    _write(lisp, stream, as_text(lisp, text) + "\n")
    return text


@LISP.function("tyo", Effect.PRINTS)
def tyo(lisp: Lisp, code: Value, stream: Value = None) -> Value:
    """Prints the character with this code."""
    _write(lisp, stream, as_character(code_char(lisp, code)))
    return code


@LISP.function("terpri", Effect.PRINTS)
def terpri(lisp: Lisp, stream: Value = None) -> Value:
    """Ends the line."""
    _write(lisp, stream, "\n")
    return None


@LISP.function("fresh-line", Effect.PRINTS)
def fresh_line(lisp: Lisp, stream: Value = None) -> Value:
    """Ends the line, unless nothing is on it yet."""
    is_needed = _stream(lisp, stream).column > 0
    _write(lisp, stream, "\n" * is_needed)
    return truth(is_needed)


@LISP.function("finish-output force-output")
def finish_output(lisp: Lisp, stream: Value = None) -> Value:
    """Does nothing: output is gathered, and shown with the parse."""
    return None


@LISP.function("format", Effect.PRINTS, logic=Logic.PRINTS_UNLESS_NIL)
def format_(lisp: Lisp, destination: Value, control: Value, *arguments: Value) -> Value:
    """Fills in the `~` directives of the control string. Prints it for T; gives it for NIL."""
    text = as_string(control, "a control string")
    if destination is None:
        return Text(formatted(lisp, text, arguments))
    _write(lisp, destination, formatted(lisp, text, arguments, _stream(lisp, destination).column))
    return None


@LISP.function("princ-to-string mkstring")
def princ_to_string(lisp: Lisp, value: Value) -> Value:
    """What PRINC would print."""
    return Text(written(lisp, value, False))


@LISP.function("prin1-to-string")
def prin1_to_string(lisp: Lisp, value: Value) -> Value:
    """What PRIN1 would print."""
    return Text(written(lisp, value, True))


@LISP.function("write-to-string", keys="escape pretty")
def write_to_string(lisp: Lisp, value: Value, **keys: Value) -> Value:
    """What WRITE would print."""
    escape = keys.get("escape", lisp.globals.get(PRINT_ESCAPE, T))
    return Text(written(lisp, value, escape is not None))


@LISP.special("with-output-to-string", "stream:iteration forms...")
def with_output_to_string(lisp: Lisp, forms: list[Value], scope: Scope | None) -> Value:
    """With `(name)` bound to a new stream, evaluates the forms; gives what they printed to it."""
    stream = Stream()
    if any(form is not None for form in items_of(lisp, forms[0])[1:2]):
        raise unsupported("printing into a given string")
    with Binder(lisp, scope, forms[1:]) as binder:
        binder.bind(as_pair(forms[0]).car, stream)
        lisp.evaluate_all(forms[1:], binder.scope)
    return get_output_stream_string(lisp, stream)


@LISP.function("make-string-output-stream", Effect.PERSISTS)
def make_string_output_stream(lisp: Lisp) -> Value:
    """A new stream that gathers what is printed to it."""
    return Stream()


@LISP.function("get-output-stream-string", Effect.PERSISTS)
def get_output_stream_string(lisp: Lisp, stream: Value) -> Value:
    """What was printed to the stream since the last call."""
    return new_text(lisp, [checked(stream, Stream, "a stream").take()])


@LISP.function("read-from-string", Effect.NAMES)
def read_from_string(
    lisp: Lisp,
    string: Value,
    must_find: Value = T,
    otherwise: Value = None,
    *,
    start: Value = 0,
    end: Value = None,
) -> Value:
    """The first value written in the string, and the index after it. Nothing is evaluated."""
    string = as_string(string)
    low, high = as_bounds(start, end, len(string))
    lisp.budget.spend(10 + (high - low >> 4))
    source = Source("string", string[:high])
    block, tokens = Block(source), scan(source.text, Notation(), low)
    try:
        Builder(source, Notation()).fill(block, _paid_for(lisp, tokens))
    except (UnbalancedError, TooLargeError):
        raise misuse(f"{brief(string)} does not start with a whole value", "END-OF-FILE") from None
    if block.faults:
        raise misuse(block.faults[0].message, "READER-ERROR")
    if block.node:
        after = block.node.end
        return lisp.give(to_value(block.node), after + source.text[after : after + 1].isspace())
    if must_find is not None:
        raise misuse(f"there is nothing to read in {brief(string)}", "END-OF-FILE")
    return lisp.give(otherwise, high)


def _paid_for(lisp: Lisp, tokens: Iterator[Token]) -> Iterator[Token]:
    for token in tokens:
        lisp.budget.spend(3)
        yield token
