"""A newcomer's keys, one at a time, in real Neovim and an empty folder."""

import re

import pytest

from tests.support import ROOT

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
GRAMMARS = re.findall(r"```lisp title=flight\.atn\n(.*?)```", TUTORIAL, re.DOTALL)
ATTACHED = """person.wait('vim.lsp.get_clients({ name = "atn", bufnr = 0 })[1]')"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "empty").mkdir()
    return tmp_path / "empty"


def without_indentation(text):
    return re.sub(r"\n +", "\n", text)


def test_the_menu_puts_in_only_what_is_chosen(nvim):
    seen = nvim(f"""
        local person = at_the_keyboard()
        person.type(":edit flight.atn\\n")
        {ATTACHED}
        person.type("i(s (")
        person.wait("vim.fn.pumvisible() == 1")
        person.type("ca")
        person.wait("vim.fn.pumvisible() == 1")
        seen.typed = person.text()
        person.press("<C-n><C-y>")
        person.wait("vim.snippet.active()")
        person.type("det")
        seen.chosen = person.text()
        person.press("<Esc>")
        person.type("o(jump s (")
        person.wait("vim.fn.pumvisible() == 1")
        person.type("\\nx")
        seen.lines = person.text()
    """)
    assert seen["typed"] == "(s (ca"
    assert seen["chosen"].startswith("(s (cat det ")
    assert re.search(r"\(jump s \(\n +x$", seen["lines"])


def test_a_new_lexicon_is_known_without_reading_it_again(nvim):
    seen = nvim(f"""
        local person = at_the_keyboard()
        person.type(":edit words.dic\\ni(a det *)")
        {ATTACHED}
        person.press("<Esc>")
        person.type(":edit flight.atn\\n:edit flight.dic\\n")
        {ATTACHED}
        person.type(":edit en_GB.dic\\ni2\\ncolour/S")
        seen.spelling = person.lua("return vim.bo.filetype")
    """)
    assert seen == {"spelling": ""}


def test_the_tutorial_from_an_empty_folder_to_a_parse(nvim, folder):
    seen = nvim(f"""
        local person = at_the_keyboard()
        local function unknown(count)
          person.wait(count .. [[ == #vim.tbl_filter(function(each)
            return each.code == "unknown-word"
          end, vim.diagnostic.get(0))]])
        end
        local function fix(word, title)
          person.type("/" .. word .. "\\n")
          person.type("gra")
          person.choose(title)
        end
        person.type(":edit flight.atn\\n")
        {ATTACHED}
        person.type("i" .. [[{without_indentation(GRAMMARS[1])}]])
        seen.typed = person.text()
        person.type("\\n;>> the old pilots repaired a plane")
        person.press("<Esc>")
        unknown(6)
        fix("pilots", "Add pilot to the lexicon as N (creates flight.dic)")
        unknown(5)
        fix("repaired", "Add all 5 unknown words")
        person.wait("#vim.diagnostic.get(0) == 0")
        person.type(":w\\n:AtnParse\\n")
        person.wait("vim.fn.search('^Trace', 'n') > 0")
        seen.panel = person.text()
    """)
    assert seen["typed"] == GRAMMARS[1]
    assert "S\n├─ NP THE OLD PILOT\n├─ V REPAIR\n└─ NP A PLANE\n" in seen["panel"]
    entries = (folder / "flight.dic").read_text("utf-8").splitlines()
    assert {"(pilot n -s)", "(plane n -s)", "(repair v s-ed)"} <= set(entries)
