"""Keeps Python's garbage collector from searching a tree while it is being built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 50_000
# About twice what a 1 MB grammar and a 50,000-word lexicon make.
_AGED_BETWEEN_COLLECTIONS = 3_500_000
#: For the present number of full collections, how many objects were made old since the last.
_aged: dict[int, int] = {}


@contextmanager
def collector_paused() -> Iterator[None]:
    """A tree is many small objects and no garbage; looking for some doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            _age_new_objects()
            gc.enable()


def _age_new_objects() -> None:
    """Spares a large new tree two searches for garbage, by making it old at once.

    Python does not count such objects towards its next full collection, so this does.
    """
    count = gc.get_count()[0]
    if count < _MANY_OBJECTS or gc.get_freeze_count():
        return
    collections = gc.get_stats()[-1]["collections"]
    earlier = _aged.get(collections, 0)
    _aged.clear()
    if earlier > _AGED_BETWEEN_COLLECTIONS:
        gc.collect()
    else:
        _aged[collections] = earlier + count
        gc.freeze()
        gc.unfreeze()
