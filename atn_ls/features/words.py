"""Adding words and starting a lexicon: quick fixes, `atn.addWords` and `atn.createLexicon`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.examples.words import as_example
from atn_core.ide.features.new_words import (
    new_lexicon_path,
    unknown_count,
    word_offers,
)
from atn_core.ide.symbols.cursor import Cursor
from atn_core.lexicon.editing import Insertions, NewWord, entry_text, model_entry, new_lexicon
from atn_core.lint.diagnostic import Diagnostic, Fix
from atn_core.model.grammar import Grammar
from atn_core.netedi.guesser import Guesser, all_new_words
from atn_core.syntax.source import Span
from atn_ls.arguments import Arguments
from atn_ls.features.editing import apply_edit, command_action, fix_action
from atn_ls.jobs.messages import Json
from atn_ls.positions import path_of
from atn_ls.server import server

_WORDS = "a list of {word, category, root?, features?}"


def word_actions(
    cursor: Cursor, selection: Span, findings: Sequence[Diagnostic]
) -> Iterator[types.CodeAction | types.Command]:
    grammar, here = cursor.grammar, {"uri": server.convert.uri(selection)}
    path = new_lexicon_path(grammar)
    if path and not _is_file(grammar):
        return
    name = os.path.basename(path or "")
    creates = f" (creates {name})" if path else ""
    offers = list(word_offers(grammar, cursor.document, selection))
    insertions = _insertions(grammar) if offers and not path else None
    for offer in offers:
        about = [server.convert.diagnostic(each) for each in findings if each.span == offer.span]
        is_best, new = offer is offers[0], offer.words[0]
        if insertions:
            yield fix_action(Fix(offer.title, tuple(insertions.edits(offer.words))), about, is_best)
        else:
            word = {"word": offer.span.text, "category": new.category, "root": new.root or new.word}
            command = types.Command(
                offer.title + creates,
                "atn.addWords",
                arguments=[here | {"words": [word | {"features": offer.features}]}],
            )
            yield command_action(command, about, is_best)
        if is_best and (count := unknown_count(grammar)) > 1:
            title = f"Add all {count} unknown words to the lexicon{creates}"
            yield command_action(types.Command(title, "atn.addWords", arguments=[here]), about)
    is_missing = any(each.rule == "missing-file" and name in each.span.text for each in findings)
    if path and (offers or is_missing):
        title = f"Create the lexicon {name}"
        yield command_action(types.Command(title, "atn.createLexicon", arguments=[here]))


@server.command("atn.addWords")
async def on_add_words(arguments: Arguments) -> Json:
    grammar = server.cursors(arguments.required("uri", str))[0].grammar
    words = _words(grammar, arguments)
    model = model_entry(grammar.dictionaries, grammar.lexicon.keeps_case)
    result: Json = {"applied": False, "entries": [entry_text(new, model) for new in words]}
    if not words or arguments.optional("dryRun", bool):
        return result
    if path := new_lexicon_path(grammar):
        return result | {"applied": True, "uri": _create(grammar, path, words)}
    edits = _insertions(grammar).edits(words)
    applied = await apply_edit(server.convert.workspace_edit(edits), "Add words")
    return result | applied | {"uri": server.convert.uri(edits[0].span)}


@server.command("atn.createLexicon")
async def on_create_lexicon(arguments: Arguments) -> Json:
    grammar = server.cursors(arguments.required("uri", str))[0].grammar
    path = new_lexicon_path(grammar)
    if path is None:
        raise AtnError(f"{os.path.basename(grammar.path)} has a lexicon already")
    uri = _create(grammar, path, [])
    if server.convert.client_has("window.show_document.support"):
        server.window_show_document(types.ShowDocumentParams(uri, take_focus=True))
    return {"uri": uri}


def _words(grammar: Grammar, arguments: Arguments) -> list[NewWord]:
    given, sentence = arguments.optional("words", list), arguments.optional("sentence", str)
    if given is None:
        return all_new_words(grammar, None if sentence is None else [as_example(sentence)])
    guesser, words = Guesser(grammar), []
    for each in given:
        if type(each) is not dict or type(features := each.get("features", [])) is not list:
            raise arguments.wrong("words", _WORDS)
        word, category, root = each.get("word"), each.get("category"), each.get("root")
        names = [word, category, root or word, *features]
        if not all(type(name) is str and name.split() == [name] for name in names):
            raise arguments.wrong("words", _WORDS)
        entries = guesser.entries(str(word), str(category))
        chosen = (new for new in entries if root in (None, new.root or new.word))
        words += guesser.with_features(next(chosen, entries[-1]._replace(root=root)), features)
    return words


def _insertions(grammar: Grammar) -> Insertions:
    return Insertions(grammar.dictionaries, grammar.lexicon_documents, grammar.lexicon.keeps_case)


def _is_file(grammar: Grammar) -> bool:
    return path_of(server.convert.places.uri(grammar.path)) is not None


def _create(grammar: Grammar, path: str, words: Sequence[NewWord]) -> str:
    """On disk, since editors differ in whether they save a file that an edit makes."""
    if not _is_file(grammar):
        raise AtnError("save the grammar first, so that its lexicon can stand beside it")
    try:
        with open(path, "x", encoding="utf-8") as file:
            file.write(new_lexicon(words, grammar.dialect.keeps_case))
    except OSError as error:
        raise AtnError(f"cannot create {path}: {str(error.strerror).lower()}") from None
    server.project.forget_all()
    server.on_stale()
    return server.convert.places.uri(path)
