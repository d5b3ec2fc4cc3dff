import re
from collections.abc import Iterator

from atn_core.lint.diagnostic import Finding, Severity
from atn_core.lint.registry import rule
from atn_core.model.grammar import Grammar
from atn_core.syntax.files import NAME_THE_ENCODING
from atn_core.syntax.source import Source, Span

# What Western text does not have: a word with no plain letter, or a sign among letters.
_ODD = r"[^\0-\xa0«»‘’“”„–—…]"
_GARBLED = re.compile(
    rf"(?<![A-Za-z])({_ODD})(?!\1)[^\0-\xa0]{{2,40}}+(?<={_ODD})(?![A-Za-z])"
    r"|(?<![A-Za-zÀ-ÿ])[A-Za-zÀ-ÿ]++(?:[³¹¿±¶¼¾£¥¯]++[a-z]|(?<=[a-z])[ŽŠ‚ˆƒ])[^\W\d]*"
)
# Text that is Unicode may hold anything, so there only a whole word that heads an entry counts.
_GARBLED_ENTRY = re.compile(r'[(\[](?i:defw |dw )?"?([À-ÖØ-öø-ÿ]{3,}+|\ufffd++)[" ]')


@rule("unknown-encoding", Severity.WARNING)
def unknown_encoding(grammar: Grammar) -> Iterator[Finding]:
    """A file's words are garbled, because it was read in the wrong encoding.

    A file does not say which code page it was saved in, so one that is not Unicode is taken for
    Windows-1252. Save it as UTF-8, or name the code page in atn.toml, as in
    `encoding = "windows-1251"`. An editor needs to be told too.

    Bad:

    ```lisp
    (defw êîò n *)
    ```

    Good:

    ```lisp
    (defw кот n *)
    ```
    """
    for document in (*grammar.documents, *grammar.lexicon_documents):
        if finding := _garbled(document.source):
            yield finding


def _garbled(source: Source) -> Finding | None:
    if source.is_guessed and (match := _GARBLED.search(source.text)):
        problem = f"this file is not UTF-8, and as Windows-1252 it has {match[0][:40]}"
        return Finding(Span(source, *match.span()), f"{problem}; {NAME_THE_ENCODING}")
    if not source.text.isascii() and (match := _GARBLED_ENTRY.search(source.text)):
        problem = f"{match[1][:40]} looks garbled: was this file opened in the wrong encoding?"
        return Finding(Span(source, *match.span(1)), problem)
    return None
