from collections.abc import Iterator

from atn_core.lexicon.entries import Entry
from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.fixes import remove, where
from atn_core.lint.registry import rule
from atn_core.lisp.printer import show
from atn_core.model.grammar import Grammar


@rule("duplicate-entry", Severity.WARNING)
def duplicate_entry(grammar: Grammar) -> Iterator[Finding]:
    """A lexicon defines the same sense of a word twice.

    Entries that give a word different categories, roots or features add up, and are left alone. In
    a SNePS lexicon any second entry is reported, because it replaces the first.

    Bad:

    ```lisp
    (defw plane n -s)
    (defw plane n -s)
    ```

    Good:

    ```lisp
    (defw plane n -s)
    (defw plane v s-d)
    ```
    """
    for dictionary in grammar.dictionaries:
        if len(dictionary.index) < len(dictionary.entries):
            for entries in dictionary.index.values():
                if len(entries) > 1:
                    yield from _repeats(entries)


def _repeats(entries: list[Entry]) -> Iterator[Finding]:
    seen: dict[object, Entry] = {}
    for entry in entries:
        earlier = [seen.setdefault(key, entry) for key in _keys(entry)]
        first = next((each for each in earlier if each.node is not entry.node), None)
        if first is None or first.node is None or entry.node is None:
            continue
        message = f"{entry.word} is already defined on {where(first.node, entry.node)}"
        # A SNePS entry replaces all before it, so even a copy may be undoing one in between.
        is_copy = first.node.text == entry.node.text and (len(entries) == 2 or not entry.is_exact)
        if entry.is_exact and not is_copy:
            message += "; this entry replaces that one"
        # Likewise a feature's last value is the one that counts.
        restores = any(
            name in other.features and show(other.features[name]) != show(value)
            for name, value in entry.features.items()
            for other in entries
        )
        fix = remove("Remove this entry", entry.node.span, is_safe=is_copy and not restores)
        yield Finding(entry.node.span, message, (fix,))


def _keys(entry: Entry) -> list[object]:
    if entry.is_exact:
        return [entry.word]
    senses = [
        (each.category, each.root, frozenset((k, show(v)) for k, v in each.features.items()))
        for each in entry.readings
    ]
    return [*senses, *entry.substitutes, *entry.compounds]
