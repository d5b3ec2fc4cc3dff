"""The summary of a run, as a person reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from atn_core.base.escaping import columns
from atn_core.base.spelling import counted
from atn_core.corpus.runs import CHANGES
from atn_core.syntax.source import shared_ends

_Json: TypeAlias = dict[str, Any]
_ECHO, _CONTEXT = 70, 20
_FEW_PARSES = 5


def report_lines(summary: _Json, most_parses: int) -> Iterator[str]:
    unknown = [(f"{w['count']:,}", w["word"], w["place"]) for w in summary["unknown_words"]]
    average = 1000 * summary["seconds"] / max(1, summary["sentences"])
    slowest = [
        (f"{1000 * each['seconds']:,.0f} ms", each["place"], _cut(each["sentence"]))
        for each in summary["slowest"]
    ]
    sections = {
        "Coverage": _coverage(summary),
        "Ambiguity": _ambiguity(summary, most_parses) if most_parses > 1 else [],
        f"Slowest (the mean is {average:,.1f} ms)": _table(slowest),
        f"Unknown words ({summary['different_unknown_words']:,} different)": _table(unknown),
        "Words most to blame": _suspects(summary["suspect_words"]),
        "Pairs most to blame": _suspects(summary["suspect_pairs"]),
        **(_changes(summary["changes"]) if "changes" in summary else {}),
    }
    for number, title in enumerate(filter(sections.get, sections)):
        yield from [""] * bool(number)
        yield title
        yield from (f"  {line}" for line in sections[title])


def _share(part: int, whole: int) -> str:
    """100% and 0% are kept for all and none."""
    percent = min(max(100 * part / max(1, whole), 0.1 * bool(part)), 100 - 0.1 * (part < whole))
    return f"{percent:.1f}%"


def _coverage(summary: _Json) -> list[str]:
    total, rejected = summary["sentences"], summary["rejected"]
    lines = [f"{summary['parsed']:,} of {counted(total, 'sentence')} parsed{_scores(summary)}"]
    if rejected:
        lines.append(f"{rejected:,} rejected, {summary['with_unknown_words']:,} with unknown words")
    for status, cause in (("limit", "a limit"), ("error", "an error")):
        lines += [f"{summary[status]:,} ended at {cause}"] * bool(summary[status])
    if len(summary["files"]) > 1:
        lines += [
            f"{path}: {each['parsed']:,} of {each['sentences']:,}{_scores(each)}"
            for path, each in summary["files"].items()
        ]
    return lines


def _scores(figures: _Json) -> str:
    text = f" ({_share(figures['parsed'], figures['sentences'])})"
    if "scored" in figures:
        text += f"; phrases {_share(figures['phrases_found'], figures['phrases'])}"
        text += f", right {_share(figures['right'], figures['scored'])}"
    return text


def _ambiguity(summary: _Json, most: int) -> list[str]:
    groups: dict[str, int] = {}
    for number, count in ((int(key), count) for key, count in summary["parses"].items()):
        if number == most:
            name = f"{most:,} or more parses"
        elif number < _FEW_PARSES or number == most - 1 == _FEW_PARSES:
            name = counted(number, "parse")
        else:
            name = f"{_FEW_PARSES} to {most - 1:,} parses"
        groups[name] = groups.get(name, 0) + count
    parsed = summary["parsed"]
    return _table([(f"{n:,}", f"({_share(n, parsed)})", name) for name, n in groups.items()])


def _suspects(suspects: list[_Json]) -> list[str]:
    return _table(
        [
            (f"{s['parsed']:,} of {s['sentences']:,} parsed", s["words"], s["place"])
            for s in suspects
        ]
    )


def _changes(changes: _Json) -> dict[str, list[str]]:
    counts = [f"{changes[kind]['total']:,} {kind}" for kind in CHANGES]
    counts += [f"{changes[kind]:,} {kind}" for kind in ("new", "gone") if changes[kind]]
    sections = {"Since the saved run": [", ".join(counts)]}
    for kind in CHANGES:
        lines = sections[kind.capitalize()] = []
        for change in changes[kind]["first"]:
            lines.append(f"{change['place']}: {change['sentence']}")
            if change["before"] and change["after"]:
                start = max(0, shared_ends(change["before"], change["after"])[0] - _CONTEXT)
                for mark, parse in (("-", change["before"]), ("+", change["after"])):
                    lines.append(f"  {mark} {'…' * bool(start)}{_cut(parse[start:])}")
        more = changes[kind]["total"] - len(changes[kind]["first"])
        lines += [f"and {more:,} more"] * bool(more)
    return sections


def _cut(text: str) -> str:
    return text[:_ECHO] + "…" * (len(text) > _ECHO)


def _table(rows: Sequence[tuple[str, str, str]]) -> list[str]:
    """A figure to the right, then two columns to the left."""
    figures, names = (max((columns(row[n]) for row in rows), default=0) for n in (0, 1))
    return [f"{a:>{figures}}  {b}{' ' * (names - columns(b))}  {c}" for a, b, c in rows]
