"""Which rules apply, as the caller and the `[lint]` table of atn.toml say."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from atn_core.base.errors import AtnError
from atn_core.lint.registry import all_rules, rule_named
from atn_core.project.settings import find_config, hint

_LISTS = ("select", "ignore")


class LintOptions(NamedTuple):
    #: The only rules to apply; empty for all.
    select: frozenset[str] = frozenset()
    ignore: frozenset[str] = frozenset()
    #: Warnings fail the check too.
    strict: bool = False

    def enables(self, rule: str) -> bool:
        return rule not in self.ignore and (not self.select or rule in self.select)

    def choosing(self, select: Iterable[str] = (), ignore: Iterable[str] = ()) -> LintOptions:
        """A selection replaces this one; ignored rules add up. Raises AtnError on a bad name."""
        selected, ignored = _rule_names(select), _rule_names(ignore)
        return self._replace(
            select=selected or self.select, ignore=(self.ignore - selected) | ignored
        )


def _rule_names(texts: Iterable[str]) -> frozenset[str]:
    names = {name for text in texts for name in text.lower().replace(",", " ").split()}
    return frozenset(all_rules() if "all" in names else (rule_named(n).name for n in sorted(names)))


def lint_options(path: str) -> LintOptions:
    """From the atn.toml nearest to a file or folder. Raises AtnError if that is faulty."""
    config = find_config(path)
    if config is None:
        return LintOptions()
    table = dict(config.lint)
    strict = table.pop("strict", False)
    try:
        if not isinstance(strict, bool):
            raise AtnError("strict must be true or false")
        lists = {key: _texts(key, value) for key, value in table.items()}
        options = LintOptions(strict=strict)
        return options.choosing(lists.get("select", ()), lists.get("ignore", ()))
    except AtnError as error:
        raise AtnError(f"{config.path}: in [lint], {error}") from None


def _texts(key: str, value: object) -> tuple[str, ...]:
    if key not in _LISTS:
        raise AtnError(f"no setting is named {key}{hint(key, [*_LISTS, 'strict'])}")
    values = value if isinstance(value, list) else [value]
    if not all(isinstance(each, str) for each in values):
        raise AtnError(f"{key} must be a list of texts in quotes")
    return tuple(map(str, values))
