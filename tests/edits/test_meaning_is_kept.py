"""No safe fix, rename, formatting or sorting changes a parse."""

import os
import random
import re
from collections import Counter
from typing import NamedTuple

import pytest

from atn_core.base.errors import AtnError
from atn_core.examples.reader import grammar_examples
from atn_core.ide.features.rename import rename
from atn_core.ide.symbols.grammar_names import mentions_in
from atn_core.ide.symbols.index import Index
from atn_core.ide.symbols.mention import Sort
from atn_core.lexicon.sorting import sorted_text
from atn_core.lint.apply_fixes import mend
from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_grammar
from atn_core.parsing.parser import Parser
from atn_core.project.formatting import format_edits
from atn_core.project.loader import load_grammar, settings_from
from atn_core.project.store import Store
from atn_core.syntax.source import apply_edits
from tests.edits.tricky_grammars import NAMES, SENTENCES, tricky_grammar
from tests.support import CORPUS, GRAMMARS, corpus_cases, needs_corpus

SEEDS = int(os.environ.get("ATN_SEEDS", "40"))
FRESH = "zork"


class Project(NamedTuple):
    """The grammar's file is the first. `lexicons` are those that it does not name itself."""

    texts: dict[str, str]
    lexicons: tuple[str, ...] = ()
    #: Compiling a small grammar takes longer than running it, but a large one needs pruning.
    engine: str = "interpreted"

    def store(self):
        store = Store()
        for path, text in self.texts.items():
            store.set_text(path, text)
        return store

    def load(self, store=None):
        path = next(iter(self.texts))
        return load_grammar(path, settings_from(self.lexicons), store or self.store())

    def changed(self, texts):
        return self._replace(texts=self.texts | texts)

    def results(self, sentences, most):
        """The parses of each, what it printed, and whether it stopped on an error."""
        parser = Parser(self.load(), self.engine)
        outcomes = (parser.run(sentence, most=most) for sentence in sentences)
        return [(each.parses, each.printed, bool(each.error)) for each in outcomes]


def documents_of(grammar):
    return grammar.documents + grammar.lexicon_documents


def mended(project):
    store = project.store()
    _, texts, _ = mend(lambda: check_grammar(project.load(store), LintOptions()), store)
    return project.changed({source.path: text for source, text in texts.items()})


def renames(project, chance, most):
    """Some things of each sort, each to a new name or to one that something else has."""
    index = Index(project.load())
    owners = {id(owner): owner for each in index.by_name.values() for owner in each}.values()
    for sort in Sort:
        mentions = [m for owner in owners for m in mentions_in(index, owner) if m.sort is sort]
        chance.shuffle(mentions)
        for mention in list({m.name: m for m in mentions}.values())[:most]:
            # These show in a tree, where only a new name can be told from the rest.
            shows = sort is Sort.WORD or not index.grammar.dialect.has_registers
            new = FRESH if shows or chance.random() < 0.7 else chance.choice([*NAMES, "x"])
            try:
                edits = rename(index, mention, new)
            except AtnError:
                continue
            texts = {
                path: apply_edits(text, [e for e in edits if e.span.source.path == path])
                for path, text in project.texts.items()
            }
            yield mention, new, shows, project.changed(texts)


def respelt(text, old, new):
    return re.sub(rf"(?i)(?<![\w-]){re.escape(old)}(?![\w-])", new, text)


def check_edits(project, sentences, seed, most_parses, most_renames):
    """Counts the edits that changed some text."""
    made, grammar = Counter(), project.load()
    before = project.results(sentences, most_parses)
    formatted = {
        each.source.path: apply_edits(each.source.text, format_edits(grammar, each))
        for each in documents_of(grammar)
    }
    ordered = {each.source.path: sorted_text(each) for each in grammar.lexicon_documents}
    for what, texts in (("format", formatted), ("sort", ordered)):
        made[what] += project.changed(texts) != project
        assert project.changed(texts).results(sentences, most_parses) == before, (seed, what)

    made["fix"] += (fixed := mended(project)) != project
    for old, new in zip(before, fixed.results(sentences, most_parses), strict=True):
        # A fix may take away an error, and a parse that was only the same one again.
        was, now = (list(dict.fromkeys(each[0])) for each in (old, new))
        is_cut_short = old[2] or len(old[0]) == most_parses
        assert was == (now[: len(was)] if is_cut_short else now), (seed, "fix")
        assert is_cut_short or old[1:] == new[1:], (seed, "fix")

    for mention, new, shows, renamed in renames(project, random.Random(seed or 0), most_renames):
        made[mention.sort.value] += 1
        old, label = str(mention.name).lstrip("#"), (seed, mention.sort, mention.name, new)
        if mention.sort is not Sort.WORD:
            after = renamed.results(sentences, most_parses)
            assert after == before or (shows and same_but(after, before, old)), label
        elif seed is not None:  # a real word has other forms, which a rename leaves alone
            after = renamed.results([respelt(s, old, new) for s in sentences], most_parses)
            assert same_but(after, before, old), label
    return made


def same_but(after, before, old):
    return respelt(repr(after), FRESH, old).lower() == repr(before).lower()


def test_generated_grammars():
    made = Counter()
    for seed in range(SEEDS):
        made += check_edits(Project(tricky_grammar(seed)), SENTENCES, seed, 30, 2)
    # Refusing everything would pass too.
    kinds = ["format", "sort", "fix", "state", "register", "function", "variable", "category"]
    assert [kind for kind in [*kinds, "feature", "word"] if made[kind] < SEEDS / 10] == []


def check_saved(path, lexicon, sentences):
    lexicons = (str(CORPUS / lexicon),) if lexicon else ()
    grammar = load_grammar(str(path), settings_from(lexicons))
    texts = {each.source.path: each.source.text for each in documents_of(grammar)}
    sentences = sentences or [example.sentence for example in grammar_examples(grammar)]
    project, sentences = Project(texts, lexicons, "compiled"), sentences[:15]
    assert any(parses for parses, _, _ in project.results(sentences, 1))
    assert check_edits(project, sentences, None, 1, max(1, SEEDS // 40))["state"]


@pytest.mark.parametrize("name", ["english", "dialogue", "queries", "teaching", "anbncn"])
def test_our_grammars(name):
    check_saved(GRAMMARS / f"{name}.atn", None, None)


@needs_corpus
@pytest.mark.parametrize(
    ("grammar", "lexicon", "cases"),
    [
        ("planes/sample.atn", None, "planes/sample.jsonl"),
        ("hgsl/technical.hgsl", None, "hgsl/technical.jsonl"),
        ("gatn/tree-grammar.atn", "gatn/qa-lexicon.lisp", "gatn/tree.jsonl"),
        ("gatn/qa-grammar.atn", "gatn/qa-lexicon.lisp", "gatn/qa.jsonl"),
        ("gatn/probes.atn", "gatn/probes-lexicon.lisp", "gatn/probes.jsonl"),
    ],
)
def test_corpus_grammars(grammar, lexicon, cases):
    check_saved(CORPUS / grammar, lexicon, [case["sentence"] for case in corpus_cases(cases)])
