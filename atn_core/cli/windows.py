"""What shells and terminals do for a program on other systems, and Windows leaves to it."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

_PROCESSED_OUTPUT, _VIRTUAL_TERMINAL_PROCESSING = 1, 4


def expand_wildcards(paths: Iterable[str]) -> list[str]:
    """A pattern that matches nothing stays, to be reported as a missing file."""
    if sys.platform != "win32":
        return list(paths)
    from glob import glob

    expanded = []
    for path in map(os.path.expanduser, paths):
        # A name on Windows may have brackets in it, but never * or ?.
        is_pattern = "*" in path or "?" in path
        matches = glob(path.replace("[", "[[]"), recursive=True) if is_pattern else []
        expanded += sorted(matches) or [path]
    return expanded


def turn_colour_on() -> bool:
    """Whether the terminal on standard output obeys colour codes. Before Windows 10, none can."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    kernel = ctypes.windll.kernel32
    console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno())), ctypes.c_ulong()
    if not kernel.GetConsoleMode(console, ctypes.pointer(mode)):
        return False
    wanted = mode.value | _PROCESSED_OUTPUT | _VIRTUAL_TERMINAL_PROCESSING
    return bool(kernel.SetConsoleMode(console, wanted))
