"""Extending a network from a pattern or a sentence: the code actions, and `atn.extend`."""

from __future__ import annotations

import contextlib
import difflib
import os
from collections.abc import Iterator

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.base.escaping import shortened
from atn_core.examples.reader import examples_in
from atn_core.ide.features.sentence_here import entry_at
from atn_core.ide.symbols.cursor import Cursor
from atn_core.model.grammar import Grammar
from atn_core.netedi.extend import extend, new_network
from atn_core.netedi.repair import edited_texts, has_pattern_marks, is_sentence, proposals, repair
from atn_core.syntax.source import Edit
from atn_ls.arguments import Arguments
from atn_ls.features.editing import APPLIES_EDITS, apply_edit
from atn_ls.features.parse import run_job
from atn_ls.jobs.messages import Json
from atn_ls.server import server

_LONGEST_QUOTE = 40
_WORKSPACE_EDIT = "workspace.workspace_edit"
_APPLY = types.MessageActionItem("Apply")


def extend_actions(cursor: Cursor, text: str, here: Json) -> Iterator[types.Command]:
    """Only where there is something sensible to add. No grammar code runs until one is chosen."""
    grammar, quoted = cursor.grammar, shortened(text, _LONGEST_QUOTE)
    examples = [each for each in examples_in(cursor.document) if each.sentence == text]
    if not server.convert.client_has(APPLIES_EDITS) or not all(e.must_parse for e in examples):
        return

    def command(title: str, **argument: object) -> types.Command:
        return types.Command(title, "atn.extend", arguments=[here | argument | {"preview": True}])

    title = f"Extend the network to accept: {quoted}"
    with contextlib.suppress(AtnError):
        if has_pattern_marks(text) and not examples:
            if extend(grammar, text, entry_at(cursor)):
                yield command(title, pattern=text)
        elif (grammar.states or examples) and (
            found := next(proposals(grammar, text, entry_at(cursor)), None)
        ):
            yield command(
                title if grammar.states else f"Start a network for: {quoted}", sentence=text
            )
            if name := found.network:
                title = f"Start a network {name.upper()} to accept: {quoted}"
                yield command(title, sentence=text, newNetwork=name)


@server.command("atn.extend")
async def on_extend(arguments: Arguments) -> Json:
    cursor = server.cursors(arguments.required("uri", str), arguments.position)[0]
    grammar, revision = cursor.grammar, server.project.revision
    if not grammar.documents:
        raise AtnError("no grammar uses this lexicon")
    entry = entry_at(cursor) if arguments.position else None
    sentence, name = arguments.optional("sentence", str), arguments.optional("newNetwork", str)
    text = arguments.required("pattern", str) if sentence is None else sentence
    title, result, edits = "Extend network", dict[str, object](), list[Edit]()
    if sentence is None and not is_sentence(grammar, text):
        edits = new_network(grammar, name, text) if name else extend(grammar, text, entry)
    elif found := await repair(grammar, text, entry, name, _test):
        edits, result["parse"] = found[0].edits, found[1]
        title = f"Add {found[0].summary}, for the parse {shortened(found[1], 200)}"
    if not edits:
        server.tell("The network accepts that already.", types.MessageType.Info)
        return {"applied": False}
    result["diff"] = diff = _diff(edits)
    if arguments.optional("dryRun", bool):
        return result | {"applied": False}
    wants_preview = bool(arguments.optional("preview", bool))
    can_preview = wants_preview and all(
        server.convert.client_has(f"{_WORKSPACE_EDIT}.{name}")
        for name in ("document_changes", "change_annotation_support")
    )
    if wants_preview and not can_preview and not await _is_agreed(f"{title}?\n\n{diff}"):
        return result | {"applied": False}
    if server.project.revision != revision:
        raise AtnError("a file has changed meanwhile; ask again")
    edit = server.convert.workspace_edit(edits)
    return result | await apply_edit(_to_confirm(edit, title, diff) if can_preview else edit, title)


async def _test(grammar: Grammar, numbers: list[int]) -> list[tuple[bool, str | None]]:
    report = await run_job("test", grammar, chosen=numbers)
    return [(result["passed"], result.get("actual")) for result in report["results"]]


def _diff(edits: list[Edit]) -> str:
    lines: list[str] = []
    for source, text in edited_texts(edits).items():
        name, old = os.path.basename(source.path), source.text.splitlines()
        lines += difflib.unified_diff(old, text.splitlines(), name, name, n=0, lineterm="")
    return "\n".join(lines)


async def _is_agreed(question: str) -> bool:
    params = types.ShowMessageRequestParams(types.MessageType.Info, question, [_APPLY])
    return bool(await server.window_show_message_request_async(params) == _APPLY)


def _to_confirm(edit: types.WorkspaceEdit, title: str, diff: str) -> types.WorkspaceEdit:
    """The editor shows such an edit before it makes it, and refuses it if the text has changed."""
    versions = {buffer.uri: buffer.version for buffer in server.project.buffers.values()}
    changes = [
        types.TextDocumentEdit(
            types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=versions.get(uri)),
            [
                types.AnnotatedTextEdit(annotation_id="extend", range=e.range, new_text=e.new_text)
                for e in edits
            ],
        )
        for uri, edits in (edit.changes or {}).items()
    ]
    note = types.ChangeAnnotation(title, needs_confirmation=True, description=diff)
    return types.WorkspaceEdit(document_changes=changes, change_annotations={"extend": note})
