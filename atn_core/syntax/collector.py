"""Keeps Python's garbage collector from searching a tree while it is being built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 50_000
_WORTH_HIDING = 300_000
# About twice what a 1 MB grammar and a 50,000-word lexicon make.
_AGED_BETWEEN_COLLECTIONS = 3_500_000
#: For the present number of full collections, how many objects were made old since the last.
_aged: dict[int, int] = {}


@contextmanager
def collector_paused(hides: bool = False) -> Iterator[None]:
    """A tree is many small objects and no garbage; looking for some doubles the time.

    With `hides`, full collections pass a large one over too: each would stall an editor for a
    second. That hides all else in the process as well, so it is not for a library to ask.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            _age_new_objects(hides)
            gc.enable()


def _age_new_objects(hides: bool) -> None:
    """Spares a large new tree two searches for garbage, by making it old at once.

    Python does not count such objects towards its next full collection, so this does.
    """
    count = gc.get_count()[0]
    if count < (_WORTH_HIDING if hides else _MANY_OBJECTS) or (not hides and gc.get_freeze_count()):
        return
    collections = -1 if hides else gc.get_stats()[-1]["collections"]
    earlier = _aged.get(collections, 0)
    _aged.clear()
    if earlier > _AGED_BETWEEN_COLLECTIONS:
        gc.unfreeze()
        gc.collect()
    else:
        _aged[collections] = earlier + count
    gc.freeze()
    if not hides:
        gc.unfreeze()
