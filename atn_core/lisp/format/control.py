"""Takes a control string apart into text and directives."""

from __future__ import annotations

import re

from atn_core.base.limits import Budget
from atn_core.lisp.arguments import misuse
from atn_core.lisp.printer import brief
from atn_core.lisp.values import Char

_PARAMETER = r"(?:[+-]?[0-9]{1,18}|'.|[vV#])?"
_DIRECTIVE = rf"(?s)~({_PARAMETER}(?:,{_PARAMETER})*+)([:@]*)(\n[ \t]*|.|\Z)"
_CLOSERS = {"{": "}", "[": "]", "(": ")", "<": ">"}
_DEEPEST = 100


class Directive:
    def __init__(self, letter: str, parameters: str = "", marks: str = "") -> None:
        self.letter = letter
        #: Each is a number, a character, None, "V" for the next argument or "#" for their count.
        self.parameters = [
            _parameter(text) for text in re.findall(rf"(?s)({_PARAMETER}),", parameters + ",")
        ]
        self.colon = ":" in marks
        self.at = "@" in marks
        #: For a bracket, what it holds, split at each `~;`.
        self.clauses: list[list[Directive | str]] = [[]]
        #: The last clause follows `~:;`.
        self.has_default = False
        self.closed_with_colon = False


def _parameter(text: str) -> int | Char | str | None:
    if text.startswith("'"):
        return Char(text[1])
    return int(text) if text[-1:].isdigit() else text.upper() or None


def parse(control: str, budget: Budget) -> list[Directive | str]:
    budget.spend(len(control) >> 3)
    opened, done = [Directive("")], 0
    for match in re.finditer(_DIRECTIVE, control):
        budget.spend(2 + len(match[1]))
        inner, directive = opened[-1], Directive(match[3][:1].upper(), match[1], match[2])
        inner.clauses[-1] += [control[done : match.start()]] * (done < match.start())
        done = match.end()
        if directive.letter == "\n":
            inner.clauses[-1].append("\n" * directive.at + match[3][1:] * directive.colon)
        elif directive.letter == ";" and inner.letter in ("[", "<"):
            inner.clauses.append([])
            inner.has_default = directive.colon
        elif directive.letter == _CLOSERS.get(inner.letter):
            opened.pop().closed_with_colon = directive.colon
        else:
            inner.clauses[-1].append(directive)
            opened += [directive] * (directive.letter in _CLOSERS)
        if len(opened) > _DEEPEST:
            break
    if len(opened) > 1:
        raise misuse(f"~{opened[-1].letter} is not closed in {brief(control)}")
    return opened[0].clauses[0] + [control[done:]] * (done < len(control))
