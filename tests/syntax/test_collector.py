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
