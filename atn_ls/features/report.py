"""A parse as a document, for an editor with no plugin. Its lines lead to their arcs."""

from __future__ import annotations

import contextlib
import itertools
import os
import re
import tempfile
from collections.abc import AsyncIterator, Iterator
from functools import cache
from typing import NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from atn_core.base.errors import AtnError
from atn_core.base.escaping import visible
from atn_core.syntax.source import Span
from atn_core.syntax.writing import write_atomically
from atn_ls.jobs.messages import Json
from atn_ls.project import REPORT_ENDING
from atn_ls.server import server

_PLACE = re.compile(r" ;@ (.+):(\d{1,9}):(\d{1,9})$")
_MOST_LINES = 20_000
_MOST_TREES = 20
_DEEPEST_INDENT = 40
_PLACE_COLUMN = 64
_numbers = itertools.count(1)


class Link(NamedTuple):
    range: types.Range
    target: types.Location


async def show_report(result: Json) -> None:
    path = os.path.join(scratch_folder(), f"parse-{next(_numbers)}{REPORT_ENDING}")
    lines = [visible(line).replace("\n", "\\n") async for line in _lines(result)]
    write_atomically(path, "\n".join([*lines, ""]).encode())
    result["report"] = uri = server.convert.places.uri(path)
    if server.convert.client_has("window.show_document.support"):
        with contextlib.suppress(JsonRpcException):
            params = types.ShowDocumentParams(uri, take_focus=True)
            if (await server.window_show_document_async(params)).success:
                return
    first = result.get("message") or "".join(result["parses"][:1])[:300]
    server.tell(f"{result['status']}: {first} (the report is in {path})", types.MessageType.Info)


@cache
def scratch_folder() -> str:
    folder = tempfile.TemporaryDirectory(prefix="atn-ls-", ignore_cleanup_errors=True)
    return server.at_exit.enter_context(folder)


async def _lines(result: Json) -> AsyncIterator[str]:
    count = len(result["parses"])
    yield f";;; {result['sentence']}"
    yield f";;; {result['status']}, from {result['start']}" + f"; {count:,} parses" * (count > 1)
    if expectation := result.get("expectation"):
        yield _placed(f";;; {expectation['summary']}", expectation)
        for line in expectation["details"]:
            yield f";  {line}"
    if "message" in result:
        yield ""
        yield _placed(result["message"], result.get("errorAt", {}))
    for number, (parse, tree) in enumerate(zip(result["parses"], result["trees"], strict=True), 1):
        yield ""
        yield f";;; Parse {number}"
        yield parse
        for node in tree if number <= _MOST_TREES else ():
            yield f";  {_indented(node['label'], node['depth'])}"
    reasons = result["explanation"]
    sections = {
        "Fragments": result.get("fragments", []),
        "Printed": result["printed"].splitlines(),
        "Explanation": [_placed(each["text"], each) for each in reasons if "detail" not in each],
        "Less likely to matter": [
            _placed(each["text"], each) for each in reasons if "detail" in each
        ],
        "The dialogue before this sentence": [
            line
            for turn in result.get("dialogue", ())
            for line in (f">> {turn['sentence']}", f"   {turn['reply'] or turn['status']}")
        ],
    }
    if result["run"] is not None:
        for title, parse in (("The path to parse 1", 0), ("The whole trace", None)):
            page = await server.host.call(
                "trace", run=result["run"], parse=parse, offset=0, limit=_MOST_LINES
            )
            shown = [_placed(_indented(n["text"], n["depth"]), n) for n in page["lines"]]
            is_cut = page["total"] > len(shown) or (parse is None and result["traceTruncated"])
            sections[title] = shown + [";;; The rest is left out."] * is_cut
    for title, lines in sections.items():
        for line in ["", f";;; {title}", *lines] if lines else ():
            yield line


def _indented(text: str, depth: int) -> str:
    return "  " * min(depth, _DEEPEST_INDENT) + text


def _placed(text: str, place: Json) -> str:
    if "uri" not in place:
        return text
    start = place["range"]["start"]
    where = f"{server.project.path(place['uri'])}:{start['line'] + 1}:{start['character'] + 1}"
    return f"{text:<{_PLACE_COLUMN}} ;@ {where}"


def links_in_report(uri: str, only_line: int | None = None) -> Iterator[Link]:
    """Read back from the text, as the editor may have started another server for this file."""
    path = server.project.path(uri)
    if not path.endswith(REPORT_ENDING):
        return
    with contextlib.suppress(AtnError):
        source = server.project.store.source(path)
        for number, start in enumerate(source.line_starts):
            line = source.line(number) if only_line in (None, number) else ""
            if match := _PLACE.search(line, max(0, line.rfind(" ;@ "))):
                at = types.Position(max(0, int(match[2]) - 1), max(0, int(match[3]) - 1))
                target = types.Location(server.convert.places.uri(match[1]), types.Range(at, at))
                span = Span(source, start + match.start(1), start + match.end())
                yield Link(server.convert.range(span), target)


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_LINK)
def on_document_link(params: types.DocumentLinkParams) -> list[types.DocumentLink]:
    return [
        types.DocumentLink(
            range_, f"{to.uri}#L{to.range.start.line + 1},{to.range.start.character + 1}"
        )
        for range_, to in links_in_report(params.text_document.uri)
    ]
