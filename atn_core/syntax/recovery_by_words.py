"""Where the words of a grammar say that a parenthesis belongs, when its layout cannot tell."""

from atn_core.syntax.lexer import ATOM, CLOSE, COMMENT, OPEN, PREFIX, Token

_ARCS = frozenset({"cat", "wrd", "mem", "root", "phrase", "push", "vir", "tst", "call", "rcall"})
_ACTIONS = frozenset(
    {"setr", "setrq", "addr", "addl", "sendr", "sendrq", "liftr", "hold", "to", "to*", "jump"}
)
#: Calls that have no action among their arguments.
_PLAIN = _ACTIONS | {"getr", "getf", "nullr", "buildq", "eq", "equal", "not", "null", "overlap"}
_HEADS = _ARCS | _PLAIN | {"pop", "cond", "defun", "defstate", "defatn", "defarc", "ds", "dw"}
#: What follows these may be any word.
_QUOTING = frozenset({"wrd", "mem", "root", "cat", "fail", "tst", "quote", "setr", "getr", "defw"})


class Wording:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self._text = text
        self._tokens = tokens

    def _word(self, index: int) -> str:
        kind, start, end = self._tokens[index] if 0 <= index < len(self._tokens) else (CLOSE, 0, 0)
        return self._text[start : min(end, start + 20)].lower() if kind == ATOM else ""

    def _opens_action(self, index: int) -> bool:
        return self._tokens[index][0] == OPEN and self._word(index + 1) in _ACTIONS

    def unopened(self, stop: int) -> list[int]:
        """The words before `stop` that always begin a list, and here do not."""
        tokens = self._tokens
        return [
            index
            for index in range(stop)
            if self._word(index) in _HEADS
            and (index == 0 or tokens[index - 1][0] not in (OPEN, PREFIX))
            and tokens[index + 1][0] != CLOSE
            and not (self._word(index - 1) in _QUOTING and tokens[index - 2][0] == OPEN)
        ]

    def doubled(self) -> list[int]:
        """The first `(` of each `((` before an arc or action, outside the clauses of COND."""
        found, heads = [], [""]
        for index, (kind, _, end) in enumerate(self._tokens[:-2]):
            if kind == OPEN:
                is_double = self._tokens[index + 1] == (OPEN, end, end + 1)
                if is_double and heads[-1] != "cond" and self._word(index + 2) in _HEADS:
                    found.append(index)
                heads.append(self._word(index + 1))
            elif kind == CLOSE and len(heads) > 1:
                heads.pop()
        return found

    def earlier_close(self, first: int, chosen: int) -> int:
        """An action inside a plain call shows that the call lacks its `)`; else `chosen`."""
        heads: list[str] = []
        for index in range(first, chosen):
            kind = self._tokens[index][0]
            if heads and heads[-1] in _PLAIN and self._opens_action(index):
                is_arc = heads[-1] in ("to", "jump") and self._word(index - 1) == "t"
                if not is_arc and self._tokens[index - 1][0] != COMMENT:
                    return index
            if kind == OPEN:
                heads.append(self._word(index + 1))
            elif kind == CLOSE and heads:
                heads.pop()
        return chosen

    def earlier_spare(self, first: int, chosen: int) -> int:
        """An action straight after an arc shows that the arc closed too soon; else `chosen`."""
        heads: list[str] = []
        for index in range(first, chosen):
            kind = self._tokens[index][0]
            if kind == OPEN:
                heads.append(self._word(index + 1))
            elif kind == CLOSE and heads and heads.pop() in _ARCS:
                is_inside_arc = any(head in _ARCS for head in heads)
                if not is_inside_arc and self._opens_action(index + 1):
                    return index
        return chosen
