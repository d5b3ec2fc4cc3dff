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
from atn_ls.features.extend import extend_actions
from atn_ls.features.fix_all import fix_all
from atn_ls.features.live_examples import acceptance, failing_examples
from atn_ls.features.words import word_actions
from atn_ls.server import server

_QUICK_FIX = types.CodeActionKind.QuickFix
FIX_ALL = "source.fixAll.atn"
_MOST_FINDINGS = 20
_LONGEST_QUOTE = 40


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION)
def on_code_action(params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
    cursor = server.cursor(params.text_document.uri, params.range.start)
    if cursor is None:
        return []
    selection, only = server.convert.span(cursor.source, params.range), params.context.only
    is_automatic = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
    has_literals = server.convert.client_has(LITERALS)
    findings = _findings(cursor, selection)
    actions: list[types.CodeAction | types.Command] = []
    if (not only or _QUICK_FIX in only) and (
        has_literals or server.convert.client_has(APPLIES_EDITS)
    ):
        actions += _fixes(cursor, selection, findings)
    if not only:
        actions += _commands(cursor, selection, is_automatic)
        actions += _explanations(findings)
    is_asked_for = any(f"{FIX_ALL}.".startswith(f"{_text(kind)}.") for kind in only or ())
    with contextlib.suppress(AtnError):
        is_wanted = has_literals and (is_asked_for or not (only or is_automatic))
        if is_wanted and (fix := fix_all(cursor.source)):
            edit = server.convert.workspace_edit(fix.edits)
            actions.append(types.CodeAction(fix.title, FIX_ALL, edit=edit))
    return actions


def _text(kind: types.CodeActionKind | str) -> str:
    return kind.value if isinstance(kind, types.CodeActionKind) else kind


def _findings(cursor: Cursor, selection: Span) -> list[Diagnostic]:
    findings: dict[tuple[Span, str], Diagnostic] = {}
    with contextlib.suppress(AtnError):
        for analysis in server.project.analyses(cursor.source.path):
            touched = (each for each in analysis.diagnostics() if _touches(each.span, selection))
            findings |= {(each.span, each.message): each for each in touched}
    return list(findings.values())[:_MOST_FINDINGS]


def _explanations(findings: list[Diagnostic]) -> Iterator[types.Command]:
    if server.convert.client_has("window.show_document.support"):
        for rule in dict.fromkeys(finding.rule for finding in findings):
            argument = {"rule": rule, "show": True}
            yield types.Command(f"Explain {rule}", "atn.explainRule", arguments=[argument])


def _fixes(
    cursor: Cursor, selection: Span, findings: list[Diagnostic]
) -> Iterator[types.CodeAction | types.Command]:
    yield from word_actions(cursor, selection, findings)
    for finding in findings:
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
    if cursor.index.is_lexicon(cursor.document):
        return
    sentence = selected_sentence(selection) or sentence_at(cursor)
    here = server.convert.argument(selection)
    # Unasked, the editor would light its bulb on every line of every state.
    if sentence is None and (is_automatic or entry_at(cursor) is None):
        return
    quoted = f": {shortened(sentence, _LONGEST_QUOTE)}" if sentence else ""
    argument = here | {"show": True} | ({"sentence": sentence} if sentence else {})
    if cursor.grammar.states:
        yield types.Command(f"Parse sentence here{quoted}", "atn.parse", arguments=[argument])
    if sentence:
        yield from extend_actions(cursor, sentence, here)
