"""HGSL text as tokens. A condition is one token, and so is a run of top-level Lisp."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from atn_core.syntax import lexer
from atn_core.syntax.recovery import Slip, mend
from atn_core.syntax.source import LINE_BREAK, Source

KEYWORDS = ("NET-DEF", "END-GRAMMAR")

_BLANK = lexer.BLANKS
# In `NOUN*{ADJ}` the star belongs to the brace, not to the name.
_NO_PREFIX = r"(?![-+*]\{)"
_TOKEN = re.compile(
    rf"""[{_BLANK}]*+(?:
        (?P<comment>;[^\r\n]*)
      | (?P<literal>!\w(?:{_NO_PREFIX}[^{_BLANK}{{}};/<]|/(?=\w))*+
                  | ![^{_BLANK}](?:{_NO_PREFIX}[^{_BLANK}{{}};/<!\#])*+)
      | (?P<mark>[-+*{{}}/<(])
      | (?P<name>(?:{_NO_PREFIX}[^{_BLANK}{{}};/<>()!])++)
      | (?P<stray>[^{_BLANK}]))""",
    re.VERBOSE,
)
_NEXT_KEYWORD = re.compile(r"[\r\n][ \t\f]*(?:NET-DEF|END-GRAMMAR)(?![\w-])", re.IGNORECASE)
_LISP_DEFINITION = re.compile(
    r"\((?:def(?:un|macro|var|parameter|w|p|sub)|set[qf])\s", re.IGNORECASE
)
_BEFORE_A_NAME = re.compile(r"[ \t]+#")
_END_OF_CONDITION = re.compile(r">(?=[{}/!#<]|[-+*]\{|$)")
_WEIGHT = re.compile(r"<[ \t]*([0-9]{0,9}\.?[0-9]{1,20})[ \t]*(>)")
_NOT_LISP = re.compile(r"[{}]|^(?:[-+*/]$|[!<]|#\w)")
_ENDING_IN_AN_ANGLE = (">", "STRING>", "CHAR>")
# Once a condition has run to the end of its definition, later ones are followed only this far.
_SHORT_SEARCH = 200


class Token(NamedTuple):
    #: A mark or keyword itself, or "literal", "name", "stray", "comment", "condition" or "lisp".
    kind: str
    start: int
    end: int
    #: The balanced Lisp tokens of a condition or of top-level Lisp.
    lisp: Sequence[lexer.Token] = ()
    #: What had to be assumed to read it.
    slips: Sequence[Slip] = ()


def scan(source: Source) -> Iterator[Token]:
    """Only blanks lie between the tokens."""
    text = source.text
    offset = depth = 0
    stop, is_damaged = -1, False
    while (match := _TOKEN.match(text, offset)) and (kind := match.lastgroup):
        start, end = match.span(kind)
        if start > stop:
            keyword = _NEXT_KEYWORD.search(text, start)
            stop, is_damaged = keyword.start() if keyword else len(text), False
        token = Token(match[kind] if kind == "mark" else kind, start, end)
        if kind == "name":
            token = _name_or_keyword(text, token)
        elif token.kind == "<":
            token = _condition(text, start, min(stop, end + _SHORT_SEARCH) if is_damaged else stop)
            is_damaged |= bool(token.slips)
        elif token.kind == "(":
            begins_line = offset == 0 or LINE_BREAK.search(text, offset, start)
            is_outside = (depth <= 0 and begins_line) or _at_margin(text, start)
            is_lisp = is_outside or _LISP_DEFINITION.match(text, start)
            token = _top_level_lisp(source, start, stop) if is_lisp else Token("stray", start, end)
        depth += (token.kind == "{") - (token.kind == "}")
        depth = 0 if token.kind in (*KEYWORDS, "lisp") else depth
        offset = token.end
        yield token


def _at_margin(text: str, offset: int) -> bool:
    return offset == 0 or text[offset - 1] in "\r\n\f"


def _name_or_keyword(text: str, token: Token) -> Token:
    """A misspelt keyword still starts its definition, so that one slip stays one fault."""
    spelling = text[token.start : token.end].upper()
    if spelling in KEYWORDS:
        return token._replace(kind=spelling)
    if _at_margin(text, token.start):
        meant = KEYWORDS[0 if _BEFORE_A_NAME.match(text, token.end) else 1]
        if _is_near(spelling, meant):
            slip = Slip(token.start, token.end, f"{spelling} should be {meant}", meant)
            return token._replace(kind=meant, slips=[slip])
    return token


def _is_near(spelling: str, keyword: str) -> bool:
    if abs(len(spelling) - len(keyword)) > 1:
        return False
    shortened = ({w, *(w[:i] + w[i + 1 :] for i in range(len(w)))} for w in (spelling, keyword))
    return bool(next(shortened) & next(shortened))


def _top_level_lisp(source: Source, start: int, stop: int) -> Token:
    text, depth, end = source.text, 0, start
    for kind, first, last in lexer.scan(text, lexer.PLANES, start, stop):
        if depth <= 0 and kind == lexer.ATOM:
            is_keyword = text[first:last].upper() in KEYWORDS
            if is_keyword or _at_margin(text, first):
                break
        depth += (kind == lexer.OPEN) - (kind == lexer.CLOSE)
        # A comment after the last form belongs to the definition below it.
        end = end if kind == lexer.COMMENT and text[first] == ";" else last
    return Token("lisp", start, end, *mend(source, lexer.PLANES, start, end))


def _condition(text: str, start: int, stop: int) -> Token:
    """The angle brackets become the parentheses of a call."""
    tokens: list[lexer.Token] = [(lexer.OPEN, start, start + 1)]
    if weight := _WEIGHT.match(text, start, stop):  # which a name may follow with no blank
        tokens += [(lexer.ATOM, *weight.span(1)), (lexer.CLOSE, *weight.span(2))]
        return Token("condition", start, weight.end(), tokens)
    depth = 0
    for kind, first, last in lexer.scan(text, lexer.PLANES, start + 1, stop):
        depth += (kind == lexer.OPEN) - (kind == lexer.CLOSE)
        if depth < 0 or kind == lexer.BROKEN:
            break
        if kind == lexer.ATOM and depth == 0:
            is_function = len(tokens) == 1 or tokens[-1][0] == lexer.PREFIX
            spelling = text[first:last].upper()
            close = _END_OF_CONDITION.search(text, first, last)
            if close and not (is_function and spelling in _ENDING_IN_AN_ANGLE):
                tokens += [(kind, first, close.start())] * (close.start() > first)
                return Token(
                    "condition", start, close.end(), [*tokens, (lexer.CLOSE, *close.span())]
                )
            if not is_function and spelling[0] in "{}<":
                break
        tokens.append((kind, first, last))
    return _broken_condition(text, start, stop)


def _broken_condition(text: str, start: int, stop: int) -> Token:
    """It ends at a `>` on its line, or else before the first thing that looks like HGSL."""
    line_break = LINE_BREAK.search(text, start, stop)
    line_end = line_break.start() if line_break else stop
    depth, end, before, slip = 0, start + 1, lexer.OPEN, None
    for kind, first, last in lexer.scan(text, lexer.PLANES, end, line_end):
        depth += (kind == lexer.OPEN) - (kind == lexer.CLOSE)
        is_argument = kind == lexer.ATOM and before not in (lexer.OPEN, lexer.PREFIX)
        if depth < 0:
            slip = slip or Slip(first, last, "extra ) in this condition", "")
        if kind == lexer.BROKEN:
            slip = Slip(first, first + 1, f"this {text[first]} is never closed")
            close = _END_OF_CONDITION.search(text[first:last].replace("> ", ">}"))
            end = first + close.end() if close else last
            break
        if is_argument and (close := _END_OF_CONDITION.search(text, first, last)):
            end = close.end()
            if depth > 0:
                slip = Slip(*close.span(), "missing ) before the > of this condition", ") >")
            break
        if kind == lexer.COMMENT or (is_argument and _NOT_LISP.search(text[first:last])):
            break
        end, before = last, kind
    slip = slip or Slip(start, start + 1, "this < is not closed; write < FUNCTION ARGUMENT… >")
    return Token("condition", start, end, slips=[slip])
