"""Reads, checks, interprets and compiles augmented transition network grammars.

The names in `__all__` are the public interface. The modules below are not.
"""

from typing import TYPE_CHECKING, Any

from atn_core.base.errors import AtnError, LimitError, LispError

if TYPE_CHECKING:
    from atn_core.api import Diagnostic, Grammar, Parse, check, load

__version__ = "0.1.0"
__all__ = ["AtnError", "Diagnostic", "Grammar", "LimitError", "LispError", "Parse", "check", "load"]


def __getattr__(name: str) -> Any:
    # Imported late, so that `atn-check` does not wait for the engines to load.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from atn_core import api

    return getattr(api, name)
