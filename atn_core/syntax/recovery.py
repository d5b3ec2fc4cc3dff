"""Mends an unbalanced form where its indentation says that the slip was made."""

import re
from typing import NamedTuple

from atn_core.base.limits import MAX_NESTING
from atn_core.syntax.lexer import (
    ATOM,
    BROKEN,
    CLOSE,
    COMMENT,
    OPEN,
    PREFIX,
    STRING,
    Notation,
    Token,
    scan,
)
from atn_core.syntax.recovery_by_words import Wording
from atn_core.syntax.source import LINE_BREAK, Source

# These wrap many states, which old files often set at the margin as well.
_WRAPPER = re.compile(r"\((?:defineg|defatn|definenetwork|set[qf])", re.IGNORECASE)
_DEFINITION = re.compile(r"\((?:def|set[qf]|load|declare)", re.IGNORECASE)
_LINE_THAT_OPENS = re.compile(r"[\r\n]([ \t\f]*)[(\[]")
_TOKENS_TO_WEIGH = 1_500_000


class Slip(NamedTuple):
    start: int
    end: int
    message: str
    replacement: str | None = None


def column_of(source: Source, offset: int) -> int:
    """The column as it looks, with a tab stop every eight."""
    start = offset - source.position(offset)[1]
    if offset - start > 400:
        return offset - start
    return len(source.text[start:offset].replace("\f", "").expandtabs())


def end_of_region(source: Source, start: int, after: int) -> int:
    """Where the top-level form that begins at `start` was meant to have ended."""
    text, margin = source.text, column_of(source, start)
    is_wrapper = _WRAPPER.match(text, start)
    for line in _LINE_THAT_OPENS.finditer(text, after):
        at_margin = len(line[1].replace("\f", "").expandtabs()) <= margin
        if at_margin and (not is_wrapper or _DEFINITION.match(text, line.end(1))):
            return line.end(1)
    return len(text)


def mend(
    source: Source, notation: Notation, start: int, stop: int
) -> tuple[list[Token], list[Slip]]:
    """Balanced tokens for a region, and what had to be assumed to get them."""
    tokens, slips = _mend_quoting(source.text, notation, start, stop)
    depth = prefixes = 0
    for kind, begin, end in tokens:
        depth = max(0, depth + (kind == OPEN) - (kind == CLOSE))
        prefixes = prefixes + 1 if kind == PREFIX else 0
        if depth + prefixes > MAX_NESTING:
            return [], [too_deep(begin, end)]
    assumed = _Layout(source, tokens).balance()
    # A broken string swallows the parentheses on its line; that is one slip, not several.
    return tokens, slips or assumed


def too_deep(start: int, end: int) -> Slip:
    return Slip(start, end, f"lists are nested past the limit of {MAX_NESTING:,}")


def _mend_quoting(
    text: str, notation: Notation, start: int, stop: int
) -> tuple[list[Token], list[Slip]]:
    tokens = list(scan(text, notation, start, stop))
    broken = next((token for token in tokens if token[0] == BROKEN), None)
    if broken is None:
        return tokens, []
    begin = broken[1]
    if text.startswith("#|", begin):
        tokens[-1] = (COMMENT, begin, stop)
        return tokens, [Slip(begin, begin + 2, "this #| comment is never closed with |#")]
    mark = text[begin]
    if mark not in '"“|':
        return tokens, [Slip(begin, begin + 1, f"this {mark} is out of place")]
    # After a missing mark the later ones pair up wrongly: one runs over a line into a word.
    for kind, first, last in tokens:
        runs_on = kind in (STRING, ATOM) and LINE_BREAK.search(text, first, last)
        if runs_on and first < begin and (kind == ATOM or text[last] not in " \t\r\n)"):
            begin = max(first, text.find(mark, first, last))
            break
    line_break = LINE_BREAK.search(text, begin, stop)
    end = line_break.start() if line_break else stop
    before, after = scan(text, notation, start, begin), scan(text, notation, end, stop)
    what = "name is never closed with |" if mark == "|" else 'string is never closed with "'
    return [*before, (BROKEN, begin, end), *after], [Slip(begin, end, f"this {what}")]


class _Layout:
    """Weighs how well a run of tokens agrees with its indentation."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self._source = source
        self._tokens = tokens
        self._wording = Wording(source.text, tokens)
        self._columns: dict[int, int] = {}
        self._leaders: set[int] = set()
        self._work_left = _TOKENS_TO_WEIGH
        line, previous = -1, (ATOM, 0, 0)
        for token in tokens:
            kind, start, end = token
            if kind == COMMENT:
                continue
            if source.position(start)[0] != line:
                self._leaders.add(start)
            if kind in (OPEN, PREFIX) or start in self._leaders:
                quoted = previous[0] == PREFIX and previous[2] == start
                self._columns[start] = (
                    self._columns[previous[1]] if quoted else column_of(source, start)
                )
            line, previous = source.position(end)[0], token

    def balance(self) -> list[Slip]:
        """Adds and drops closing parentheses, in place, until the tokens balance."""
        tokens = self._tokens
        slips: dict[int, Slip] = {}
        while True:
            stray, unclosed = _imbalance(tokens)
            if stray is None and not unclosed:
                return list(slips.values())
            self._work_left -= len(tokens)
            if self._work_left < 0:
                slip = self._force_balance(stray)
                return list(slips.values()) or [slip]
            _, wanting, spare = self._weigh(tokens)
            if stray is None and (doubled := self._wording.doubled()):
                _, start, end = tokens.pop(doubled[0])
                slip = Slip(start, end, "extra ( is never closed", "")
            elif stray is None:
                places = [*wanting, _end_of_code(tokens)]
                index = self._best({i: _with_closer(tokens, i) for i in self._affordable(places)})
                index = self._wording.earlier_close(self._line_start(index - 1), index)
                slip = self._missing(index)
                tokens[:] = _with_closer(tokens, index)
            else:
                places = [*(i for i in spare if i < stray), stray]
                trials = {i: tokens[:i] + tokens[i + 1 :] for i in self._affordable(places)}
                index = self._best(trials)
                slip = self._add_opener(stray, trials[index]) or _extra(
                    tokens.pop(self._wording.earlier_spare(self._line_start(index), index))
                )
            earlier = slips.get(slip.start)
            if earlier and earlier.replacement and slip.message.startswith("missing )"):
                replacement = earlier.replacement + ")"
                count = replacement[1:].count(")")  # after the character that is there already
                message = re.sub(
                    r"^missing \)", f"missing {count} closing parentheses", slip.message
                )
                slip = slip._replace(message=message, replacement=replacement)
            if not (slip.replacement == "" and (slip.end in slips or slip.start - 1 in slips)):
                slips[slip.start] = slip

    def _line_start(self, index: int) -> int:
        while index > 0 and self._tokens[index][1] not in self._leaders:
            index -= 1
        return index

    def _add_opener(self, stray: int, rival: list[Token]) -> Slip | None:
        """Opens a list before some word, if that fits the layout as well as dropping a `)`."""
        tokens, source = self._tokens, self._source
        at_margin = [
            index
            for index, (kind, start, _) in enumerate(tokens[:stray])
            if kind == ATOM and self._columns.get(start) == 0
        ]
        places = at_margin + self._wording.unopened(stray)
        trials = {}
        for index in self._affordable(places) if places else ():
            start = tokens[index][1]
            self._columns.setdefault(start, column_of(source, start))
            trials[index] = [*tokens[:index], (OPEN, start, start), *tokens[index:]]
        if (
            not trials
            or self._weigh(trials[index := self._best(trials)])[0] > self._weigh(rival)[0]
        ):
            return None
        _, start, end = tokens[index]
        tokens[:] = trials[index]
        word = source.text[start:end]
        return Slip(start, end, f"missing ( before {word}", f"({word}")

    def _affordable(self, places: list[int]) -> list[int]:
        most = max(1, min(40, self._work_left // (4 * len(self._tokens))))
        return [*places[:-1][:most], places[-1]]

    def _best(self, trials: dict[int, list[Token]]) -> int:
        return min(trials, key=lambda index: self._weigh(trials[index])[0])

    def _weigh(self, tokens: list[Token]) -> tuple[int, list[int], list[int]]:
        """The cost of the layout; where a `)` seems wanting; and which `)` seems too many."""
        self._work_left -= len(tokens)
        cost, wanting, spare = 0, [], []
        # For each open list: its column, that of its last item to lead a line, and if it has lists.
        stack = [[-1, -1, 0]]
        closed_column, last = None, 0
        for index, (kind, start, _) in enumerate(tokens):
            if kind == COMMENT:
                continue
            # A `(` that was assumed leads its line in place of the word after it.
            is_led = index > 0 and tokens[index - 1] == (OPEN, start, start)
            if start in self._leaders and kind != CLOSE and not is_led:
                column, (parent, sibling, has_lists) = self._columns[start], stack[-1]
                if column != sibling and column <= parent:
                    cost += 2 + has_lists
                    wanting.append(last + 1)
                elif column != sibling and closed_column is not None and column > closed_column:
                    cost += 3 if len(stack) == 1 or sibling == closed_column else 1
                    spare.append(last)
                stack[-1][1] = column
            closed_column, last = None, index
            if kind == OPEN:
                stack[-1][2] = 1
                stack.append([self._columns[start], -1, 0])
            elif kind == CLOSE and len(stack) > 1:
                closed_column = stack.pop()[0]
            elif kind == CLOSE:
                cost += 5
        return cost, wanting, spare

    def _missing(self, index: int) -> Slip:
        opener = _imbalance(self._tokens[:index])[1][-1]
        text = self._source.text
        name = " ".join(re.split(r"[();\r\n]", text[opener + 1 : opener + 40])[0].split()[:2])
        line = self._source.position(opener)[0] + 1
        _, start, end = next(t for t in reversed(self._tokens[:index]) if t[2] > t[1])
        start = max(start, end - 1)
        message = f"missing ) to close ({name} … from line {line}"
        return Slip(start, end, message, text[start:end] + ")")

    def _force_balance(self, stray: int | None) -> Slip:
        tokens = self._tokens
        slip = self._missing(_end_of_code(tokens)) if stray is None else _extra(tokens[stray])
        kept, depth = [], 0
        for token in tokens:
            if token[0] != CLOSE or depth:
                kept.append(token)
                depth += (token[0] == OPEN) - (token[0] == CLOSE)
        end = tokens[-1][2]
        tokens[:] = kept + [(CLOSE, end, end)] * depth
        return slip._replace(replacement=None)


def _extra(token: Token) -> Slip:
    return Slip(token[1], token[2], "extra ) closes a list too soon, or closes nothing", "")


def _with_closer(tokens: list[Token], index: int) -> list[Token]:
    end = tokens[index - 1][2]
    return [*tokens[:index], (CLOSE, end, end), *tokens[index:]]


def _end_of_code(tokens: list[Token]) -> int:
    return next(i for i in range(len(tokens), 0, -1) if tokens[i - 1][0] != COMMENT)


def _imbalance(tokens: list[Token]) -> tuple[int | None, list[int]]:
    """The index of the first `)` that closes nothing, and the offsets of the lists left open."""
    unclosed: list[int] = []
    for index, (kind, start, _) in enumerate(tokens):
        if kind == OPEN:
            unclosed.append(start)
        elif kind == CLOSE:
            if not unclosed:
                return index, []
            unclosed.pop()
    return None, unclosed
