"""Integers in words, in Roman numerals and in any radix."""

_SMALL = (
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
)
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = ("thousand", "million", "billion", "trillion", "quadrillion", "quintillion")
_ORDINALS = {
    "one": "first",
    "two": "second",
    "three": "third",
    "five": "fifth",
    "eight": "eighth",
    "nine": "ninth",
    "twelve": "twelfth",
}
_ROMAN = {
    "M": 1000,
    "CM": 900,
    "D": 500,
    "CD": 400,
    "C": 100,
    "XC": 90,
    "L": 50,
    "XL": 40,
    "X": 10,
    "IX": 9,
    "V": 5,
    "IV": 4,
    "I": 1,
}
#: The first number that has no name here.
UNNAMED = 1000 ** (len(_SCALES) + 1)


def cardinal(number: int) -> str:
    if number < 0:
        return "negative " + cardinal(-number)
    if number < 20:
        return _SMALL[number]
    if number < 100:
        return _TENS[number // 10 - 2] + (f"-{_SMALL[number % 10]}" if number % 10 else "")
    scale = (len(str(number)) - 1) // 3
    many, rest = divmod(number, 1000**scale if scale else 100)
    words = f"{cardinal(many)} {_SCALES[scale - 1] if scale else 'hundred'}"
    return f"{words} {cardinal(rest)}" if rest else words


def ordinal(number: int) -> str:
    words = cardinal(number)
    last = words.replace("-", " ").rpartition(" ")[2]
    regular = last[:-1] + "ieth" if last.endswith("y") else last + "th"
    return words.removesuffix(last) + _ORDINALS.get(last, regular)


def roman(number: int, subtracts: bool) -> str:
    text = ""
    for letters, worth in _ROMAN.items():
        if subtracts or len(letters) == 1:
            times, number = divmod(number, worth)
            text += letters * times
    return text


def in_radix(number: int, digits: str) -> str:
    """The digits of a number that is not negative."""
    text = ""
    while number or not text:
        number, digit = divmod(number, len(digits))
        text = digits[digit] + text
    return text
