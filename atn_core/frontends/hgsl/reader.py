"""Reads HGSL into the same kind of tree as Lisp, and like it never fails.

A definition is `(NET-DEF name expression)`. An expression is an atom, for a category or a `#net`,
or a form headed by one of the marks below.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from numbers import Real

from atn_core.base.limits import MAX_FILE_ITEMS, MAX_NESTING, MAX_SYNTAX_ERRORS
from atn_core.base.stack import allow_deep_recursion
from atn_core.base.weights import WHAT_A_WEIGHT_IS, is_weight
from atn_core.frontends.hgsl.braces import PREFIXES, balanced
from atn_core.frontends.hgsl.tokens import KEYWORDS, Token, scan
from atn_core.lisp.values import Symbol, sym
from atn_core.syntax import lexer
from atn_core.syntax.atoms import fold
from atn_core.syntax.builder import Builder, TooLargeError, UnbalancedError
from atn_core.syntax.collector import collector_paused
from atn_core.syntax.reader import report_slip
from atn_core.syntax.recovery import Slip, too_deep
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Atom, Block, Document, Form, Node

NET_DEF, END_GRAMMAR = map(sym, KEYWORDS)
SEQUENCE, ALTERNATION, LITERAL, CONDITION = sym("{"), sym("/"), sym("!"), sym("<")
OPTIONAL, SOME, ANY = map(sym, PREFIXES)
#: Stands for `Document.notation`.
NOTATION = "hgsl"

_STARTS_A_BLOCK = (*KEYWORDS, "lisp")


def weight_of(node: Node) -> float | None:
    """A number in the brackets of a condition, as in `<2>`, is a weight."""
    value = node.items[1].value if node.head is CONDITION else None
    return value if is_weight(value) else None


def read_hgsl(source: Source) -> Document:
    allow_deep_recursion()
    blocks: list[Block] = []
    builder, faults, start = Builder(source, lexer.PLANES), 0, 0
    with collector_paused():
        try:
            for tokens in _top_level(source):
                start = tokens[0].start
                if faults >= MAX_SYNTAX_ERRORS:
                    blocks.append(_refusal(source, start, "too many syntax errors"))
                    break
                read = _blocks(source, builder, tokens)
                faults += sum(len(block.faults) for block in read)
                blocks += read
        except TooLargeError:
            why = f"the file is past the limit of {MAX_FILE_ITEMS:,} items"
            blocks.append(_refusal(source, start, why))
    return Document(source, blocks, NOTATION)


def _top_level(source: Source) -> Iterator[list[Token]]:
    """The tokens of each definition, with the comments above it."""
    tokens: list[Token] = []
    comments: list[Token] = []
    is_complete = False
    for count, token in enumerate(scan(source)):
        if count > MAX_FILE_ITEMS:
            raise TooLargeError
        if token.kind == "comment":
            comments.append(token)
            continue
        if tokens and (is_complete or token.kind in _STARTS_A_BLOCK):
            yield tokens
            tokens = []
        tokens += [*comments, token]
        comments, is_complete = [], token.kind in ("END-GRAMMAR", "lisp")
    yield from filter(None, (tokens, comments))


def _blocks(source: Source, builder: Builder, tokens: list[Token]) -> list[Block]:
    block = Block(source)
    block.comments = [Node(block, t.start, t.end) for t in tokens if t.kind == "comment"]
    code = [token for token in tokens if token.kind != "comment"]
    if code and code[0].kind == "lisp":
        return _lisp_blocks(block, builder, code[0])
    if code:
        block.node = _Definition(block, builder, code).read()
        block.comments.sort(key=lambda comment: comment.start)
        # After one slip, the rest of a definition is read by guesswork.
        del block.faults[1:]
    return [block]


def _lisp_blocks(first: Block, builder: Builder, token: Token) -> list[Block]:
    blocks, tokens, slips = [first], iter(token.lisp), token.slips
    try:
        builder.fill(first, tokens, mended=True)
        while blocks[-1].node:
            blocks.append(Block(first.source))
            builder.fill(blocks[-1], tokens, mended=True)
    except UnbalancedError:
        slips = [too_deep(token.start, token.start + 1)]
    atoms = (block.node for block in blocks if block.node and not block.node.is_list)
    for slip in slips or [Slip(a.start, a.end, "expected NET-DEF here") for a in atoms][:1]:
        report_slip(next(b for b in blocks if not b.node or slip.start < b.node.end), slip)
    return [block for block in blocks if block.node or block.comments or block.faults]


def _refusal(source: Source, start: int, why: str) -> Block:
    block = Block(source)
    report_slip(block, Slip(start, start + 1, f"{why}; the rest is not read"))
    return block


class _TooDeepError(Exception):
    pass


class _Definition:
    """Reads the tokens from one keyword up to the next."""

    def __init__(self, block: Block, builder: Builder, tokens: list[Token]) -> None:
        self._block = block
        self._builder = builder
        self._tokens = tokens
        self._end = Token("end", tokens[-1].end, tokens[-1].end)
        self._index = 0

    def read(self) -> Node | None:
        keyword, *rest = self._tokens
        for slip in (slip for token in self._tokens for slip in token.slips):
            report_slip(self._block, slip)
        if keyword.kind not in KEYWORDS:
            self._fault(keyword, "expected NET-DEF here")
            return None
        items: list[Node] = [Atom(self._block, keyword.start, keyword.end, sym(keyword.kind))]
        if keyword.kind == "END-GRAMMAR":
            return items[0]
        if rest and rest[0].kind == "name":
            items += [self._name(rest[0]), *self._body(rest[1:])]
        if len(items) < 3:
            self._fault(keyword, "write NET-DEF #NAME, then one expression")
        return Form(self._block, keyword.start, self._end.end, items)

    def _body(self, tokens: list[Token]) -> list[Node]:
        self._tokens, slip = balanced(self._block.source, tokens)
        try:
            items = self._sequence(0)
        except _TooDeepError:
            message = f"expressions are nested past the limit of {MAX_NESTING:,}"
            self._fault(self._token, message)
            return []
        # The likely place of a slipped brace explains whatever else went wrong, but a stray mark
        # or a broken condition may be what took the brace's place.
        if slip and not any(token.slips or token.kind == "stray" for token in tokens):
            self._block.faults.clear()
        if slip:
            report_slip(self._block, slip)
        if len(items) < 2:
            return items
        extra = Slip(items[1].start, items[-1].end, "a network is one expression; add braces")
        report_slip(self._block, extra)
        return [self._form(SEQUENCE, items[0].start, items[-1].end, items)]

    def _sequence(self, depth: int) -> list[Node]:
        items = []
        while (token := self._token) is not self._end and not (depth and token.kind in ("/", "}")):
            if expression := self._expression(depth):
                items.append(expression)
            elif self._token is token:
                self._fault(token, _out_of_place(self._text(self._advance())))
        return items

    def _expression(self, depth: int) -> Node | None:
        token = self._token
        if depth > MAX_NESTING:
            raise _TooDeepError
        if token.kind == "name":
            return self._name(self._advance())
        if token.kind == "literal":
            word = self._atom(self._advance()._replace(start=token.start + 1))
            return self._form(LITERAL, token.start, token.end, [word])
        if token.kind in PREFIXES:
            self._advance()
            if inner := self._expression(depth + 1):
                return self._form(sym(token.kind), token.start, inner.end, [inner])
            self._fault(
                token, f"{token.kind} goes before what it governs, as in {token.kind} {{ ADJ }}"
            )
            return None
        if token.kind == "condition":
            return self._condition(self._advance())
        return self._group(depth + 1) if token.kind == "{" else None

    def _group(self, depth: int) -> Node:
        opening = self._advance()
        branches = [self._branch(depth)]
        while self._token.kind == "/":
            self._advance()
            branches.append(self._branch(depth))
        if self._token is self._end:
            self._fault(opening, "this { is never closed")
        end = self._advance().end
        if len(branches) > 1:
            return self._form(ALTERNATION, opening.start, end, branches)
        return self._form(SEQUENCE, opening.start, end, branches[0].items[1:])

    def _branch(self, depth: int) -> Node:
        if items := self._sequence(depth):
            return self._form(SEQUENCE, items[0].start, items[-1].end, items)
        token = self._token
        if token is not self._end:
            self._fault(token, f"an expression is missing before this {token.kind}")
        return self._form(SEQUENCE, token.start, token.start, [])

    def _condition(self, token: Token) -> Node:
        """One that cannot be read is an empty sequence, so the rest keeps its shape."""
        try:
            self._builder.fill(self._block, iter(token.lisp))
        except UnbalancedError:
            report_slip(self._block, too_deep(token.start, token.start + 1))
        call, self._block.node = self._block.node, None
        if call is None or not call.items:
            self._fault(token, "a condition is written < FUNCTION ARGUMENT… >")
            return self._form(SEQUENCE, token.start, token.end, [])
        # Table 1 of the report puts a whole Lisp expression between the brackets.
        first = call.items[0]
        is_number = isinstance(first.value, Real)
        if is_number and (call.items[1:] or not is_weight(first.value)):
            self._fault(token, f"{WHAT_A_WEIGHT_IS}, alone in its brackets, as in <1.5>")
            return self._form(SEQUENCE, token.start, token.end, [])
        is_constant = is_number or first.text.upper() in ("T", "NIL")
        is_whole = len(call.items) == 1 and (first.is_list or is_constant)
        return self._form(CONDITION, token.start, token.end, [first if is_whole else call])

    def _name(self, token: Token) -> Atom:
        if self._text(token) == "#":
            self._fault(token, "a network's name follows its # with no blank")
        elif not any(character.isalnum() for character in self._text(token)):
            self._fault(token, _out_of_place(self._text(token)))
        return self._atom(token)

    @property
    def _token(self) -> Token:
        return self._tokens[self._index] if self._index < len(self._tokens) else self._end

    def _advance(self) -> Token:
        token = self._token
        self._index += 1
        return token

    def _text(self, token: Token) -> str:
        return self._block.source.text[token.start : token.end]

    def _atom(self, token: Token) -> Atom:
        return Atom(self._block, token.start, token.end, sym(fold(self._text(token))))

    def _form(self, mark: Symbol, start: int, end: int, items: Sequence[Node]) -> Form:
        return Form(self._block, start, end, [Atom(self._block, start, start, mark), *items])

    def _fault(self, token: Token, message: str) -> None:
        report_slip(self._block, Slip(token.start, token.end, message))


def _out_of_place(mark: str) -> str:
    if mark == "!":
        return "a word follows its ! with no blank"
    if mark in ("/", "|"):
        return "alternatives are written between braces, as in { NOUN / NAME }"
    return f"{mark} is out of place; the word is written !{mark}"
