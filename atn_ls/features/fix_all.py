"""All the safe fixes of a file at once, as `atn-check --fix` makes them."""

from __future__ import annotations

from difflib import SequenceMatcher
from itertools import accumulate

from atn_core.lint.apply_fixes import mend
from atn_core.lint.diagnostic import Diagnostic, Fix
from atn_core.lint.runner import agreed
from atn_core.project.snapshot import snapshot_of
from atn_core.project.store import Store
from atn_core.syntax.source import LINE_BREAK, Edit, Source, Span
from atn_ls.arguments import Arguments
from atn_ls.features.editing import apply_edit
from atn_ls.jobs.messages import Json
from atn_ls.project import Analysis
from atn_ls.server import server


def fix_all(source: Source) -> Fix | None:
    """None if there is nothing to fix. An editor may ask at each save, so no other file changes."""
    analyses, store = server.project.analyses(source.path), Store()
    if not any(each.fixes[0].is_safe for each in _fixable(analyses, source.path)):
        return None
    snapshots = [snapshot_of(analysis.grammar) for analysis in analyses]
    for snapshot in snapshots:
        for path, text in snapshot.texts.items():
            store.set_text(path, text)

    def check() -> list[Diagnostic]:
        again = [Analysis(each.load_from(store), server.project.settings) for each in snapshots]
        return _fixable(again, source.path, with_faults=True)

    texts = mend(check, store)[1]
    edits = [edit for text in texts.values() for edit in _changed_lines(source, text)]
    return Fix("Fix all that is safe to fix", tuple(edits)) if edits else None


@server.command("atn.fixAll")
async def on_fix_all(arguments: Arguments) -> Json:
    fix = fix_all(server.cursors(arguments.required("uri", str))[0].source)
    if fix is None:
        return {"applied": False}
    return await apply_edit(server.convert.workspace_edit(fix.edits), fix.title)


def _fixable(analyses: list[Analysis], path: str, with_faults: bool = False) -> list[Diagnostic]:
    """The file's findings whose first fix stays in it. `mend` must see its syntax errors too."""
    found = agreed([[d for d in a.diagnostics() if d.span.source.path == path] for a in analyses])
    return [
        each
        for each in found
        if (each.fixes and all(edit.span.source.path == path for edit in each.fixes[0].edits))
        or (with_faults and each.rule == "syntax-error")
    ]


def _changed_lines(source: Source, text: str) -> list[Edit]:
    """So that the cursor and breakpoints stay where they are."""
    old, new = _lines(source.text), _lines(text)
    starts = [0, *accumulate(map(len, old))]
    return [
        Edit(Span(source, starts[first], starts[last]), "".join(new[begin:end]))
        for tag, first, last, begin, end in SequenceMatcher(None, old, new).get_opcodes()
        if tag != "equal"
    ]


def _lines(text: str) -> list[str]:
    ends = [match.end() for match in LINE_BREAK.finditer(text)]
    return [text[start:end] for start, end in zip([0, *ends], [*ends, len(text)], strict=True)]
