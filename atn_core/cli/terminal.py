"""What every command shares: exit codes, errors, interruptions, and text that is safe to show."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from atn_core.base.errors import AtnError
from atn_core.cli.streams import guard_streams
from atn_core.cli.windows import turn_colour_on
from atn_core.syntax.files import reason_of

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """A grammar's text with its control characters spelt out, so they cannot drive a terminal."""
    return _CONTROL.sub(lambda match: match.group().encode("unicode_escape").decode(), text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def say(text: str = "") -> None:
    print(printable(text))


def warn(text: str) -> None:
    sys.stdout.flush()
    print(printable(text), file=sys.stderr)


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    is_terminal = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return (is_terminal and turn_colour_on()) or bool(os.environ.get("FORCE_COLOR"))


def run_command(command: Callable[[], object]) -> NoReturn:
    sys.exit(exit_code_of(command))


def exit_code_of(command: Callable[[], object]) -> int:
    """Runs a command so that bad input, Ctrl-C and a failing stream end without a traceback."""
    failures = guard_streams()
    status: object = 2
    message = None
    try:
        try:
            status = command()
        finally:
            if not sys.stdout.closed:  # pygls closes it
                sys.stdout.flush()
    except AtnError as error:
        status, message = 2, str(error)
    except OSError as error:
        status, message = 2, f"{error.filename}: " * bool(error.filename) + reason_of(error)
    except MemoryError:
        status, message = 2, "out of memory"
    except KeyboardInterrupt:
        status = 130
    except SystemExit as stop:
        status = stop.code
    with suppress(SystemExit):
        if failures:
            message = None if failures[0].is_closed_pipe else failures[0].message
        if message:
            print(f"error: {one_line(message)}", file=sys.stderr)
        sys.stderr.flush()
    if failures:
        return 141 if failures[0].is_closed_pipe else 2
    return status if isinstance(status, int) else 0
