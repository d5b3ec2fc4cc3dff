"""What `atn-check` does once its arguments are read."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import NamedTuple

from atn_core.cli.check_text import describe, summary, wants_colour
from atn_core.cli.terminal import one_line, say, warn
from atn_core.errors import AtnError
from atn_core.limits import MAX_FILE_BYTES
from atn_core.lint.diagnostic import Diagnostic, Severity
from atn_core.lint.options import LintOptions, lint_options
from atn_core.lint.registry import all_rules, rule_named
from atn_core.lint.runner import Checker
from atn_core.project.loader import settings_from
from atn_core.project.settings import named_encoding
from atn_core.project.store import Store
from atn_core.syntax.files import decode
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
        #: What could not be checked, each said once.
        self._failures: dict[str, None] = {}
        self._options: dict[str, LintOptions] = {}
        self._piped: Source | None = None
        self._file_count = 0
        LintOptions().choosing(request.select, request.ignore)  # a bad name stops all
        self._files: list[str] = []
        for path in request.paths or [_STANDARD_INPUT if request.stdin_filename else os.curdir]:
            try:
                self._files += self._files_at(path)
            except AtnError as error:
                self._failures[str(error)] = None

    def finish(self) -> int:
        request = self._request
        is_fixing = request.fix or request.unsafe_fixes
        found, fixed = self._fix() if is_fixing else (self._check(), 0)
        report = self._report(found, fixed)
        if is_fixing and self._piped:
            # Standard output carries the mended text, as a filter's does.
            text = self._store.source(self._piped.path).text
            sys.stdout.buffer.write(self._piped.mark + text.encode(self._piped.encoding, "replace"))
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
            name = self._request.stdin_filename or "<stdin>"
            if self._piped is None:
                data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
                self._piped = decode(name, data, named_encoding(name))
                self._store.set_text(name, self._piped.text)
            return [name]
        if not os.path.isdir(path):
            return [path]
        from atn_core.project.discovery import find_files

        return find_files([path], self._store)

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
            try:
                checker.add(file, self._options_for(file))
            except AtnError as error:
                self._failures[str(error)] = None
        self._file_count = len(checker.files)
        return checker.diagnostics()

    def _fix(self) -> tuple[list[Diagnostic], int]:
        from atn_core.lint.mending import mend

        found, texts, fixed = mend(self._check, self._store, self._request.unsafe_fixes)
        for source, text in texts.items():
            if self._piped is None:
                write_source(source, text)
        return found, fixed

    def _report(self, found: list[Diagnostic], fixed: int) -> str:
        if self._request.style != "text":
            from atn_core.cli.check_formats import FORMATS

            return FORMATS[self._request.style](found)
        if not self._file_count:
            return "" if self._failures else "Found no grammars or lexicons to check."
        colour = wants_colour()
        described = [describe(each, colour) for each in found]
        return "\n\n".join([*described, summary(found, self._file_count, fixed)])
