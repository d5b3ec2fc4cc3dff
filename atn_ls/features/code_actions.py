"""Quick fixes, and the actions that parse a sentence or extend a network."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.base.escaping import shortened
from atn_core.ide.features.sentence_here import entry_at, selected_sentence, sentence_at
from atn_core.ide.symbols.cursor import Cursor
from atn_core.lint.diagnostic import Diagnostic
from atn_core.lint.suppression import suppression_fix
from atn_core.syntax.source import Span
from atn_ls.features.editing import APPLIES_EDITS, LITERALS, fix_action
from atn_ls.features.live_examples import acceptance, failing_examples
from atn_ls.features.words import word_actions
from atn_ls.server import server

_QUICK_FIX = types.CodeActionKind.QuickFix
_MOST_FINDINGS = 20
_LONGEST_QUOTE = 40


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION)
def on_code_action(params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
    cursor = server.cursor(params.text_document.uri, params.range.start)
    if cursor is None:
        return []
    selection, only = server.convert.span(cursor.source, params.range), params.context.only
    fixes = list(_fixes(cursor, selection)) if not only or _QUICK_FIX in only else []
    if not server.convert.client_has(LITERALS) and not server.convert.client_has(APPLIES_EDITS):
        fixes = []
    is_automatic = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
    return fixes if only else [*fixes, *_commands(cursor, selection, is_automatic)]


def _fixes(cursor: Cursor, selection: Span) -> Iterator[types.CodeAction | types.Command]:
    findings: dict[tuple[Span, str], Diagnostic] = {}
    with contextlib.suppress(AtnError):
        for analysis in server.project.analyses(cursor.source.path):
            touched = (each for each in analysis.diagnostics() if _touches(each.span, selection))
            findings |= {(each.span, each.message): each for each in touched}
    yield from word_actions(cursor, selection, list(findings.values()))
    for finding in list(findings.values())[:_MOST_FINDINGS]:
        about = [server.convert.diagnostic(finding)]
        for number, fix in enumerate([*finding.fixes, suppression_fix(finding)]):
            if fix:
                is_best = number == 0 < len(finding.fixes) and not fix.needs_editing
                yield fix_action(fix, about, is_best)
    for example, result in failing_examples(cursor.grammar):
        if _touches(example.extent, selection) and (fix := acceptance(example, result)):
            yield fix_action(fix)


def _touches(span: Span, selection: Span) -> bool:
    is_same_file = span.source is selection.source
    return is_same_file and span.start <= selection.end and selection.start <= span.end


def _commands(cursor: Cursor, selection: Span, is_automatic: bool) -> Iterator[types.Command]:
    if cursor.index.is_lexicon(cursor.document) or not cursor.grammar.states:
        return
    sentence = selected_sentence(selection) or sentence_at(cursor)
    here = server.convert.argument(selection)
    # Unasked, the editor would light its bulb on every line of every state.
    if sentence is None and (is_automatic or entry_at(cursor) is None):
        return
    quoted = f": {shortened(sentence, _LONGEST_QUOTE)}" if sentence else ""
    argument = here | {"show": True} | ({"sentence": sentence} if sentence else {})
    yield types.Command(f"Parse sentence here{quoted}", "atn.parse", arguments=[argument])
    if sentence and server.convert.client_has(APPLIES_EDITS):
        title = f"Extend the network to accept{quoted}"
        yield types.Command(title, "atn.extend", arguments=[here | {"pattern": sentence}])
