"""Turns a sentence into words: splitting, compounds, substitutes and the punctuation checker."""

import re
from collections.abc import Iterable, Sequence
from itertools import filterfalse, islice
from unicodedata import category

from atn_core.base.casing import downcase
from atn_core.base.errors import LimitError
from atn_core.base.limits import MAX_SENTENCE_CHARACTERS, MAX_WORDS
from atn_core.lexicon.formats import MULTI_START, word_text
from atn_core.lexicon.lexicon import Lexeme, Lexicon, by_category
from atn_core.lexicon.spellings import may_spell, outline
from atn_core.lexicon.tags import TREEBANK_SPELLINGS, TaggedSentence, TagMap, Token
from atn_core.lexicon.words import Word, end_of_input
from atn_core.lisp.values import Symbol, Value, sym
from atn_core.syntax.atoms import fold, plain

# A letter in many alphabets, which some people also type as an apostrophe.
_LETTER_APOSTROPHE = "ʼ"
# Typed as a hyphen between blanks.
_DASH = "–"
_SMALL = {"I": "iı", "İ": "i"}
_SNEPS_MARKS = r",:;.!?()\[\]{}'`/\#^|"
_SNEPS_TOKEN = re.compile(rf'"[^"]*"|(?:[^\s"\\{_SNEPS_MARKS}]+|\\.)+|\S')
_NUMERIC = re.compile(r"[-+.]?[0-9][0-9.,/]*")
_MARKED_PIECE = re.compile(r"(?<!\S)(?!\w++(?!\S))\S++")
_FIRST_WORD = re.compile(r"\s*(\w+)")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f]")
_MOST_PARTS_IN_A_WORD = 12
_DEEPEST_SUBSTITUTE = 5
_REMEMBERED_PIECES = 20_000


class SentenceReader:
    """`literals` are the words that arcs name, which stay whole like those in the lexicon."""

    def __init__(
        self, lexicon: Lexicon, literals: Iterable[str] = (), tags: TagMap | None = None
    ) -> None:
        self._tags = tags
        self._tokens: dict[Token, Lexeme] = {}
        self.lexicon = lexicon
        self._literals: set[str] = set()
        self._outlines: dict[str, list[str]] = {}
        for literal in dict.fromkeys(literals):
            self._literals.add(fold(literal))
            self._outlines.setdefault(outline(literal), []).append(literal)
        self._are_literals_ascii = all(map(str.isascii, self._literals))
        self._pieces: dict[str, tuple[Lexeme, ...]] = {}
        self._version = self._tokens_version = lexicon.version

    def knows(self, text: str) -> bool:
        return self.is_listed(text) or bool(self._respellings(text))

    def is_listed(self, text: str) -> bool:
        """Known in just these letters."""
        return self.lexicon.lookup(text).is_known or fold(text) in self._literals

    def _respellings(self, text: str) -> list[str]:
        is_plain = self._are_literals_ascii and not self.lexicon.has_outlines and text.isascii()
        if is_plain or self.lexicon.keeps_case:
            return []
        is_known = self.is_listed(text)
        words = self.lexicon.respellings(text, is_known)
        for word in self._outlines.get(outline(text), ()):
            if fold(word) != fold(text) and may_spell(text, word, not is_known):
                words.append(word)
        return words

    def word(self, text: str) -> Lexeme:
        """The word that `text` spells, with its rivals."""
        lexeme = self.lexicon.lookup(text)
        if words := self._respellings(text):
            others = map(self.lexicon.lookup, dict.fromkeys(map(fold, words)))
            first, *rivals = [lexeme, *others] if self.is_listed(text) else others
            return first._replace(rivals=tuple(rivals))
        is_number = type(lexeme.value) not in (Symbol, str)
        if is_number and text in self._literals and word_text(lexeme.value) != text:
            return lexeme._replace(value=sym(text))  # as `(wrd |007|)` asks
        if not self.lexicon.guesses:
            return lexeme
        if not self.is_listed(text):
            return self._guessed(text)
        from atn_core.lexicon.unknown import titled

        return titled(self.lexicon, text, lexeme) if text[0].isupper() else lexeme

    def _guessed(self, text: str, is_first: bool = False) -> Lexeme:
        from atn_core.lexicon.unknown import guessed

        return guessed(self.lexicon, text, is_first)

    def read(self, sentence: str) -> tuple[Word, ...]:
        """The readings of the first word."""
        return self.link(self.split(sentence))

    def split(self, sentence: str) -> list[Lexeme]:
        if len(sentence) > MAX_SENTENCE_CHARACTERS:
            raise LimitError(
                f"the sentence is past the limit of {MAX_SENTENCE_CHARACTERS:,} characters"
            )
        if self._tags and type(sentence) is TaggedSentence:
            return self._split_tagged(sentence.tokens, self._tags)
        self.lexicon.tagged = None
        if not sentence.isascii():
            sentence = plain(sentence).replace("\u200b", " ")
        lexemes = self._split_guessing(sentence) if self.lexicon.guesses else self._split(sentence)
        if len(lexemes) > MAX_WORDS:
            raise LimitError(f"the sentence is past the limit of {MAX_WORDS:,} words")
        return lexemes

    def _split_tagged(self, tokens: Sequence[Token], tags: TagMap) -> list[Lexeme]:
        if len(tokens) > MAX_WORDS:
            raise LimitError(f"the sentence is past the limit of {MAX_WORDS:,} words")
        if self._tokens_version != self.lexicon.version or len(self._tokens) > _REMEMBERED_PIECES:
            self._tokens_version, self._tokens = self.lexicon.version, {}
        lexemes = []
        by_value: dict[Value, Lexeme] = {}
        for token in tokens:
            if "HYPH" in token.tags and not self.knows(token.text):
                continue  # as in untagged text
            if token not in self._tokens:
                self._tokens[token] = tags.lexeme(self._word_of_treebank(token.text), token)
            lexemes.append(lexeme := self._tokens[token])
            senses = (*by_value.get(lexeme.value, lexeme).senses, *lexeme.senses)
            senses = tuple(dict.fromkeys(senses))
            by_value[lexeme.value] = lexeme._replace(senses=senses, by_category=by_category(senses))
        self.lexicon.tagged = by_value
        return lexemes

    def _word_of_treebank(self, text: str) -> Lexeme:
        spellings = (text := plain(text), TREEBANK_SPELLINGS.get(downcase(text)), downcase(text))
        return self.word(next((each for each in spellings if each and self.knows(each)), text))

    def _split(self, text: str, is_first: bool = True) -> list[Lexeme]:
        if self.lexicon.keeps_case:
            return self._split_as_sneps(text, is_first)
        if self._version != self.lexicon.version or len(self._pieces) > _REMEMBERED_PIECES:
            self._version = self.lexicon.version
            self._pieces.clear()
        lexemes: list[Lexeme] = []
        for piece in text.split():
            lexemes += self._pieces.get(piece) or self._split_piece(piece)
        return lexemes

    def _split_guessing(self, sentence: str) -> list[Lexeme]:
        """An unknown word of a declared shape stays whole, whatever marks are in it."""
        from atn_core.lexicon.unknown import shaped

        lexemes: list[Lexeme] = []
        done = 0
        for piece in islice(_MARKED_PIECE.finditer(sentence), MAX_WORDS):
            before, word, _ = shaped(self.lexicon, piece[0]) or ("", "", "")
            if word and not (self.knows(word) or self.knows(piece[0])):
                start = piece.start() + len(before)
                lexemes += [*self._split(sentence[done:start], not done), self._guessed(word)]
                done = start + len(word)
        lexemes += self._split(sentence[done:], not done)
        opening = _FIRST_WORD.match(sentence)
        if opening and not (lexemes[0].is_known or self.knows(opening[1])):
            first = self._guessed(opening[1], is_first=True)
            lexemes[0] = first if first.value == lexemes[0].value else lexemes[0]
        elif opening and lexemes[0].is_known and lexemes[0].guess:
            lexemes[0] = self.lexicon.lookup(opening[1])  # its capital shows nothing
        for lexeme in lexemes:
            if lexeme.guess:
                self.lexicon.note_guess(lexeme)
        return lexemes

    def _split_as_sneps(self, sentence: str, is_first: bool) -> list[Lexeme]:
        tokens = _SNEPS_TOKEN.findall(sentence)
        if '"' in sentence or "\\" in sentence:
            tokens = [part for token in tokens for part in _unquote(token)]
        if _LETTER_APOSTROPHE in sentence:
            tokens = [part for token in tokens for part in self._at_apostrophes(token)]
        lookup = self.lexicon.lookup
        lexemes = list(map(self.word if self.lexicon.guesses else lookup, tokens[: MAX_WORDS + 1]))
        if is_first and lexemes and not lexemes[0].is_known:
            initial, rest = tokens[0][0], tokens[0][1:]
            lowered = (lookup(each + rest) for each in _SMALL.get(initial, downcase(initial)))
            lexemes[0] = next((each for each in lowered if each.is_known), lexemes[0])
        return lexemes

    def _at_apostrophes(self, token: str) -> list[str]:
        if _LETTER_APOSTROPHE not in token or self.knows(token) or not self.knows("'"):
            return [token]
        return [part for part in re.split("(')", token.replace(_LETTER_APOSTROPHE, "'")) if part]

    def _split_piece(self, piece: str) -> tuple[Lexeme, ...]:
        if piece == "-" and not self.knows(piece) and self.knows(_DASH):
            return (self.word(_DASH),)
        text = piece if piece.isprintable() else _CONTROLS.sub("", piece)
        is_one = (piece.isascii() and piece.isalnum()) or self.knows(piece)
        is_one |= not self.lexicon.splits_punctuation
        texts = [piece] if is_one else self._stretches(_parts(text, _LETTER_APOSTROPHE))
        if _LETTER_APOSTROPHE in texts and not self.knows(_LETTER_APOSTROPHE):
            texts = self._stretches(_parts(text))
        lexemes = self._pieces[piece] = tuple(map(self.word, texts))
        return lexemes

    def _stretches(self, parts: list[str]) -> list[str]:
        """The longest known stretches stay whole; other punctuation stands alone."""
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
        return texts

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
            for rival in lexeme.rivals:
                other = Word(rival, position, word.next)
                following = (*self._other_readings(other, after), other, *following)
            if MULTI_START in word.senses and self.lexicon.keeps_case:
                self._add_phrases(word)
        return following

    def _other_readings(self, word: Word, after: list[tuple[Word, ...]]) -> list[Word]:
        """`after[-n]` holds the readings of the nth word after this one."""
        if self.lexicon.expands_substitutes:
            return self._expansions(word, after, (word.value,))
        readings, length = self._compounds(word, after), len(after)
        for phrase in word.lexeme.substitutes:
            for index in reversed(range(len(phrase))):
                part = Word(self._replacement(phrase[index]), word.position, after[-1])
                # In "weren't ready", the NOT that was put in may begin a compound.
                after.append((*self._compounds(part, after), part) if index else (part,))
            readings += after[-1]
            del after[length:]
        return readings

    def _expansions(
        self, word: Word, after: list[tuple[Word, ...]], replaced: tuple[Value, ...]
    ) -> list[Word]:
        readings: list[Word] = []
        length = len(after)
        for phrase in word.lexeme.substitutes if len(replaced) <= _DEEPEST_SUBSTITUTE else ():
            for text in reversed(phrase):
                part = Word(self._replacement(text), word.position, after[-1])
                is_new = part.value not in replaced
                others = self._expansions(part, after, (*replaced, part.value)) if is_new else []
                after.append((*others, part))
            readings += after[-1]
            del after[length:]
        return readings + self._compounds(word, after)

    def _compounds(self, word: Word, after: list[tuple[Word, ...]]) -> list[Word]:
        readings = []
        for compound in word.lexeme.compounds:
            offset = 1
            for options in compound.rest:
                if not (length := self._length_matched(options, after, offset)):
                    break
                offset += length
            else:
                result = self._replacement(compound.result)
                readings.append(Word(result, word.position, after[-offset]))
        return readings

    def _length_matched(
        self, options: tuple[str, ...], after: list[tuple[Word, ...]], offset: int
    ) -> int:
        """How many words from `after[-offset]` on spell one of a compound's options."""
        if offset >= len(after):
            return 0
        if self._matches(after[-offset][-1].lexeme, options):
            return 1
        # With no entry of its own, the u.s. of a compound has been split like any other text.
        for option in filterfalse(str.isalnum, options):
            tagged = self.lexicon.tagged
            parts = [lexeme.value for lexeme in self.split(option)]
            self.lexicon.tagged = tagged
            ahead = range(offset, min(offset + len(parts), len(after)))
            if parts == [after[-index][-1].value for index in ahead]:
                return len(parts)
        return 0

    def _matches(self, lexeme: Lexeme, options: tuple[str, ...]) -> bool:
        if self.lexicon.keeps_case:
            return any(fold(option) == fold(lexeme.value) for option in options)
        for option in options:
            if self.lexicon.lookup(option).value == lexeme.value:
                return True
        return bool(lexeme.rivals) and any(self._matches(each, options) for each in lexeme.rivals)

    def _replacement(self, text: str) -> Lexeme:
        return self.lexicon.lookup(downcase(text) if self.lexicon.keeps_case else text)

    def _add_phrases(self, word: Word) -> None:
        words = zip(range(_MOST_PARTS_IN_A_WORD), word.next[-1].remaining(), strict=False)
        following = [after.value for _, after in words]
        word.senses = by_category(self.lexicon.senses_with_phrases(word.lexeme, following))


def _parts(piece: str, marks: str = "") -> list[str]:
    """Runs of letters and digits, and by itself each punctuation mark and each of `marks`."""
    parts, start = [], 0
    for index, character in enumerate(piece):
        if (category(character)[0] in "PS" and character != "_") or character in marks:
            parts += [piece[start:index], character]
            start = index + 1
    return [part for part in [*parts, piece[start:]] if part]


def _unquote(token: str) -> list[str]:
    if len(token) > 1 and token[0] == '"':
        return [part for part in ('"', token[1:-1], '"') if part]
    return [re.sub(r"\\(.)", r"\1", token)]
