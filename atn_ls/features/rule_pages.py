"""Each lint rule's page as a file, so that its name is a link that needs no network."""

from __future__ import annotations

import contextlib
import os

from lsprotocol import types

from atn_core.base.errors import AtnError
from atn_core.lint.registry import Rule, all_rules, rule_named
from atn_core.syntax.writing import write_atomically
from atn_ls.arguments import Arguments
from atn_ls.features.report import scratch_folder
from atn_ls.jobs.messages import Json
from atn_ls.server import server

_LINKS = "text_document.publish_diagnostics.code_description_support"


def link_rules(diagnostics: list[types.Diagnostic]) -> None:
    codes = {str(each.code) for each in diagnostics} & set(all_rules())
    # A finding is worth showing even where no file can be written.
    with contextlib.suppress(AtnError, OSError):
        if server.convert.client_has(_LINKS):
            links = {code: types.CodeDescription(_page_uri(rule_named(code))) for code in codes}
            for each in diagnostics:
                each.code_description = links.get(str(each.code))


@server.command("atn.explainRule")
async def on_explain_rule(arguments: Arguments) -> Json:
    rule = rule_named(arguments.required("rule", str))
    uri = _page_uri(rule)
    if arguments.optional("show", bool):
        server.window_show_document(types.ShowDocumentParams(uri, take_focus=True))
    return {"markdown": _page(rule), "uri": uri}


def _page(rule: Rule) -> str:
    silencing = f"To allow it in one place, write `;; atn: ignore {rule.name}` above that."
    return f"# {rule.name} ({rule.severity})\n\n{rule.doc}\n\n{silencing}\n"


def _page_uri(rule: Rule) -> str:
    path = os.path.join(scratch_folder(), f"{rule.name}.md")
    if not os.path.exists(path):
        write_atomically(path, _page(rule).encode())
    return server.convert.places.uri(path)
