"""Applies the fixes that findings carry, for `atn-check --fix`."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Callable

from atn_core.lint.diagnostic import Diagnostic
from atn_core.project.store import Store
from atn_core.syntax.source import Edit, Source, apply_edits

# One fix can make way for another.
_MOST_ROUNDS = 10


def mend(
    check: Callable[[], list[Diagnostic]], store: Store, unsafe: bool = False
) -> tuple[list[Diagnostic], dict[Source, str], int]:
    """What is left to report, the new text of each file, and how many findings were fixed.

    `check` must read through `store`, which is given the new texts. Nothing is written.
    """
    found, count = check(), 0
    saved: dict[str, Source] = {}
    for _ in range(_MOST_ROUNDS):
        edits, fixed = _choose(found, unsafe)
        if not edits:
            break
        for source, own in edits.items():
            saved.setdefault(source.path, source)
            store.set_text(source.path, apply_edits(source.text, own))
        after = check()
        if len(_unreadable(after)) > len(_unreadable(found)):
            for source in edits:
                store.set_text(source.path, source.text)
            break
        found, count = after, count + fixed
    texts = {source: store.source(path).text for path, source in saved.items()}
    return found, {source: text for source, text in texts.items() if text != source.text}, count


def _unreadable(found: list[Diagnostic]) -> list[Diagnostic]:
    return [each for each in found if each.rule == "syntax-error"]


def _choose(found: list[Diagnostic], unsafe: bool) -> tuple[dict[Source, list[Edit]], int]:
    """The first fix of each finding, where it touches none chosen before."""
    unreadable = {each.file for each in _unreadable(found)}
    chosen: dict[Source, list[Edit]] = {}
    count = 0
    for diagnostic in found:
        fix = diagnostic.fixes[0] if diagnostic.fixes else None
        if fix is None or not (fix.is_safe or unsafe) or fix.needs_editing:
            continue
        if diagnostic.file in unreadable and diagnostic.rule != "syntax-error":
            continue
        if not any(_touches(edit, chosen.get(edit.span.source, [])) for edit in fix.edits):
            for edit in fix.edits:
                insort(chosen.setdefault(edit.span.source, []), edit, key=_start)
            count += 1
    return chosen, count


def _start(edit: Edit) -> int:
    return edit.span.start


def _touches(edit: Edit, others: list[Edit]) -> bool:
    index = bisect_left(others, edit.span.start, key=_start)
    return any(
        other.span.start == edit.span.start
        or (other.span.start < edit.span.end and edit.span.start < other.span.end)
        for other in others[max(0, index - 1) : index + 1]
    )
