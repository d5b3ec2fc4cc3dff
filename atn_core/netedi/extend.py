"""NETEDI: adds the arcs and states that a network lacks to accept a pattern."""

from __future__ import annotations

import re
from collections.abc import Sequence

from atn_core.base.casing import downcase, upcase
from atn_core.base.errors import AtnError
from atn_core.engine.program import Program
from atn_core.frontends.front_end import PatternArc
from atn_core.frontends.registry import front_end_of
from atn_core.generation.routes import Routes
from atn_core.lexicon.formats import word_text
from atn_core.lisp.behaviour import Control
from atn_core.lisp.operator import Role
from atn_core.lisp.printer import show
from atn_core.lisp.values import T, Value
from atn_core.model.dialect import Label
from atn_core.model.grammar import Grammar, State
from atn_core.model.state_names import state_named
from atn_core.model.uses import Kind
from atn_core.netedi.patterns import Overlap, overlap, read_pattern
from atn_core.syntax.lexer import Notation
from atn_core.syntax.source import Edit, Span
from atn_core.syntax.tree import Node

_THEN_A_COMMENT = re.compile(r"([ \t)]*?)([ \t]*;[^\r\n]*)")


def extend(grammar: Grammar, pattern: str, state: Value = None) -> list[Edit]:
    """Edits that let the network accept `pattern` from `state`, by default the start state.

    There are none if it does so already. Raises AtnError if the pattern cannot be added.
    """
    grammar.require_sound_syntax()
    program = Program(grammar)
    entry = program.state(grammar.start if state is None else state)
    if entry is None:
        raise AtnError(f"{grammar.path} has no state to extend from")
    if any(arc_type.names_next for arc_type in grammar.dialect.arc_types.values()):
        raise _unextendable(grammar)
    elements, routes = read_pattern(grammar, pattern), Routes(program)
    shared = overlap(routes, entry, elements)
    if shared.is_complete:
        return []
    if entry.source.is_lowered:
        if hook := front_end_of(grammar.dialect).extend:
            return hook(entry.source, elements)
        raise _unextendable(grammar)
    return _Writer(grammar, routes, entry.source, shared).edits(elements[shared.length :])


def _unextendable(grammar: Grammar) -> AtnError:
    return AtnError(f"a grammar in {grammar.dialect.title} cannot be extended by a pattern")


class _Writer:
    """Writes new arcs and states in the manner of those around them."""

    def __init__(self, grammar: Grammar, routes: Routes, entry: State, shared: Overlap) -> None:
        self._grammar = grammar
        self._members = [grammar.states[name] for name in routes.topology.members(entry.name)]
        self._branch = branch = shared.state.source
        self._source = branch.span.source
        heads = (arc.node.items[0].text for arc in grammar.written_arcs if arc.type)
        self._cased = upcase if next(heads, "").isupper() else downcase
        uses = [use for arc in shared.arcs for use in arc.source.uses]
        setting = (use for use in uses if use.kind in (Kind.SET, Kind.UPDATE))
        self._registers = list(dict.fromkeys(use.node.text for use in setting))
        self._names = set(grammar.states) | {use.name for use in grammar.state_uses}
        stem = re.match(r"[^\W\d][\w-]*", str(entry.name))
        self._stem = self._cased(stem[0] if stem else "state")

    def edits(self, elements: Sequence[PatternArc]) -> list[Edit]:
        known = len(self._registers)
        bodies = [self._arc(element) for element in elements]
        names = [self._new_name(element) for element in elements]
        if elements and elements[-1].ends_pattern:
            names.pop()
        elif elements and len(self._registers) == known and (final := self._final_state()):
            names[-1] = final.name_node.text
        else:
            # A POP of its own returns what the new arcs found; the others know nothing of it.
            template = " ".join([self._stem, *"+" * len(self._registers)])
            value = " ".join([self._cased(f"(buildq ({template})"), *self._registers]) + ")"
            bodies.append(f"{self._cased('pop')} {value} {self._cased('t')}")
        ends = [f" ({self._cased('to')} {name})" for name in names] + [""]
        arcs = [f"({body}{end})" for body, end in zip(bodies, ends, strict=False)]
        while arcs[1:] and (twin := self._state_with_only(arcs[-1])):
            del arcs[-1]
            arcs[-1] = f"({bodies[len(arcs) - 1]} ({self._cased('to')} {twin.name_node.text}))"
        return self._insert(arcs[0], list(zip(names, arcs[1:], strict=False)))

    def _state_with_only(self, arc: str) -> State | None:
        """A state that an earlier pattern with the same ending left behind."""
        for state in self._members:
            if [each.node.text.split() for each in self._grammar.arcs[state.name]] == [arc.split()]:
                return state
        return None

    def _final_state(self) -> State | None:
        """A state that does nothing but pop."""
        for state in self._members:
            arcs = self._grammar.arcs[state.name]
            only = arcs[0].type if len(arcs) == 1 else None
            pops = only and only.control is Control.POP and not only.is_final
            if pops and (not arcs[0].test or arcs[0].test.symbol is T):
                return state
        return None

    def _arc(self, element: PatternArc) -> str:
        """An arc without its parentheses and its destination."""
        label, actions = element.label.text, [action.text for action in element.actions]
        if element.type.label is Label.STATE:
            label = self._grammar.states[element.value].name_node.text
        elif element.type.label is Label.WORDS and self._grammar.dialect.keeps_case:
            words = [_as_string(member) for member in element.label.unquoted.members]
            label = words[0] if len(words) == 1 else f"({' '.join(words)})"
        if element.register:
            taken = {register.lower() for register in self._registers}
            numbered = (f"{element.register}{n if n > 1 else ''}" for n in range(1, len(taken) + 2))
            self._registers.append(self._cased(next(r for r in numbered if r not in taken)))
            actions.append(f"({self._cased('setr')} {self._registers[-1]} *)")
        for action in element.actions:
            operator = self._grammar.operator_of(action)
            is_setting = operator and (operator.takes(Role.SET) or operator.takes(Role.UPDATE))
            if is_setting and action.items[1:] and action.items[1].text not in self._registers:
                self._registers.append(action.items[1].text)
        test = element.test.text if element.test else self._cased("t")
        return " ".join([self._cased(element.type.name), label, test, *actions])

    def _new_name(self, element: PatternArc) -> str:
        """The network's name and what has just been read, as in `np:det`."""
        has_colon = any(":" in str(state.name) for state in self._members)
        mark = ":" if has_colon else "/"
        word = re.search(r"[^\W_][\w-]*", element.register or element.label.text)
        base = name = self._cased(f"{self._stem}{mark}{word[0] if word else 'mark'}")
        number = 1
        while state_named(name) in self._names:
            number += 1
            name = f"{base}{number}"
        self._names.add(state_named(name))
        notation = next(d.notation for d in self._grammar.documents if d.source is self._source)
        is_escaped = isinstance(notation, Notation) and notation.escape == mark
        return name.replace(mark, mark * 2) if is_escaped else name

    def _insert(self, arc: str, states: list[tuple[str, str]]) -> list[Edit]:
        """The arc goes last in its state, so that old sentences keep their first parse."""
        branch, source, newline = self._branch, self._source, self._source.newline
        margin = self._margin(branch.node)
        line_of_name = source.position(branch.name_node.start)[0]
        is_stacked = branch.arcs and source.position(branch.arcs[0].span.start)[0] > line_of_name
        below = newline + self._margin(branch.arcs[0].node) if branch.arcs else " "
        definer = branch.node.items[0]
        opening = "(" if definer.end >= branch.name_node.end else f"({definer.text} "
        apart = newline * (1 if margin else 2) + margin
        gap = below if is_stacked else " "
        added = "".join(f"{apart}{opening}{name}{gap}{first})" for name, first in states)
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


def _as_string(word: Node) -> str:
    """GATN's words are strings, whose case counts."""
    is_plain = word.symbol and upcase(word.text) == word.symbol.name
    return show(word.text if is_plain else word_text(word.value))
