"""An editor for tests: pytest-lsp's client on a real server process, with plain blocking calls."""

import asyncio
import re
import textwrap

import pytest_lsp
from lsprotocol import converters, types

from tests.ls.hosts.commands import SERVERS

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
LANGUAGES = {".hgsl": "hgsl", ".dic": "atn-lexicon", ".lex": "atn-lexicon"}
PATIENCE = 60
JSON = converters.get_converter()
FULL_CLIENT = {
    "window": {"showDocument": {"support": True}},
    "workspace": {"applyEdit": True},
    "textDocument": {
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
        "hover": {"contentFormat": ["markdown"]},
        "completion": {"completionItem": {"snippetSupport": True}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "rename": {"prepareSupport": True},
    },
}


def _code_action(data, _):
    is_command = isinstance(data.get("command"), str)
    return JSON.structure(data, types.Command if is_command else types.CodeAction)


class Editor:
    """Files are named relative to `folder`. Results come back as JSON."""

    def __init__(
        self,
        folder,
        encoding="utf-16",
        capabilities=FULL_CLIENT,
        options=None,
        atn=None,
        host="desktop",
    ):
        self.folder, self.encoding, self.host = folder, encoding, host
        self.texts, self.versions, self.registrations, self.edits = {}, {}, [], []
        self.published, self.questions, self.agrees = [], [], True
        self._loop = asyncio.new_event_loop()
        self.client = client = pytest_lsp.make_test_lsp_client()
        # lsprotocol takes any code action that has a command for a bare command.
        client.protocol.fm.converter.register_structure_hook(
            types.Command | types.CodeAction, _code_action
        )
        client.set_configuration(atn, section="atn")
        handlers = client.protocol.fm.features
        handlers[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = self.published.append
        handlers[types.CLIENT_REGISTER_CAPABILITY] = self.registrations.append
        handlers[types.WORKSPACE_APPLY_EDIT] = self._apply_edit
        handlers[types.WINDOW_SHOW_MESSAGE_REQUEST] = self._answer
        self.wait(client.start_io(*map(str, SERVERS[host])))
        capabilities = capabilities | {"general": {"positionEncodings": [encoding]}}
        params = {"processId": None, "rootUri": folder.as_uri(), "capabilities": capabilities}
        params = JSON.structure(params | {"initializationOptions": options}, types.InitializeParams)
        self.capabilities = JSON.unstructure(self.wait(client.initialize_session(params)))[
            "capabilities"
        ]

    def quit(self):
        self.wait(self.client.shutdown_session())
        self.wait(self.client.stop())
        self._loop.close()

    def wait(self, awaitable):
        return self._loop.run_until_complete(asyncio.wait_for(awaitable, PATIENCE))

    def until(self, condition):
        async def poll():
            while not (result := condition()):
                await asyncio.sleep(0.005)
            return result

        return self.wait(poll())

    def uri(self, name):
        return name if name.startswith(("file:", "untitled:")) else (self.folder / name).as_uri()

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(textwrap.dedent(text).encode())

    def notify(self, method, **params):
        self.client.protocol.notify(
            method, JSON.structure(params, types.METHOD_TO_TYPES[method][2])
        )

    def send(self, method, request_id=None, **params):
        """The future of a request."""
        params = JSON.structure(params, types.METHOD_TO_TYPES[method][2])
        future = self.client.protocol.send_request(method, params, msg_id=request_id)
        return asyncio.wrap_future(future, loop=self._loop)

    def request(self, method, **params):
        return JSON.unstructure(self.wait(self.send(method, **params)))

    def ask(self, feature, name, at=None, **params):
        """A `textDocument/` request, perhaps at a place as `position` finds it."""
        params |= {"position": self.position(name, at)} if at else {}
        document = {"uri": self.uri(name)}
        return self.request(f"textDocument/{feature}", textDocument=document, **params)

    def command(self, command, name=None, at=None, **argument):
        argument |= {"uri": self.uri(name)} if name else {}
        argument |= {"position": self.position(name, at)} if at else {}
        return self.request("workspace/executeCommand", command=command, arguments=[argument])

    def open(self, name, text=None, language=None):
        """With a text, the buffer is unsaved. Gives its diagnostics."""
        text = self.text(name) if text is None else textwrap.dedent(text)
        language = language or next((v for k, v in LANGUAGES.items() if name.endswith(k)), "atn")
        self.texts[name], self.versions[name] = text, 1
        item = {"uri": self.uri(name), "languageId": language, "version": 1, "text": text}
        return self._answered(name, "didOpen", textDocument=item)

    def replace(self, name, old, new):
        """An incremental edit of the first `old`. Gives the diagnostics after it."""
        change = {"range": self.range(name, old), "text": new}
        self.texts[name] = self.texts[name].replace(old, new, 1)
        return self.change(name, change)

    def change(self, name, *changes):
        self.versions[name] += 1
        document = {"uri": self.uri(name), "version": self.versions[name]}
        return self._answered(name, "didChange", textDocument=document, contentChanges=changes)

    def save(self, name):
        self.write(name, self.texts[name])
        self.notify("textDocument/didSave", textDocument={"uri": self.uri(name)})

    def close(self, name):
        del self.texts[name]
        return self._answered(name, "didClose", textDocument={"uri": self.uri(name)})

    def configure(self, settings):
        self.notify("workspace/didChangeConfiguration", settings={"atn": settings})

    def _answered(self, name, method, **params):
        seen, uri = len(self.published), self.uri(name)
        self.notify(f"textDocument/{method}", **params)
        self.until(lambda: any(each.uri == uri for each in self.published[seen:]))
        return self.diagnostics(name)

    def diagnostics(self, name):
        latest = (each for each in reversed(self.published) if each.uri == self.uri(name))
        return JSON.unstructure(list(next((each.diagnostics for each in latest), [])))

    def rules(self, name):
        return [diagnostic["code"] for diagnostic in self.diagnostics(name)]

    def text(self, name):
        return (
            self.texts[name] if name in self.texts else (self.folder / name).read_bytes().decode()
        )

    def position(self, name, at):
        """Where the text `at` first starts; or where its `¦` is."""
        text = self.text(name)
        return self._position(text, text.index(at.replace("¦", "")) + max(0, at.find("¦")))

    def range(self, name, part):
        return {"start": self.position(name, part), "end": self.position(name, part + "¦")}

    def _position(self, text, offset):
        codec, unit = CODECS[self.encoding]
        lines = re.split(r"\r\n?|\n", text[:offset])
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // unit}

    def _offset(self, text, position):
        codec, unit = CODECS[self.encoding]
        start = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", text))][position["line"]]
        return start + len(text[start:].encode(codec)[: position["character"] * unit].decode(codec))

    def covered(self, name, range_):
        """The text of a range."""
        text = self.text(name)
        return text[self._offset(text, range_["start"]) : self._offset(text, range_["end"])]

    def name(self, uri):
        named = [name for name in self.texts if self.uri(name) == uri]
        return named[0] if named else uri.removeprefix(self.folder.as_uri() + "/")

    def shown(self, place):
        """A place as (file, the text that it covers)."""
        return self.name(place["uri"]), self.covered(self.name(place["uri"]), place["range"])

    def edited(self, name, edits):
        text = result = self.text(name)
        spans = [[self._offset(text, e["range"][edge]) for edge in ("start", "end")] for e in edits]
        for (start, end), number in sorted(zip(spans, range(len(edits)), strict=True))[::-1]:
            result = result[:start] + edits[number]["newText"] + result[end:]
        return result

    def after(self, workspace_edit):
        """The text of each file that the edit changes."""
        changes = workspace_edit["changes"].items()
        return {self.name(uri): self.edited(self.name(uri), edits) for uri, edits in changes}

    def _answer(self, params):
        self.questions.append(params.message)
        return params.actions[0] if self.agrees else None

    def _apply_edit(self, params):
        self.edits.append(JSON.unstructure(params.edit))
        return types.ApplyWorkspaceEditResult(applied=True)
