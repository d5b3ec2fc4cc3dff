"""Lays out Lisp: the writer's line breaks, indented as Lisp editors do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from atn_core.frontends.front_end import Defines, DefiningForm
from atn_core.frontends.lisp_atn.arc_types import WOODS_ARCS
from atn_core.model.dialect import WORD_LABELS
from atn_core.syntax.format_page import Page, has_break
from atn_core.syntax.lexer import ATOM, CLOSE, COMMENT, OPEN, PREFIX, Token

WIDTH = 100

# Past this column a new line would gain too little to be worth it.
_DEEPEST_WRAP = 72
#: The forms with a body, and how many arguments come before it.
_BODIES = {
    **dict.fromkeys(["PROGN", "IGNORE-ERRORS", "TAGBODY"], 0),
    **dict.fromkeys(["DEFVAR", "DEFPARAMETER", "DEFCONSTANT", "DEFSTRUCT", "DEFPACKAGE"], 1),
    **dict.fromkeys(["LAMBDA", "LET", "LET*", "FLET", "LABELS", "PROG", "PROG*", "PROG1"], 1),
    **dict.fromkeys(["WHEN", "UNLESS", "DOLIST", "DOTIMES", "BLOCK", "CATCH", "EVAL-WHEN"], 1),
    **dict.fromkeys(["CASE", "ECASE", "CASEQ", "TYPECASE", "SELECTQ", "UNWIND-PROTECT"], 1),
    **dict.fromkeys(["HANDLER-CASE", "WITH-OUTPUT-TO-STRING"], 1),
    **dict.fromkeys(["DEFUN", "DEFMACRO", "DO", "DO*"], 2),
    **dict.fromkeys(["MULTIPLE-VALUE-BIND", "DESTRUCTURING-BIND"], 2),
}
_DEFINITION_BODIES: dict[Defines | None, int] = {
    Defines.STATES: 0,
    Defines.START: 2,
    **dict.fromkeys([Defines.STATE, Defines.NETWORK, Defines.ARC, Defines.INTERRUPT], 1),
}
#: Where the first argument is a plain list of words or names, whose first is no operator.
_BEFORE_PLAIN_LIST = {"LAMBDA", "PROG", "LET", "LET*"} | {
    name for name, arc_type in WOODS_ARCS.items() if arc_type.label in WORD_LABELS
}


@dataclass(slots=True)
class _List:
    column: int
    #: Written on one line that it does not fit on.
    is_overlong: bool
    is_plain: bool
    #: How many arguments come before its body, if it has one.
    specials: int | None
    head: str = ""
    #: The column of each item, and how many of them stand on the line of the opening parenthesis.
    columns: list[int] = field(default_factory=list)
    on_first_line: int = 0
    breaks_at_opening: int = 0
    breaks_at_item: int = 0

    def indent(self) -> int:
        index = len(self.columns)
        if not self.head or self.is_plain:
            return self.column + 1
        first = 1 + (self.specials or 0)
        if index < first:
            return self.columns[1] if self.on_first_line > 1 else self.column + 4
        return self.columns[first] if self.on_first_line > first else self.column + 2


class LispLayout:
    """With `may_wrap`, lines are also broken where they are too long or hide an item."""

    def __init__(
        self,
        page: Page,
        tokens: Sequence[Token],
        forms: Mapping[str, DefiningForm],
        may_wrap: bool = True,
    ) -> None:
        self._page = page
        self._defines = {name: form.defines for name, form in forms.items()}
        self._text = page.source.text
        self._tokens = tokens
        self._may_wrap = may_wrap
        self._stack: list[_List] = []
        self._spaces = [self._spacing(index) for index in range(len(tokens))]
        self._closers = self._match()
        self._measure()

    def _is_remark(self, index: int) -> bool:
        kind, start, _ = self._tokens[index]
        return kind == COMMENT and self._text[start] == ";"

    def _spacing(self, index: int) -> int | None:
        """The blanks to put before a token, or None if it begins a line."""
        if index == 0 or self._is_remark(index - 1):
            return None
        (before, begin, done), (kind, start, _) = self._tokens[index - 1 : index + 1]
        if (before == OPEN and kind != COMMENT) or kind == CLOSE:
            return 0
        if start > done:
            return None if has_break(self._text[done:start]) else 1
        if before == ATOM and kind == OPEN:
            # `#(`, `^(` and their like are reader macros in the grammar's own Lisp.
            return int(self._text[begin] != "#" and self._text[done - 1].isalnum())
        return int(before == CLOSE or (before != PREFIX and kind == OPEN))

    def _match(self) -> list[int]:
        """For each token, the last token of the item that it begins."""
        closers, opened = list(range(len(self._tokens))), []
        for index, (kind, start, _) in enumerate(self._tokens):
            if kind == OPEN:
                opened.append(index)
            while kind == CLOSE and opened:
                closers[opening := opened.pop()] = index
                if self._closes_no_more(start, self._tokens[opening][1]):
                    break
        for index in reversed(range(len(closers) - 1)):
            if self._tokens[index][0] == PREFIX:
                closers[index] = closers[index + 1]
        return closers

    def _closes_no_more(self, closing: int, opening: int) -> bool:
        return self._text[closing] != "]" or self._text[opening] == "["

    def _measure(self) -> None:
        """Where each token would end if no line were broken, and the last code on its line."""
        self._ends, total = [], 0
        for (_, start, end), spaces in zip(self._tokens, self._spaces, strict=True):
            total += (spaces or 0) + len(self._text[start:end].splitlines()[0])
            self._ends.append(total)
        self._line_ends = list(range(len(self._tokens)))
        self._last_closers = list(self._line_ends)
        for index in reversed(range(len(self._tokens) - 1)):
            _, start, end = self._tokens[index]
            goes_on = self._spaces[index + 1] is not None and not self._is_remark(index + 1)
            if goes_on and not has_break(self._text[start:end]):
                self._line_ends[index] = self._line_ends[index + 1]
            if self._tokens[index + 1][0] == CLOSE:
                self._last_closers[index] = self._last_closers[index + 1]

    def _overflows(self, index: int, column: int) -> bool:
        """Whether the first line of the item at `index` would be too long from this column."""
        last = min(self._line_ends[index], self._last_closers[self._closers[index]])
        start = self._ends[index - 1] + (self._spaces[index] or 0) if index else 0
        return column + self._ends[last] - start > WIDTH

    def run(self, comments_at_margin: bool = False) -> None:
        page, stack = self._page, self._stack
        openings: list[int] = []
        before = 0
        for index, (kind, start, end) in enumerate(self._tokens):
            inside, spaces = stack[-1] if stack else None, self._spaces[index]
            indent, blank_lines = (inside.indent(), 1) if inside else (0, 2)
            if kind == COMMENT and self._is_remark(index):
                page.put_comment(start, end, 0 if comments_at_margin else indent, blank_lines)
                continue
            is_item = kind not in (CLOSE, COMMENT) and before != PREFIX
            if spaces is None or (is_item and spaces and self._should_break(index, before, indent)):
                page.put_below(start, end, indent, blank_lines)
            else:
                page.put(start, end, spaces)
            if inside and is_item:
                self._note_item(inside, kind, start, end)
            if kind == OPEN:
                stack.append(self._open(index, before))
                openings.append(index)
            while kind == CLOSE and openings and self._closers[openings[-1]] == index:
                del stack[-1], openings[-1]
            before = before if kind == COMMENT else kind

    def _should_break(self, index: int, before: int, indent: int) -> bool:
        page, kind = self._page, self._tokens[index][0]
        follows_list = before == CLOSE and kind == OPEN
        if not self._may_wrap or not self._stack:
            return self._may_wrap and follows_list
        inside = self._stack[-1]
        first = 1 if inside.is_plain or not inside.head else 2
        if len(inside.columns) < first or indent > min(page.column, _DEEPEST_WRAP):
            return False
        if follows_list and (inside.is_overlong or page.breaks > inside.breaks_at_item):
            return True
        if before == CLOSE and kind == ATOM and self._tokens[index + 1][0] == OPEN:
            # A property stays with its value.
            column = page.column + self._ends[index] - self._ends[index - 1] + 1
            if self._spaces[index + 1] is not None and self._overflows(index + 1, column):
                return True
        return self._overflows(index, page.column + 1)

    def _note_item(self, inside: _List, kind: int, start: int, end: int) -> None:
        page, index = self._page, len(inside.columns)
        if index == 0 and kind not in (OPEN, PREFIX):
            inside.head = self._text[start:end].upper()
            if inside.specials is None:
                defines = self._defines.get(inside.head)
                inside.specials = _DEFINITION_BODIES.get(defines, _BODIES.get(inside.head))
        elif index == 1 and inside.head == "DO" and kind != OPEN:
            inside.specials = None  # the arc, not the loop
        elif (
            index == 1
            and kind == ATOM
            and self._defines.get(inside.head) is Defines.STATE_OR_STATES
        ):
            inside.specials = 1
        elif index == 2 and inside.head == "DEFUN":
            has_type = self._text[start:end].upper() in ("EXPR", "FEXPR", "MACRO")
            inside.specials = 2 + has_type
        inside.columns.append(page.token_column)
        inside.on_first_line += page.breaks == inside.breaks_at_opening
        inside.breaks_at_item = page.breaks

    def _open(self, index: int, before: int) -> _List:
        page, last = self._page, self._closers[index]
        place = [(each.head, len(each.columns) - 1) for each in self._stack[-2:]]
        head, position = place[-1] if place else ("", 0)
        is_quoted = before == PREFIX and self._text[self._tokens[index - 1][1]] in "'‘’"
        if is_quoted:
            inner = (self._tokens[each][0] for each in range(index + 1, last))
            is_plain = OPEN not in inner
        else:
            is_parameters = head in ("DEFUN", "DEFMACRO") and position == 2
            is_plain = is_parameters or (head in _BEFORE_PLAIN_LIST and position == 1)
        is_local_function = len(place) == 2 and place[0] in (("FLET", 1), ("LABELS", 1))
        is_overlong = self._line_ends[index] >= last and self._overflows(index, page.token_column)
        specials = 1 if is_local_function else None
        return _List(
            page.token_column, is_overlong, is_plain, specials, breaks_at_opening=page.breaks
        )
