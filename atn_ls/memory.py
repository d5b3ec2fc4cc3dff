"""Keeps Python's collector away from large trees. A search through one takes it a second."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from atn_core.syntax.collector import collector_paused

_MANY_OBJECTS = 300_000
#: How many more may be set aside than were alive at the last search, before searching again.
_SLACK = 2_000_000
_allowance = _SLACK


@contextmanager
def long_lived() -> Iterator[None]:
    """If much is made inside, it is set aside from collections."""
    global _allowance
    with collector_paused():
        yield
        count = gc.get_count()[0]
        if count > _MANY_OBJECTS:
            _allowance -= count
            is_overdue = _allowance < 0
            if is_overdue:
                gc.unfreeze()
                gc.collect()
            gc.freeze()
            if is_overdue:
                _allowance = gc.get_freeze_count() + _SLACK
