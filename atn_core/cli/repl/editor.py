"""Opening the user's editor at a place."""

import os
import shlex
import subprocess
import sys
from shutil import which

from atn_core.base.errors import AtnError
from atn_core.syntax.source import Span

_AS_ONE = ("{file}:{line}:{column}",)
#: Those that do not take `+LINE FILE`.
_ARGUMENTS = {
    **dict.fromkeys(["code", "code-insiders", "codium", "cursor"], ("--goto", *_AS_ONE)),
    **dict.fromkeys(["subl", "zed", "hx", "helix"], _AS_ONE),
    **dict.fromkeys(["kate", "mate", "idea", "pycharm"], ("--line", "{line}", "{file}")),
    "notepad++": ("-n{line}", "{file}"),
    "notepad": ("{file}",),
}


def open_editor(span: Span) -> None:
    """Returns when the editor does."""
    if not os.path.isfile(span.source.path):
        raise AtnError("that was typed at the prompt, so it is in no file; type it again")
    is_windows = os.name == "nt"
    chosen = os.environ.get("VISUAL", "").strip() or os.environ.get("EDITOR", "").strip()
    chosen = chosen or ("notepad" if is_windows else "vi")
    line, column = span.source.position(span.start)
    place = {"file": os.path.abspath(span.source.path), "line": line + 1, "column": column + 1}
    try:
        words = [chosen] if os.path.isfile(chosen) else shlex.split(chosen, posix=not is_windows)
        program = words[0].strip('"')
        name = os.path.splitext(os.path.basename(program))[0].lower()
        arguments = [each.format(**place) for each in _ARGUMENTS.get(name, ("+{line}", "{file}"))]
        sys.stdout.flush()
        # Through a pipe, the lines that follow are the repl's and not the editor's.
        keys = None if sys.stdin and sys.stdin.isatty() else subprocess.DEVNULL
        code = subprocess.call([which(program) or program, *words[1:], *arguments], stdin=keys)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise AtnError(f"cannot run the editor {chosen}: {reason}; set VISUAL or EDITOR") from None
    if code:
        raise AtnError(f"the editor {chosen} ended with status {code}")
