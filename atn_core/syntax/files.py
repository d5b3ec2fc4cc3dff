"""The one place where bytes become text."""

import codecs
import os
import re
import stat

from atn_core.base.errors import AtnError, NotTextError
from atn_core.base.limits import MAX_FILE_BYTES
from atn_core.syntax.source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_PADDING = "".join(map(chr, range(33)))
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
NAME_THE_ENCODING = (
    'save it as UTF-8, or name its encoding in atn.toml, as in encoding = "windows-1251"'
)


def read_source(path: str, code_page: str | None = None) -> Source:
    try:
        # A pipe or a device could block for ever.
        if not stat.S_ISREG(mode := os.stat(path).st_mode):
            kind = "a folder" if stat.S_ISDIR(mode) else "not a regular file"
            raise AtnError(f"cannot read {path}: it is {kind}")
        with open(path, "rb") as file:
            return decode(path, file.read(MAX_FILE_BYTES + 1), code_page)
    except (OSError, ValueError) as error:
        raise AtnError(f"cannot read {path}: {reason_of(error)}") from None


def decode(path: str, data: bytes, code_page: str | None = None) -> Source:
    """Takes UTF-8, UTF-16 and UTF-32 as marked or evident, and anything else as `code_page`."""
    mark, encoding = next(((m, e) for m, e in _MARKS if data.startswith(m)), (b"", _guess(data)))
    if len(data) > MAX_FILE_BYTES:
        if _is_binary(data[len(mark) : 8000].decode(encoding, "replace")):
            raise _not_text(path)
        raise AtnError(f"{path} is past the limit of {MAX_FILE_BYTES // 2**20} MB a file")
    data = data[len(mark) :]
    if encoding.startswith("utf-16") and len(data) % 2 and data.endswith(b"\x1a"):
        data = data[:-1]  # DOS's COPY adds one byte, whatever the encoding
    if code_page and not mark and encoding == "utf-8" and data.isascii():
        encoding = code_page  # for what may be added to the file
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if _is_binary(data.decode(encoding, "replace")):
            raise _not_text(path) from None
        if path.lower().endswith(".dic") and not re.search(rb"[(\[;]", data[:2000]):
            # Spelling dictionaries come in every code page.
            return Source(path, data.decode("latin-1"), "latin-1", mark)
        if mark or encoding not in ("utf-8", code_page) or _is_partly_utf8(data, code_page):
            may_be_named = encoding == "utf-8" and not (mark or code_page or path.endswith(".toml"))
            raise AtnError(
                f"{_bad_byte(path, error, encoding)}, as the rest of the file is; "
                + (NAME_THE_ENCODING if may_be_named else "save the file again as UTF-8")
            ) from None
        return _in_code_page(path, data, code_page)
    if _is_binary(text):
        raise _not_text(path)
    return Source(path, text, encoding, mark)


def _is_partly_utf8(data: bytes, code_page: str | None) -> bool:
    """A code page makes a few sequences that are UTF-8 by chance, but never most of them."""
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good > 2 * bad + 1 or (not code_page and bool(_UTF8_SEQUENCE.search(data)))


def _in_code_page(path: str, data: bytes, code_page: str | None) -> Source:
    encoding = code_page or "cp1252"
    try:
        source = Source(path, data.decode(encoding), encoding)
    except UnicodeDecodeError as error:
        if code_page:
            problem = f"{_bad_byte(path, error, encoding)}, the encoding that atn.toml names"
        else:
            problem = f"{path} is not UTF-8, UTF-16 or Windows-1252; {NAME_THE_ENCODING}"
        raise AtnError(problem) from None
    source.is_guessed = code_page is None
    return source


def _bad_byte(path: str, error: UnicodeDecodeError, encoding: str) -> str:
    line = error.object[: error.start].decode(encoding, "replace").count("\n") + 1
    return f"{path}:{line}: byte 0x{error.object[error.start]:02X} is not {encoding.upper()}"


def _guess(data: bytes) -> str:
    """Unmarked UTF-16 shows as a zero in every other byte."""
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) <= len(even) // 20:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) <= len(odd) // 20:
        return "utf-16-be"
    return "utf-8"


def _is_binary(text: str) -> bool:
    # Files from old systems are padded with control characters at the end.
    body = text.rstrip(_PADDING)[:8000] or text.strip("\t\n\f\r \x03\x1a")[:8000]
    return "\0" in body or len(_CONTROL.findall(body)) > 4 + len(body) // 20


def _not_text(path: str) -> NotTextError:
    return NotTextError(f"{path} is a binary file, not a grammar or lexicon")


def reason_of(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
