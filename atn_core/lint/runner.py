"""Applies the rules to a grammar."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from itertools import compress

from atn_core.lint.diagnostic import Diagnostic, Finding, Severity, diagnose
from atn_core.lint.options import LintOptions, lint_options
from atn_core.lint.pieces import analysis
from atn_core.lint.registry import Rule, all_rules
from atn_core.lint.safety import distrusting_errors
from atn_core.lint.suppression import Suppressions
from atn_core.model.grammar import Grammar
from atn_core.project.loader import load_grammar, load_lexicon
from atn_core.project.owners import Owners, is_lexicon
from atn_core.project.settings import Settings, file_key
from atn_core.project.store import Store
from atn_core.syntax.collector import collector_paused
from atn_core.syntax.source import Span

_LAST = "unused-ignore"


def check_grammar(grammar: Grammar, options: LintOptions | None = None) -> list[Diagnostic]:
    """The findings in all of a grammar's files, in order. With no options, atn.toml gives them."""
    options = options or lint_options(grammar.path)
    try:
        with collector_paused():
            found = _apply_rules(grammar)
    finally:
        # The analyses refer to the grammar, so they would keep it alive until a full collection.
        grammar.memo.clear()
    found = [each for each in found if options.enables(each.rule)]
    return sorted(found, key=_order)


def _apply_rules(grammar: Grammar) -> list[Diagnostic]:
    """Every rule, wanted or not: ignoring a slip should not bring out its consequences."""
    rules, suppressions = all_rules(), analysis(Suppressions, grammar)
    pairs = [(r, f) for r in rules.values() if r.name != _LAST for f in r.check(grammar)]
    found = [diagnose(r.name, r.severity, f) for r, f in _causes(pairs, grammar)]
    found = [each for each in distrusting_errors(found) if not suppressions.silence(each)]
    unused = (diagnose(_LAST, rules[_LAST].severity, f) for f in rules[_LAST].check(grammar))
    return found + [each for each in list(unused) if not suppressions.silence(each)]


def _causes(pairs: list[tuple[Rule, Finding]], grammar: Grammar) -> list[tuple[Rule, Finding]]:
    """Leaves out repeats, and the findings that follow from another."""

    def place(span: Span, offset: int) -> tuple[int, int]:
        return id(span.source), offset

    unique = {(rule.name, f.span, f.message): (rule, f) for rule, f in pairs}
    pairs = sorted(unique.values(), key=lambda pair: place(pair[1].span, pair[1].span.start))
    starts = [place(finding.span, finding.span.start) for _, finding in pairs]
    is_kept = [True] * len(pairs)

    def drop_within(span: Span, cause: int | None) -> None:
        first, last = (bisect_left(starts, place(span, end)) for end in (span.start, span.end))
        for index in range(first, last):
            is_kept[index] &= index == cause or pairs[index][0].name == "syntax-error"

    for node in {fault.node.block.node for fault in grammar.syntax_faults} if pairs else ():
        if node:
            drop_within(node.span, None)
    for index, (_, finding) in enumerate(pairs):
        if finding.explains and is_kept[index]:
            drop_within(finding.explains, index)
    return list(compress(pairs, is_kept))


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
    """Checks a lexicon, a whole grammar, or one part in the light of its whole."""
    checker = Checker(settings, store)
    checker.add(path, options)
    return checker.diagnostics()


class Checker:
    """Checks files one after another. Each grammar is checked once, however often it comes up."""

    def __init__(
        self,
        settings: Settings | None = None,
        store: Store | None = None,
        neighbours: Iterable[str] = (),
    ) -> None:
        self._settings = settings
        self._store = store or Store()
        self._owners = Owners(self._store, neighbours)
        #: For each file, what each grammar that has it finds in it.
        self._found: dict[str, list[list[Diagnostic]]] = {}
        #: For each main file, the files of its grammar.
        self._checked: dict[str, list[str]] = {}
        #: The files whose findings are wanted.
        self.files: dict[str, None] = {}

    def add(self, path: str, options: LintOptions | None = None) -> None:
        """Raises AtnError if the file, or a file that the user gave for it, cannot be read."""
        key = file_key(path)
        if is_lexicon(path, self._store):
            if key not in self._found:
                self._found[key] = [check_lexicon(path, self._store, options)]
            self.files[key] = None
            return
        owners = self._owners.of(path)
        for main in owners or [path]:
            self._check(main, options)
        self.files.update(dict.fromkeys([key] if owners else self._checked[key]))

    def _check(self, main: str, options: LintOptions | None) -> None:
        if file_key(main) not in self._checked:
            with collector_paused():
                grammar = load_grammar(main, self._settings, self._store)
                found = check_grammar(grammar, options)
            sources = [d.source for d in grammar.documents + grammar.lexicon_documents]
            self._checked[file_key(main)] = keys = [file_key(each.path) for each in sources]
            for key, source in zip(keys, sources, strict=True):
                own = [each for each in found if each.span.source is source]
                self._found.setdefault(key, []).append(own)

    def diagnostics(self) -> list[Diagnostic]:
        found = [each for key in self.files for each in agreed(self._found.get(key, []))]
        return sorted(found, key=_order)


def agreed(verdicts: list[list[Diagnostic]]) -> list[Diagnostic]:
    """What one grammar leaves unused in a shared part, another may use; but any error counts."""
    votes: dict[object, list[Diagnostic]] = {}
    for verdict in verdicts:
        for each in verdict:
            place = (each.rule, each.span.start, each.span.end)
            votes.setdefault(place if len(verdicts) > 1 else id(each), []).append(each)
    return [
        first
        for first, *others in votes.values()
        if first.severity is Severity.ERROR or len(others) + 1 >= len(verdicts)
    ]


def _order(diagnostic: Diagnostic) -> tuple[str, int, int, str]:
    return diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.rule
