"""Spelling in messages: the name that a misspelt one was meant to be, plurals and articles."""

import re
from collections.abc import Iterable, Sequence

# A name without vowels is spelt out, so that it is "an NP" but "a PP".
_AN = re.compile(r"[AEIOU]|[FHLMNRSX][^AEIOUY]*$")


def closest(name: str, known: Iterable[str], most: int = 1) -> list[str]:
    """Up to `most` of the known names that are a slip or two away from `name`, best first."""
    wanted = name.upper()
    letters = set(wanted)
    allowed = 1 if len(wanted) <= 4 else 2 if len(wanted) <= 9 else 3
    ranked = []
    for candidate in known:
        if abs(len(candidate) - len(wanted)) > allowed or candidate == name:
            continue
        folded = candidate.upper()
        if len(letters.difference(folded)) > allowed:
            continue
        distance = _distance(wanted, folded, allowed)
        if distance <= allowed and distance < max(len(wanted), len(folded)):
            ranked.append((distance, len(letters.symmetric_difference(folded)), candidate))
            if len(ranked) >= most:
                # Nothing further away than the worst of these can be among the best.
                ranked = sorted(ranked)[:most]
                allowed = ranked[-1][0]
    return [candidate for *_, candidate in sorted(ranked)[:most]]


def did_you_mean(names: Sequence[object]) -> str:
    return f"; did you mean {names[0]}?" if names else ""


def article(name: str) -> str:
    return f"{'an' if _AN.match(name) else 'a'} {name}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _distance(first: str, second: str, allowed: int) -> int:
    """Insertions, deletions, changes and swaps, counted no further than `allowed` + 1."""
    shared = 0
    for left, right in zip(first, second, strict=False):
        if left != right:
            break
        shared += 1
    first, second = first[shared:], second[shared:]
    if not first or not second:
        return len(first) + len(second)
    if allowed == 0 or abs(len(first) - len(second)) > allowed:
        return allowed + 1
    edits = [(first[1:], second[1:]), (first[1:], second), (first, second[1:])]
    if first[:2] == second[1::-1]:
        edits.append((first[2:], second[2:]))
    return 1 + min(_distance(left, right, allowed - 1) for left, right in edits)
