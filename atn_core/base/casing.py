"""Changes of case that lose nothing, so that different words stay different."""

from functools import cache
from unicodedata import normalize

# Each is another shape of a small letter, with which it shares a capital.
_OTHER_SHAPES = "ςſµϐϑϕϖϰϱϵ"


def upcase(text: str) -> str:
    """In capitals, but for letters such as ß and dotless i, whose capitals spell other letters."""
    return text.upper() if text.isascii() else normalize("NFC", "".join(map(_capital, text)))


def downcase(text: str) -> str:
    """In small letters, but for İ, which would turn into another letter."""
    if text.isascii():
        return text.lower()
    return normalize("NFC", "İ".join(part.lower() for part in text.split("İ")))


@cache
def _capital(letter: str) -> str:
    small = downcase(letter)
    capital = small.upper()
    return capital if downcase(capital) == small or small in _OTHER_SHAPES else small
