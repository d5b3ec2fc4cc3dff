"""What a grammar can ask of the person at a prompt. Without a prompt there is nobody to ask."""

from collections.abc import Callable
from dataclasses import dataclass

from atn_core.lisp.values import Value
from atn_core.syntax.source import Span


@dataclass
class User:
    #: Opens their editor at a place.
    edit: Callable[[Span], None] | None = None
    #: Stops under this name, and lets them evaluate Lisp until they go on.
    pause: Callable[[Value], None] | None = None
    #: The state that was last shown or edited, or the first of that network.
    last_named: Value = None
