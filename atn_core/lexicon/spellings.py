"""Spellings that leave a letter open: KIR is kir or kır, STRASSE is Straße, t'iis is tʼiis."""

from atn_core.syntax.atoms import fold, plain

#: What stands for each of these letters in capitals, or on a keyboard that lacks it.
_STAND_INS = str.maketrans(
    {"İ": "I", "ʼ": "'", "ʻ": "'"} | dict(zip("ΆΈΉΊΌΎΏ", "ΑΕΗΙΟΥΩ", strict=True)) | {"\u0301": ""}
)


def outline(word: str) -> str:
    """The same for all words that might be spellings of one another, and for some others."""
    return word.upper() if word.isascii() else fold(word).upper().translate(_STAND_INS)


def may_spell(typed: str, written: str, either_way: bool) -> bool:
    """Whether two words of one outline differ only where `typed` has a stand-in for a letter.

    With `either_way`, `written` may have the stand-ins, as in a lexicon that is all in capitals.
    """
    return all(
        fold(ours) == fold(theirs)
        or {ours, theirs} == {"i", "İ"}
        or (ours == stand_in and theirs != "İ")
        or (either_way and theirs == stand_in and ours != "İ")
        for ours, theirs, stand_in in zip(
            _aligned(typed), _aligned(written), outline(typed), strict=False
        )
    )


def _aligned(word: str) -> str:
    """With a letter for each of its outline's, so ß twice."""
    return "".join(letter * len(outline(letter)) for letter in plain(word))
