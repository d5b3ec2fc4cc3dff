"""The names that completion can offer, likeliest first and in the case that the file uses."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, count, islice, takewhile, zip_longest
from typing import NamedTuple

from atn_core.base.casing import downcase, upcase
from atn_core.engine.runtime import VARIABLES
from atn_core.frontends.registry import front_end_of
from atn_core.ide.completion.cursor_context import Slot
from atn_core.ide.english.descriptions import signature_of
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.lexicon_names import PROPERTIES, contents
from atn_core.lexicon.english import CLASS_NAMES
from atn_core.lexicon.morphology import INFLECTIONS, UNINFLECTED_PARADIGMS
from atn_core.lisp.operator import LISP, Operator
from atn_core.lisp.printer import show
from atn_core.lisp.values import Value, sym
from atn_core.model.dialect import ArcType
from atn_core.model.grammar import State
from atn_core.model.uses import REGISTER_KINDS, Kind
from atn_core.model.walker import FAILURE_TARGETS
from atn_core.syntax.atoms import fold

_PART = re.compile(r"(?<= )(?:\(state \[form\]\)|[^\s()]+)")
_PLACEHOLDERS = {
    "test": "${N:t}",
    "[test]": "${N:t}",
    "destination": "(to ${N:state})",
    "(state [form])": "(${N:state})",
    "arc…": "(${N:arc})",
    "action…": "",
    "pre-action…": "",
    "categories": "${N:category}",
    "words": "${N:word}",
    "roots": "${N:root}",
    "elements": "(${N:words})",
}
_NEIGHBOURS = 12
_MOST_WORDS = 400


class Offer(NamedTuple):
    label: str
    #: "keyword", "state", "register", "function", "variable", "word", "category", "feature" or
    #: "snippet".
    kind: str
    detail: str = ""
    doc: str = ""
    #: What to insert instead of the label, with `${n:…}` for each thing to fill in.
    snippet: str = ""


class Offers:
    def __init__(self, cursor: Cursor, typed: str) -> None:
        self.grammar = cursor.grammar
        self.typed = typed
        self._cursor = cursor
        self._index = cursor.index
        form = next((block.node for block in cursor.nearby if block.node), None)
        model = typed if typed.upper() != typed.lower() else form and form.text[:200]
        self._is_upper = bool(model) and sum(map(str.isupper, str(model))) > sum(
            map(str.islower, str(model))
        )

    def names(self, slot: Slot) -> Iterable[Offer]:
        """For a place that takes a name of one sort."""
        if slot in (Slot.STATE, Slot.PUSHED, Slot.FAILURE):
            targets = sorted(FAILURE_TARGETS) if slot is Slot.FAILURE else []
            return chain(self._named(targets, "keyword"), self._states(slot is Slot.PUSHED))
        if slot is Slot.REGISTER:
            return self.registers()
        if slot is Slot.WORD:
            return self.words()
        if slot in (Slot.CATEGORY, Slot.PROPERTY):
            keys = PROPERTIES if slot is Slot.PROPERTY else ()
            return [*self.categories(), *self._named(keys, "keyword")]
        if slot is Slot.FEATURE:
            features = self.grammar.lexicon.features() | self._used_from_lexicon(Kind.FEATURE)
            return self._named(sorted(map(str, features)), "feature")
        if slot is Slot.HELD:
            uses = self.grammar.uses[Kind.HOLD] + self.grammar.uses[Kind.VIR]
            return self._named(sorted(map(str, {u.name for u in uses} - {None})), "category")
        if slot is Slot.PARADIGM:
            regular = {paradigm: None for each in INFLECTIONS for paradigm in each.suffixes}
            names = ["-" * ("-" not in name) + name for name in regular]
            return self._named([*names, *UNINFLECTED_PARADIGMS], "keyword", "paradigm")
        return ()

    def _states(self, entries_first: bool) -> Iterator[Offer]:
        states: Iterable[State] = self._outwards()
        if entries_first:
            entries = set(self._index.topology.entries)
            states = chain(
                (state for state in states if state.name in entries),
                (state for state in self._outwards() if state.name not in entries),
            )
        typed, is_large = fold(self.typed), len(self.grammar.states) > _MOST_WORDS
        mark, noun = self.grammar.dialect.network_mark, self.grammar.dialect.terms.state
        for state in states:
            if is_large and typed not in str(state.name):
                continue
            if not state.is_synthetic and self.grammar.states[state.name] is state:
                name, network = state.name_node.text, state.network
                within = f" in {network.name.text}" if network and not network.is_lowered else ""
                yield Offer(mark + name.removeprefix(mark), "state", noun + within)

    def _outwards(self) -> Iterator[State]:
        """The states from the cursor outwards, as those near by are the likeliest."""
        states, cursor = self.grammar.definitions, self._cursor
        near = (o for b in cursor.nearby for o in self._index.by_block.get(b, ()))
        before = [o for o in near if isinstance(o, State) and o.node.start < cursor.offset]
        here = states.index(before[-1]) if before else 0
        pairs = zip_longest(states[here:], reversed(states[:here]))
        return filter(None, chain.from_iterable(pairs))

    def undefined_states(self) -> Iterator[Offer]:
        names = {use.name: None for use in self.grammar.state_uses}
        return self._named((n for n in names if n not in self.grammar.states), "state", "undefined")

    def registers(self, mark: str = "") -> Iterator[Offer]:
        arcs = (
            a for s in islice(self._outwards(), _NEIGHBOURS) for top in s.arcs for a in top.walk()
        )
        near = (use.name for arc in arcs for use in arc.uses if use.kind in REGISTER_KINDS)
        known, typing = self._index.registers, self._cursor.nodes[-1:]
        names = dict.fromkeys(chain((n for n in near if n in known), sorted(known, key=str)))
        # `(setr su` sets SU, which is no reason to offer it.
        if typing and len(self._index.by_name.get(typing[0].value, ())) == 1:
            names.pop(typing[0].value, None)
        if not self.grammar.dialect.has_registers:
            return iter(())
        return (
            o._replace(label=mark + o.label) for o in self._named(names, "register", "register")
        )

    def values(self) -> Iterator[Offer]:
        """What can stand bare where a form is expected."""
        dialect = self.grammar.dialect
        yield from self._named(["T", "NIL"], "keyword")
        if not dialect.has_registers:
            mark = dialect.network_mark
            networks = (str(n.name.value).removeprefix(mark) for n in self.grammar.networks)
            yield from self._named(networks, "state", "the tree of this network")
        elif dialect.bare_registers or getattr(self._cursor.document.notation, "dollar", False):
            yield from self.registers("" if dialect.bare_registers else "$")
        yield from self._named(sorted(self._index.variables, key=str), "variable", "variable")
        for name, (doc, _) in VARIABLES.items():
            yield Offer(self._cased(name), "variable", "variable", doc)

    def functions(self) -> Iterator[Offer]:
        """The dialect's operators, the grammar's own functions, then Lisp's."""
        operators = self.grammar.dialect.operators
        yield from (_operator(each, self._is_upper) for each in operators.values())
        for function in self.grammar.functions.values():
            if function.defines:
                yield Offer(function.defines.text, "function", signature_of(function))
        yield from (_operator(o, self._is_upper) for n, o in LISP.items() if n not in operators)

    def arc_types(self, with_snippets: bool, enclosed: bool = False) -> Iterator[Offer]:
        for arc_type in self.grammar.dialect.arc_types.values():
            snippet = self._cased(arc_snippet(arc_type)) if with_snippets else ""
            snippet = f"({snippet})" if enclosed else snippet
            yield Offer(
                self._cased(arc_type.name), "keyword", arc_type.signature, arc_type.doc, snippet
            )

    def named_arcs(self) -> Iterator[Offer]:
        return self._named(self.grammar.named_arcs, "function", "named arc")

    def definitions(self, with_snippets: bool) -> Iterator[Offer]:
        """The dialect's defining forms. A file's first form may choose any dialect."""
        is_first = len(self._cursor.document.forms) <= 1
        for name, form in front_end_of(self.grammar.dialect).forms.items():
            if self.grammar.dialect.name in form.dialects or (is_first and form.dialects):
                snippet = self._cased(f"{name} {form.snippet}") if with_snippets else ""
                yield Offer(self._cased(name), "keyword", form.signature, form.doc, snippet)

    def defining_functions(self) -> Iterator[Offer]:
        """Those of Lisp's operators that belong at the top level, such as DEFUN."""
        for name, operator in LISP.items():
            if name.startswith("DEF") and operator.special:
                yield _operator(operator, self._is_upper)

    def new_state(self) -> Iterator[Offer]:
        snippet = "(${1:name} (cat ${2:category} t (to ${3:next})))"
        yield Offer(self._cased("state"), "snippet", "A new state", snippet=self._cased(snippet))

    def keywords(self) -> Iterator[Offer]:
        """What begins a definition in a notation that is not Lisp."""
        for name, form in front_end_of(self.grammar.dialect).forms.items():
            if form.defines is None:
                yield Offer(name, "keyword", snippet=form.snippet and f"{name} {form.snippet}")

    def categories(self) -> Iterator[Offer]:
        names = self.grammar.lexicon.categories() | self._used_from_lexicon(Kind.CATEGORY)
        if not self.grammar.lexicon_documents and self.grammar.lexicon.is_empty:
            names |= {sym(usual.split()[0]) for usual in CLASS_NAMES.values()}
        return self._named(sorted(names, key=str), "category", "category")

    def _used_from_lexicon(self, kind: Kind) -> set[Value]:
        """While a lexicon is being written, or where there is none, the grammar is the guide."""
        is_wanted = self._index.is_lexicon(self._cursor.document) or self.grammar.lexicon.is_empty
        uses = self.grammar.uses[kind] if is_wanted else ()
        return {use.name for use in uses if use.node not in self._cursor.nodes[-1:]}

    def words(self, bare: bool = False) -> Iterator[Offer]:
        """With `bare`, as in a sentence or inside a string."""
        typed, lexicon = fold(self.typed), self.grammar.lexicon
        found: set[str] = set()
        for each in contents(self.grammar):
            start = bisect_left(each.words, typed)
            following = each.words[start : start + _MOST_WORDS]
            found.update(takewhile(lambda word: word.startswith(typed), following))
        for word in sorted(found):
            entries = [e for d in self.grammar.dictionaries for e in d.index.get(word, ())]
            kinds = ", ".join({r.category.name.lower(): None for e in entries for r in e.readings})
            if lexicon.keeps_case:
                text = entries[0].word if entries[0].is_exact else downcase(word)
                yield Offer(text if bare else show(text), "word", kinds)
            else:
                yield Offer(self._cased(word if bare else show(sym(word))), "word", kinds)

    def _named(self, names: Iterable[Value], kind: str, detail: str = "") -> Iterator[Offer]:
        spelt = (name if type(name) is str else show(name) for name in names)
        return (Offer(self._cased(text), kind, detail) for text in spelt)

    def _cased(self, text: str) -> str:
        return text if "|" in text else upcase(text) if self._is_upper else downcase(text)


def arc_snippet(arc_type: ArcType) -> str:
    """From its signature: `cat ${1:category} ${2:t} (to ${3:state})`."""
    names = _PART.findall(arc_type.signature)
    parts = filter(None, (_PLACEHOLDERS.get(name, f"${{N:{name}}}") for name in names))
    numbered = (part.replace("N", str(number)) for part, number in zip(parts, count(1)))
    return " ".join([arc_type.name.lower(), *numbered])


@cache
def _operator(operator: Operator, is_upper: bool) -> Offer:
    name = operator.name if is_upper else operator.name.lower()
    return Offer(name, "function", operator.signature, operator.doc)
