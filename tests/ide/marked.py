"""Small sources with the cursor marked `¦` and the expected ranges marked `«…»`."""

import re
import textwrap

from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.index import Index
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store
from atn_core.syntax.source import Edit, apply_edits


class Marked:
    """The grammar is g.atn, or g.hgsl if it has a NET-DEF. Its lexicon is g.dic."""

    def __init__(self, grammar, lexicon=None, **others):
        main = "g.hgsl" if "NET-DEF" in grammar else "g.atn"
        files = {main: grammar, "g.dic": lexicon} | {f"{n}.atn": t for n, t in others.items()}
        self.files = {name: textwrap.dedent(text) for name, text in files.items() if text}
        store = Store()
        for name, text in self.files.items():
            store.set_text(name, re.sub("[¦«»]", "", text))
        self.index = Index(load_grammar(main, store=store))
        name = next((name for name, text in self.files.items() if "¦" in text), main)
        offset = re.sub("[«»]", "", self.files[name]).find("¦")
        self.cursor = Cursor(self.index, self.index.document(name), max(0, offset))

    def after(self, edits):
        """The text of each file after these edits."""
        return {
            name: apply_edits(
                self.index.document(name).source.text,
                [edit for edit in edits if edit.span.source.path == name],
            )
            for name in self.files
        }

    def assert_marks(self, spans):
        found = self.after([Edit(span, f"«{span.text}»") for span in spans])
        for name, text in self.files.items():
            assert found[name] == text.replace("¦", ""), found[name]
