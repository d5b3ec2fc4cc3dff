"""Renames a thing everywhere, or says why that would change what the grammar does."""

from __future__ import annotations

import re

from atn_core.base.casing import downcase, upcase
from atn_core.base.errors import AtnError
from atn_core.engine.runtime import SWITCHES, VARIABLES
from atn_core.frontends.registry import detect
from atn_core.ide.features.rename_obstacles import Doubts
from atn_core.ide.symbols.index import Index
from atn_core.ide.symbols.lexicon_names import entries_naming
from atn_core.ide.symbols.mention import Access, Mention, Sort
from atn_core.ide.symbols.references import namesakes, references
from atn_core.ide.symbols.register_scopes import levels_of
from atn_core.lexicon.formats import CTGY, MULTI_REST, MULTI_START, NOUN, ROOT, VERB, feature_name
from atn_core.lexicon.generation import FORM_FEATURES
from atn_core.lexicon.lexicon import NUMBER_CATEGORIES
from atn_core.lexicon.morphology import INFLECTIONS, implied_features, inflect, root_features
from atn_core.lisp.evaluator import STANDARD_VARIABLES, find_operator
from atn_core.lisp.printer import show
from atn_core.lisp.values import Symbol, T, Value, sym
from atn_core.model.grammar import Grammar
from atn_core.model.uses import Kind
from atn_core.project.snapshot import snapshot_of
from atn_core.syntax import lexer
from atn_core.syntax.atoms import fold
from atn_core.syntax.reader import read
from atn_core.syntax.source import Edit, Source, Span

_SUFFIXES = {suffix for inflection in INFLECTIONS for suffix in inflection.suffixes.values()}


def check_renamable(index: Index, mention: Mention) -> None:
    """Raises AtnError for a name that is not the grammar's to change."""
    grammar, sort, name = index.grammar, mention.sort, mention.name
    is_built_in = {
        Sort.FUNCTION: name not in grammar.functions,
        Sort.VARIABLE: _is_predefined(name) or name not in index.variables,
        Sort.REGISTER: str(name) in ("LEX", "*"),
    }
    if is_built_in.get(sort) or _is_read_by_lexicon(grammar, sort, name):
        raise AtnError(f"the {sort.value} {name} is not defined by this grammar")
    is_both = grammar.dialect.bare_registers and name in index.registers & index.variables
    if is_both and sort in (Sort.REGISTER, Sort.VARIABLE):
        raise AtnError(f"{name} is a register and a variable; only a run can tell which is read")
    for use in grammar.uses[Kind.CALL] if sort is Sort.FUNCTION else ():
        # Such as the GETR that `$x` stands for.
        if use.name is name and use.operator and use.node.text[0] != "(":
            raise AtnError(f"this calls {name} without naming it", use.node.span)
    if sort is Sort.HELD:
        raise AtnError("a hold-list category may be the label of a tree, so it cannot be renamed")
    if sort is Sort.WORD and not grammar.lexicon.entries(str(name)):
        for sense in grammar.lexicon.lookup_value(name).senses:
            raise AtnError(f"{name} is a form of {sense.root}, which is the word to rename")
    for fault in grammar.syntax_faults:
        raise AtnError("mend this syntax error first, as it may hide a use", fault.node.span)


def _is_read_by_lexicon(grammar: Grammar, sort: Sort, name: Value) -> bool:
    """Whether looking a word up, or inflecting one, gives this name a meaning of its own."""
    is_sneps = grammar.lexicon.keeps_case or any(
        document.notation == lexer.SNEPS for document in grammar.lexicon_documents
    )
    if sort is Sort.CATEGORY:
        return name in (*NUMBER_CATEGORIES, MULTI_START) or (is_sneps and name in (NOUN, VERB))
    own = implied_features() | {CTGY, ROOT, MULTI_REST} | (FORM_FEATURES if is_sneps else set())
    return sort is Sort.FEATURE and feature_name(name) in own


def _is_predefined(name: Value) -> bool:
    return name in SWITCHES or name in STANDARD_VARIABLES or str(name) in VARIABLES


def rename(index: Index, mention: Mention, text: str) -> list[Edit]:
    """Raises AtnError if the new name is unfit or taken."""
    check_renamable(index, mention)
    text = text.strip().removeprefix("$" * (mention.sort is Sort.REGISTER))
    name, found = _read_name(index.grammar, mention, text), references(index, mention)
    edits = [Edit(each.span, _respelt(index.grammar, each, mention, text)) for each in found]
    taken = namesakes(index, mention.sort, name)
    if {each.span for each in found} <= {each.span for each in taken}:
        return edits  # only the case changes
    _check_free(index, mention, name, found, taken)
    Doubts(index, mention.sort, namesakes(index, mention.sort, mention.name) + taken).check(
        mention.name, name
    )
    expected = len({each.span for each in found + taken})
    return edits + _verify(index.grammar, mention, name, text, edits, expected)


def _read_name(grammar: Grammar, mention: Mention, text: str) -> Value:
    if grammar.dialect.name_pattern and mention.sort in (Sort.STATE, Sort.CATEGORY):
        mark = grammar.dialect.network_mark * (mention.sort is Sort.STATE)
        bare = text.removeprefix(mark)
        if re.fullmatch(grammar.dialect.name_pattern, bare):
            return sym(mark + fold(bare))
    elif mention.sort is Sort.WORD and grammar.lexicon.keeps_case and text.strip('"').isprintable():
        if text.strip('"'):
            return text.strip('"')
    else:
        notations = (d.notation for d in grammar.documents + grammar.lexicon_documents)
        notation = next((n for n in notations if isinstance(n, lexer.Notation)), lexer.PLANES)
        forms = read(Source("name", text), notation).forms
        name = forms[0].value if len(forms) == 1 and forms[0].text == text else None
        is_number = type(name) is int and mention.sort in (Sort.STATE, Sort.WORD)
        if is_number or (type(name) is Symbol and name is not T and name.name[:1] not in ":&"):
            return name
    raise AtnError(f"“{text}” cannot be the name of a {mention.sort.value}")


def _respelt(grammar: Grammar, site: Mention, origin: Mention, text: str) -> str:
    """As typed, except where this place is written in another case than the one renamed from."""
    old = site.span.text
    if site.sort is Sort.WORD:
        text = text.strip('"')
        if type(site.name) is str and grammar.lexicon.keeps_case:
            return show(text) if old[0] in '"“' else text
    if old.isupper() != origin.span.text.isupper() and "|" not in text:
        text = upcase(text) if old.isupper() else downcase(text) if old.islower() else text
    if site.sort is Sort.WORD and old.istitle() and len(old) > 1:
        text = text.capitalize()
    if site.sort is Sort.STATE and (mark := grammar.dialect.network_mark):
        return mark * old.startswith(mark) + text.removeprefix(mark)
    return show(text) if old[0] in '"“' else text


def _check_free(
    index: Index, mention: Mention, name: Value, found: list[Mention], taken: list[Mention]
) -> None:
    grammar, sort, bare = index.grammar, mention.sort, index.grammar.dialect.bare_registers
    if sort is Sort.REGISTER and (levels := levels_of(index)).are_certain:
        own = set().union(*(levels.touched_by(each) for each in found if each.use))
        taken = [each for each in taken if each.use and own & levels.touched_by(each)]
    elif sort is Sort.WORD:
        taken = [each for each in taken if each.access is Access.DEFINES or each.owner]
    elif sort is Sort.VARIABLE and mention.name in index.specials:
        for use in (use for use in grammar.uses[Kind.LOCAL] if use.name is name):
            raise AtnError(f"there is already a variable named {name}", use.span)
    for other in taken:
        raise AtnError(f"there is already a {sort.value} named {name}", other.span)
    is_built_in = {
        Sort.FUNCTION: bool(find_operator(str(name), grammar.dialect.operators)),
        Sort.VARIABLE: _is_predefined(name) or (bare and name in index.registers),
        Sort.REGISTER: str(name) in ("LEX", "*")
        or (bare and (name in index.variables or _is_predefined(name))),
        Sort.STATE: name in index.variables and any(use.name is name for use in grammar.state_uses),
        Sort.WORD: sort is Sort.WORD and grammar.lexicon.lookup_value(name).is_known,
    }
    if is_built_in.get(sort) or _is_read_by_lexicon(grammar, sort, name):
        raise AtnError(f"{name} has a meaning already")
    for entry in entries_naming(grammar, sort, mention.name) if sort is Sort.CATEGORY else ():
        for old in (reading for reading in entry.readings if reading.category is mention.name):
            before, after = (
                [root_features(r), *(inflect(r, suffix, entry.is_exact) for suffix in _SUFFIXES)]
                for r in (old, old._replace(category=name))
            )
            if before != after:
                raise AtnError(f"as {name}, {entry.word} would not be inflected as it is now")


def _verify(
    grammar: Grammar, mention: Mention, name: Value, text: str, edits: list[Edit], expected: int
) -> list[Edit]:
    """Loads the result, to see that each mention is still one. Gives any further edits needed."""
    after = snapshot_of(grammar).edited(edits).load()
    count = len({each.span for each in namesakes(Index(after), mention.sort, name)})
    if after.syntax_faults or count < expected or len(after.states) != len(grammar.states):
        raise AtnError(f"{text} would not be read as a {mention.sort.value} in every place")
    for old, new in zip(grammar.documents, after.documents, strict=True):
        if old.source.text != new.source.text:
            signs = (detect(each.source.text, each.source.path) for each in (old, new))
            if next(signs) is not next(signs):
                raise AtnError(f"with {text}, the grammar would be taken for another dialect")
    _keep_lexicon(grammar, after, mention, name)
    is_start = mention.sort is Sort.STATE and mention.name == grammar.start
    start = name if is_start else grammar.start
    if after.start == start:
        return []
    if grammar.chosen_start is not None or grammar.states[grammar.start].is_lowered:
        raise AtnError(f"parsing starts at {grammar.start}, as atn.toml or the dialect says")
    # The start was known by its name or place, so it now has to be said.
    source = grammar.documents[0].source
    spelt = text if is_start else grammar.states[start].name_node.text
    return [Edit(Span(source, 0, 0), f";; atn: start={spelt}{source.newline}")]


def _keep_lexicon(before: Grammar, after: Grammar, mention: Mention, name: Value) -> None:
    """Some lexicons have names that no edit reaches."""
    for function in (each.function for each in before.dictionaries if each.function):
        if not any(each.function for each in after.dictionaries):
            raise AtnError(f"{function.name} is the lexicon, and is known by that name")
    if mention.sort in (Sort.CATEGORY, Sort.FEATURE):
        old, new = (
            set().union(*(d.categories | d.features for d in grammar.dictionaries if d.built_in))
            for grammar in (before, after)
        )
        if mention.name in old and name not in new:
            raise AtnError(f"the built-in lexicon has {mention.name}, but nothing named {name}")
