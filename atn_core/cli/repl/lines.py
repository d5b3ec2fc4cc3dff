"""Where the repl's lines come from: a terminal, with editing and history, or a pipe."""

from __future__ import annotations

import atexit
import os
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress

import click

from atn_core.cli.sentences import input_lines
from atn_core.cli.terminal import say
from atn_core.syntax.lexer import CLOSE, OPEN, Notation, scan

_HISTORY_LINES = 1_000
_DEFINITION = re.compile(r"\(\s*(?:def|ds\s)", re.IGNORECASE)


def _depth(line: str, notation: Notation) -> int:
    return sum((kind == OPEN) - (kind == CLOSE) for kind, _, _ in scan(line, notation))


class Console:
    """Both ways of reading raise EOFError at the end of the input."""

    def __init__(self, code_page: str | None = None) -> None:
        self.is_terminal = bool(sys.stdin) and sys.stdin.isatty()
        self._piped = iter(()) if self.is_terminal else input_lines(code_page)

    def read(self, prompt: str) -> str:
        sys.stdout.flush()
        line = input(prompt) if self.is_terminal else next(self._piped, None)
        if line is None:
            raise EOFError
        return line.strip()

    def read_form(self, line: str, notation: Notation) -> str:
        """With the lines that finish it, up to an empty one.

        In a pipe only a definition goes on, so that a slip does not swallow the sentences after it.
        """
        lines, depth = [line], _depth(line, notation)
        goes_on = line.startswith("(") and (self.is_terminal or _DEFINITION.match(line))
        with suppress(EOFError):
            while goes_on and depth > 0 and (more := self.read(".. ")):
                lines.append("  " + more)
                depth += _depth(more, notation)
        return "\n".join(lines)

    def ask(self, question: str) -> str:
        """An answer is not kept in the history. Through a pipe, it is shown after its question."""
        if readline := self.is_terminal and sys.modules.get("readline"):
            readline.set_auto_history(False)
        try:
            answer = self.read(question)
        finally:
            if readline:
                readline.set_auto_history(True)
        if not self.is_terminal:
            say(question + answer)
        return answer

    def start_editing(self, choices: Callable[[str], Iterable[str]]) -> None:
        """`choices` gives what Tab may complete, from the line before the word at the cursor."""
        try:
            import readline
        except ImportError:  # Windows's console does its own editing.
            return
        matches: list[str] = []

        def complete(text: str, index: int) -> str | None:
            if index == 0:
                every = choices(readline.get_line_buffer()[: readline.get_begidx()])
                found = {c for c in every if c.lower().startswith(text.lower()) and c.isprintable()}
                matches[:] = sorted(found)
            return matches[index] + " " if index < len(matches) else None

        readline.set_completer(complete)
        readline.set_completer_delims(" \t")
        is_libedit = "libedit" in (readline.__doc__ or "")
        readline.parse_and_bind("bind ^I rl_complete" if is_libedit else "tab: complete")
        readline.set_history_length(_HISTORY_LINES)
        path = os.environ.get("ATN_HISTORY") or os.path.join(click.get_app_dir("atn"), "history")
        with suppress(OSError):
            readline.read_history_file(path)

        @atexit.register
        def keep_history() -> None:
            with suppress(OSError):
                os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
                readline.write_history_file(path)
