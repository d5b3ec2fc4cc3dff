"""Reads Lisp text into a document. Reading never fails: faults come back with the tree."""

from collections.abc import Iterator

from atn_core.base.limits import MAX_FILE_FORMS, MAX_FILE_ITEMS, MAX_SYNTAX_ERRORS
from atn_core.base.stack import allow_deep_recursion
from atn_core.syntax.builder import Builder, TooLargeError, UnbalancedError
from atn_core.syntax.collector import collector_paused
from atn_core.syntax.lexer import CLOSE, OPEN, PLANES, Notation, Token, scan
from atn_core.syntax.recovery import Slip, column_of, end_of_region, mend, too_deep
from atn_core.syntax.source import Source, shared_ends
from atn_core.syntax.tree import Block, Document, Fault, Form, Node

# An unclosed form is followed to the end of the file. After this many, only to the next form.
_LONG_SEARCHES = 8


def read(source: Source, notation: Notation = PLANES) -> Document:
    with collector_paused():
        return Document(source, _Reader(source, notation, {}).read(), notation)


def reread(old: Document, source: Source, notation: Notation) -> Document:
    """As `read`, but takes over the blocks that the edit did not touch. `old` is spent."""
    if old.notation != notation:
        return read(source, notation)
    before, after = old.source.text, source.text
    head, tail = shared_ends(before, after)
    growth, tail_start = len(after) - len(before), len(before) - tail
    intact: dict[int, Block] = {}
    # A dropped block lingers until the next full collection, and should not keep a whole text.
    nothing = Source(source.path, "")
    for block in old.blocks:
        block.source = nothing
        if block.read_from is None or block.node is None:
            continue
        start = block.read_from + block.shift
        if start > tail_start:
            block.shift += growth
            start += growth
        elif block.node.read_end + block.shift > head:
            continue
        block.source = source
        intact[start] = block
    with collector_paused():
        return Document(source, _Reader(source, notation, intact).read(), notation)


class _Reader:
    def __init__(self, source: Source, notation: Notation, intact: dict[int, Block]) -> None:
        """`intact` has the blocks that reading from these offsets is known to give."""
        allow_deep_recursion()
        self._source = source
        self._notation = notation
        self._intact = intact
        self._builder = Builder(source, notation)
        self._blocks: list[Block] = []
        self._mended = 0

    def read(self) -> list[Block]:
        text, start = self._source.text, 0
        tokens: Iterator[Token] | None = None
        while start < len(text):
            if start in self._intact and self._mended < _LONG_SEARCHES:
                block, tokens = self._intact[start], None
            else:
                block, tokens = Block(self._source), tokens or self._scan(start)
                items = self._builder.items
                try:
                    self._builder.fill(block, tokens)
                except TooLargeError:
                    message = f"the file is past the limit of {MAX_FILE_ITEMS:,} items"
                    return self._refuse(message)
                except UnbalancedError as error:
                    if self._mended >= MAX_SYNTAX_ERRORS:
                        message = "too many syntax errors; the rest is not read"
                        return self._give_up(error.start, message)
                    self._builder.items = items
                    start, tokens = self._recover(start, error), None
                    continue
                # An atom's end depends on what follows it; a list's does not.
                if type(block.node) is Form and not block.node.is_prefixed:
                    block.read_from = start
            if block.node or block.comments or block.faults:
                self._blocks.append(block)
            if block.node is None:
                break
            if len(self._blocks) > MAX_FILE_FORMS:
                return self._refuse(f"the file is past the limit of {MAX_FILE_FORMS:,} forms")
            start = block.node.read_end + block.shift
        return self._blocks

    def _scan(self, start: int) -> Iterator[Token]:
        tokens = scan(self._source.text, self._notation, start)
        if self._notation.brackets:
            tokens = _expand_brackets(self._source.text, tokens)
        if self._mended >= _LONG_SEARCHES:
            return self._form_by_form(tokens)
        # A `]` inside an intact block could close what is open before it.
        can_skip = self._intact and not self._notation.brackets
        return self._until_hopeless(tokens) if can_skip else tokens

    def _until_hopeless(self, tokens: Iterator[Token]) -> Iterator[Token]:
        """Ends early in a form that runs on into intact blocks and is never closed."""
        depth, may_close = 0, False
        for token in tokens:
            yield token
            depth += (token[0] == OPEN) - (token[0] == CLOSE)
            if depth <= 0:
                may_close = False
            elif token[2] in self._intact and not may_close:
                may_close = self._may_close(token[2], depth)
                if not may_close:
                    return

    def _may_close(self, start: int, depth: int) -> bool:
        """Whether `depth` open lists are closed after `start`. Intact blocks are balanced."""
        while True:
            while (block := self._intact.get(start)) and block.node:
                start = block.node.read_end + block.shift
            for kind, _, end in scan(self._source.text, self._notation, start):
                depth += (kind == OPEN) - (kind == CLOSE)
                if depth == 0:
                    return True
                if end in self._intact:
                    start = end
                    break
            else:
                return False

    def _form_by_form(self, tokens: Iterator[Token]) -> Iterator[Token]:
        depth = opened = stop = 0
        for token in tokens:
            if depth and token[1] >= stop:
                raise UnbalancedError(opened)
            if token[0] == OPEN and not depth:
                opened, stop = token[1], end_of_region(self._source, token[1], token[1])
            depth += (token[0] == OPEN) - (token[0] == CLOSE)
            yield token

    def _recover(self, start: int, error: UnbalancedError) -> int:
        """Reads the region around a slip from mended tokens, and gives its end."""
        self._mended += 1
        form_start = error.start
        if error.is_stray and (owner := self._owner_of_stray()) is not None:
            form_start = self._start_of(self._blocks[owner])
            previous = self._blocks[owner - 1].node if owner else None
            start = previous.end if previous else 0
            del self._blocks[owner:]
        stop = end_of_region(self._source, form_start, error.start)
        if self._source.text.startswith("#|", error.start):
            stop = len(self._source.text)
        mended, slips = mend(self._source, self._notation, start, stop)
        blocks, tokens = [Block(self._source)], iter(mended)
        try:
            while True:
                self._builder.fill(blocks[-1], tokens, mended=True)
                if blocks[-1].node is None:
                    break
                blocks.append(Block(self._source))
        except (UnbalancedError, TooLargeError):
            slips = [too_deep(form_start, form_start + 1)]
        # Dots and the like are out of place only because of the slip.
        for block in blocks if slips else ():
            block.faults.clear()
        for slip in slips:
            report_slip(next(b for b in blocks if not b.node or slip.start < b.node.end), slip)
        self._blocks += [block for block in blocks if block.node or block.comments or block.faults]
        return stop

    def _owner_of_stray(self) -> int | None:
        """The block that was closed too soon: the latest of those nearest the margin."""
        owner, margin = None, None
        for index in range(len(self._blocks) - 1, -1, -1):
            node = self._blocks[index].node
            if node is None or self._blocks[index].faults or margin == 0:
                break
            column = column_of(self._source, node.start)
            if node.is_list and (margin is None or column < margin):
                owner, margin = index, column
        if owner and self._blocks[owner - 1].node is None:
            return None
        return owner

    @staticmethod
    def _start_of(block: Block) -> int:
        return block.node.start if block.node else 0

    def _refuse(self, message: str) -> list[Block]:
        """Keeps nothing, as the model of so much would not fit in memory."""
        self._blocks = []
        return self._give_up(0, message)

    def _give_up(self, offset: int, message: str) -> list[Block]:
        block = Block(self._source)
        report_slip(block, Slip(offset, offset + 1, message))
        return [*self._blocks, block]


def report_slip(block: Block, slip: Slip) -> None:
    block.faults.append(Fault(Node(block, slip.start, slip.end), slip.message, slip.replacement))


def _expand_brackets(text: str, tokens: Iterator[Token]) -> Iterator[Token]:
    """Gives each list that a `]` closes a closing token of its own."""
    openers: list[str] = []
    for kind, start, end in tokens:
        if kind == OPEN:
            openers.append(text[start])
        elif kind == CLOSE and openers:
            while openers.pop() != "[" and text[start] == "]" and openers:
                yield CLOSE, start, start
        yield kind, start, end
