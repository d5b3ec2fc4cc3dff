from __future__ import annotations

from typing import Any

from lsprotocol import types

from atn_core.ide.completion.candidates import Offer
from atn_core.ide.completion.complete import complete
from atn_core.ide.completion.templates import with_defaults
from atn_ls.convert import as_is
from atn_ls.server import server

_KINDS = {
    "keyword": types.CompletionItemKind.Keyword,
    "state": types.CompletionItemKind.Class,
    "register": types.CompletionItemKind.Variable,
    "function": types.CompletionItemKind.Function,
    "variable": types.CompletionItemKind.Constant,
    "word": types.CompletionItemKind.Text,
    "category": types.CompletionItemKind.EnumMember,
    "feature": types.CompletionItemKind.Property,
    "snippet": types.CompletionItemKind.Snippet,
}
#: A client that lists no kinds knows only those of the first LSP.
_FIRST_KINDS = dict.fromkeys(["variable", "category"], types.CompletionItemKind.Value)
_ITEM = "text_document.completion.completion_item"


@server.feature(
    types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=list("($#!="))
)
def on_completion(params: types.CompletionParams) -> Any:
    cursor = server.cursor(params.text_document.uri, params.position)
    if cursor is None:
        return None
    completion, convert = complete(cursor), server.convert
    typed, whole = (convert.places.place(s)["range"] for s in (completion.typed, completion.whole))
    can_replace = convert.client_has(f"{_ITEM}.insert_replace_support")
    where = {"insert": typed, "replace": whole} if can_replace else {"range": typed}
    has_snippets = bool(convert.client_has(f"{_ITEM}.snippet_support"))
    shown = convert.client_has("text_document.completion.completion_item_kind.value_set")
    kinds = _KINDS if shown else _KINDS | _FIRST_KINDS
    items = [
        _item(offer, where, has_snippets) | {"kind": kinds[offer.kind], "sortText": f"{rank:03}"}
        for rank, offer in enumerate(completion.offers)
    ]
    # The editor must ask again at each key, to learn when a name is whole.
    return as_is({"isIncomplete": True, "items": items})


def _item(offer: Offer, where: dict[str, Any], has_snippets: bool) -> dict[str, Any]:
    text = offer.label
    item: dict[str, Any] = {"label": text, "filterText": text}
    if offer.snippet and has_snippets:
        text, item["insertTextFormat"] = offer.snippet, types.InsertTextFormat.Snippet
    elif offer.kind == "snippet":
        text = with_defaults(offer.snippet)
    elif offer.snippet.startswith("("):
        text = f"({text})"
    if offer.detail:
        item["detail"] = offer.detail
    if offer.doc:
        item["documentation"] = server.convert.markup(offer.doc, f"{_ITEM}.documentation_format")
    return item | {"textEdit": where | {"newText": text}}
