"""Builds one top-level form from tokens."""

from collections.abc import Iterator

from atn_core.base.limits import MAX_FILE_ITEMS, MAX_NESTING
from atn_core.lisp.values import BACKQUOTE, FUNCTION, QUOTE, SPLICE, UNQUOTE, Symbol, Value, sym
from atn_core.syntax.atoms import read_atom, read_string
from atn_core.syntax.lexer import ATOM, CLOSE, COMMENT, OPEN, PREFIX, STRING, Notation, Token
from atn_core.syntax.source import Source
from atn_core.syntax.tree import Atom, Block, Fault, Form, Node

SNEPSUL = sym("WITH-SNEPSUL")
INSERT = sym("SNEPSUL-INSERT")
INSERT_ALL = sym("SNEPSUL-SPLICE")

# Private, so that `|.|` is not taken for the dot of a pair.
_DOT = Symbol(".")
_READ_TIME_EVALUATION, _IF_FEATURE, _UNLESS_FEATURE = Symbol("#."), Symbol("#+"), Symbol("#-")
_PREFIXES = {
    **dict.fromkeys("'‘’", QUOTE),
    **dict.fromkeys(["#'", "#’"], FUNCTION),
    "`": BACKQUOTE,
    ",": UNQUOTE,
    ",@": SPLICE,
    "$": sym("GETR"),
    "#": sym("#"),
    "~": INSERT,
    "~@": INSERT_ALL,
    "#.": _READ_TIME_EVALUATION,
    "#+": _IF_FEATURE,
    "#-": _UNLESS_FEATURE,
}
_ONLY_INSIDE = {UNQUOTE: BACKQUOTE, SPLICE: BACKQUOTE, INSERT: SNEPSUL, INSERT_ALL: SNEPSUL}


class UnbalancedError(Exception):
    """The tokens make no whole form. `start` is where it began, or where a stray `)` stands."""

    def __init__(self, start: int, is_stray: bool = False) -> None:
        self.start = start
        self.is_stray = is_stray


class TooLargeError(Exception):
    """The file has more items than the limit allows."""


class Builder:
    def __init__(self, source: Source, notation: Notation) -> None:
        self._source = source
        self._notation = notation
        self._values: dict[str, Value] = {".": _DOT}
        #: How many tokens have been read, to hold against the limit.
        self.items = 0

    def fill(self, block: Block, tokens: Iterator[Token], mended: bool = False) -> None:
        """Reads up to the end of the next form. `block.node` stays None if the tokens end first.

        `mended` tokens may hold a broken string, which has been reported already.
        """
        text, values = self._source.text, self._values
        stack: list[Form] = []
        dots = 0
        node: Node
        for self.items, (kind, start, end) in enumerate(tokens, self.items):  # noqa: B020
            if kind == ATOM:
                value = values.get(text[start:end]) or self._value(block, start, end)
                node = Atom(block, start, end, value)
                if value is _DOT:
                    dots += 1
            elif kind == OPEN:
                stack.append(Form(block, start, end, []))
                if len(stack) > MAX_NESTING:
                    raise UnbalancedError(stack[0].read_start)
                if self.items > MAX_FILE_ITEMS:
                    raise TooLargeError
                continue
            elif kind == CLOSE:
                while stack and stack[-1].is_prefixed:
                    _report_dangling(stack.pop())
                if not stack:
                    raise UnbalancedError(start, is_stray=True)
                node = form = stack.pop()
                form.read_end = end
                if dots:
                    dots -= _take_dots(form)
                if form.items:
                    form.head = form.items[0].symbol
            elif kind == COMMENT:
                block.comments.append(Node(block, start, end))
                continue
            elif kind == STRING:
                node = Atom(block, start, end, read_string(text[start:end], self._notation))
            elif kind == PREFIX:
                node = _prefix(block, start, end, stack, self._notation)
                if type(node) is Form:
                    stack.append(node)
                    if len(stack) > MAX_NESTING:
                        raise UnbalancedError(stack[0].read_start)
                    continue
            elif mended:
                node = Atom(block, start, end, text[start + 1 : end])
            else:
                raise UnbalancedError(stack[0].read_start if stack else start)
            if stack and not stack[-1].is_prefixed:
                stack[-1].items.append(node)
            elif self._finish(block, node, stack):
                return
        if any(not form.is_prefixed for form in stack):
            raise UnbalancedError(stack[0].read_start)
        if stack:
            _report_dangling(stack[-1])

    def _finish(self, block: Block, node: Node, stack: list[Form]) -> bool:
        """Gives `node` to the prefixes that wait for it. True if that completes the block."""
        if self.items > MAX_FILE_ITEMS:
            raise TooLargeError
        while stack and stack[-1].is_prefixed:
            form = stack[-1]
            form.items.append(node)
            form.read_end = node.read_end
            if form.head in (_IF_FEATURE, _UNLESS_FEATURE):
                if len(form.items) < 3:
                    return False
                # We are none of the Lisps that a feature names; what is skipped reads as comment.
                stack.pop()
                skipped_to = form.read_end if form.head is _IF_FEATURE else form.items[1].read_end
                block.comments[:] = [
                    *(c for c in block.comments if c.read_end <= form.read_start),
                    Node(block, form.read_start, skipped_to),
                    *(c for c in block.comments if c.read_start >= skipped_to),
                ]
                if form.head is _IF_FEATURE:
                    return False
            else:
                node = stack.pop()
        if stack:
            stack[-1].items.append(node)
            return False
        block.node = node
        return True

    def _value(self, block: Block, start: int, end: int) -> Value:
        spelling = self._source.text[start:end]
        if spelling in self._values:  # NIL or zero
            return self._values[spelling]
        try:
            value = self._values[spelling] = read_atom(spelling, self._notation)
        except ValueError as error:
            block.faults.append(Fault(Node(block, start, end), str(error)))
            return None
        return value


def _prefix(block: Block, start: int, end: int, stack: list[Form], notation: Notation) -> Node:
    spelling = block.source.text[start:end]
    is_variable = notation.node_variables and spelling in ("*", "$", "%")
    head = sym(spelling) if is_variable else _PREFIXES.get(spelling, SNEPSUL)
    if head in _ONLY_INSIDE and not any(form.head is _ONLY_INSIDE[head] for form in stack):
        return Atom(block, start, end, sym(spelling))
    form = Form(block, start, end, [Atom(block, start, end, head)])
    form.is_prefixed = True
    if head is _READ_TIME_EVALUATION:
        message = "#. would run code while the file is read, which is never done"
        block.faults.append(Fault(form.items[0], message))
    return form


def _report_dangling(form: Form) -> None:
    mark = form.items[0]
    form.block.faults.append(Fault(mark, f"nothing follows this {mark.text}"))


def _take_dots(form: Form) -> int:
    """Turns `(a . b)` into a pair. Gives the number of dots that it found."""
    items = form.items
    dots = [item for item in items if type(item) is Atom and item.value is _DOT]
    if len(dots) == 1 and len(items) > 2 and items[-2] is dots[0]:
        last = items.pop()
        items.pop()
        if type(last) is Form and not last.is_prefixed:
            items += last.items
            form.tail = last.tail
        else:
            form.tail = last
        return 1
    for dot in dots:
        dot.value = dot.symbol = sym(".")
    if dots:
        message = "a dot stands only before the last item of a list; a full stop is written |.|"
        form.block.faults.append(Fault(dots[0], message, "|.|"))
    return len(dots)
