import codecs
import os

import pytest

from atn_core.base.errors import AtnError, NotTextError
from atn_core.syntax import files
from atn_core.syntax.files import decode, read_source
from atn_core.syntax.source import Source
from atn_core.syntax.writing import write_source

TEXT = "(s (wrd café t (to s))\r\n   (pop “done” t))\r\n"
SAVED = {
    "utf-8": TEXT.encode(),
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16 unmarked": TEXT.encode("utf-16-le"),
    "utf-32": TEXT.encode("utf-32"),
    "windows-1252": TEXT.encode("cp1252"),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_is_read_and_rewritten_in_its_own_encoding(name, tmp_path):
    path = tmp_path / "a.atn"
    path.write_bytes(SAVED[name])
    source = read_source(str(path))
    assert source.text == TEXT
    write_source(source, source.text)
    assert path.read_bytes() == SAVED[name]


def test_a_ctrl_z_byte_after_utf_16():
    assert decode("a.atn", TEXT.encode("utf-16") + b"\x1a").text == TEXT


def test_mixed_encodings_are_refused_with_the_line():
    with pytest.raises(AtnError, match=r"a\.atn:2: byte 0xE9 is not UTF-8"):
        decode("a.atn", "é\n".encode() + "é".encode("cp1252"))


def test_binary_and_oversized_files(monkeypatch):
    photoshop = b"\0\0\0\x10\0\0\0\x08\0A\0c\0t\0i\0o\0n\0s\0\0\x01\0\0\0\x01\xff\xfe" * 9
    with pytest.raises(NotTextError):
        decode("a.atn", photoshop)
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 100)
    with pytest.raises(NotTextError):
        decode("a.atn", photoshop)
    with pytest.raises(AtnError, match="past the limit"):
        decode("a.atn", b"(a)" * 100)


def test_a_failed_write_loses_nothing(tmp_path):
    path = tmp_path / "a.atn"
    path.write_bytes(SAVED["windows-1252"])
    with pytest.raises(AtnError, match="save the file as UTF-8"):
        write_source(read_source(str(path)), "дом")
    assert path.read_bytes() == SAVED["windows-1252"]
    assert os.listdir(tmp_path) == ["a.atn"]


def test_a_folder_or_a_missing_file_is_named(tmp_path):
    with pytest.raises(AtnError, match="it is a folder"):
        read_source(str(tmp_path))
    with pytest.raises(AtnError, match=r"cannot read .*none\.atn: no such file"):
        read_source(str(tmp_path / "none.atn"))


def test_only_cr_and_lf_end_a_line():
    source = Source("a", "a\fb\u2028c\r\nd\re\nf")
    assert [source.position(source.text.index(c)) for c in "cdef"] == [
        (0, 4),
        (1, 0),
        (2, 0),
        (3, 0),
    ]
