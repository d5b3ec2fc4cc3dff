import gc
import weakref

from atn_core.syntax import collector
from atn_core.syntax.collector import collector_paused


class Knot:
    def __init__(self):
        self.itself = self


def test_garbage_that_was_made_old_is_still_collected(monkeypatch):
    monkeypatch.setattr(collector, "_MANY_OBJECTS", 100)
    monkeypatch.setattr(collector, "_AGED_BETWEEN_COLLECTIONS", 1_000)
    gc.unfreeze()
    knots = []
    for _ in range(4):
        with collector_paused():
            tree = [Knot() for _ in range(900)]
        knots.append(weakref.ref(tree[0]))
    assert knots[0]() is None
    assert gc.isenabled()


def test_hidden_trees_stay_frozen_and_hidden_garbage_is_found_in_the_end(monkeypatch):
    monkeypatch.setattr(collector, "_WORTH_HIDING", 100)
    monkeypatch.setattr(collector, "_AGED_BETWEEN_COLLECTIONS", 1_000)
    trees = []
    try:
        with collector_paused(hides=True):
            garbage = weakref.ref(Knot())
            trees.append([[] for _ in range(900)])
        gc.collect()
        assert garbage() is not None
        for _ in range(3):
            with collector_paused(hides=True):
                trees.append([[] for _ in range(900)])
        assert garbage() is None and gc.get_freeze_count() > 3_600
    finally:
        gc.unfreeze()
