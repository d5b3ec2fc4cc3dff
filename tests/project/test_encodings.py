"""Files in a legacy code page, with and without its name in atn.toml."""

import os
from pathlib import Path

import pytest

from atn_core.base.errors import AtnError
from atn_core.lint.runner import check_file
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.store import Store
from tests.support import all_parses, run

NOUN = "(defstate s (cat n t (setr x *) (to e)))\n(defstate e (pop $x))\n"
RUSSIAN = 'encoding = "windows-1251"\n'
WORDS = [
    ("windows-1251", "кошка"),
    ("koi8-r", "кошка"),
    ("cp866", "кошка"),
    ("windows-1253", "γάτα"),
    ("windows-1250", "żółw"),
    ("iso-8859-2", "mały"),
    ("mac-roman", "café"),
    ("gbk", "苹果"),
    ("shift_jis", "ねこ"),
]


def parses(path, sentence, store=None):
    return all_parses(Parser(load_grammar(path, store=store)), sentence)


@pytest.mark.parametrize(("encoding", "word"), WORDS)
def test_a_wrong_guess_is_reported_until_the_encoding_is_named(project, encoding, word):
    project({"g.atn": NOUN, "g.dic": f"({word} n *)\n".encode(encoding)})
    done = run("atn-check", "--strict", "g.dic")
    assert done.returncode != 0
    assert "name its encoding in atn.toml" in done.stdout + done.stderr
    project({"atn.toml": f'encoding = "{encoding}"\n'})
    assert check_file("g.dic") == []
    assert parses("g.atn", word) == [word.upper()]


def test_western_text_is_no_fault(project):
    words = "été à ação größe hääyö ¿qué? «où» l’œil 2ème niño þýða m³ §§§"
    project({"g.atn": f";; {words}\n{NOUN}".encode("cp1252")})
    assert check_file("g.atn") == []


def test_an_unknown_word_brings_up_the_guess(project):
    project({"g.atn": NOUN, "g.dic": "(kır n *)\n".encode("cp1254")})
    done = run("atn", "parse", "--explain", "g.atn", "kır")
    assert "g.dic was read as Windows-1252" in done.stderr


@pytest.mark.parametrize("command", [("parse", "g.atn"), ("lexicon", "g.dic")])
def test_commands_warn_of_garbled_words(project, command):
    project({"g.atn": NOUN, "g.dic": "(кот n *)\n".encode("cp1251")})
    assert "as Windows-1252 it has êîò" in run("atn", *command, "кот").stderr


def test_unicode_files_stand_beside_the_others(project):
    project({"atn.toml": RUSSIAN, "g.atn": f";; atn: lexicon=a.dic,b.dic,c.dic\n{NOUN}"})
    project({"a.dic": "(кот n *)".encode("cp1251"), "b.dic": "(пёс n *)"})
    project({"c.dic": "(ёж n *)".encode("utf-16")})
    assert [parses("g.atn", word) for word in ("кот", "пёс", "ёж")] == [["КОТ"], ["ПЁС"], ["ЁЖ"]]


def test_the_encoding_of_one_grammar_reaches_a_lexicon_elsewhere(project):
    config = f'encoding = "gbk"\n[[grammar]]\nfile = "g.atn"\n{RUSSIAN}'
    project({"in/atn.toml": config, "in/g.atn": f";; atn: lexicon=../w.dic\n{NOUN}"})
    project({"w.dic": "(кот n *)".encode("cp1251")})
    assert parses("in/g.atn", "кот") == ["КОТ"]


def test_a_store_follows_a_change_to_atn_toml(project):
    project({"g.atn": NOUN, "g.dic": "(кот n *)".encode("cp1251")})
    store = Store()
    assert parses("g.atn", "кот", store) == []
    project({"atn.toml": RUSSIAN})
    assert parses("g.atn", "кот", store) == ["КОТ"]
    assert store.source("g.dic") is store.source("g.dic")
    os.remove("atn.toml")
    assert parses("g.atn", "кот", store) == []


def test_rewriting_and_pipes_keep_the_encoding(project):
    def saved(text):
        return text.encode("cp1251")

    def piped(text, *command):
        options = {"input": saved(text).decode("utf-8", "surrogateescape")}
        done = run(*command, errors="surrogateescape", **options)
        return done.stdout.encode("utf-8", "surrogateescape")

    project({"atn.toml": RUSSIAN, "g.atn": NOUN, "g.dic": saved("(Ђак  n *)\n(кот n *)\n")})
    project({"g.sentences": saved("кот\n=> old\n")})
    assert run("atn", "fmt", "g.dic").returncode == 0
    assert run("atn", "test", "--update", "g.atn").returncode == 0
    assert Path("g.dic").read_bytes() == saved("(Ђак n *)\n(кот n *)\n")
    assert Path("g.sentences").read_bytes() == saved("кот\n=> КОТ\n")
    assert piped("кот\n", "atn", "parse", "g.atn").decode() == "КОТ\n"
    assert "КОТ" in piped("кот\n", "atn", "repl", "g.atn").decode()
    assert piped("кот пёс\n", "atn", "lexicon", "unknown", "g.dic").decode() == "пёс\n"
    assert piped("(ѓ  n *)\n", "atn", "fmt", "-", "--stdin-filename", "g.dic") == saved("(ѓ n *)\n")


def test_what_is_added_to_an_ascii_file_is_in_the_named_encoding(project):
    project({"atn.toml": RUSSIAN, "g.atn": NOUN})
    assert Store().source("g.atn").encoding == "windows-1251"


@pytest.mark.parametrize(
    ("config", "data", "message"),
    [
        ('encoding = "russian"', b"(\xea n *)", "atn.toml: no encoding is named russian"),
        ('encoding = "base64"', b"(\xea n *)", "no encoding is named base64"),
        ('encoding = "utf-16"', b"(\xea n *)", "Unicode needs no setting"),
        ("encoding = 1251", b"(\xea n *)", "encoding must be text"),
        (RUSSIAN, b"(a n *)\n(\x98 n *)", "g.dic:2: byte 0x98 is not WINDOWS-1251"),
        (RUSSIAN, "(кошка n *)\n".encode() + b"(\xea n *)", "g.dic:2: byte 0xEA is not UTF-8"),
        ("", "(кошка n *)\n".encode() + b"(\xea n *)", "g.dic:2: byte 0xEA is not UTF-8"),
    ],
)
def test_faults(project, config, data, message):
    project({"atn.toml": config, "g.dic": data})
    with pytest.raises(AtnError, match=message):
        Store().source("g.dic")
