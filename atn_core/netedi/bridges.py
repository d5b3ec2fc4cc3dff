"""Writes the arcs that fill a gap, so that what they read is in the value that is popped."""

from __future__ import annotations

import re
from collections.abc import Sequence

from atn_core.analysis.edges import Edges
from atn_core.analysis.topology import Topology
from atn_core.frontends.front_end import Join, Part
from atn_core.frontends.registry import front_end_of
from atn_core.lexicon.guessing import word_class
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Role
from atn_core.lisp.printer import show
from atn_core.lisp.values import QUOTE, T, sym
from atn_core.model.dialect import Label
from atn_core.model.grammar import Arc, Grammar, State
from atn_core.model.state_names import state_named
from atn_core.model.uses import REGISTER_KINDS, Kind
from atn_core.netedi.gaps import Gap
from atn_core.netedi.scribe import Scribe
from atn_core.syntax.source import Edit, Source, Span, apply_edits
from atn_core.syntax.tree import Node

_ARC_TYPES = {Label.CATEGORIES: "cat", Label.STATE: "push", Label.WORDS: "wrd"}
_LONGEST_LINE = 80


def phrase_name(parts: Sequence[Part]) -> str:
    """What a linguist might call these parts together: PP for a preposition and what follows."""
    first = next((part for part in parts if part.label is not Label.WORDS), None)
    if first and word_class(first.name) == "preposition":
        return "pp"
    return f"{_plain(first.name)}p" if first else "phrase"


def bridge(grammar: Grammar, gap: Gap) -> list[Edit]:
    """There are no edits where the notation has no way to say it."""
    if gap.state.is_lowered:
        splice = front_end_of(grammar.dialect).splice
        term = gap.arc.node if gap.arc and gap.join is not Join.AFTER else None
        return splice(gap.entry, gap.join, term, gap.parts) if splice else []
    topology = Topology(grammar)
    members = [grammar.states[name] for name in topology.members(gap.entry.name)]
    writer = _Bridge(grammar, gap.state.span.source, str(gap.entry.name), members)
    if gap.join is Join.WHOLE:
        return writer.scribe.insert(gap.state, *writer.to_own_pop(gap.parts))
    if gap.join is Join.BEFORE:
        return writer.loop(gap.state, gap.parts, topology)
    assert gap.arc is not None
    if gap.join is Join.AFTER:
        return writer.scribe.insert(gap.state, *writer.to_later_pop(gap.parts, gap.arc))
    return writer.scribe.insert(gap.state, writer.like(gap.arc, gap.parts[0]), [])


def network_of(grammar: Grammar, name: str, parts: Sequence[Part]) -> list[Edit]:
    """A new network that reads these parts and pops them all."""
    document = grammar.documents[0]
    if define := front_end_of(grammar.dialect).define:
        return [define(document, name, parts)]
    writer = _Bridge(grammar, document.source, name, grammar.definitions, is_new=True)
    first, states = writer.to_own_pop(parts)
    return writer.scribe.network([(writer.scribe.cased(name), first), *states])


class _Bridge:
    def __init__(
        self,
        grammar: Grammar,
        source: Source,
        name: str,
        members: Sequence[State],
        is_new: bool = False,
    ) -> None:
        self._grammar = grammar
        self.scribe = Scribe(grammar, source, name, members)
        self._cased = self.scribe.cased
        topology = Topology(grammar)
        arcs = [] if is_new else [arc for each in members for arc in topology.arcs_of(each.name)]
        uses = (use for arc in arcs for use in topology.uses_of(arc))
        self._taken = {str(use.name).lower() for use in uses if use.kind in REGISTER_KINDS}
        self._taken |= {"t", "nil"}

    def to_own_pop(self, parts: Sequence[Part]) -> tuple[str, list[tuple[str, str]]]:
        bodies, registers = self._reading(parts)
        template = " ".join([self.scribe.stem, *map(_piece, _kept(parts))])
        return self._chain(parts, bodies, self._cased(f"(pop {_built(template, registers)} t)"))

    def to_later_pop(self, parts: Sequence[Part], pop: Arc) -> tuple[str, list[tuple[str, str]]]:
        """A copy of the POP ends the new arcs, so its registers, test and actions are kept."""
        bodies, registers = self._reading(parts)
        edits = self._adding(pop.label, _pieces(parts), registers) if registers else []
        return self._chain(parts, bodies, _edited(pop.node, edits))

    def loop(self, state: State, parts: Sequence[Part], topology: Topology) -> list[Edit]:
        """Arcs that come back to `state`. Each POP that they can lead to gains what they read."""
        for edge in Edges(topology).leaving(state.name) if not parts[1:] else ():
            arc = edge.arc
            collects = any(use.kind is Kind.UPDATE for use in arc.uses)
            is_alike = arc.type and arc.type.label is parts[0].label
            if collects and is_alike and edge.via and edge.target is state.name:
                return self.scribe.insert(state, self.like(arc, parts[0]), [])
        bodies, registers = self._reading(parts, sets_last=False)
        edits: list[Edit] = []
        if kept := _kept(parts):
            register = self._register(phrase_name(parts) if kept[1:] else kept[0].name)
            bodies[-1] += " " + self._collecting(register, parts, registers)
            arcs = (arc for name in topology.members(state.name) for arc in topology.arcs_of(name))
            for pop in dict.fromkeys(arc for arc in arcs if arc.control is Control.POP):
                edits += self._appending(pop.label, register)
        names = [*(self.scribe.new_name(part.name) for part in parts[:-1]), state.name_node.text]
        first, *others = map(self.scribe.arc, bodies, names)
        return edits + self.scribe.insert(state, first, list(zip(names, others, strict=False)))

    def like(self, model: Arc, part: Part) -> str:
        """An arc that does with this part what `model` does with its own, but for its test."""
        old = model.label.symbol if model.label else None
        templates = [a.items[1] for top in model.actions for a in top.walk() if self._is_built(a)]
        heads = (node.items[0] for each in templates for node in each.walk() if node.items)
        quoted = (n.unquoted for top in model.actions for n in top.walk() if n.head is QUOTE)
        renamed = [n for n in (*heads, *quoted) if old and n.symbol is old]
        edits = [Edit(node.span, self._cased(part.name)) for node in renamed]
        actions = [_edited(action, edits) for action in model.actions]
        return f"({' '.join([self._body(part), *actions])})"

    def _collecting(self, register: str, parts: Sequence[Part], registers: list[str]) -> str:
        pieces = _pieces(parts) if len(_kept(parts)) == 1 else _phrase(parts)
        if parts[-1].label is not Label.WORDS:
            pieces = "*".join(pieces.rsplit("+", 1))
        if self._grammar.dialect.bare_registers:  # whose ADDR splices a list in
            value = _built(f"@ + ({pieces})", [register, *registers])
            return self._cased(f"(setr {register} {value})")
        value = _built(pieces[1:-1], registers) if pieces[0] == "(" else (*registers, pieces)[0]
        return self._cased(f"(addr {register} {value})")

    def _reading(
        self, parts: Sequence[Part], sets_last: bool = True
    ) -> tuple[list[str], list[str]]:
        """Each part's arc without its destination, and the registers that they set."""
        bodies, registers = [], []
        for number, part in enumerate(parts, 1):
            bodies.append(self._body(part))
            if part.label is not Label.WORDS and (sets_last or number < len(parts)):
                registers.append(self._register(part.name))
                bodies[-1] += self._cased(f" (setr {registers[-1]} *)")
        return bodies, registers

    def _chain(
        self, parts: Sequence[Part], bodies: list[str], pop: str
    ) -> tuple[str, list[tuple[str, str]]]:
        names = [self.scribe.new_name(part.name) for part in parts]
        first, *others = map(self.scribe.arc, bodies, names)
        return first, list(zip(names, [*others, pop], strict=True))

    def _body(self, part: Part) -> str:
        label = self._cased(show(sym(part.name.upper())))
        if part.label is Label.STATE:
            state = self._grammar.states.get(state_named(part.name))
            label = state.name_node.text if state else self._cased(part.name)
        elif part.label is Label.WORDS and self._grammar.dialect.keeps_case:
            label = show(part.name)
        return f"{self._cased(_ARC_TYPES[part.label])} {label} {self._cased('t')}"

    def _register(self, name: str) -> str:
        numbered = (f"{_plain(name)}{n if n > 1 else ''}" for n in range(1, len(self._taken) + 2))
        self._taken.add(register := next(each for each in numbered if each not in self._taken))
        return self._cased(register)

    def _is_built(self, value: Node) -> bool:
        operator = self._grammar.operator_of(value)
        has_template = operator and operator.takes(Role.TEMPLATE) and value.items[1:]
        return bool(has_template and value.items[1].is_list and value.items[1].items)

    def _adding(self, value: Node | None, pieces: str, registers: list[str]) -> list[Edit]:
        """Makes a POP's value end in these pieces of a template."""
        if value and self._is_built(value) and not _is_appended(value.items[1]):
            return self._inside(value, pieces, registers)
        return self._appending(value, " ".join(registers), f"({pieces})")

    def _appending(self, value: Node | None, fillers: str, elements: str = "+") -> list[Edit]:
        """Makes a POP's value end in the elements of a list. With none, it stays as it is."""
        if value is None or value.symbol is T or value.head is QUOTE:
            return []
        if self._is_built(value):
            template = value.items[1]
            if _is_appended(template):
                return self._inside(value, elements, [fillers])
            opening = Edit(_at(template, template.start), "(@ ")
            closing = Edit(_at(template, template.end), self._cased(f" {elements})"))
            if value.items[2:]:
                return [opening, closing, Edit(_at(value, value.items[-1].end), f" {fillers}")]
            return [opening, closing._replace(text=f"{closing.text} {fillers}")]
        mark = "+" if self._grammar.dialect.bare_registers else "#"
        opening = Edit(_at(value, value.start), self._cased(f"(buildq (@ {mark} {elements}) "))
        return [opening, Edit(_at(value, value.end), f" {fillers})")]

    def _inside(self, value: Node, pieces: str, registers: list[str]) -> list[Edit]:
        return [
            Edit(_at(value, value.items[1].items[-1].end), self._cased(f" {pieces}")),
            Edit(_at(value, value.items[-1].end), " " + " ".join(registers)),
        ]


def _is_appended(template: Node) -> bool:
    return template.items[0].text == "@"


def _kept(parts: Sequence[Part]) -> list[Part]:
    """A word that an arc names says nothing that the arc does not."""
    return [part for part in parts if part.label is not Label.WORDS]


def _piece(part: Part) -> str:
    return "+" if part.label is Label.STATE else f"({_plain(part.name)} +)"


def _phrase(parts: Sequence[Part]) -> str:
    return f"({' '.join([phrase_name(parts), *map(_piece, _kept(parts))])})"


def _pieces(parts: Sequence[Part]) -> str:
    kept = _kept(parts)
    return (
        _phrase(parts) if kept[1:] and phrase_name(parts) == "pp" else " ".join(map(_piece, kept))
    )


def _built(template: str, registers: Sequence[str]) -> str:
    return f"({' '.join([f'buildq ({template})', *registers])})"


def _plain(name: str) -> str:
    """A category's or network's name, as a register or a label can have it."""
    word = re.search(r"[^\W\d_][\w-]*", name)
    return word[0].lower() if word else "part"


def _at(node: Node, offset: int) -> Span:
    return Span(node.span.source, offset, offset)


def _edited(node: Node, edits: Sequence[Edit]) -> str:
    """The text of a node after those of the edits that fall in it, on one line if it can be."""
    own = [edit for edit in edits if node.start <= edit.span.start <= node.end]
    text = apply_edits(node.span.source.text[: node.end], own)[node.start :]
    line = " ".join(text.split())
    return text if re.search('[;"|]', text) or len(line) > _LONGEST_LINE else line
