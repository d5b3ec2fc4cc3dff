"""Applies the rules to a grammar."""

from __future__ import annotations

from atn_core.lint.diagnostic import Diagnostic, diagnose
from atn_core.lint.options import LintOptions, lint_options
from atn_core.lint.registry import all_rules
from atn_core.lint.suppression import suppressions
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar, load_lexicon
from atn_core.project.owners import is_lexicon, owners_of
from atn_core.project.settings import Settings, file_key
from atn_core.project.store import Store


def check_grammar(grammar: Grammar, options: LintOptions | None = None) -> list[Diagnostic]:
    """The findings in all of a grammar's files, in order. By default, atn.toml gives the options."""
    options = options or lint_options(grammar.path)
    found = [
        diagnose(rule.name, rule.severity, finding)
        for rule in all_rules().values()
        if options.enables(rule.name)
        for finding in rule.check(grammar)
    ]
    for document in grammar.documents:
        for each in suppressions(document):
            found = [d for d in found if d.span.source is not document.source or not each.covers(d)]
    return sorted(found, key=lambda each: (each.file, each.line, each.column, each.rule))


def check_lexicon(
    path: str, store: Store | None = None, options: LintOptions | None = None
) -> list[Diagnostic]:
    """The findings in a lexicon by itself."""
    return check_grammar(load_lexicon(path, store), options)


def check_file(
    path: str,
    settings: Settings | None = None,
    store: Store | None = None,
    options: LintOptions | None = None,
) -> list[Diagnostic]:
    """Checks a lexicon, a whole grammar, or one part in the light of the grammar that includes it."""
    store = store or Store()
    if is_lexicon(path, store):
        return check_lexicon(path, store, options)
    owners = owners_of(path, store)
    found = check_grammar(load_grammar(owners[0] if owners else path, settings, store), options)
    return [each for each in found if not owners or file_key(each.file) == file_key(path)]
