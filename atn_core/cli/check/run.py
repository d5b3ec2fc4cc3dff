"""What `atn-check` does once its arguments are read."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.cli.check.text import describe, summary
from atn_core.cli.streams import read_standard_input
from atn_core.cli.terminal import one_line, say, wants_colour, warn
from atn_core.lint.diagnostic import Diagnostic, Severity
from atn_core.lint.options import LintOptions, lint_options
from atn_core.lint.registry import all_rules, rule_named
from atn_core.lint.runner import Checker
from atn_core.project.loader import settings_from
from atn_core.project.settings import named_encoding
from atn_core.project.store import Store
from atn_core.syntax.source import Source
from atn_core.syntax.writing import write_source

_STANDARD_INPUT = "-"


class Request(NamedTuple):
    paths: Sequence[str] = ()
    style: str = "text"
    lexicons: Sequence[str] = ()
    dialect: str | None = None
    strict: bool = False
    fix: bool = False
    unsafe_fixes: bool = False
    select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    explain: str | None = None
    stdin_filename: str | None = None


def run_check(request: Request) -> int:
    return _explain(request.explain) if request.explain else _Run(request).finish()


def _explain(name: str) -> int:
    if name.lower() == "all":
        for rule in sorted(all_rules().values(), key=lambda rule: (rule.severity, rule.name)):
            say(f"{rule.name:23} {rule.severity:8} {rule.summary}")
    else:
        rule = rule_named(name)
        say(f"# {rule.name} ({rule.severity})\n\n{rule.doc}")
    return 0


class _Run:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._store = Store()
        #: What could not be checked, each said once, with the file that it first came up in.
        self._failures: dict[str, str | None] = {}
        self._options: dict[str, LintOptions] = {}
        self._piped: Source | None = None
        self._piped_name = request.stdin_filename or "<stdin>"
        self._file_count = 0
        LintOptions().choosing(request.select, request.ignore)  # a bad name stops all
        self._files: list[str] = []
        paths = request.paths or [_STANDARD_INPUT if request.stdin_filename else os.curdir]
        for path in paths:
            with self._going_on(self._piped_name if path == _STANDARD_INPUT else None):
                self._files += self._files_at(path)
        if not self._files and not self._failures:
            with self._going_on(None):
                if request.strict or any(lint_options(path).strict for path in paths):
                    raise AtnError(f"found no grammars or lexicons to check in {', '.join(paths)}")

    @contextmanager
    def _going_on(self, file: str | None) -> Iterator[None]:
        try:
            yield
        except AtnError as error:
            self._failures.setdefault(str(error), file)

    def finish(self) -> int:
        request = self._request
        is_fixing = request.fix or request.unsafe_fixes
        found, fixed = self._fix() if is_fixing else (self._check(), 0)
        report = self._report(found, fixed)
        if is_fixing and self._piped:
            # Standard output carries the mended text, as a filter's does.
            text = self._store.source(self._piped.path).text
            sys.stdout.buffer.write(self._piped.mark + text.encode(self._piped.encoding, "replace"))
            sys.stdout.flush()
            print(report, file=sys.stderr)
        elif report:
            print(report)
        for failure in self._failures:
            warn(f"error: {one_line(failure)}")
        if self._failures:
            return 2
        return int(any(each.severity is Severity.ERROR or self._is_strict(each) for each in found))

    def _files_at(self, path: str) -> list[str]:
        if path == _STANDARD_INPUT:
            name = self._piped_name
            if self._piped is None:
                self._piped = read_standard_input(name, named_encoding(name))
                self._store.set_text(name, self._piped.text)
            return [name]
        if not os.path.isdir(path):
            return [path]
        from atn_core.project.discovery import find_files

        return find_files([path], self._store, self._failures)

    def _options_for(self, file: str) -> LintOptions:
        folder, request = os.path.dirname(file), self._request
        if folder not in self._options:
            self._options[folder] = lint_options(file).choosing(request.select, request.ignore)
        return self._options[folder]

    def _is_strict(self, diagnostic: Diagnostic) -> bool:
        return self._request.strict or self._options_for(diagnostic.file).strict

    def _check(self) -> list[Diagnostic]:
        settings = settings_from(self._request.lexicons, self._request.dialect)
        checker = Checker(settings, self._store, self._files)
        for file in self._files:
            with self._going_on(file):
                checker.add(file, self._options_for(file))
        self._file_count = len(checker.files)
        return checker.diagnostics()

    def _fix(self) -> tuple[list[Diagnostic], int]:
        from atn_core.lint.apply_fixes import mend

        found, texts, fixed = mend(self._check, self._store, self._request.unsafe_fixes)
        if self._piped:
            return found, fixed
        unwritten = set(texts)
        for source, text in texts.items():
            with self._going_on(source.path):
                write_source(source, text)
                unwritten.remove(source)
        for source in unwritten:
            self._store.forget(source.path)
        left = self._check() if unwritten else found
        return left, max(0, fixed - len(left) + len(found)) if len(unwritten) < len(texts) else 0

    def _report(self, found: list[Diagnostic], fixed: int) -> str:
        if self._request.style != "text":
            from atn_core.cli.check.formats import format_report

            return format_report(self._request.style, found, self._failures)
        if not self._file_count:
            return "" if self._failures else "Found no grammars or lexicons to check."
        colour = wants_colour()
        described = [describe(each, colour) for each in found]
        return "\n\n".join([*described, summary(found, self._file_count, fixed)])
