"""The syntax tree: atoms and forms, grouped into blocks that an edit elsewhere leaves intact."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from atn_core.lisp.values import QUOTE, Cons, Symbol, Value, make_list
from atn_core.syntax.source import Source, Span


class Block:
    """One top-level form, with the comments before and inside it.

    Nodes keep the offsets that they were read at. An edit above only changes `shift`.
    """

    __slots__ = ("comments", "faults", "memo", "node", "read_from", "shift", "source")

    def __init__(self, source: Source) -> None:
        self.source = source
        self.shift = 0
        #: Where its text begins, if that text alone decides how it reads.
        self.read_from: int | None = None
        self.node: Node | None = None
        self.comments: list[Node] = []
        self.faults: list[Fault] = []
        #: For later stages to keep what they worked out from this block alone.
        self.memo: dict[object, Any] = {}


class Node:
    """A stretch of source. The defaults let code ask any node for its `symbol` or `items`."""

    __slots__ = ("block", "read_end", "read_start")
    symbol: Symbol | None = None
    head: Symbol | None = None
    items: Sequence[Node] = ()
    tail: Node | None = None
    value: Value = None
    is_list = False

    def __init__(self, block: Block, start: int, end: int) -> None:
        self.block = block
        self.read_start = start
        self.read_end = end

    @property
    def start(self) -> int:
        return self.read_start + self.block.shift

    @property
    def end(self) -> int:
        return self.read_end + self.block.shift

    @property
    def span(self) -> Span:
        return Span(self.block.source, self.start, self.end)

    @property
    def text(self) -> str:
        return self.block.source.text[self.start : self.end]

    @property
    def unquoted(self) -> Node:
        """`x` for `'x`; otherwise this node."""
        return self.items[1] if self.head is QUOTE and len(self.items) == 2 else self

    @property
    def members(self) -> Sequence[Node]:
        """A list's items, or an atom as the only one. NIL has none."""
        return self.items if self.is_list or self.value is None else (self,)

    def walk(self) -> Iterator[Node]:
        """This node and all inside it, in source order."""
        pending: list[Node] = [self]
        while pending:
            node = pending.pop()
            yield node
            if node.tail:
                pending.append(node.tail)
            pending.extend(reversed(node.items))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.text[:40]!r}>"


class Atom(Node):
    """A symbol, number, string or character. NIL has neither `value` nor `symbol`."""

    __slots__ = ("symbol", "value")

    def __init__(self, block: Block, start: int, end: int, value: Value) -> None:
        self.block = block
        self.read_start = start
        self.read_end = end
        self.value = value
        self.symbol = value if type(value) is Symbol else None


class Form(Node):
    """A list. `'x`, `$x` and their like are forms too, with `is_prefixed` set."""

    __slots__ = ("head", "is_prefixed", "items", "tail")
    items: list[Node]
    is_list = True

    def __init__(self, block: Block, start: int, end: int, items: list[Node]) -> None:
        self.block = block
        self.read_start = start
        self.read_end = end
        self.items = items
        self.head = items[0].symbol if items else None
        self.tail = None
        self.is_prefixed = False


class Fault(NamedTuple):
    """A syntax error. `replacement`, if any, is the text that would likely mend `node`."""

    node: Node
    message: str
    replacement: str | None = None


class Document:
    """All of a file. Its nodes and comments cover every character but the blanks between them."""

    def __init__(self, source: Source, blocks: list[Block], notation: object) -> None:
        self.source = source
        self.blocks = blocks
        self.notation = notation
        #: As `Block.memo`, for the whole file.
        self.memo: dict[object, Any] = {}

    @property
    def forms(self) -> list[Node]:
        return [block.node for block in self.blocks if block.node]

    @property
    def comments(self) -> list[Node]:
        return [comment for block in self.blocks for comment in block.comments]

    @cached_property
    def faults(self) -> list[Fault]:
        return [fault for block in self.blocks if block.faults for fault in block.faults]


def to_value(node: Node, origins: dict[Cons, Node] | None = None) -> Value:
    """A fresh Lisp value for a node. `origins` is told which node each list came from."""
    if not node.is_list:
        return node.value
    items = [to_value(item, origins) if item.is_list else item.value for item in node.items]
    value = make_list(items, to_value(node.tail, origins) if node.tail else None)
    if origins is not None and items:
        origins[value] = node
    return value
