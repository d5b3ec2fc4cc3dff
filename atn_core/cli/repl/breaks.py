"""Finin's break points: a parse stops, and Lisp is evaluated where it stands."""

from __future__ import annotations

import time
from collections.abc import Callable

from atn_core.base.errors import AtnError, CancelledError
from atn_core.cli.repl.lines import Console
from atn_core.cli.repl.session import Session
from atn_core.cli.terminal import one_line, say, warn
from atn_core.engine.configuration import Configuration
from atn_core.engine.events import Event, Happening
from atn_core.engine.runtime import Runtime
from atn_core.engine.trace import Tracing
from atn_core.lisp.printer import brief, show
from atn_core.lisp.values import Value

_STORES = (Happening.SET, Happening.SENT, Happening.LIFTED)
_HELP = "Type Lisp to evaluate it here, :where, :continue (or $P), or :abort."


class Breaks:
    """An observer. `evaluate` runs a line of Lisp and shows what comes of it."""

    def __init__(self, session: Session, console: Console, evaluate: Callable[[str], None]) -> None:
        self._session = session
        self._console = console
        self._evaluate = evaluate
        self._is_paused = False

    def __call__(self, event: Event) -> None:
        runtime = self._session.parser.runtime
        tracing, at = runtime.service(Tracing), runtime.current
        if event.happening is Happening.ENTERED and event.at.frame:
            # The event has a copy of the path, and what is set at the break must last.
            tests, at = tracing.state_breaks, event.at.frame.at
            name = at.state.source.title
            at.star = at.word.value
        elif event.happening in _STORES:
            tests, name = tracing.register_breaks, str(event.name)
        else:
            return
        if chosen := [tests[key] for key in (name, "*") if key in tests]:
            with runtime.aside(at, "a break's test"):
                is_met = any(runtime.form(test) is not None for test in chosen)
            if is_met:
                self._stop(runtime, at, name)

    def pause(self, name: Value) -> None:
        runtime = self._session.parser.runtime
        self._stop(runtime, runtime.current, show(name, escape=False))

    def _stop(self, runtime: Runtime, at: Configuration | None, name: str) -> None:
        if self._is_paused:
            return
        if printed := runtime.take_output():
            say(printed.removesuffix("\n"))
        say(one_line(f";BKPT {name}"))
        if self._console.is_terminal:
            say(_HELP)
        began, self._is_paused = time.monotonic(), True
        try:
            while self._obey(runtime, at):
                pass
        finally:
            self._is_paused = False
            runtime.budget.ignore_pause(time.monotonic() - began)

    def _obey(self, runtime: Runtime, at: Configuration | None) -> bool:
        """One line. False to go on with the parse."""
        try:
            line = self._console.read_form(self._console.read("break> "), runtime.dialect.notation)
        except EOFError:
            return False
        command = line.lower() if len(line) > 1 else None
        if command and (command == "$p" or ":continue".startswith(command)):
            return False
        if command and (":abort".startswith(command) or ":quit".startswith(command)):
            raise CancelledError("the parse was given up at a break")
        if command and ":where".startswith(command):
            _show_place(at)
        elif line.startswith(":"):
            say(_HELP)
        elif line:
            try:
                with runtime.aside(at, "a break"), runtime.budget.apart():
                    self._evaluate(line)
            except AtnError as error:
                warn(one_line(f"error: {error}"))
        return True


def _show_place(at: Configuration | None) -> None:
    if at is None:
        say("no parse is in progress")
        return
    say(one_line(f"at {brief(at.word.value)}" if at.word.next else "at the end of the input"))
    for level in at.levels():
        say(one_line(f"in state {level.state.source.title}, {level.state.source.span}"))
        for name, value in level.registers.items():
            say(one_line(f"  {name} = {brief(value)}"))
