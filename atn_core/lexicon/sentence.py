"""Turns a sentence into words: splitting, compounds, substitutes and the punctuation checker."""

import re
from collections.abc import Iterable, Sequence
from unicodedata import category

from atn_core.errors import LimitError
from atn_core.lexicon.formats import MULTI_START
from atn_core.lexicon.lexicon import Lexeme, Lexicon, by_category
from atn_core.lexicon.words import Word, end_of_input
from atn_core.limits import MAX_SENTENCE_CHARACTERS, MAX_WORDS
from atn_core.lisp.values import Value
from atn_core.syntax.atoms import fold, tidy

_PLAIN_SPELLING = str.maketrans(
    {"“": '"', "”": '"', "‐": "-", "‑": "-", "\u200b": " ", "\ufeff": None, "\u00ad": None}
    | {"ʼ": "'", "−": "-", "\u2060": None, "\u200e": None, "\u200f": None}
    | {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
)
_SNEPS_MARKS = r",:;.!?()\[\]{}'`/\#^|"
_SNEPS_TOKEN = re.compile(rf'"[^"]*"|(?:[^\s"\\{_SNEPS_MARKS}]+|\\.)+|\S')
_NUMERIC = re.compile(r"[-+.]?[0-9][0-9.,/]*")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f]")
_MOST_PARTS_IN_A_WORD = 12
_REMEMBERED_PIECES = 20_000


class SentenceReader:
    """`literals` are the words that arcs name, which stay whole like those in the lexicon."""

    def __init__(self, lexicon: Lexicon, literals: Iterable[str] = ()) -> None:
        self.lexicon = lexicon
        self._literals = {fold(literal) for literal in literals}
        self._pieces: dict[str, tuple[Lexeme, ...]] = {}
        self._version = lexicon.version

    def knows(self, text: str) -> bool:
        return self.lexicon.lookup(text).is_known or fold(text) in self._literals

    def read(self, sentence: str) -> tuple[Word, ...]:
        """The readings of the first word."""
        return self.link(self.split(sentence))

    def split(self, sentence: str) -> list[Lexeme]:
        if len(sentence) > MAX_SENTENCE_CHARACTERS:
            raise LimitError(
                f"the sentence is past the limit of {MAX_SENTENCE_CHARACTERS:,} characters"
            )
        if not sentence.isascii():
            sentence = tidy(sentence).translate(_PLAIN_SPELLING)
        if self.lexicon.keeps_case:
            lexemes = self._split_as_sneps(sentence)
        else:
            if self._version != self.lexicon.version or len(self._pieces) > _REMEMBERED_PIECES:
                self._version = self.lexicon.version
                self._pieces.clear()
            lexemes = []
            for piece in sentence.split():
                lexemes += self._pieces.get(piece) or self._split_piece(piece)
        if len(lexemes) > MAX_WORDS:
            raise LimitError(f"the sentence is past the limit of {MAX_WORDS:,} words")
        return lexemes

    def _split_as_sneps(self, sentence: str) -> list[Lexeme]:
        tokens = _SNEPS_TOKEN.findall(sentence)
        if '"' in sentence or "\\" in sentence:
            tokens = [part for token in tokens for part in _unquote(token)]
        lookup = self.lexicon.lookup
        lexemes = [lookup(token) for token in tokens[: MAX_WORDS + 1]]
        if lexemes and not lexemes[0].is_known:
            lowered = lookup(tokens[0][0].lower() + tokens[0][1:])
            lexemes[0] = lowered if lowered.is_known else lexemes[0]
        return lexemes

    def _split_piece(self, piece: str) -> tuple[Lexeme, ...]:
        """The longest known stretches stay whole; other punctuation stands alone."""
        parts = _parts(piece if piece.isprintable() else _CONTROLS.sub("", piece))
        if len(parts) > MAX_WORDS:
            raise LimitError(f"the sentence is past the limit of {MAX_WORDS:,} words")
        texts, start = [], 0
        while start < len(parts):
            ends = range(min(len(parts), start + _MOST_PARTS_IN_A_WORD), start + 1, -1)
            end = next((e for e in ends if self._is_whole(parts, start, e)), start + 1)
            # The punctuation checker reads TAIL-NUMBER as TAIL NUMBER, unless `-` is a word.
            joins = 0 < start < len(parts) - 1 and parts[start - 1 : start + 2 : 2] != ["-", "-"]
            if not (joins and parts[start:end] == ["-"] and not self.knows("-")):
                texts.append("".join(parts[start:end]))
            start = end
        if self.knows(piece):
            texts = [piece]
        lexemes = self._pieces[piece] = tuple(map(self.lexicon.lookup, texts))
        return lexemes

    def _is_whole(self, parts: list[str], start: int, end: int) -> bool:
        text = "".join(parts[start:end])
        if not self.knows(text):
            return False
        if not _NUMERIC.fullmatch(text):
            return True
        # In 5-10 the hyphen is no sign, and 12/25/1973 and 1.2.3 hold no fractions.
        before, after = "".join(parts[max(0, start - 2) : start]), "".join(parts[end : end + 2])
        if text[0] in "+-.":
            return not (before[-1:].isalnum() or before.endswith(text[0]))
        mark = parts[end - 2]
        return not (
            (before.endswith(mark) and before[:-1].isdigit())
            or (after.startswith(mark) and after[1:].isdigit())
        )

    def link(self, lexemes: Sequence[Lexeme], start: int = 0) -> tuple[Word, ...]:
        """The readings of the first of `lexemes`, whose position is `start`."""
        position = start + len(lexemes)
        following: tuple[Word, ...] = (end_of_input(position),)
        after: list[tuple[Word, ...]] = []
        for lexeme in reversed(lexemes):
            position -= 1
            after.append(following)
            word = Word(lexeme, position, following)
            if lexeme.compounds or lexeme.substitutes:
                following = (*self._other_readings(word, after), word)
            else:
                following = (word,)
            if MULTI_START in word.senses and self.lexicon.keeps_case:
                self._add_phrases(word)
        return following

    def _other_readings(self, word: Word, after: list[tuple[Word, ...]]) -> list[Word]:
        """`after[-n]` holds the readings of the nth word after this one."""
        readings, length = self._compounds(word, after), len(after)
        for phrase in word.lexeme.substitutes:
            for index in reversed(range(len(phrase))):
                part = Word(self._replacement(phrase[index]), word.position, after[-1])
                # In "weren't ready", the NOT that was put in may begin a compound.
                after.append((*self._compounds(part, after), part) if index else (part,))
            readings += after[-1]
            del after[length:]
        return readings

    def _compounds(self, word: Word, after: list[tuple[Word, ...]]) -> list[Word]:
        return [
            Word(self._replacement(compound.result), word.position, after[-len(compound.rest) - 1])
            for compound in word.lexeme.compounds
            if len(compound.rest) < len(after)
            and all(
                self._matches(after[-offset][-1].value, options)
                for offset, options in enumerate(compound.rest, 1)
            )
        ]

    def _matches(self, value: Value, options: tuple[str, ...]) -> bool:
        if self.lexicon.keeps_case:
            return any(fold(option) == fold(value) for option in options)
        return any(self.lexicon.lookup(option).value == value for option in options)

    def _replacement(self, text: str) -> Lexeme:
        return self.lexicon.lookup(text.lower() if self.lexicon.keeps_case else text)

    def _add_phrases(self, word: Word) -> None:
        words = zip(range(_MOST_PARTS_IN_A_WORD), word.next[-1].remaining(), strict=False)
        following = [after.value for _, after in words]
        word.senses = by_category(self.lexicon.senses_with_phrases(word.lexeme, following))


def _parts(piece: str) -> list[str]:
    """Runs of letters and digits, and each punctuation mark by itself."""
    if piece.isalnum():
        return [piece]
    parts, start = [], 0
    for index, character in enumerate(piece):
        if category(character)[0] in "PS" and character != "_":
            parts += [piece[start:index], character]
            start = index + 1
    return [part for part in [*parts, piece[start:]] if part]


def _unquote(token: str) -> list[str]:
    if len(token) > 1 and token[0] == '"':
        return [part for part in ('"', token[1:-1], '"') if part]
    return [re.sub(r"\\(.)", r"\1", token)]
