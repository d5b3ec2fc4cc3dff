"""Names, writes and places new arcs and states in the manner of those around them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from atn_core.base.casing import downcase, upcase
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Operator
from atn_core.model.grammar import Grammar, State
from atn_core.model.state_names import state_named
from atn_core.syntax.lexer import Notation
from atn_core.syntax.source import Edit, Source, Span
from atn_core.syntax.tree import Node

_THEN_A_COMMENT = re.compile(r"([ \t)]*?)([ \t]*;[^\r\n]*)")


class Scribe:
    """For one file, and the network called `name` that has these `members`."""

    def __init__(
        self, grammar: Grammar, source: Source, name: str, members: Sequence[State]
    ) -> None:
        self._grammar = grammar
        self._source = source
        heads = (arc.node.items[0].text for arc in grammar.written_arcs if arc.type)
        self.cased = upcase if next(heads, "").isupper() else downcase
        self._names = set(grammar.states) | {use.name for use in grammar.state_uses}
        self._mark = ":" if any(":" in str(state.name) for state in members) else "/"
        stem = re.match(r"[^\W\d][\w-]*", name)
        self.stem = self.cased(stem[0] if stem else "state")
        moves = (u.by for u in grammar.state_uses if isinstance(u.by, Operator))
        advancing = Counter(each.name for each in moves if each.control is Control.ADVANCE)
        self._to = self.cased(max(advancing, key=advancing.__getitem__, default="to"))

    def arc(self, body: str, destination: str | None = None) -> str:
        return f"({body} ({self._to} {destination}))" if destination else f"({body})"

    def new_name(self, text: str) -> str:
        """The network's name and what has just been read, as in `np:det`."""
        word = re.search(r"[^\W_][\w-]*", text)
        base = name = self.cased(f"{self.stem}{self._mark}{word[0] if word else 'mark'}")
        number = 1
        while state_named(name) in self._names:
            number += 1
            name = f"{base}{number}"
        self._names.add(state_named(name))
        notation = next(d.notation for d in self._grammar.documents if d.source is self._source)
        is_escaped = isinstance(notation, Notation) and notation.escape == self._mark
        return name.replace(self._mark, self._mark * 2) if is_escaped else name

    def network(self, states: list[tuple[str, str]]) -> list[Edit]:
        """Adds these states, each a name and an arc, after the last that the file has."""
        source, newline = self._source, self._source.newline
        own = [state for state in self._grammar.definitions if state.span.source is source]
        if not own:
            text = "".join(f"{newline}({name} {arc}){newline}" for name, arc in states)
            return [self._at(len(source.text), text)]
        if (network := own[-1].network) is None:
            return self._after(own[-1].span.end, self._written_like(own[-1], states))
        listed = f"{newline}   ".join(f"({name} {arc})" for name, arc in states)
        text = f"{newline * 2}({network.node.items[0].text} {self.stem}{newline}  ({listed}))"
        return self._after(network.node.end, text)

    def _written_like(self, model: State, states: list[tuple[str, str]]) -> str:
        source, newline, margin = self._source, self._source.newline, self._margin(model.node)
        line_of_name = source.position(model.name_node.start)[0]
        is_stacked = model.arcs and source.position(model.arcs[0].span.start)[0] > line_of_name
        gap = newline + self._margin(model.arcs[0].node) if is_stacked else " "
        definer = model.node.items[0]
        opening = "(" if definer.end >= model.name_node.end else f"({definer.text} "
        apart = newline * (1 if margin else 2) + margin
        return "".join(f"{apart}{opening}{name}{gap}{arc})" for name, arc in states)

    def insert(self, branch: State, arc: str, states: list[tuple[str, str]]) -> list[Edit]:
        """The arc goes last in its state, so that old sentences keep their first parse."""
        newline = self._source.newline
        below = newline + self._margin(branch.arcs[0].node) if branch.arcs else " "
        added = self._written_like(branch, states)
        # Nothing after a FAIL arc would be tried.
        if blocker := next((each for each in branch.arcs if each.control is Control.FAIL), None):
            edits = [self._at(blocker.span.start, arc + below)]
            return edits + self._after(branch.span.end, added)
        last = branch.arcs[-1].span.end if branch.arcs else branch.name_node.end
        edits = self._after(last, below + arc if branch.arcs else f" {arc}")
        if added and edits[-1].span.end > branch.span.end:
            edits.append(self._at(branch.span.end, added))
        else:
            edits += self._after(branch.span.end, added)
        return sorted(edits, key=lambda edit: edit.span[1:])

    def _after(self, offset: int, text: str) -> list[Edit]:
        """Inserts lines so that a comment at the end of this one stays on it."""
        found = _THEN_A_COMMENT.match(self._source.text, offset)
        if not found or not text.startswith(self._source.newline):
            return [self._at(offset, text)] * bool(text)
        if ")" not in found[1]:
            return [self._at(found.end(), text)]
        moved = self._at(offset, " " * len(found[1]) + found[2] + text)
        return [moved, Edit(Span(self._source, *found.span(2)), "")]

    def _at(self, offset: int, text: str) -> Edit:
        return Edit(Span(self._source, offset, offset), text)

    def _margin(self, node: Node) -> str:
        line, column = self._source.position(node.start)
        return re.sub(r"[^\t]", " ", self._source.line(line)[:column].replace("\f", ""))
