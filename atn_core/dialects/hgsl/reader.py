"""Reads HGSL into the same kind of tree as Lisp, and like it never fails.

A definition is `(NET-DEF name expression)`. An expression is an atom, for a category or a `#net`,
or a form headed by one of the marks below.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from atn_core.limits import MAX_FILE_ITEMS, MAX_NESTING, MAX_SYNTAX_ERRORS, allow_deep_recursion
from atn_core.lisp.values import Symbol, sym
from atn_core.syntax import lexer
from atn_core.syntax.atoms import fold
from atn_core.syntax.builder import Builder, TooLargeError, UnbalancedError
from atn_core.syntax.reader import collector_paused
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Atom, Block, Document, Fault, Form, Node

NET_DEF, END_GRAMMAR = sym("NET-DEF"), sym("END-GRAMMAR")
SEQUENCE, ALTERNATION, LITERAL, CONDITION = sym("{"), sym("/"), sym("!"), sym("<")
OPTIONAL, SOME, ANY = sym("-"), sym("+"), sym("*")
#: Stands for `Document.notation`.
NOTATION = "hgsl"

_TOKEN = re.compile(
    rf"""[{lexer.BLANKS}]*+(?:
        (?P<comment>;[^\r\n]*)
      | (?P<literal>![^{lexer.BLANKS}]
            (?: (?<=\w) (?:[^{lexer.BLANKS}{{}};/<]|/(?=\w))* | [^{lexer.BLANKS}{{}};/<!\#]* ))
      | (?P<mark>[-+*{{}}/<(])
      | (?P<name>[^{lexer.BLANKS}{{}};/<>()!]+)
      | (?P<stray>[^{lexer.BLANKS}]))""",
    re.VERBOSE,
)
_NEXT_DEFINITION = re.compile(r"[\r\n][ \t]*(?:NET-DEF|END-GRAMMAR|\(def)", re.IGNORECASE)


class _Token(NamedTuple):
    kind: str  # a mark itself, "literal", "name", "stray", a keyword, or "end"
    start: int
    end: int


def read_hgsl(source: Source) -> Document:
    allow_deep_recursion()
    with collector_paused():
        return Document(source, list(_Reader(source).blocks()), NOTATION)


class _TooDeepError(Exception):
    pass


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._text = source.text
        self._lisp = Builder(source, lexer.PLANES)
        self._block = Block(source)
        self._last_end = self._tokens = 0
        self._comments: list[tuple[int, int]] = []
        self._token = self._scan(0)
        #: The braces of this definition that have been closed, as (opening, closing) offsets.
        self._pairs: list[tuple[int, int]] = []

    def blocks(self) -> Iterator[Block]:
        faults = 0
        while self._token.kind != "end" or self._comments:
            block = self._block = Block(self._source)
            start = self._token.start
            try:
                self._top_level(block)
            except _TooDeepError:
                self._fault(
                    start, start + 1, f"braces are nested past the limit of {MAX_NESTING:,}"
                )
                self._move_to(self._end_of_definition(start))
            except TooLargeError:
                self._fault(
                    start, start + 1, f"the file is past the limit of {MAX_FILE_ITEMS:,} items"
                )
                faults = MAX_SYNTAX_ERRORS
            del block.faults[1:]
            yield block
            faults += len(block.faults)
            if faults > MAX_SYNTAX_ERRORS:
                return

    def _top_level(self, block: Block) -> None:
        token = self._token
        if token.kind == "NET-DEF":
            block.node = self._definition()
        elif token.kind == "END-GRAMMAR":
            block.node = self._atom(self._advance())
        elif token.kind == "(":
            block.node = self._lisp_form(token)
        elif token.kind == "end":
            self._advance()
        else:
            self._fault(token.start, token.end, "expected NET-DEF here")
            while not self._at_definition():
                self._advance()

    def _definition(self) -> Node:
        keyword = self._advance()
        items: list[Node] = [self._atom(keyword)]
        self._pairs = []
        if self._token.kind == "name":
            items.append(self._atom(self._advance()))
            if expression := self._expression(0):
                items.append(expression)
        if len(items) < 3:
            self._fault(keyword.start, self._last_end, "write NET-DEF #NAME, then one expression")
        if not self._at_definition():
            self._report_leftover()
            # Keep what is there in the tree, so that its names still count as used.
            rest = self._sequence_items(0, stop_at_brace=False)
            if items[2:] and rest:
                items[2] = self._form(SEQUENCE, items[2].start, self._last_end, [items[2], *rest])
        return Form(self._block, keyword.start, self._last_end, items)

    def _report_leftover(self) -> None:
        token, rest = (
            self._token,
            self._text[self._token.start : self._end_of_definition(self._last_end)],
        )
        code = re.sub(r"!\S|;[^\r\n]*", "", rest)
        if code.count("}") <= code.count("{"):
            self._fault(
                token.start, token.end, "a network is one expression; put braces around these"
            )
            return
        # Blame a brace that ends its line although the next line is indented as if inside it.
        culprit = next(
            (close for opening, close in self._pairs if self._continues_inside(opening, close)),
            token.start if token.kind == "}" or not self._pairs else self._pairs[-1][1],
        )
        self._fault(culprit, culprit + 1, "extra } closes a group too soon, or closes nothing", "")

    def _continues_inside(self, opening: int, close: int) -> bool:
        after = _TOKEN.match(self._text, close + 1)
        while after and after.lastgroup == "comment":
            after = _TOKEN.match(self._text, after.end())
        if after is None or after.lastgroup is None:
            return False
        line, column = self._source.position(after.start(after.lastgroup))
        return line > self._source.position(close)[0] and column > self._source.position(opening)[1]

    def _expression(self, depth: int) -> Node | None:
        token = self._token
        if depth > MAX_NESTING:
            raise _TooDeepError
        if token.kind == "name":
            return self._atom(self._advance())
        if token.kind == "literal":
            self._advance()
            word = self._atom(token._replace(start=token.start + 1))
            return self._form(LITERAL, token.start, token.end, [word])
        if token.kind in "-+*":
            self._advance()
            if inner := self._expression(depth + 1):
                return self._form(sym(token.kind), token.start, inner.end, [inner])
            self._fault(token.start, token.end, f"{token.kind} needs an expression after it")
            return None
        if token.kind == "<":
            return self._condition(token)
        return self._group(depth + 1) if token.kind == "{" else None

    def _group(self, depth: int) -> Node:
        opening = self._advance()
        branches = [self._branch(depth)]
        while self._token.kind == "/":
            self._advance()
            branches.append(self._branch(depth))
        if self._token.kind == "}":
            self._pairs.append((opening.start, self._advance().start))
        else:
            self._report_unclosed(opening.start)
        if len(branches) > 1:
            return self._form(ALTERNATION, opening.start, self._last_end, list(branches))
        return self._form(SEQUENCE, opening.start, self._last_end, list(branches[0].items[1:]))

    def _report_unclosed(self, opening: int) -> None:
        """The innermost group that a later line is indented outside of lost its brace there."""
        end = self._last_end
        for inner, close in self._pairs:
            if outside := self._first_line_outside(inner, close):
                opening, end = inner, outside
                break
        line = self._source.position(opening)[0] + 1
        message = f"missing }} to close the {{ from line {line}"
        self._fault(end - 1, end, message, self._text[end - 1] + " }")

    def _first_line_outside(self, opening: int, close: int) -> int:
        line, column = self._source.position(opening)
        position = opening + 1
        while (match := _TOKEN.match(self._text, position, close)) and match.lastgroup:
            if match.lastgroup != "comment":
                here, indent = self._source.position(match.start(match.lastgroup))
                if here > line and indent <= column and match["mark"] not in ("/", "}"):
                    return opening + 1
                line, opening = here, match.end() - 1
            position = match.end()
        return 0

    def _branch(self, depth: int) -> Node:
        items = self._sequence_items(depth, stop_at_brace=True)
        if not items and self._token.kind in "/}":
            message = f"an expression is missing before this {self._token.kind}"
            self._fault(self._token.start, self._token.end, message)
        start, end = (items[0].start, items[-1].end) if items else (self._last_end, self._last_end)
        return self._form(SEQUENCE, start, end, items)

    def _sequence_items(self, depth: int, stop_at_brace: bool) -> list[Node]:
        items = []
        while not (self._at_definition() or (stop_at_brace and self._token.kind in "/}")):
            token = self._token
            if expression := self._expression(depth):
                items.append(expression)
            elif self._token is token:
                mark = self._text[token.start : token.end]
                self._fault(
                    token.start, token.end, f"{mark} is out of place; the word is written !{mark}"
                )
                self._advance()
        return items

    def _condition(self, opening: _Token) -> Node | None:
        stop = self._end_of_definition(opening.start)
        tokens: list[lexer.Token] = [(lexer.OPEN, opening.start, opening.end)]
        depth, resume = 0, 0
        for kind, start, end in lexer.scan(self._text, lexer.PLANES, opening.end, stop):
            depth += (kind == lexer.OPEN) - (kind == lexer.CLOSE)
            # A `>` that comes first is the function, not the end.
            close = self._text.find(">", start, end) if kind == lexer.ATOM and depth == 0 else -1
            is_last = close >= 0 and self._text[close + 1 : end][:1] in (
                "",
                "}",
                "/",
                "!",
                "#",
                "{",
            )
            if is_last and (len(tokens) > 1 or close > start):
                tokens += [(kind, start, close)] * (close > start) + [
                    (lexer.CLOSE, close, close + 1)
                ]
                resume = close + 1
                break
            tokens.append((kind, start, end))
        call = self._build(iter(tokens)) if resume else None
        if call is None or not call.items:
            self._fault(opening.start, opening.end, "a condition is written < FUNCTION ARGUMENT… >")
            self._move_to(resume or opening.end)
            return None
        self._move_to(resume)
        if len(call.items) == 1 and call.items[0].is_list:
            return self._form(CONDITION, call.start, call.end, [call.items[0]])
        return self._form(CONDITION, call.start, call.end, [call])

    def _lisp_form(self, opening: _Token) -> Node | None:
        stop = self._end_of_definition(opening.start)
        form = self._build(lexer.scan(self._text, lexer.PLANES, opening.start, stop))
        if form is None:
            self._fault(opening.start, opening.end, "missing ) to close this form")
        self._move_to(form.end if form else stop)
        return form

    def _build(self, tokens: Iterator[lexer.Token]) -> Node | None:
        self._keep_comments()
        try:
            self._lisp.fill(self._block, tokens)
        except UnbalancedError:
            return None
        node, self._block.node = self._block.node, None
        return node

    def _end_of_definition(self, start: int) -> int:
        match = _NEXT_DEFINITION.search(self._text, start)
        return match.start() if match else len(self._text)

    def _at_definition(self) -> bool:
        if self._token.kind == "(":
            return self._text[self._token.start + 1 : self._token.start + 4].upper() in (
                "DEF",
                "SET",
            )
        return self._token.kind in ("NET-DEF", "END-GRAMMAR", "end")

    def _atom(self, token: _Token) -> Atom:
        return Atom(
            self._block, token.start, token.end, sym(fold(self._text[token.start : token.end]))
        )

    def _form(self, mark: Symbol, start: int, end: int, items: list[Node]) -> Form:
        return Form(self._block, start, end, [Atom(self._block, start, start, mark), *items])

    def _fault(self, start: int, end: int, message: str, replacement: str | None = None) -> None:
        self._block.faults.append(Fault(Node(self._block, start, end), message, replacement))

    def _advance(self) -> _Token:
        token = self._token
        self._move_to(token.end)
        return token

    def _move_to(self, offset: int) -> None:
        self._keep_comments()
        self._last_end = offset
        self._token = self._scan(offset)

    def _keep_comments(self) -> None:
        self._block.comments += [Node(self._block, *span) for span in self._comments]
        self._comments = []

    def _scan(self, offset: int) -> _Token:
        self._tokens += 1
        if self._tokens == MAX_FILE_ITEMS:
            raise TooLargeError
        while (match := _TOKEN.match(self._text, offset)) and (kind := match.lastgroup):
            if kind != "comment":
                text = match[kind].upper()
                is_own_kind = kind == "mark" or text in ("NET-DEF", "END-GRAMMAR")
                return _Token(text if is_own_kind else kind, *match.span(kind))
            self._comments.append(match.span(kind))
            offset = match.end()
        return _Token("end", len(self._text), len(self._text))
